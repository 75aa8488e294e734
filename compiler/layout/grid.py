"""Measures a table's cells and places its columns."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from receiptc.compiler.document import Cell, Column, Look, Row
from receiptc.compiler.layout.atoms import Atom, atoms_of
from receiptc.compiler.layout.columns import Demand, solve
from receiptc.compiler.layout.sheet import Frame, Sheet, across
from receiptc.compiler.layout.wrapping import least_width, paragraphs, text_of, width_of
from receiptc.grammar.errors import Location, ReceiptError


class Slot(NamedTuple):
    """A placed column. `fraction` is the room right of the decimal mark in a decimal column."""

    left: int
    width: int
    align: int
    fraction: int | None = None


class Shape(NamedTuple):
    """What a table is, before it is measured. `gap` is in characters."""

    columns: Sequence[Column]
    look: Look
    location: Location
    gap: int = 1
    bordered: bool = False


def cells_of(row: Row, count: int) -> Iterator[tuple[int, Cell]]:
    """Each cell with the index of its first column."""
    index = 0
    for content in row.cells:
        cell = Cell(((content, row.look),), overflow=row.look.overflow) if isinstance(content, str) else content
        if index + cell.span > count:
            raise ReceiptError(
                f"this row has more cells than the table's {count} columns",
                row.location,
                "add a column, or remove a cell",
            )
        yield index, cell
        index += cell.span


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


def place_columns(sheet: Sheet, shape: Shape, rows: Sequence[Row], frame: Frame, thorough: bool) -> list[Slot]:
    """Only columns that depend on their content are measured, unless `thorough`."""
    columns, cell = shape.columns, sheet.plain.advance
    character = sheet.style(shape.look, shape.location).advance

    def cells(width: int) -> int:
        return -(-width // cell)

    gap = 1 if shape.bordered else cells(shape.gap * (character if sheet.profile.on_grid else min(character, cell)))
    room = frame.width // cell - gap * (len(columns) - 1) - 2 * shape.bordered
    natural, least = [1] * len(columns), [1] * len(columns)
    wholes, fractions = [0] * len(columns), [0] * len(columns)
    if thorough or any(column.width.unit == "auto" or column.decimal for column in columns):
        for row in rows:
            sheet.report.check_time()
            for index, content in cells_of(row, len(columns)):
                atoms = atoms_of(sheet, content.spans, row.location) if content.span == 1 else []
                for line in paragraphs(atoms):
                    natural[index] = max(natural[index], cells(width_of(line)))
                    if (
                        columns[index].decimal
                        and (fraction := fraction_width(line, sheet.document.decimal_mark)) < 10 * cell
                    ):
                        fractions[index] = max(fractions[index], fraction)
                        wholes[index] = max(wholes[index], least_width(line) - fraction)
                least[index] = max(least[index], cells(least_width(atoms)), cells(wholes[index] + fractions[index]))
    demands = []
    for column, wanted, needed in zip(columns, natural, least, strict=True):
        amount, unit = column.width
        if unit in ("*", "auto"):
            demands.append(Demand(0, amount if unit == "*" else 0, wanted, needed))
        else:
            width = across(sheet.profile, column.width, room * cell, character)
            demands.append(Demand(max(1, width // cell if unit == "%" else cells(width)), 0, wanted, needed))
    widths = solve(demands, room)
    spare = frame._replace(width=(room - sum(widths)) * cell).x_for(0, shape.look.align) - frame.left
    x, slots = frame.left + spare - spare % cell + cell * shape.bordered, []
    for column, width, fraction in zip(columns, widths, fractions, strict=True):
        slots.append(Slot(x, width * cell, column.align, fraction if column.decimal else None))
        x += (width + gap) * cell
    return slots
