"""Turns a program into bytes, keeping track of the state that the printer is in."""

from bisect import bisect_right
from codecs import charmap_encode
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from receiptc.backends.joints import joints_for, spell_settings
from receiptc.backends.speller import Speller, SymbolBytes, sendable
from receiptc.compiler.ir import LEFT, Action, Feed, Line, Op, Page, Program, Raster, Raw, Spacing, Symbol
from receiptc.compiler.text.codepages import (
    UNKNOWN,
    Table,
    encode_prefix,
    encoding_map,
    first_table_with,
    starting_table,
)
from receiptc.compiler.text.style import Style, plain_style
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Limits


class Stream(NamedTuple):
    """Bytes, and for the first copy the offset at which each operation starts."""

    content: bytes
    starts: Sequence[int]
    ops: Sequence[Op]

    def origin_of(self, offset: int) -> Location | None:
        index = bisect_right(self.starts, offset) - 1
        return self.ops[index].origin if 0 <= index < len(self.ops) else None


def write(program: Program, speller: Speller, limits: Limits) -> Stream:
    ops, drawers = program.ops, []
    if program.copies > 1:
        # However many copies there are, the drawer opens once.
        drawers = [op for op in ops if isinstance(op, Action) and op.kind == "drawer"]
        ops = tuple(op for op in ops if not (isinstance(op, Action) and op.kind == "drawer"))
    writer = _Writer(program, speller)
    body, starts = writer.write(ops), writer.starts
    if len(body) * program.copies > limits.stream_bytes:
        raise limits.refusal("stream_bytes", "the job has too many bytes")
    content = body * program.copies
    if program.as_macro and (macro := speller.macro(body, program.copies)) and len(macro) < len(content):
        content, starts = macro, [start + macro.index(body) for start in starts]
    return Stream(content + b"".join(speller.action(drawer) or b"" for drawer in drawers), starts, ops)


@lru_cache(maxsize=128)
def _symbol_defaults(speller: Speller) -> Mapping[str, bytes]:
    return speller.symbol_defaults()


