"""Text, feeds and devices. The expected bytes are worked out from the TH180's manual and Epson's reference."""

import pytest
from escpos_streams import EPSON, actions, stream, text_of
from support import TH180, bytes_of, error_of, job_of, printed

RESETS = {
    TH180: "1B 40",
    EPSON: "1B 40 1C 2E 1D 50 CB CB",
    "epson-tm-t88v": "1B 40 1C 2E 1D 50 B4 B4",
    "generic-80": "1B 40 1C 2E",
    "generic-58": "1B 40 1C 2E",
}


def body(source, printer=TH180, **options):
    """The job's bytes after its reset."""
    content, reset = bytes_of(source, printer, **options), stream(RESETS[printer.partition(":")[0]])
    assert content.startswith(reset)
    return content[len(reset) :]


@pytest.mark.parametrize("printer", RESETS)
def test_reset(printer):
    assert bytes_of('text "Tea"', printer) == stream(f"{RESETS[printer]} 'Tea' 0A")


@pytest.mark.parametrize(
    ("attributes", "setting"),
    [
        ("bold", "1B 45 01"),
        ("underline", "1B 2D 01"),
        ("underline=2", "1B 2D 02"),
        ("invert", "1D 42 01"),
        ("spacing=3dots", "1B 20 03"),
        ("rotate", "1B 56 01"),
        ("font=small", "1B 4D 01"),
        ("font=tiny", "1B 4D 02"),
        ("size=2x1", "1D 21 10"),
        ("size=1x2", "1D 21 01"),
        ("size=3x8", "1D 21 27"),
        ("size=2 smooth", "1D 21 11 1D 62 01"),
        ("upside_down", "1B 7B 01"),
        ("align=center", "1B 61 01"),
        ("align=right", "1B 61 02"),
        ("bold underline", "1B 21 88"),
        ("bold size=2", "1B 21 38"),
        ("bold size=2x1", "1B 21 28"),
        ("underline size=1x2", "1B 21 90"),
    ],
)
def test_style(attributes, setting):
    assert body(f'text "Tea" {attributes}') == stream(f"{setting} 'Tea' 0A")


def test_inline_styles_end():
    assert body('text "a<b>b</b><u>c</u><inv>d</inv>e"') == stream(
        "'a' 1B 45 01 'b' 1B 21 80 'c' 1B 2D 00 1D 42 01 'd' 1D 42 00 'e' 0A"
    )


def test_the_th180_gets_its_small_font_only_by_esc_m():
    """Bit 0 of ESC ! gives it font B or C, as a memory switch says."""
    source = 'text "Tea" font=small bold underline'
    assert body(source) == stream("1B 21 88 1B 4D 01 'Tea' 0A")
    assert body(source, EPSON) == stream("1B 21 89 'Tea' 0A")


def test_a_thin_underline_after_a_thick_one_names_its_thickness():
    """ESC ! would underline as thickly as the last ESC - did."""
    content = body('text "a" underline=2\ntext "b"\ntext "c" underline bold')
    assert stream("1B 2D 01") in content[content.index(b"b") :]


def test_red_text():
    assert body('text "a<red>b</red>c"', f"{TH180}:two_color=true") == stream(
        "'a' 1D 28 4E 02 00 30 32 'b' 1D 28 4E 02 00 30 31 'c' 0A"
    )


@pytest.mark.parametrize(
    ("printer", "text", "spelt"),
    [
        (TH180, "é½", "82 AB"),
        (TH180, "ｱ", "1B 74 01 B1"),
        (TH180, "Ğş", "1B 74 08 A6 9F"),
        (TH180, "œ€", "1B 74 10 9C 80"),
        (TH180, "Єж", "1B 74 11 F2 A6"),
        (TH180, "ő╬", "1B 74 12 8B CE"),
        (TH180, "€╬", "1B 74 13 D5 CE"),
        (EPSON, "é₧α¢", "1B 74 00 82 9E E0 9B"),
        (EPSON, "Ğ╬", "1B 74 0D A6 CE"),
        (EPSON, "€╬", "1B 74 13 D5 CE"),
        (EPSON, "€ж", "1B 74 2E 88 E6"),
        (EPSON, "€ő", "1B 74 2D 80 F5"),
        ("generic-80", "€", "1B 74 10 80"),
        ("generic-58", "Привет", "1B 74 11 8F E0 A8 A2 A5 E2"),
    ],
)
def test_code_page(printer, text, spelt):
    assert body(f'text "{text}"', printer) == stream(f"{spelt} 0A")


