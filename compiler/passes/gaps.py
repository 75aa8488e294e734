"""Crosses each gap in the cheapest way: with spaces, tabs, a jump or a skip."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import TypeAlias

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Line, Move, Page, Program, Run, solid_width
from receiptc.compiler.passes import tab_stops
from receiptc.compiler.passes.planning import IMPOSSIBLE, price
from receiptc.compiler.passes.tab_stops import Demand
from receiptc.compiler.target import LEFT
from receiptc.compiler.text.style import Style
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.memo import Memo

# From and to which position, and the styles before (none at the start of a line) and after.
# It is a plain tuple because one is made for nearly every run.
_Gap: TypeAlias = tuple[int, int, Style | None, Style]
_ONE_SPACE = Move(spaces=1)


@dataclass(frozen=True, slots=True)
class _Crossing:
    """A move, with the style of its spaces if that is not the run's own."""

    cost: int
    move: Move
    spacer: Style | None = None


def run(program: Program, costs: Costs) -> None:
    """Sets `Run.move` and `Program.tab_stops`. Spaces in another style than their run's become a run of their own."""
    gaps = _find_gaps(program, costs)
    if "tabs" in costs.capabilities.moves:
        program.tab_stops = _plan_stops(gaps, costs)
    _cross(program, gaps, _crossings(program.tab_stops, costs))


def run_plain(program: Program, costs: Costs) -> None:
    """Jumps over gaps, or where the printer cannot, fills them with plain spaces."""
    gaps = _find_gaps(program, costs)
    _cross(program, gaps, {gap: _plainest(gap, costs) for gap in gaps})


def _find_gaps(program: Program, costs: Costs) -> dict[_Gap, list[Run]]:
    """The runs after each kind of gap. Those that leave no choice get their move at once."""
    gaps: dict[_Gap, list[Run]] = defaultdict(list)
    for op in program.ops:
        if type(op) is Line:
            if op.align != LEFT:
                assert solid_width(op.runs), "a line that the printer aligns has no gaps"
                continue
            position = 0
            before = None
            for run in op.runs:
                x = run.x
                style = run.style
                if x - position == style.advance and not style.shows_blanks:
                    run.move = _ONE_SPACE
                elif x != position:
                    gaps[position, x, before, style].append(run)
                position = x + run.width
                before = style
        elif type(op) is Page:
            _place_in_page(op, costs)
    return gaps


def _place_in_page(page: Page, costs: Costs) -> None:
    """Each line jumps to its baseline. Some printers place text by its top, so a run of another ascent does too."""
    for placed in page.items:
        if not isinstance(placed.item, Line):
            continue
        baseline = placed.y + placed.item.ascent
        before = None
        for run in placed.item.runs:
            if before is None or before.style.ascent != run.style.ascent:
                run.move = Move(run.x, baseline=baseline)
            elif gap := run.x - before.x - before.width:
                spaces, rest = divmod(gap, run.style.advance)
                spaces_fit = not (rest or run.style.shows_blanks) and 0 < spaces < price(costs.jump(run.x))
                run.move = Move(spaces=spaces) if spaces_fit else Move(run.x)
            before = run


def _cross(program: Program, gaps: dict[_Gap, list[Run]], crossings: Mapping[_Gap, _Crossing]) -> None:
    spacers: dict[Run, Run] = {}
    for gap, runs in gaps.items():
        crossing = crossings[gap]
        move, spacer = crossing.move, crossing.spacer
        for run in runs:
            if spacer is None:
                run.move = move
            else:
                width = move.spaces * spacer.advance
                tabs = Move(tabs=move.tabs) if move.tabs else None
                spacers[run] = Run(run.x - width, width, " " * move.spaces, spacer, tabs)
    if not spacers:
        return
    for op in program.ops:
        if type(op) is Line and not spacers.keys().isdisjoint(op.runs):
            op.runs = [each for run in op.runs for each in (spacers.get(run), run) if each]


