"""Lowers one line of placed atoms: to the printer's characters where it can, else to bitmaps."""

from collections.abc import Sequence
from typing import TypeAlias

from receiptc.compiler.document import Look
from receiptc.compiler.layout.atoms import Atom, Kind, pen_for
from receiptc.compiler.layout.old_ir import GLYPH_CODES, LEFT, Line, Run, solid_width
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.lengths import down
from receiptc.compiler.target import Capabilities
from receiptc.compiler.text import fonts, lettering, shaping
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap, compose
from receiptc.core.errors import Location

Piece: TypeAlias = tuple[int, Atom]
_OWN = (Kind.OWN, Kind.SPACE, Kind.DOUBLE_BYTE)


def placed(atoms: Sequence[Atom], x: int) -> list[Piece]:
    pieces = []
    for atom in atoms:
        if atom.width:
            pieces.append((x, atom))
            x += atom.width
    return pieces


def advance_for(profile: Capabilities, height: int, look: Look) -> int:
    if look.line_height is not None:
        return max(height, down(profile, look.line_height, profile.line_spacing))
    leading = 0 if profile.feeds_tall_lines else profile.line_spacing - profile.cell[1]
    return max(profile.line_spacing, height + leading)


def put_line(
    sheet: Sheet,
    pieces: list[Piece],
    look: Look,
    frame: Frame,
    origin: Location,
    align: int = LEFT,
    joined: bool = False,
) -> None:
    """`align` offers the printer's alignment, for one that cannot reach every x. A `joined` line touches the next."""
    profile = sheet.profile
    touching = (joined or bool(frame.edges)) and not profile.coarse and (joined or look.line_height is None)
    if not pieces and not frame.edges:
        sheet.feed(advance_for(profile, sheet.style(look, origin).height, look), frame, origin)
        return
    if not (profile.on_grid and "align" in profile.moves and frame == Frame(0, profile.width)):
        align = LEFT
    glyphs = len(sheet.glyphs)
    runs = None if frame.drawn else _runs(sheet, _with_edges(sheet, pieces, frame), frame)
    styles = {style for _, _, _, style, _ in runs or ()}
    if runs and profile.on_grid and not (align and len({style.cell for style in styles}) == 1 and solid_width(runs)):
        runs, align = _on_grid(runs, profile), LEFT
    if runs:
        height = max([style.ascent for style in styles]) + max([style.descent for style in styles])
        advance = height if touching else advance_for(profile, height, look)
        bare = height if frame.edges and not profile.coarse else advance
        sheet.add(Line(tuple(runs), height, bare, origin, align, frame.flipped))
        sheet.feed(advance - bare, frame, origin)
    else:
        while len(sheet.glyphs) > glyphs:
            sheet.glyphs.popitem()
        if profile.on_grid and not frame.drawn and all(atom.style.native for _, atom in pieces):
            pieces = _in_step(pieces, frame, profile)
        blank = frame.left, Atom(Kind.SPACE, " ", sheet.plain, sheet.plain.advance)
        height = _draw(sheet, pieces or [blank], frame, origin)
        sheet.feed(0 if touching else advance_for(profile, height, look) - height, frame, origin)


def _in_step(pieces: list[Piece], frame: Frame, profile: Capabilities) -> list[Piece]:
    """A line that is drawn for one glyph's sake keeps to the grid of its neighbours, if it fits there."""
    snapped = _on_grid([(x, atom.width, "", atom.style, None) for x, atom in pieces], profile) or ()
    moved = [(x, atom) for (x, *_), (_, atom) in zip(snapped, pieces, strict=False)]
    fits = moved and all(frame.left <= x <= frame.left + frame.width - atom.width for x, atom in moved)
    return moved if fits else pieces


