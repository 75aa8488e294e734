"""The filters on lists. They take a list in any form, and compare entries as the operators do."""

from collections.abc import Sequence, Sized
from typing import Any, NamedTuple

from jinja2 import Environment, pass_context, pass_environment
from jinja2.filters import do_batch, sync_do_map, sync_do_slice
from jinja2.runtime import Context

from receiptc.compiler.expressions import texts
from receiptc.compiler.expressions.amounts import round_money
from receiptc.compiler.expressions.comparing import identity_keys, order_keys
from receiptc.compiler.expressions.decimals import apply
from receiptc.compiler.expressions.defaults import default as with_default
from receiptc.compiler.expressions.fields import get_field
from receiptc.compiler.expressions.lists import is_list
from receiptc.compiler.expressions.missing import Missing
from receiptc.compiler.expressions.operators import calculate
from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.values import is_true, plain, to_list, to_number, to_text, to_whole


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
    if isinstance(measured, Sized):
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
        keys = order_keys(_picked(entries, name), ignore_case=not case_sensitive)
        order = sorted(range(len(keys)), key=keys.__getitem__, reverse=is_true(reverse))
        entries = [entries[index] for index in order]
        current.get().report.check_time()
    return entries


def smallest(items: Any, case_sensitive: bool = False, attribute: Any = None) -> Any:
    return first(sort(items, False, case_sensitive, attribute))


def largest(items: Any, case_sensitive: bool = False, attribute: Any = None) -> Any:
    return first(sort(items, True, case_sensitive, attribute))


def dictsort(mapping: Any, case_sensitive: bool = False, by: str = "key", reverse: bool = False) -> list[Any]:
    return sort(list(mapping.items()), reverse, case_sensitive, ("key", "value").index(by))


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
    totals = []
    for grouper, entries in groupby(items, key, default, case_sensitive=True):
        # This refuses a key that is missing or null.
        to_text(grouper)
        amounts = _picked(entries, field)
        if times is not None:
            factors = _picked(entries, times)
            amounts = [
                round_money(apply("*", to_number(factor), to_number(amount)))
                for factor, amount in zip(factors, amounts, strict=True)
            ]
        totals.append([grouper, total(amounts)])
    return totals


def batch(items: Any, count: Any, fill_with: Any = None) -> list[Any]:
    current.get().allow(to_whole(count))
    return list(do_batch(to_list(items), to_whole(count), fill_with))


def slices(items: Any, count: Any, fill_with: Any = None) -> list[Any]:
    current.get().allow(to_whole(count))
    return list(sync_do_slice(to_list(items), to_whole(count), fill_with))


def _entries_if_any(items: Any) -> Sequence[Any]:
    """As in Jinja, `map` and `select` take null for an empty list."""
    return to_list(items) if is_true(items) else ()


@pass_context
def mapped(context: Context, items: Any, *arguments: Any, **named: Any) -> list[Any]:
    check_time = current.get().report.check_time
    results = []
    for result in sync_do_map(context, _entries_if_any(items), *arguments, **named):
        results.append(result)
        check_time()
    return results


def _chosen(environment: Environment, items: Any, attribute: Any, test: Sequence[Any], wanted: bool) -> list[Any]:
    """The entries for which a test gives `wanted`. `test` is its name and its arguments, or is empty."""
    check_time = current.get().report.check_time
    entries = _entries_if_any(items)
    chosen = []
    for entry, value in zip(entries, _picked(entries, attribute), strict=True):
        outcome = environment.call_test(test[0], value, test[1:]) if test else value
        if is_true(outcome) == wanted:
            chosen.append(entry)
        check_time()
    return chosen


@pass_environment
def select(environment: Environment, items: Any, *test: Any) -> list[Any]:
    return _chosen(environment, items, None, test, True)


@pass_environment
def reject(environment: Environment, items: Any, *test: Any) -> list[Any]:
    return _chosen(environment, items, None, test, False)


@pass_environment
def selectattr(environment: Environment, items: Any, attribute: Any, *test: Any) -> list[Any]:
    return _chosen(environment, items, attribute, test, True)


@pass_environment
def rejectattr(environment: Environment, items: Any, attribute: Any, *test: Any) -> list[Any]:
    return _chosen(environment, items, attribute, test, False)
