"""All that the source of an expression can name, besides its scope."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from receiptc.compiler.expressions import (
    amounts,
    comparing,
    decimals,
    fields,
    moments,
    operators,
    sandbox,
    texts,
    values,
)
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.predicates import TESTS
from receiptc.compiler.expressions.translations import alias

# The whole numbers below this, as quantities are, have their text ready.
SMALL_NUMBERS = 100


def _attribute_value(value: Any) -> Any:
    """An attribute gets plain values, also inside a list."""
    value = values.plain(value)
    if isinstance(value, (list, tuple)):
        return [values.plain(entry) for entry in value]
    return value


_OPERATIONS: Mapping[str, Any] = {
    "type": type,
    "dict": dict,
    "str": str,
    "int": int,
    "Decimal": Decimal,
    "Quoted": operators.Quoted,
    "as_amount": amounts.as_amount,
    "attribute_value": _attribute_value,
    "calculate": operators.calculate,
    "call_function": sandbox.call_function,
    "call_method": sandbox.call_method,
    "call_now": moments.call_now,
    "compare": comparing.compare,
    "compare_chain": comparing.compare_chain,
    "digits": [str(number) for number in range(SMALL_NUMBERS)],
    "field": fields.get_field,
    "get_slice": fields.get_slice,
    "is_true": values.is_true,
    "join": texts.join,
    "negate": decimals.negate,
    "to_number": values.to_number,
    "to_text": values.to_text,
}


def runtime(filters: Mapping[str, Function]) -> dict[str, Any]:
    """The names for a template that has these filters."""
    return {
        **_OPERATIONS,
        **{alias("filter", index): function for index, function in enumerate(filters.values())},
        **{alias("test", index): function for index, function in enumerate(TESTS.values())},
    }
