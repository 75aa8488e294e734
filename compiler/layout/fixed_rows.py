"""Rows whose columns are already placed, and whose text breaks at any character, as ReceiptLine's does."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from receiptc.compiler.document import Element, Spans
from receiptc.compiler.layout.atoms import Atom, atoms_of
from receiptc.compiler.layout.borders import border_characters
from receiptc.compiler.layout.lines import placed, put_line
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.layout.wrapping import paragraphs, reordered, take, text_of, width_of
from receiptc.core.errors import Location, brief

_SPLIT_NUMBER = re.compile(r"\d(?:[.,]?\n|\n[.,])\d")


def _leave_out(sheet: Sheet, atom: Atom, origin: Location) -> None:
    if atom.text.strip():
        sheet.report.warn(f"{brief(atom.text)} is left out: it is wider than its column", origin, "widen the column")


def _printable(sheet: Sheet, atoms: list[Atom], width: int, origin: Location) -> list[Atom]:
    """Without the characters that are wider than the column."""
    kept = []
    for atom in atoms:
        if atom.width <= width or take([atom], 0, width)[0]:
            kept.append(atom)
        else:
            _leave_out(sheet, atom, origin)
    return kept


def _lines(sheet: Sheet, spans: Spans, width: int, origin: Location) -> Iterator[list[Atom]]:
    parts = paragraphs(atoms_of(sheet, spans, origin))
    for number, part in enumerate(parts, 1):
        atoms = _printable(sheet, part, width, origin)
        ends_in_gap = atoms and atoms[-1] is not part[-1] and atoms[-1].style is part[-1].style
        start, line = 0, list[Atom]()
        while start < len(atoms):
            line, start = take(atoms, start, width)
            if not line:
                # Letters of a shaped word differ in width, so one may turn out too wide only here.
                _leave_out(sheet, atoms[start], origin)
                start += 1
            else:
                yield line
        # A break right after a full line starts another one.
        if number < len(parts) and (not line or (width_of(line) == width and not ends_in_gap)):
            yield []


def _first_line(sheet: Sheet, lines: Iterator[list[Atom]], origin: Location) -> list[Atom]:
    shown, lost = next(lines, []), next(lines, [])
    if _SPLIT_NUMBER.search(f"{text_of(shown)}\n{text_of(lost)}"):
        sheet.report.warn(f"nowrap cuts a number short, after {brief(text_of(shown))}", origin, "widen the column")
    return shown


def put_fixed_row(sheet: Sheet, row: Element, frame: Frame) -> None:
    stacks = []
    for left, width, align, spans in row.options["cells"]:
        lines, column = _lines(sheet, spans, width, row.location), Frame(left, width)
        shown = lines if row.options["wrap"] else [_first_line(sheet, lines, row.location)]
        stacks.append([placed(reordered(line), column.x_for(width_of(line), align)) for line in shown] or [[]])
    upright = border_characters(sheet.profile, "single")[1]
    frame = frame._replace(edges=tuple((x, upright) for x in row.options["uprights"]))
    for parts in zip_longest(*stacks or [[[]]], fillvalue=()):
        put_line(sheet, [piece for part in parts for piece in part], row.look, frame, row.location)
