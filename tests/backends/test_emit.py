"""Programs to bytes: the real-time guard, and what the manuals ask of each dialect. Bytes are the manuals'."""

import pytest
from ir_text import program_of
from star_streams import stream
from support import PRINTERS, TH180, bytes_of, error_of, job_of

import receiptc
from receiptc.backends import costs_for
from receiptc.backends.emit import emit
from receiptc.backends.profiles import load_profile
from receiptc.compiler.ir.dump import dump
from receiptc.compiler.ir.ops import Feed, Raster
from receiptc.compiler.passes import PASSES, Pass, optimize
from receiptc.core.bitmap import Bitmap, compose
from receiptc.rendering import paper_of
from receiptc.template import compile_with

EPSON, WOOSIM, SP300 = "epson-tm-t20", "woosim-rx", "star-sp300"
EPSON_START = "1B 40 1C 2E 1D 50 CB CB "
QR = "symbol x={} height=84 code=(kind='qr' data='A' module=4 ec='M')".format
QR_SETTINGS = "1D 28 6B 03 00 31 43 04  1D 28 6B 03 00 31 45 31 "
QR_BODY = "1D 28 6B 04 00 31 50 30 'A'  1D 28 6B 03 00 31 51 30 "
TEXT_BESIDE_QR = f"""
program
page x=0 width=576 height=116
  placed y=16
    {QR(16)}
  placed y=40
    line height=24 advance=30
      run x=132 width=48 content='Till' style=(bold)
"""


def emitted(text, printer, passes=PASSES):
    profile = load_profile(printer)
    program, costs = program_of(text, profile), costs_for(profile)
    optimize(program, costs, passes)
    return emit(program, costs.encoder, receiptc.Limits()).content


def clean_paper(content, printer):
    paper = paper_of(content, printer)
    assert paper.diagnostics == []
    return paper


@pytest.mark.parametrize("optimized", [True, False])
@pytest.mark.parametrize(
    ("source", "sequence", "line"),
    [
        ('text "a"\ntext "b" bold', "1B 45 01", 2),
        ('text "a"\ntext "b"', "0A 62", 1),
        ('receipt copies=2\ntext "a"\ndrawer', "1B 70 00", 3),
    ],
    ids=["in a command", "across two lines", "after the copies"],
)
def test_a_real_time_command_that_nothing_avoids_fails_the_job(source, sequence, line, optimized):
    error = error_of(source, f"{TH180}:realtime={sequence}", optimize=optimized)
    assert error.message == f"this would contain the real-time command {sequence}"
    assert error.location.line == line


def test_the_template_may_send_a_real_time_command_itself():
    assert b"\x10\x04\x01" in bytes_of('text "a"\nraw "10 04 01"')


def test_a_pass_of_ones_own_is_an_argument():
    def drop_feeds(program, costs):
        program.ops = [op for op in program.ops if not isinstance(op, Feed)]

    template = receiptc.loads('text "A"\nfeed 3')
    assert compile_with([Pass("no feeds", drop_feeds), *PASSES], template, None, TH180) == b"\x1b@A\n"


def test_size_1_precedes_a_2d_symbol_but_not_a_barcode():
    assert stream("1D 21 00") in bytes_of('text "T" size=3\nqr "A"', EPSON).partition(b"\x1d(k")[0]
    assert stream("1D 21 00") not in bytes_of('text "T" size=3\nbarcode code39 "A"', EPSON)


def test_the_preview_warns_of_a_2d_symbol_under_a_size():
    (note,) = paper_of(stream("1D 21 11 " + QR_BODY), EPSON).diagnostics
    assert "size 1" in note.message


def test_the_area_is_widened_whenever_the_margin_moves_left():
    dot = "raster x={} bitmap=<8x1>\n  | #......#\n".format
    band = " 1D 76 30 00 01 00 01 00 81 "
    expected = f"1B 40 1D 4C 2C 01{band}1D 4C 90 01{band}1D 4C C8 00 1D 57 78 01{band}1D 4C 00 00 1D 57 40 02"
    assert emitted("program\n" + dot(300) + dot(400) + dot(200), TH180) == stream(expected)


def test_epson_prints_text_beside_a_qr_code_in_one_page():
    text = "1B 45 01  1B 24 84 00  1D 24 3C 00 'Till' 1B 45 00 "
    symbol = QR_SETTINGS + "1B 57 10 00 10 00 30 02 64 00 " + QR_BODY
    expected = stream(EPSON_START + "1B 4C 1B 57 00 00 00 00 40 02 74 00 " + text + symbol + "0C")
    assert emitted(TEXT_BESIDE_QR, EPSON) == expected
    profile = load_profile(EPSON)
    assert costs_for(profile).page(program_of(TEXT_BESIDE_QR, profile).ops[0]) == len(expected) - 8


@pytest.mark.parametrize("passes", [PASSES, ()], ids=["symbol last", "symbol first"])
@pytest.mark.parametrize("printer", [EPSON, WOOSIM, "star-sm"])
def test_a_symbol_in_a_page_stands_at_its_place(printer, passes):
    paper = clean_paper(emitted(TEXT_BESIDE_QR, printer, passes), printer)
    assert {mark.text: (mark.x, mark.y) for mark in paper.marks} == {"qr A": (16, 16), "Till": (132, 40)}
    assert paper.height == 116


@pytest.mark.parametrize("printer", [TH180, "generic-80", SP300, "star-tsp100"])
def test_a_page_that_cannot_be_sent_has_no_price(printer):
    profile = load_profile(printer)
    assert costs_for(profile).page(program_of(TEXT_BESIDE_QR, profile).ops[0]) is None


