"""Frames are written out from the layout of Star's automatic status."""

import pytest

import receiptc

JOB = b"\x1b@Tea\n"
QUERY, ETB = b"\x1b\x06\x01", b"\x17"
STAR = "star-tsp650ii"


def frames(*texts):
    return [bytes.fromhex(text) for text in texts]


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


@pytest.mark.parametrize(("before", "after"), [("00", "02"), ("0e", "20"), ("6e", "00")])
def test_printed_once_the_counter_steps(scripted, link, before, after):
    printer = scripted(
        {QUERY: frames(*(f"23 06 00 00 00 00 00 {count} 00" for count in (before, before, after)))}, link
    )
    assert receiptc.send(JOB, printer.url, STAR).printed
    assert printer.received == QUERY + JOB + ETB + 2 * QUERY


@pytest.mark.parametrize(
    ("after", "cause"), [("23 06 08 00 00 08 00 00 00", "paper out"), ("23 06 02 00 40 00 00 02 00", "error")]
)
def test_a_stop_or_an_overflow_is_not_printed(scripted, after, cause):
    printer = scripted({QUERY: frames("23 06 00 00 00 00 00 00 00", after)})
    with pytest.raises(receiptc.DeliveryIncomplete, match=f"the printer reports: {cause}"):
        receiptc.send(JOB, printer.url, STAR)


@pytest.mark.parametrize(
    ("model", "job", "frame"),
    [
        (STAR, JOB + ETB + JOB, "23 06 00 00 00 00 00 00 00"),
        (STAR, JOB, "0f 02 00 00 00 00 00"),
        ("star-tsp100:confirms=false", b"\x1b*rR", "23 06 00 00 00 00 00 00 00"),
    ],
)
def test_only_sent_where_the_counter_proves_nothing(scripted, model, job, frame):
    printer = scripted({QUERY: bytes.fromhex(frame)})
    assert not receiptc.send(job, printer.url, model).printed
    assert printer.received == QUERY + job + QUERY
