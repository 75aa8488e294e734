"""The search that passes share when a printer setting lasts from one operation to the next."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any


def cheapest_states(steps: Iterable[Mapping[int, float]], start: int, switch_to: Callable[[int], int]) -> list[int]:
    """A state for each step, given what each step costs in each state that it allows."""
    best: dict[int, tuple[float, Any]] = {start: (0, None)}
    for options in steps:
        least, path_there = min(best.values(), key=lambda entry: entry[0])
        ahead = {}
        for state, cost in options.items():
            total, path = least + switch_to(state), path_there
            if state in best and best[state][0] <= total:
                total, path = best[state]
            ahead[state] = total + cost, (state, path)
        best = ahead
    path, states = min(best.values(), key=lambda entry: entry[0])[1], []
    while path:
        state, path = path
        states.append(state)
    return states[::-1]
