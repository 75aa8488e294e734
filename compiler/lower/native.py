"""Lowers a line of text: to the printer's own characters where it can, and else to a bitmap."""

from dataclasses import replace
from operator import attrgetter
from typing import TypeVar

from receiptc.compiler.ir.ops import Line, Op
from receiptc.compiler.ir.runs import Span, parted
from receiptc.compiler.layout.frame import Blank, Piece, TextLine
from receiptc.compiler.lower.drawn import draw_line, draw_piece
from receiptc.compiler.lower.job import Job, Mode
from receiptc.compiler.lower.raster import lower_blank, lower_dots
from receiptc.compiler.target import CENTER, LEFT, RIGHT
from receiptc.compiler.text import lettering
from receiptc.compiler.text.atoms import Atom
from receiptc.core.bitmap import Bitmap

ALIGNMENTS = {"left": LEFT, "center": CENTER, "right": RIGHT}
_Text = TypeVar("_Text", Span, Piece)
_x_of = attrgetter("x")


def lower_line(job: Job, line: TextLine, mode: Mode) -> list[Op]:
    glyph_count = len(job.glyphs.bitmaps)
    own = as_line(job, line, mode)
    if own is None:
        job.glyphs.keep_first(glyph_count)
        return _as_bitmap(job, line, mode)
    return [own] if own.advance == line.advance else [own, *_gap_below(job, line, mode)]


def as_line(job: Job, line: TextLine, mode: Mode) -> Line | None:
    """The line in the printer's own characters, with any strips among them. None if it has to be drawn whole."""
    capabilities, form = job.capabilities, line.form
    spans = None if mode.into == "bitmap" else _spans(job, line, mode)
    align = LEFT
    if spans and capabilities.on_grid:
        if form.side != "left" and _can_be_aligned(job, spans):
            align = ALIGNMENTS[form.side]
        else:
            spans = _on_grid(job, spans)
    if not spans:
        return None
    # A border has to be drawn on through the rows below the characters.
    advance = form.height if form.edges and not capabilities.coarse else form.advance
    return Line(*parted(spans), form.height, advance, line.origin, align, mode.flipped)


def _as_bitmap(job: Job, line: TextLine, mode: Mode) -> list[Op]:
    pieces = line.pieces
    if job.capabilities.on_grid and mode.into == "roll" and all(piece.style.native for piece in pieces):
        pieces = _in_step(job, line)
    return [*lower_dots(job, draw_line(job, line, pieces), mode), *_gap_below(job, line, mode)]


def _gap_below(job: Job, line: TextLine, mode: Mode) -> list[Op]:
    return lower_blank(job, Blank(line.advance - line.height, line.origin, line.edges), mode)


def _spans(job: Job, line: TextLine, mode: Mode) -> list[Span] | None:
    """None if the line has to be drawn whole."""
    pieces = line.pieces
    if line.edges:
        edge_style = line.form.edge_style
        if edge_style is None:
            return None
        uprights = [Piece(edge.x, edge_style.advance, edge.character, edge_style) for edge in line.edges]
        for upright in uprights:
            if upright.text not in job.own_characters:
                upright.atom = Atom("narrow", upright.text, edge_style, upright.width)
        pieces = sorted(pieces + uprights, key=_x_of)
    has_line_rules = job.capabilities.font_per_line or job.capabilities.color_per_line
    if (mode.flipped or mode.into == "page" or has_line_rules) and not _is_allowed(job, pieces, mode):
        return None
    spans: list[Span] = []
    has_strips = False
    # The last span's text, its style and where it ends, while more text may be added to it.
    last_text, last_style, reached = "", None, 0
    for piece in pieces:
        text, style = piece.text.replace("\xa0", " "), piece.style
        if not style.native or (piece.atom is not None and piece.atom.kind != "double_byte"):
            if style.native and (code := _download_code(job, piece, pieces, mode)):
                text, style = code, style.changed(download=True)
            elif _may_be_strip(job, piece, pieces, mode):
                _add_strip(job, spans, piece, draw_piece(job, piece, line.origin))
                has_strips, last_style = True, None
                continue
            else:
                return None
        gap = piece.x - reached
        reached = piece.x + piece.width
        # Texts that are at most a space apart make one run, which leaves the passes less to do.
        if style is last_style and (not gap or (gap == style.advance and style.has_blank_spaces)):
            span = spans[-1]
            span.content = last_text = f"{last_text} {text}" if gap else last_text + text
            span.width = reached - span.x
        else:
            spans.append(Span(piece.x, piece.width, text, style))
            last_text, last_style = text, style
    return _with_sendable_strips(job, spans) if has_strips else spans