def _plainest(gap: _Gap, costs: Costs) -> _Crossing:
    position, x, _, after = gap
    if not costs.capabilities.on_grid:
        return _direct(position, x, costs)
    spaces = (x - position) // after.cell[0]
    is_own = after.blank is after or not spaces
    return _Crossing(spaces, Move(spaces=spaces), None if is_own else after.blank)


def _direct(position: int, x: int, costs: Costs) -> _Crossing:
    """Some printers jump only from the start of a line, and within it skip by a distance."""
    if costs.capabilities.can_move("absolute" if position else "start"):
        return _Crossing(price(costs.jump(x)), Move(x))
    if costs.capabilities.can_move("forward"):
        return _Crossing(price(costs.skip(x - position)), Move(skip=x - position))
    return _Crossing(IMPOSSIBLE, Move())


@lru_cache(maxsize=64)
def _crossings(stops: tuple[int, ...], costs: Costs) -> Mapping[_Gap, _Crossing]:
    return Memo(lambda gap: _cheapest(gap, stops, costs))


def _cheapest(gap: _Gap, stops: tuple[int, ...], costs: Costs) -> _Crossing:
    position, x, before, after = gap
    best = _plainest(gap, costs)
    if costs.capabilities.on_grid:
        # Any way that lands exactly is better than plain spaces, which may not.
        best = replace(best, cost=IMPOSSIBLE)
        direct = _direct(position, x, costs)
        if direct.cost < best.cost:
            best = direct
    starts = [position]
    if _allows_tabs(after, costs):
        starts += stops[bisect_right(stops, position) : bisect_right(stops, x)]
    spacers = _spacers(before, after, costs)
    for tabs, start in enumerate(starts):
        for style, detour in spacers if start != x else [(after, 0)]:
            spaces, rest = divmod(x - start, style.advance)
            cost = tabs + spaces + detour
            if not rest and spaces >= 0 and cost < best.cost:
                best = _Crossing(cost, Move(tabs=tabs, spaces=spaces), None if style is after else style)
    return best


def _allows_tabs(style: Style, costs: Costs) -> bool:
    """Firmware that keeps one font for a line may measure tab stops in it, so only the normal one is safe."""
    return not costs.capabilities.font_per_line or style.traits.font == "normal"


def _spacers(before: Style | None, after: Style, costs: Costs) -> list[tuple[Style, int]]:
    """The styles in which spaces print nothing, each with what the detour through it costs."""
    at_hand = [(style, 0) for style in (after, before) if style and not style.shows_blanks]
    blank = after.blank
    differing = [name for name in costs.settings if after.settings[name] != blank.settings[name]]
    one_way = sum(costs.setting(name, after) or 0 for name in differing)
    return [*at_hand, (blank, 2 * one_way)]


def _plan_stops(gaps: dict[_Gap, list[Run]], costs: Costs) -> tuple[int, ...]:
    cell = costs.capabilities.cell[0]
    popularity: dict[int, int] = defaultdict(int)
    for (position, x, _, _), runs in gaps.items():
        if x % cell == 0 and x - position > cell:
            popularity[x] += len(runs)
    candidates = tab_stops.candidates(popularity, costs)
    demands = _demands(candidates, costs)
    counts: dict[Demand, int] = defaultdict(int)
    for gap, runs in gaps.items():
        counts[demands[gap]] += len(runs)
    return tab_stops.choose(frozenset(counts.items()), candidates, costs)


@lru_cache(maxsize=64)
def _demands(candidates: tuple[int, ...], costs: Costs) -> Mapping[_Gap, Demand]:
    return Memo(lambda gap: _demand(gap, candidates, costs))


def _demand(gap: _Gap, candidates: tuple[int, ...], costs: Costs) -> Demand:
    position, x, _, after = gap
    first = bisect_right(candidates, position) if _allows_tabs(after, costs) else len(candidates)
    space = IMPOSSIBLE if after.shows_blanks else after.advance
    return Demand(first, x, space, _crossings((), costs)[gap].cost)
