"""Every command of Star's later dialects, in the bytes that the manuals give. The SP300's are in its own test."""

import pytest
from star_streams import obeys, stream

from receiptc.backends import table_for
from receiptc.backends.profiles import load_profile
from receiptc.rendering import paper_of

# Each entry is the command's name in the table, and one use of it.
DRAWERS = "ESC BEL: 1B 07 7F 01; BEL: 07; FS: 1C; SUB: 1A; EM: 19;"
CONTROL = """
    ESC ACK SOH: 1B 06 01; EOT: 04; ETB: 17; ESC RS a: 1B 1E 61 33; ESC RS E: 1B 1E 45 30;
    ESC GS EM DC1: 1B 1D 19 11 31 41 41; ESC GS EM DC2: 1B 1D 19 12 32 14 00; ESC RS A: 1B 1E 41 00;
    ESC RS C: 1B 1E 43 31; ESC GS #: 1B 1D 23 ',10A0F' 0A 00; ESC ? LF NUL: 1B 3F 0A 00;
    ESC # * LF NUL: 1B 23 2A 0A 00; ESC # # W: 1B 23 23 57 '8,ABCD1234' 0A 00;
    ESC GS (: 1B 1D 28 46 04 00 01 30 41 00; ESC GS ): 1B 1D 29 49 01 00 31;
"""
TEXT = """
    LF: 0A; CR: 0D; HT: 09; VT: 0B; FF: 0C; SO: 0E; DC4: 14; SI: 0F; DC2: 12; CAN: 18; RS: 1E; ENQ: 05;
    ESC @: 1B 40; ESC E: 1B 45; ESC F: 1B 46; ESC -: 1B 2D 31; ESC _: 1B 5F 31; ESC 4: 1B 34; ESC 5: 1B 35;
    ESC 0: 1B 30; ESC z: 1B 7A 31; ESC a: 1B 61 21; ESC J: 1B 4A 41; ESC I: 1B 49 41; ESC N: 1B 4E 02; ESC O: 1B 4F;
    ESC l: 1B 6C 02; ESC Q: 1B 51 28; ESC %: 1B 25 31; ESC GS t: 1B 1D 74 20; ESC /: 1B 2F 31;
    ESC GS a: 1B 1D 61 32; ESC GS A: 1B 1D 41 41 00; ESC GS R: 1B 1D 52 41 00; ESC B: 1B 42 21 22 00;
    ESC D: 1B 44 21 22 00; ESC C: 1B 43 21; ESC C: 1B 43 00 16; ESC p: 1B 70; ESC q: 1B 71; ESC $: 1B 24 30;
    ESC s: 1B 73 37 46; ESC t: 1B 74 37 46; ESC FS q: 1B 1C 71 02 01 00 01 00 41*8 02 00 01 00 41*16;
    ESC FS p: 1B 1C 70 41 33; ESC RS L: 1B 1E 4C FF; ESC GS ETX: 1B 1D 03 01 41 42; ESC ACK CAN: 1B 06 18;
    ESC d: 1B 64 33; ESC M: 1B 4D; ESC P: 1B 50; ESC :: 1B 3A; ESC W: 1B 57 31; ESC h: 1B 68 31;
    ESC K: 1B 4B 02 00 41 41; ESC L: 1B 4C 02 00 41 22; ESC i: 1B 69 31 31;
"""
THERMAL = """
    ESC RS d: 1B 1E 64 33; ESC RS r: 1B 1E 72 31; ESC GS BEL: 1B 1D 07 31 41 41; ESC GS c: 1B 1D 63 00 01;
    ESC GS B @: 1B 1D 42 40 02 00 'hi'; ESC GS B B: 1B 1D 42 42; ESC GS B C: 1B 1D 42 43; ESC RS B A: 1B 1E 42 41;
"""
RASTER = """
    ESC * r R: 1B 2A 72 52; ESC * r A: 1B 2A 72 41; ESC * r B: 1B 2A 72 42; ESC * r C: 1B 2A 72 43;
    ESC * r D: 1B 2A 72 44 '1' 00; ESC * r E: 1B 2A 72 45 '13' 00; ESC * r F: 1B 2A 72 46 '9' 00;
    ESC * r P: 1B 2A 72 50 '200' 00; ESC * r Q: 1B 2A 72 51 '2' 00; ESC * r T: 1B 2A 72 54 '1' 00;
    ESC * r t: 1B 2A 72 74 '11' 00; ESC * r K: 1B 2A 72 4B '1' 00; ESC * r m l: 1B 2A 72 6D 6C '71' 00;
    ESC * r m r: 1B 2A 72 6D 72 '1' 00; ESC * r Y: 1B 2A 72 59 30*254 '1' 00; ESC * r N: 1B 2A 72 4E '3' 00 'abc';
    ESC * r V: 1B 2A 72 56 31 '20' 00; ESC * r e: 1B 2A 72 65 '3' 00; ESC * r S: 1B 2A 72 53;
    ESC * r s: 1B 2A 72 73 30 31 '255' 00; ESC * r a: 1B 2A 72 61; ESC * r b: 1B 2A 72 62;
    ESC FF NUL: 1B 0C 00; ESC FF EOT: 1B 0C 04; ESC FF EM: 1B 0C 19; ESC FF LF: 1B 0C 0A;
    b: 62 02 00 41 41; k: 6B 01 00 41;
"""
GRAPHIC = """
    ESC @: 1B 40; ESC GS ETX: 1B 1D 03 05 01 41; ESC RS S: 1B 1E 53 31; ESC GS L DC1: 1B 1D 4C 11 31 41 41;
    ESC GS L DC2: 1B 1D 4C 12 33 14 00; ESC GS ( S: 1B 1D 28 53 05 03 'A12';
"""
LINE = """
    ESC RS F: 1B 1E 46 10; ESC R: 1B 52 44; ESC SP: 1B 20 46; ESC g: 1B 67; ESC SO: 1B 0E; ESC DC4: 1B 14;
    ESC GS b: 1B 1D 62 31; ESC RS c: 1B 1E 63 31; ESC RS R: 1B 1E 52 01; ESC &: 1B 26 31 31 41 41*48;
    ESC &: 1B 26 31 30 41; ESC r: 1B 72 77 21 41*72; ESC GS =: 1B 1D 3D 00 30 41*12288;
    ESC X: 1B 58 01 00 41*3; ESC k: 1B 6B 01 00 41*24; ESC GS S: 1B 1D 53 01 01 00 02 00 00 41 41;
    ESC GS X: 1B 1D 58 01 01 00 03 00 02 00 00 00 00 FE 41; ESC GS ) U: 1B 1D 29 55 02 00 30 01;
    ESC GS ( L: 1B 1D 28 4C 05 00 30 41 'CLR'; ESC GS 8 L: 1B 1D 38 4C 05 00 00 00 30 41 'CLR';
    ESC b: 1B 62 32 31 31 41 '9638507' 1E; ESC GS y S 0: 1B 1D 79 53 30 01; ESC GS y S 1: 1B 1D 79 53 31 03;
    ESC GS y S 2: 1B 1D 79 53 32 08; ESC GS y D 1: 1B 1D 79 44 31 00 02 00 'hi';
    ESC GS y D 2: 1B 1D 79 44 32 02 01 02 00 '12' 03 01 00 'a'; ESC GS y P: 1B 1D 79 50; ESC GS y I: 1B 1D 79 49;
    ESC GS x S 0: 1B 1D 78 53 30 01 5A 0A; ESC GS x S 1: 1B 1D 78 53 31 08; ESC GS x S 2: 1B 1D 78 53 32 0A;
    ESC GS x S 3: 1B 1D 78 53 33 0A; ESC GS x D: 1B 1D 78 44 02 00 'hi'; ESC GS x P: 1B 1D 78 50;
    ESC GS x I: 1B 1D 78 49; ESC GS P: 1B 1D 50 30; ESC GS P: 1B 1D 50 31; ESC GS P: 1B 1D 50 32 33;
    ESC GS P: 1B 1D 50 33 41 00 41 00 41 00 41 00; ESC GS P: 1B 1D 50 34 41 00; ESC GS P: 1B 1D 50 35 FF FF;
    ESC GS P: 1B 1D 50 36; ESC GS P: 1B 1D 50 37; ESC GS P: 1B 1D 50 38;
    ESC GS +: 1B 1D 2B 02 00 02 00 'ab' 01 01 00 'c'; ESC GS g 0: 1B 1D 67 30 00 00; ESC GS g 1: 1B 1D 67 31 00 41;
    ESC GS h 0: 1B 1D 68 30 01 00 00; ESC GS h 1: 1B 1D 68 31 02 02 41; ESC GS * 0: 1B 1D 2A 30 '002' '01';
    ESC GS * 1: 1B 1D 2A 31 '016' '032'; ESC GS * 2: 1B 1D 2A 32 '1' '1' '080'; ESC GS * W: 1B 1D 2A 57;
    ESC GS * C: 1B 1D 2A 43; ESC GS /: 1B 1D 2F 57; ESC GS /: 1B 1D 2F 32 41; ESC GS /: 1B 1D 2F 33 02 00 'ab';
    ESC SYN: 1B 16 31 41; ESC GS SUB: 1B 1D 1A 12 31 41 41; ESC GS s O: 1B 1D 73 4F 00 31 41 01 00 41 00 41 00;
    ESC GS s P: 1B 1D 73 50; ESC GS s R: 1B 1D 73 52 00 02 00 00 41 41;
    ESC GS s I: 1B 1D 73 49 00 00 01 0C 03 00 02 00 01 00 01 01 0D 04 00 05 00 06 00 FF; ESC GS s I: 1B 1D 73 49 01;
    ESC GS s U: 1B 1D 73 55 00 02 01 00 00 41 02 00 00 41 41; ESC GS s T: 1B 1D 73 54 31 41 00;
"""
IMPACT = """
    ESC R: 1B 52 40; ESC SP: 1B 20 0F; ESC 6: 1B 36; ESC 7: 1B 37; ESC 1: 1B 31; ESC A: 1B 41 41; ESC 2: 1B 32;
    ESC 3: 1B 33 41; ESC y: 1B 79 41; ESC U: 1B 55 31; DC1: 11; DC3: 13; ESC GS 4: 1B 1D 34 31 FF;
    ESC RS i: 1B 1E 69 31; ESC ^: 1B 5E 30 02 00 41*4; ESC ^: 1B 5E 35 01 00 41*3; ESC &: 1B 26 00 41 41 80 41*7;
    ESC &: 1B 26 01 41 41 41*14; ESC &: 1B 26 02 41 42 41*36;
"""
MANUALS = {
    "star-mc-print3:page_height=2400": DRAWERS + CONTROL + TEXT + THERMAL + RASTER + LINE,
    "star-tsp100": DRAWERS + CONTROL + THERMAL + RASTER + GRAPHIC,
    "star-sp700": DRAWERS + CONTROL + TEXT + IMPACT,
}
ENTER_RASTER_MODE = stream("1B 2A 72 41")


