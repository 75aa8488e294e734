"""Cuts, drawers and macros on a virtual ESC/POS printer, and streams that are not what it expects."""

import random

import pytest
from escpos_streams import actions, clean, noisy, notes, stream, text_of
from support import PRINTERS, TH180, bytes_of

from receiptc.backends.preview.paper import Event

RECEIPT = """
    text "Café <b>€5</b> ₹9" size=2 align=center
    row "Tea" "2.50"
    barcode code128 "A-1"
    qr "Tea"
    drawer
    cut
"""


@pytest.mark.parametrize(
    ("spelt", "row"),
    [
        ("1D 56 42 00", 30),
        ("1D 56 42 14", 40),
        ("1B 64 05 1D 56 00", 60),
        ("1B 64 04 1B 69", 30),
        ("1B 64 04 1B 6D", 30),
    ],
)
def test_the_blade_is_15_mm_above_the_head_and_cuts_partially(spelt, row):
    paper = clean(f"'a' 0A {spelt}")
    assert (paper.events, paper.height) == ([Event("cut", "partial", row)], row)


def test_an_early_cut_leaves_lines_for_the_next_receipt():
    paper = noisy("'a' 0A 0A 0A 0A 'b' 0A 1D 56 01")
    assert text_of(paper)[:2] == ["a", "[cut partial]"]
    assert text_of(paper)[-1] == "b"
    assert "the cut falls above" in dict(notes(paper))[7]


def test_a_printer_without_a_cutter():
    paper = noisy("1D 56 01", "generic-58")
    assert (paper.events, notes(paper)) == ([], [(0, "generic-58 has no cutter")])


@pytest.mark.parametrize(
    ("spelt", "action"),
    [
        ("1B 70 00 19 FA", ("drawer", "1")),
        ("1B 70 31 19 FA", ("drawer", "2")),
        ("10 14 01 01 01", ("drawer", "2")),
        ("1B 70 02 19 19", ("beep", "1 x 50 ms")),
        ("1B 70 03 46 46 03", ("beep", "3 x 140 ms")),
        ("1B 70 04 01 01", ("lamp", "")),
        ("1B 63 35 01", ("panel", "lock")),
        ("1D 28 4D 02 00 01 01", ("nv_write", "")),
    ],
)
def test_action(spelt, action):
    assert actions(clean(spelt)) == [action]


def test_queries_leave_no_trace():
    paper = clean("10 04 01 1D 72 01 1B 76 1D 49 43 1D 61 00 1D 28 48 06 00 30 30 '0001'")
    assert (paper.y, paper.marks, paper.events) == (0, [], [])


def test_a_macro_prints_as_it_is_defined_and_outlasts_a_reset():
    assert text_of(clean("1D 3A 'a' 0A 1D 3A 'b' 0A 1B 40 1D 5E 02 00 00")) == ["a", "b", "a", "a"]


def test_a_real_time_command_is_no_part_of_a_macro():
    assert actions(clean("1D 3A 0A 10 14 01 00 01 1D 3A 1D 5E 02 00 00")) == [("drawer", "1")]


@pytest.mark.parametrize(
    "before", ["", "1D 3A 1D 3A", "1D 3A 0A", "1D 3A 0A 1D 76 30 00 01 00 01 00 00"], ids=str.strip
)
def test_no_macro_to_run(before):
    paper = noisy(f"{before} 1D 5E 05 00 00")
    assert notes(paper)[-1] == (len(stream(before)), "GS ^ is ignored: no macro is defined")
    assert paper.y <= 31


def test_a_macro_holds_2048_bytes():
    paper = noisy("1D 3A" + "1B 32" * 1023 + "0A 0A 0A 1D 3A 1D 5E 01 00 00")
    assert paper.y == 5 * 30
    assert notes(paper) == [(2050, "the macro is cut off here, since it holds 2048 bytes")]


def test_a_macro_that_never_ends():
    assert notes(noisy("0A 1D 3A 0A")) == [(1, "the stream ends before this macro does")]


@pytest.mark.parametrize("ending", ["1B", "1D 28", "1B 24 01", "1D 76 30 00 FF FF FF 08 00", "1D 38 4C FF FF FF FF 30"])
def test_a_truncated_stream_prints_up_to_its_last_command(ending):
    paper = noisy(f"'a' 0A {ending}")
    assert text_of(paper) == ["a"]
    assert "the stream ends inside this command" in dict(notes(paper))[2]


def test_every_start_of_a_receipt_prints_a_start_of_it():
    content = bytes_of(RECEIPT)
    whole = noisy(content).marks
    for size in range(len(content)):
        marks = noisy(content[:size]).marks
        assert marks == whole[: len(marks)]


@pytest.mark.parametrize("writer", ["woosim-rx", "star-sp300", "star-tsp650ii", "star-tsp100"])
def test_another_dialects_stream_is_called_out(writer):
    content = bytes_of(RECEIPT, writer)
    for paper, size in ((noisy(content), len(content)), (noisy(bytes_of(RECEIPT), writer), len(bytes_of(RECEIPT)))):
        assert notes(paper)
        assert all(0 <= offset <= size for offset, _ in notes(paper))


@pytest.mark.parametrize("printer", PRINTERS)
def test_noise_is_drawn_as_far_as_it_goes(printer):
    assert notes(noisy(random.Random(printer).randbytes(600), printer))


def test_diagnostics_are_capped():
    found = notes(noisy(bytes(1000), TH180))
    assert len(found) == 201
    assert found[-1] == (200, "there are more problems from here on; is this the right printer?")