def _is_allowed(job: Job, pieces: list[Piece], mode: Mode) -> bool:
    """Whether the printer can set these styles together, and in this mode."""
    capabilities = job.capabilities
    styles = {piece.style for piece in pieces}
    if capabilities.font_per_line and len({style.cell for style in styles}) > 1:
        return False
    # Each colour is a pass of the head. Double height takes two passes itself, with a feed between them.
    has_two_passes = capabilities.color_per_line and len({style.traits.red for style in styles}) > 1
    if has_two_passes and any(style.traits.size[1] > 1 for style in styles):
        return False
    if mode.flipped and "upside_down" not in capabilities.styles:
        return False
    for style in styles:
        traits = style.traits
        if mode.into == "page" and traits.rotate:
            return False
        if mode.flipped and capabilities.exclusive_styles and (traits.invert or traits.red or traits.size[1] > 1):
            return False
    return True


def _download_code(job: Job, piece: Piece, line: list[Piece], mode: Mode) -> str | None:
    if not job.capabilities.download_glyphs:
        return None
    if piece.atom is None or piece.atom.kind != "narrow" or piece.style.traits.font != "normal":
        return None
    if _may_be_strip(job, piece, line, mode) and job.glyphs.can_wait(piece.text):
        return None
    return job.glyphs.code_for(piece.text)


def _may_be_strip(job: Job, piece: Piece, line: list[Piece], mode: Mode) -> bool:
    """A strip is a small bitmap inside a line. It is as tall as the normal font, and so must all of that line be."""
    if not job.capabilities.inline_images or mode.flipped or mode.into == "page" or piece.style.traits.red:
        return False
    style, height = piece.style, job.plain.height
    # A slanted or struck word need not make a bitmap of its whole line.
    if not style.native and not style.changed(italic=False, strike=False).native:
        return False
    if (piece.atom.ascent if piece.atom else style.ascent) + style.descent != height:
        return False
    return all(other.style.height == height and other.style.ascent == job.plain.ascent for other in line)


def _add_strip(job: Job, spans: list[Span], piece: Piece, bitmap: Bitmap) -> None:
    style, x = piece.style.blank, piece.x
    reached = spans[-1].x + spans[-1].width if spans else 0
    gap = 0 if job.capabilities.on_grid else x - reached
    # Whether a move applies to a bitmap is open on some firmware, but a space after the move settles it.
    if gap >= style.advance:
        spans.append(Span(x - style.advance, style.advance, " ", style))
    elif gap:
        x -= gap
        bitmap = bitmap.padded(left=gap)
    last = spans[-1] if spans else None
    if last and last.style is style and last.x + last.width == x and isinstance(last.content, Bitmap):
        last.content = lettering.side_by_side([last.content, bitmap])
        last.width += bitmap.width
    else:
        spans.append(Span(x, bitmap.width, bitmap, style))


def _with_sendable_strips(job: Job, spans: list[Span]) -> list[Span] | None:
    for span in spans:
        if isinstance(span.content, Bitmap):
            if job.capabilities.coarse:
                span.content = span.content.thinned()
            if job.costs.strip(span.content) is None:
                return None
    return spans


def _can_be_aligned(job: Job, spans: list[Span]) -> bool:
    """Whether the printer's own alignment can bring a line to a place that spaces cannot reach."""
    has_one_font = len({span.style.cell for span in spans}) == 1
    runs, _ = parted(spans)
    return "align" in job.capabilities.moves and has_one_font and runs.solid_width > 0


def _on_grid(job: Job, texts: list[_Text]) -> list[_Text] | None:
    """Moves spans or pieces to where whole spaces lead. None if they then overrun the paper."""
    position = intended = 0
    for text in texts:
        wanted, space = text.x, text.style.cell[0]
        if wanted > intended:
            # A gap never closes, even if earlier text has been pushed into it.
            position += max(1 if position else 0, (wanted - position) // space) * space
        text.x = position
        position += text.width
        intended = wanted + text.width
    return texts if position <= job.capabilities.width else None


def _in_step(job: Job, line: TextLine) -> list[Piece]:
    """A line that is drawn for one glyph's sake keeps to the grid of its neighbours, if it fits there."""
    moved = _on_grid(job, [replace(piece) for piece in line.pieces])
    if moved is None:
        return line.pieces
    for edge in line.edges:
        if any(edge.x - piece.width < piece.x < edge.x + job.plain.advance for piece in moved):
            return line.pieces
    return moved
