"""Plans the code pages and national sets of the whole job, for the fewest bytes of switching."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import (
    Line,
    Page,
    Program,
    Raw,
    TableChange,
    Validate,
    joined_text,
    lines_of,
    table_after_raw,
)
from receiptc.compiler.passes.planning import Route, cheapest
from receiptc.compiler.target import Metrics
from receiptc.compiler.text.codepages import (
    DOUBLE_BYTE,
    UNKNOWN,
    VARIABLE_ASCII,
    Table,
    distinct,
    encode_prefix,
    first_table_with,
    neighbours,
    starting_table,
    usable_pages,
)

# The characters that every table has.
_EVERYWHERE = bytes(code for code in range(32, 127) if chr(code) not in VARIABLE_ASCII)
_USA = 0
# Tells the tables to select, one for each time that the current table lacks a character of a text.
_Planner: TypeAlias = Callable[[str, frozenset[str], Table, Costs], list[Table]]


def run(program: Program, costs: Costs) -> None:
    """Sets `Line.tables` and `Validate.table`."""
    _apply(program, costs, _cheapest_tables)


def run_plain(program: Program, costs: Costs) -> None:
    """Takes the first table that has a character, without looking ahead."""
    _apply(program, costs, _first_tables)


def _apply(program: Program, costs: Costs, planner: _Planner) -> None:
    table = starting_table(costs.capabilities)
    lines: list[Line] = []
    for op in program.ops:
        if type(op) is Line:
            lines.append(op)
        elif type(op) is Page:
            lines += lines_of(op)
        elif type(op) is Raw:
            _plan_lines(lines, table, costs, planner)
            table = table_after_raw(costs.capabilities)
            lines = []
        elif type(op) is Validate:
            table = op.table = _plan_lines(lines, table, costs, planner)._replace(national=_USA)
            lines = []
    _plan_lines(lines, table, costs, planner)


def _plan_lines(lines: list[Line], table: Table, costs: Costs, planner: _Planner) -> Table:
    """Puts each change of table before the first character that needs it. Tells the table at the end."""
    text = joined_text(lines, "").encode().translate(None, _EVERYWHERE).decode()
    needed = distinct(text)
    plan = planner(text, needed, table, costs)
    if not plan:
        return table
    lacking = _lacking(costs.capabilities, table, needed)
    done = 0
    for line in lines:
        for run, content in enumerate(line.contents):
            if not isinstance(content, str) or lacking.isdisjoint(content):
                continue
            for index, character in enumerate(content):
                if character in lacking:
                    table = plan[done]
                    line.tables += (TableChange(run, index, table),)
                    done += 1
                    if done == len(plan):
                        return table
                    lacking = _lacking(costs.capabilities, table, needed)
    return table


@lru_cache(maxsize=1 << 16)
def _has(metrics: Metrics, table: Table, character: str) -> bool:
    _, rest = encode_prefix(metrics, table, character)
    return not rest


@lru_cache(maxsize=256)
def _lacking(metrics: Metrics, table: Table, needed: frozenset[str]) -> frozenset[str]:
    return frozenset(character for character in needed if not _has(metrics, table, character))


def _first_tables(text: str, needed: frozenset[str], table: Table, costs: Costs) -> list[Table]:
    plan = []
    for character in text:
        if not _has(costs.capabilities, table, character):
            table = first_table_with(costs.capabilities, table, character)
            plan.append(table)
    return plan


def _cheapest_tables(text: str, needed: frozenset[str], start: Table, costs: Costs) -> list[Table]:
    """Any plan can put each switch off until a character needs it, so only such plans are searched."""
    metrics = costs.capabilities
    only = _one_table(metrics, start, needed)
    if only is not None:
        return [] if only == start else [only]
    pages = [table.page for table in _worthwhile(metrics, (Table(page, 0) for page in usable_pages(metrics)), needed)]
    if metrics.double_byte:
        pages.append(DOUBLE_BYTE)
    all_sets = (Table(UNKNOWN, number) for number in range(metrics.national_sets))
    nationals = [table.national for table in _worthwhile(metrics, all_sets, needed)]

    routes = {start: Route(0, start, None)}
    for character in text:
        stuck = [route for table, route in routes.items() if not _has(metrics, table, character)]
        for route in stuck:
            del routes[route.state]
        for route in stuck:
            for table in _ways_on(metrics, route.state, character, pages, nationals):
                cost = route.cost + costs.table_change(route.state, table)
                if table not in routes or cost < routes[table].cost:
                    routes[table] = Route(cost, table, route)
    return cheapest(routes.values()).states()


@lru_cache(maxsize=256)
def _one_table(metrics: Metrics, start: Table, needed: frozenset[str]) -> Table | None:
    """A table that has all the characters, and is at most one switch away."""
    text = "".join(needed)
    for table in (start, *neighbours(metrics, start)):
        _, rest = encode_prefix(metrics, table, text)
        if not rest:
            return table
    return None


def _worthwhile(metrics: Metrics, tables: Iterable[Table], needed: frozenset[str]) -> list[Table]:
    """Without the tables that another does all the work of."""
    by_lack: dict[frozenset[str], Table] = {}
    for table in tables:
        by_lack.setdefault(_lacking(metrics, table, needed), table)
    return [table for lack, table in by_lack.items() if not any(other < lack for other in by_lack)]


def _ways_on(metrics: Metrics, old: Table, character: str, pages: list[int], nationals: list[int]) -> Iterator[Table]:
    """The tables with a character that one switch leads to, or if there are none, two."""
    near = [Table(page, old.national) for page in pages] + [Table(old.page, national) for national in nationals]
    if not any(_has(metrics, table, character) for table in near):
        near = [Table(page, national) for page in pages for national in nationals]
    return (table for table in near if _has(metrics, table, character))
