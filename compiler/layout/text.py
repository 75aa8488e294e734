"""Lays out paragraphs."""

from receiptc.compiler.document import Look, Spans
from receiptc.compiler.layout.atoms import atoms_of
from receiptc.compiler.layout.lines import placed, put_line
from receiptc.compiler.layout.old_ir import CENTER
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.layout.wrapping import lines_for, width_of
from receiptc.core.errors import Location


def put_text(sheet: Sheet, spans: Spans, look: Look, frame: Frame, origin: Location) -> None:
    # Right-aligned text ends where tables do, on the last whole cell.
    room = frame if look.align == CENTER else frame._replace(width=frame.width - frame.width % sheet.plain.advance)
    width = frame.width if not look.align else room.width
    offered = look.align if room.width == frame.width else 0
    for line in lines_for(atoms_of(sheet, spans, origin), width, look.overflow):
        put_line(sheet, placed(line, room.x_for(width_of(line), look.align)), look, frame, origin, offered)
