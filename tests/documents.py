"""Seeded random templates that use the whole language."""

import base64
import io
import random

from PIL import Image

from receiptc.compiler.symbols import KINDS
from receiptc.pipeline.checkup import sample_for

WORDS = [
    *["Tea", "Flat white", "Watermelon", "x", "TOTAL", "12.50", "1,990.00", "7", "a-b", "#4", "{|}", "[@]", "~"],
    *["", " ", "      ", "a  b", "left      right", "one\\ntwo", "supercalifragilistic" * 3],
    *["€5", "£3", "café", "Größe", "Привет", "Ελλάδα", "żółć", "ığş", "─│", "¥", "₧", "ｶﾅ"],
    *["₱10", "₹", "😀", "شاي", "תודה 12", "น้ำ", "नमस्ते", "Việt", "弁当", "한국", "※", "\\\\"],
]
ATTRIBUTES = [
    *["bold", "bold", "underline", "underline=2", "overline", "invert", "color=red", "font=small", "font=tiny"],
    *["size=2", "size=2x1", "size=1x2", "size=3x2", "size=1.5", "spacing=2", "rotate", "smooth"],
    *["line_height=24", "line_height=40", "margin=2", "margin=[3mm, 0]", "upside_down"],
    *["align=center", "align=center", "align=right", "overflow=clip", "overflow=ellipsis"],
    *["italic", "strike", "indent=2", "dir=rtl", "align=end"],
]
TAGS = [("<b>", "</b>"), ("<u>", "</u>"), ("<inv>", "</inv>"), ("<small>", "</small>"), ("<size 2x2>", "</size>")]
DEVICES = ["cut", "cut feed=3mm", "drawer", "beep", "panel lock", "feed", "feed 3", "feed 7dots", "feed 40mm"]
OPTIONS = {
    "wincor-th180": ["", ":width=420", ":two_color=true", ":font_small=9x24,width=384"],
    "epson-tm-t20": ["", ":double_byte=gb18030", ":double_byte=shift_jis"],
    "woosim-rx": ["", ":width=832,run_length=true", ":double_byte=korean,cutter=both,drawers=1"],
    "star-sm": ["", ":width=384"],
    "star-sp300": ["", ":charset=ibm2", ":two_color=true"],
}


