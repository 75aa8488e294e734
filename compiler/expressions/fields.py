"""Reads the fields and items of data, and keeps a template from reaching anything else."""

import datetime as dt
from collections.abc import Mapping
from enum import Enum
from types import (
    AsyncGeneratorType,
    BuiltinFunctionType,
    CodeType,
    CoroutineType,
    FrameType,
    FunctionType,
    GeneratorType,
    MethodDescriptorType,
    MethodType,
    MethodWrapperType,
    ModuleType,
    TracebackType,
    WrapperDescriptorType,
)
from typing import Any

from receiptc.compiler.expressions.comparing import look_up
from receiptc.compiler.expressions.lists import is_list, is_stream
from receiptc.compiler.expressions.missing import Missing, UncalledMethod, Undefined, field_names
from receiptc.compiler.expressions.state import ABSENT, current
from receiptc.compiler.expressions.values import are_texts, as_number, describe, plain, to_list, to_text, to_whole
from receiptc.core.errors import ReceiptError

_MACHINERY = (
    type,
    ModuleType,
    FunctionType,
    MethodType,
    BuiltinFunctionType,
    MethodDescriptorType,
    MethodWrapperType,
    WrapperDescriptorType,
    FrameType,
    CodeType,
    TracebackType,
)
_MOST_OBJECTS_NOTED = 50_000
_FEW_KEYS = 64
# The attributes by which generators and coroutines give away their code and their variables.
_INTERNAL_PREFIXES = ("gi_", "cr_", "ag_")
_SUSPENDED = (GeneratorType, CoroutineType, AsyncGeneratorType)


def get_field(owner: Any, name: Any) -> Any:
    """A key, an item or an attribute, in that order. What is not there gives a `Missing`."""
    if type(owner) is dict and type(name) is str:
        if name in owner:
            return owner[name]
        if len(owner) < _FEW_KEYS and are_texts(owner):
            return Missing(None, owner, name)
    if isinstance(owner, Undefined):
        owner._fail_with_undefined_error()
    if isinstance(owner, Mapping):
        value = look_up(owner, name)
        if value is not ABSENT:
            return value
    name = plain(name)
    if type(owner) is dict or owner is None:
        return _absent(owner, name)
    if not isinstance(name, str) or (name.lstrip("-").isdecimal() and not isinstance(owner, Mapping)):
        return _get_item(owner, name)
    return _get_attribute(owner, name)


def _absent(owner: Any, name: Any) -> Missing:
    return Missing(None, owner, name if isinstance(name, str) else describe(name))


def _get_item(owner: Any, index: Any) -> Any:
    entries = plain(owner)
    if is_list(entries) and not hasattr(entries, "__getitem__"):
        entries = to_list(entries)
    if as_number(index) is None and not isinstance(owner, Mapping):
        to_whole(index)
    try:
        return entries[index if isinstance(owner, Mapping) else int(as_number(index) or 0)]
    except (LookupError, TypeError):
        return _absent(entries, index)


def _get_attribute(owner: Any, name: str) -> Any:
    is_internal = name.startswith(_INTERNAL_PREFIXES) and (is_stream(owner) or isinstance(owner, _SUSPENDED))
    if is_internal or name.startswith("_") or isinstance(owner, _MACHINERY):
        hint = "templates read only the public fields of data"
        raise ReceiptError(f"'{name[:80]}' is out of a template's reach", hint=hint)
    if isinstance(owner, dt.datetime):
        owner = plain(owner)
    value = getattr(owner, name, ABSENT)
    is_method = isinstance(value, (BuiltinFunctionType, MethodType))
    if (value is ABSENT or is_method) and _is_row(owner) and name in owner.keys():  # noqa: SIM118
        value = owner[name]
    elif isinstance(value, MethodType) and not isinstance(owner, Mapping):
        return UncalledMethod(None, owner, name)
    elif value is ABSENT or is_method:
        return _absent(owner, name)
    _note(owner, name, value)
    return value


def _is_row(owner: Any) -> bool:
    """Whether an object has keys without being a mapping, as a row from sqlite3 does."""
    return callable(getattr(owner, "keys", None))


def _note(owner: Any, name: str, value: Any) -> None:
    """Remembers an attribute, so that an error can name its path without running any property again."""
    noted = current.get().readings.attributes
    if id(owner) not in noted:
        if len(noted) >= _MOST_OBJECTS_NOTED:
            return
        noted[id(owner)] = owner, {}
    noted[id(owner)][1][name] = value


def get_slice(owner: Any, *bounds: Any) -> Any:
    """Part of a list or a text, as in `card[-4:]`."""
    part = slice(*(None if bound is None else to_whole(bound) for bound in bounds))
    if isinstance(owner, range | bytes):
        return owner[part]
    if is_list(owner) and not isinstance(owner, Enum):
        whole: Any = to_list(owner)
    else:
        whole = plain(owner)
        if not isinstance(whole, list | tuple):
            whole = to_text(owner)
    current.get().spend(len(range(*part.indices(len(whole)))))
    return whole[part]


class Data:
    """The outermost names: the fields of the receipt's data, and then the language's own functions."""

    def __init__(self, record: Any, functions: Mapping[str, Any]) -> None:
        self._record = record
        self._functions = functions

    def find(self, name: str) -> Any:
        record = self._record
        if type(record) is dict:
            value = record.get(name, ABSENT)
        elif record is None:
            value = ABSENT
        else:
            value = get_field(record, name)
        if value is ABSENT or type(value) is Missing:
            return self._functions.get(name, ABSENT)
        if type(value) is UncalledMethod:
            return self._functions.get(name, value)
        return value

    def names(self) -> list[str]:
        return field_names(self._record)
