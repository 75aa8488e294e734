"""The database, in both of its kinds."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing as closed_after
from pathlib import Path

import pytest
from server.harness import ThreadServer, add_device
from sqlalchemy import update

from receiptc import ReceiptError
from receiptc.server import schema
from receiptc.server.database import Database
from receiptc.server.leases import LEASE_SECONDS, Leases
from receiptc.server.queues import Idempotency, NewJob
from receiptc.server.refusals import Refusal
from receiptc.server.store import Store
from receiptc.server.targets import Target

DAY = 86_400


@pytest.fixture(params=["sqlite", "postgres"])
def address(request):
    return request.getfixturevalue("postgres") if request.param == "postgres" else ""


@pytest.fixture
def store(address, tmp_path, closing):
    store = Store(closing(Database(address, tmp_path)))
    store.register(["a", "b"])
    return store


def accept(store, device="a", key=None, content=b"bytes"):
    idempotency = key and Idempotency(key, f"for {device}")
    new = NewJob(device, "line", Target("p", "key"), content, [{"message": "quotes the data"}], idempotency)
    return store.accept(new, 100).job


def pass_time(store, monkeypatch, seconds):
    now = store.database.now
    monkeypatch.setattr(store.database, "now", lambda connection: now(connection) + seconds)


def test_a_key_that_races_to_two_devices_makes_one_job(store):
    def attempt(device):
        try:
            return accept(store, device, "key").id
        except Refusal as refusal:
            return refusal.status

    with ThreadPoolExecutor(6) as pool:
        outcomes = set(pool.map(attempt, "ababab"))
    (job,) = store.recent(10)
    assert outcomes == {job.id, 409}


def test_old_contents_are_deleted_and_later_the_record(store, monkeypatch, tmp_path):
    old = store.cancel(accept(store, key="key", content=b"a customer's name" * 1000).id)
    waiting = accept(store)
    pass_time(store, monkeypatch, 6 * DAY)
    store.erase_old(7)
    assert store.content_of(old).startswith(b"a customer")

    pass_time(store, monkeypatch, 2 * DAY)
    store.erase_old(7)
    with pytest.raises(Refusal, match="410"):
        store.content_of(old)
    assert store.job(old.id).warnings == []
    assert not any(b"a customer" in file.read_bytes() for file in tmp_path.glob(".receiptc/*"))
    assert accept(store, key="key").id == old.id

    pass_time(store, monkeypatch, 91 * DAY)
    store.erase_old(7)
    assert [job.id for job in store.recent(10)] == [waiting.id]
    assert store.content_of(waiting) == b"bytes"


def test_a_newer_schema_is_left_alone(store, address, tmp_path):
    with store.database.writing() as connection:
        connection.execute(update(schema.about).values(version=schema.VERSION + 1))
    store.database.close()
    with pytest.raises(ReceiptError, match="use a newer receiptc"):
        Database(address, tmp_path)


def test_sqlite_has_one_server(tmp_path, closing):
    closing(Database("", tmp_path))
    with pytest.raises(ReceiptError, match="another server"):
        Database("", tmp_path)


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    (tmp_path / "notes").write_text("not a database " * 100)
    with pytest.raises(ReceiptError, match="cannot open the database"):
        Database(str(tmp_path / "notes"), tmp_path)
    assert (tmp_path / "notes").read_text() == "not a database " * 100


def test_a_lease_lasts_while_it_is_renewed(postgres, tmp_path, closing, monkeypatch):
    with ThreadPoolExecutor(2) as pool:
        store, _ = (Store(closing(each)) for each in pool.map(lambda _: Database(postgres, tmp_path), range(2)))
    store.register(["a"])
    job = accept(store)
    first, second = Leases(store.database), Leases(store.database)

    def taken_by(leases):
        with store.queue("a") as queue:
            return leases.take(queue)

    assert taken_by(first)
    with store.queue("a") as queue:
        queue.start(job)
    pass_time(store, monkeypatch, 2 * LEASE_SECONDS)
    first.renew_all()
    assert (taken_by(second), store.job(job.id).state) == (False, "sending")
    pass_time(store, monkeypatch, 2 * LEASE_SECONDS)
    assert (taken_by(second), store.job(job.id).state) == (True, "incomplete")
    assert not taken_by(first)


def test_a_database_of_version_1_opens_whole(folder, sink, closing):
    """schema_1.sql is what the first release of the server wrote, and is never edited."""
    with closed_after(sqlite3.connect(folder / "old.sqlite3")) as old:
        old.executescript(Path(__file__).with_name("schema_1.sql").read_text())
    add_device(folder, sink.switch_on().url, name="till", check_status=False)
    server = closing(ThreadServer(folder, database=str(folder / "old.sqlite3"), keep_days=36_500))
    waiting = server.print("till", "waiting", Idempotency_Key="second")
    assert server.ending(waiting) == "sent"
    assert sink.words == ["waiting"]
    jobs = server.get("/jobs").json["jobs"]
    assert [job["state"] for job in jobs] == ["sent", "cancelled"]
    assert server.get(f"/jobs/{jobs[1]['id']}/preview?format=txt").body == b"cancelled\n"
