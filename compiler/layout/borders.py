"""Rules, and the horizontal lines of boxes and tables with their joints."""

from collections.abc import Collection
from typing import NamedTuple

from receiptc.compiler.document import PLAIN, BorderStyle, Rule, restyled
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Blank, Edges, Frame, Measure, Piece, Region, TextLine
from receiptc.compiler.layout.lines import text_line
from receiptc.compiler.layout.measuring import measure_text
from receiptc.compiler.layout.plan import LinePlan
from receiptc.compiler.layout.text import Field, Slot, set_text
from receiptc.core.errors import Location


class Border(NamedTuple):
    """The characters of a border. Each row of joints has the left one, one in between, and the right one."""

    across: str
    upright: str
    top: str
    middle: str
    bottom: str


_BORDERS = {
    "single": Border("─", "│", "┌┬┐", "├┼┤", "└┴┘"),
    "double": Border("═", "║", "╔╦╗", "╠╬╣", "╚╩╝"),
    "ascii": Border("-", "|", "+++", "+++", "+++"),
}
_BORDER_BY_UPRIGHT = {border.upright: border for border in _BORDERS.values()}
# The character of each kind of rule, and the one for a printer that lacks it.
_RULES = {"single": ("─", "-"), "double": ("═", "="), "dashed": ("-", "-"), "dotted": (".", ".")}
# A pattern is a picture, so it keeps its order whatever the direction of the text.
_PATTERN = restyled(PLAIN, (("dir", "ltr"), ("overflow", "clip")))


def _has(context: Context, character: str) -> bool:
    return not context.metrics.prints_text or context.is_plain(character)


def border_for(context: Context, style: BorderStyle) -> Border | None:
    """The characters that this printer makes a border of."""
    border = _BORDERS.get(style)
    # A dot-matrix head cannot stretch box characters to join, so it takes the plain ones.
    if border and (context.metrics.coarse or not _has(context, border.across)):
        return _BORDERS["ascii"]
    return border


def border_line(
    context: Context, border: Border, above: Collection[int], below: Collection[int], edges: Edges, origin: Location
) -> TextLine | Blank:
    """A line across, which joins the upright lines at each x `above` it and `below` it."""
    joints = sorted({*above, *below})
    left, right = joints[0], joints[-1]
    characters = [border.across] * ((right - left) // context.cell + 1)
    for x in joints:
        if x not in above:
            shapes = border.top
        elif x not in below:
            shapes = border.bottom
        else:
            shapes = border.middle
        characters[(x - left) // context.cell] = shapes[{right: 2, left: 0}.get(x, 1)]
    piece = Piece(left, len(characters) * context.cell, "".join(characters), context.plain)
    return text_line(context, [piece], PLAIN, edges, origin, joined=bool(below or edges))


def measure_rule(context: Context, rule: Rule) -> Measure:
    """A rule takes what room there is, and asks for none."""
    return context.with_margins(Measure(), rule.look)


def lay_out_rule(context: Context, rule: Rule, region: Region) -> Frame:
    look, origin = rule.look, rule.location
    if region.edges and rule.style is None and look.margin is None:
        *outer, left, right = region.edges
        sides = (left.x, right.x)
        return Frame.of(border_line(context, _BORDER_BY_UPRIGHT[left.character], sides, sides, tuple(outer), origin))
    key = (rule.style, look, region)
    pattern_and_plan = context.kept.rules.get(key)
    if pattern_and_plan is None:
        pattern_and_plan = _plan_rule(context, rule, context.inset(region, look))
        # The width of drawn characters may change with their font's file.
        if context.fixed_pitch_style(look) and context.is_plain(pattern_and_plan[0]):
            context.kept.rules[key] = pattern_and_plan
    text, plan = pattern_and_plan
    if line := plan.one_line(context, [text], origin):
        return Frame([line], line.advance)
    pieces = set_text(context, plan.fields[0], [text], origin)[0]
    return Frame.of(text_line(context, pieces, look, region.edges, origin))


def _plan_rule(context: Context, rule: Rule, region: Region) -> tuple[str, LinePlan]:
    """The rule's pattern, as often as it fits, and the plan of its line."""
    look = rule.look
    pattern = rule.style or "single"
    if pattern in _RULES:
        usual, fallback = _RULES[pattern]
        pattern = usual if _has(context, usual) else fallback
    side = context.side("start", look)
    width = region.width
    if side == "right":
        width -= width % context.cell
    pattern_width = measure_text(context, [pattern], (look,), _PATTERN, rule.location).natural or 1
    field = Field.of(context, Slot(region.left, width, side), _PATTERN, (look,))
    return pattern * max(1, width // pattern_width), LinePlan([field], look, region.edges)
