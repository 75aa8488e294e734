"""Quoted strings: their fields filled in, their tags resolved, and data made safe to print."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import TypeAlias

from receiptc.compiler.document import Changes, Look, Spans, restyled
from receiptc.compiler.expand import conversions
from receiptc.compiler.expand.expressions import Expressions, failure
from receiptc.compiler.expand.state import Expansion, Scope
from receiptc.compiler.expand.values import to_text
from receiptc.compiler.report import Report
from receiptc.grammar import syntax
from receiptc.grammar.errors import Location, ReceiptError

Fill: TypeAlias = Callable[[Scope, Expansion], str]
FillSpans: TypeAlias = Callable[[Scope, Look, Expansion], Spans]

_TAGS: dict[str, Changes] = {
    "b": (("bold", True),),
    "u": (("underline", 1),),
    "inv": (("invert", True),),
    "red": (("color", "red"),),
    "small": (("font", "small"),),
}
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


def compile_text(
    parts: Sequence[str | syntax.Code | syntax.Tag], expressions: Expressions, location: Location, clean: bool = True
) -> Fill:
    """The text of a string without tags. With `clean`, it is made printable."""
    if len(parts) == 1 and isinstance(parts[0], syntax.Code):
        return _field(parts[0], expressions, clean)
    pieces: list[str | Fill] = []
    for part in parts:
        if isinstance(part, syntax.Tag):
            raise ReceiptError(f"the tag <{part.name}> has no meaning here", part.location, r"write \< for a plain <")
        pieces.append(part if isinstance(part, str) else _field(part, expressions, clean=False))
    size = sum(len(piece) for piece in pieces if isinstance(piece, str))

    def fill(scope: Scope, expansion: Expansion) -> str:
        _spend(expansion, size, location)
        text = "".join([piece if isinstance(piece, str) else piece(scope, expansion) for piece in pieces])
        return printable(text, expansion.report, location) if clean else text

    return fill


def _spend(expansion: Expansion, size: int, location: Location) -> None:
    expansion.text_left -= size
    if expansion.text_left < 0:
        raise expansion.limits.refusal("total_text", "the receipt has too much text", location)


def _field(code: syntax.Code, expressions: Expressions, clean: bool) -> Fill:
    evaluate, location = expressions.compile(code), code.location

    def fill(scope: Scope, expansion: Expansion) -> str:
        try:
            value = evaluate(scope)
            kind = type(value)
            text: str = value if kind is str else str(value) if kind is int and -1e15 < value < 1e15 else to_text(value)
        except Exception as error:
            raise failure(error, location) from error
        expansion.text_left -= len(text)
        if expansion.text_left < 0:
            _spend(expansion, 0, location)
        return (
            text
            if not clean or (text.isascii() and text.isprintable())
            else printable(text, expansion.report, location)
        )

    return fill


def compile_spans(values: Sequence[syntax.Value], expressions: Expressions) -> FillSpans:
    """Strings with tags, one after the other, with a space between two."""
    pieces: list[tuple[Fill, Changes]] = []
    for index, value in enumerate(values):
        open_tags: list[syntax.Tag] = []
        plain: list[str | syntax.Code] = [" "] if index else []
        for part in (*parts_of(value), None):
            if isinstance(part, str | syntax.Code):
                plain.append(part)
                continue
            if plain:
                changes = tuple(change for tag in open_tags for change in _tag_changes(tag))
                pieces.append((compile_text(plain, expressions, value.location), changes))
                plain = []
            if part is not None:
                _follow(part, open_tags)
        if open_tags:
            name = open_tags[-1].name
            raise ReceiptError(
                f"<{name}> is never closed", open_tags[-1].location, rf"add </{name}>, or write \< for a plain <"
            )

    def fill(scope: Scope, look: Look, expansion: Expansion) -> Spans:
        return tuple(
            [(text(scope, expansion), restyled(look, changes) if changes else look) for text, changes in pieces]
        )

    return fill


def _follow(tag: syntax.Tag, open_tags: list[syntax.Tag]) -> None:
    if not tag.closing:
        if len(open_tags) >= 20:
            raise ReceiptError("tags are nested too deeply", tag.location, "close some first")
        open_tags.append(tag)
    elif not open_tags or open_tags[-1].name != tag.name:
        hint = f"close <{open_tags[-1].name}> first" if open_tags else r"write \< for a plain <"
        raise ReceiptError(f"</{tag.name}> closes nothing here", tag.location, hint)
    else:
        open_tags.pop()


def _tag_changes(tag: syntax.Tag) -> Changes:
    if tag.name != "size":
        return _TAGS[tag.name]
    return (("size", conversions.convert(conversions.size, tag.argument, "size", tag.location)),)
