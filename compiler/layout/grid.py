"""Tables, and rows that stand outside one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise, repeat
from operator import attrgetter
from typing import cast

from receiptc.compiler.document import PLAIN, Grid, Node, Row, RowForm, Rule, UpsideDown
from receiptc.compiler.layout.borders import Border, border_for, border_line
from receiptc.compiler.layout.columns import Shape, loose_columns, measure_cells, measure_columns, place_columns
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Edge, Frame, Measure, Region, TextLine
from receiptc.compiler.layout.measuring import TextMeasure
from receiptc.compiler.layout.plan import LinePlan
from receiptc.compiler.layout.row import lay_out_cells, plan_row
from receiptc.compiler.layout.rule import joining_rule
from receiptc.compiler.layout.stack import upside_down
from receiptc.compiler.layout.text import Slot
from receiptc.compiler.text.breaking import TooNarrow
from receiptc.core.errors import Location, ReceiptError

_MOST_PLANS = 64
# For fewer rows than this, asking for each is quicker than asking for all.
_MANY_ROWS = 4
_UNMEASURED = (TextMeasure(),)
_form_of = attrgetter("form")
_stacks_of = attrgetter("stacks")


def measure(context: Context, grid: Grid) -> Measure:
    rows = _rows_in(grid.members)
    shape = _shape_of(context, grid, rows)
    columns = measure_columns(context, shape, measure_cells(context, len(shape.columns), rows))
    others = context.measure_all([member for member in grid.members if not isinstance(member, Row | UpsideDown)])
    sides = 2 * shape.border_cells * context.cell
    whole = Measure(max(columns.least, others.least + sides), max(columns.natural, others.natural + sides))
    return context.with_margins(whole, grid.look)


def lay_out(context: Context, grid: Grid, region: Region) -> Frame:
    if not grid.members:
        return Frame([])
    rows = _rows_in(grid.members)
    shape = _shape_of(context, grid, rows)
    count = len(shape.columns)
    members = _with_rules(grid) if grid.rules else grid.members
    # Columns of given widths change only for an amount or a symbol that does not fit, so they are tried unmeasured.
    if not shape.depends_on_content and not any(map(_stacks_of, rows)):
        try:
            return _table(context, shape, _UNMEASURED * count, region).fill(context, members, grid.location)
        except TooNarrow:
            pass
    return _measured_and_filled(context, shape, members, rows, region, grid.location)


def _measured_and_filled(
    context: Context, shape: Shape, members: Sequence[Node], rows: list[Row], region: Region, origin: Location
) -> Frame:
    try:
        table = _table(context, shape, measure_cells(context, len(shape.columns), rows), region)
        return table.fill(context, members, origin)
    except TooNarrow as error:
        # As a plain error, it keeps each table around this one from trying twice as well.
        raise ReceiptError(error.message, error.location, error.hint) from None


def measure_loose_row(context: Context, row: Row) -> Measure:
    return measure(context, Grid([row], row.form.look, row.location))


def lay_out_loose_row(context: Context, row: Row, region: Region) -> Frame:
    form, texts = row.form, row.texts
    character = context.style(form.look, row.location).advance
    # If plain cells fit on one line, each has had its natural width, which depends only on its length.
    key = (form, region, *map(len, texts))
    line_form = context.kept.loose_rows.get(key)
    if line_form and context.is_plain("".join(texts)):
        return Frame([TextLine(line_form, row.location, texts)], line_form.advance)
    shape = Shape(loose_columns(form.columns), form.look, character)
    frame = _measured_and_filled(context, shape, [row], [row], region, row.location)
    match frame.items:
        case [TextLine() as line] if line.texts and not row.stacks:
            context.kept.loose_rows[key] = line.form
    return frame


def _with_rules(grid: Grid) -> list[Node]:
    """The members of a table, with a rule between each two that have none."""
    members = [grid.members[0]]
    for before, member in pairwise(grid.members):
        if not isinstance(before, Rule) and not isinstance(member, Rule):
            members.append(Rule(PLAIN, member.location))
        members.append(member)
    return members


def _rows_in(members: Sequence[Node]) -> list[Row]:
    rows = [member for member in members if type(member) is Row]
    if len(rows) < len(members):
        for member in members:
            if isinstance(member, UpsideDown):
                rows += _rows_in(member.blocks)
    return rows


def _shape_of(context: Context, grid: Grid, rows: list[Row]) -> Shape:
    columns = grid.columns or loose_columns(max([row.form.columns for row in rows], default=1))
    return Shape(columns, grid.look, context.style(grid.look, grid.location).advance, grid.border, grid.gap)


def _table(context: Context, shape: Shape, contents: tuple[TextMeasure, ...], region: Region) -> "Table":
    key = (shape, contents, region)
    table: Table | None = context.kept.tables.get(key)
    if table is None:
        region = context.inset(region, shape.look)
        slots = place_columns(context, shape, contents, region)
        table = context.kept.tables[key] = Table(slots, region, border_for(context, shape.border), context.cell)
    return table


class Table:
    """Placed columns. They hold no content, and so serve every receipt whose cells need the same room."""

    def __init__(self, slots: list[Slot], region: Region, border: Border | None, cell: int) -> None:
        self._slots = slots
        self._border = border
        left = min(slot.left for slot in slots)
        right = max(slot.left + slot.width for slot in slots)
        self._inside = region._replace(left=left, width=right - left)
        # Where the upright lines of a border stand: at the two sides, and after each column but the last.
        self._sides = (left - cell, right)
        self._dividers = [max(one.left, other.left) - cell for one, other in pairwise(slots)]
        self._plans: dict[RowForm, LinePlan] = {}

    def fill(self, context: Context, members: Sequence[Node], origin: Location) -> Frame:
        frame = Frame([])
        if self._border is None:
            self._add_members(context, frame, members)
            return frame
        above: tuple[int, ...] = ()
        # A line across is drawn with the members below it, since its joints depend on both of its neighbours.
        for rule, section in _sections(members, origin):
            below = self._uprights(section[0] if section else rule)
            inside = self._region_of(rule)
            frame.extend(joining_rule(context, rule, self._border, above, below, self._inside.edges, inside))
            self._add_members(context, frame, section)
            above = self._uprights(section[-1]) if section else below
        frame.add(border_line(context, self._border, above or self._sides, (), self._inside.edges, origin))
        return frame

    def _add_members(self, context: Context, frame: Frame, members: Sequence[Node]) -> None:
        for kind, stretch in groupby(members, type):
            if kind is Row:
                for form, rows in groupby(cast("Iterable[Row]", stretch), _form_of):
                    self._add_rows(context, frame, form, list(rows))
                continue
            for member in stretch:
                frame.extend(self._other_member(context, member))
                context.check_length(frame.height, member.location)

    def _add_rows(self, context: Context, frame: Frame, form: RowForm, rows: list[Row]) -> None:
        plan = self._plans.get(form) or self._new_plan(context, rows[0])
        line_forms = plan.known_forms(context, [row.texts for row in rows]) if len(rows) >= _MANY_ROWS else repeat(None)
        items, most_rows = frame.items, context.most_rows
        for row, line_form in zip(rows, line_forms, strict=False):
            if line_form is not None:
                items.append(TextLine(line_form, row.location, row.texts))
                frame.height += line_form.advance
            elif line := plan.one_line(context, row.texts, row.location):
                frame.add(line)
            else:
                frame.extend(lay_out_cells(context, row, plan, self._inside))
            if frame.height > most_rows:
                raise context.too_long(row.location)

    def _new_plan(self, context: Context, row: Row) -> LinePlan:
        plan = plan_row(context, row, self._slots, self._region_of(row).edges)
        if len(self._plans) < _MOST_PLANS:
            self._plans[row.form] = plan
        return plan

    def _other_member(self, context: Context, member: Node) -> Frame:
        if isinstance(member, UpsideDown) and self._border is None:
            fill = partial(self._mirrored, context, member)
            return upside_down(context, self._inside, member.location, fill)
        return context.lay_out(member, self._region_of(member))

    def _mirrored(self, context: Context, turned: UpsideDown, region: Region) -> Frame:
        """Members that are upside down, in columns that have moved to the mirrored region."""
        shift = region.left - self._inside.left
        slots = [replace(slot, left=slot.left + shift) for slot in self._slots]
        return Table(slots, region, None, context.cell).fill(context, turned.blocks, turned.location)

    def _region_of(self, member: Node) -> Region:
        if self._border is None:
            return self._inside
        edges = tuple(Edge(x, self._border.upright) for x in self._uprights(member))
        return self._inside._replace(edges=self._inside.edges + edges)

    def _uprights(self, member: Node) -> tuple[int, ...]:
        """Where a member's upright lines stand. The table's two sides come last."""
        if not isinstance(member, Row):
            return self._sides
        form = member.form
        starts = {place.column for place in form.places}
        dividers = [x for column, x in enumerate(self._dividers, 1) if column in starts or column >= form.columns]
        return (*dividers, *self._sides)


def _sections(members: Sequence[Node], origin: Location) -> list[tuple[Rule, list[Node]]]:
    """The members between the rules of a table, each time with the rule above them."""
    sections: list[tuple[Rule, list[Node]]] = [(Rule(PLAIN, origin), [])]
    for member in members:
        if isinstance(member, Rule):
            sections.append((member, []))
        else:
            sections[-1][1].append(member)
    return [(rule, section) for rule, section in sections if section or rule.title]
