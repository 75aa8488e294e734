"""Holds back Python's collector of cycles while the compiler makes its many small objects."""

import gc
from collections.abc import Callable
from typing import ParamSpec, TypeVar

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def uncollected(work: Callable[Parameters, Result], *arguments: Parameters.args, **named: Parameters.kwargs) -> Result:
    """Calls `work` with the collector paused.

    Frames and programs hold no cycles, so it would find nothing in them. But it would search them again and again as
    they grow, which makes a receipt of ten times the rows take more than ten times as long.
    """
    if not gc.isenabled():
        # The host program has turned it off, or another thread is in here and will turn it on.
        return work(*arguments, **named)
    gc.disable()
    try:
        return work(*arguments, **named)
    finally:
        gc.enable()
