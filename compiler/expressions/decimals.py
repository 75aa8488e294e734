"""Exact arithmetic on numbers, bounded in what it may cost."""

import operator
from collections.abc import Callable
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import Any, TypeAlias

from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.values import EXACT, QUOTIENT, Number, bounded, to_number
from receiptc.core.errors import ReceiptError


def rounded(value: Any, digits: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """A number with exactly `digits` decimals. A negative one that rounds to zero loses its sign."""
    limits = current.get().limits
    if abs(digits) >= limits.number_digits:
        raise limits.refusal("number_digits", "a number has too many digits")
    step = Decimal((0, (1,), -digits))
    return EXACT.plus(Decimal(to_number(value)).quantize(step, rounding, EXACT))


def negate(value: Any) -> Number:
    number = to_number(value)
    if isinstance(number, int):
        return -number
    return EXACT.minus(number)


def _floor_divide(left: Number, right: Number) -> Decimal:
    return EXACT.divide(left, right).to_integral_value(ROUND_FLOOR, EXACT)


def _remainder(left: Number, right: Number) -> Decimal:
    return EXACT.subtract(left, EXACT.multiply(right, _floor_divide(left, right)))


def _power(base: Number, exponent: Number) -> Number:
    limits = current.get().limits
    too_long = limits.refusal("number_digits", "a power has too many digits")
    if base not in (-1, 0, 1) and not -100 * limits.number_digits <= exponent <= 100 * limits.number_digits:
        raise too_long
    if abs(Decimal(base).adjusted() * int(exponent)) > 2 * limits.number_digits:
        raise too_long
    if isinstance(base, int) and isinstance(exponent, int) and exponent >= 0:
        return int(base**exponent)
    return QUOTIENT.power(base, exponent)


_Function: TypeAlias = Callable[[Any, Any], Number]


class _Operation:
    def __init__(self, on_whole_numbers: _Function, on_decimals: _Function, divides: bool = False) -> None:
        self.on_whole_numbers = on_whole_numbers
        self.on_decimals = on_decimals
        self.divides = divides


_OPERATIONS = {
    "+": _Operation(operator.add, EXACT.add),
    "-": _Operation(operator.sub, EXACT.subtract),
    "*": _Operation(operator.mul, EXACT.multiply),
    "/": _Operation(QUOTIENT.divide, QUOTIENT.divide, divides=True),
    "//": _Operation(operator.floordiv, _floor_divide, divides=True),
    "%": _Operation(operator.mod, _remainder, divides=True),
    "**": _Operation(_power, _power),
}


def apply(symbol: str, left: Number, right: Number) -> Number:
    """The result of an arithmetic operator on two numbers."""
    operation = _OPERATIONS[symbol]
    if operation.divides and not right:
        raise ReceiptError("division by zero", hint="test the divisor with 'if' first")
    if type(left) is not Decimal and isinstance(left, int) and isinstance(right, int):
        return bounded(operation.on_whole_numbers(left, right))
    result = operation.on_decimals(left, right)
    if not result:
        # A zero times a negative number would print as -0.
        result = EXACT.plus(result)
    return bounded(result)