def test_pricing_a_page_leaves_it_as_it_was():
    profile = load_profile(EPSON)
    program = program_of(TEXT_BESIDE_QR, profile)
    assert costs_for(profile).page(program.ops[0])
    assert dump(program) == TEXT_BESIDE_QR.lstrip()


@pytest.mark.parametrize("optimized", [True, False])
@pytest.mark.parametrize("printer", PRINTERS)
def test_plain_text_after_a_page_is_as_it_would_be_alone(printer, optimized):
    page = """text "Before" align=center size=2 spacing=3
page height=30mm width=80% align=right:
  at 0 0:
    text "é" bold underline size=2 spacing=2
  at 50% 5mm width=50%:
    qr "A" module=2
  at 0 0 direction=up:
    text "Up" invert spacing=1
"""
    after = 'text "PLAIN é"\nrow "Tea" "2.50"\nfeed 7dots\ntext "End"'
    whole, alone = (clean_paper(job_of(source, printer, None, optimized), printer) for source in (page + after, after))
    assert whole.planes()[0].rows[-alone.height :] == alone.planes()[0].rows


@pytest.mark.parametrize("printer", [WOOSIM, "star-sm"])
def test_a_tall_line_does_not_count_on_a_small_spacing(printer):
    small = "line height=24 advance=24\n  run x=0 width=12 content='a' style=()\n" * 4
    tall = "line height=48 advance=48\n  run x=0 width=24 content='B' style=(size=[2,2])\n"
    content = emitted("program\n" + small + tall + small, printer)
    assert stream("1B 33 18") in content
    assert stream("'B' 1B 4A 30") in content or stream("'B' 1B 64 02") in content
    (note,) = paper_of(stream("1B 33 18 1D 21 11 'B' 0A"), printer).diagnostics
    assert "may overlap" in note.message


@pytest.mark.parametrize(
    ("width", "height", "thickness"), [(576, 1040, 4), (4, 1040, 4), (4, 2080, 4), (576, 1048, 4), (300, 600, 300)]
)
def test_a_rectangle_whose_command_would_act_at_once_is_printed(width, height, thickness):
    text = f"program\npage x=0 width=576 height={height}\n  placed y=0\n"
    text += f"    rectangle x=0 width={width} height={height} thickness={thickness}"
    content = emitted(text, WOOSIM)
    assert b"\x10\x04\x04" not in content
    (placed,) = program_of(text, load_profile(WOOSIM)).ops[0].items
    assert clean_paper(content, WOOSIM).planes()[0] == compose(576, height, placed.item.bars())


def test_the_sp300_opens_drawer_2_first_and_drawer_1_after_the_paper():
    content = bytes_of('text "a"\ncut\ndrawer 1\ndrawer 2', SP300)
    assert content.startswith(stream("1A 1B 40"))
    assert content.endswith(stream("1B 64 01 1B 07 14 14 07"))
    assert [event.detail for event in clean_paper(content, SP300).events] == ["2", "partial", "1"]


@pytest.mark.parametrize("source", ["drawer 1\ndrawer 2", "drawer 2\ndrawer 1", "drawer 1\nfeed 9\ndrawer 2"])
def test_the_sp300_refuses_both_drawers_without_paper_between(source):
    assert "both drawers at once" in error_of(source, SP300).message


@pytest.mark.parametrize("spelling", ["07 1A", "1A 07", "07 1B 61 09 1A"])
def test_the_preview_warns_of_both_drawers_at_once(spelling):
    (note,) = paper_of(stream(spelling), SP300).diagnostics
    assert "both drawers" in note.message


@pytest.mark.parametrize(("printer", "mode"), [(TH180, "1D 42 01"), (TH180, "1B 56 01"), (WOOSIM, "1D 42 01")])
def test_inverted_and_rotated_text_is_not_underlined(printer, mode):
    with_line, without = (clean_paper(stream(f"{line} {mode} 'Ab' 0A"), printer) for line in ("1B 2D 02", ""))
    assert with_line.planes() == without.planes()


def test_star_line_mode_underlines_inverted_text():
    rows = clean_paper(stream("1B 2D 01 1B 34 ' ' 0A"), "star-tsp650ii").planes()[0].rows
    assert [row.bit_count() for row in rows[20:24]] == [12, 12, 0, 0]


@pytest.mark.parametrize("x", [0, 3, 8, 500])
def test_a_bitmap_that_is_priced_without_encoding_costs_that_much(x):
    costs = costs_for(load_profile("star-tsp100"))
    raster = Raster(x, Bitmap(19, (0, 1, 1 << 18, 0b1010000, 1 << 11)), receiptc.Location("<ir>"))
    assert costs.raster(raster) == sum(len(piece.content) for piece in costs.encoder.raster(raster))


@pytest.mark.parametrize(
    ("printer", "option", "source"),
    [
        (SP300, "page_height=500", 'page:\n  at 0 0:\n    text "a"'),
        ("star-tsp100", "page_height=500", 'page:\n  at 0 0:\n    text "a"'),
        ("star-tsp100", "prints_text=true", 'text "a"'),
        (EPSON, "font_wide=16x24", 'text "a" font=wide'),
        (WOOSIM, "two_color=true", 'text "a" color=red size=1.5'),
    ],
)
def test_an_option_that_the_dialect_has_no_commands_for_counts_as_absent(printer, option, source):
    with_option, without = job_of(source, f"{printer}:{option}"), job_of(source, printer)
    assert bytes(with_option) == bytes(without)
    assert with_option.warnings == without.warnings
