"""The workloads as python-escpos's users write them. As a program: DATA.json OUT.bin."""

import json
import sys
from pathlib import Path

from escpos.printer import Dummy


def receipt(data, logo=None):
    printer = Dummy(profile="TM-P80")
    printer.set(align="center")
    if logo:
        printer.image(logo)
    printer.set(bold=True, double_width=True, double_height=True)
    printer.textln(data["shop"])
    printer.set(bold=False, normal_textsize=True)
    printer.textln(data["address"])
    printer.set(align="left")
    printer.textln("─" * 48)
    for item in data["items"]:
        printer.textln(f"{item['qty']:>3} {item['name']:<33} {'€' + item['total']:>10}")
    printer.textln("─" * 48)
    printer.set(bold=True)
    printer.textln(f"{'TOTAL':<37} {'€' + data['total']:>10}")
    printer.set(bold=False)
    if logo:
        printer.barcode("{B" + data["order"], "CODE128", height=64, width=2, pos="OFF")
        printer.qr(data["url"], size=4, native=True)
    printer.cut()
    return printer.output


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(receipt(json.loads(Path(sys.argv[1]).read_bytes())))
