"""Prints the bytes of the library's receipts on every family, beside the smallest peer and the content alone.

It needs npm and the `test` extra. docs/sizes.md has the method. It exits with 1 if a workload misses its target.
"""

import json
import re
import subprocess
import sys
import unicodedata
from collections import Counter
from itertools import groupby
from typing import NamedTuple

from measuring import HERE, PRINTER, WORKLOADS, sample
from peers import steps_with_escpos
from transcript import flattened, picture, pieces_with_edges, steps_of

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.compiler.layout.frame import CodeBox, Dots, TextLine
from receiptc.core.bitmap import Bitmap
from receiptc.inspection import Inspection
from receiptc.rendering import paper_of

LIBRARY = HERE.parent / "stdlib_templates"
PEERS = HERE / "peers"
ESCPOS, LINE, ENCODER = "python-escpos", "receiptline", "receipt-printer-encoder"
LETTERS = {ESCPOS: "p", LINE: "r", ENCODER: "e"}
# A peer may choose a code page that the printer lacks. Its user would then name one.
CODE_PAGES = {ESCPOS: ("auto", "cp858"), LINE: ("auto",), ENCODER: ("auto", "cp858")}
MOST_OVER_CONTENT = 1.1


def esc_pos(profile, command, mapping):
    return {ESCPOS: profile, LINE: command, ENCODER: {"codepageMapping": mapping, "imageMode": "raster"}}


# The tables, their printers, and for each the peers that speak its language, with their name for it.
GROUPS = {
    "ESC/POS": {
        "wincor-th180": esc_pos("TH230", "escpos", "epson/legacy"),
        "epson-tm-t20": esc_pos("TM-T20II", "epson", "epson"),
        "xprinter-xp-80c": esc_pos("default", "generic", "xprinter"),
        "generic-80": esc_pos("default", "generic", "pos-8360"),
    },
    "Star's thermal printers, and mobile ones": {
        "star-tsp650ii": {LINE: "starlinesbcs", ENCODER: {"language": "star-line"}},
        "star-mc-print3": {LINE: "starsbcs", ENCODER: {"language": "star-prnt"}},
        "star-tsp100": {LINE: "stargraphic"},
        "star-sm": {},
        "woosim-rx": {},
    },
    "Impact printers": {
        "epson-tm-u220": {ESCPOS: "TM-U220", LINE: "impactb"},
        "star-sp700": {LINE: "starimpact"},
        "star-sp300": {},
    },
}


class Receipt(NamedTuple):
    name: str
    template: receiptc.Template
    data: dict

    def frame(self, printer):
        return Inspection(self.template, self.data, printer).lowered.frame

    def job(self, printer):
        return self.template.compile(self.data, printer)


def library():
    files = [*sorted(LIBRARY.glob("*.json")), *sorted(LIBRARY.glob("fiscal/*.json"))]
    return [
        Receipt(file.stem, receiptc.load(file.with_suffix(".rcpt")), json.loads(file.read_bytes())) for file in files
    ]


def workloads():
    sources = {"cafe": "cafe", "grocery": "grocery", "long": "grocery"}
    return [Receipt(name, receiptc.load(WORKLOADS / f"{stem}.rcpt"), sample(name)) for name, stem in sources.items()]


def content_bytes(receipt):
    """One byte for each character, gap and line end, the inked boxes of pictures, and the data of symbols."""
    total = 0
    for item in flattened(receipt.frame(PRINTER).items):
        if isinstance(item, TextLine):
            text, reached = "", 0
            for piece in pieces_with_edges(item, load_profile(PRINTER)):
                text += (" " if piece.x > reached and text else "") + piece.text
                reached = piece.x + piece.width
            total += len(re.sub(r"\s+", " ", text.strip())) + 1
        elif isinstance(item, CodeBox):
            total += len(item.code.payload)
        elif isinstance(item, Dots):
            for _, rows in groupby(item.black.rows, key=bool):
                box = Bitmap(item.black.width, tuple(rows))
                left, right = box.ink_columns()
                total += (right - left) * box.height // 8
    return total


