"""The filters on lists. They take a list in any form, and compare entries as the operators do."""

from collections.abc import Callable, Mapping, Sequence, Sized
from typing import Any, NamedTuple

from receiptc.compiler.expressions import texts
from receiptc.compiler.expressions.amounts import round_money
from receiptc.compiler.expressions.comparing import identity_keys, order_keys
from receiptc.compiler.expressions.decimals import apply
from receiptc.compiler.expressions.defaults import default as with_default
from receiptc.compiler.expressions.fields import get_field
from receiptc.compiler.expressions.lists import is_list
from receiptc.compiler.expressions.missing import Missing, is_undefined
from receiptc.compiler.expressions.operators import calculate
from receiptc.compiler.expressions.predicates import TESTS
from receiptc.compiler.expressions.state import ABSENT, current
from receiptc.compiler.expressions.values import (
    as_number,
    describe,
    is_true,
    plain,
    to_list,
    to_number,
    to_text,
    to_whole,
)
from receiptc.core.errors import ReceiptError


class Group(NamedTuple):
    """An entry of what `groupby` gives, with Jinja's names."""

    grouper: Any
    list: Sequence[Any]


def _picked(entries: Sequence[Any], attribute: Any) -> list[Any]:
    """The field of each entry that a name such as "price" or "tax.rate" leads to. None picks the entry itself."""
    picked = list(entries)
    if attribute is None:
        return picked
    for name in to_text(attribute).split("."):
        picked = [get_field(entry, name) for entry in picked]
        current.get().report.check_time()
    return picked


def _no_entry() -> Missing:
    return Missing("the list is empty\nadd | default(...)")


def length(value: Any) -> int:
    measured = plain(value)
    if isinstance(measured, (str, list, Sized)):
        return len(measured)
    if is_list(measured):
        return len(to_list(measured))
    return len(to_text(value))


def first(items: Any) -> Any:
    entries = items if isinstance(items, str) else to_list(items)
    return entries[0] if entries else _no_entry()


def last(items: Any) -> Any:
    entries = items if isinstance(items, str) else to_list(items)
    return entries[-1] if entries else _no_entry()


def reverse(items: Any) -> Any:
    if isinstance(plain(items), str):
        return texts.allowed_text(items)[::-1]
    return list(reversed(to_list(items)))


def total(items: Any, attribute: Any = None, start: Any = 0) -> Any:
    check_time = current.get().report.check_time
    for entry in _picked(to_list(items), attribute):
        if isinstance(start, list):
            start = calculate("+", start, entry)
        else:
            start = apply("+", to_number(start), to_number(entry))
        check_time()
    return start


def join(items: Any, d: Any = "", attribute: Any = None) -> str:
    return texts.join(_picked(to_list(items), attribute), to_text(d))


def sort(items: Any, reverse: bool = False, case_sensitive: bool = False, attribute: Any = None) -> list[Any]:
    """`attribute` may name several fields, with commas between them."""
    entries = list(to_list(items))
    names = [None] if attribute is None else to_text(attribute).split(",")
    for name in reversed(names):
        entries = _in_order(entries, _picked(entries, name), reverse, case_sensitive)
    return entries


def _in_order(entries: list[Any], values: list[Any], reverse: bool, case_sensitive: bool) -> list[Any]:
    """Some entries in the order of the value that each has."""
    keys = order_keys(values, ignore_case=not case_sensitive)
    order = sorted(range(len(keys)), key=keys.__getitem__, reverse=is_true(reverse))
    current.get().report.check_time()
    return [entries[index] for index in order]


def smallest(items: Any, case_sensitive: bool = False, attribute: Any = None) -> Any:
    return _extreme(min, items, case_sensitive, attribute)


def largest(items: Any, case_sensitive: bool = False, attribute: Any = None) -> Any:
    return _extreme(max, items, case_sensitive, attribute)


def _extreme(pick: Callable[[list[Any]], Any], items: Any, case_sensitive: bool, attribute: Any) -> Any:
    """The entry that `sort` would put first, in the order that `pick` stands for."""
    entries = to_list(items)
    if attribute is not None or not entries:
        return first(sort(entries, pick is max, case_sensitive, attribute))
    keys = order_keys(entries, ignore_case=not case_sensitive)
    current.get().report.check_time()
    return entries[keys.index(pick(keys))]


def pairs(mapping: Any) -> list[Any]:
    """The filter `items`. As in Jinja, a missing value has none."""
    if is_undefined(mapping):
        return []
    if not isinstance(mapping, Mapping):
        raise TypeError("Can only get item pairs from a mapping.")
    return list(mapping.items())


def dictsort(mapping: Any, case_sensitive: bool = False, by: str = "key", reverse: bool = False) -> list[Any]:
    entries = list(mapping.items())
    index = ("key", "value").index(by)
    return _in_order(entries, [entry[index] for entry in entries], reverse, case_sensitive)


def unique(items: Any, case_sensitive: bool = False, attribute: Any = None) -> list[Any]:
    entries = to_list(items)
    keys = identity_keys(_picked(entries, attribute), ignore_case=not case_sensitive)
    firsts: dict[Any, Any] = {}
    for key, entry in zip(keys, entries, strict=True):
        firsts.setdefault(key, entry)
    return list(firsts.values())