def _with_edges(sheet: Sheet, pieces: list[Piece], frame: Frame) -> list[Piece]:
    if not frame.edges:
        return pieces
    style = sheet.plain
    if pieces and sheet.profile.font_per_line:
        style = pieces[0][1].style.blank
    if tallest := max((atom.style.height for _, atom in pieces), default=0):
        style = style.changed(size=(1, -(-tallest // style.height)))
    return sorted(
        [*pieces, *((x, Atom(Kind.OWN, character, style, style.advance)) for x, character in frame.edges)],
        key=lambda p: p[0],
    )


def _runs(sheet: Sheet, pieces: list[Piece], frame: Frame) -> list[Run] | None:
    """None if the line has to be drawn whole."""
    profile, styles = sheet.profile, {atom.style for _, atom in pieces}
    if not all(_is_native(style, frame) for style in styles):
        return None
    if profile.font_per_line and len({style.cell for style in styles}) > 1:
        return None
    runs: list[Run] = []
    reached = 0
    for x, atom in pieces:
        style, text, art = atom.style, atom.text.replace("\xa0", " "), None
        if atom.kind is Kind.NARROW and (code := _download_code(sheet, atom)):
            style, text = style.changed(download=True), code
        elif atom.kind not in _OWN:
            style, text, art = style.blank, "", draw_atom(atom)
            fits = {s.height for s in styles} | {art.height} == {sheet.plain.height} and not atom.style.traits.red
            if not (fits and profile.inline_images) or frame.flipped or frame.in_page:
                return None
        if art and not profile.on_grid and (gap := x - reached):
            # Whether a move applies to a bitmap is open on some firmware, but a space after the move settles it.
            if gap >= style.advance:
                runs.append((x - style.advance, style.advance, " ", style, None))
            else:
                x, art = x - gap, art.padded(left=gap)
        width = art.width if art else atom.width
        _extend(runs, (x, width, text, style, art))
        reached = x + width
    if profile.coarse:
        runs = [(x, width, text, style, art and art.thinned()) for x, width, text, style, art in runs]
    return None if any(art and sheet.costs.strip(art) is None for _, _, _, _, art in runs) else runs


def _extend(runs: list[Run], run: Run) -> None:
    """Adds a run, as part of the last one if it continues that."""
    x, width, text, style, art = run
    if runs:
        start, before, last_text, last_style, last_art = runs[-1]
        if start + before == x and last_style is style and (last_art is None) == (art is None):
            joined = lettering.side_by_side((last_art, art)) if last_art and art else None
            runs[-1] = start, before + width, last_text + text, style, joined
            return
    runs.append(run)


def _is_native(style: Style, frame: Frame) -> bool:
    profile, traits = style.profile, style.traits
    if frame.flipped and "upside_down" not in profile.styles:
        return False
    if frame.flipped and profile.exclusive_styles and (traits.invert or traits.red or traits.size[1] > 1):
        return False
    return style.native and not (frame.in_page and traits.rotate)


def _download_code(sheet: Sheet, atom: Atom) -> str:
    if atom.style.traits.font != "normal":
        return ""
    if atom.text not in sheet.glyphs and len(sheet.glyphs) < min(len(GLYPH_CODES), sheet.profile.download_glyphs):
        glyph = lettering.base_glyph(atom.text, sheet.plain)
        if sheet.costs.glyph(glyph) is not None:
            sheet.glyphs[atom.text] = GLYPH_CODES[len(sheet.glyphs)], glyph
    return sheet.glyphs[atom.text][0] if atom.text in sheet.glyphs else ""


def _on_grid(runs: list[Run], profile: Capabilities) -> list[Run] | None:
    """The runs moved to where whole spaces lead, or None if they then overrun the paper."""
    snapped, position, intended = [], 0, 0
    for wanted, width, text, style, art in runs:
        space = style.cell[0]
        x = position + (max(1 if position else 0, (wanted - position) // space) * space if wanted > intended else 0)
        snapped.append((x, width, text, style, art))
        position, intended = x + width, wanted + width
    return snapped if position <= profile.width else None


def draw_atom(atom: Atom) -> Bitmap:
    style = atom.style
    if atom.kind is Kind.DOUBLE_BYTE:
        bitmap = lettering.side_by_side(
            shaping.draw(character, pen_for(style, fonts.face_for(character)), atom.width // len(atom.text))
            for character in atom.text
        )
    elif atom.kind is Kind.WIDE and style.traits.rotate:
        bitmap = shaping.draw(atom.text, pen_for(style, atom.face), 2 * style.glyph_size[0]).turned(1)
    elif atom.face:
        bitmap = shaping.draw(atom.text, pen_for(style, atom.face), atom.width, atom.level % 2 == 1)
    else:
        clusters = [atom.text] if atom.kind is Kind.NARROW else atom.text.replace("\xa0", " ")
        bitmap = lettering.side_by_side(lettering.lettered(grapheme, style) for grapheme in clusters)
    return lettering.decorated(bitmap, style)


def _draw(sheet: Sheet, pieces: list[Piece], frame: Frame, origin: Location) -> int:
    """Adds the line as one bitmap, and tells its height."""
    arts = [(x, draw_atom(atom), atom.style) for x, atom in pieces]
    left, right = pieces[0][0], pieces[-1][0] + pieces[-1][1].width
    ascent = max(art.height - style.descent for _, art, style in arts)
    height = ascent + max(style.descent for _, _, style in arts)

    def plane(red: bool) -> Bitmap:
        parts = (
            (x - left, ascent + style.descent - art.height, art) for x, art, style in arts if style.traits.red == red
        )
        return compose(right - left, height, parts)

    sheet.raster(
        left, plane(False), frame, origin, plane(True) if any(style.traits.red for _, _, style in arts) else None
    )
    return height
