"""A command that the preview does not draw is skipped by its length, and never prints as text."""

import pytest
from escpos_streams import EPSON, noisy, notes, stream
from support import TH180

from receiptc.backends import table_for
from receiptc.backends.commands.listing import assemble, disassemble
from receiptc.backends.commands.table import CUT_SHORT
from receiptc.backends.profiles import load_profile
from receiptc.core.errors import ReceiptError

WOOSIM = "woosim-rx"
# Wherever a command allows it, its parameters are printable here.
OF_NO_PROFILE = [
    "1B 28 59 02 00 '01'", "1B 28 7A 03 00 'xyz'", "1B 28 41 07 00 'b0' 01 'd' 00 '22'",
    "1C 28 43 02 00 '02'", "1C 28 45 06 00 '>' 02 '  1' 00", "1C 28 4C 03 00 'P50'", "1C 28 7E 01 00 'x'",
    "1D 28 51 07 00 '3A' 00 01 01 01 '0'", "1D 28 7A 02 00 '>0'", "1D 28 21 00 00", "1D 28 50 00 01" + "'x'" * 256,
    "1D 28 4C 05 00 '0zabc'", "1D 28 6B 05 00 '9Pabc'", "1D 28 6B 04 00 '1zab'", "1D 28 45 03 00 'cab'",
    "1D 28 47 02 00 'zz'", "1D 28 4E 02 00 'zz'", "1D 38 4C 04 00 00 00 '0zab'", "1D 38 7A 03 00 00 00 'abc'",
    "10 04 07 01", "10 14 03 01 00 01 01 00", "10 14 07 01",
    "1B 3C", "1B 43 'A'", "1B 46 '1'", "1B 4B '0'", "1B 55 '1'", "1B 63 30 '!'", "1B 63 31 '!'", "1B 65 '2'",
    "1B 71", "1B 72 '1'", "1C 32 'w!'" + "'x'" * 72, "1C 3F 'w!'", "1C 57 '1'", "1C 61 30 '1'", "1C 61 31",
    "1C 67 31 00 00 00 00 00 03 00 'abc'", "1C 67 32 00 'A' 00 00 00 'P' 00",
    "1D 43 30 05 '1'", "1D 43 31 'abcdef'", "1D 43 32 'ab'", "1D 43 3B '1;99;;1;1;'", "1D 45 '1'", "1D 63",
    "1D 51 30 '0' 03 00 02 00 'abcdef'", "1D 67 30 00 'F' 00", "1D 67 32 00 'F' 00", "1D 6A '1'", "1D 7A 30 'ab'",
    "1D 6B 4F 03 'abc'", "1D 6B 61 00 01 03 00 'abc'", "1D 6B 20 00 01 'abc' 00",
    "1B 1D 74 ' '", "1B 1D 03 01 00 00", "1B 1D 29 49 01 00 '1'", "1B 1E 46 '1'",
    "12 23 'A'", "12 2A 02 02 'abcd'", "1B 2B '<'", "1B 37 09 'P' 02", "1B 41 '<'", "1B 43 02 02 03", "1D 7C 04",
]  # fmt: skip
NOT_ON_WOOSIM = [
    "1B 4D '1'", "1B 47 '1'", "1B 25 '1'", "1B 26 03 'AA' 01 'xyz'", "1B 63 33 '!'", "1B 42 02 02", "10 04 01",
    "1C 70 01 '0'", "1C 53 'ab'", "1D 56 'BA'", "1D 66 '1'", "1D 50 'ab'", "1D 76 30 '0' 02 00 02 00 'abcd'",
    "1D 2A 01 01 'abcdefgh'", "1D 6B 4A 03 '123'", "1D 28 6B 06 00 '1P0abc'", "1D 28 4C 02 00 '02'",
]  # fmt: skip
NOT_ON_TH180 = [
    "1B 28 41 04 00 '01' 01 'A'", "1C 28 4C 02 00 'C0'", "1C 53 'ab'", "1D 56 'Ax'", "1D 6B 4A 03 '123'",
    "1D 28 6B 06 00 '0P0abc'", "1D 28 4C 06 00 '0UAB' 01 01", "1D 28 47 02 00 'P' 04",
]  # fmt: skip
CASES = [
    *((printer, command) for printer in (EPSON, WOOSIM) for command in OF_NO_PROFILE),
    *((WOOSIM, command) for command in NOT_ON_WOOSIM),
    *((TH180, command) for command in NOT_ON_TH180),
    (EPSON, "1B 5A 00 'L' 03 03 00 'abc'"),
    (EPSON, "1B 66 01 '@'"),
    ("generic-80", "1D 28 4C 0B 00 '0p0' 01 01 '1' 08 00 01 00 'x'"),
]


@pytest.mark.parametrize(("printer", "command"), CASES, ids=lambda value: value[:40])
def test_it_is_skipped_whole_with_one_warning(printer, command):
    paper = noisy(f"'a' {command} 'b' 0A", printer)
    assert [mark.text for mark in paper.marks] == ["a", "b"]
    assert [offset for offset, _ in notes(paper)] == [1]
    assert not paper.events


@pytest.mark.parametrize("printer", [EPSON, WOOSIM])
def test_a_part_of_it_waits_for_the_rest(printer):
    """The emulator gets its bytes in pieces, and relies on this."""
    table = table_for(load_profile(printer))
    for command in map(stream, OF_NO_PROFILE):
        for size in range(1, len(command)):
            assert [token.fault for token in table.decode(command[:size])] == [CUT_SHORT], command[:size]


def test_the_warning_says_what_other_printers_do():
    message = "1B 72 31 is no command of this printer, and is skipped (elsewhere: select the colour)"
    assert notes(noisy("1B 72 '1'", EPSON)) == [(0, message)]


def test_it_is_listed_as_bytes_and_cannot_be_written_by_name():
    profile = load_profile(EPSON)
    listing = "\n".join(disassemble(stream("1B 72 '1a'"), profile))
    assert "bytes <1B7231>" in listing
    assert assemble(listing, profile) == stream("1B 72 '1a'")
    with pytest.raises(ReceiptError, match="no command 'ESC r"):
        assemble("ESC r 1", profile)
