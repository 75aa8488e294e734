"""The steps of ../transcript.py, as python-escpos's users write them. A setting is sent only when it changes."""

import base64
import contextlib
import io

from escpos.exceptions import BarcodeSizeError
from escpos.printer import Dummy
from PIL import Image

PLAIN = {"align": "left", "size": (1, 1), "font": "a", "bold": False, "underline": 0, "invert": False}
# An impact printer has only stripes of eight dots.
IMPACT_IMAGES = {"impl": "bitImageColumn", "high_density_vertical": False, "high_density_horizontal": False}


class Receipt:
    def __init__(self, profile, code_page):
        self.printer = Dummy(profile=profile)
        if code_page.upper() in self.printer.profile.get_code_pages():
            self.printer.charcode(code_page.upper())
        self.is_impact = profile == "TM-U220"
        self.settings = dict(PLAIN)

    def set(self, **wanted):
        changes = {name: value for name, value in wanted.items() if self.settings[name] != value}
        self.settings |= changes
        if size := changes.pop("size", None):
            self.printer.set(custom_size=True, width=size[0], height=size[1])
        self.printer.set(**changes)

    def line(self, side, spans):
        self.set(align=side)
        for span in spans:
            look = span["look"]
            self.set(size=(look["wide"], look["tall"]), font="b" if look["small"] else "a", bold=look["bold"])
            if span["spaces"]:
                self.set(underline=0, invert=False)
                self.printer.text(" " * span["spaces"])
            self.set(underline=int(look["underline"]), invert=look["invert"])
            self.printer.text(span["text"])
        self.printer.ln()

    def picture(self, png):
        self.set(align="center")
        self.printer.image(Image.open(io.BytesIO(base64.b64decode(png))), **(IMPACT_IMAGES if self.is_impact else {}))

    def barcode(self, type, data, module, height, caption):
        self.set(align="center")
        data = "{B" + data if type == "code128" else data
        self.printer.barcode(data, type.upper(), height, module, "BELOW" if caption else "OFF", align_ct=False)

    def qr(self, data, module, level):
        self.set(align="center")
        self.printer.qr(data, ec="LMQH".index(level), size=module, native=True)

    def feed(self):
        self.printer.ln()

    def cut(self):
        self.printer.cut()


def stream(steps, profile, code_page):
    """None if python-escpos refuses a barcode."""
    receipt = Receipt(profile, code_page)
    # python-escpos prints notes about barcodes.
    with contextlib.redirect_stdout(None):
        for step in steps:
            arguments = dict(step)
            try:
                getattr(receipt, arguments.pop("kind"))(**arguments)
            except BarcodeSizeError:
                return None
    return receipt.printer.output
