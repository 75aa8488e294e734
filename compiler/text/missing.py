"""What becomes of a character that the printer lacks, and of one that no font has either."""

import unicodedata

from receiptc.compiler.report import Report
from receiptc.compiler.target import Metrics
from receiptc.compiler.text import fonts
from receiptc.compiler.text.atoms import graphemes
from receiptc.compiler.text.codepages import double_byte_code, plain_characters, repertoire
from receiptc.compiler.text.style import Style
from receiptc.core.errors import Location, ReceiptError

BOX = "\u25a1"


class MissingCharacters:
    """Applies `receipt missing=` to one receipt. `policy` is "draw", "transliterate" or "error"."""

    def __init__(self, policy: str, metrics: Metrics, report: Report) -> None:
        self.policy = policy
        self._metrics = metrics
        self._report = report
        self._has_warned = False

    def under_policy(self, text: str, style: Style, location: Location) -> str:
        """The text without the characters that the printer lacks, for the policies that do not draw them."""
        metrics = self._metrics
        if style.traits.face or plain_characters(metrics).issuperset(text):
            return text
        from anyascii import anyascii

        kept = []
        for line in text.splitlines(keepends=True):
            self._report.check_time()
            for grapheme in graphemes(line):
                if self._needs_no_drawing(grapheme):
                    kept.append(grapheme)
                elif self.policy == "error":
                    hint = "write receipt missing=draw to have it drawn"
                    raise ReceiptError(f"{metrics.name} has no {_named(grapheme)}", location, hint)
                else:
                    kept.append(anyascii(grapheme) or grapheme)
        replaced = "".join(kept)
        if replaced != text:
            self._report.warn(f"characters that {metrics.name} lacks were transliterated", location)
        return replaced

    def _needs_no_drawing(self, grapheme: str) -> bool:
        if grapheme in repertoire(self._metrics) or grapheme in "\n\xa0":
            return True
        if unicodedata.category(grapheme[0]) == "Cf":
            return True
        return len(grapheme) == 1 and double_byte_code(self._metrics, grapheme) is not None

    def stand_in(self, grapheme: str, location: Location) -> str:
        """What prints for a grapheme that no font has: its plain letters where there are some, and else a box."""
        self.report(grapheme, location)
        return _plain_form(grapheme)

    def report(self, grapheme: str, location: Location) -> None:
        """Tells that no font has a grapheme.

        An order must reach the kitchen whatever a customer has typed, so this only warns, once for a receipt.
        """
        if self.policy == "error":
            raise fonts.no_font_has(grapheme).at(location)
        if not self._has_warned:
            self._has_warned = True
            lack = fonts.no_font_has(grapheme)
            outcome = "it and any like it are printed as plain letters, or as a box"
            self._report.warn(f"{lack.message}; {outcome}", location, lack.hint)


def _plain_form(grapheme: str) -> str:
    # Decorative letters have plain ones in Unicode. Failing that, the base character may do without its marks.
    for candidate in (unicodedata.normalize("NFKC", grapheme), unicodedata.normalize("NFKC", grapheme[0])):
        if all(map(fonts.find_face, graphemes(candidate))):
            return candidate
    return BOX


def _named(grapheme: str) -> str:
    return f"{grapheme!r} (U+{ord(grapheme[0]):04X})"
