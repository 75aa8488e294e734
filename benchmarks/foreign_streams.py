"""Checks that the preview reads other programs' byte streams whole.

    python benchmarks/foreign_streams.py FOLDER [--pictures OUT]

Every manifest.json under the folder lists streams beside it, as in
{"streams": [{"file": "a.bin", "profile": "epson-tm-t20", "expected_text": ["Total"]}]}.
A stream passes if it shows each expected text, white space aside, and holds no unknown character or command.
"""

import argparse
import json
import sys
from pathlib import Path

from receiptc.backends import table_for
from receiptc.backends.commands.table import UNKNOWN
from receiptc.backends.preview.formats import to_png, to_text
from receiptc.backends.preview.paper import UNREAD, Paper
from receiptc.rendering import paper_of


def without_white_space(text: str) -> str:
    return "".join(text.split())


def faults_of(stream: bytes, paper: Paper, expected: list[str]) -> list[str]:
    shown = without_white_space(to_text(paper))
    faults = [f"does not show {text!r}" for text in expected if without_white_space(text) not in shown]
    if unread := sum(mark.text.count(UNREAD) for mark in paper.marks if mark.is_text):
        faults.append(f"{unread} unknown characters")
    for token in table_for(paper.profile).decode(stream):
        if token.name == UNKNOWN:
            faults.append(f"at byte {token.offset}, {token.fault}")
    if not paper.inked_rows:
        faults.append("prints nothing")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description="Checks that the preview reads other programs' byte streams whole.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--pictures", type=Path, metavar="OUT", help="a folder for a PNG of each stream")
    options = parser.parse_args()

    passed = failed = 0
    for manifest in sorted(options.folder.rglob("manifest.json")):
        for entry in json.loads(manifest.read_text("utf-8"))["streams"]:
            path = manifest.parent / entry["file"]
            stream = path.read_bytes()
            paper = paper_of(stream, entry["profile"])
            if options.pictures:
                options.pictures.mkdir(parents=True, exist_ok=True)
                (options.pictures / f"{path.parent.name}-{path.stem}.png").write_bytes(to_png(paper))
            faults = faults_of(stream, paper, entry["expected_text"])
            verdict = "; ".join(faults[:5]) or "whole"
            print(f"{path.relative_to(options.folder)}: {verdict} ({len(paper.diagnostics)} warnings)")
            if faults:
                failed += 1
            else:
                passed += 1
    print(f"{passed} of {passed + failed} streams are read whole")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
