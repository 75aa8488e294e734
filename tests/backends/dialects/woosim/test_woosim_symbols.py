"""The bytes of native symbols on Woosim and Star mobile printers, and what those printers make of symbol commands."""

import pytest
from scanning import scan
from star_streams import boxes, compiled, paper, scanned, stream
from support import job_of, lines_of

RX = "woosim-rx"
ALL = [RX, "woosim-arm", "woosim-m37702", "star-sm", "star-sm-v1"]
GTIN = "0001234567890"
EAN = "1D 6B 43 0C '400638133393'"


@pytest.mark.parametrize("printer", ALL)
def test_a_barcode_is_placed_in_a_page(printer):
    source = 'barcode ean13 "4006381333931" module=3 height=100dots align=center'
    assert compiled(source, printer) == stream(f"""
        1B 40  1B 4A 06
        1D 77 03  1D 48 01  1D 68 64
        1B 4C  1B 57 00 00 00 00 40 02 7C 00  1B 4F 91 00 00 00  {EAN}  0C
        1B 4A 06
    """)


@pytest.mark.parametrize("printer", ALL)
@pytest.mark.parametrize(
    ("arguments", "expected", "read"),
    [
        ('upca "03600029145"', "41 0B '03600029145'", "0036000291452"),
        ('upce "0425261"', "42 0B '04210000526'", "0042100005264"),
        ('ean13 "400638133393"', "43 0C '400638133393'", "4006381333931"),
        ('ean8 "9638507"', "44 07 '9638507'", "96385074"),
        ('code39 "A-1"', "45 03 'A-1'", "A-1"),
        ('itf "123456"', "46 06 '123456'", "123456"),
        ('codabar "A1234B"', "47 06 'A1234B'", "A1234B"),
        ('code93 "Ab1"', "48 03 'Ab1'", "Ab1"),
        ('code128 "1234"', "49 04 '1234'", "1234"),
        ('code128 "A\\{B"', "49 03 'A{B'", "A{B"),
        ('gs1_128 "(10)AB(21)7" hri=none', "49 09 C1 '10AB' C1 '217'", "10AB\x1d217"),
    ],
)
def test_barcodes(printer, arguments, expected, read):
    job = job_of(f"barcode {arguments}", printer)
    assert stream(f"00 00 1D 6B {expected} 0C") in bytes(job)
    assert [found.text for found in scan(job)] == [read]


def test_settings_are_sent_only_when_they_change():
    content = compiled(
        'barcode ean8 "9638507" height=60dots\n' * 2 + 'barcode ean8 "9638507" height=60dots hri=none', RX
    )
    assert [content.count(stream(part)) for part in ("1D 48 01", "1D 48 00", "1D 68", "1D 77")] == [1, 1, 0, 0]


def test_code128_is_measured_as_set_b():
    # Start, ten characters and the check are 11 modules each, and the stop is 13.
    content = compiled('barcode code128 "0123456789" align=center', RX)
    assert stream(f"1B 4F {(576 - 2 * (12 * 11 + 13)) // 2:02X} 00 00 00") in content


@pytest.mark.parametrize(
    ("printer", "source", "settings", "command"),
    [
        *((name, 'qr "hi" ec=Q module=5', "1D 5A 02", "00 'Q' 05") for name in ALL if name != "woosim-m37702"),
        (RX, 'qr "hi" ec=L', "1D 5A 02", "00 'L' 04"),
        (RX, 'qr "hi" ec=H module=8', "1D 5A 02", "00 'H' 08"),
        (RX, 'barcode datamatrix "hi" module=6', "1D 5A 01", "00 00 06"),
        ("star-sm-v1", 'barcode datamatrix "hi"', "1D 5A 01", "00 00 04"),
        (RX, 'barcode pdf417 "hi" columns=5 ec=4 module=3', "1D 77 03", "05 04 03"),
        ("woosim-m37702", 'barcode pdf417 "hi" columns=2 ec=1 module=3', "1D 77 03", "02 01 03"),
        ("star-sm", 'barcode pdf417 "hi" columns=2 ec=1 module=3', "1D 77 03", "02 01 03"),
        (RX, 'barcode micropdf417 "hi" columns=2', "1D 5A 03", "02 00 03"),
        ("woosim-arm", 'barcode pdf417_truncated "hi" columns=4 ec=3', "1D 5A 04", "04 03 03"),
        (RX, 'barcode maxicode "hi"', "1D 5A 05", "04 00 00"),
    ],
)
def test_2d_symbols(printer, source, settings, command):
    job = job_of(source, printer)
    assert stream(f"{settings} 1B 4C") in bytes(job)
    assert stream(f"1B 5A {command} 02 00 'hi' 0C") in bytes(job)
    assert [found.text for found in scan(job)] == ["hi"]


