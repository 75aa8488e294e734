"""Download characters, PDF417, Kanji, page mode, raster mode and stored graphics in Line Mode and StarPRNT."""

import pytest
from scanning import scan
from star_streams import boxes, compiled, dots, events, paper, places, scanned, stream
from support import EXAMPLES, job_of, printed

LINE, PRNT = "star-tsp650ii", "star-mc-print3"
JAPANESE, PAGES = f"{LINE}:double_byte=shift_jis", f"{LINE}:page_height=2400"
START = "1B 40 1B 7A 01 1B 24 00 1B 20 00 1B 1E 46 00"
PAGE = "1B 1D 50"


def test_a_sign_becomes_a_download_character_once_it_recurs():
    assert stream("1B 26") not in compiled('text "₹1"\n' * 2, LINE)
    source = 'text "₹1"\n' * 10
    content = compiled(source, LINE)
    assert content.startswith(stream(f"{START} 1B 26 01 01 'A'"))
    assert content.count(stream("1B 25 01 'A' 1B 25 00 '1' 0A")) == 8
    assert printed(source, LINE).planes() == printed(source, f"{LINE}:download_glyphs=0").planes()


def test_download_characters_outlast_a_reset_until_they_are_deleted():
    define = "1B 26 01 01 'A' 80 10 00*46 1B 40 1B 25 01"
    assert dots(paper(f"{define} 'A' 0A", LINE), 12, 2) == ["#..........#", "." * 12]
    assert places(paper(f"{define} 1B 26 01 00 'A' 'A' 0A", LINE)) == [("A", 0, 0)]


def test_pdf417():
    source = 'barcode pdf417 "hi" columns=2 module=3 ec=M'
    settings = "1B 1D 78 53 31 02 1B 1D 78 53 32 03 1B 1D 78 53 30 01 00 02"
    assert stream(f"{settings} 1B 1D 78 44 02 00 'hi'") in compiled(source, LINE)
    assert [symbol.text for symbol in scan(job_of(source, LINE))] == ["hi"]


@pytest.mark.parametrize(("printer", "data"), [(LINE, "a" * 200), (f"{LINE}:lacks=ESC GS x P", "hi")])
def test_a_pdf417_that_the_printer_would_ignore_is_drawn(printer, data):
    job = job_of(f'barcode pdf417 "{data}" columns=2 module=3', printer)
    assert stream("1B 1D 78 50") not in bytes(job)
    assert [symbol.text for symbol in scan(job)] == [data]


def test_a_model_with_one_font_gets_no_font_command():
    assert stream("1B 1E 46") not in compiled('text "a"\ncommand "LF"\ntext "b"', f"{LINE}:lacks=ESC RS F")


def test_kanji_are_sent_in_shift_jis_without_spacing():
    start = "1B 40 1B 7A 01 1B 24 00 1B 73 00 00 1B 20 00 1B 1E 46 00"
    assert compiled('text "領収a"', JAPANESE) == stream(f"{start} 1B 24 01 97 CC 8E FB 'a' 0A")


@pytest.mark.parametrize("language", ["shift_jis", "gb18030", "big5", "korean"])
def test_a_double_byte_model_gets_no_code_page_since_it_would_ignore_it(language):
    source = 'text "日 é \\\\ Ж"'
    printer = f"{LINE}:double_byte={language}"
    assert stream("1B 1D 74") not in compiled(source, printer)
    assert "".join(mark.text for mark in printed(source, printer).marks).startswith("日 é \\")


@pytest.mark.parametrize(
    ("printer", "spelling", "text"),
    [
        (JAPANESE, "1B 24 31 97 CC B6 1B 24 30 95 96", "領ｶ─│"),
        (JAPANESE, "1B 70 4E 4E 1B 71 'NN'", "領NN"),
        (f"{LINE}:double_byte=korean", "1B 52 44 BF B5 5C", "영₩"),
        (f"{LINE}:double_byte=gb18030", "1B 1D 74 01 CA D5", "收"),
        (PRNT, "1B 1D 29 55 02 00 30 01 'Caf' C3 A9 20 E9 A0 98", "Café 領"),
        (PRNT, "1B 1D 74 80 E2 82 AC 1B 1D 74 20 80", "€€"),
        (LINE, "1B 1D 74 02 B6 1B 1D 74 61 E3", "ｶใ"),
    ],
)
def test_other_programs_text(printer, spelling, text):
    assert "".join(mark.text for mark in paper(f"{spelling} 0A", printer).marks) == text


def test_kanji_spacing_and_a_model_without_kanji():
    assert boxes(paper("1B 73 01 03 97 CC 97 CC 0A", JAPANESE)) == [(1, 0, 24, 24), (29, 0, 24, 24)]
    assert boxes(paper("1B 24 01 1B 70 'a' 0A", LINE, (0, "double_byte"))) == [(0, 0, 14, 24)]


def test_block_graphics_ignore_bold_lines_and_inversion():
    plain = paper("1B 1D 74 01 B3 0A", LINE)
    assert paper("1B 1D 74 01 1B 45 1B 2D 01 1B 34 B3 0A", LINE).planes() == plain.planes()


def test_tab_stops_count_from_the_paper_and_a_bad_list_does_not_leak():
    assert places(paper("1B 6C 02 1B 44 04 00 09 'a' 0A", LINE)) == [("a", 48, 0)]
    assert places(paper("1B 44 28 21 22 00 'a' 0A", LINE, (0, "must rise"))) == [("a", 0, 0)]


