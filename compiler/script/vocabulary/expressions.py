"""The words inside strings and expressions: tags, filters, tests, operators and the names that are always there.

The compiler does not need this help, so it does not import it.
"""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from receiptc.compiler.expressions import filters, moments, predicates, sandbox


class Term(NamedTuple):
    """How a word is written, with any arguments, and what it does."""

    usage: str
    help: str


def _terms(*described: tuple[str, str]) -> dict[str, Term]:
    return {usage.partition("(")[0]: Term(usage, help) for usage, help in described}


def _described(functions: Mapping[str, Callable[..., Any]], terms: Mapping[str, Term], skip: int) -> dict[str, Term]:
    """Help for each of the compiler's functions that has a name: from `terms`, or else from its docstring."""
    described = {}
    for name in sorted(filter(str.isidentifier, functions)):
        if name in terms:
            described[name] = terms[name]
            continue
        parameters = ", ".join(list(inspect.signature(functions[name]).parameters)[skip:])
        summary = (inspect.getdoc(functions[name]) or "").partition("\n\n")[0]
        described[name] = Term(f"{name}({parameters})", " ".join(summary.split()))
    return described


TAGS: Mapping[str, Term] = {
    "b": Term("<b>...</b>", "Bold."),
    "i": Term("<i>...</i>", "Italic. Without its closing tag, it is printed as it is."),
    "s": Term("<s>...</s>", "Struck through. Without its closing tag, it is printed as it is."),
    "u": Term("<u>...</u>", "Underlined."),
    "inv": Term("<inv>...</inv>", "White on black."),
    "red": Term("<red>...</red>", "Red, on a printer with two colours."),
    "small": Term("<small>...</small>", "In the small font."),
    "size": Term("<size 2x1>...</size>", "In another size, written as for the attribute `size`."),
}

_FILTERS = _terms(
    ("money(currency, symbol, digits)", "An amount as the locale writes it, rounded half up."),
    ("round_money(currency, digits)", "The amount that `money` would print, as a number to go on calculating with."),
    ("number(digits)", "A number as the locale writes it."),
    ("date(format, parse)", "A date. The format is `short`, `medium`, `long`, `full`, or a pattern as `dd/MM/yyyy`."),
    ("time(format, parse)", "A time of day. The format is `short`, `medium`, `long`, `full`, or a pattern as `HH:mm`."),
    (
        "later(months=, days=, hours=, minutes=)",
        "A date or time so much later, or with negative amounts earlier. Months and days keep the time of day, and "
        "hours and minutes really pass.",
    ),
    (
        "sum_by(key, field, times, default)",
        "Pairs of each value of the field `key` and its total of `field`, each entry multiplied by the field `times`.",
    ),
    (
        "expect(condition, message, hint, warn)",
        "Gives the value back. If the condition does not hold, the message is an error, or with `warn` a warning.",
    ),
    ("in_language(language)", "Fills up some labels with the library's own, by default in the data's `language`."),
    ("mask(keep, character)", "Hides all letters and digits but the last four, or the last `keep`."),
    (
        "optional(default, *other_names)",
        "For a field that may be missing or null: gives empty text then, or `default`. It warns if the data has the "
        "field under nearly its name.",
    ),
    ("default(value, boolean)", "Stands in for what is missing or null, and with `boolean` for anything false."),
    ("d(value, boolean)", "The same as `default`."),
    ("abs", "A number without its sign."),
    ("round(precision, method)", "Rounds to some decimals. The method is `common` (half up), `ceil` or `floor`."),
    ("int(default)", "The whole part of a number."),
    ("float(default)", "A number as an exact decimal."),
    ("string", "A value as the text that would be printed."),
    ("upper", "Text in capitals."),
    ("lower", "Text in small letters."),
    ("title", "Text with a capital at the start of each word."),
    ("capitalize", "Text with one capital, at its start."),
    ("trim(chars)", "Text without the blanks, or the given characters, at its ends."),
    ("center(width)", "Text with spaces at both sides, up to a width."),
    ("truncate(length, killwords, end)", "Text cut to a length, at a word break unless `killwords` is true."),
    ("replace(old, new, count)", "Text with one part replaced by another."),
    ("format(*values)", "Fills in a pattern such as `'%03d'`."),
    ("urlencode", "Text made safe for a web address."),
    ("wordcount", "The number of words in a text."),
    ("length", "The number of entries or characters."),
    ("count", "The same as `length`."),
    ("first", "The first entry."),
    ("last", "The last entry."),
    ("min(case_sensitive, attribute)", "The smallest entry."),
    ("max(case_sensitive, attribute)", "The largest entry."),
    ("sum(attribute, start)", "The total of the entries, or of one field of each."),
    ("join(separator, attribute)", "The entries as one text."),
    ("list", "The entries or characters as a list."),
    ("sort(reverse, case_sensitive, attribute)", "The entries in order."),
    ("reverse", "The entries or characters, last first."),
    ("unique(case_sensitive, attribute)", "The entries, each only once."),
    ("groupby(attribute, default)", "Pairs of a field's value and the entries that have it."),
    ("batch(count, fill_with)", "The entries in lists of `count` each."),
    ("slice(count, fill_with)", "The entries shared among `count` lists."),
    ("map(filter or attribute=)", "A filter's result for each entry, or one field of each."),
    ("select(test, *arguments)", "The entries that pass a test."),
    ("reject(test, *arguments)", "The entries that fail a test."),
    ("selectattr(attribute, test, *arguments)", "The entries whose field passes a test."),
    ("rejectattr(attribute, test, *arguments)", "The entries whose field fails a test."),
    ("items", "A mapping's pairs of key and value."),
    ("dictsort(case_sensitive, by, reverse)", "A mapping's pairs of key and value, in order."),
)
_TESTS = _terms(
    ("defined", "The name or field is there, even if it is null."),
    ("undefined", "The name or field is not there."),
    ("none", "It is null."),
    ("boolean", "It is true or false."),
    ("true", "It is the value true."),
    ("false", "It is the value false."),
    ("number", "It is a number."),
    ("integer", "It is a number of a whole type."),
    ("float", "It is a decimal number."),
    ("string", "It is text."),
    ("mapping", "It has keys and values."),
    ("sequence", "It has a length and entries."),
    ("iterable", "A loop can run over it."),
    ("lower", "It is in small letters."),
    ("upper", "It is in capitals."),
    ("odd", "It is an odd number."),
    ("even", "It is an even number."),
    ("divisibleby(number)", "It can be divided by the number without a remainder."),
    ("sameas(other)", "It is the very same object."),
    ("in(list)", "It is an entry of the list."),
    *((f"{name}(other)", "The same as `==`.") for name in ("eq", "equalto")),
    ("ne(other)", "The same as `!=`."),
    *((f"{name}(other)", "The same as `>`.") for name in ("gt", "greaterthan")),
    ("ge(other)", "The same as `>=`."),
    *((f"{name}(other)", "The same as `<`.") for name in ("lt", "lessthan")),
    ("le(other)", "The same as `<=`."),
)
_FUNCTIONS = _terms(
    ("range(start, stop, step)", "The whole numbers from `start`, or from 0, up to just before `stop`."),
    ("dict(pairs, **fields)", "A mapping of some pairs and named values."),
    ("now()", "The moment at which the receipt is compiled, unless `--now` or SOURCE_DATE_EPOCH fixes it."),
)