def test_pdf417_after_a_barcode_and_a_qr_code_switches_both_settings_back():
    content = compiled('barcode ean8 "9638507"\nqr "a"\nbarcode pdf417 "hi"', RX)
    assert stream("1D 48 00 1D 5A 00 1B 4C") in content


def test_the_oldest_processor_never_selects_a_symbol():
    assert b"\x1dZ" not in bytes(job_of('barcode pdf417 "hi"', "woosim-m37702", optimize=False))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (f'databar "{GTIN}"', f"00 02 '{GTIN}'"),
        (f'databar_truncated "{GTIN}5"', f"01 02 '{GTIN}'"),
        (f'databar_stacked "{GTIN}"', f"02 02 '{GTIN}'"),
        (f'databar_stacked_omni "{GTIN}"', f"03 02 '{GTIN}'"),
        (f'databar_limited "{GTIN}"', f"04 02 '{GTIN}'"),
        ('databar_expanded "(01)90012345678908(3103)012233"', "05 02 '[01]90012345678908[3103]012233'"),
        ('databar_expanded_stacked "(01)90012345678908(15)991231" columns=2', "06 04 '[01]90012345678908[15]991231'"),
    ],
)
def test_seven_kinds_of_databar(arguments, expected):
    job = job_of(f"barcode {arguments} hri=none", RX)
    assert stream(f"1D 31 {expected} 00 0C") in bytes(job)
    assert ["00012345678905" in found.text or "90012345678908" in found.text for found in scan(job)] == [True]


@pytest.mark.parametrize("kind", ["databar", "databar_limited", "databar_stacked"])
def test_a_caption_that_the_firmware_would_wrap_or_omit_is_set_as_text(kind):
    source = f'barcode {kind} "{GTIN}" hri=below'
    content = compiled(source, RX)
    assert b"\x1d1" in content
    assert b"\x1dH\x01" not in content
    assert lines_of(source, RX)[-1].strip() == "(01)00012345678905"


@pytest.mark.parametrize(
    ("printer", "source"),
    [
        ("woosim-m37702", 'qr "hi"'),
        ("woosim-arm", 'barcode maxicode "hi"'),
        ("woosim-arm", f'barcode databar "{GTIN}"'),
        ("star-sm", 'barcode micropdf417 "hi"'),
        (RX, 'barcode pdf417_truncated "hi" columns=5'),
        (RX, 'qr "hi" module=9'),
        (RX, 'barcode code128 "1"'),
        (RX, 'barcode ean8 "9638507" height=256dots'),
    ],
)
def test_what_is_out_of_range_is_drawn(printer, source):
    job = job_of(source, printer)
    assert b"\x1bX4" in bytes(job)
    assert len(scan(job)) == 1


def test_qr_and_logo_use_the_dialects_own_commands():
    assert compiled('logo 1\nqr "hi" align=center', RX) == stream("""
        1B 40  1B 66 00 0C  1B 4A 10  1D 5A 02
        1B 4C  1B 57 00 00 00 00 40 02 54 00  1B 4F F6 00 00 00  1B 5A 00 'M' 04 02 00 'hi'  0C
        1B 4A 10
    """)


