"""What a sender does when something changes in the middle of an attempt."""

import contextlib
from types import SimpleNamespace

import pytest
from server.harness import add_device, eventually
from sqlalchemy.exc import OperationalError

from receiptc import Delivery, PrinterNotReady, Status
from receiptc.server import senders
from receiptc.server.database import Database
from receiptc.server.leases import Leases
from receiptc.server.queues import NewJob
from receiptc.server.settings import Settings
from receiptc.server.shop import Shop
from receiptc.server.store import Store

PRINTED = Delivery(1, True, Status())


@pytest.fixture
def store(tmp_path, closing):
    return Store(closing(Database("", tmp_path)))


@pytest.fixture
def attempt(store, tmp_path, monkeypatch):
    """Sends two jobs, with `script` as the first attempt. Returns the first job's end, and all that was started."""
    add_device(tmp_path, "file://unused.bin", name="till")
    shop = Shop(Settings(tmp_path), store)

    def run(script):
        target = shop.station("till").target
        first, last = (store.accept(NewJob("till", "line", target, word, []), 9).job for word in (b"first", b"last"))
        scripts, started = [script], []

        def send(content, check_status, on_start):
            def start():
                on_start()
                started.append(content)

            if scripts:
                scripts.pop()(first, start)
            else:
                start()
            return PRINTED

        connection = contextlib.nullcontext(SimpleNamespace(send=send))
        monkeypatch.setattr(senders, "Connection", lambda *arguments: connection)
        sender = senders.Sender("till", shop, store, Leases(store.database))
        try:
            eventually(lambda: store.job(last.id).state == "printed")
        finally:
            sender.stop()
            sender.wait_until_stopped(0)
        return store.job(first.id).state, started

    return run


def take_over(store):
    """Acts as another server that takes this one for dead."""
    with store.queue("till") as queue:
        assert Leases(store.database).take(queue)


def test_a_job_cancelled_while_the_printer_is_called_is_not_sent(store, attempt):
    def script(job, start):
        store.cancel(job.id)
        start()

    assert attempt(script) == ("cancelled", [b"last"])


def test_a_server_that_lost_its_lease_starts_nothing(store, attempt):
    def script(job, start):
        take_over(store)
        start()
        raise RuntimeError("it started without the lease, which leaves the job incomplete")

    assert attempt(script) == ("printed", [b"first", b"last"])


def test_a_job_that_is_turned_away_whole_is_tried_again(attempt):
    def script(job, start):
        start()
        raise PrinterNotReady("nothing was sent")

    assert attempt(script) == ("printed", [b"first", b"first", b"last"])


def test_a_job_that_was_shown_as_incomplete_is_never_queued_again(store, attempt):
    def script(job, start):
        start()
        take_over(store)
        raise PrinterNotReady("nothing was sent")

    assert attempt(script) == ("incomplete", [b"first", b"last"])


def test_a_server_taken_for_dead_still_reports_success(store, attempt):
    def script(job, start):
        start()
        take_over(store)

    assert attempt(script) == ("printed", [b"first", b"last"])


def test_an_unforeseen_error_neither_repeats_the_job_nor_stops_the_device(attempt):
    def script(job, start):
        start()
        raise RuntimeError("a driver's own error")

    assert attempt(script) == ("incomplete", [b"first", b"last"])


def test_an_outcome_outlasts_a_failing_database(store, attempt):
    def fail_once(device):
        del store.queue
        raise OperationalError("", None, Exception("gone"))

    def script(job, start):
        start()
        store.queue = fail_once

    assert attempt(script) == ("printed", [b"first", b"last"])