def groupby(items: Any, attribute: Any, default: Any = None, case_sensitive: bool = False) -> list[Group]:
    entries = to_list(items)
    groupers = _picked(entries, attribute)
    if default is not None:
        groupers = [with_default(grouper, default) for grouper in groupers]
    keys = identity_keys(groupers, ignore_case=not case_sensitive)
    first_groupers: dict[Any, Any] = {}
    members: dict[Any, list[Any]] = {}
    for key, grouper, entry in zip(keys, groupers, entries, strict=True):
        first_groupers.setdefault(key, grouper)
        members.setdefault(key, []).append(entry)
    groups = [Group(grouper, members[key]) for key, grouper in first_groupers.items()]
    return sort(groups, False, case_sensitive, 0)


def sum_by(items: Any, key: Any, field: Any, times: Any = None, default: Any = None) -> list[list[Any]]:
    """Pairs of each value of the field `key`, in order, and the total of `field` over the entries that have it.

    With `times`, each amount is first multiplied by that field and rounded as money, as its own line would print it.
    """
    groups: dict[str, Group] = {}
    for grouper, entries in groupby(items, key, default, case_sensitive=True):
        # This also refuses a key that is missing or null.
        name = _without_trailing_zeros(to_text(grouper))
        earlier = groups.get(name, Group(grouper, ()))
        groups[name] = Group(earlier.grouper, [*earlier.list, *entries])
    totals = []
    for grouper, entries in groups.values():
        amounts = _picked(entries, field)
        if times is not None:
            factors = _picked(entries, times)
            amounts = [
                round_money(apply("*", to_number(factor), to_number(amount)))
                for factor, amount in zip(factors, amounts, strict=True)
            ]
        totals.append([grouper, total(amounts)])
    return totals


def _without_trailing_zeros(key: str) -> str:
    """The rates "7" and "7.0" are one key, though the article numbers "7" and "007" are not."""
    if "." in key and as_number(key) is not None:
        return key.rstrip("0").removesuffix(".")
    return key


def batch(items: Any, count: Any, fill_with: Any = None) -> list[Any]:
    from jinja2.filters import do_batch

    current.get().allow(to_whole(count))
    return list(do_batch(to_list(items), to_whole(count), fill_with))


def slices(items: Any, count: Any, fill_with: Any = None) -> list[Any]:
    from jinja2.filters import sync_do_slice

    current.get().allow(to_whole(count))
    return list(sync_do_slice(to_list(items), to_whole(count), fill_with))


def _entries_if_any(items: Any) -> Sequence[Any]:
    """As in Jinja, `map` and `select` take null for an empty list."""
    return to_list(items) if is_true(items) else ()


def _named(kind: str, name: Any, known: Mapping[str, Callable[..., Any]]) -> Callable[..., Any]:
    """The filter or the test whose name another filter was given."""
    if name not in known:
        from receiptc.compiler.expressions.spellings import suggest_function

        raise ReceiptError(f"unknown {kind} {describe(name)}", hint=suggest_function(to_text(name), known))
    return known[name]


def mapped(items: Any, *arguments: Any, **named: Any) -> list[Any]:
    """Each entry put through the filter that the first argument names, or else each entry's field `attribute`."""
    entries = _entries_if_any(items)
    if not entries:
        return []
    if not arguments:
        return _fields_of(entries, **named)
    expansion = current.get()
    check_time = expansion.report.check_time
    name, *others = arguments
    function = _named("filter", name, expansion.filters)
    results = []
    for entry in entries:
        results.append(function(entry, *others, **named))
        check_time()
    return results


def _fields_of(entries: Sequence[Any], attribute: Any = ABSENT, default: Any = None, **others: Any) -> list[Any]:
    if attribute is ABSENT or others:
        hint = 'write map("upper") or map(attribute="name")'
        raise ReceiptError("'map' takes the name of a filter, or an attribute with its default", hint=hint)
    path = [] if attribute is None else [attribute]
    if isinstance(attribute, str):
        path = [int(name) if name.isdigit() else name for name in attribute.split(".")]
    picked = list(entries)
    for name in path:
        picked = [get_field(entry, name) for entry in picked]
        if default is not None:
            picked = [default if is_undefined(value) else value for value in picked]
        current.get().report.check_time()
    return picked


def _chosen(items: Any, attribute: Any, test: Sequence[Any], wanted: bool) -> list[Any]:
    """The entries for which a test gives `wanted`. `test` is its name and its arguments, or is empty."""
    entries = _entries_if_any(items)
    if not entries:
        return []
    check_time = current.get().report.check_time
    values = _picked(entries, attribute)
    holds = _named("test", test[0], TESTS) if test else is_true
    chosen = []
    for entry, value in zip(entries, values, strict=True):
        if holds(value, *test[1:]) == wanted:
            chosen.append(entry)
        check_time()
    return chosen


def select(items: Any, *test: Any) -> list[Any]:
    return _chosen(items, None, test, True)


def reject(items: Any, *test: Any) -> list[Any]:
    return _chosen(items, None, test, False)


def selectattr(items: Any, attribute: Any, *test: Any) -> list[Any]:
    return _chosen(items, attribute, test, True)


def rejectattr(items: Any, attribute: Any, *test: Any) -> list[Any]:
    return _chosen(items, attribute, test, False)