class Author:
    def __init__(self, seed, profile):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.profile = profile
        # Half of the documents are plain, since that is where the optimizer has most to do.
        self.words = self.pick([WORDS, WORDS[:19], WORDS[:31]])
        self.fancy = self.pick([0.1, 0.5])

    def chance(self, share):
        return self.random.random() < share

    def string(self, most=4):
        parts = []
        for word in self.random.choices(self.words, k=self.random.randint(1, most)):
            opening, closing = self.pick(TAGS) if self.chance(self.fancy / 3) else ("", "")
            parts.append(opening + word.replace("{", "\\{") + closing)
        return '"' + " ".join(parts) + '"'

    def attributes(self, without=()):
        chosen = self.random.sample(ATTRIBUTES, self.random.randint(1, 3) if self.chance(self.fancy) else 0)
        by_name = {attribute.partition("=")[0]: attribute for attribute in chosen}
        return " ".join(attribute for name, attribute in by_name.items() if name not in without)

    def align(self):
        return f"align={self.pick(['left', 'center', 'right'])}"

    def image(self):
        width, height = self.random.randint(1, 150), self.random.randint(1, 70)
        # Bytes that real-time commands are made of.
        alphabet = self.pick([b"\x10\x04\x01\x05\x14\x02\x00", b"\0\0\0\xff", bytes(range(256))])
        dots = bytes(255 - code for code in self.random.choices(alphabet, k=(width + 7) // 8 * height))
        image, file = Image.frombytes("1", (width, height), dots), io.BytesIO()
        for _ in range(self.pick([0, 0, 2])):
            top = self.random.randrange(height)
            image.paste(1, (0, top, width, top + self.random.randint(1, 30)))
        image.save(file, "PNG")
        return f'image "data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}" {self.align()}'

    def symbol(self):
        kind = self.pick([*KINDS, "qr", "qr", "code128"])
        return f'barcode {kind} "{sample_for(kind)}" {self.align()} {self.pick(["", "module=2", "module=3"])}'

    def table(self):
        count = self.random.randint(2, 3)
        widths = ["*", *self.random.choices(["auto", "4", "9", "25%", "*"], k=count - 1)]
        self.random.shuffle(widths)
        columns = ", ".join(f"{width} {self.pick(['left', 'right', 'right', 'center', 'decimal'])}" for width in widths)
        lines = [f"table columns=[{columns}] border={self.pick(['none', 'none', 'none', 'single', 'double'])}:"]
        if self.chance(0.2):
            extra = self.pick(["rules", 'leader="."', "dir=rtl"])
            lines = [f"table columns=[{columns}] border={self.pick(['none', 'dashed', 'rounded'])} {extra}:"]
        for _ in range(self.random.randint(1, 8)):
            cells = " ".join(self.string(1) for _ in range(count))
            row = f"row {cells} {self.attributes(('margin',))}"
            lines.append("  " + self.pick([row] * 8 + ["rule", f"row {self.string()} span={count}"]))
        return lines

    def row_of_blocks(self, depth):
        lines = [f"row valign={self.pick(['top', 'middle', 'bottom'])}:"]
        for _ in range(2):
            content = [self.pick([f"text {self.string(2)}", self.image(), 'qr "A" module=2'])]
            if self.chance(0.3):
                content = self.block(depth + 2)
            lines += ["  cell:", *("    " + line for line in content)]
        return lines

    def page(self):
        lines = [f"page height=45mm width={self.pick(['100%', '80%'])} {self.align()}:"]
        for _ in range(self.random.randint(1, 4)):
            x, y = self.random.randint(0, 20), self.random.randint(0, 20)
            if self.chance(0.3):
                lines.append(
                    f"  {self.pick(['rect', 'line'])} {x}% {y}% {self.pick([x + 1, 50])}% {self.pick([y + 1, 40])}%"
                )
                continue
            content = f"text {self.string(1)} {self.attributes(('upside_down',))}"
            lines.append(f"  at {x}% {y}% direction={self.pick(['right', 'right', 'up', 'left', 'down'])}:")
            lines.append("    " + self.pick([content] * 4 + ['qr "A" module=2', self.image()]))
        return lines

    def device(self):
        profile = self.profile
        own = (
            ["logo 1"] * bool(profile.logos)
            + ["mark"] * profile.black_mark
            + ['validate "PAID #1"'] * profile.validation
        )
        own += ["form lines=20 tabs=[5, 9]", "vtab", "formfeed"] * profile.forms
        own += ['command "ESC E" 1'] * (profile.dialect in ("escpos", "woosim"))
        return self.pick(DEVICES + own)

    def block(self, depth):
        lines = []
        for _ in range(self.random.randint(1, 3 if depth else 10)):
            kind = self.pick(
                ["text"] * 6
                + ["row", "row", "table", "table", "rule", "image", "symbol", "page", "device", "group", "cells"]
            )
            match kind:
                case "text":
                    lines.append(f"text {self.string()} {self.attributes()} ")
                case "row":
                    lines.append(f"row {self.string(2)} {self.string(1)} {self.attributes()}")
                case "rule":
                    kind = self.pick(["", "double", "dashed", f"title={self.string(2)}"])
                    lines.append(f"rule {kind} {self.attributes(('italic', 'strike', 'indent'))}")
                case "cells" if depth < 2:
                    lines += self.row_of_blocks(depth)
                case "table":
                    lines += self.table()
                case "page":
                    lines += self.page()
                case "group" if depth < 2:
                    lines.append(f"{self.pick(['style', 'style', 'box'])} {self.attributes()}:")
                    lines += ["  " + line for line in self.block(depth + 1)]
                case "device" if not depth:
                    lines.append(self.device())
                case _:
                    lines.append(self.image() if kind == "image" else self.symbol())
        return lines

    def document(self):
        settings = self.pick(
            [""] * 6 + ["receipt copies=2", "receipt upside_down", "receipt one_way", "receipt landscape"]
        )
        return "\n".join([settings, *self.block(0), self.pick(["", "cut"])])
