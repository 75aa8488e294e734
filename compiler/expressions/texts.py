"""Operations on text, each checked against the limits before its result is made."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from receiptc.compiler.expressions.comparing import look_up
from receiptc.compiler.expressions.decimals import rounded
from receiptc.compiler.expressions.lists import is_stream
from receiptc.compiler.expressions.state import ABSENT, current
from receiptc.compiler.expressions.values import to_list, to_number, to_text, to_whole
from receiptc.core.errors import ReceiptError, brief

_PLACEHOLDER = re.compile(
    r"%(?:\((?P<name>[^)]{0,200})\))?(?P<flags>[-+ #0]*+)(?P<width>\*|\d*+)(?:\.(?P<precision>\*|\d*+))?(?P<kind>.)",
    re.DOTALL,
)
_DEFAULT_PRECISION = 6
_BYTES_PER_PIECE = 50


def allowed_text(value: Any) -> str:
    """A value as text, for work whose result is about as long."""
    text = to_text(value)
    current.get().allow(len(text))
    return text


def join(parts: Iterable[Any], separator: str = "") -> str:
    """The texts of some values, one after the other."""
    expansion = current.get()
    texts = []
    size = 0
    for part in parts:
        text = to_text(part)
        size += len(text) + len(separator)
        expansion.allow(size)
        texts.append(text)
    return expansion.charge(separator.join(texts))


def pad(method: Callable[..., str], value: Any, width: Any = 80, *fill: Any) -> str:
    """Applies a method such as `str.center`."""
    width = to_whole(width)
    current.get().allow(width)
    return method(to_text(value), width, *map(to_text, fill))


def replace(value: Any, old: Any, new: Any, count: Any = -1) -> str:
    text, old, new = to_text(value), to_text(old), to_text(new)
    current.get().allow(len(text) + text.count(old) * (len(new) - len(old)))
    return text.replace(old, new, to_whole(count))


def split(method: Callable[..., list[str]], text: str, sep: Any = None, maxsplit: Any = -1) -> list[str]:
    """Applies `str.split` or `str.rsplit`."""
    expansion = current.get()
    most_splits = to_whole(maxsplit)
    if not 0 <= most_splits <= expansion.limits.string_length:
        # That many splits give one piece more than the limit, which is then refused.
        most_splits = expansion.limits.string_length
    pieces = method(text, None if sep is None else to_text(sep), most_splits)
    expansion.allow(len(pieces))
    expansion.spend(len(text) + _BYTES_PER_PIECE * len(pieces))
    return pieces


def split_lines(value: Any, keepends: bool = False) -> list[str]:
    text = allowed_text(value)
    lines = text.splitlines(keepends)
    current.get().spend(len(text) + _BYTES_PER_PIECE * len(lines))
    return lines


def truncate(value: Any, length: Any = 255, killwords: bool = False, end: Any = "...") -> str:
    text = to_text(value)
    most = to_whole(length)
    if len(text) <= most:
        return text
    ending = to_text(end)
    kept = text[: max(0, most - len(ending))]
    if not killwords:
        kept = kept.rsplit(" ", 1)[0]
    return kept + ending


def mask(value: Any, keep: Any = 4, character: Any = "*") -> str:
    """Hides all letters and digits but the last `keep`."""
    cover = to_text(character)[:1]
    still_to_keep = to_whole(keep)
    backwards = []
    for shown in reversed(allowed_text(value)):
        if shown.isalnum():
            if still_to_keep <= 0:
                shown = cover
            still_to_keep -= 1
        backwards.append(shown)
    return "".join(reversed(backwards))


def interpolate(pattern: str, values: Any) -> str:
    """Printf-style formatting, with decimals rounded half up as everywhere else."""
    expansion = current.get()
    is_several = isinstance(values, list | tuple) or is_stream(values)
    queue = iter(to_list(values) if is_several else [values])
    size = len(allowed_text(pattern))

    def fill(placeholder: re.Match[str]) -> str:
        nonlocal size
        if placeholder["kind"] == "%":
            return "%"
        name = placeholder["name"]
        value = look_up(values, name) if name else next(queue, ABSENT)
        text = _filled(placeholder, value)
        size += len(text)
        expansion.allow(size)
        return expansion.charge(text)

    return expansion.charge(_PLACEHOLDER.sub(fill, pattern))


def _filled(placeholder: re.Match[str], value: Any) -> str:
    flags, width, precision, kind = placeholder.group("flags", "width", "precision", "kind")
    if "*" in (width, precision) or kind not in "sdifxX":
        raise ReceiptError(f"the format {brief(placeholder[0])} is not supported", hint="use %s, %d, %f or %x")
    if value is ABSENT:
        raise ReceiptError(f"the format {brief(placeholder[0])} is given no value", hint="give one for each %")
    current.get().allow(max(int(width or 0), int(precision or 0)))
    if kind == "f":
        digits = _DEFAULT_PRECISION if precision is None else int(precision or 0)
        alignment = "<" if "-" in flags else ""
        sign = "+" if "+" in flags else ""
        zeros = "0" if "0" in flags and not alignment else ""
        return format(rounded(value, digits), f"{alignment}{sign}{zeros}{width}f")
    point = "" if precision is None else f".{precision}"
    argument = to_text(value) if kind == "s" else int(to_number(value))
    return f"%{flags}{width}{point}{kind}" % argument
