"""Quoted strings: their fields filled in, their tags resolved, and data made safe to print."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import TypeAlias

from receiptc.compiler.document import Changes, Look, Spans, restyled
from receiptc.compiler.expressions.compiling import Expressions, failed_part, failure
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.report import Report
from receiptc.compiler.script import conversions
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax

String: TypeAlias = tuple[Sequence[str | syntax.Code | syntax.Tag], Location]
Fill: TypeAlias = Callable[[Scope, Expansion], tuple[str, ...]]
FillSpans: TypeAlias = Callable[[Scope, Look, Expansion], Spans]

_TAGS: dict[str, Changes] = {
    "b": (("bold", True),),
    "u": (("underline", 1),),
    "inv": (("invert", True),),
    "red": (("color", "red"),),
    "small": (("font", "small"),),
}
_MOST_PARTS = 2000
_ESCAPE_HINT = r"write \< for a plain <"
# Latin, Greek and Cyrillic letters and currency signs, which `printable` would leave as they are.
_is_plain = re.compile("[ -~\xa0-\u024f\u0391-\u03ce\u0400-\u045f\u20a0-\u20bf]*").fullmatch
_LINE_BREAK = re.compile("\r\n?|[\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SPACES = str.maketrans(dict.fromkeys("\t\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u205f", " "))
_SPACES |= str.maketrans(dict.fromkeys("\u2007\u202f", "\xa0"))


def printable(text: str, report: Report, location: Location) -> str:
    """Text in NFC, whose only control character is the line break."""
    if not text.isprintable():
        text = _LINE_BREAK.sub("\n", text).translate(_SPACES)
        if dropped := _CONTROL.search(text):
            message = f"a control character (U+{ord(dropped[0]):04X}) was dropped from the text"
            report.warn(message, location, "remove it from the data")
            text = _CONTROL.sub("", text)
    if len(text) > 1000 and not text.isascii():
        # Sorting a long pile of accents takes quadratic time.
        return "".join(
            unicodedata.normalize("NFC", part) for part in re.findall(r"(?s).{1,1000}[\u0300-\u036f]{0,8}", text)
        )
    return unicodedata.normalize("NFC", text)


def parts_of(value: syntax.Value) -> tuple[str | syntax.Code | syntax.Tag, ...]:
    if isinstance(value, syntax.ListValue):
        raise ReceiptError("text is needed here, not a list", value.location, 'write "text"')
    if isinstance(value, syntax.Word):
        return (value.text,)
    return (value,) if isinstance(value, syntax.Code) else value.parts


def has_tags(value: syntax.Value) -> bool:
    return any(isinstance(part, syntax.Tag) for part in parts_of(value))


def compile_texts(strings: Sequence[String], expressions: Expressions, clean: bool = True) -> Fill:
    """The texts of some strings without tags. With `clean`, they are made printable."""
    parts: list[str | syntax.Code] = []
    places: list[Location] = []
    extents: list[slice] = []
    for members, location in strings:
        extents.append(slice(len(parts), len(parts) + len(members or ("",))))
        for part in members or ("",):
            if isinstance(part, syntax.Tag):
                raise ReceiptError(f"the tag <{part.name}> has no meaning here", part.location, _ESCAPE_HINT)
            parts.append(part)
            places.append(location if isinstance(part, str) else part.location)
    if len(parts) > _MOST_PARTS:
        raise ReceiptError(f"this statement has over {_MOST_PARTS:,} parts", places[_MOST_PARTS], "split it up")
    evaluate, needs_joining, is_short = expressions.texts(parts), len(parts) > len(strings), len(parts) <= 8

    def fill(scope: Scope, expansion: Expansion) -> tuple[str, ...]:
        try:
            texts = evaluate(scope)
        except Exception as error:
            raise failure(error, places[failed_part(error)]) from error
        # Many parts are counted before they are joined, since together they may be vast.
        whole = "".join(texts) if is_short or sum(map(len, texts)) <= expansion.text_left else None
        if whole is None or len(whole) > expansion.text_left:
            raise expansion.limits.refusal("total_text", "the receipt has too much text", places[0])
        expansion.text_left -= len(whole)
        if needs_joining:
            texts = tuple(["".join(texts[extent]) for extent in extents])
        if not clean or _is_plain(whole):
            return texts
        pairs = zip(texts, extents, strict=True)
        return tuple([printable(text, expansion.report, places[extent.start]) for text, extent in pairs])

    return fill


def compile_spans(values: Sequence[syntax.Value], expressions: Expressions) -> FillSpans:
    """Strings with tags, one after the other, with a space between two."""
    strings: list[String] = []
    looks: list[Changes] = []
    for index, value in enumerate(values):
        open_tags: list[syntax.Tag] = []
        plain: list[str | syntax.Code] = [" "] if index else []
        for part in (*parts_of(value), None):
            if isinstance(part, str | syntax.Code):
                plain.append(part)
                continue
            if plain:
                strings.append((plain, value.location))
                looks.append(tuple(change for tag in open_tags for change in _tag_changes(tag)))
                plain = []
            if part is not None:
                _follow(part, open_tags)
        if open_tags:
            name, location = open_tags[-1].name, open_tags[-1].location
            raise ReceiptError(f"<{name}> is never closed", location, f"add </{name}>, or {_ESCAPE_HINT}")
    texts = compile_texts(strings, expressions)

    def fill(scope: Scope, look: Look, expansion: Expansion) -> Spans:
        pieces = zip(texts(scope, expansion), looks)  # noqa: B905
        return tuple([(text, restyled(look, changes) if changes else look) for text, changes in pieces])

    return fill


def _follow(tag: syntax.Tag, open_tags: list[syntax.Tag]) -> None:
    if not tag.closing:
        if len(open_tags) >= 20:
            raise ReceiptError("tags are nested too deeply", tag.location, "close some first")
        open_tags.append(tag)
    elif not open_tags or open_tags[-1].name != tag.name:
        hint = f"close <{open_tags[-1].name}> first" if open_tags else _ESCAPE_HINT
        raise ReceiptError(f"</{tag.name}> closes nothing here", tag.location, hint)
    else:
        open_tags.pop()


def _tag_changes(tag: syntax.Tag) -> Changes:
    if tag.name != "size":
        return _TAGS[tag.name]
    return (("size", conversions.convert(conversions.size, tag.argument, "size", tag.location)),)