def test_a_form_has_42_lines_and_starts_at_a_cut():
    assert paper("0C", LINE).y == 42 * 32
    assert paper("0A 1B 64 01 0C", LINE).y == 32 + 42 * 32


def test_page_bytes():
    opening = f"{PAGE} 30 {PAGE} 33 00 00 00 00 40 02 50 00 {PAGE} 32 00 1B 20 00"
    content = compiled('page height=80dots:\n  at 10dots 30dots:\n    text "a"', PAGES)
    assert content == stream(f"{START} {opening} 1B 1D 41 0A 00 {PAGE} 34 32 00 'a' {PAGE} 37")


def test_a_page_has_the_dots_of_its_drawing_in_fewer_bytes():
    source = (EXAMPLES / "ticket.rcpt").read_text()
    assert printed(source, PAGES).planes() == printed(source, LINE).planes()
    assert len(job_of(source, PAGES)) < len(job_of(source, LINE))


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("'a' 0A 'b'", [("a", 8, 16), ("b", 8, 48)]),
        (f"{PAGE} 34 32 00 {PAGE} 35 F6 FF 'a'", [("a", 8, 36)]),
        (f"{PAGE} 34 32 00 1B 68 01 'a'", [("a", 8, 26)]),
        (f"{PAGE} 32 01 'a'", [("a", 8, 104)]),
        (f"{PAGE} 32 32 'a'", [("a", 196, 92)]),
        (f"{PAGE} 32 03 'a'", [("a", 184, 16)]),
        (f"'a' {PAGE} 38 'b'", [("b", 20, 16)]),
        (f"'a' {PAGE} 36", [("a", 8, 16), ("a", 8, 132)]),
    ],
)
def test_places_in_an_area_of_200_by_100(spelling, expected):
    assert places(paper(f"{PAGE} 30 {PAGE} 33 08 00 10 00 C8 00 64 00 {spelling} {PAGE} 37", PAGES)) == expected


@pytest.mark.parametrize(
    ("spelling", "offset", "words"),
    [
        (f"{PAGE} 30 'a' {PAGE} 31", 5, "discards"),
        (f"{PAGE} 30 'a' 1B 40", 5, "discards"),
        (f"{PAGE} 30 'a'", 4, "before its page is printed"),
        (f"{PAGE} 30 {PAGE} 34 00 10", 4, "outside the page area"),
        (f"{PAGE} 30 0C", 4, "ignored in page mode"),
        (f"{PAGE} 37", 0, "outside page mode"),
    ],
)
def test_pages_that_print_nothing(spelling, offset, words):
    assert not paper(spelling, PAGES, (offset, words)).marks


def test_b_is_a_row_in_raster_mode_and_a_letter_around_it():
    result = paper("'b' 1B 2A 72 41 1B 2A 72 45 '1' 00 62 01 00 C0 1B 2A 72 42 'bk' 0A", LINE)
    assert places(result) == [("b", 0, 0), ("", 0, 32), ("bk", 0, 33)]
    assert dots(result, 3, 1, y=32) == ["##."]


@pytest.mark.parametrize(
    "spelling",
    [
        "1B 1D 28 4C 0D 00 30 43 30 'AB' 01 02 00 02 00 31 80 40 1B 40 1B 1D 28 4C 06 00 30 45 'AB' 02 01",
        "1B 1C 71 01 01 00 01 00 80 40 00*6 1B 1C 70 01 01",
    ],
)
def test_what_a_stream_stores_is_drawn(spelling):
    assert dots(paper(spelling, PRNT), 4, 2) == ["##..", "..##"]


def test_a_packed_image_whose_run_spans_two_rows():
    packed = "1B 1D 58 01 02 00 02 00 04 00 00 00 00 00 80 FE 01"
    assert dots(paper(packed, PRNT), 16, 2) == ["#..............#", ".......#.......#"]
    paper("1B 1D 58 01 02 00 02 00 02 00 00 00 00 00 80", PRNT, (0, "does not fill"))


def test_broken_utf8_is_noted_at_its_byte():
    paper("1B 1D 74 80 C3 A9 FF 0A", PRNT, (6, "FFh"))


def test_graphics_that_are_not_in_the_stream():
    assert events(paper("1B 1D 28 4C 06 00 30 45 'AB' 01 01", PRNT)) == [("logo", "logo AB", 0)]
    paper("1B 1D 28 4C 0C 00 30 43 30 'AB' 01 02 00 02 00 31 80", PRNT, (0, "not as long"))


def test_qr_model_1():
    symbol = "1B 1D 79 44 31 00 02 00 'hi' 1B 1D 79 50"
    assert scanned(f"1B 1D 79 53 30 01 {symbol}", LINE) == [("QRCode", "hi")]
    assert paper(f"1B 1D 79 53 30 01 {symbol}", LINE).planes() != paper(symbol, LINE).planes()


def test_qr_data_in_blocks():
    assert scanned("1B 1D 79 44 32 02 01 02 00 '12' 03 01 00 'a' 1B 1D 79 50", LINE) == [("QRCode", "12a")]


def test_an_effect_that_is_not_drawn_is_noted_only_when_it_is_on():
    paper("1B 1D 68 30 00 00 00 1B 1D 68 30 01 00 00", LINE, (7, "does not draw"))
