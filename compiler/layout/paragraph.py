"""Paragraphs."""

from receiptc.compiler.document import Paragraph
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Frame, Measure, Region, TextLine
from receiptc.compiler.layout.lines import text_line
from receiptc.compiler.layout.measuring import measure_text
from receiptc.compiler.layout.plan import LinePlan
from receiptc.compiler.layout.text import Field, Slot, set_text


def measure(context: Context, paragraph: Paragraph) -> Measure:
    text = measure_text(context, paragraph.texts, paragraph.looks, paragraph.look, paragraph.location)
    return context.with_margins(Measure(text.least, text.natural), paragraph.look)


def lay_out(context: Context, paragraph: Paragraph, region: Region) -> Frame:
    origin = paragraph.location
    key = (paragraph.look, paragraph.looks, region)
    plan = context.kept.paragraphs.get(key)
    if plan is None:
        plan = context.kept.paragraphs[key] = _plan(context, paragraph, region)
    if only_line := plan.one_line(context, paragraph.texts, origin):
        return Frame([only_line], only_line.advance)
    frame = Frame([])
    for pieces in set_text(context, plan.fields[0], paragraph.texts, origin):
        line = text_line(context, pieces, plan.look, plan.edges, origin)
        if isinstance(line, TextLine):
            line.form.side = plan.side
        frame.add(line)
    return frame


def _plan(context: Context, paragraph: Paragraph, region: Region) -> LinePlan:
    look = paragraph.look
    region = context.inset(region, look)
    side = context.side_in(region, look)
    width = region.width
    if side == "right":
        # Right-aligned text ends where tables do, on the last whole cell.
        width -= width % context.cell
    field = Field.of(context, Slot(region.left, width, side), look, paragraph.looks)
    fills_paper = width == context.metrics.width and region.place == "roll" and not region.flipped
    return LinePlan([field], look, region.edges, side if fills_paper else "left")
