"""Chooses the tab stops that make a job's gaps cheapest, for the pass `gaps`."""

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache

from receiptc.compiler.costs import Costs
from receiptc.compiler.passes.planning import price
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.memo import Memo

_MOST_CANDIDATES = 24


@dataclass(frozen=True, slots=True, eq=False)
class Demand:
    """Gaps that cost the same under any choice of stops."""

    # The index of the first candidate that a tab could reach.
    first: int
    end: int
    space_width: int
    without_tabs: int

    def cost(self, candidates: tuple[int, ...], chosen: tuple[int, ...]) -> int:
        """The bytes for one such gap."""
        best = self.without_tabs
        tabs = 0
        for stop in candidates[self.first :]:
            if stop <= self.end and stop in chosen:
                tabs += 1
                spaces, rest = divmod(self.end - stop, self.space_width)
                if not rest and tabs + spaces < best:
                    best = tabs + spaces
        return best


# Equal demands are one object, since those hash quickly.
demand = lru_cache(maxsize=4096)(Demand)


def candidates(ends: list[int], costs: Costs) -> tuple[int, ...]:
    """The stops worth trying, given where each gap ends."""
    most = min(_MOST_CANDIDATES, costs.capabilities.tab_stops)
    wanted = frozenset(ends)
    if len(wanted) > most:
        wanted = frozenset(x for x, _ in Counter(ends).most_common(most))
    return _settable(wanted, costs)


@lru_cache(maxsize=512)
def _settable(wanted: frozenset[int], costs: Costs) -> tuple[int, ...]:
    """Moves each stop left until the printer can take it, since its byte may be a control code."""
    stops = set()
    for x in wanted:
        while x > 0 and costs.tab_stops((x,)) is None:
            x -= costs.capabilities.cell[0]
        stops.add(x)
    return tuple(sorted(stops - {0}))


@lru_cache(maxsize=512)
def choose(demands: frozenset[tuple[Demand, int]], candidates: tuple[int, ...], costs: Costs) -> tuple[int, ...]:
    """Adds or removes one stop at a time, as long as that saves bytes. Each demand comes with its count."""

    def total(stops: tuple[int, ...]) -> int:
        cost, prices = _prices(candidates, stops, costs)
        for demand, count in demands:
            cost += count * prices[demand]
        return cost

    best: tuple[int, ...] = ()
    least = total(best)
    while candidates:
        neighbours = [tuple(sorted(set(best) ^ {stop})) for stop in candidates]
        cost, stops = min([(total(stops), stops) for stops in neighbours])
        if cost >= least:
            break
        best, least = stops, cost
    return best


@lru_cache(maxsize=512)
def _prices(candidates: tuple[int, ...], stops: tuple[int, ...], costs: Costs) -> tuple[int, Mapping[Demand, int]]:
    """What it costs to set some stops, and what each gap then costs."""
    setting_them = price(costs.tab_stops(stops)) if stops else 0
    return setting_them, Memo(lambda demand: demand.cost(candidates, stops))
