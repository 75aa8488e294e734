"""The receipts that a template can start from: a very short one, and the library's."""

import base64
from functools import cache
from pathlib import Path
from typing import Any

from receiptc.cli.options import DEFAULT_PRINTER
from receiptc.core.errors import ReceiptError, brief
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.pipeline.data import read_data, sample_beside
from receiptc.pipeline.library import library_receipts, summary_of
from receiptc.rendering import render_file
from receiptc.template import load


def _templates() -> dict[str, Path]:
    paths = [Path(__file__).with_name("first_receipt.rcpt"), *library_receipts()]
    return {path.stem: path for path in paths}


def starts() -> list[dict[str, Any]]:
    """Each receipt's name, the summary in its first line, and its texts."""
    found = []
    for name, path in _templates().items():
        source, data = (file.read_text(encoding="utf-8") for file in (path, sample_beside(path)))
        found.append({"name": name, "summary": summary_of(source), "source": source, "data": data})
    return found


@cache
def picture_of_start(name: str) -> str:
    """A receipt's paper, as a PNG in Base64."""
    path = _templates().get(name)
    if path is None:
        raise ReceiptError(f"the gallery has no receipt {brief(name)}")
    job = load(path).compile(read_data([str(sample_beside(path))], DEFAULT_LIMITS), DEFAULT_PRINTER)
    return base64.b64encode(render_file(job, "png")).decode()
