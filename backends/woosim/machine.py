"""A virtual Woosim or Star mobile printer."""

from receiptc.backends.preview import symbols
from receiptc.backends.preview.machine import on
from receiptc.backends.preview.thermal import ThermalMachine
from receiptc.backends.thermal import FONT_NUMBERS
from receiptc.backends.woosim.speller import MATRIX_KINDS
from receiptc.compiler.bitmap import Bitmap, compose
from receiptc.compiler.codepages import DOUBLE_BYTE
from receiptc.compiler.ir import Rectangle
from receiptc.compiler.symbols import CLASSIC, DATABAR, ONE_ROW
from receiptc.compiler.symbols.checks import FNC1
from receiptc.grammar.errors import ReceiptError


def _unpacked(data: bytes) -> bytes:
    plain, index = bytearray(), 0
    while index < len(data):
        count, repeats = data[index] % 64, data[index] >= 0xC0
        plain += data[index + 1 : index + 2] * count if repeats else data[index + 1 : index + 1 + count]
        index += 2 if repeats else 1 + count
    return bytes(plain)


class WoosimMachine(ThermalMachine):
    anchors_top = True
    printing_text = False
    realtime_commands = ("DLE EOT EOT",)

    def reset(self) -> None:
        super().reset()
        self.bar_height, self.bar_module = 60, 2
        self.matrix_kind = "pdf417"

    def font_of_modes(self, n: int) -> str:
        return FONT_NUMBERS[n & 7] if n & 7 < 3 else "reserved"

    @on("ESC t")
    def select_page(self, n: int) -> None:
        self.table = self.table._replace(page=DOUBLE_BYTE if n == 255 else n)

    def is_free_to_move(self) -> bool:
        if self.align and not self.in_page:
            self.note(f"{self.token.name} cannot be used while text is centred or right-aligned")
        return self.in_page or not self.align

    def move_to(self, x: int) -> None:
        if self.is_free_to_move():
            super().move_to(x)

    def tab(self) -> None:
        if self.is_free_to_move():
            super().tab()

    def aligned(self, width: int) -> int:
        """Only text is aligned."""
        return super().aligned(width) if self.printing_text else self.left

    def print_line(self) -> int:
        self.printing_text = bool(self.items and self.items[0].text)
        height = super().print_line()
        self.printing_text = False
        return height

    @on("GS L", "GS W")
    def set_margin(self, dots: int) -> None:
        if self.items:
            self.line_feed()
        left, width = (dots, self.area_width) if self.token.name == "GS L" else (self.left, dots)
        if left + (width if self.token.name == "GS W" else 0) > self.profile.width:
            self.note(f"{self.token.name} is ignored: it reaches past the paper")
        else:
            self.left, self.area_width = left, width

    @on("ESC O")
    def move_to_point(self, x: int, y: int) -> None:
        if self.needs_page():
            self.move_to(x)
            self.move_down_to(y)

    @on("ESC X 4", "ESC X 3")
    def band(self, stride: int, height: int, data: bytes) -> None:
        if self.token.name == "ESC X 3":
            data = _unpacked(data)[: stride * height]
        if self.in_page:
            self.print_block(Bitmap.from_rows(data, stride), "")
        else:
            self.buffer_image(Bitmap.from_rows(data, stride))

    @on("ESC X 2")
    def print_band(self, height: int) -> None:
        self.advance(height)

    @on("GS i")
    def draw_box(self, width: int, height: int, thickness: int) -> None:
        if self.needs_page() and thickness:
            box = Rectangle(0, min(4096, width or thickness), min(4096, height or thickness), thickness)
            x = self.x
            self.print_block(compose(box.width, box.height, box.bars()), "")
            self.x = x

    @on("GS H")
    def set_hri(self, n: int) -> None:
        self.hri = "below" if n & 1 else "none"

    def print_barcode(self, kind: str, data: bytes, height: int) -> None:
        def draw() -> tuple[Bitmap, str]:
            bars, text = symbols.barcode(self.profile, kind, data, self.bar_module, height, "BA")
            return symbols.captioned(self.profile, bars, text, self.hri), f"{kind} {text}"

        self.print_symbol(draw)

    @on("GS k")
    def barcode(self, m: int, data: bytes) -> None:
        kind = CLASSIC[m % 65]
        if kind == "itf" and len(data) % 2:
            data = b"0" + data
        self.print_barcode(kind, data.replace(b"\xc1", FNC1.encode("latin-1")), self.bar_height)

    @on("GS 1")
    def databar(self, number: int, segments: int, data: bytes) -> None:
        kind = DATABAR[number]
        shape = self.bar_height if kind in ONE_ROW else segments // 2 * (number == 6)
        self.print_barcode(kind, data if number > 4 else data.zfill(13), shape)

    @on("GS Z")
    def select_matrix(self, n: int) -> None:
        self.matrix_kind = MATRIX_KINDS[n]

    @on("ESC Z")
    def matrix(self, m: int, n: int, k: int, data: bytes) -> None:
        kind = self.matrix_kind

        def draw() -> tuple[Bitmap, str]:
            if kind == "maxicode" and 2 <= m <= 6:
                return symbols.matrix_symbol(self.profile, kind, data, 1)
            if kind == "qr" and chr(n) in "LMQH" and 1 <= k <= 8:
                return symbols.matrix_symbol(self.profile, kind, data, k, chr(n), m)
            if kind == "datamatrix" and 1 <= k <= 8:
                return symbols.matrix_symbol(self.profile, kind, data, k)
            micro = kind == "micropdf417"
            if (
                "pdf417" in kind
                and 1 <= m <= (30 if kind == "pdf417" else 4)
                and n <= (44 if micro else 8)
                and 2 <= k <= 5
            ):
                return symbols.matrix_symbol(self.profile, kind, data, self.bar_module, "" if micro else str(n), m, k)
            raise ReceiptError(f"m={m}, n={n} or k={k} is out of range for {kind}")

        self.print_symbol(draw)

    @on("ESC f")
    def stored_logo(self, n: int) -> None:
        self.print_stored(f"logo {n + 1}")

    def print_and_leave_page(self) -> None:
        if self.in_page or self.previous.name != "ESC f":
            super().print_and_leave_page()

    @on("ESC P")
    def set_mark_distance(self, rows: int) -> None:
        self.paper.event("mark_distance", str(rows))

    @on("ESC z ESC y")
    def feed_to_mark(self) -> None:
        """Where the next mark is, only the paper knows."""
        self.advance(0)
        self.paper.event("mark")

    @on("GS V", "ESC i")
    def cut_paper(self, n: int = 1) -> None:
        self.cut(n == 0)

    @on("ESC p")
    def pulse(self, m: int, on: int, off: int) -> None:
        self.open_drawer(m % 48 + 1)

    @on("ESC M", "ESC N")
    def read_card(self, n: int = 0, data: bytes = b"") -> None:
        if n not in (83, 88):
            self.note(f"{self.token.name} starts the card reader, which waits for a card")


MACHINE = WoosimMachine
