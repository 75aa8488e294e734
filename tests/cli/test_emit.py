"""`receiptc compile --emit`."""

import pytest
from support import EXAMPLES, ROOT

STAGES = ["document", "frame", "ir"]


@pytest.mark.parametrize("stage", STAGES)
def test_the_architecture_page_shows_what_is_printed(cli, stage):
    outcome = cli("compile", EXAMPLES / "tea.rcpt", "-p", "epson-tm-t20", "--emit", stage)
    assert "'Till 4'" in outcome.text
    assert f"```text\n{outcome.text}```" in (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize(
    ("name", "words"), [("ticket.rcpt", "NIGHT TRAIN"), ("tables.receipt", "Harbour Market"), ("menu.rcpt", "Soups")]
)
def test_every_kind_of_content_can_be_printed(cli, stage, name, words):
    outcome = cli("compile", EXAMPLES / name, "-p", "epson-tm-t20", "--emit", stage)
    assert words in outcome.text
    assert " object at " not in outcome.text


def test_a_document_can_be_seen_although_its_layout_fails(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('barcode ean13 "12"')
    assert "Barcode data='12' type=ean13" in cli("compile", "a.rcpt", "-p", "generic-58", "--emit", "document").text
    outcome = cli("compile", "a.rcpt", "-p", "generic-58", "--emit", "frame")
    assert outcome.status == 1
    assert "a.rcpt:1" in outcome.err


def test_it_does_not_go_with_options_about_the_bytes(cli):
    assert cli("compile", EXAMPLES / "tea.rcpt", "-p", "generic-58", "--emit", "ir", "--stats").status == 2
