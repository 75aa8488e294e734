"""What many tests share."""

import os
import shutil
from pathlib import Path
from textwrap import dedent

import pytest

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.behaviours import distinct_printers
from receiptc.inspection import Inspection
from receiptc.rendering import paper_of

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
WORKLOADS = ROOT / "benchmarks" / "workloads"
PRINTERS = distinct_printers()
# The TSP100 takes only bitmaps, so its paper carries no characters to read back.
TEXT_PRINTERS = [name for name in PRINTERS if name != "star-tsp100"]
DOT_MATRIX = [name for name in PRINTERS if load_profile(name).coarse]
TH180 = "wincor-th180"
# These keep Chromium from looking for the network.
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def job_of(source, printer=TH180, data=None, optimize=True, **options):
    return receiptc.loads(dedent(source), **options).compile(data, printer, optimize)


def bytes_of(source, printer=TH180, data=None, optimize=True, **options):
    return bytes(job_of(source, printer, data, optimize, **options))


def frame_of(source, printer=TH180, data=None):
    return Inspection(receiptc.loads(dedent(source)), data, printer).lowered.frame


def printed(source, printer=TH180, data=None, optimize=True, **options):
    """The virtual printer's paper, which must carry no diagnostic."""
    paper = paper_of(job_of(source, printer, data, optimize, **options))
    assert not paper.diagnostics
    return paper


def lines_of(source, printer=TH180, data=None, **options):
    image = receiptc.render(job_of(source, printer, data, **options))
    assert not image.info["diagnostics"]
    return image.info["text"].splitlines()


def error_of(source, printer=TH180, data=None, **options):
    with pytest.raises(receiptc.ReceiptError) as caught:
        job_of(source, printer, data, **options)
    return caught.value


def ink_box(paper):
    """Left, top, right and bottom of the black dots."""
    return paper.planes()[0].to_image().getbbox()


def dots_of(plane, dot_width=1):
    return {(x, y) for y, row in enumerate(plane.bits()) for x, bit in enumerate(row[::dot_width]) if bit == "1"}


def pieces_in(dots):
    """How many patches of ink do not touch each other."""
    left, pieces = set(dots), 0
    while left:
        pieces += 1
        reached = [left.pop()]
        while reached:
            x, y = reached.pop()
            beside = left & {(x + across, y + down) for across in (-1, 0, 1) for down in (-1, 0, 1)}
            left -= beside
            reached += beside
    return pieces


def program(name):
    """The path of a program that a test needs. Without it the test is skipped, but not in CI."""
    path = shutil.which(name)
    if not path:
        (pytest.fail if os.environ.get("RECEIPTC_TEST_EVERYTHING") else pytest.skip)(f"{name} is not installed")
    return path
