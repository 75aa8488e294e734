"""`receiptc disasm` and `receiptc asm`."""

import random
from pathlib import Path

import pytest
from escpos_streams import EPSON, stream
from support import PRINTERS, TH180, bytes_of

from receiptc.backends import table_for
from receiptc.backends.commands.listing import assemble, disassemble
from receiptc.backends.profiles import load_profile

DIALECTS = [TH180, "woosim-rx", "star-sp300", "star-tsp650ii", "star-tsp100"]
RECEIPT = r"""
    text "Café <b>€5</b> ₹9 \"a|b; #c\\\"" align=center
    row "Tea" "2.50"
    barcode code128 "A-1"
    qr "a | b ; c"
    page height=8mm:
      at 2mm 1mm:
        text "Placed"
    drawer
    cut
"""


def listed(spelt, printer=TH180):
    """The columns of each line."""
    lines = list(disassemble(stream(spelt), load_profile(printer)))[1:]
    return [[" ".join(column.split()) for column in line.split("|", 2)] for line in lines]


def test_the_format(cli):
    Path("job.bin").write_bytes(stream("1B 40 1B 74 13 'Tea ' D5 0A 1D 76 30 00 01 00 01 00 FF 1C 2E 1B 2D 07 1B"))
    assert cli("disasm", "job.bin", "-p", TH180).text == (
        "# receiptc listing 1 for wincor-th180\n"
        "000000 | 1B 40                      | ESC @                            ; reset\n"
        "000002 | 1B 74 13                   | ESC t n=19                       ; select a code page\n"
        '000005 | 54 65 61 20 D5             | text "Tea \\xD5"                  ; Tea €\n'
        "00000A | 0A                         | LF                               ; print and feed a line\n"
        "00000B | 1D 76 30 00 01 00 01 00 .. | GS v 0 m=0 stride=1 height=1 data=<FF> ; print a raster image\n"
        "000014 | 1C 2E                      | FS .                             "
        "; leave Kanji mode (not on wincor-th180)\n"
        "000016 | 1B 2D 07                   | bytes <1B2D07>                   "
        "; ESC -: n=7 is out of range (0-2,48-50)\n"
        "000019 | 1B                         | bytes <1B>                       ; the stream ends inside this command\n"
    )


def test_the_meaning_of_text_follows_the_printers_state():
    lines = listed("1B 52 02 '[' 1B 40 '[' 1C 26 A4 A4 1C 2E 1B 74 11 A4", f"{EPSON}:double_byte=big5")
    texts = [command for *_, command in lines if command.startswith("text")]
    assert texts == ['text "[" ; Ä', 'text "["', r'text "\xA4\xA4" ; 中', r'text "\xA4" ; д']


@pytest.mark.parametrize("printer", PRINTERS)
def test_a_receipt_comes_back(cli, printer):
    content = bytes_of(RECEIPT, printer)
    Path("job.bin").write_bytes(content)
    assert cli("disasm", "job.bin", "-p", printer, "-o", "job.txt").status == 0
    assert "| bytes <" not in Path("job.txt").read_text("utf-8")
    assert cli("asm", "job.txt", "-p", printer).out == content


@pytest.mark.parametrize("printer", DIALECTS)
def test_any_bytes_come_back(printer):
    profile, dice = load_profile(printer), random.Random(printer)
    opcodes = [variants[0].opcode for variants in table_for(profile).by_name.values()]
    likely = b'\0\0\0\1\1\2\3\n012 "\\|;#<\x85\xff'
    streams = [b"", bytes(range(256)), *(dice.randbytes(200) for _ in range(20))]
    streams += [opcode + bytes(dice.choices(likely, k=dice.randrange(12))) for opcode in opcodes * 10]
    for content in streams:
        assert assemble("\n".join(disassemble(content, profile)), profile) == content


def test_a_listing_written_by_hand(cli):
    listing = '# A comment\n\nESC @\n  ESC $ 0x12C ; the middle\ntext "a|b;\\x82"\nGS k m=69 "A1"\nbytes <0A 0a>\n'
    Path("job.txt").write_bytes(listing.replace("\n", "\r\n").encode("utf-8-sig"))
    assert cli("asm", "job.txt", "-p", TH180).out == stream("1B 40 1B 24 2C 01 'a|b;' 82 1D 6B 45 02 'A1' 0A 0A")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ESC Q n=1", "no command 'ESC Q'"),
        ("esc @", "no command 'esc @'"),
        ("GS w 7", "n=7 is out of range (1-6)"),
        ("GS w 256", "n=1-6"),
        ("GS w", "n=1-6"),
        ("GS V 7", "m=7 is out of range"),
        ("GS v 0 0 1 2 <FF>", "not as long as its parameters say"),
        ("ESC W y=1 x=2 width=3 height=4", "'y' is not the parameter"),
        ("ESC 3 -1", "cannot read '-1'"),
        ('text "open', "cannot read"),
        ('text "é"', "only ASCII"),
        ("text 5", "takes one string"),
        ("bytes <1>", "cannot read"),
        ("000002 | 1B 61 01 | ESC a n=2", "do not match"),
        ("000002 | 1B 61 01 |", "has no command"),
    ],
)
def test_errors_name_their_line(cli, line, message):
    Path("job.txt").write_text(f"ESC @\n\n{line}\nLF\n", "utf-8")
    outcome = cli("asm", "job.txt", "-p", TH180, "-o", "job.bin")
    assert outcome.status == 1
    assert "job.txt:3:" in outcome.err
    assert message in outcome.err
    assert not Path("job.bin").exists()


def test_a_newer_format_is_refused(cli):
    Path("job.txt").write_text("# receiptc listing 2 for wincor-th180\nESC @\n")
    outcome = cli("asm", "job.txt", "-p", TH180)
    assert (outcome.status, outcome.out) == (1, b"")
    assert "format 2" in outcome.err
