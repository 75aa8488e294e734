"""What the layout of one receipt shares: the printer's measures, the styles in use, and the limits."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.compiler.document import Align, Document, Look, Node, Side
from receiptc.compiler.layout.frame import Frame, Measure, Region
from receiptc.compiler.layout.kept import kept_for
from receiptc.compiler.lengths import across, down
from receiptc.compiler.report import Report
from receiptc.compiler.target import FONT_NAMES, Metrics, SymbolSupport
from receiptc.compiler.text import fonts
from receiptc.compiler.text.atoms import Atom
from receiptc.compiler.text.codepages import plain_characters
from receiptc.compiler.text.missing import MissingCharacters
from receiptc.compiler.text.segmenting import Segmenter, StyledText
from receiptc.compiler.text.style import Style, Traits, plain_style, style_of
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.units import Length

_LARGEST_SIZE = 32
_SMALLEST_SIZE = 0.25
_WIDEST_SPACING = 2000
# A printer that takes only bitmaps draws all text, so these are as much its own as ASCII is.
# The soft hyphen is left out, since it prints nothing.
_DRAWN_IN_CELLS = frozenset(
    map(chr, [*range(0x20, 0x7F), *range(0xA0, 0xAD), *range(0xAE, 0x180), ord("€"), *range(0x2500, 0x2580)])
)


class BlockKind(NamedTuple):
    """The two questions that every kind of block answers, so that any block can stand in any other."""

    measure: Callable[["Context", Any], Measure]
    lay_out: Callable[["Context", Any, Region], Frame]


class Context:
    """Blocks reach the blocks inside them through `measure` and `lay_out`."""

    def __init__(
        self,
        kinds: Mapping[type, BlockKind],
        document: Document,
        metrics: Metrics,
        symbols: SymbolSupport,
        missing: MissingCharacters,
        report: Report,
    ) -> None:
        settings = document.settings
        self.metrics = metrics
        self.symbols = symbols
        self.report = report
        self.decimal_mark = document.decimal_mark
        self.plain = plain_style(metrics)
        # The width of a character of the normal font, which is the grid of all columns.
        self.cell = self.plain.advance
        # Whether a text is only characters that the printer has, in the order in which they print.
        self.is_plain = plain_characters(metrics).issuperset
        if not metrics.prints_text and missing.policy == "draw":
            self.is_plain = _DRAWN_IN_CELLS.issuperset
        self._styles: dict[Look, Style] = {}
        self._kinds = kinds
        self._segmenter = Segmenter(metrics, missing, report)
        self.cell_atoms = self._segmenter.cell_atoms
        self._right_to_left = settings.get("right_to_left", False)
        self._locale_is_right_to_left = settings.get("locale_is_right_to_left", False)
        self.most_rows = int(metrics.rows(report.limits.paper_mm) / settings.get("copies", 1))
        self.kept = kept_for(
            metrics, self._right_to_left, self._locale_is_right_to_left, self.decimal_mark, missing.policy
        )
        # Each table around a block asks for its measure. Keeping the answers keeps deep nesting linear.
        self._measures: dict[int, Measure] = {}

    def measure(self, block: Node) -> Measure:
        measure = self._measures.get(id(block))
        if measure is None:
            try:
                measure = self._kinds[type(block)].measure(self, block)
            except ReceiptError as error:
                raise error.at(block.location) from None
            self._measures[id(block)] = measure
        return measure

    def measure_all(self, blocks: Sequence[Node]) -> Measure:
        """The measure of blocks from top to bottom."""
        least = natural = 0
        for block in blocks:
            measure = self.measure(block)
            least = max(least, measure.least)
            natural = max(natural, measure.natural)
        return Measure(least, natural)

    def lay_out(self, block: Node, region: Region) -> Frame:
        try:
            self.report.check_time()
            return self._kinds[type(block)].lay_out(self, block, region)
        except ReceiptError as error:
            raise error.at(block.location) from None

    def stack(self, blocks: Sequence[Node], region: Region) -> Frame:
        """Blocks from top to bottom."""
        frame = Frame([])
        for block in blocks:
            frame.extend(self.lay_out(block, region))
            self.check_length(frame.height, block.location)
        return frame

    def check_length(self, rows: float, location: Location | None = None) -> None:
        """Refuses something that is too long. Call it before the work of drawing that thing."""
        if rows > self.most_rows:
            raise self.too_long(location)

    def too_long(self, location: Location | None) -> ReceiptError:
        return self.report.limits.refusal("paper_mm", "the receipt is too long", location)

    def style(self, look: Look, location: Location) -> Style:
        """How the printer sets a look. The first use of a look warns of what the printer cannot show."""
        style = self._styles.get(look)
        if style is None:
            face = ""
            if look.font not in FONT_NAMES:
                face = fonts.versioned(look.font)
                self.report.files[Path(look.font)] = None
            style, lack = _resolved(self.metrics, look, face)
            if lack:
                self.report.warn(lack, location, "choose by printer with 'if', as in: if \"small\" in printer.fonts:")
            self._styles[look] = style
        return style

    def fixed_pitch_style(self, look: Look) -> Style | None:
        """The style of a look in one of the printer's fonts. None for any look of which a receipt has to tell."""
        if look.font not in FONT_NAMES:
            return None
        style, lack = _resolved(self.metrics, look, "")
        return None if lack else style

    def atoms(self, texts: Sequence[str], looks: Sequence[Look], look: Look, location: Location) -> list[Atom]:
        """Some texts, each in its look, as atoms. `look` gives the direction."""
        parts = [StyledText(text, self.style(own, location)) for text, own in zip(texts, looks, strict=True)]
        self.check_length(sum([self._least_rows(part, look.overflow == "wrap") for part in parts]))
        return self._segmenter.atoms(parts, self.reads_right_to_left(look), location)

    def _least_rows(self, part: StyledText, wraps: bool) -> float:
        """A low estimate of the paper that some text takes, which is quick enough for millions of characters."""
        text, style = part
        line_ends = text.count("\n")
        rows = line_ends * min(style.height, self.plain.height)
        if not wraps:
            return rows
        # Drawn letters may be narrower than a cell, and marks take no room at all.
        share_of_cell = 1 if text.isascii() and not style.traits.face else 1 / 3
        ink = (len(text) - line_ends - text.count(" ")) * style.advance * share_of_cell
        return max(rows, ink // self.metrics.width * style.height)

    def indent(self, look: Look, room: int) -> int:
        """How far a look sets in the lines that continue a paragraph."""
        return across(self.metrics, look.indent, room, self.cell) if look.indent else 0

    def reads_right_to_left(self, look: Look) -> bool:
        return look.reads_right_to_left(self._right_to_left, self._locale_is_right_to_left)

    def side(self, align: Align, look: Look) -> Side:
        """The side of the paper that an alignment means, in the direction of a look."""
        if align == "start":
            return "right" if self.reads_right_to_left(look) else "left"
        if align == "end":
            return "left" if self.reads_right_to_left(look) else "right"
        return align

    def side_in(self, region: Region, look: Look) -> Side:
        """The side of a region that a block stands at."""
        return self.side(look.align or region.align, look)

    def inset(self, region: Region, look: Look) -> Region:
        """The part of a region that is inside a look's margins."""
        if look.margin is None:
            return region
        left, right = (across(self.metrics, side, region.width, self.cell) for side in look.margin)
        if left + right > region.width - self.cell:
            raise ReceiptError("the margins leave no room", hint="make them smaller")
        if self.reads_right_to_left(look):
            left, right = right, left
        return region._replace(left=region.left + left, width=region.width - left - right)

    def with_margins(self, measure: Measure, look: Look) -> Measure:
        """The measure of some content together with a look's margins."""
        if look.margin is None:
            return measure
        fixed = sum(across(self.metrics, side, 0, self.cell) for side in look.margin)
        share = min(0.9, sum(side.amount / 100 for side in look.margin if side.unit == "%"))
        least, natural = (round((max(width, self.cell) + fixed) / (1 - share)) for width in measure)
        return Measure(least, natural)


@lru_cache(maxsize=2048)
def _resolved(metrics: Metrics, look: Look, face: str) -> tuple[Style, str]:
    """The style for a look, and a complaint if the printer cannot show some of it."""
    lack = ""
    font = "normal" if face else look.font
    if font not in metrics.fonts:
        font = "small" if font == "tiny" and "small" in metrics.fonts else "normal"
        lack = f"{metrics.name} has no {look.font} font; the {font} one is used"
    if look.color == "red" and not metrics.two_color:
        lack = f"{metrics.name} prints one colour; red is printed black"
    cell_width, cell_height = metrics.fonts[font]
    size = look.size
    if isinstance(size, Length):
        factor = min(_LARGEST_SIZE, max(_SMALLEST_SIZE, down(metrics, size, 0) / cell_height))
        size = (factor, factor)
    traits = Traits(
        font=font,
        size=size,
        bold=look.bold,
        underline=look.underline,
        overline=look.overline,
        spacing=min(_WIDEST_SPACING, across(metrics, look.spacing, cell_width)) if look.spacing else 0,
        rotate=look.rotate,
        smooth=look.smooth and "smooth" in metrics.styles,
        red=look.color == "red" and metrics.two_color,
        invert=look.invert,
        face=face,
        italic=look.italic,
        strike=look.strike,
    )
    return style_of(metrics, traits), lack
