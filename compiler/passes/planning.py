"""The search that passes share when a printer setting lasts from one operation to the next."""

from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

# A price for what cannot be done: more than any job costs.
IMPOSSIBLE = 1 << 40
State = TypeVar("State")
_cost_of = attrgetter("cost")


def price(cost: int | None) -> int:
    """A cost that can be added and compared, even if it says "cannot"."""
    return IMPOSSIBLE if cost is None else cost


class Route(NamedTuple, Generic[State]):
    """The cheapest known way to a state, linked to the way to the state before."""

    cost: int
    state: State
    before: "Route[State] | None"

    def states(self) -> list[State]:
        """The states on the way, without the one at the start."""
        states = []
        route = self
        while route.before:
            states.append(route.state)
            route = route.before
        return states[::-1]


def cheapest(routes: Iterable[Route[State]]) -> Route[State]:
    """The first of the routes that cost least."""
    return min(routes, key=_cost_of)


def cheapest_states(steps: Iterable[Mapping[int, int]], start: int, switch_to: Callable[[int], int]) -> list[int]:
    """A state for each step, given what each step costs in each state that it allows."""
    routes = {start: Route(0, start, None)}
    for options in steps:
        best = cheapest(routes.values())
        ahead = {}
        for state, cost in options.items():
            switching = best.cost + switch_to(state)
            staying = routes.get(state)
            if staying and staying.cost <= switching:
                ahead[state] = Route(staying.cost + cost, state, staying)
            else:
                ahead[state] = Route(switching + cost, state, best)
        routes = ahead
    return cheapest(routes.values()).states()
