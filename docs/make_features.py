"""Writes features.md, by compiling each feature for each printer."""

from pathlib import Path

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.behaviours import distinct_printers
from receiptc.compiler.ir.ops import Cut, Page, Raster, lines_of
from receiptc.compiler.symbols import KINDS
from receiptc.inspection import Inspection
from receiptc.pipeline.checkup import sample_for

INTRODUCTION = """# Features by printer

`python docs/make_features.py` makes this page by compiling each feature with default options, for one profile of each
distinct behaviour. Other [models](models.md) differ from these in their code pages, rarer symbols and devices.

| Entry | Meaning |
|---|---|
| native | The printer's own character, style or command |
| drawn | A bitmap or a download character |
| fed | There is no cutter, so the paper is fed to the tear bar |
| warning | Left out, or replaced by the nearest thing, with a warning |
| refused | An error |
"""
STYLES = (
    "bold underline underline=2 overline invert color=red font=small font=tiny font=wide size=2 size=6 size=1.5 "
    "spacing=2 rotate upside_down"
)
SCRIPTS = {
    "Western": "é", "Euro sign": "€", "Central European": "ż", "Turkish": "ğ", "Greek": "λ", "Cyrillic": "Ж",
    "Hebrew": "ש", "Arabic": "شاي", "Thai": "น้ำ", "Devanagari": "चाय", "Vietnamese": "ệ", "Katakana": "ｶ",
    "CJK": "弁", "Emoji": "😀",
}  # fmt: skip
DEVICES = (
    "cut",
    "cut full",
    "drawer 1",
    "drawer 2",
    "beep",
    "panel lock",
    "logo 1",
    "mark",
    "formfeed",
    'validate "A"',
)
SECTIONS = {
    "Styles": {f"`{style}`": f'text "A" {style}' for style in STYLES.split()},
    "Scripts": {name: f'text "{text}"' for name, text in SCRIPTS.items()},
    "Symbols": {f"`{kind}`": f'barcode {kind} "{sample_for(kind)}" hri=none' for kind in KINDS},
    "Pages and devices": {
        "text in a `page`": 'page:\n  at 0 0:\n    text "A"',
        "`rect` in a `page`": "page:\n  rect 0 0 50 50",
        **{f"`{statement}`": statement for statement in DEVICES},
    },
}


def outcome(source, printer):
    try:
        template = receiptc.loads(source)
        job = template.compile(None, printer)
    except receiptc.ReceiptError:
        return "refused"
    if job.warnings:
        return "warning"
    ops = Inspection(template, None, printer).lowered.program.ops
    if load_profile(printer).cutter == "none" and any(isinstance(op, Cut) for op in ops):
        return "fed"
    parts = [*ops, *(placed.item for op in ops if isinstance(op, Page) for placed in op.items)]
    runs = [run for op in ops for line in lines_of(op) for run in line.runs]
    drawn = Raster in map(type, parts) or any(run.is_strip or run.style.traits.download for run in runs)
    return "drawn" if drawn else "native"


def table(features):
    """Printers that do alike share a column."""
    columns = {}
    for printer in distinct_printers():
        columns.setdefault(tuple(outcome(source, printer) for source in features.values()), []).append(printer)
    rows = [["", *("<br>".join(printers) for printers in columns.values())], ["---"] * (len(columns) + 1)]
    return "".join(f"| {' | '.join(row)} |\n" for row in [*rows, *zip(features, *columns, strict=True)])


def page():
    return INTRODUCTION + "".join(f"\n## {title}\n\n{table(features)}" for title, features in SECTIONS.items())


if __name__ == "__main__":
    Path(__file__).with_name("features.md").write_text(page(), encoding="utf-8")
