"""The chain of calls in messages, and the receipt's direction."""

import pickle

import pytest
from support import error_of, job_of, lines_of


def test_errors_and_warnings_show_the_calls_back_to_the_user(tmp_path):
    (tmp_path / "part.rcpt").write_text("def show(value):\n  barcode ean13 {{ value }}\nshow(code)")
    error = pickle.loads(pickle.dumps(error_of('feed\ninclude "part"', data={"code": "1"}, folder=tmp_path)))
    _, line, _, _ = error.location
    assert line == 2
    calls = [text.rpartition(": ")[2] for text in str(error).splitlines() if "called from" in text]
    assert calls == ["show(code)", 'include "part"']
    [warning] = job_of('def day():\n  text {{ "2026-03-04" | date("DD/MM") }}\nday()').warnings
    assert str(pickle.loads(pickle.dumps(warning))).endswith("called from <template>:3:1: day()")


def test_a_replaced_block_is_the_users_own_line(tmp_path):
    (tmp_path / "base.rcpt").write_text("block head:\n  text {{ name }}")
    assert "called from" not in str(error_of('extends "base"\nblock head:\n  text {{ other }}', folder=tmp_path))
    assert error_of('extends "base"\nblock head:\n  super()', folder=tmp_path).hint.endswith("3:3: super()")


@pytest.mark.parametrize(
    ("settings", "first"),
    [("locale=he_IL", "a"), ("locale=he_IL dir=auto", "b"), ("locale=de_DE dir=auto", "a"), ("dir=rtl", "b")],
)
def test_direction(settings, first):
    assert lines_of(f'receipt {settings}\nrow "a" "b"')[0].split()[0] == first


@pytest.mark.parametrize("source", ['text "a"\nreceipt dir=rtl', 'receipt dir=auto\nbox:\n  receipt locale="ar_SA"'])
def test_the_direction_cannot_change_once_printing_has_begun(source):
    assert "direction cannot change" in error_of(source).message
