"""Turns a planned program into bytes. It decides nothing, and names no command: the encoder's parts do."""

from bisect import bisect_right
from codecs import charmap_encode
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple, TypeVar, cast

from receiptc.backends.dialect import Encoder
from receiptc.backends.parts import Piece
from receiptc.compiler.ir.ops import (
    Action,
    Cut,
    Feed,
    Line,
    Op,
    Page,
    Placed,
    Program,
    Raster,
    Raw,
    Rectangle,
    Setup,
    Spacing,
    Symbol,
    Validate,
    table_after_raw,
)
from receiptc.compiler.text.codepages import DOUBLE_BYTE, UNKNOWN, Table, encode_prefix, encoding_map, starting_table
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Limits

Encoded = TypeVar("Encoded")


class Stream(NamedTuple):
    """Bytes, and for the first copy the offset at which each operation starts and the statement that made it."""

    content: bytes
    starts: Sequence[int]
    origins: Sequence[Location]

    def index_at(self, offset: int) -> int | None:
        """The index of the operation that made the byte at an offset."""
        index = bisect_right(self.starts, offset) - 1
        return index if 0 <= index < len(self.origins) else None

    def origin_of(self, offset: int) -> Location | None:
        """The statement that made the byte at an offset."""
        index = self.index_at(offset)
        return None if index is None else self.origins[index]


class Unsendable(ReceiptError):
    """The bytes for something would hold a real-time command."""


def emit(program: Program, encoder: Encoder, limits: Limits) -> Stream:
    """The bytes of a program that has been through `optimize`, with all its copies."""
    copy = Emitter(program, encoder).job()
    between = _actions(program.between_copies, encoder)
    if (len(copy.content) + len(between)) * program.copies > limits.stream_bytes:
        raise limits.refusal("stream_bytes", "the job has too many bytes")
    _refuse_real_time_commands(copy, program.ops, encoder)
    before = _actions(program.before_copies, encoder)
    after = _actions(program.after_copies, encoder)
    copies = encoder.job.macro(copy.content, program.copies) if program.as_macro else None
    shift = len(before)
    if copies is None:
        copies = between.join([copy.content] * program.copies)
    else:
        shift += copies.index(copy.content)
    starts = [start + shift for start in copy.starts] if shift else copy.starts
    return Stream(before + copies + after, starts, copy.origins)


def _actions(actions: list[Action], encoder: Encoder) -> bytes:
    encoded = b""
    for action in actions:
        content = _sendable(encoder.devices.encode(action), action.origin)
        _refuse_real_time_commands(Stream(content, [0], [action.origin]), [action], encoder)
        encoded += content
    return encoded


def _refuse_real_time_commands(stream: Stream, ops: Sequence[Op], encoder: Encoder) -> None:
    """The last line of defence: a sequence that would act at once fails the job rather than go out."""
    for match in encoder.commands.hazards.in_stream(stream.content):
        index = stream.index_at(match.start())
        if index is None or not isinstance(ops[index], Raw):
            message = f"this would contain the real-time command {match[0].hex(' ').upper()}"
            raise Unsendable(message, stream.origin_of(match.start()), "change its size or place by one dot")


def _sendable(encoded: Encoded | None, origin: Location) -> Encoded:
    """For something that lowering has counted on, and that only a real-time command in it can have failed."""
    if encoded is None:
        message = "this cannot be sent without a real-time command in its data"
        raise Unsendable(message, origin, "move or resize it by one dot")
    return encoded