def test_national_set():
    assert body('text "₩5"') == stream("1B 52 0D 5C '5' 0A")


def test_epson_is_told_its_national_set_before_a_character_that_depends_on_it():
    assert body('text "#1"', EPSON) == stream("1B 52 00 '#1' 0A")


@pytest.mark.parametrize(("codec", "pair"), [("gb18030", "D6 D0"), ("big5", "A4 A4"), ("korean", "F1 E9")])
def test_double_byte(codec, pair):
    assert body('text "中Єж╬"', f"{EPSON}:double_byte={codec}") == stream(f"1C 26 {pair} 1C 2E 1B 74 11 F2 A6 CE 0A")


def test_shift_jis_is_left_by_its_code_system():
    """Under FS C 1, the F2 A6 that follows could be read as a pair even after FS ."""
    printer = f"{EPSON}:double_byte=shift_jis"
    assert bytes_of('text "中Єж╬"', printer).endswith(
        stream("1C 43 01 1C 26 92 86 1C 43 00 1C 2E 1B 74 11 F2 A6 CE 0A")
    )
    assert text_of(printed('text "中Єж╬"', printer)) == ["中Єж╬"]


def test_double_byte_characters_are_enlarged_by_gs_and_not_by_esc():
    assert body('text "中" bold size=2', f"{EPSON}:double_byte=big5") == stream("1D 21 11 1B 45 01 1C 26 A4 A4 0A")


def test_download_character():
    content = body('text "₹1 ₹2 ₹3"')
    width = content[5]
    assert content[:5] == stream("1B 26 03 41 41")
    assert 6 <= width <= 12
    assert any(content[6 : 6 + 3 * width])
    assert content[6 + 3 * width :].startswith(stream("1B 25 01 'A'"))
    assert content.count(stream("1B 26")) == 1


def test_short_gaps_are_spaces():
    assert body('table columns=[3, *]:\n  row "ab" "c"') == stream("'ab  c' 0A")


def test_a_lone_gap_is_an_absolute_move():
    assert body('row "Tea" "2.50"') == stream("'Tea' 1B 24 10 02 '2.50' 0A")


def test_repeated_gaps_are_tabs():
    assert body('row "Tea" "2.50"\n' * 3) == stream("1B 44 2C 00" + "'Tea' 09 '2.50' 0A" * 3)


@pytest.mark.parametrize(
    ("printer", "length", "spelt"),
    [
        (TH180, "1", "0A 0A"),
        (TH180, "9", "1B 64 0A"),
        (TH180, "10dots", "1B 4A 50"),
        (EPSON, "10dots", "1B 4A 28"),
        ("generic-80", "4", "0A 1B 64 04"),
        ("generic-80", "2dots", "0A 1D 76 30 03 01 00 01 00 00"),
        ("generic-80", "3dots", "0A 1D 76 30 00 01 00 03 00 00 00 00"),
    ],
)
def test_feed(printer, length, spelt):
    assert body(f'text "a"\nfeed {length}\ntext "b"', printer) == stream(f"'a' {spelt} 'b' 0A")


@pytest.mark.parametrize(("printer", "units"), [(TH180, "50"), (EPSON, "28")])
def test_line_spacing(printer, units):
    assert body('text "a" line_height=40dots\n' * 4, printer) == stream(f"1B 33 {units}" + "'a' 0A" * 4)


def test_an_upside_down_receipt_starts_with_its_last_line():
    assert body('receipt upside_down\ntext "a"\ntext "b"') == stream("1B 7B 01 'b' 0A 'a' 0A")


