"""Any text, never a question mark."""

import pytest
from support import PRINTERS, TEXT_PRINTERS, bytes_of, error_of, ink_box, job_of, lines_of, printed

from receiptc.backends.profiles import load_profile
from receiptc.compiler.text import fonts, segmenting
from receiptc.rendering import paper_of

SAMPLES = ["₱", "₹", "😀", "👨‍👩‍👧", "🇮🇪", "شاي", "תודה", "น้ำ", "नमस्ते", "ệ", "弁当", "한국", "Привет", "ą"]


def ink(source, printer):
    image = printed(source, printer).planes()[0].to_image()
    return image.crop(image.getbbox())


def same(first, second):
    return first.size == second.size and first.tobytes() == second.tobytes()


@pytest.mark.parametrize("printer", PRINTERS)
def test_every_sample_has_a_look_of_its_own(printer):
    looks = {ink(f'text "{text}"', printer).tobytes() for text in (*SAMPLES, "?", "??", "???")}
    assert len(looks) == len(SAMPLES) + 3
    assert all(any(look) for look in looks)


@pytest.mark.parametrize("printer", PRINTERS)
def test_euro_signs_around_a_rule(printer):
    paper, alone = printed('text "€5"\nrule\ntext "€5"', printer), ink('text "€5"', printer)
    whole = paper.planes()[0].to_image()
    left, top, _, bottom = ink_box(paper)
    for row in (top, bottom - alone.height):
        part = whole.crop((0, row, whole.width, row + alone.height))
        assert same(part.crop(part.getbbox()), alone)
    assert not same(alone, ink('text "?5"', printer))
    assert left == 0


def test_cyrillic_on_a_clone_that_starts_in_kanji_mode():
    stream = bytes_of('text "Привет"', "generic-80")
    assert stream == b"\x1b@\x1c.\x1bt\x11" + "Привет".encode("cp866") + b"\n"


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize(("text", "digits"), [("شاي 12.50", "12.50"), ("תודה 123", "123")])
def test_digits_in_right_to_left_text_come_first_and_are_not_reversed(printer, text, digits):
    line, number = ink(f'text "{text}"', printer), ink(f'text "{digits}"', printer)
    start = line.crop((0, 0, number.width, line.height))
    assert same(start.crop(start.getbbox()), number)
    assert line.width > number.width


def test_hebrew_from_a_code_page_is_in_visual_order():
    assert bytes_of('text "תודה 123"', "epson-tm-t20").endswith(b"123 \x1bt\x24" + "תודה"[::-1].encode("cp862") + b"\n")


def test_arabic_letters_are_joined():
    joined = ink('text "سلم"', "wincor-th180")
    assert all(joined.crop((x, 0, x + 1, joined.height)).getbbox() for x in range(joined.width))


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("name", ["น้ำ", "नमस्ते", "😀", "弁当", "شاي"])
def test_prices_line_up_whatever_the_name(printer, name):
    def right_edge(name):
        return ink_box(printed(f'row "{name}" "2.50"', printer))[2]

    assert right_edge(name) == right_edge("Tea")


@pytest.mark.parametrize("printer", [*PRINTERS, "epson-tm-t20:double_byte=shift_jis"])
def test_wide_characters_stay_on_one_line_flush_right(printer):
    paper, profile = printed('row "弁当" "￥1,990"', printer), load_profile(printer)
    assert paper.inked_rows < 3 * profile.line_spacing if profile.coarse else paper.y <= profile.line_spacing + 2
    assert profile.width - ink_box(paper)[2] < 2 * profile.cell[0]


@pytest.mark.parametrize(
    ("option", "text", "codec"),
    [
        ("shift_jis", "弁当", "shift_jis"),
        ("gb18030", "谢谢", "gb18030"),
        ("big5", "謝謝", "big5"),
        ("korean", "감사", "euc_kr"),
    ],
)
def test_a_double_byte_font_is_used_where_the_profile_has_one(option, text, codec):
    assert b"\x1c&" + text.encode(codec) in bytes_of(f'text "{text}"', f"epson-tm-t20:double_byte={option}")


def test_wrapping_keeps_marks_with_their_letters():
    def dots(columns):
        paper = printed(f'table columns=[{columns}]:\n  row "{"ệ̃" * 6}"')
        return sum(row.bit_count() for row in paper.black), len({mark.y for mark in paper.marks})

    assert dots(2) == (dots(6)[0], 3)


def test_only_the_run_that_needs_it_is_drawn():
    paper = printed('row "شاي" "12.50"')
    assert [mark.text.strip() for mark in paper.marks if mark.text.strip()] == ["12.50"]


@pytest.mark.parametrize("printer", TEXT_PRINTERS)
def test_missing_policies(printer):
    job = job_of('receipt missing=transliterate\ntext "Việt"', printer)
    assert "".join(mark.text for mark in paper_of(job).marks) == "Viet"
    assert "transliterated" in job.warnings[0].message
    assert "U+20B1" in error_of('receipt missing=error\ntext "₱"', printer).message
    assert lines_of('receipt missing=error\ntext "abc"', printer) == ["abc"]


def test_without_the_cjk_extra_the_warning_names_it(monkeypatch):
    monkeypatch.setattr(fonts, "_CJK_PACKAGE", "not_installed")
    monkeypatch.setattr(fonts, "_fallbacks", fonts._fallbacks.__wrapped__)
    (warning,) = job_of('text "鬱"').warnings
    assert "manimgx-fonts-cjk" in warning.hint
    fonts.find_face.cache_clear()
    segmenting._cluster.cache_clear()


def test_a_users_font_at_any_size(tmp_path):
    with open(fonts.monospace(), "rb") as font:
        (tmp_path / "brand.ttf").write_bytes(font.read())

    def height(size):
        _, top, _, bottom = ink_box(printed(f'text "H" font="brand.ttf" size={size}', folder=tmp_path))
        return bottom - top

    assert height("12mm") == pytest.approx(2 * height("6mm"), abs=2)
    (tmp_path / "brand.ttf").write_bytes(b"no font")
    assert "not a font" in error_of('text "H" font="brand.ttf"', folder=tmp_path).message


def test_no_glyph_is_downloaded_for_a_line_that_is_drawn_whole():
    assert b"\x1b&" in bytes_of('text "€"', "star-sp300")
    assert b"\x1b&" not in bytes_of('text "€ شاي"', "star-sp300")


def test_half_width_kana_and_wide_signs_use_the_printers_own_characters():
    assert "ｻｰﾋﾞｽ".encode("shift_jis") in bytes_of('text "ｻｰﾋﾞｽ料"')
    assert "※".encode("shift_jis") in bytes_of('text "※"', "epson-tm-t20:double_byte=shift_jis")
    assert len(lines_of('text "ﾅ\\\\"', "epson-tm-t20:double_byte=shift_jis")[0]) == 2
