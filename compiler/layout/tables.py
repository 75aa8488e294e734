"""Lays out tables, and rows that stand outside one."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from receiptc.compiler.document import Cell, Column, Element, Look, Node, Row
from receiptc.compiler.layout.atoms import atoms_of, simple_characters
from receiptc.compiler.layout.borders import border_characters, put_border
from receiptc.compiler.layout.grid import Shape, Slot, as_cell, cells_of, fraction_width, place_columns, span_of
from receiptc.compiler.layout.lines import Piece, advance_for, placed, put_line
from receiptc.compiler.layout.old_ir import CENTER, LEFT, RIGHT, Line, Run
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.layout.wrapping import TooNarrow, lines_for, width_of
from receiptc.compiler.target import Capabilities
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.units import Length

PutNode = Callable[[Sheet, Node, Frame], None]
_PRINTABLE_ASCII = bytes(range(32, 127))
_new = tuple.__new__


@lru_cache(maxsize=32)
def _loose_columns(count: int) -> tuple[Column, ...]:
    return Column(Length(1, "*")), *[Column(Length(1, "auto"), RIGHT)] * (count - 1)


def _column_count(row: Row) -> int:
    return sum(map(span_of, row.cells))


def _rows_in(nodes: Sequence[Node]) -> list[Row]:
    rows = [node for node in nodes if type(node) is Row]
    for node in nodes if len(rows) < len(nodes) else ():
        if type(node) is Element and node.keyword == "turned":
            rows += _rows_in(node.children)
    return rows


def _is_all_simple(rows: list[Row], profile: Capabilities) -> bool:
    """Whether every cell can be printed as it is. Looking at all at once is much quicker than at each."""
    try:
        text = "".join([cell for row in rows for cell in row.cells])  # type: ignore[misc]
    except TypeError:
        return False
    rest = text.encode().translate(None, _PRINTABLE_ASCII).decode()
    return "\xa0" not in rest and simple_characters(profile).issuperset(rest)


def put_loose_row(sheet: Sheet, row: Row, frame: Frame, put_node: PutNode) -> None:
    _Table(sheet, Shape(_loose_columns(_column_count(row)), row.look, row.location), "", frame, put_node).put([row])


def put_table(sheet: Sheet, table: Element, frame: Frame, put_node: PutNode) -> None:
    if not table.children:
        return
    border = table.options.get("border", "none")
    columns = table.options.get("columns") or _loose_columns(
        max(map(_column_count, _rows_in(table.children)), default=1)
    )
    shape = Shape(columns, table.look, table.location, table.options.get("gap", 1), border != "none")
    characters = border_characters(sheet.profile, border) if shape.bordered else ""
    _Table(sheet, shape, characters, frame, put_node).put(table.children)


class _Table:
    def __init__(self, sheet: Sheet, shape: Shape, border: str, frame: Frame, put_node: PutNode) -> None:
        self.sheet = sheet
        self.shape = shape
        self.border = border
        self.frame = frame
        self.put_node = put_node
        self.slots: list[Slot] = []
        self.doubtful = True

    def put(self, nodes: Sequence[Node]) -> None:
        sheet = self.sheet
        rows, mark = _rows_in(nodes), sheet.mark()
        self.doubtful = not _is_all_simple(rows, sheet.profile)
        try:
            self.slots = place_columns(sheet, self.shape, rows, self.frame, thorough=False)
            self.put_all(nodes)
        except TooNarrow:
            sheet.rewind(mark)
            self.slots = place_columns(sheet, self.shape, rows, self.frame, thorough=True)
            self.put_all(nodes)

    def put_all(self, nodes: Sequence[Node]) -> None:
        if not self.border:
            index = 0
            while (index := self.put_simple_rows(nodes, index)) < len(nodes):
                self.put_member(nodes[index])
                index += 1
            return
        above: tuple[int, ...] = ()
        waiting: Location | None = self.shape.location
        for node in nodes:
            if isinstance(node, Element) and node.keyword == "rule":
                waiting = node.location
                continue
            uprights = self.uprights(node)
            if waiting:
                put_border(self.sheet, self.border, self.span, above, uprights, self.frame, waiting)
            self.put_member(node)
            above, waiting = uprights, None
        put_border(self.sheet, self.border, self.span, above, (), self.frame, self.shape.location)

    @property
    def span(self) -> tuple[int, int]:
        return self.slots[0].left - self.sheet.plain.advance, self.slots[-1].left + self.slots[-1].width

    def uprights(self, node: Node) -> tuple[int, ...]:
        """Where a member's border lines stand; the outer two come last."""
        if not isinstance(node, Row):
            return self.span
        cells = cells_of(node, len(self.slots))
        covered = {index for first, cell in cells for index in range(first + 1, first + span_of(cell))}
        inner = (slot.left - self.sheet.plain.advance for i, slot in enumerate(self.slots) if i and i not in covered)
        return (*inner, *self.span)

    def put_member(self, node: Node, frame: Frame | None = None) -> None:
        if frame is None:
            left, right = self.slots[0].left, self.span[1]
            edges = tuple((x, self.border[1]) for x in self.uprights(node)) if self.border else ()
            frame = self.frame._replace(left=left, width=right - left, edges=self.frame.edges + edges)
        if isinstance(node, Row):
            try:
                self.put_row(node, frame)
            except ReceiptError as error:
                raise error.at(node.location) from None
        elif isinstance(node, Element) and node.keyword == "turned" and not self.border:
            with self.sheet.turned(frame) as flipped:
                for child in node.children:
                    self.put_member(child, flipped)
        else:
            self.put_node(self.sheet, node, frame)

    def put_row(self, row: Row, frame: Frame) -> None:
        self.sheet.report.check_time()
        shift = frame.left - self.slots[0].left
        cells = cells_of(row, len(self.slots))
        stacks = [self.cell_lines(as_cell(cell, row), index, row, shift) for index, cell in cells]
        for parts in zip_longest(*stacks, fillvalue=()):
            put_line(self.sheet, [piece for part in parts for piece in part], row.look, frame, row.location)

    def cell_lines(self, cell: Cell, index: int, row: Row, shift: int) -> Iterator[Sequence[Piece]]:
        first, last = self.slots[index], self.slots[index + cell.span - 1]
        room = Frame(first.left + shift, last.left + last.width - first.left)
        align = first.align if cell.align is None else cell.align
        for line in lines_for(atoms_of(self.sheet, cell.spans, row.location), room.width, cell.overflow):
            x = room.x_for(width_of(line), align)
            if first.fraction is not None and cell.align is None and cell.span == 1:
                x = max(room.left, x - max(0, first.fraction - fraction_width(line, self.sheet.document.decimal_mark)))
            yield placed(
                line, x - (x - room.left) % self.sheet.plain.advance * (align == CENTER and self.sheet.profile.on_grid)
            )

    def put_simple_rows(self, nodes: Sequence[Node], start: int) -> int:
        """Adds rows while each cell is one piece of the printer's own text that fits. Tells where it stopped."""
        sheet, profile = self.sheet, self.sheet.profile
        slots: list[tuple[int, int, int, int]] = []
        for left, room, align, fraction in self.slots:
            if fraction is not None or align == CENTER or any(self.frame[2:]):
                return start
            slots.append((len(slots), left, room, align))
        simple, doubtful, count, ops = simple_characters(profile).issuperset, self.doubtful, len(slots), sheet.ops
        look: Look | None = None
        paper, index = 0, start
        for index in range(start, len(nodes)):
            row = nodes[index]
            if type(row) is not Row or len(row.cells) > count:
                break
            if row.look is not look:
                look, style = row.look, sheet.style(row.look, row.location)
                character, height = style.advance, style.ascent + style.descent
                advance = advance_for(profile, height, look)
                # Cells that are one blank apart make one run.
                space = 0 if style.shows_blanks else character
                off_grid = profile.on_grid and (character != sheet.plain.advance or self.slots[0].left % character)
                if off_grid or not style.native:
                    break
            runs: list[Run] = []
            reached = -1
            cells: tuple[Any, ...] = row.cells
            for place, left, room, align in slots if len(cells) == count else slots[: len(cells)]:
                text = cells[place]
                if doubtful:
                    if type(text) is not str or not simple(text):
                        break
                    text = text.replace("\xa0", " ")
                width = len(text) * character
                if width > room:
                    break
                if width:
                    x = left + room - width if align else left
                    if x == reached:
                        x, before, last_text, _, _ = runs.pop()
                        width, text = before + space + width, f"{last_text} {text}"
                    runs.append((x, width, text, style, None))
                    reached = x + width + space if space else -1
            else:
                if runs:
                    ops.append(_new(Line, (tuple(runs), height, advance, row.location, LEFT, False)))
                    paper += advance
                    continue
            break
        else:
            index = len(nodes)
        sheet.use_paper(paper)
        return index
