"""ReceiptLine's rows, whose columns are placed already and whose text breaks at any character."""

import re
from collections.abc import Iterator

from receiptc.compiler.document import PLAIN, FixedBorder, FixedCell, FixedRow
from receiptc.compiler.layout.borders import Border, border_for, border_line
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Edge, Frame, Piece, Region, offset_for
from receiptc.compiler.layout.lines import pieces_of, side_by_side
from receiptc.compiler.text.atoms import Atom, text_of, width_of
from receiptc.compiler.text.breaking import hard_lines, in_visual_order, take
from receiptc.core.errors import Location, brief

_SPLIT_NUMBER = re.compile(r"\d(?:[.,]?\n|\n[.,])\d")


def lay_out_row(context: Context, row: FixedRow, region: Region) -> Frame:
    cells = [_placed_lines(context, cell, row) for cell in row.cells]
    edges = tuple(Edge(x, _border(context).upright) for x in row.uprights)
    # Even a row without any text is one line.
    return side_by_side(context, [*cells, [[]]], PLAIN, edges, row.location)


def lay_out_border(context: Context, line: FixedBorder, region: Region) -> Frame:
    return Frame.of(border_line(context, _border(context), line.above, line.below, (), line.location))


def _border(context: Context) -> Border:
    border = border_for(context, "single")
    assert border is not None
    return border


def _placed_lines(context: Context, cell: FixedCell, row: FixedRow) -> list[list[Piece]]:
    lines = _lines(context, cell, row.location)
    shown = lines if row.wrap else [_first_line(context, lines, row.location)]
    placed = []
    for line in shown:
        x = cell.left + offset_for(cell.align, cell.width - width_of(line))
        placed.append(pieces_of(in_visual_order(line), x))
    return placed


def _lines(context: Context, cell: FixedCell, origin: Location) -> Iterator[list[Atom]]:
    parts = hard_lines(context.atoms(cell.texts, cell.looks, PLAIN, origin))
    for number, part in enumerate(parts, 1):
        atoms = _printable(context, part, cell.width, origin)
        ends_in_gap = atoms and atoms[-1] is not part[-1] and atoms[-1].style is part[-1].style
        start = 0
        line: list[Atom] = []
        while start < len(atoms):
            line, start = take(atoms, start, cell.width)
            if line:
                yield line
            else:
                # Letters of a shaped word differ in width, so one may turn out too wide only here.
                _leave_out(context, atoms[start], origin)
                start += 1
        # In ReceiptLine, a break right after a full line starts another one.
        is_full = width_of(line) == cell.width and not ends_in_gap
        if number < len(parts) and (not line or is_full):
            yield []


def _printable(context: Context, atoms: list[Atom], width: int, origin: Location) -> list[Atom]:
    """The atoms without the characters that are wider than the column."""
    kept = []
    for atom in atoms:
        if atom.width <= width or take([atom], 0, width)[0]:
            kept.append(atom)
        else:
            _leave_out(context, atom, origin)
    return kept


def _leave_out(context: Context, atom: Atom, origin: Location) -> None:
    if atom.text.strip():
        message = f"{brief(atom.text)} is left out: it is wider than its column"
        context.report.warn(message, origin, "widen the column")


def _first_line(context: Context, lines: Iterator[list[Atom]], origin: Location) -> list[Atom]:
    shown = next(lines, [])
    lost = next(lines, [])
    if _SPLIT_NUMBER.search(f"{text_of(shown)}\n{text_of(lost)}"):
        context.report.warn(f"nowrap cuts a number short, after {brief(text_of(shown))}", origin, "widen the column")
    return shown
