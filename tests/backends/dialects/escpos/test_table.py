"""The command table, held against the TH180's manual."""

import pytest
from escpos_streams import EPSON, stream
from support import TH180

from receiptc.backends.dialects.escpos.commands import TABLE
from receiptc.backends.profiles import load_profile

# The manual's list of control codes in its own order, each with a sample of every form and function that it has.
MANUAL = {
    "LF": "0A", "FF": "0C", "CR": "0D", "ESC FF": "1B 0C", "ESC J": "1B 4A FF", "ESC d": "1B 64 FF",
    "CAN": "18", "ESC SP": "1B 20 FF", "ESC !": "1B 21 FF", "ESC %": "1B 25 FF",
    "ESC &": "1B 26 03 20 21 01 FF FF FF 00, 1B 26 02 7E 7E 01 FF FF",
    "ESC -": "1B 2D 32", "ESC ?": "1B 3F 7E", "ESC E": "1B 45 FF", "ESC G": "1B 47 FF", "ESC M": "1B 4D B2",
    "ESC R": "1B 52 0F", "ESC V": "1B 56 31", "ESC t": "1B 74 FF", "ESC {": "1B 7B FF", "GS !": "1D 21 77",
    "GS B": "1D 42 FF", "GS b": "1D 62 FF",
    "HT": "09", "ESC $": "1B 24 FF FF", "ESC D": "1B 44 01 FF 00, 1B 44 00", "ESC T": "1B 54 33",
    "ESC W": "1B 57 00 00 00 00 40 02 C4 05", "ESC \\": "1B 5C FF FF", "ESC a": "1B 61 32", "GS $": "1D 24 FF FF",
    "GS L": "1D 4C FF FF", "GS W": "1D 57 FF FF", "GS \\": "1D 5C FF FF",
    "ESC *": "1B 2A 00 01 00 FF, 1B 2A 01 01 00 FF, 1B 2A 20 01 00 FF FF FF, 1B 2A 21 01 00 FF FF FF",
    "FS p": "1C 70 FF 33", "FS q": "1C 71 02" + "01 00 01 00 '12345678'" * 2, "GS *": "1D 2A 01 01 '12345678'",
    "GS /": "1D 2F 33", "GS v 0": "1D 76 30 33 02 00 01 00 FF FF",
    "GS :": "1D 3A", "GS ^": "1D 5E FF FF 01",
    "GS H": "1D 48 33", "GS f": "1D 66 32", "GS h": "1D 68 FF", "GS k": "1D 6B 06 'A1B' 00, 1D 6B 49 03 '{B1'",
    "GS w": "1D 77 06", "ESC 2": "1B 32", "ESC 3": "1B 33 FF",
    "GS V": "1D 56 31, 1D 56 42 FF", "ESC i": "1B 69", "ESC m": "1B 6D",
    "ESC c 3": "1B 63 33 FF", "ESC c 4": "1B 63 34 FF",
    "DLE EOT": "10 04 04", "GS a": "1D 61 FF", "GS r": "1D 72 32", "ESC u": "1B 75 00", "ESC v": "1B 76",
    "ESC c 5": "1B 63 35 FF",
    "DLE ENQ": "10 05 02", "ESC @": "1B 40", "ESC L": "1B 4C", "ESC S": "1B 53",
    "ESC p": "1B 70 31 FF FF, 1B 70 32 FF FF, 1B 70 33 14 3C 05, 1B 70 35 FF FF",
    "GS I": "1D 49 70", "GS P": "1D 50 FF FF",
    "DLE DC4": "10 14 01 02 08, 10 14 02 01 08, 10 14 08 01 03 14 01 06 02 08",
    "GS ( A": "1D 28 41 02 00 32 34", "GS ( C": "1D 28 43 03 00 00 03 00", "GS ( D": "1D 28 44 03 00 14 01 00",
    "GS ( E": "1D 28 45 03 00 01 'IN', 1D 28 45 04 00 02 'OUT', 1D 28 45 0A 00 03 7E '22221222',"
    "1D 28 45 02 00 04 7F, 1D 28 45 04 00 05 03 2A 00, 1D 28 45 02 00 06 7C, 1D 28 45 04 00 07 0C 1F 1E,"
    "1D 28 45 05 00 08 03 80 80 00, 1D 28 45 05 00 09 02 FF FF 00, 1D 28 45 03 00 0A 80 FF,"
    "1D 28 45 06 00 0B 01 '9600', 1D 28 45 02 00 0C 04",
    "GS ( H": "1D 28 48 06 00 30 30 'FFFF', 1D 28 48 03 00 31 31 00", "GS ( K": "1D 28 4B 02 00 31 00",
    "GS ( L": "1D 28 4C 02 00 30 30, 1D 28 4C 02 00 30 32, 1D 28 4C 02 00 30 33, 1D 28 4C 04 00 30 40 'KC',"
    "1D 28 4C 05 00 30 41 'CLS', 1D 28 4C 04 00 30 42 20 7E, 1D 28 4C 0C 00 30 43 30 20 20 01 08 00 01 00 31 FF,"
    "1D 28 4C 06 00 30 45 20 20 02 02, 1D 28 4C 0C 00 30 70 30 01 02 31 09 00 01 00 FF 80",
    "GS 8 L": "1D 38 4C 0B 00 00 00 30 70 30 01 01 32 08 00 01 00 FF",
    "GS ( M": "1D 28 4D 02 00 01 01, 1D 28 4D 02 00 32 30, 1D 28 4D 02 00 03 31",
    "GS ( N": "1D 28 4E 02 00 30 32", "GS T": "1D 54 31",
    "GS ( k": "1D 28 6B 04 00 31 41 33 00, 1D 28 6B 03 00 31 43 10, 1D 28 6B 03 00 31 45 33,"
    "1D 28 6B 04 00 31 50 30 FF, 1D 28 6B 03 00 31 51 30, 1D 28 6B 03 00 31 52 30",
}  # fmt: skip
SAMPLES = [(name, sample.strip()) for name, samples in MANUAL.items() for sample in samples.split(",")]