def steps_for(receipt, printer):
    profile = load_profile(printer)
    if profile.prints_text:
        return steps_of(receipt.frame(printer), profile)
    # receiptline sends such a printer only pictures, so its user draws the whole receipt first.
    ink = paper_of(receipt.job(printer)).planes()[0].to_image()
    return [picture(ink.crop((0, 0, ink.width, ink.getbbox()[3]))), {"kind": "cut"}]


def signs_in(text):
    return Counter(character for character in text if character.isalnum() or unicodedata.category(character) == "Sc")


def prints_the_same(stream, steps, printer):
    """Whether the virtual printer shows every letter, digit and currency sign of the steps."""
    wanted = "".join(span["text"] for step in steps for span in step.get("spans", ()))
    shown = "".join(mark.text for mark in paper_of(stream, printer).marks if mark.is_text)
    return signs_in(wanted) <= signs_in(shown)


def streams_of(peer, options, code_page, all_steps, columns):
    if peer == ESCPOS:
        return [steps_with_escpos.stream(steps, options, code_page) for steps in all_steps]
    settings = {"peer": peer, "options": options, "codePage": code_page, "columns": columns}
    jobs = json.dumps([settings | {"steps": steps} for steps in all_steps])
    answer = subprocess.check_output(["node", PEERS / "steps.js"], input=jobs, text=True)
    return [bytes.fromhex(stream) for stream in json.loads(answer)]


def peer_sizes(receipts, printer, peers):
    """For each receipt, the fewest bytes of each peer that prints it."""
    all_steps = [steps_for(receipt, printer) for receipt in receipts]
    columns = load_profile(printer).columns
    sizes = [{} for _ in receipts]
    for peer, options in peers.items():
        for code_page in CODE_PAGES[peer]:
            streams = streams_of(peer, options, code_page, all_steps, columns)
            for found, steps, stream in zip(sizes, all_steps, streams, strict=True):
                if stream and prints_the_same(stream, steps, printer):
                    found[peer] = min(len(stream), found.get(peer, len(stream)))
        for receipt, found in zip(receipts, sizes, strict=True):
            if peer not in found:
                print(f"{peer} does not print all of {receipt.name} on {printer}", file=sys.stderr)
    return sizes


def cell(own, peers):
    if not peers:
        return f"{own:,}"
    smallest = min(peers, key=peers.get)
    theirs = f"{peers[smallest]:,} {LETTERS[smallest]}"
    return f"{own:,} (**{theirs}**)" if peers[smallest] < own else f"{own:,} ({theirs})"


def print_table(title, columns):
    """`columns` has the cells under each heading. All but the first are figures."""
    print(f"\n### {title}\n")
    print(f"| {' | '.join(columns)} |")
    print("|---|" + "--:|" * (len(columns) - 1))
    for cells in zip(*columns.values(), strict=True):
        print(f"| {' | '.join(cells)} |")


def opening_columns(receipts):
    return {
        "Receipt": [f"`{receipt.name}`" for receipt in receipts],
        "Content": [f"{content_bytes(receipt):,}" for receipt in receipts],
    }


def main():
    subprocess.run(["npm", "install", "--silent", "--no-package-lock"], cwd=PEERS, check=True)
    receipts = library()
    for title, printers in GROUPS.items():
        columns = opening_columns(receipts)
        for printer, peers in printers.items():
            own = [len(receipt.job(printer)) for receipt in receipts]
            columns[f"`{printer}`"] = list(map(cell, own, peer_sizes(receipts, printer, peers)))
        print_table(title, columns)

    receipts = workloads()
    sizes = [len(receipt.job(PRINTER)) for receipt in receipts]
    ratios = [size / content_bytes(receipt) for size, receipt in zip(sizes, receipts, strict=True)]
    measured = {f"`{PRINTER}`": [f"{size:,}" for size in sizes], "Ratio": [f"{ratio:.2f}" for ratio in ratios]}
    print_table("The benchmark's workloads", opening_columns(receipts) | measured)
    return max(ratios) > MOST_OVER_CONTENT


if __name__ == "__main__":
    sys.exit(main())
