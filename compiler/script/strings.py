"""Quoted strings: their fields filled in, their tags resolved, and data made safe to print."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from receiptc.compiler.document import Changes, Look, restyled
from receiptc.compiler.expressions.compiling import Expressions
from receiptc.compiler.expressions.functions import Line
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.report import Report
from receiptc.compiler.script import conversions
from receiptc.compiler.script.writer import Lines, Writer
from receiptc.compiler.text import bidi
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax

Part: TypeAlias = str | syntax.Code | syntax.Tag

_TAGS: dict[str, Changes] = {
    "b": (("bold", True),),
    "i": (("italic", True),),
    "s": (("strike", True),),
    "u": (("underline", 1),),
    "inv": (("invert", True),),
    "red": (("color", "red"),),
    "small": (("font", "small"),),
}
# Templates of release 1.0.0 may print these as they are, so they count as tags only in pairs, and only on the paper.
_ONLY_IN_PAIRS = ("i", "s")
_MOST_PARTS = 2000
_MOST_OPEN_TAGS = 20
# A few parts are joined before they are counted, which is quicker. Many together might be too large for that.
_FEW_PARTS = 8
_ESCAPE_HINT = r"write \< for a plain <"
# Latin, Greek and Cyrillic letters and currency signs, which `printable` would leave as they are.
_is_plain = re.compile("[ -~\xa0-\u024f\u0391-\u03ce\u0400-\u045f\u20a0-\u20bf]*+").fullmatch
_LINE_BREAK = "\r\n?|[\u2028\u2029]"
_CONTROL = "[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]"
_SPACES = str.maketrans(dict.fromkeys("\t\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u205f", " "))
_SPACES |= str.maketrans(dict.fromkeys("\u2007\u202f", "\xa0"))
# Normalising a long pile of accents takes quadratic time, so long text is normalised in parts.
_NORMALISED_AT_ONCE = re.compile(r"(?s).{1,1000}[\u0300-\u036f]{0,8}")


def printable(text: str, report: Report, location: Location) -> str:
    """Text in NFC, whose only control character is the line break."""
    if not text.isprintable():
        text = re.sub(_LINE_BREAK, "\n", text).translate(_SPACES)
        if dropped := re.search(_CONTROL, text):
            message = f"a control character (U+{ord(dropped[0]):04X}) was dropped from the text"
            report.warn(message, location, "remove it from the data")
            text = re.sub(_CONTROL, "", text)
    if text.isascii():
        return text
    return "".join([unicodedata.normalize("NFC", part) for part in _NORMALISED_AT_ONCE.findall(text)])


def parts_of(value: syntax.Value, is_printed: bool = False) -> tuple[Part, ...]:
    """The literal texts, fields and tags of a value that is used as a string."""
    if isinstance(value, syntax.ListValue):
        raise ReceiptError("text is needed here, not a list", value.location, 'write "text"')
    if isinstance(value, syntax.Word):
        return (value.text,)
    if isinstance(value, syntax.Code):
        return (value,)
    paired = _paired_tags(value.parts) if is_printed else set()
    parts: list[Part] = []
    for index, part in enumerate(value.parts):
        if isinstance(part, syntax.Tag) and part.name in _ONLY_IN_PAIRS and index not in paired:
            part = f"</{part.name}>" if part.closing else f"<{part.name}>"
        parts.append(part)
    return tuple(parts)


def _paired_tags(parts: Sequence[Part]) -> set[int]:
    """The indexes of the tags that have a partner, with no other tag left open or closed across them."""
    paired = set()
    open_tags: list[tuple[str, int]] = []
    for index, part in enumerate(parts[: 2 * _MOST_PARTS]):
        if not isinstance(part, syntax.Tag):
            continue
        if not part.closing:
            open_tags.append((part.name, index))
            continue
        # A lone <i> or <s> inside this tag is text.
        depth = len(open_tags)
        while depth and open_tags[depth - 1][0] != part.name and open_tags[depth - 1][0] in _ONLY_IN_PAIRS:
            depth -= 1
        if depth and open_tags[depth - 1][0] == part.name:
            paired |= {open_tags[depth - 1][1], index}
            del open_tags[depth - 1 :]
    return paired


class String(NamedTuple):
    parts: Sequence[Part]
    location: Location


class Strings:
    """Some strings without tags. `_lines` work out the text of each of their parts, as the tuple `parts`."""

    def __init__(self, strings: Sequence[String], expressions: Expressions) -> None:
        self._parts: list[str | syntax.Code] = []
        self._places: list[Location] = []
        # Which of the parts each string is made of.
        self._extents: list[slice] = []
        for string in strings:
            start = len(self._parts)
            for part in string.parts or ("",):
                if isinstance(part, syntax.Tag):
                    raise ReceiptError(f"the tag <{part.name}> has no meaning here", part.location, _ESCAPE_HINT)
                self._parts.append(part)
                self._places.append(string.location if isinstance(part, str) else part.location)
            self._extents.append(slice(start, len(self._parts)))
        if len(self._parts) > _MOST_PARTS:
            message = f"this statement has over {_MOST_PARTS:,} parts"
            raise ReceiptError(message, self._places[_MOST_PARTS], "split it up")
        self._lines = [Line("parts = ("), *(_line_of(part, expressions) for part in self._parts), Line(")")]
        self._needs_joining = len(self._parts) > len(strings)

    def filling(self, writer: Writer) -> Lines:
        """Lines that set `texts` to the text of each string, exactly as the data has it."""
        return [*self._lines, Line(f"texts = {writer.name_for('filled', self._filled)}(parts, expansion)")]

    def _filled(self, parts: Sequence[str], expansion: Expansion) -> Sequence[str]:
        expansion.text_left -= sum(map(len, parts))
        if expansion.text_left < 0:
            raise self._too_much_text(expansion)
        return self._joined(parts)

    def _too_much_text(self, expansion: Expansion) -> ReceiptError:
        return expansion.limits.refusal("total_text", "the receipt has too much text", self._places[0])

    def _joined(self, parts: Sequence[str]) -> Sequence[str]:
        return ["".join(parts[extent]) for extent in self._extents]


def _line_of(part: str | syntax.Code, expressions: Expressions) -> Line:
    if isinstance(part, str):
        return Line(f"{part!r},")
    return expressions.line("{},", expressions.text(part), part)


class Paragraphs(Strings):
    """The printed texts of one statement. Each paragraph is some values with tags, with a space between two.

    Tags cut a paragraph into several texts, each with a look of its own.
    """

    def __init__(self, paragraphs: Sequence[Sequence[syntax.Value]], expressions: Expressions) -> None:
        tagged = [list(_between_tags(values)) for values in paragraphs]
        super().__init__([string for stretches in tagged for string, _ in stretches], expressions)
        self._has_many_parts = len(self._parts) > _FEW_PARTS
        self._changes = [[changes for _, changes in stretches] for stretches in tagged]
        self._paragraph_of_text = [number for number, stretches in enumerate(tagged) for _ in stretches]

    def looks(self, look: Look) -> list[tuple[Look, ...]]:
        """For each paragraph, the looks of its texts in a statement of this look."""
        return [tuple(restyled(look, changes) for changes in paragraph) for paragraph in self._changes]

    def printing(self, look: str, writer: Writer) -> Lines:
        """Lines that set `texts` to the texts of all the paragraphs, made safe to print. `look` is source too."""
        return [*self._lines, Line(f"texts = {writer.name_for('printed', self._printed)}(parts, {look}, expansion)")]

    def printer(self, writer: Writer) -> Callable[[Scope, Look, Expansion], Sequence[str]]:
        """A function that gives the same texts, for a step."""
        lines = [*self.printing("look", writer), Line("return texts")]
        return writer.expressions.functions.define("scope, look, expansion", lines)

    def _printed(self, parts: Sequence[str], look: Look, expansion: Expansion) -> Sequence[str]:
        if self._has_many_parts and sum(map(len, parts)) > expansion.text_left:
            raise self._too_much_text(expansion)
        whole = "".join(parts)
        expansion.text_left -= len(whole)
        if expansion.text_left < 0:
            raise self._too_much_text(expansion)
        right_to_left = expansion.right_to_left
        if look.dir:
            right_to_left = look.reads_right_to_left(right_to_left, expansion.locale_is_right_to_left)
        if not right_to_left and (whole.isprintable() if whole.isascii() else _is_plain(whole)):
            return self._joined(parts) if self._needs_joining else parts
        if right_to_left or bidi.has_right_to_left(whole):
            parts = self._with_isolated_values(parts, right_to_left)
        places = [expansion.traced(self._places[extent.start]) for extent in self._extents]
        return [
            printable(text, expansion.report, place) for text, place in zip(self._joined(parts), places, strict=True)
        ]

    def _with_isolated_values(self, parts: Sequence[str], right_to_left: bool) -> list[str]:
        """Marks the values of the paragraphs in which text runs both ways, so that each keeps its own order."""
        texts = list(zip(self._extents, self._paragraph_of_text, strict=True))
        mixed = {number for extent, number in texts if right_to_left or any(map(bidi.has_right_to_left, parts[extent]))}
        marked = list(parts)
        for extent, number in texts:
            for index in range(extent.start, extent.stop):
                if number in mixed and isinstance(self._parts[index], syntax.Code):
                    marked[index] = bidi.isolated(parts[index])
        return marked


def _between_tags(values: Sequence[syntax.Value]) -> Iterator[tuple[String, Changes]]:
    """Each stretch of some values that has no tag in it, with what the tags around it do."""
    for number, value in enumerate(values):
        open_tags: list[syntax.Tag] = []
        stretch: list[Part] = [" "] if number else []
        for part in (*parts_of(value, is_printed=True), None):
            if isinstance(part, str | syntax.Code):
                stretch.append(part)
                continue
            if stretch:
                changes = tuple(change for tag in open_tags for change in _tag_changes(tag))
                yield String(stretch, value.location), changes
                stretch = []
            if part is not None:
                _follow(part, open_tags)
        if open_tags:
            tag = open_tags[-1]
            raise ReceiptError(f"<{tag.name}> is never closed", tag.location, f"add </{tag.name}>, or {_ESCAPE_HINT}")


def _follow(tag: syntax.Tag, open_tags: list[syntax.Tag]) -> None:
    if not tag.closing:
        if len(open_tags) >= _MOST_OPEN_TAGS:
            raise ReceiptError("tags are nested too deeply", tag.location, "close some first")
        open_tags.append(tag)
    elif open_tags and open_tags[-1].name == tag.name:
        open_tags.pop()
    else:
        hint = f"close <{open_tags[-1].name}> first" if open_tags else _ESCAPE_HINT
        raise ReceiptError(f"</{tag.name}> closes nothing here", tag.location, hint)


def _tag_changes(tag: syntax.Tag) -> Changes:
    if tag.name == "size":
        return (("size", conversions.convert(conversions.size, tag.argument, "size", tag.location)),)
    return _TAGS[tag.name]
