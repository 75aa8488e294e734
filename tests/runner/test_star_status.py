"""Frames are written out from the layout of Star's automatic status."""

import re

import pytest

import receiptc

JOB = b"\x1b@Tea\n"
QUERY, ETB = b"\x1b\x06\x01", b"\x17"
STAR, TSP100 = "star-tsp650ii", "star-tsp100"
# The row of dots holds the byte of ETB, which is only data there.
RASTER_JOB = b"\x1b*rAb\x01\x00\x17\x1b*rB"
CLEAR = b"\x1b\x1eE\x00"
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


@pytest.mark.parametrize(("model", "job"), [(f"{STAR}:confirms=false", JOB), (TSP100, RASTER_JOB + ETB)])
def test_only_sent_without_confirmation_or_if_the_job_steps_the_counter_itself(scripted, model, job):
    printer = scripted({QUERY: READY})
    assert not receiptc.send(job, printer.url, model).printed
    assert printer.received == QUERY + job + QUERY


def counted(byte, state=READY):
    """A status whose eighth byte has the ETB counter in bits 1, 2, 3, 5 and 6."""
    return state[:7] + bytes([byte]) + state[8:]


@pytest.mark.parametrize(
    ("model", "job"), [(TSP100, RASTER_JOB), (f"{STAR}:lacks=ESC GS ETX", JOB), ("star-sp700:lacks=ESC GS ETX", JOB)]
)
@pytest.mark.parametrize(
    ("found", "steps", "start", "end"), [(0x00, 2, 0x04, 0x06), (0x0E, 9, 0x22, 0x24), (0x6E, 1, 0x02, 0x04)]
)
def test_printed_once_the_counter_that_was_set_for_the_job_steps(scripted, model, job, found, steps, start, end):
    printer = scripted({QUERY: [counted(found), counted(found), counted(start), counted(end)]})
    assert receiptc.send(job, printer.url, model).printed
    assert printer.received == QUERY * 2 + CLEAR + ETB * steps + QUERY + job + ETB + QUERY


def test_the_step_of_an_earlier_job_does_not_confirm_this_one(scripted):
    """The earlier job steps the counter from 2 to 3. This one sets it to 4, and runs out of paper before 5."""
    statuses = [counted(0x04), counted(0x04), counted(0x06), counted(0x08), counted(0x08), counted(0x08, PAPER_OUT)]
    printer = scripted({QUERY: statuses})
    with pytest.raises(receiptc.DeliveryIncomplete, match="paper out"):
        receiptc.send(RASTER_JOB, printer.url, TSP100)
    assert printer.received.index(RASTER_JOB) == len(QUERY * 4 + CLEAR + ETB * 4)


def test_nothing_is_sent_while_the_counter_does_not_follow(scripted):
    printer = scripted({QUERY: [READY, READY, READY, PAPER_OUT]})
    with pytest.raises(receiptc.PrinterNotReady, match=r"nothing was sent.*paper out"):
        receiptc.send(RASTER_JOB, printer.url, TSP100)
    assert RASTER_JOB not in printer.received


def test_a_status_without_the_counter_confirms_nothing(scripted):
    printer = scripted({QUERY: bytes.fromhex("0f 02 00 00 00 00 00")})
    assert not receiptc.send(RASTER_JOB, printer.url, TSP100).printed


def test_the_emulated_tsp100_confirms_past_the_counters_range_and_not_without_paper(emulated):
    printer = emulated(TSP100)
    with receiptc.connect(printer.url, TSP100) as connection:
        assert all(connection.send(RASTER_JOB).printed for _ in range(12))
        printer.faults.paper_out_after = 12 * len(RASTER_JOB) + 5
        with pytest.raises(receiptc.DeliveryIncomplete, match="paper out"):
            connection.send(RASTER_JOB)
