"""The paper being laid out: operations so far, and the measures that every kind of statement needs."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from receiptc.compiler.costs import Costs
from receiptc.compiler.document import Document, Look
from receiptc.compiler.layout.old_ir import CENTER, RIGHT, Action, Feed, Op, Raster, Raw, converted, rows_of
from receiptc.compiler.lengths import across, down
from receiptc.compiler.report import Report
from receiptc.compiler.target import FONT_NAMES, Capabilities
from receiptc.compiler.text import fonts, lettering
from receiptc.compiler.text.style import Style, Traits, plain_style, style_of
from receiptc.core.bitmap import Bitmap, compose
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.units import Length


class Frame(NamedTuple):
    """Where content may go. `edges` are the border characters that each of its lines carries, with their x."""

    left: int
    width: int
    edges: tuple[tuple[int, str], ...] = ()
    flipped: bool = False
    in_page: bool = False
    # Whether everything has to become a bitmap.
    drawn: bool = False
    # Whether it is part of a page, in a direction other than left to right.
    turned: bool = False

    def x_for(self, width: int, align: int) -> int:
        spare = self.width - width
        return self.left + (spare // 2 if align == CENTER else spare if align == RIGHT else 0)


@lru_cache(maxsize=2048)
def _resolved(profile: Capabilities, look: Look, face: str) -> tuple[Style, str]:
    """The style for a look, and what of it the printer cannot show."""
    font, lack = "normal" if face else look.font, ""
    if font not in profile.fonts:
        font = "small" if font == "tiny" and "small" in profile.fonts else "normal"
        lack = f"{profile.name} has no {look.font} font; the {font} one is used"
    if look.color == "red" and not profile.two_color:
        lack = f"{profile.name} prints one colour; red is printed black"
    size = look.size
    if isinstance(size, Length):
        size = (min(32, max(0.25, down(profile, size, 0) / profile.fonts[font][1])),) * 2
    spacing = min(2000, across(profile, look.spacing, profile.fonts[font][0])) if look.spacing else 0
    red, smooth = look.color == "red" and profile.two_color, look.smooth and "smooth" in profile.styles
    traits = Traits(
        font,
        size,
        look.bold,
        look.underline,
        look.overline,
        spacing,
        look.rotate,
        smooth,
        False,
        red,
        look.invert,
        face,
    )
    return style_of(profile, traits), lack


class Sheet:
    def __init__(self, costs: Costs, report: Report, document: Document) -> None:
        self.costs = costs
        self.profile = profile = costs.capabilities
        self.report = report
        self.document = document
        self.plain = plain_style(profile)
        self.ops: list[Op] = []
        self.styles: dict[Look, Style] = {}
        self.glyphs: dict[str, tuple[str, Bitmap]] = {}
        self._rows_left = profile.rows(report.limits.paper_mm) / document.settings.get("copies", 1)

    def style(self, look: Look, location: Location) -> Style:
        if look not in self.styles:
            face = "" if look.font in FONT_NAMES else fonts.versioned(look.font)
            if face:
                self.report.files[Path(look.font)] = None
            self.styles[look], lack = _resolved(self.profile, look, face)
            if lack:
                self.report.warn(lack, location, "choose by printer with 'if', as in: if \"small\" in printer.fonts:")
        return self.styles[look]

    def inset(self, frame: Frame, look: Look) -> Frame:
        """The frame within the look's margin."""
        if look.margin is None:
            return frame
        left, right = (across(self.profile, side, frame.width, self.plain.advance) for side in look.margin)
        if left + right > frame.width - self.plain.advance:
            raise ReceiptError("the margins leave no room", hint="make them smaller")
        return frame._replace(left=frame.left + left, width=frame.width - left - right)

    def use_paper(self, rows: int) -> None:
        self._rows_left -= rows
        if self._rows_left < 0:
            raise self.report.limits.refusal("paper_mm", "the receipt is too long")

    def expect(self, rows: int) -> None:
        """Refuses something too long before the work of drawing it."""
        self.use_paper(rows)
        self.use_paper(-rows)

    def mark(self) -> tuple[int, float]:
        return len(self.ops), self._rows_left

    def rewind(self, mark: tuple[int, float]) -> list[Op]:
        """Takes back all that was added since `mark`."""
        count, self._rows_left = mark
        taken = self.ops[count:]
        del self.ops[count:]
        return taken

    @contextmanager
    def turned(self, frame: Frame) -> Iterator[Frame]:
        """Content laid out in the frame given comes out upside down: last line first, up to each action."""
        if frame.in_page:
            raise ReceiptError("upside_down has no meaning in a page", hint="write direction=left")
        paper, start = self.profile.width, len(self.ops)
        edges = tuple((paper - x - self.plain.advance, character) for x, character in frame.edges[::-1])
        nested = tuple(edge for index in range(len(edges), 0, -2) for edge in edges[index - 2 : index])
        yield frame._replace(left=paper - frame.left - frame.width, edges=nested, flipped=not frame.flipped)
        groups = groupby(self.ops[start:], key=lambda op: isinstance(op, Action | Raw))
        self.ops[start:] = [op for fixed, group in groups for op in (group if fixed else list(group)[::-1])]

    def add(self, op: Op) -> None:
        self.use_paper(rows_of(op))
        self.ops.append(op)

    def feed(self, rows: int, frame: Frame, origin: Location) -> None:
        if rows > 0 and frame.edges:
            self.expect(rows)
            self.raster(frame.left, Bitmap(1, (0,) * rows), frame, origin)
        elif rows > 0:
            self.add(Feed(rows, origin))

    def raster(self, x: int, bitmap: Bitmap, frame: Frame, origin: Location, red: Bitmap | None = None) -> None:
        if frame.edges:
            left, right = min(frame.edges)[0], max(frame.edges)[0] + self.plain.advance
            height = bitmap.height + -bitmap.height % self.profile.band_step
            sides = [(at - left, 0, self._side(character, height)) for at, character in frame.edges]
            red = red and compose(right - left, height, [(x - left, 0, red)])
            x, bitmap = left, compose(right - left, height, [(x - left, 0, bitmap), *sides])
        if frame.flipped:
            x, bitmap, red = self.profile.width - x - bitmap.width, bitmap.turned(2), red and red.turned(2)
        self.report.check_time()
        raster = Raster(x, bitmap, origin, red)
        self.add(raster if frame.in_page else self.printable(raster))

    def printable(self, raster: Raster) -> Raster:
        """The raster as the head can strike it and the firmware can receive it."""
        if self.profile.coarse:
            if raster.red:
                self.report.warn(
                    f"{self.profile.name} prints only its own characters in red; this is printed black", raster.origin
                )
            planes = [(0, 0, plane) for plane in (raster.bitmap, raster.red) if plane]
            raster = raster._replace(
                bitmap=compose(raster.bitmap.width, raster.bitmap.height, planes).thinned(), red=None
            )
        safe = self.costs.defused(converted(raster))
        return raster._replace(bitmap=safe.bitmap, red=safe.red)

    def _side(self, character: str, height: int) -> Bitmap:
        glyph = lettering.base_glyph(character, self.plain)
        return Bitmap(glyph.width, (glyph.rows[2],) * height)
