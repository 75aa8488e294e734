"""Draws text that the printer cannot set itself."""

from functools import lru_cache

from receiptc.compiler.layout.frame import Dots, Piece, TextLine
from receiptc.compiler.lower.job import Job
from receiptc.compiler.text import fonts, lettering, shaping
from receiptc.compiler.text.atoms import Atom, pen_for
from receiptc.compiler.text.missing import BOX
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location
from receiptc.core.memo import Memo


def draw_line(job: Job, line: TextLine, pieces: list[Piece]) -> Dots:
    """A line as one picture. `pieces` are its own, perhaps moved a little."""
    if not pieces:
        return Dots(line.edges[0].x, Bitmap(1, (0,) * line.height), line.origin, line.edges)
    left = pieces[0].x
    width = pieces[-1].x + pieces[-1].width - left
    stride = (max(width, job.capabilities.width) + 7) // 8
    black = red = 0
    for piece in pieces:
        # A plane is one integer, with the line's last row in its lowest bits. So placing anything is one shift.
        rows_below = line.height - line.ascent - piece.style.descent
        shift = rows_below * stride * 8 + stride * 8 - (piece.x - left)
        ink = _ink(job, piece, stride, shift, line.origin)
        if piece.style.traits.red:
            red |= ink
        else:
            black |= ink
    has_red = any(piece.style.traits.red for piece in pieces)
    red_plane = _unpacked(red, stride, width, line.height) if has_red else None
    return Dots(left, _unpacked(black, stride, width, line.height), line.origin, line.edges, red_plane)


def _ink(job: Job, piece: Piece, stride: int, shift: int, origin: Location) -> int:
    """A piece as part of a plane. `shift` is the number of the bit just left of its last row."""
    style = piece.style
    if piece.atom or style.shows_blanks or style.traits.italic:
        bitmap = draw_piece(job, piece, origin)
        return _packed(bitmap, stride) << (shift - bitmap.width)
    glyphs, advance = _packed_glyphs(style, stride), style.advance
    ink = 0
    for character in piece.text:
        ink = ink << advance | glyphs[character]
    return ink << (shift - piece.width)


@lru_cache(maxsize=32)
def _packed_glyphs(style: Style, stride: int) -> Memo[str, int]:
    return Memo(lambda character: _packed(lettering.lettered(character.replace("\xa0", " "), style), stride))


def _packed(bitmap: Bitmap, stride: int) -> int:
    return int.from_bytes(b"".join([row.to_bytes(stride) for row in bitmap.rows]))


def _unpacked(plane: int, stride: int, width: int, height: int) -> Bitmap:
    size = stride * height
    # A drawn glyph may be taller than the printer's own that its line was measured for.
    within_line = plane & ((1 << 8 * size) - 1)
    return Bitmap.from_rows(within_line.to_bytes(size), stride, width)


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
