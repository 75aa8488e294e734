"""Arithmetic and comparison in expressions: exact, and bounded in what they may cost."""

import operator
import re
from collections.abc import Callable, Mapping
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from typing import Any

from jinja2 import Undefined

from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.values import as_number, bounded, describe, to_number, to_text
from receiptc.core.errors import ReceiptError

# Our own contexts, since the host program may have changed its thread's.
EXACT = Context(prec=400, rounding=ROUND_HALF_UP)
_QUOTIENT = Context(prec=28, rounding=ROUND_HALF_UP)
_CONTAINERS = (list, tuple, dict)
_PLACEHOLDER = re.compile(r"%(?:\([^)]*\))?[-+ #0]*(\*|\d*)(?:\.(\*|\d*))?(.)", re.DOTALL)


def weigh(value: Any) -> Any:
    """Refuses a container that is vast once its repeated parts are counted, before anything walks it."""
    if isinstance(value, _CONTAINERS):
        expansion, waiting, size = current.get(), [value], 0
        while waiting:
            container = waiting.pop()
            items = container.values() if isinstance(container, dict) else container
            size += len(container) + 1 + sum(len(item) >> 8 for item in items if isinstance(item, str))
            expansion.allow(size)
            waiting += [item for item in items if isinstance(item, _CONTAINERS)]
        expansion.report.check_time()
    return value


def join(parts: Any, separator: str = "") -> str:
    expansion, texts, size = current.get(), [], 0
    for part in parts:
        texts.append(to_text(part))
        size += len(texts[-1]) + len(separator)
        expansion.allow(size)
    joined: str = expansion.charge(separator.join(texts))
    return joined


def interpolate(pattern: str, values: Any) -> str:
    """Printf-style formatting, with decimals rounded half up as everywhere else."""
    queue = iter(values if isinstance(values, list | tuple) else [values])

    def fill(match: re.Match[str]) -> str:
        width, precision, kind = match.groups()
        if kind == "%":
            return "%"
        if "*" in (width, precision) or kind not in "sdifxX":
            raise ReceiptError(f"the format {match[0]!r} is not supported", hint="use %s, %d, %f or %x")
        current.get().allow(len(pattern) * max(int(width or 0), int(precision or 0)))
        name, _, rest = match[0][2:].partition(")") if match[0][1] == "(" else ("", "", match[0][1:])
        value = values[name] if name else next(queue, None)
        if kind == "f":
            flags = rest[:-1].partition(".")[0]
            sign = "+" if "+" in flags else ""
            spec = f"{'<' * ('-' in flags)}{sign}{flags.lstrip('-+ #')}f"
            return format(rounded(value, int(precision or 0) if precision is not None else 6), spec)
        filled: str = current.get().charge(f"%{rest}" % (to_text(value) if kind == "s" else int(to_number(value))))
        return filled

    text: str = current.get().charge(_PLACEHOLDER.sub(fill, pattern))
    return text


def rounded(value: Any, digits: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    step = bounded(Decimal((0, (1,), -digits)))
    return Decimal(to_number(value)).quantize(step, rounding, EXACT)


def _floor_divide(left: Any, right: Any) -> Any:
    return EXACT.divide(left, right).to_integral_value(ROUND_FLOOR)


def _power(left: Any, right: Any) -> Any:
    limits = current.get().limits
    if abs(left) not in (0, 1) and abs(right) > 100 * limits.number_digits:
        raise limits.refusal("number_digits", "a power has too many digits")
    whole = isinstance(left, int) and isinstance(right, int) and right >= 0
    return left**right if whole else _QUOTIENT.power(left, right)


# For each operator: how whole numbers are combined, and how decimals are.
_ARITHMETIC: dict[str, tuple[Callable[[Any, Any], Any], Callable[[Any, Any], Any]]] = {
    "+": (operator.add, EXACT.add),
    "-": (operator.sub, EXACT.subtract),
    "*": (operator.mul, EXACT.multiply),
    "/": (_QUOTIENT.divide, _QUOTIENT.divide),
    "//": (operator.floordiv, _floor_divide),
    "%": (operator.mod, lambda left, right: EXACT.subtract(left, EXACT.multiply(right, _floor_divide(left, right)))),
    "**": (_power, _power),
}


def calculate(symbol: str, left: Any, right: Any, textual: bool = False) -> Any:
    """`textual` says that a side is a quoted string, so that "0" * 5 is text although "0" is numeric."""
    first, second = (None, None) if textual else (as_number(left), as_number(right))
    if first is None or second is None:
        if (result := _combine(symbol, left, right)) is not None:
            return result
        first, second = to_number(left), to_number(right)
    if symbol in ("/", "//", "%") and not second:
        raise ReceiptError("division by zero", hint="test the divisor with 'if' first")
    whole, fractional = _ARITHMETIC[symbol]
    return bounded((whole if isinstance(first, int) and isinstance(second, int) else fractional)(first, second))


def _combine(symbol: str, left: Any, right: Any) -> Any:
    expansion = current.get()
    if symbol == "+" and isinstance(left, str) and isinstance(right, str):
        if "," not in left + right or not (left + right).replace(",", "").replace(".", "").isdigit():
            return join((left, right))
    elif symbol == "+" and isinstance(left, list | tuple) and isinstance(right, list | tuple):
        return expansion.charge([*left, *right])
    elif symbol == "%" and isinstance(left, str):
        return interpolate(left, right)
    elif symbol == "*":
        sequence, count = (right, left) if isinstance(left, int) else (left, right)
        numeric_looking = isinstance(sequence, str) and re.fullmatch(r"[-+\d.]*\d,[\d,.]+|", sequence)
        if isinstance(sequence, str | list) and isinstance(count, int) and not numeric_looking:
            expansion.allow(len(sequence) * count)
            return expansion.charge(sequence * count)
    return None


def negate(value: Any) -> Any:
    number = to_number(value)
    return -number if isinstance(number, int) else EXACT.minus(number)


_COMPARISONS = {
    "eq": operator.eq,
    "ne": operator.ne,
    "gt": operator.gt,
    "gteq": operator.ge,
    "lt": operator.lt,
    "lteq": operator.le,
}


def compare(name: str, left: Any, right: Any) -> bool:
    if name in ("in", "notin"):
        current.get().report.check_time()
        return (weigh(left) in (weigh(right) if isinstance(left, _CONTAINERS) else right)) == (name == "in")
    equality = name in ("eq", "ne")
    # Two strings are equal only as text: order number "007" is not "7".
    if not (equality and isinstance(left, str) and isinstance(right, str)):
        first, second = as_number(left), as_number(right)
        if first is not None and second is not None:
            left, right = first, second
        elif not equality and (left is None or right is None or isinstance(left, Undefined | Mapping)):
            raise ReceiptError(f"cannot compare {describe(left)} with {describe(right)}")
    return bool(_COMPARISONS[name](weigh(left), weigh(right)))


def compare_chain(names: tuple[str, ...], *values: Any) -> bool:
    return all(map(compare, names, values, values[1:]))
