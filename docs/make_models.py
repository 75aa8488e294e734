"""Writes models.md from the catalogue in backends/profiles/models."""

# The text of the page has long lines.
# ruff: noqa: E501

from collections import Counter
from itertools import groupby
from pathlib import Path

from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.behaviours import distinct_printers
from receiptc.backends.profiles.models import EVIDENCE, all_models

INTRODUCTION = """# Models

receiptc knows {count} models. Give `-p` the name on the printer's label, in any case and spacing, or the name of its profile.
`receiptc printers WORD` searches this list, and `python docs/make_models.py` makes this page.

**No profile has been tested on hardware.** The evidence says how sure each is. The
[test page](adding-a-printer.md#2-print-the-test-page) shows whether a profile fits your printer, and [Printers](printers.md)
says what to do if yours is not here.

| Evidence | Meaning | Models |
|---|---|--:|
{evidence}

Other names for a model are not counted, nor are the rows marked †: series, and other modes or fittings of a model.
Widths are in dots, or half dots on impact printers, with the default in bold. `receiptc check` without `-p` takes the profiles
marked ✓, one for each distinct behaviour.
"""
CREDITS = """
## Credits

Facts about these models were taken from the projects below, compared with each other and with makers' documents, and changed
where they disagreed. None of the projects endorses receiptc.

| Project | By | Licence |
|---|---|---|
| [escpos-printer-db](https://github.com/receipt-print-hq/escpos-printer-db) | Its contributors | [CC BY 4.0](https://creativecommons.org/licenses/by/4.0/) |
| [ReceiptPrinterEncoder](https://github.com/at-point-of-sale/ReceiptPrinterEncoder), and WebUSBReceiptPrinter for USB ids | Niels Leenheer | MIT |
| [ha-escpos-thermal-printer](https://github.com/cognitivegears/ha-escpos-thermal-printer) | cognitivegears | MIT |
| [escpost](https://github.com/receiptful/escpost) | Receiptful | Apache-2.0 |
| [escpos-php](https://github.com/mike42/escpos-php), for its users' reports | Michael Billington and contributors | MIT |
"""
HEADER = "| Label | Profile | Dialect | Widths | Evidence | Rests on | Note |\n|---|---|---|---|---|---|---|\n"


def row(model, distinct):
    profile = load_profile(model.name)
    widths = [f"**{width}**" if width == profile.width else str(width) for width in profile.widths or [profile.width]]
    cells = [
        ", ".join(model.labels) + ("" if model.is_model else " †"),
        f"`{model.name}`" + (" ✓" if model.name in distinct else ""),
        profile.dialect,
        ", ".join(widths),
        model.evidence,
        profile.basis.removesuffix("; untested on hardware"),
        model.note,
    ]
    return f"| {' | '.join(cells)} |\n"


def page():
    models, distinct = all_models(), distinct_printers()
    counts = Counter(model.evidence for model in models if model.is_model)
    evidence = "\n".join(f"| {level} | {meaning} | {counts[level]} |" for level, meaning in EVIDENCE.items())
    sections = [
        f"\n## {maker}\n\n{HEADER}" + "".join(row(model, distinct) for model in its_models)
        for maker, its_models in groupby(models, key=lambda model: model.maker.name)
    ]
    return INTRODUCTION.format(count=counts.total(), evidence=evidence) + "".join(sections) + CREDITS


if __name__ == "__main__":
    Path(__file__).with_name("models.md").write_text(page(), encoding="utf-8")
