"""Draws text that the printer cannot set itself."""

from receiptc.compiler.layout.frame import Dots, Piece, TextLine
from receiptc.compiler.lower.job import Job
from receiptc.compiler.text import fonts, lettering, shaping
from receiptc.compiler.text.atoms import Atom, pen_for
from receiptc.compiler.text.missing import BOX
from receiptc.core.bitmap import Bitmap, compose
from receiptc.core.errors import Location


def draw_line(job: Job, line: TextLine, pieces: list[Piece]) -> Dots:
    """A line as one picture. `pieces` are its own, perhaps moved a little."""
    if not pieces:
        return Dots(line.edges[0].x, Bitmap(1, (0,) * line.height), line.origin, line.edges)
    left = pieces[0].x
    width = pieces[-1].x + pieces[-1].width - left
    black: list[tuple[int, int, Bitmap]] = []
    red: list[tuple[int, int, Bitmap]] = []
    for piece in pieces:
        bitmap = draw_piece(job, piece, line.origin)
        top = line.ascent + piece.style.descent - bitmap.height
        plane = red if piece.style.traits.red else black
        plane.append((piece.x - left, top, bitmap))
    red_plane = compose(width, line.height, red) if red else None
    return Dots(left, compose(width, line.height, black), line.origin, line.edges, red_plane)


def draw_piece(job: Job, piece: Piece, origin: Location) -> Bitmap:
    style, atom = piece.style, piece.atom
    if atom is None:
        characters = piece.text.replace("\xa0", " ")
        bitmap = lettering.side_by_side([lettering.lettered(character, style) for character in characters])
    elif atom.kind == "narrow":
        bitmap = lettering.lettered(atom.text, style)
    elif atom.kind == "double_byte":
        bitmap = _double_byte(job, atom, origin)
    elif atom.kind == "wide" and style.traits.rotate:
        bitmap = shaping.draw(atom.text, pen_for(style, atom.face), 2 * style.glyph_size[0]).turned(1)
    else:
        bitmap = shaping.draw(atom.text, pen_for(style, atom.face), atom.width, atom.level % 2 == 1)
    return lettering.decorated(bitmap, style)


def _double_byte(job: Job, atom: Atom, origin: Location) -> Bitmap:
    """The printer has these characters, so nothing has asked so far whether a font does too."""
    glyphs = []
    for character in atom.text:
        if fonts.find_face(character) is None:
            job.missing.report(character, origin)
            character = BOX
        pen = pen_for(atom.style, fonts.face_for(character))
        glyphs.append(shaping.draw(character, pen, atom.width // len(atom.text)))
    return lettering.side_by_side(glyphs)