def uses(printer):
    """Each name with its bytes, and what has to come before them."""
    for entry in MANUALS[printer].split(";")[:-1]:
        name, _, spelling = entry.strip().rpartition(": ")
        yield name, ENTER_RASTER_MODE if name in ("b", "k") else b"", stream(spelling)


@pytest.mark.parametrize("printer", MANUALS)
def test_each_command_of_the_table_is_read_and_written_as_the_manual_has_it(printer):
    table = table_for(load_profile(printer))
    met = set()
    for name, before, literal in uses(printer):
        token = list(table.decode(before + literal))[-1]
        assert (token.name, token.offset, token.fault) == (name, len(before), ""), literal[:12]
        assert table.encode(name, *token.arguments) == literal
        met.add(token.command)
    assert met == {command for variants in table.by_name.values() for command in variants}


@pytest.mark.parametrize("printer", ["star-mc-print3:page_height=2400", "star-sp700"])
def test_no_parameter_shows_as_text(printer):
    # The line after it shows whatever mode the command has entered.
    back_to_text = stream("1B 2A 72 42 1B 1D 50 31" if "mc-print" in printer else "11")
    for name, before, literal in uses(printer):
        result = paper_of(before + literal + back_to_text + b"\nend\n", printer)
        assert "".join(mark.text for mark in result.marks if mark.is_text) == "end", name


@pytest.mark.parametrize(
    ("printer", "inside", "outside"),
    [
        ("star-tsp650ii", "1B 43 7F", "1B 43 80"),
        ("star-tsp650ii", "1B 43 00 16", "1B 43 00 17"),
        ("star-tsp650ii", "1B 73 07 0F", "1B 73 08 00"),
        ("star-tsp650ii", "1B 26 01 00 20", "1B 26 01 00 1F"),
        ("star-tsp650ii", "1B 1D 19 12 01 14 00", "1B 1D 19 12 01 15 00"),
        ("star-tsp650ii", "1B 44 01 02 00", "1B 44 02 01 00"),
        ("star-tsp100", "1B 1D 03 03 00 00", "1B 1D 03 01 00 00"),
        ("star-sp700", "1B 64 03", "1B 64 04"),
        ("star-sp700", "1B 20 0F", "1B 20 10"),
    ],
)
def test_ranges(printer, inside, outside):
    assert obeys(printer, inside)
    assert not obeys(printer, outside)