@pytest.mark.parametrize(
    ("printer", "statement", "spelt"),
    [
        (TH180, "cut", "1D 56 42 00"),
        (TH180, "cut feed=2mm", "1D 56 42 20"),
        (EPSON, "cut feed=2mm", "1D 56 42 10"),
        (f"{EPSON}:cutter=both", "cut full", "1D 56 41 00"),
        ("generic-80", "cut", "1B 64 05 1D 56 01"),
        ("generic-58", "cut", "1B 64 04"),
        (TH180, "drawer", "1B 70 00 32 C8"),
        (TH180, "drawer 2 pulse=50", "1B 70 01 19 64"),
        (EPSON, "drawer pulse=500", "1B 70 00 FA FF"),
        ("generic-80", "drawer", "1B 70 00 32 C8"),
        (TH180, "beep", "1B 70 03 46 46 01"),
        (TH180, "beep 7 pattern=1", "1B 70 03 14 3C 05 1B 70 03 14 3C 02"),
        (TH180, "beep pattern=3", "1B 70 03 64 64 01"),
        (TH180, "beep pattern=4", "1B 70 03 05 19 01"),
        (TH180, "beep pattern=5", "1B 70 03 0F 19 01"),
        (TH180, "panel lock", "1B 63 35 01"),
        (EPSON, "panel unlock", "1B 63 35 00"),
        (TH180, "logo 1", "1D 28 4C 06 00 30 45 20 20 01 01"),
        (EPSON, "logo 96 align=center", "1B 61 01 1D 28 4C 06 00 30 45 21 20 01 01 1B 61 00"),
        (f"{TH180}:logo_command=FS p", "logo 2", "1C 70 02 00"),
        (TH180, 'command "ESC G" 1', "1B 47 01"),
        (TH180, 'command "GS ( N" 48 49', "1D 28 4E 02 00 30 31"),
        (TH180, 'command "ESC $" 300', "1B 24 2C 01"),
        (TH180, 'raw "1B 47 01"', "1B 47 01"),
    ],
)
def test_device(printer, statement, spelt):
    assert body(statement, printer) == stream(spelt)


def test_a_full_cut_on_a_partial_cutter_warns():
    job = job_of("cut full")
    assert bytes(job) == stream("1B 40 1D 56 42 00")
    assert "only partial cuts" in job.warnings[0].message


@pytest.mark.parametrize("printer", [EPSON, "generic-80"])
def test_no_beep_goes_to_a_drawer_port(printer):
    job = job_of("beep", printer)
    assert bytes(job) == stream(RESETS[printer])
    assert "no buzzer" in job.warnings[0].message


@pytest.mark.parametrize(
    ("printer", "statement", "message"),
    [
        (TH180, 'command "GS w" 7', "n=7 is out of range (1-6)"),
        (TH180, 'command "ESC p" 3 20 60', "ESC p: "),
        (TH180, 'command "FS ."', "does not have the command FS ."),
        (TH180, 'command "GS V" 65 0', "does not have the command GS V 65"),
        (TH180, 'command "ESC t" 13', "does not have the command ESC t 13"),
        (EPSON, 'command "ESC p" 3 20 60 1', "does not have the command ESC p 3"),
        (EPSON, 'command "GS w" 1', "does not have the command GS w 1"),
        (TH180, 'command "ESC X" 4', "no command 'ESC X'"),
        ("generic-80", "logo 1", "no such stored logo"),
    ],
)
def test_what_a_model_lacks_is_refused(printer, statement, message):
    error = error_of(statement, printer)
    assert message in error.message
    assert error.location.line == 1


def test_the_state_is_set_again_after_the_templates_own_command():
    content = body('raw "1B 21 38 1B 61 02 1B 74 11"\ntext "é"')
    after = content.removeprefix(stream("1B 21 38 1B 61 02 1B 74 11"))
    assert all(stream(setting) in after for setting in ("1B 61 00", "1D 21 00", "1B 45 00", "1B 74 00"))
    assert after.endswith(stream("82 0A"))


def test_copies_by_macro_open_the_drawer_once():
    source = 'receipt copies=3\ntext "Thank you"\ndrawer\ncut'
    assert bytes_of(source) == stream("1D 3A 1B 40 'Thank you' 0A 1D 56 42 00 1D 3A 1D 5E 02 00 00 1B 70 00 32 C8")
    assert text_of(printed(source)) == ["Thank you", "[cut partial]"] * 3 + ["[drawer 1]"]


def test_a_macro_that_does_not_print_while_it_is_defined_runs_once_more():
    source, printer = 'receipt copies=3\ntext "Thank you"\ncut', f"{TH180}:macro_prints=false"
    assert bytes_of(source, printer).endswith(stream("1D 3A 1D 5E 03 00 00"))
    assert actions(printed(source, printer)) == [("cut", "partial")] * 3


@pytest.mark.parametrize(
    ("printer", "content"),
    [(TH180, f'text "{"x" * 48}"\n' * 42), (TH180, 'barcode aztec "1"\n'), (EPSON, 'text "Thank you"\n')],
    ids=["over 2,048 bytes", "a raster image", "no macros"],
)
def test_copies_are_spelt_out_where_a_macro_cannot_hold_them(printer, content):
    assert bytes_of(f"receipt copies=2\n{content}cut", printer) == bytes_of(f"{content}cut", printer) * 2
