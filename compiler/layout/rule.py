"""Rules: lines across, which may have a title."""

from dataclasses import replace

from receiptc.compiler.document import PLAIN, Paragraph, Rule
from receiptc.compiler.layout.borders import Border, border_line, border_pieces, border_with, has_character
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Edges, Frame, Measure, Piece, Region, TextLine, offset_for
from receiptc.compiler.layout.lines import text_line
from receiptc.compiler.layout.measuring import measure_text
from receiptc.compiler.layout.patterns import AS_PICTURE, pattern_width
from receiptc.compiler.layout.plan import LinePlan
from receiptc.compiler.layout.text import Field, Slot, set_text

# The character of each kind of rule, and the one for a printer that lacks it.
_RULES = {"single": ("─", "-"), "double": ("═", "="), "dashed": ("-", "-"), "dotted": (".", ".")}
# At least this many cells of the line show at each side of a title, with one blank cell next to the title.
_LINE_BESIDE_TITLE = 2


def measure(context: Context, rule: Rule) -> Measure:
    """A rule takes what room there is, and asks only for that of its title."""
    if rule.title is None:
        return context.with_margins(Measure(), rule.look)
    title = _measure_title(context, rule.title)
    return context.with_margins(Measure(title.least, title.natural + _around_title(context)), rule.look)


def lay_out(context: Context, rule: Rule, region: Region) -> Frame:
    look, origin = rule.look, rule.location
    if region.edges and rule.style is None and look.margin is None:
        *outer, left, right = region.edges
        sides = (left.x, right.x)
        return joining_rule(context, rule, border_with(left.character), sides, sides, tuple(outer), region)
    key = (rule.style, look, region)
    line: TextLine | None = context.kept.rules.get(key)
    if line is None or rule.title:
        text, plan = _plan(context, rule, context.inset(region, look))
        line = None if rule.title else plan.one_line(context, [text], origin)
        if line is None:
            return _set_in_pieces(context, rule, region, text, plan)
        context.kept.rules[key] = line
    return Frame([TextLine(line.form, origin, line.texts)], line.form.advance)


def _set_in_pieces(context: Context, rule: Rule, region: Region, text: str, plan: LinePlan) -> Frame:
    """A rule that has a title, or characters that the printer lacks."""
    look, origin = rule.look, rule.location
    pieces = set_text(context, plan.fields[0], [text], origin)[0]
    titled = _with_title(context, rule.title, pieces)
    frame = Frame.of(text_line(context, titled or pieces, look, region.edges, origin))
    if rule.title and titled is None:
        frame.extend(context.lay_out(rule.title, region))
    return frame


def joining_rule(
    context: Context,
    rule: Rule,
    border: Border,
    above: tuple[int, ...],
    below: tuple[int, ...],
    outer_edges: Edges,
    inside: Region,
) -> Frame:
    """A rule that is part of a border. A title that is too long for it stands under it, in the region `inside`."""
    if rule.title is None:
        return Frame.of(border_line(context, border, above, below, outer_edges, rule.location))
    pieces = border_pieces(context, border, above, below)
    titled = _with_title(context, rule.title, pieces)
    frame = Frame.of(text_line(context, titled or pieces, PLAIN, outer_edges, rule.location, joined=True))
    if titled is None:
        frame.extend(context.lay_out(rule.title, inside))
    return frame


def _plan(context: Context, rule: Rule, region: Region) -> tuple[str, LinePlan]:
    """The rule's pattern, as often as it fits, and the plan of its line."""
    look = rule.look
    pattern = rule.style or "single"
    if pattern in _RULES:
        usual, fallback = _RULES[pattern]
        pattern = usual if has_character(context, usual) else fallback
    side = context.side("start", look)
    width = region.width
    if side == "right":
        width -= width % context.cell
    count = max(1, width // pattern_width(context, pattern, look, rule.location))
    field = Field.of(context, Slot(region.left, width, side), AS_PICTURE, (look,))
    return pattern * count, LinePlan([field], look, region.edges)


def _measure_title(context: Context, title: Paragraph) -> Measure:
    text = measure_text(context, title.texts, title.looks, title.look, title.location)
    return Measure(text.least, text.natural)


def _around_title(context: Context) -> int:
    return 2 * (_LINE_BESIDE_TITLE + 1) * context.cell


def _with_title(context: Context, title: Paragraph | None, line: list[Piece]) -> list[Piece] | None:
    """A line with its title in it. None if there is no title, or if that needs more than one line."""
    if title is None:
        return None
    cell = context.cell
    left, right = line[0].x, line[-1].x + line[-1].width
    room = right - left - _around_title(context)
    width = _measure_title(context, title).natural
    if width > room or any("\n" in text for text in title.texts):
        return None
    offset = offset_for(context.side(title.look.align or "center", title.look), room - width)
    start = left + _around_title(context) // 2 + offset - offset % cell
    field = Field.of(context, Slot(start, width, "left"), title.look, title.looks)
    (pieces,) = set_text(context, field, title.texts, title.location)
    return [*_between(line, left, start - cell), *pieces, *_between(line, start + width + cell, right)]


def _between(line: list[Piece], start: int, end: int) -> list[Piece]:
    """The characters of a line that lie wholly between two x."""
    kept = []
    for piece in line:
        if piece.atom is not None:
            if start <= piece.x and piece.x + piece.width <= end:
                kept.append(piece)
            continue
        advance = piece.style.advance
        first = max(0, -((piece.x - start) // advance))
        text = piece.text[first : max(0, (end - piece.x) // advance)]
        if text:
            kept.append(replace(piece, x=piece.x + first * advance, width=len(text) * advance, text=text))
    return kept