class Emitter:
    """Writes one copy. It remembers only what later bytes depend on: the code table, line spacing and margin."""

    def __init__(self, program: Program, encoder: Encoder) -> None:
        self.program = program
        self.encoder = encoder
        self.profile = encoder.profile
        self.out = bytearray()
        self.starts: list[int] = []
        self.spacing = self.profile.line_spacing
        self.margin = 0
        self.note_table(starting_table(self.profile))

    def job(self) -> Stream:
        """One whole copy, from the reset on."""
        ops, out, job = self.program.ops, self.out, self.encoder.job
        cuts = iter([op for op in ops if type(op) is Cut])
        # After this operation, at most a drawer or the buzzer is left.
        last_on_paper = next((op for op in reversed(ops) if isinstance(op, Cut) or not isinstance(op, Action)), None)
        out += self.encoder.reset + job.start_receipt(next(cuts, None))
        self.define()
        for kind, group in groupby(ops, type):
            if kind is Line:
                self.lines(cast("Iterable[Line]", group))
                continue
            for op in group:
                self.starts.append(len(out))
                self.other(op)
                if kind is Cut and op is not last_on_paper:
                    out += job.start_receipt(next(cuts, None))
        self.starts.append(len(out))
        out += job.finish(is_cut=isinstance(last_on_paper, Cut))
        return Stream(bytes(out), self.starts, [op.origin for op in ops])

    def define(self) -> None:
        """Sends what the whole job uses: tab stops and download characters."""
        if self.program.tab_stops:
            self.out += self.encoder.tab_stops(self.program.tab_stops) or b""
        if self.program.glyphs:
            self.out += _sendable(self.encoder.glyphs(self.program.glyphs), self.program.ops[0].origin)

    def lines(self, lines: Iterable[Line]) -> None:
        """Most of a job's time goes here, so what the loop needs is in local names."""
        out, starts, encoder = self.out, self.starts, self.encoder
        approaches, charmap = encoder.approaches, self.charmap
        advance = height = -1
        line_end = b""
        for line in lines:
            starts.append(len(out))
            approach = approaches[line.runs]
            # Counting by hand takes a tenth less time than `enumerate` does.
            index = -1
            for content in line.contents:
                index += 1
                out += approach[index]
                if type(content) is not str:
                    out += _sendable(encoder.strip(content), line.origin)
                elif line.tables or charmap is None:
                    self.text(line, index)
                    charmap = self.charmap
                elif content.isascii():
                    # A table that has an ASCII character has it at its own code.
                    out += content.encode()
                else:
                    out += charmap_encode(content, "strict", charmap)[0]
            if line.advance != advance or line.height != height:
                advance, height = line.advance, line.height
                line_end = encoder.feed(advance, self.spacing, height)
            out += line_end

    def text(self, line: Line, index: int) -> None:
        """The characters of one of a line's runs, with the changes of table among them."""
        content = line.contents[index]
        assert isinstance(content, str)
        start = 0
        for run, at, table in line.tables:
            if run == index:
                self.characters(content[start:at])
                self.select(self.table, table)
                start = at
        self.characters(content[start:])

    def characters(self, text: str) -> None:
        encoded, rest = encode_prefix(self.profile, self.table, text)
        assert not rest, f"no table is planned for {rest[0]!r}"
        self.out += encoded

    def select(self, old: Table, new: Table) -> None:
        self.out += self.encoder.select(old, new)
        self.note_table(new)

    def note_table(self, table: Table) -> None:
        self.table = table
        # Double-byte characters are not in a map.
        self.charmap = None if table.page == DOUBLE_BYTE else encoding_map(self.profile, table)

    def other(self, op: Op) -> None:
        encoder = self.encoder
        match op:
            case Setup():
                self.setup(op)
            case Cut():
                self.out += _sendable(encoder.cut(op.feed, op.full), op.origin)
            case Feed():
                self.out += encoder.feed(op.rows, self.spacing, 0)
            case Spacing():
                self.out += _sendable(encoder.paper.spacing(op.rows), op.origin)
                self.spacing = op.rows
            case Raster():
                self.pieces(_sendable(encoder.raster(op), op.origin))
            case Symbol():
                assert encoder.symbols
                body = self.load_symbol(op)
                self.pieces([_sendable(encoder.symbols.place(op, body), op.origin)])
            case Page():
                self.page(op)
            case Raw():
                self.out += encoder.raw(op)
                self.note_table(table_after_raw(self.profile))
            case Line():
                self.lines([op])
            case _:
                if isinstance(op, Validate) and op.table:
                    self.select(op.table._replace(national=UNKNOWN), op.table)
                self.out += _sendable(encoder.devices.encode(op), op.origin)

    def setup(self, setup: Setup) -> None:
        encoder, text = self.encoder, self.encoder.text
        if setup.clears_margin:
            self.indent(0)
        if setup.resumes:
            self.out += encoder.job.resume()
        if text and setup.flipped is not None:
            self.out += text.flip(setup.flipped) or b""
        if text and setup.red is not None:
            self.out += text.color(setup.red) or b""
        if text and setup.align is not None:
            self.out += text.align(setup.align) or b""
        if setup.resumes:
            self.out += encoder.paper.spacing(self.spacing) or b""
        if setup.settings:
            self.out += encoder.approach(None, setup.settings)
        if setup.resumes:
            self.define()

    def indent(self, margin: int) -> None:
        self.out += self.encoder.margin(self.margin, margin)
        self.margin = margin

    def pieces(self, pieces: Iterable[Piece]) -> None:
        for piece in pieces:
            self.indent(piece.margin)
            self.out += piece.content

    def load_symbol(self, symbol: Symbol) -> bytes:
        """Sends a symbol's settings and data, and tells the bytes that print it."""
        encoded = _sendable(self.encoder.symbol(symbol.code), symbol.origin)
        for name in symbol.settings:
            self.out += encoded.settings[name]
        self.out += encoded.data
        return encoded.body

    def page(self, page: Page) -> None:
        encoder, pages = self.encoder, self.encoder.pages
        assert pages
        self.out += pages.open(page)
        direction = 0
        follows_symbol = False
        for placed in page.items:
            is_symbol = isinstance(placed.item, Symbol)
            if follows_symbol and not is_symbol:
                self.out += pages.after_symbols(page)
            follows_symbol = is_symbol
            if placed.direction != direction:
                direction = placed.direction
                self.out += pages.direction(direction)
            self.out += encoder.approach(None, placed.settings)
            self.page_item(page, placed)
        self.out += encoder.approach(None, page.settings)
        if direction:
            self.out += pages.direction(0)
        self.out += pages.close(page)

    def page_item(self, page: Page, placed: Placed) -> None:
        encoder, pages, item = self.encoder, self.encoder.pages, placed.item
        assert pages
        match item:
            case Line():
                for index, run in enumerate(item.runs):
                    self.out += encoder.approach(None, run.settings) + encoder.approach(run.move, None)
                    if run.move and run.move.baseline is not None:
                        self.out += pages.baseline(run.move.baseline, run.style)
                    self.text(item, index)
            case Raster():
                self.out += _sendable(pages.raster(placed.y, item), item.origin)
            case Symbol():
                body = self.load_symbol(item)
                self.out += _sendable(pages.symbol(page, item.x, placed.y, body), item.origin)
            case Rectangle():
                self.out += _sendable(pages.rectangle(placed.y, item), page.origin)
