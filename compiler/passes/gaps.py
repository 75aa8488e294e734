"""Crosses each gap in the cheapest way: with spaces, tabs, a jump or a skip."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Line, Page, Program
from receiptc.compiler.ir.runs import Move, Run, Runs, runs_of
from receiptc.compiler.passes import tab_stops
from receiptc.compiler.passes.planning import IMPOSSIBLE, price
from receiptc.compiler.passes.tab_stops import Demand
from receiptc.compiler.target import LEFT
from receiptc.compiler.text.style import Style
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.memo import Memo

_ONE_SPACE = Move(spaces=1)
# For each choice of tab stops or of candidates. Lines with drawn words hardly ever recur, and would fill any room.
_MOST_LINES = 512


@dataclass(frozen=True, slots=True, eq=False)
class _Gap:
    """The way from `position` to `x`, between two styles. There is none `before` the start of a line."""

    position: int
    x: int
    before: Style | None
    after: Style


# Equal gaps are one object, since those hash quickly.
_gap = lru_cache(maxsize=4096)(_Gap)


class _Crossing(NamedTuple):
    """A move, with the style of its spaces if that is not the run's own."""

    cost: int
    move: Move
    spacer: Style | None = None


# Runs with their moves, and the index and the text of each run of spaces that was added.
_Crossed: TypeAlias = tuple[Runs, list[tuple[int, str]]]


def run(program: Program, costs: Costs) -> None:
    """Sets `Run.move` and `Program.tab_stops`. Spaces in another style than their run's become a run of their own."""
    lines = _lines_from_left(program)
    if "tabs" in costs.capabilities.moves:
        program.tab_stops = _plan_stops([line.runs for line in lines], costs)
    _cross(lines, _cheapest_ways(program.tab_stops, costs))
    _place_in_pages(program, costs)


def run_plain(program: Program, costs: Costs) -> None:
    """Jumps over gaps, or where the printer cannot, fills them with plain spaces."""
    _cross(_lines_from_left(program), Memo(lambda runs: _crossed(runs, lambda gap: _plainest(gap, costs))))
    _place_in_pages(program, costs)


def _lines_from_left(program: Program) -> list[Line]:
    """The lines that the printer does not place itself."""
    return [op for op in program.ops if type(op) is Line and op.align == LEFT]


def _cross(lines: list[Line], ways: Mapping[Runs, _Crossed]) -> None:
    for line in lines:
        line.runs, spacers = ways[line.runs]
        for index, spaces in spacers:
            line.contents.insert(index, spaces)


def _place_in_pages(program: Program, costs: Costs) -> None:
    for op in program.ops:
        if type(op) is Page:
            _place_in_page(op, costs)


def _each_gap(runs: Runs) -> Iterator[tuple[Run, _Gap | None]]:
    """Each run with the gap before it. One that a single space crosses leaves no choice, and gets its move at once."""
    position = 0
    before = None
    for run in runs:
        if run.x == position:
            yield run, None
        elif run.x - position == run.style.advance and not run.style.shows_blanks:
            yield run._replace(move=_ONE_SPACE), None
        else:
            yield run, _gap(position, run.x, before, run.style)
        position = run.x + run.width
        before = run.style


_gaps_in = Memo[Runs, list[_Gap]](lambda runs: [gap for _, gap in _each_gap(runs) if gap])


def _crossed(runs: Runs, choose: Callable[[_Gap], _Crossing]) -> _Crossed:
    moved: list[Run] = []
    spacers = []
    for run, gap in _each_gap(runs):
        if gap:
            _, move, spacer = choose(gap)
            if spacer is None:
                run = run._replace(move=move)
            else:
                width = move.spaces * spacer.advance
                spacers.append((len(moved), " " * move.spaces))
                moved.append(Run(run.x - width, width, spacer, move=Move(tabs=move.tabs) if move.tabs else None))
        moved.append(run)
    return runs_of(moved), spacers


def _place_in_page(page: Page, costs: Costs) -> None:
    """Each line jumps to its baseline. Some printers place text by its top, so a run of another ascent does too."""
    for placed in page.items:
        line = placed.item
        if not isinstance(line, Line):
            continue
        moved: list[Run] = []
        for run in line.runs:
            move = None
            if not moved or moved[-1].style.ascent != run.style.ascent:
                move = Move(run.x, baseline=placed.y + line.ascent)
            elif gap := run.x - moved[-1].x - moved[-1].width:
                spaces, rest = divmod(gap, run.style.advance)
                spaces_fit = not (rest or run.style.shows_blanks) and 0 < spaces < price(costs.jump(run.x))
                move = Move(spaces=spaces) if spaces_fit else Move(run.x)
            moved.append(run._replace(move=move))
        line.runs = runs_of(moved)


def _plainest(gap: _Gap, costs: Costs) -> _Crossing:
    position, x, after = gap.position, gap.x, gap.after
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


@lru_cache(maxsize=32)
def _cheapest_ways(stops: tuple[int, ...], costs: Costs) -> Mapping[Runs, _Crossed]:
    return Memo(lambda runs: _crossed(runs, lambda gap: _cheapest(gap, stops, costs)), _MOST_LINES)


@lru_cache(maxsize=4096)
def _cheapest(gap: _Gap, stops: tuple[int, ...], costs: Costs) -> _Crossing:
    position, x, after = gap.position, gap.x, gap.after
    best = _plainest(gap, costs)
    if costs.capabilities.on_grid:
        # Any way that lands exactly is better than plain spaces, which may not.
        best = best._replace(cost=IMPOSSIBLE)
        direct = _direct(position, x, costs)
        if direct.cost < best.cost:
            best = direct
    starts = [position]
    if _allows_tabs(after, costs):
        starts += stops[bisect_right(stops, position) : bisect_right(stops, x)]
    spacers = _spacers(gap.before, after, costs)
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


def _plan_stops(lines: list[Runs], costs: Costs) -> tuple[int, ...]:
    ends_in = _long_gap_ends(costs.capabilities.cell[0])
    ends: list[int] = []
    for runs in lines:
        ends += ends_in[runs]
    candidates = tab_stops.candidates(ends, costs)
    demands_in = _demands(candidates, costs)
    demands: list[Demand] = []
    for runs in lines:
        demands += demands_in[runs]
    return tab_stops.choose(frozenset(Counter(demands).items()), candidates, costs)


@lru_cache(maxsize=8)
def _long_gap_ends(cell: int) -> Mapping[Runs, list[int]]:
    """Where a tab stop could shorten the gaps of a line."""
    return Memo(lambda runs: [gap.x for gap in _gaps_in[runs] if gap.x % cell == 0 and gap.x - gap.position > cell])


@lru_cache(maxsize=64)
def _demands(candidates: tuple[int, ...], costs: Costs) -> Mapping[Runs, list[Demand]]:
    return Memo(lambda runs: [_demand(gap, candidates, costs) for gap in _gaps_in[runs]], _MOST_LINES)


def _demand(gap: _Gap, candidates: tuple[int, ...], costs: Costs) -> Demand:
    after = gap.after
    first = bisect_right(candidates, gap.position) if _allows_tabs(after, costs) else len(candidates)
    space = IMPOSSIBLE if after.shows_blanks else after.advance
    return tab_stops.demand(first, gap.x, space, _cheapest(gap, (), costs).cost)
