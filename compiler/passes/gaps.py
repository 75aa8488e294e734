"""Crosses each gap in the cheapest way, and plans the tab stops that make many gaps cheap."""

from bisect import bisect_right
from functools import lru_cache
from typing import NamedTuple

from receiptc.compiler.ir import Gap, Line, Move, Program
from receiptc.compiler.ir.old_costs import CostModel
from receiptc.compiler.text.style import Style

_MOST_CANDIDATES = 24


def run(program: Program, costs: CostModel) -> Program:
    stops = _plan_stops(_gaps(program), costs) if "tabs" in costs.profile.moves else ()
    return program._replace(tab_stops=stops, moves=_Moves(stops, costs))


class _Moves(NamedTuple):
    stops: tuple[int, ...]
    costs: CostModel

    def __call__(self, gap: Gap) -> Move | None:
        return _cheapest(gap, self.stops, self.costs)[1]


def _gaps(program: Program) -> dict[Gap, int]:
    """How often each occurs."""
    found: dict[Gap, int] = {}
    for op in program.ops:
        if type(op) is Line and not op.align:
            position, before = 0, None
            for x, width, _, style, _ in op.runs:
                if x > position:
                    gap = position, x, before, style
                    found[gap] = found.get(gap, 0) + 1
                position, before = x + width, style
    return found


@lru_cache(maxsize=1024)
def _spacers(before: Style | None, after: Style, costs: CostModel) -> list[tuple[Style, int]]:
    """The styles in which spaces print nothing, each with what the detour through it costs."""
    spacers = [(style, 0) for style in (after, before) if style and not style.shows_blanks]
    detour = [name for name in costs.settings if after.settings[name] != after.blank.settings[name]]
    return [*spacers, (after.blank, 2 * sum(len(costs.setting(name, after) or ()) for name in detour))]


def _cheapest(gap: Gap, stops: tuple[int, ...], costs: CostModel) -> tuple[float, Move | None]:
    """The cost and the move; None stands for an absolute move."""
    position, x, before, after = gap
    best: tuple[float, Move | None] = (float("inf") if costs.profile.on_grid else len(costs.absolute(x)), None)
    first = bisect_right(stops, position)
    for tabs, start in enumerate((position, *stops[first : bisect_right(stops, x)])):
        # Some firmware measures tab stops in the font that is current, so tabs are used only with the normal one.
        if tabs and costs.profile.font_per_line and after.traits.font != "normal":
            break
        for style, detour in _spacers(before, after, costs) if x > start else [(after, 0)]:
            spaces, odd = divmod(x - start, style.advance)
            if not odd and tabs + spaces + detour < best[0]:
                best = tabs + spaces + detour, Move(tabs, spaces, style)
    return best


class _Kind(NamedTuple):
    """Gaps that cost the same under any choice of stops."""

    first_candidate: int
    x: int
    without_tabs: float
    space: int


@lru_cache(maxsize=8192)
def _kind(gap: Gap, candidates: tuple[int, ...], costs: CostModel) -> _Kind:
    position, x, _, after = gap
    space = 1 << 20 if after.shows_blanks else after.advance
    usable = not costs.profile.font_per_line or after.traits.font == "normal"
    return _Kind(
        bisect_right(candidates, position) if usable else len(candidates), x, _cheapest(gap, (), costs)[0], space
    )


@lru_cache(maxsize=8192)
def _kind_cost(kind: _Kind, candidates: tuple[int, ...], stops: tuple[int, ...]) -> float:
    reached = [stop for stop in candidates[kind.first_candidate :] if stop in stops and stop <= kind.x]
    ways = [
        tabs + (kind.x - stop) // kind.space
        for tabs, stop in enumerate(reached, 1)
        if (kind.x - stop) % kind.space == 0
    ]
    return min([kind.without_tabs, *ways])


def _plan_stops(gaps: dict[Gap, int], costs: CostModel) -> tuple[int, ...]:
    profile, cell = costs.profile, costs.profile.cell[0]
    demand: dict[int, int] = {}
    for (position, x, _, _), count in gaps.items():
        if x % cell == 0 and x - position > cell:
            demand[x] = demand.get(x, 0) + count
    wanted = sorted(demand, key=demand.__getitem__, reverse=True)[: min(_MOST_CANDIDATES, profile.tab_stops)]
    candidates = _settable(frozenset(wanted), costs)
    kinds: dict[_Kind, int] = {}
    for gap, count in gaps.items():
        kind = _kind(gap, candidates, costs)
        kinds[kind] = kinds.get(kind, 0) + count
    return _best_stops(frozenset(kinds.items()), candidates, costs)


@lru_cache(maxsize=512)
def _best_stops(kinds: frozenset[tuple[_Kind, int]], candidates: tuple[int, ...], costs: CostModel) -> tuple[int, ...]:
    """Adds or removes one stop at a time, as long as that saves bytes."""

    def total(stops: tuple[int, ...]) -> float:
        setup = costs.tabs(stops) if stops else ()
        if setup is None:
            return float("inf")
        return len(setup) + sum([count * _kind_cost(kind, candidates, stops) for kind, count in kinds])

    best: tuple[float, tuple[int, ...]] = total(()), ()
    while candidates:
        neighbours = (tuple(sorted(set(best[1]) ^ {stop})) for stop in candidates)
        better = min((total(stops), stops) for stops in neighbours)
        if better[0] >= best[0]:
            break
        best = better
    return best[1]


@lru_cache(maxsize=512)
def _settable(wanted: frozenset[int], costs: CostModel) -> tuple[int, ...]:
    """Where a stop's number would be a control code, a cell before it may do."""
    ranges = (range(x, 0, -costs.profile.cell[0]) for x in wanted)
    found = {next((stop for stop in stops if costs.tabs((stop,)) is not None), 0) for stops in ranges}
    return tuple(sorted(found - {0}))
