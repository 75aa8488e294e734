"""A snapshot test for a receipt. After a change that is meant, run it with UPDATE_SNAPSHOTS=1."""

import json
import os
from pathlib import Path

import receiptc

HERE = Path(__file__).parent


def test_cafe_receipt():
    data = json.loads((HERE / "cafe.json").read_text(encoding="utf-8"))
    job = receiptc.load(HERE / "cafe.rcpt").compile(data, printer="epson-tm-t20", strict=True)
    text, snapshot = receiptc.render(job).info["text"], HERE / "cafe.snapshot.txt"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        snapshot.write_text(text, encoding="utf-8")
    assert text == snapshot.read_text(encoding="utf-8")
