"""Buzzers, marks, job settings and stored logos. The bytes are from the manuals and from Epson's sample programs."""

import pytest
from escpos_streams import EPSON, clean, stream
from support import TH180, bytes_of, error_of, job_of, printed


def body(source, printer):
    """The job's bytes after its reset."""
    return bytes_of(source, printer).removeprefix(bytes_of("", printer))


@pytest.mark.parametrize(
    ("printer", "source", "expected"),
    [
        (f"{EPSON}:buzzer=true", "beep 2 pattern=4", "1B 28 41 03 00 61 04 02"),
        (f"{EPSON}:buzzer=true,buzzer_command=ESC ( A 48", "beep 3", "1B 28 41 04 00 30 31 03 0A"),
        (f"{EPSON}:buzzer=true,buzzer_command=pulse", "beep 2", "1B 70 01 46 FF 1B 70 01 46 FF"),
        ("clone-80:buzzer=true", "beep 11", "1B 42 09 02 1B 42 02 02"),
        (f"{EPSON}:black_mark=true", "mark", "1C 28 4C 02 00 43 31"),
        (f"{EPSON}:black_mark=true", "mark distance=2mm", "1C 28 4C 02 00 43 31 1B 4A 10"),
        (EPSON, "receipt speed=slow", "1D 28 4B 02 00 32 01"),
        (EPSON, "receipt speed=fast", "1D 28 4B 02 00 32 0D"),
        (f"{EPSON}:job_settings=density", "receipt density=-3", "1D 28 4B 02 00 31 FA"),
        (TH180, "logo 1 scale=2x1", "1D 28 4C 06 00 30 45 20 20 02 01"),
        ("clone-80:logos=9", "logo 3 scale=1x2", "1C 70 03 02"),
    ],
)
def test_bytes(printer, source, expected):
    assert body(source, printer) == stream(expected)
    assert job_of(source, printer).warnings == ()
    printed(source, printer)


def test_a_buzzer_on_the_drawer_port_takes_the_second_drawer():
    (warning,) = job_of("drawer 2", f"{EPSON}:buzzer=true,buzzer_command=pulse").warnings
    assert "no such cash drawer" in warning.message


def test_a_pause_stands_between_copies_only():
    copy, pause = "1B 40 'a' 0A 1D 56 42 00", "1D 3A 1B 32 1D 3A 1D 5E 01 14 00"
    expected = stream(f"{copy} {pause} {copy} {pause} {copy} 1B 70 00 32 C8")
    assert bytes_of('receipt copies=3 pause=2\ntext "a"\ncut\ndrawer') == expected
    assert [event.kind for event in clean(expected).events].count("cut") == 3
    assert bytes_of('receipt pause=2\ntext "a"') == stream("1B 40 'a' 0A")


@pytest.mark.parametrize(
    ("printer", "source", "message", "hint"),
    [
        (TH180, "receipt density=2", "cannot set a density for one job", "store-settings --density 2"),
        ("generic-80", "receipt speed=slow", "cannot set a speed for one job", "choose by printer"),
        ("star-sm", "receipt copies=2 pause=1", "cannot pause between copies", "one copy at a time"),
        ("star-sm", "logo 1 scale=2", "cannot scale a stored logo", "store it in the size"),
    ],
)
def test_what_a_printer_cannot_do_is_a_warning(printer, source, message, hint):
    (warning,) = job_of(source, printer).warnings
    assert message in warning.message
    assert hint in warning.hint
    assert warning.location.line == 1


@pytest.mark.parametrize("source", ["receipt density=4", "receipt speed=quick", "receipt pause=26", "logo 1 scale=3"])
def test_a_value_out_of_range_is_an_error(source):
    assert error_of(source).location.line == 1


def test_extension_fonts_last_through_every_change_of_style():
    source, printer = 'text "a"\ntext "b" font=small size=2 bold\ntext "c"', f"{TH180}:extension_fonts=true"
    content = bytes_of(source, printer)
    assert content.startswith(stream("1B 40 1B 4D 80 'a' 0A 1B 4D 81"))
    assert content.count(stream("1B 4D 80")) == 2
    assert stream("1B 21") not in content
    assert printed(source, printer).planes() == printed(source).planes()
    assert "only wincor-th180" in error_of(source, f"{EPSON}:extension_fonts=true").hint


@pytest.mark.parametrize("width", [378, 546])
def test_the_42_column_mode_has_42_columns(width):
    paper = printed(f'text "{"x" * 43}"', f"{EPSON}:width={width}")
    assert [(len(mark.text), mark.width) for mark in paper.marks] == [(42, width), (1, width // 42)]
