"""Rows whose columns are already placed, and whose text breaks at any character, as ReceiptLine's does."""

from collections.abc import Iterator
from itertools import islice, zip_longest

from receiptc.compiler.document import Element, Spans
from receiptc.compiler.layout.atoms import Atom, atoms_of
from receiptc.compiler.layout.borders import border_characters
from receiptc.compiler.layout.lines import placed, put_line
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.layout.wrapping import paragraphs, reordered, take, width_of
from receiptc.grammar.errors import Location


def _lines(sheet: Sheet, spans: Spans, width: int, origin: Location) -> Iterator[list[Atom]]:
    parts = paragraphs(atoms_of(sheet, spans, origin))
    for number, atoms in enumerate(parts, 1):
        start, line = 0, list[Atom]()
        while start < len(atoms):
            line, start = take(atoms, start, width)
            if not line:
                sheet.report.warn(
                    f"{atoms[start].text!r} is left out: it is wider than its column", origin, "widen the column"
                )
                start += 1
            else:
                yield reordered(line)
        # A break after a full line starts another one.
        if number < len(parts) and (not line or width_of(line) == width):
            yield []


def put_fixed_row(sheet: Sheet, row: Element, frame: Frame) -> None:
    stacks = []
    for left, width, align, spans in row.options["cells"]:
        lines = islice(_lines(sheet, spans, width, row.location), None if row.options["wrap"] else 1)
        stacks.append([placed(line, Frame(left, width).x_for(width_of(line), align)) for line in lines] or [[]])
    upright = border_characters(sheet.profile, "single")[1]
    frame = frame._replace(edges=tuple((x, upright) for x in row.options["uprights"]))
    for parts in zip_longest(*stacks or [[[]]], fillvalue=()):
        put_line(sheet, [piece for part in parts for piece in part], row.look, frame, row.location)
