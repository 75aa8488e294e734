"""Replies are written out from the manuals of Woosim and Star mobile printers."""

import os
import re
import time
from threading import Timer
from unittest.mock import Mock

import pytest

import receiptc
from receiptc.runner.protocols import mobile

JOB = b"\x1b@Tea\n"
QUERY = b"\x10\x04\x04"


@pytest.mark.parametrize(
    ("printer", "states"),
    [
        ("star-sm", {0x30: "ready", 0x34: "ready", 0x31: "paper_out", 0x32: "cover_open", 0x37: "cover_open"}),
        ("star-sm-v1", {0x34: "ready", 0x35: "paper_out", 0x36: "cover_open"}),
        ("woosim-rx:status=i-series", {0x34: "ready", 0x31: "paper_out", 0x32: "cover_open"}),
        ("woosim-m37702:status=mobile", {0x30: "ready", 0x31: "paper_out", 0x00: "ready", 0x0C: "paper_out"}),
        ("woosim-rx:status=panel", {0x00: "ready", 0x0C: "paper_out"}),
        ("woosim-rx:status=hs400", {0x30: "ready", 0x31: "paper_out", 0x32: "paper_out"}),
        ("woosim-rx:status=t80", {0x00: "ready", 0x40: "ready", 0x01: "paper_low", 0x45: "paper_out"}),
        ("woosim-rx:status=dt380", {0x30: "ready", 0x34: "paper_low", 0x35: "paper_out", 0x32: "cover_open"}),
    ],
)
def test_each_models_table(scripted, printer, states):
    found = {byte: receiptc.status(scripted({QUERY: b"%c\x11" % byte}).url, printer).state for byte in states}
    assert found == states


def test_a_sleeping_printer_is_asked_until_it_answers(scripted, link):
    printer = scripted({QUERY: [b"", b"\xff", b"0"]}, link)
    delivery = receiptc.send(JOB, printer.url, "star-sm")
    assert (delivery.sent, delivery.printed) == (6, False)
    assert re.fullmatch(b"(%s){3,}%s%s" % (QUERY, JOB, QUERY), printer.received)


def test_a_late_answer_to_waking_does_not_vouch_for_the_job(scripted):
    """Two questions are answered, the second of them late. Then the printer goes out of reach."""

    def answer_twice(match):
        Timer(0.05, printer.say, [b"0"]).start()
        return b"0"

    printer = scripted({QUERY: [b"", answer_twice, b""]})
    with pytest.raises(receiptc.DeliveryIncomplete, match="stopped answering"):
        receiptc.send(JOB, printer.url, "woosim-rx", timeout=1)


def test_without_status_the_job_waits_for_the_second_of_waking(scripted):
    arrivals = []
    printer = scripted({JOB: lambda match: arrivals.append(time.monotonic())})
    start = time.monotonic()
    receiptc.send(JOB, printer.url, "woosim-rx", check_status=False)
    assert printer.received == QUERY + JOB
    assert arrivals[0] - start > 1


def test_a_one_way_device_is_woken_but_a_file_is_not(tmp_path, monkeypatch):
    os.mkfifo(pipe := tmp_path / "lp0")
    with open(os.open(pipe, os.O_RDWR), "rb", buffering=0) as device:
        before_the_pause = []
        monkeypatch.setattr(mobile, "time", Mock(sleep=lambda seconds: before_the_pause.append(device.read(99))))
        assert receiptc.send(JOB, pipe, "woosim-rx").sent == len(JOB)
        assert (before_the_pause, device.read(99)) == ([QUERY], JOB)
    receiptc.send(JOB, (tmp_path / "job.bin").as_uri(), "woosim-rx")
    assert (tmp_path / "job.bin").read_bytes() == JOB


def test_paper_that_ends_during_the_job_is_reported(scripted):
    printer = scripted({JOB + QUERY: b"1", QUERY: b"0"})
    with receiptc.connect(printer.url, "star-sm") as connection, pytest.raises(receiptc.DeliveryIncomplete) as caught:
        connection.send(JOB)
    assert caught.value.message == "all 6 bytes were sent, but the printer reports: paper out"