def is_obeyed(content, printer=TH180):
    token = next(TABLE.decode(content))
    return not token.fault and not token.is_lacking(load_profile(printer))


@pytest.mark.parametrize(("name", "sample"), SAMPLES)
def test_each_command_of_the_manual_is_read_and_written(name, sample):
    content = stream(sample)
    token, after = TABLE.decode(content + b"x")
    assert (token.name, token.end, token.fault, after.arguments) == (name, len(content), "", (b"x",))
    assert TABLE.encode(name, *token.arguments) == content


def test_the_th180_has_no_command_beyond_the_manuals():
    assert TABLE.by_name.keys() - set(load_profile(TH180).lacks) == MANUAL.keys() - {"GS ( K"}


def test_the_th180_lacks_only_what_its_manual_calls_unsupported():
    refused = [sample for _, sample in SAMPLES if not is_obeyed(stream(sample))]
    assert refused == ["1D 28 48 03 00 31 31 00", "1D 28 4B 02 00 31 00"]


def upto(*bounds):
    return {value for low, high in zip(bounds[::2], bounds[1::2], strict=True) for value in range(low, high + 1)}


@pytest.mark.parametrize(
    ("printer", "pattern", "allowed"),
    [
        (TH180, "1B 2D __", upto(0, 2, 48, 50)),
        (TH180, "1B 3F __", upto(32, 126)),
        (TH180, "1B 4D __", upto(0, 2, 48, 50, 128, 130, 176, 178)),
        (TH180, "1B 52 __", upto(0, 15)),
        (TH180, "1B 54 __", upto(0, 3, 48, 51)),
        (TH180, "1B 56 __", upto(0, 1, 48, 49)),
        (TH180, "1B 61 __", upto(0, 2, 48, 50)),
        (TH180, "1B 74 __", upto(0, 5, 16, 19, 249, 255) | {8, 26, 40}),
        (TH180, "1B 2A __ 00 00", {0, 1, 32, 33}),
        (TH180, "1B 70 __ 01 01 01", upto(0, 5, 48, 53)),
        (TH180, "1B 70 03 14 3C __", upto(0, 5)),
        (TH180, "1C 70 __ 00", upto(1, 255)),
        (TH180, "1D 21 __", {n for n in range(256) if not n & 0x88}),
        (TH180, "1D 48 __", upto(0, 3, 48, 51)),
        (TH180, "1D 49 __", upto(1, 3, 49, 51, 65, 69) | {112}),
        (TH180, "1D 56 __ 00", {0, 1, 48, 49, 66}),
        (TH180, "1D 68 __", upto(1, 255)),
        (TH180, "1D 6B __ 01 31 00", upto(0, 6, 65, 73)),
        (TH180, "1D 76 30 __ 01 00 01 00 FF", upto(0, 3, 48, 51)),
        (TH180, "1D 77 __", upto(1, 6)),
        (TH180, "10 04 __", upto(1, 4)),
        (TH180, "10 14 01 00 __", upto(1, 8)),
        (TH180, "1D 28 6B 03 00 31 43 __", upto(1, 16)),
        (TH180, "1D 28 6B 03 00 __ 51 30", {49}),
        (EPSON, "1B 4D __", {0, 1, 48, 49}),
        (EPSON, "1B 70 __ 01 01 01", {0, 1, 48, 49}),
        (EPSON, "1D 56 __ 00", {0, 1, 48, 49, 65, 66, 97, 98, 103, 104}),
        (EPSON, "1D 6B __ 01 31 00", upto(0, 6, 65, 78)),
        (EPSON, "1D 77 __", upto(2, 6)),
        (EPSON, "1D 28 6B 03 00 __ 51 30", upto(48, 52)),
        (EPSON, "1D 28 6B 04 00 30 45 30 __", upto(48, 56)),
        (EPSON, "1D 28 6B 04 00 30 45 31 __", upto(1, 40)),
        (EPSON, "1D 28 6B 05 00 33 50 30 __ 31", {72, 73, 76}),
    ],
)
def test_range(printer, pattern, allowed):
    assert {n for n in range(256) if is_obeyed(stream(pattern.replace("__", f"{n:02X}")), printer)} == allowed


@pytest.mark.parametrize(
    ("spelt", "end", "fault"),
    [
        ("1D 28 6B 04 00 31 43 03 00", 9, "longer than its parameters"),
        ("1D 28 6B 02 00 31 43", 7, "shorter than its parameters"),
        ("1D 28 7A 02 00 01 02", 7, "is no command"),
        ("1B 2A 02 01 00 FF", 3, "m=2 is out of range"),
        ("1B 70 06 01 01", 3, "m=6 is out of range"),
        ("1B 44 08 08 00", 3, "must rise"),
    ],
)
def test_a_faulty_command_ends_where_the_printer_ends_it(spelt, end, fault):
    token = next(TABLE.decode(stream(spelt) + b"xyz"))
    assert token.end == end
    assert fault in token.fault
