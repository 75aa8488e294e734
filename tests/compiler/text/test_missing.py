"""A character that no font has does not cost the ticket."""

import pytest
from support import PRINTERS, TH180, error_of, job_of, lines_of, printed

from receiptc.compiler.text import fonts, segmenting

NOTE = 'text "Note: {{ note }}"'
UNASSIGNED_EMOJI = "\U0001faff"


@pytest.fixture
def without_cjk_fonts(monkeypatch):
    others = [face for face in fonts._fallbacks() if "CJK" not in face]
    monkeypatch.setattr(fonts, "_fallbacks", lambda: others)
    fonts.find_face.cache_clear()
    segmenting._cluster.cache_clear()
    yield
    fonts.find_face.cache_clear()
    segmenting._cluster.cache_clear()


def dots(source, printer=TH180, **data):
    return printed(source, printer, data).planes()


def test_decorative_letters_print_as_plain_ones():
    assert lines_of(NOTE, data={"note": "𝓙𝓸"}) == ["Note: Jo"]


@pytest.mark.parametrize("printer", PRINTERS)
def test_anything_else_prints_as_a_box_with_one_warning(printer):
    note = f"꧁ \uf8ff {UNASSIGNED_EMOJI} \u0378"
    job = job_of(f"{NOTE}\n{NOTE}", printer, {"note": note})
    (warning,) = job.warnings
    assert "U+A9C1" in warning.message
    assert warning.location.line == 1
    assert dots(NOTE, printer, note=note) == dots(NOTE, printer, note="□ □ □ □")


def test_a_letter_does_without_a_mark_that_no_font_has():
    assert lines_of(NOTE, data={"note": "e\U0001e944\U00011001"}) == ["Note: e"]


def test_kana_without_the_cjk_fonts_is_a_box_even_in_a_line_that_has_to_be_drawn(without_cjk_fonts):
    assert dots(NOTE, note="ツ") == dots(NOTE, note="□")
    job = job_of('text "ツ <size 1.5>a</size>"', "epson-tm-t20:double_byte=shift_jis")
    assert ["U+30C4" in warning.message for warning in job.warnings] == [True]


def test_only_missing_error_refuses():
    assert "U+F8FF" in error_of(f"receipt missing=error\n{NOTE}", data={"note": "\uf8ff"}).message
    assert job_of(f"receipt missing=transliterate\n{NOTE}", data={"note": "\uf8ff"}).warnings
