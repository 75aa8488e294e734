"""Operators, filters and names as other languages write them, and how they are written here."""

import re
from collections.abc import Collection

from receiptc.core.errors import ReceiptError, did_you_mean, stretch, suggest
from receiptc.grammar.spellings import respelt_update
from receiptc.grammar.syntax import Code

_OPERATORS = {
    "&&": "and",
    "&": "and",
    "||": "or",
    "!": "not",
    "===": "==",
    "!==": "!=",
    "<>": "!=",
    "=>": ">=",
    "=<": "<=",
    "=": "==",
    "^": "**",
    "AND": "and",
    "OR": "or",
    "NOT": "not",
}
# These have no one word that could take their place.
_CONSTRUCTS = {
    "??": 'write a default, as in note | optional("none")',
    "?.": "test for the record first, as in 'if customer | optional:'",
    "?": "write a choice as: 'yes' if paid else 'no'",
    "{{": "an expression needs no braces inside it",
    "$": "a name needs no '$'; for an amount, write price | money",
}
_MARKS = re.compile(
    r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|\w+|&&?|\|\||[=!]==|[=!<>]=|<>|=[<>]|\?[?.]?|\{\{|[=!^$()]"""
)
# As Django and Liquid give a filter its arguments.
_ARGUMENT = r"""(?:"[^"]*"|'[^']*'|[\w.-]+)"""
_COLON_ARGUMENTS = re.compile(rf"\|\s*\w+(?P<wrong>\s*:\s*(?P<arguments>{_ARGUMENT}(?:\s*,\s*{_ARGUMENT})*))")
_ASSIGNMENT = re.compile(r"\s*set\s*$")
_DEFINITION = re.compile(r"\s*def\s*$")
_LOOP = re.compile(r"\s*for\s*$")

_FUNCTIONS = {
    "money": ("currency", "format_currency", "price", "amount", "dollars"),
    "number": ("floatformat", "number_format", "format_number", "fixed", "tofixed", "intcomma", "decimal"),
    "date": ("strftime", "format_date", "dateformat", "datetime"),
    "length": ("len", "size"),
    "upper": ("uppercase", "upcase", "touppercase", "caps"),
    "lower": ("lowercase", "downcase", "tolowercase"),
    "trim": ("strip",),
    "string": ("str", "tostring", "text"),
    "sum": ("total",),
    "sort": ("sorted",),
    "truncate": ("truncatechars", "shorten"),
    "none": ("null", "nil"),
    "defined": ("set", "present", "exists"),
}
NAMES = {"null": "none", "nil": "none", "NULL": "none", "TRUE": "true", "FALSE": "false", "forloop": "loop"}


def own_name_for(name: str, known: Collection[str]) -> str:
    """The filter or the test that does what `name` does in another language, or "" if there is none."""
    if name in known:
        return name
    return next((right for right, others in _FUNCTIONS.items() if name.lower() in others and right in known), "")


def suggest_function(name: str, known: Collection[str]) -> str:
    """The hint for a filter or a test that does not exist."""
    right = own_name_for(name, known)
    return did_you_mean(right) if right else suggest(name, known)


def foreign_operator(code: Code) -> ReceiptError | None:
    """The error for code that cannot be read, if it is unfinished or has an operator of another language."""
    before = code.location.text[: code.location.column - 1]
    if unfinished := _unfinished(code, before):
        return unfinished
    is_assignment = bool(_ASSIGNMENT.match(before))
    if is_assignment and (update := respelt_update(code.source)):
        return _error(code, update.start, update.length, update.cause, did_you_mean(update.right))
    if _LOOP.match(before) and (loop := re.match(r"[\w\s,]+?\s(of|from)\s", code.source)):
        return _error(code, loop.start(1), len(loop[1]), "a loop is 'for item in items:'", did_you_mean("in"))
    if colon := _COLON_ARGUMENTS.search(code.source.partition("\n")[0]):
        hint = did_you_mean(f"({colon['arguments']})")
        return _error(code, colon.start("wrong"), len(colon["wrong"]), "a filter's arguments go in brackets", hint)
    # For each open bracket, whether it is a call's, in which '=' names an argument.
    calls: list[bool] = []
    for found in _MARKS.finditer(code.source.partition("\n")[0]):
        mark, start = found[0], found.start()
        if mark == "(":
            calls.append(bool(re.search(r"\w$", code.source[:start])))
        elif mark == ")":
            del calls[-1:]
        elif mark == "=" and (is_assignment or calls[-1:] == [True]):
            is_assignment = False
        elif mark in _CONSTRUCTS:
            return _error(code, start, len(mark), f"there is no '{mark}' in an expression", _CONSTRUCTS[mark])
        elif mark in _OPERATORS:
            cause = "'=' does not compare" if mark == "=" else f"there is no operator '{mark}'"
            return _error(code, start, len(mark), cause, did_you_mean(_OPERATORS[mark]))
    return None


def _unfinished(code: Code, before: str) -> ReceiptError | None:
    """The error for code that lacks a part. `before` is its line up to the code."""
    if not code.source:
        return _error(code, 0, 1, "it is empty", "put a value between the braces, as in {{ total }}")
    if not code.source.isidentifier():
        return None
    name = code.source
    if _ASSIGNMENT.match(before):
        return _error(code, 0, len(name), "'set' needs a value", f"write as in: set {name} = 0")
    if _DEFINITION.match(before):
        return _error(code, 0, len(name), "a 'def' needs brackets", did_you_mean(f"{name}()"))
    if _LOOP.match(before):
        return _error(code, 0, len(name), "a loop needs a name and a list", "write as in: for item in items:")
    return None


def _error(code: Code, start: int, length: int, cause: str, hint: str) -> ReceiptError:
    place = code.location._replace(column=code.location.column + start)
    return ReceiptError(f"cannot read this expression: {cause}", stretch(place, length), hint)
