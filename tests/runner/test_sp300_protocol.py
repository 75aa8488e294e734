"""The exchanges follow the SP300's manual, section 2-6-3, and its entries for DC1, DC3, ENQ and CAN."""

import pytest
from support import WORKLOADS

import receiptc
from receiptc.backends.dialects.sp300.commands import TABLE
from receiptc.pipeline.data import read_data
from receiptc.runner.protocols.sp300_blocks import blocks_of

SP300 = "star-sp300"
STX, ETX, ENQ, CAN = b"\x02", b"\x03", b"\x05", b"\x18"
BLOCK = b"\x02[^\x05]*\x05"
EMPTY, BUSY = b"\x20", b"\x00"
# 41h xor 42h xor 0Ah is 09h.
JOB, CHECK = b"AB\n", b"\x09"
OFFER = STX + JOB + ENQ


@pytest.mark.parametrize(
    ("answer", "state", "drawer"),
    [
        (b"\x20", "ready", False),
        (b"\x11\xa0", "ready", True),
        (b"\x13\x08", "paper_out", False),
        (b"\x24", "error", False),
    ],
)
def test_status(scripted, answer, state, drawer):
    printer = scripted({ENQ: answer})
    status = receiptc.status(printer.url, SP300)
    assert (status.state, status.drawer_signal, printer.received) == (state, drawer, ENQ)


def test_a_block_goes_into_an_empty_buffer_and_is_printed_when_that_is_empty_again(scripted):
    printer = scripted({BLOCK: BUSY + CHECK, ENQ: [BUSY, BUSY, EMPTY, BUSY, EMPTY]}, "pty")
    assert receiptc.send(JOB, printer.url, SP300).printed
    assert printer.received == 3 * ENQ + OFFER + ETX + 2 * ENQ


@pytest.mark.parametrize("damage", ["00 08", "00 13", "00 11", "01 09", "02 09", "40 09"])
def test_a_damaged_block_is_cancelled_and_resent(scripted, damage):
    printer = scripted({BLOCK: [bytes.fromhex(damage), BUSY + CHECK], ENQ: EMPTY}, "pty")
    assert receiptc.send(JOB, printer.url, SP300).printed
    assert printer.received == 2 * ENQ + OFFER + CAN + OFFER + ETX + ENQ


@pytest.mark.parametrize(("job", "check"), [(b"AZ\n", b"\x11"), (b"AX\n", b"\x13")])
def test_a_check_byte_may_look_like_xon_or_xoff(scripted, job, check):
    printer = scripted({BLOCK: BUSY + check, ENQ: EMPTY}, "pty")
    assert receiptc.send(job, printer.url + "&flow=xonxoff", SP300).printed
    assert printer.received == 2 * ENQ + STX + job + ENQ + ETX + ENQ


def test_odd_parity_starts_the_check_byte_from_ff(scripted):
    printer = scripted({BLOCK: BUSY + b"\xf6", ENQ: EMPTY}, "pty")
    assert receiptc.send(JOB, printer.url + "&parity=odd", SP300).printed
    assert CAN not in printer.received


@pytest.mark.parametrize(
    ("answer", "offers", "cause"), [(b"\x00\x00", 5, "damaged on the line 5 times"), (b"\x08", 1, "paper out")]
)
def test_a_block_that_fails_is_never_left_open(scripted, answer, offers, cause):
    printer = scripted({BLOCK: answer, ENQ: EMPTY}, "pty")
    with pytest.raises(receiptc.DeliveryIncomplete, match=cause):
        receiptc.send(JOB, printer.url, SP300)
    assert printer.received == 2 * ENQ + offers * (OFFER + CAN)


def test_the_second_drawer_opens_once_though_a_block_is_resent(scripted):
    printer = scripted({BLOCK: [b"\x01\x00", BUSY + CHECK], ENQ: EMPTY}, "pty")
    assert receiptc.send(JOB + b"\x1a", printer.url, SP300).printed
    assert printer.received == 2 * ENQ + OFFER + CAN + OFFER + ETX + ENQ + b"\x1a" + ENQ


def test_damage_outside_a_block_is_reported(scripted):
    printer = scripted({b"\x1a\x05": b"\x21", ENQ: EMPTY}, "pty")
    with pytest.raises(
        receiptc.DeliveryIncomplete, match="at most 1 of 4 bytes were sent: the printer lost or misread"
    ):
        receiptc.send(b"\x1a" + JOB, printer.url, SP300)


@pytest.mark.parametrize("answer", [b"\x21", b"\x22", b"\x60"])
def test_without_blocks_an_error_bit_denies_the_confirmation(scripted, answer):
    printer = scripted({ENQ: [EMPTY, answer]}, "pty")
    with pytest.raises(receiptc.DeliveryIncomplete, match="lost or misread"):
        receiptc.send(JOB, printer.url + "&blocks=off", SP300)
    assert printer.received == ENQ + JOB + ENQ


@pytest.mark.parametrize(("option", "selector"), [("select=on", b"\x11"), ("address=9", b"\x13\x11\x09")])
def test_select_and_address(scripted, option, selector):
    printer = scripted({ENQ: EMPTY})
    receiptc.send(JOB, printer.url + option, SP300)
    receiptc.send(JOB, printer.url + option, SP300, check_status=False)
    assert printer.received == selector + ENQ + JOB + ENQ + b"\x13" + selector + JOB + b"\x13"


def test_ibm_set_2_is_left_before_each_enquiry(scripted):
    printer = scripted({ENQ: EMPTY}, "pty")
    assert receiptc.send(b"\x1b6" + JOB, printer.url, f"{SP300}:charset=ibm2").printed
    assert printer.received == b"\x1b7" + ENQ + b"\x1b6" + JOB + b"\x1b7" + ENQ


def test_a_line_that_a_drawer_interrupts_is_not_checked():
    """CAN would clear the line's first half too, which is not resent."""
    assert blocks_of(b"A\nB\x1aC\nD\n", TABLE) == [(b"A\n", True), (b"B\x1aC\n", False), (b"D\n", True)]


def test_no_block_outgrows_the_buffer():
    job = b"x" * 5000 + b"\n" + b"y\r" * 1000
    blocks = blocks_of(job, TABLE)
    assert b"".join(block.content for block in blocks) == job
    assert max(len(block.content) for block in blocks) <= 512


def test_a_control_code_as_a_parameter_costs_only_its_own_line_the_check(scripted):
    printer = scripted({b"\x02AB\n\x05": BUSY + CHECK, ENQ: EMPTY}, "pty")
    assert receiptc.send(b"\x1bR\x02{\n" + JOB, printer.url, SP300).printed
    assert printer.received == 2 * ENQ + b"\x1bR\x02{\n" + ENQ + OFFER + ETX + ENQ


def test_a_stream_with_blocks_of_its_own_goes_as_it_is(scripted):
    printer = scripted({ENQ: EMPTY}, "pty")
    assert receiptc.send(STX + JOB + ETX, printer.url, SP300).printed
    assert printer.received == ENQ + STX + JOB + ETX + ENQ


def test_nearly_all_of_a_real_receipt_is_checked():
    data = read_data([str(WORKLOADS / "cafe.json")], receiptc.Limits())
    job = bytes(receiptc.load(WORKLOADS / "cafe.rcpt").compile(data, SP300))
    blocks = blocks_of(job, TABLE)
    assert b"".join(block.content for block in blocks) == job
    assert sum(len(block.content) for block in blocks if block.checked) > 0.9 * len(job)
