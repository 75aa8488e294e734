"""The one error root, and the diagnostics that every stage reports through."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

_EXCERPT_WIDTH = 160
_BRIEF_WIDTH = 60
_MOST_CALLS_SHOWN = 8
_MOST_CHOICES_SHOWN = 40


class Location(NamedTuple):
    """A place in a text file. `line` and `column` count from 1; 0 means the file as a whole."""

    file: str
    line: int = 0
    column: int = 0
    text: str = ""

    def __str__(self) -> str:
        return ":".join(str(part) for part in self[:3] if part)

    def excerpt(self, length: int = 1) -> str:
        """The source line with a caret under the column, and a wavy line under the rest of `length` characters."""
        start = 0
        if len(self.text) > _EXCERPT_WIDTH:
            start = max(0, self.column - _EXCERPT_WIDTH // 2)
        shown = "".join(c if c.isprintable() else " " for c in self.text[start : start + _EXCERPT_WIDTH])
        before = self.column - 1 - start
        return f"    {shown}\n    {' ' * before}^{'~' * (min(length, len(shown) - before) - 1)}"


class TracedLocation(Location):
    """A place that was reached through a call or an include, which stands at `caller`.

    The caller is no field of the tuple, so this unpacks and compares as the plain location does.
    """

    caller: Location | None = None


class Stretch(Location):
    """A place that also knows the `length` of what is wrong there. As with a caller, that is no field of the tuple."""

    length: int = 0


def stretch(location: Location, length: int) -> Stretch:
    """The `length` characters from a place on."""
    place = Stretch(*location)
    place.length = length
    return place


def callers_of(location: Location | None) -> list[Location]:
    """The calls and includes that led to a place, innermost first."""
    callers = []
    while isinstance(location, TracedLocation) and location.caller:
        location = location.caller
        callers.append(location)
    return callers


def _with_callers(hint: str, location: Location | None) -> str:
    """A hint that ends with the chain of calls back to the user's own line."""
    lines = [f"\n  called from {caller}: {caller.text.strip()[:120]}" for caller in callers_of(location)]
    if len(lines) > _MOST_CALLS_SHOWN:
        half = _MOST_CALLS_SHOWN // 2
        lines[half:-half] = ["\n  ..."]
    chain = "".join(lines)
    return hint.removesuffix(chain) + chain


class Diagnostic(NamedTuple):
    """A warning or an error: about a place in a source file, or about a byte `offset` in a stream."""

    message: str
    location: Location | None = None
    hint: str = ""
    severity: Literal["warning", "error"] = "warning"
    offset: int | None = None

    def __str__(self) -> str:
        place = f"{self.location}: " if self.location else ""
        if self.offset is not None:
            place += f"byte {self.offset} ({self.offset:X}h): "
        lines = [f"{place}{self.severity}: {self.message}"]
        if self.location and self.location.text:
            lines.append(self.location.excerpt())
        hint = _with_callers(self.hint, self.location)
        if hint and not hint.startswith("\n"):
            hint = f"\n  hint: {hint}"
        return "\n".join(lines) + hint

    def as_json(self) -> dict[str, Any]:
        """The fields by name, with null for a part of the place that is not known."""
        file, line, column, _ = self.location or Location("")
        place = {"file": file or None, "line": line or None, "column": column or None, "offset": self.offset}
        hint = _with_callers(self.hint, self.location)
        return {"severity": self.severity, "message": self.message, "hint": hint, **place}


class ReceiptError(Exception):
    """The root of every error that receiptc raises."""

    exit_status = 1

    def __init__(self, message: str, location: Location | None = None, hint: str = "") -> None:
        super().__init__(message, location, hint)
        self.message = message
        self.location = location
        self.hint = _with_callers(hint, location)

    @property
    def diagnostic(self) -> Diagnostic:
        return Diagnostic(self.message, self.location, self.hint, "error")

    def at(self, location: Location | None) -> "ReceiptError":
        """This error, placed at `location` unless it already knows its place."""
        if self.location is None:
            self.move_to(location)
        return self

    def move_to(self, location: Location | None) -> None:
        """Gives the error another place, and shows the calls that led there."""
        self.location = location
        self.hint = _with_callers(self.hint, location)

    def __str__(self) -> str:
        return str(self.diagnostic)


def did_you_mean(spelling: str) -> str:
    """The hint that gives the right spelling. Editors offer what it quotes as a quick fix."""
    return f"did you mean '{spelling}'?"


def suggest(word: str, choices: Iterable[str]) -> str:
    """A hint for a misspelt name: the nearest choice, or else the choices themselves."""
    from difflib import get_close_matches

    by_lower_case = {choice.lower(): choice for choice in sorted(choices)}
    for near in get_close_matches(word.lower()[:80], by_lower_case, n=1):
        return did_you_mean(by_lower_case[near])
    names = list(by_lower_case.values())
    if not names:
        return ""
    if len(names) > _MOST_CHOICES_SHOWN:
        names[_MOST_CHOICES_SHOWN:] = ["..."]
    return f"choose from: {', '.join(names)}"


def brief(value: object) -> str:
    """A value quoted for a message, cut short."""
    text = repr(value[:_BRIEF_WIDTH]) if isinstance(value, str) else str(value)
    if len(text) <= _BRIEF_WIDTH:
        return text
    return text[: _BRIEF_WIDTH - len("...")] + "..."