FILTERS: Mapping[str, Term] = _described(filters.FILTERS, _FILTERS, skip=1)
TESTS: Mapping[str, Term] = _described(predicates.TESTS, _TESTS, skip=1)
# `now` is a function only where it is called, so that a field of that name keeps its meaning.
FUNCTIONS: Mapping[str, Term] = _described({**sandbox.FUNCTIONS, "now": moments.call_now}, _FUNCTIONS, skip=0)

OPERATORS: Mapping[str, Term] = {
    "and": Term("a and b", "Both hold."),
    "or": Term("a or b", "At least one holds."),
    "not": Term("not a", "It does not hold."),
    "in": Term("a in b", "It is an entry of a list, a key of a mapping, or a part of a text."),
    "is": Term("a is odd", "It passes a test."),
    "if": Term("a if condition else b", "Chooses between two values. Without `else`, the other is empty text."),
    "else": Term("a if condition else b", "The value for when the condition does not hold."),
}
CONSTANTS: Mapping[str, Term] = _terms(
    ("true", "The value for yes."),
    ("false", "The value for no."),
    ("none", "The value that JSON calls null."),
)

# The records that a template can read besides its data, and their fields.
RECORDS: Mapping[str, Term] = _terms(
    ("printer", "The printer that the template is compiled for, unless the data has a field of this name."),
    ("loop", "Where the innermost loop stands."),
)
RECORD_FIELDS: Mapping[str, Mapping[str, Term]] = {
    "printer": _terms(
        ("name", "The name of its profile."),
        ("dialect", "Its command language."),
        ("width", "The printable width in dots."),
        ("columns", "The characters of the normal font that fit on a line."),
        ("fonts", "The names of its fonts."),
        ("dot_matrix", "Whether it prints with needles."),
        ("two_color", "Whether it prints red too."),
        ("cutter", "Whether it has a cutter."),
        ("drawers", "How many cash drawers it can open."),
        ("buzzer", "Whether it can beep."),
        ("logos", "The highest number that a stored logo may have, or 0."),
        ("black_mark", "Whether it can feed to a black mark."),
        ("forms", "Whether it takes continuous forms."),
    ),
    "loop": _terms(
        ("index", "The number of this entry, from 1."),
        ("index0", "The number of this entry, from 0."),
        ("revindex", "The number of this entry from the end, down to 1."),
        ("revindex0", "The number of this entry from the end, down to 0."),
        ("first", "Whether this is the first entry."),
        ("last", "Whether this is the last entry."),
        ("length", "The number of entries."),
        ("previtem", "The entry before this one."),
        ("nextitem", "The entry after this one."),
        ("cycle(*values)", "The next of some values, in turn."),
        ("changed(*values)", "Whether the values differ from those for the entry before."),
    ),
}