@pytest.mark.parametrize(
    ("spelling", "size"),
    [
        (EAN, (190, 60)),
        (f"1D 77 03 1D 68 28 1D 48 31 {EAN}", (285, 64)),
        ("1D 6B 03 '9638507' 00", (134, 60)),
        ("1D 6B 49 04 '1234'", (2 * (6 * 11 + 13), 60)),
        ("1D 6B 49 05 C2 C3 C4 'ab'", (2 * (7 * 11 + 13), 60)),
        # The manual's samples: 16 characters fit under these bars, and the last two go on a second line.
        (f"1D 48 01 1D 31 00 00 '{GTIN}' 00", (192, 108)),
        ("1D 5A 02 1B 5A 00 'L' 03 02 00 'hi'", (63, 63)),
        ("1D 5A 02 1B 5A 05 'L' 02 02 00 'hi'", (74, 74)),
        ("1D 5A 01 1B 5A 00 00 05 06 00 '123456'", (50, 50)),
    ],
)
def test_sizes_on_paper(spelling, size):
    assert boxes(paper(spelling, RX)) == [(0, 0, *size)]


@pytest.mark.parametrize(("printer", "wide"), [(RX, 11), ("star-sm", 10)])
def test_each_maker_has_its_own_wide_bars(printer, wide):
    # Three characters of six narrow and three wide elements, and two gaps.
    assert boxes(paper("1D 77 04 1D 6B 45 01 'A'", printer))[0][2] == 20 * 4 + 9 * wide


def test_pdf417_follows_module_ratio_and_caption():
    def size(settings, ratio):
        return boxes(paper(f"{settings} 1B 5A 02 00 {ratio} 02 00 'hi'", RX))[0][2:]

    width, height = size("", "02")
    assert width == 2 * (17 * 6 + 1)
    assert size("", "04") == (width, 2 * height)
    assert size("1D 77 04", "02") == (2 * width, 2 * height)
    assert size("1D 48 01", "02") == (width, height + 24)


def test_stacked_databar_has_no_caption():
    symbol = f"1D 31 02 00 '{GTIN}' 00"
    assert boxes(paper(f"1D 48 01 {symbol}", RX)) == boxes(paper(symbol, RX))


def test_odd_itf_gets_a_zero_in_front():
    assert scanned("1D 6B 46 05 '12345'", RX) == [("ITF", "012345")]


def test_code128_changes_set_for_a_control_character():
    assert scanned("1D 6B 49 05 'ab' 09 'Cd'", RX) == [("Code128", "ab\tCd")]


@pytest.mark.parametrize(
    ("spelling", "offset", "words"),
    [
        ("1D 6B 42 07 '0425261'", 0, "11 or 12 digits"),
        ("1D 6B 45 03 '*A*'", 0, "no *"),
        ("1D 6B 49 01 'A'", 0, "at least 2 bytes"),
        ("1D 6B 49 02 'A' F1", 0, "at least 2 bytes"),
        (f"1D 31 00 00 '{GTIN}5' 00", 0, "1 to 13 digits"),
        ("1D 31 06 03 '[10]A' 00", 0, "even number"),
        (f"1D 77 07 {EAN}", 3, "665 dots wide"),
        ("1D 5A 02 1B 5A 00 01 04 02 00 'hi'", 3, "n=1 is out of range"),
        ("1D 5A 02 1B 5A 01 'H' 04 0A 00 'abcdefghij'", 3, "version 1"),
        ("1D 5A 03 1B 5A 01 02 03 02 00 'hi'", 3, "n=2 is out of range"),
        ("1D 5A 04 1B 5A 05 02 03 02 00 'hi'", 3, "m=5 is out of range"),
    ],
)
def test_symbols_that_do_not_print(spelling, offset, words):
    assert paper(spelling, RX, (offset, words)).inked_rows == 0


def test_the_preview_admits_a_shape_that_it_cannot_draw():
    assert paper("1D 5A 03 1B 5A 01 11 03 02 00 'hi'", RX, (3, "usual size")).inked_rows
