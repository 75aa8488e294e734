"""Checks what the passes and the emitter take for granted. Tests run it; a compilation does not."""

from receiptc.compiler.ir.ops import GLYPH_CODES, Feed, Line, Op, Page, Placed, Program, Raster, Setup, Symbol
from receiptc.compiler.ir.runs import Content, Run
from receiptc.compiler.target import LEFT, Capabilities
from receiptc.compiler.text.style import plain_style
from receiptc.core.bitmap import Bitmap


class InvalidProgram(Exception):
    """A fault of the compiler, never of a template."""


def verify(program: Program, capabilities: Capabilities, planned: bool = False) -> None:
    """Raises InvalidProgram at the first broken rule. A `planned` program has been through `optimize`."""
    _require(program.copies >= 1, "a job has at least one copy")
    most_glyphs = min(len(GLYPH_CODES), capabilities.download_glyphs)
    _require(len(program.glyphs) <= most_glyphs, "the download characters fit into the printer")
    for index, op in enumerate(program.ops):
        try:
            _check_op(op, capabilities)
            if planned and isinstance(op, Line):
                _check_moves(op)
        except InvalidProgram as error:
            raise InvalidProgram(f"operation {index}, from line {op.origin.line}: {error}") from None
    _require(len(set(program.ops)) == len(program.ops), "no operation stands in a program twice")
    if planned:
        _check_styles(program, capabilities)


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise InvalidProgram(f"broken rule: {rule}")


def _check_op(op: Op, capabilities: Capabilities) -> None:
    match op:
        case Line():
            _check_line(op, capabilities.width)
            is_printed_over = op.red and op.advance == 0
            _require(op.advance >= op.height or is_printed_over, "the paper moves by at least a line's height")
        case Raster():
            _check_raster(op, capabilities.width)
        case Symbol():
            _require(0 <= op.x < capabilities.width, "a symbol starts on the paper")
            _require(op.code.kind in capabilities.symbols, "the printer has this kind of symbol")
        case Feed():
            _require(op.rows >= 0, "paper moves forwards")
        case Page():
            _require(0 <= op.x <= capabilities.width - op.width, "a page lies on the paper")
            _require(0 < op.height <= capabilities.page_height, "a page fits into the printer")
            for placed in op.items:
                _check_placed(placed, op)


def _check_line(line: Line, room: int) -> None:
    _require(bool(line.runs), "a line has a run")
    _require(len(line.contents) == len(line.runs), "each run has a content")
    position = 0
    for run, content in zip(line.runs, line.contents, strict=True):
        _require(run.x >= position, "runs go from left to right without overlapping")
        _check_run(run, content)
        position = run.x + run.width
    descent = max(run.style.descent for run in line.runs)
    _require(line.height >= line.ascent + descent, "a line is as high as its styles make it")
    _require(position <= room, "a line ends within its room")
    _require(line.align == LEFT or line.runs.solid_width > 0, "a line that the printer aligns is text without gaps")


def _check_run(run: Run, content: Content) -> None:
    _require(run.is_strip == isinstance(content, Bitmap), "a run tells whether it is a strip")
    _require(run.style.native, "a run has a style that the printer has")
    if isinstance(content, str):
        _require(content != "" and min(content) >= " ", "a run has text, and no control character")
    else:
        _require(content.width == run.width, "a bitmap is as wide as its run")


def _check_raster(raster: Raster, room: int) -> None:
    bitmap, red = raster.bitmap, raster.red
    _require(0 <= raster.x <= room - bitmap.width, "a bitmap lies within its room")
    _require(red is None or (red.width, red.height) == (bitmap.width, bitmap.height), "both planes have one size")


def _check_placed(placed: Placed, page: Page) -> None:
    item = placed.item
    _require(placed.y >= 0, "an item starts in its page")
    if isinstance(item, Line):
        _check_line(item, page.height if placed.direction % 2 else page.width)
        _require(not item.runs.has_strips, "the runs of a page are text")
        return
    _require(placed.direction == 0, "only text is turned")
    if isinstance(item, Raster):
        _check_raster(item, page.width)
    height = item.bitmap.height if isinstance(item, Raster) else item.height
    _require(placed.y + height <= page.height, "an item ends in its page")


def _check_moves(line: Line) -> None:
    position = 0 if line.align == LEFT else line.runs[0].x
    for run in line.runs:
        _require((run.move is None) == (run.x == position), "a run has a move exactly if a gap precedes it")
        position = run.x + run.width


def _check_styles(program: Program, capabilities: Capabilities) -> None:
    plain = style = plain_style(capabilities)
    for op in program.ops:
        if isinstance(op, Setup) and op.settings:
            style = op.settings.style
        elif isinstance(op, Page):
            style = plain
        elif isinstance(op, Line):
            for run in op.runs:
                if run.settings:
                    style = run.settings.style
                _require(style.traits == run.style.traits, "each change of style has its settings")
