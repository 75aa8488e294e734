"""The pages that show commands with their output are true, step by step."""

import contextlib
import shutil
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT
from walkthrough import Walk, same_picture, shows

DOCS = ROOT / "docs"
TUTORIAL = DOCS / "tutorial.md"
GUIDES = [page for page in sorted(DOCS.glob("*.md")) if "```console\n" in page.read_text(encoding="utf-8")]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def follow(page):
    with contextlib.closing(Walk(page)) as walk:
        walk.follow()


def test_the_tutorial_prints_the_receipt_that_it_shows():
    follow(TUTORIAL)
    on_the_printer = sorted(Path("printer-0").glob("*.png"))
    # One each from the command with -p and --to, the command with --device, and the program.
    assert len(on_the_printer) == 3
    for paper in [*on_the_printer, "jobs/job-0001.png"]:
        assert same_picture(paper, DOCS / "images" / "guides" / "sale.png")


@pytest.mark.parametrize("page", [page for page in GUIDES if page != TUTORIAL], ids=lambda page: page.name)
def test_guide(page):
    for name in ("logo.png", "cafe.rcpt", "cafe.json"):
        shutil.copy(EXAMPLES / name, name)
    follow(page)


@pytest.mark.parametrize(
    ("shown", "printed", "agree"),
    [
        ("a\n...\nd\n", "a\nb\nc\nd\n", True),
        ("printed 5 bytes\n", "printed 1,200 bytes\n", True),
        ("printed 5 bytes\n", "sent 5 bytes\n", False),
        ("a  b\n", "a b\n", False),
        ("", "warning: unexpected\n", False),
    ],
)
def test_how_output_is_compared(shown, printed, agree):
    assert shows(shown, printed) == agree


def test_a_page_that_shows_other_output_fails():
    Path("page.md").write_text("```console\n$ receiptc new queue_ticket\nwrote nothing\n```\n")
    with pytest.raises(AssertionError, match=r"wrote queue_ticket\.rcpt"):
        follow(Path("page.md"))