class _Writer:
    def __init__(self, program: Program, speller: Speller) -> None:
        self.program = program
        self.speller = speller
        self.profile = speller.profile
        self.joints = joints_for(speller, program.restyles, program.moves)
        self.out = bytearray()
        self.starts: list[int] = []
        self.plain = plain_style(self.profile)
        self.style = self.plain
        self.align = LEFT
        self.flipped = False
        self.spacing = self.profile.line_spacing
        self.symbol_settings = _symbol_defaults(speller)
        # Whether the template's own commands have left the state unknown.
        self.stale = False
        self.tables: Iterator[Table] | None = None if program.tables is None else iter(program.tables)
        self.use_table(starting_table(self.profile))

    def use_table(self, table: Table) -> None:
        self.table = table
        self.mapping = encoding_map(self.profile, table)

    def write(self, ops: Sequence[Op]) -> bytes:
        speller = self.speller
        cuts = iter([op for op in ops if type(op) is Action and op.kind == "cut"])
        self.out += speller.reset() + speller.open_sheet(next(cuts, None))
        self.define()
        index, is_cut = 0, False
        # Where the paper ends: after that, at most the drawer or the buzzer is left.
        end = len(ops)
        while end and isinstance(last := ops[end - 1], Action) and last.kind != "cut":
            end -= 1
        while (index := self.lines(ops, index)) < len(ops):
            op = ops[index]
            self.starts.append(len(self.out))
            self.other(op)
            index += 1
            if isinstance(op, Action) and op.kind == "cut":
                is_cut = index == end
                self.out += b"" if is_cut else speller.open_sheet(next(cuts, None))
        self.starts.append(len(self.out))
        self.out += speller.finish(is_cut)
        self.guard(ops)
        return bytes(self.out)

    def guard(self, ops: Sequence[Op]) -> None:
        """The last line of defence: a sequence that would act at once fails the job rather than go out."""
        for match in self.speller.hazard.finditer(self.out):
            op = ops[max(0, min(len(ops), bisect_right(self.starts, match.start())) - 1)] if ops else None
            if len(match[0]) > 1 and not isinstance(op, Raw):
                message = f"this would contain the real-time command {match[0].hex(' ').upper()}"
                raise ReceiptError(message, op and op.origin, "change its size or place by one dot")

    def define(self) -> None:
        if self.program.tab_stops:
            self.out += self.speller.tabs(self.program.tab_stops) or b""
        if self.program.glyphs:
            self.out += self.speller.glyphs(self.program.glyphs) or b""

    def prepare(self, align: int, flipped: bool) -> None:
        """Makes the settings that count only at the start of a line."""
        speller = self.speller
        if self.stale:
            self.out += (
                speller.resume() + speller.flip(flipped) + speller.align(align) + (speller.spacing(self.spacing) or b"")
            )
            self.out += spell_settings(speller, None, self.plain, False)
            self.define()
        else:
            self.out += (speller.flip(flipped) if flipped != self.flipped else b"") + (
                speller.align(align) if align != self.align else b""
            )
        self.align, self.flipped, self.stale = align, flipped, False

    def use_style(self, style: Style) -> None:
        if style is not self.style:
            self.out += self.joints[0, 0, self.style, style]
            self.style = style

    def lines(self, ops: Sequence[Op], start: int) -> int:
        """Writes lines from `start` on, and tells where they end."""
        out, starts, joints, spacing = self.out, self.starts, self.joints, self.spacing
        last_advance, last_height, line_end = -1, -1, b""
        for index in range(start, len(ops)):
            line = ops[index]
            if type(line) is not Line:
                return index
            starts.append(len(out))
            runs, height, advance, _, align, flipped = line
            if align != self.align or flipped != self.flipped or self.stale:
                self.prepare(align, flipped)
            position, current = 0, self.style
            shift = runs[0][0] if align else 0
            for x, width, text, style, art in runs:
                x -= shift
                if x != position or style is not current:
                    out += joints[position, x, current, style]
                    current = style
                try:
                    out += charmap_encode(text, "strict", self.mapping)[0]
                except UnicodeEncodeError:
                    self.text(text)
                if art:
                    out += self.speller.strip(art) or b""
                position = x + width
            self.style = current
            if advance != last_advance or height != last_height:
                last_advance, last_height, line_end = advance, height, self.speller.feed(advance, spacing, height)
            out += line_end
        return len(ops)

    def text(self, text: str) -> None:
        encoded, text = encode_prefix(self.profile, self.table, text)
        self.out += encoded
        while text:
            table = next(self.tables) if self.tables else first_table_with(self.profile, self.table, text[0])
            self.out += self.speller.select(self.table, table)
            self.use_table(table)
            encoded, text = encode_prefix(self.profile, table, text)
            self.out += encoded

    def other(self, op: Op) -> None:
        speller = self.speller
        if isinstance(op, Raw):
            self.raw(op)
            return
        moves_only = isinstance(op, Feed | Spacing) or (isinstance(op, Action) and op.kind not in ("logo", "validate"))
        if not moves_only:
            self.prepare(op.align if isinstance(op, Symbol) else LEFT, False)
            if speller.needs_plain_blocks or isinstance(op, Page):
                self.use_style(self.plain)
        elif self.stale:
            self.prepare(LEFT, False)
        match op:
            case Feed():
                self.out += speller.feed(op.rows, self.spacing, 0)
            case Spacing():
                self.out += speller.spacing(op.rows) or b""
                self.spacing = op.rows
            case Raster():
                self.out += _present(speller.raster(op), op)
            case Symbol():
                self.symbol(speller.symbol_parts(op))
            case Page():
                self.page(op)
            case Action(kind="validate"):
                self.slip_line(op)
            case Action():
                self.out += _present(speller.action(op), op)

    def raw(self, raw: Raw) -> None:
        """The template's own commands start from the plain state, whatever the optimizer has done."""
        if not self.stale:
            self.prepare(LEFT, False)
            self.use_style(self.plain)
        self.out += self.speller.raw(raw)
        self.stale, self.symbol_settings = True, {}
        self.use_table(Table(UNKNOWN, UNKNOWN if self.profile.national_sets else 0))

    def slip_line(self, action: Action) -> None:
        """No command may stand in a slip line, so its national set is chosen before it."""
        start = len(self.out)
        self.text(action.text)
        del self.out[start:]
        usa = self.table._replace(national=0)
        self.out += self.speller.select(usa._replace(national=UNKNOWN), usa) + _present(
            self.speller.action(action), action
        )
        self.out += self.speller.select(usa, self.table) if self.table.national != UNKNOWN else b""

    def symbol(self, parts: SymbolBytes | None) -> None:
        assert parts is not None
        for name, spelt in parts.settings.items():
            if self.program.restyles is None or self.symbol_settings.get(name) != spelt:
                self.out += spelt
        self.symbol_settings = {**self.symbol_settings, **parts.settings}
        self.out += parts.body

    def page(self, page: Page) -> None:
        speller, direction = self.speller, 0
        self.out += speller.open_page(page)
        for placed in page.items:
            if placed.direction != direction:
                direction = placed.direction
                self.out += speller.command("ESC T", direction)
            if not isinstance(line := placed.item, Line):
                self.use_style(self.plain)
                self.symbol(speller.place(placed))
                continue
            reached = None
            for x, width, text, style, _ in line.runs:
                self.use_style(style)
                if reached != (x, style.ascent):
                    self.out += speller.place_text(x, placed.y + line.ascent, style)
                self.text(text)
                reached = x + width, style.ascent
        # Page mode has a character spacing of its own, which must not outlast it.
        self.use_style(self.plain)
        self.out += (speller.command("ESC T", 0) if direction else b"") + speller.close_page(page)


def _present(spelt: bytes | None, op: Op) -> bytes:
    return sendable(spelt, op.origin, "move or resize it by one dot")
