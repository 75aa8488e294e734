"""Measures a table's cells and places its columns."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from receiptc.compiler.document import Cell, Column, Look, Row
from receiptc.compiler.layout.atoms import Atom, atoms_of
from receiptc.compiler.layout.columns import Demand, solve
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.layout.wrapping import least_width, paragraphs, simple_widths, text_of, width_of
from receiptc.compiler.lengths import across
from receiptc.compiler.text.style import Style
from receiptc.core.errors import Location, ReceiptError


class Slot(NamedTuple):
    """A placed column. `fraction` is the room right of the decimal mark in a decimal column."""

    left: int
    width: int
    align: int
    fraction: int | None = None


class Shape(NamedTuple):
    """What a table is, before it is measured. `gap` is in characters."""

    columns: tuple[Column, ...]
    look: Look
    location: Location
    gap: int = 1
    bordered: bool = False


def span_of(cell: str | Cell) -> int:
    return 1 if isinstance(cell, str) else cell.span


def as_cell(cell: str | Cell, row: Row) -> Cell:
    return Cell(((cell, row.look),), overflow=row.look.overflow) if isinstance(cell, str) else cell


def cells_of(row: Row, count: int) -> Iterator[tuple[int, str | Cell]]:
    """Each cell with the index of its first column."""
    index = 0
    for cell in row.cells:
        end = index + span_of(cell)
        if end > count:
            message = f"this row has more cells than the table's {count} columns"
            raise ReceiptError(message, row.location, "add a column, or remove a cell")
        yield index, cell
        index = end


def fraction_width(line: list[Atom], mark: str) -> int:
    """How much of a line lies right of its units digit."""
    text = text_of(line)
    match = re.search(rf"(?:{re.escape(mark)}\d+)?\D*$", text) if re.search(r"\d", text) and len(text) < 200 else None
    characters, width = len(match[0]) if match else 0, 0
    for atom in reversed(line):
        taken = min(characters, len(atom.text))
        width += atom.width * taken // max(1, len(atom.text))
        characters -= taken
    return width


class _Content(NamedTuple):
    """What a column's cells need, in positions. `whole` and `fraction` are the two sides of a decimal column."""

    natural: int = 1
    least: int = 1
    whole: int = 0
    fraction: int = 0


_UNMEASURED = _Content()


def _measured(sheet: Sheet, columns: Sequence[Column], rows: Sequence[Row]) -> tuple[_Content, ...]:
    natural, least = [1] * len(columns), [1] * len(columns)
    wholes, fractions = [0] * len(columns), [0] * len(columns)
    for row in rows:
        sheet.report.check_time()
        style = sheet.style(row.look, row.location)
        for index, cell in cells_of(row, len(columns)):
            if not columns[index].decimal and type(cell) is str and (sizes := simple_widths(cell, style)):
                natural[index], least[index] = max(natural[index], sizes[0]), max(least[index], sizes[1])
                continue
            cell = as_cell(cell, row)
            atoms = atoms_of(sheet, cell.spans, row.location) if cell.span == 1 else []
            for line in paragraphs(atoms):
                natural[index] = max(natural[index], width_of(line))
                if columns[index].decimal:
                    fraction = fraction_width(line, sheet.document.decimal_mark)
                    if fraction < 10 * sheet.plain.advance:
                        fractions[index] = max(fractions[index], fraction)
                        wholes[index] = max(wholes[index], least_width(line) - fraction)
            least[index] = max(least[index], least_width(atoms))
    return tuple(map(_Content, natural, least, wholes, fractions))


def place_columns(sheet: Sheet, shape: Shape, rows: Sequence[Row], frame: Frame, thorough: bool) -> list[Slot]:
    """The content is measured only if a column depends on it, or if `thorough`."""
    for column in shape.columns:
        thorough = thorough or column.width.unit == "auto" or column.decimal
    contents = _measured(sheet, shape.columns, rows) if thorough else (_UNMEASURED,) * len(shape.columns)
    return _slots(shape, sheet.style(shape.look, shape.location), contents, frame)


@lru_cache(maxsize=1024)
def _slots(shape: Shape, style: Style, contents: tuple[_Content, ...], frame: Frame) -> list[Slot]:
    profile, columns, character = style.profile, shape.columns, style.advance
    cell = profile.cell[0]

    def cells(width: int) -> int:
        return -(-width // cell)

    gap = 1 if shape.bordered else cells(shape.gap * (character if profile.on_grid else min(character, cell)))
    room = frame.width // cell - gap * (len(columns) - 1) - 2 * shape.bordered
    demands = []
    for column, content in zip(columns, contents, strict=True):
        amount, unit = column.width
        wanted, needed = cells(content.natural), cells(max(content.least, content.whole + content.fraction))
        if unit in ("*", "auto"):
            demands.append(Demand(0, amount if unit == "*" else 0, wanted, needed))
        else:
            width = across(profile, column.width, room * cell, character)
            demands.append(Demand(max(1, width // cell if unit == "%" else cells(width)), 0, wanted, needed))
    widths = solve(demands, room)
    spare = frame._replace(width=(room - sum(widths)) * cell).x_for(0, shape.look.align) - frame.left
    x, slots = frame.left + spare - spare % cell + cell * shape.bordered, []
    for column, width, content in zip(columns, widths, contents, strict=True):
        slots.append(Slot(x, width * cell, column.align, content.fraction if column.decimal else None))
        x += (width + gap) * cell
    return slots
