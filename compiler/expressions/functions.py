"""The Python functions that a template becomes, and the place in the template that each of their lines comes from.

The lines of all of a template's functions are numbered through. So the line that is running tells which expression an
error or a warning is about, and nothing has to be noted while all goes well.
"""

import marshal
import sys
from collections.abc import Callable, Mapping, Sequence
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

from receiptc.core.cache import Cache
from receiptc.core.errors import Location, ReceiptError

# What Python raises for source that it cannot compile.
BEYOND_PYTHON = (RecursionError, MemoryError, SyntaxError, ValueError, OverflowError)
# Python needs about 150 bytes of memory for each character that it compiles.
_LONGEST_SOURCE = 2_700_000
_PLACES = "__places__"


class Line(NamedTuple):
    """A line of Python, indented `depth` times. It has a `place` if it works out an expression."""

    text: str
    place: Location | None = None
    depth: int = 0


def failure(error: Exception, location: Location) -> ReceiptError:
    """Whatever evaluating an expression raised, as an error at its place."""
    if isinstance(error, ReceiptError):
        return error.at(location)
    if type(error).__name__ == "UndefinedError":
        # This is Jinja's, from an undefined value of its own in the data.
        return ReceiptError(str(error), location)
    cause = f"{type(error).__name__}: {str(error)[:200]}"
    failed = ReceiptError(f"the expression fails: {cause}", location, "check the types of its values")
    failed.__cause__ = error
    return failed


def too_complex(location: Location | None) -> ReceiptError:
    return ReceiptError("this expression is too long, too deep or malformed", location, "split it up with 'set'")


def running_place() -> Location | None:
    """The place of the expression that this thread is working out."""
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        places: list[Location | None] | None = frame.f_globals.get(_PLACES)
        if places is not None:
            return places[frame.f_lineno]
        frame = frame.f_back
    return None


class Functions:
    """Makes the functions of one template. Their source can name only `known`, and what `name_for` adds to that."""

    def __init__(self, known: Mapping[str, Any], cache: Cache) -> None:
        self._cache = cache
        # Python counts lines from 1.
        self._places: list[Location | None] = [None]
        self._globals = {**known, "__builtins__": {}, _PLACES: self._places}

    def name_for(self, kind: str, value: Any) -> str:
        """A new name, such as `row_73`, under which source can reach an object."""
        name = f"{kind}_{len(self._globals)}"
        self._globals[name] = value
        return name

    def define(self, parameters: str, body: Sequence[Line]) -> Callable[..., Any]:
        """The function that has these parameters and lines."""
        lines = [f" {' ' * line.depth}{line.text}" for line in body]
        source = "\n".join([f"def function({parameters}):", *lines])
        if len(source) > _LONGEST_SOURCE:
            raise too_complex(_place_of_longest(body))
        try:
            code: CodeType = marshal.loads(self._cache.get(("code", source), lambda: _compiled(source), len(source)))
        except BEYOND_PYTHON:
            raise too_complex(_place_of_longest(body)) from None
        code = code.replace(co_firstlineno=len(self._places))
        self._places.append(None)
        self._places += [line.place for line in body]
        return FunctionType(code, self._globals)

    def placed(self, error: Exception) -> Exception:
        """An error that has come out of a function, at the place of the expression that raised it, if one did."""
        place = None
        entry = error.__traceback__
        while entry is not None:
            if entry.tb_frame.f_globals is self._globals:
                place = self._places[entry.tb_lineno]
            entry = entry.tb_next
        if place is None:
            return error
        return failure(error, place)


def _place_of_longest(lines: Sequence[Line]) -> Location | None:
    return max(lines, key=lambda line: len(line.text) if line.place else 0).place


def _compiled(source: str) -> bytes:
    """The code of a `def`, in the form in which a cache can hold it."""
    module = compile(source, "<template>", "exec", dont_inherit=True)
    return marshal.dumps(next(constant for constant in module.co_consts if isinstance(constant, CodeType)))
