"""The characters of a virtual Star Line Mode or StarPRNT printer."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby

from receiptc.backends.commands.table import Token
from receiptc.backends.dialects.star.machine_later import LaterMachine, hex_digit
from receiptc.backends.preview.characters import Letter
from receiptc.backends.preview.machine import on
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_FONTS = {0: "normal", 1: "small"}
_SPACINGS = {"ESC M": 0, "ESC g": 2, "ESC P": 3, "ESC :": 4}
_KATAKANA_PAGE = 2
_UTF8_PAGE = 128
# The function of ESC GS ) U that switches UTF-8.
_UTF8_SWITCH = 48
_ASCII_OR_OTHER = re.compile("[ -~]+|.", re.DOTALL)
_GLYPH_WIDTH = 12


def _kind_of(letter: Letter) -> str:
    if letter.size == 2:
        return "kanji"
    return "block" if "\u2500" <= letter.character <= "\u259f" else "letter"


def _as_shift_jis(jis: bytes) -> bytes:
    """Pairs of JIS X 0208. One that is no character becomes two bytes that are none either."""
    converted = b""
    for start in range(0, len(jis), 2):
        pair = jis[start : start + 2]
        character = bytes(byte | 0x80 for byte in pair).decode("euc_jp", "ignore")
        converted += character.encode("shift_jis", "ignore") or b"\xff" * len(pair)
    return converted


class TextMachine(LaterMachine):
    """Fonts, sizes, download characters and Kanji."""

    def reset(self) -> None:
        super().reset()
        self.reads_jis = False
        self.reads_utf8 = False
        # A Japanese model starts as its memory switch says. The others always read pairs of bytes.
        self.reads_pairs = bool(self.profile.double_byte)
        self.kanji_spaces = 0, 0
        if self.profile.double_byte:
            self.table = self.table._replace(page=_KATAKANA_PAGE)

    def obey(self, token: Token) -> None:
        """UTF-8 is no page of the profile, and a printer that is set to a double-byte language has none at all."""
        if token.name == "ESC GS t" and not token.fault:
            self.reads_utf8 = token.arguments == (_UTF8_PAGE,)
            if self.reads_utf8 or self.profile.double_byte:
                return
        super().obey(token)

    @on("ESC GS ) U")
    def set_utf8(self, function: int, data: bytes) -> None:
        """Switches UTF-8 on or off. The other functions choose among fonts, which the preview does not."""
        if function == _UTF8_SWITCH:
            self.reads_utf8 = data in (b"\x01", b"1")

    @on("ESC RS F")
    def select_font(self, n: int) -> None:
        """Selects font A or B. The preview has no stand-in for the others."""
        if n in _FONTS:
            self.restyle(font=_FONTS[n])
        else:
            self.skip_undrawn()

    @on(*_SPACINGS)
    def select_pitch(self) -> None:
        """These older commands set the character spacing."""
        self.restyle(spacing=_SPACINGS[self.token.name])

    @on("ESC i")
    def set_size(self, tall: int, wide: int) -> None:
        """Each parameter is a factor less 1."""
        self.resize(wide % 48 + 1, tall % 48 + 1)

    @on("ESC SO", "ESC DC4")
    def switch_height(self) -> None:
        """ESC SO starts double height, and ESC DC4 ends any heightening."""
        self.resize(tall=2 if self.token.name == "ESC SO" else 1)

    @on("ESC GS b")
    def set_smoothing(self, n: int) -> None:
        """Rounds the steps of enlarged characters."""
        self.restyle(smooth=bool(n % 48))

    @on("ESC &")
    def define_glyph(self, font: int, function: int, code: int, data: bytes = b"") -> None:
        """Defines a download character of font A from its rows, or without rows deletes it."""
        if data:
            self.downloads["normal", code] = Bitmap.from_rows(data, 2, _GLYPH_WIDTH)
        else:
            self.downloads.pop(("normal", code), None)

    @on("ESC $")
    def set_shift_jis(self, n: int) -> None:
        """Switches Shift-JIS on a Japanese model. Other models ignore it."""
        if self.profile.double_byte == "shift_jis":
            self.reads_pairs = bool(n % 48)
        elif n % 48 and not self.profile.double_byte:
            self.note("ESC $ is ignored without Kanji; for a Japanese model, set the option double_byte=shift_jis")

    @on("ESC p")
    def start_jis(self) -> None:
        """A Japanese model reads all text as JIS codes from here on. Others take this for a pitch of 14 dots."""
        if self.profile.double_byte == "shift_jis":
            self.reads_jis = True
        else:
            self.restyle(spacing=2)

    @on("ESC q")
    def end_jis(self) -> None:
        """Returns to one byte for each character, or to Shift-JIS."""
        self.reads_jis = False

    @on("ESC s")
    def set_kanji_spacing(self, left: int, right: int) -> None:
        """Adds room beside each double-byte character."""
        self.kanji_spaces = hex_digit(left), hex_digit(right)

    @property
    def double_byte_style(self) -> Style | None:
        """Double-byte characters share the size and the lines of the others, but have their own spacing."""
        if not (self.reads_pairs or self.reads_jis):
            return None
        return self.style.changed(font="normal", spacing=0, download=False)

    def text(self, data: bytes) -> None:
        """Sets characters into the line."""
        if self.reads_utf8:
            self._set_utf8(data)
        else:
            super().text(_as_shift_jis(data) if self.reads_jis else data)

    def _set_utf8(self, data: bytes) -> None:
        offset = self.token.offset
        for part in _ASCII_OR_OTHER.findall(data.decode(errors="surrogateescape")):
            encoded = part.encode(errors="surrogateescape")
            if part.isascii():
                self.set_letters([Letter(character, ord(character), 1) for character in part], self.style, offset)
            else:
                is_broken = unicodedata.category(part) == "Cs"
                cells = 2 if unicodedata.east_asian_width(part) in "WF" else 1
                self.set_letters([Letter("" if is_broken else part, encoded[0], cells)], self.style, offset)
            offset += len(encoded)

    def set_letters(self, letters: Iterable[Letter], style: Style, offset: int) -> int:
        """IBM's block graphics are never bold, lined or inverted, and Kanji may have room at each side."""
        undecorated = style.changed(bold=False, underline=0, overline=False, invert=False)
        if style is undecorated and not any(self.kanji_spaces):
            return super().set_letters(letters, style, offset)
        for kind, run in groupby(letters, key=_kind_of):
            if kind == "kanji" and any(self.kanji_spaces):
                offset = self._set_spaced_kanji(run, style, offset)
            else:
                offset = super().set_letters(run, undecorated if kind == "block" else style, offset)
        return offset

    def _set_spaced_kanji(self, letters: Iterable[Letter], style: Style, offset: int) -> int:
        left, right = self.kanji_spaces
        wide = int(style.traits.size[0])
        for letter in letters:
            self.x += left * wide
            offset = super().set_letters([letter], style, offset)
            self.x += right * wide
        return offset

    def decorated(self, glyphs: Bitmap, style: Style) -> Bitmap:
        """Underlines and overlines are two dots thick, and grow with the height of the text. Inversion keeps them."""
        traits = style.traits
        rows = super().decorated(glyphs, style.changed(underline=0)).rows
        thickness = 2 * int(traits.size[1])
        line = (0,) * thickness if traits.invert else Bitmap.solid(glyphs.width, thickness).rows
        if traits.underline:
            rows = rows[:-thickness] + line
        if traits.overline and not traits.invert:
            rows = line + rows[thickness:]
        return Bitmap(glyphs.width, rows)
