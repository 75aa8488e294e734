"""Frames are written out from the layout of Star's automatic status."""

import re

import pytest

import receiptc

JOB = b"\x1b@Tea\n"
QUERY, ETB = b"\x1b\x06\x01", b"\x17"
STAR = "star-tsp650ii"
# ESC GS ETX s n1 n2: s is 0 to read the print end counter, and 1 to step it once all is printed.
OPENING, CLOSING = b"\x1b\x1d\x03\x00..", b"\x1b\x1d\x03\x01.."
READY, PAPER_OUT = bytes.fromhex("23 06 00 00 00 00 00 00 00"), bytes.fromhex("23 06 08 00 00 08 00 00 00")


def echo(match, counter=1):
    return match[0] + bytes([counter, 0])


@pytest.mark.parametrize(
    ("frame", "state"),
    [
        ("23 06 00 00 00 00 00 00 00", "ready"),
        ("23 06 00 00 00 04 00 00 00", "paper_low"),
        ("23 06 08 00 00 0c 00 00 00", "paper_out"),
        ("23 06 28 00 00 00 00 00 00", "cover_open"),
        ("23 06 08 08 00 00 00 00 00", "cutter_error"),
        ("23 06 08 20 00 00 00 00 00", "error"),
        ("23 06 00 40 00 00 00 00 00", "error"),
        ("23 06 08 00 08 00 00 00 00", "error"),
        ("23 06 08 00 00 00 00 00 00", "offline"),
        ("0f 02 00 00 00 04 00", "paper_low"),
        ("23 86 00 00 00 04 00 00 00 00 00", "paper_low"),
        ("2f 8c 00 00 00 04 00 00 00 00 00 00 00 00 00", "paper_low"),
        ("ff 23 23 06 00 13 00 00 11 04 00 00 00", "paper_low"),
    ],
)
def test_each_state(scripted, frame, state):
    printer = scripted({QUERY: bytes.fromhex(frame)})
    assert (receiptc.status(printer.url, STAR).state, printer.received) == (state, QUERY)


@pytest.mark.parametrize("counter", [0x00, 0x01, 0x11, 0x23])
@pytest.mark.parametrize("job", [JOB, JOB + ETB])
def test_printed_once_its_own_document_id_returns(scripted, link, job, counter):
    printer = scripted({QUERY: READY, OPENING: echo, CLOSING: lambda match: READY + echo(match, counter)}, link)
    assert receiptc.send(job, printer.url, STAR).printed
    assert re.fullmatch(QUERY + OPENING + job + CLOSING + b"(%s)+" % QUERY, printer.received, re.DOTALL)


@pytest.mark.parametrize("kept", [True, False])
def test_the_late_answer_of_an_interrupted_job_does_not_confirm_the_next(scripted, kept):
    """The cover opens in job A. Shut again, the printer finishes A, and runs out of paper inside B."""
    closings = []
    stepped, cover_open = bytes.fromhex("23 06 02 00 00 00 00 02 00"), bytes.fromhex("23 06 28 00 00 00 00 00 00")

    def finish_the_job_before(match):
        closings.append(echo(match))
        return closings[0] if len(closings) == 2 else b""

    statuses = [READY, cover_open, READY, READY, stepped, PAPER_OUT]
    printer = scripted({QUERY: statuses, OPENING: echo, CLOSING: finish_the_job_before})
    connection = receiptc.connect(printer.url, STAR)
    with pytest.raises(receiptc.DeliveryIncomplete, match="cover open"):
        connection.send(JOB)
    if not kept:
        connection.close()
        connection = receiptc.connect(printer.url, STAR)
    with connection, pytest.raises(receiptc.DeliveryIncomplete, match="paper out"):
        connection.send(JOB)


def test_an_overflow_is_not_printed_though_the_id_returns(scripted):
    printer = scripted({QUERY: [READY, bytes.fromhex("23 06 02 00 40 00 00 02 00")], OPENING: echo, CLOSING: echo})
    with pytest.raises(receiptc.DeliveryIncomplete, match="the printer reports: error"):
        receiptc.send(JOB, printer.url, STAR)


def test_paper_that_ends_after_the_job_does_not_fail_it(scripted):
    printer = scripted({QUERY: [READY, PAPER_OUT], OPENING: echo, CLOSING: echo})
    delivery = receiptc.send(JOB, printer.url, STAR)
    assert (delivery.printed, delivery.status.state) == (True, "paper_out")


@pytest.mark.parametrize(("model", "job"), [(f"{STAR}:confirms=false", JOB), ("star-tsp100", b"\x1b*rR")])
def test_only_sent_where_the_printer_has_no_such_counter(scripted, model, job):
    printer = scripted({QUERY: READY})
    assert not receiptc.send(job, printer.url, model).printed
    assert printer.received == QUERY + job + QUERY
