"""A virtual Star Line Mode or StarPRNT printer."""

import re
from typing import Any

from receiptc.backends.preview import symbols
from receiptc.backends.preview.machine import on
from receiptc.backends.preview.star import StarMachine
from receiptc.backends.preview.thermal import signed
from receiptc.backends.starline.speller import BARCODE_KINDS
from receiptc.compiler.bitmap import Bitmap
from receiptc.compiler.symbols import TWO_WIDTHS, checks, linear
from receiptc.grammar.errors import ReceiptError

# Narrow and wide bars of the nine modes.
_TWO_WIDTH_MODES = ((2, 6), (3, 9), (4, 12), (2, 5), (3, 8), (4, 10), (2, 4), (3, 6), (4, 8))
_ITF_MODES = ((2, 5), (4, 10), (6, 15), (2, 4), (4, 8), (6, 12), (2, 6), (3, 9), (4, 12))
_PERCENT = {b"0": b"%", b"5": b"\x7f", b"1": checks.FNC1.encode("latin-1")}


def _unescaped(match: re.Match[bytes]) -> bytes:
    return _PERCENT.get(match[1], bytes([match[1][0] - 64]) if b"@" <= match[1] <= b"_" else b"")


class StarLineMachine(StarMachine):
    def reset(self) -> None:
        super().reset()
        self.symbol_settings: dict[str, Any] = {}

    @on("ESC RS F")
    def select_font(self, n: int) -> None:
        self.restyle(font="small" if n else "normal")

    @on("ESC GS t")
    def select_page(self, n: int) -> None:
        self.table = self.table._replace(page=n)

    @on("ESC SP", "ESC M")
    def set_character_spacing(self, n: int = 0) -> None:
        self.restyle(spacing=n if n < 16 else int(chr(n), 16))

    @on("ESC i")
    def set_size(self, tall: int, wide: int) -> None:
        self.resize(wide % 48 + 1, tall % 48 + 1)

    @on("ESC 0", "ESC z")
    def set_spacing(self, n: int = 0) -> None:
        self.spacing = 32 if n % 48 else 24

    @on("ESC I", "ESC J")
    def feed_dots(self, n: int) -> None:
        self.advance(n if self.token.name == "ESC I" else 2 * n)

    @on("ESC GS a")
    def set_alignment(self, n: int) -> None:
        self.align = n % 48

    @on("ESC GS A", "ESC GS R")
    def move(self, x: int) -> None:
        self.move_to(x if self.token.name == "ESC GS A" else self.x + signed(x))

    @on("ESC K", "ESC L", "ESC X", "ESC k")
    def bit_image(self, size: int, data: bytes) -> None:
        name = self.token.name
        if name == "ESC k":
            self.buffer_image(Bitmap.from_rows(data, size))
        else:
            self.buffer_image(
                Bitmap.from_columns(data, 3)
                if name == "ESC X"
                else Bitmap.from_columns(data, 1).scaled(3 if name == "ESC K" else 1, 3)
            )

    def print_block(self, bitmap: Bitmap, label: str, red: Bitmap | None = None, turns: bool = True) -> None:
        if self.items:
            self.line_feed()
        super().print_block(bitmap, label, red, turns)

    @on("ESC GS S")
    def raster(self, m: int, stride: int, height: int, n: int, data: bytes) -> None:
        self.print_block(Bitmap.from_rows(data, stride), "")

    @on("ESC FS p")
    def stored_logo(self, n: int, m: int) -> None:
        self.print_stored(f"logo {n}")

    @on("ESC b")
    def barcode(self, number: int, hri: int, mode: int, height: int, data: bytes) -> None:
        kind, mode = BARCODE_KINDS[number % 48], mode % 48

        def draw() -> tuple[Bitmap, str]:
            if kind in TWO_WIDTHS:
                text = checks.checked(kind, ("0" * (kind == "itf" and len(data) % 2) + data.decode("latin-1")))
                bars = symbols.bars(
                    linear.bars(kind, text, *(_ITF_MODES if kind == "itf" else _TWO_WIDTH_MODES)[mode - 1]), height
                )
            elif mode > 3:
                raise ReceiptError(f"{kind} has no mode {mode}")
            else:
                bars, text = symbols.barcode(
                    self.profile, kind, re.sub(rb"(?s)%(.)", _unescaped, data), mode + 1, height
                )
            return symbols.captioned(self.profile, bars, text, "none" if hri % 2 else "below"), f"{kind} {text}"

        self.print_symbol(draw)

    @on(
        *(f"ESC GS y {name}" for name in ("S 1", "S 2", "D 1")),
        *(f"ESC GS x {name}" for name in ("S 0", "S 1", "S 2", "S 3", "D")),
    )
    def set_symbol(self, *values: Any) -> None:
        self.symbol_settings[self.token.name[7:]] = values[-1] if self.token.name != "ESC GS x S 0" or values[0] else 0

    @on("ESC GS y P")
    def print_qr(self) -> None:
        setting = self.symbol_settings.get
        self.print_symbol(
            lambda: symbols.matrix_symbol(
                self.profile, "qr", setting("y D 1", b""), setting("y S 2", 3), "LMQH"[setting("y S 1", 0)]
            )
        )

    @on("ESC GS x P")
    def print_pdf417(self) -> None:
        setting = self.symbol_settings.get
        shape = setting("x S 2", 2), str(setting("x S 1", 1)), min(30, setting("x S 0", 0)), setting("x S 3", 3)
        self.print_symbol(lambda: symbols.matrix_symbol(self.profile, "pdf417", setting("x D", b""), *shape))

    @on("ESC d")
    def cut_paper(self, n: int) -> None:
        if self.items:
            self.line_feed()
        self.cut(n % 2 == 0, 0 if n % 48 > 1 else None)

    @on("ESC GS BEL")
    def buzz(self, m: int, on: int, off: int) -> None:
        self.beep()


MACHINE = StarLineMachine
