"""`/print` and `/jobs`, with printers that the server calls."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from server.harness import Sink, eventually
from support import TH180

from receiptc.backends.profiles import load_profile
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator


@pytest.fixture
def emulator():
    saved = []
    with Emulator(load_profile(TH180), "127.0.0.1:0", saved.append, Faults()).running() as running:
        running.saved = saved
        yield running


@pytest.fixture
def device(shared, sink):
    return shared.add_device(sink.url, check_status=False)


def test_a_job_is_printed(shared, emulator):
    name = shared.add_device(emulator.url)
    answer = shared.post(f"/print/line?device={name}", {"word": "A"})
    assert (answer.status, answer.json["state"]) == (202, "queued")
    assert answer.headers["Location"] == f"/jobs/{answer.json['id']}"
    assert shared.ending(answer.json["id"]) == "printed"
    assert eventually(lambda: emulator.saved) == [b"\x1b@A\n"]
    assert (shared.device(name)["state"], shared.device(name)["waiting"]) == ("ready", 0)


def test_jobs_wait_in_order_and_hold_up_no_other_device(shared, sink, device, closing):
    jobs = [shared.print(device, word) for word in "ABCDE"]
    eventually(lambda: "cannot reach" in shared.job(jobs[0])["detail"])
    assert (shared.device(device)["state"], shared.device(device)["waiting"]) == ("offline", 5)

    # This printer takes the connection and then says nothing, for longer than the test lasts.
    silent = shared.add_device(closing(Sink()).switch_on().url, timeout=600)
    stuck = shared.print(silent, "stuck")
    sink.switch_on()
    assert [shared.ending(job) for job in jobs] == ["sent"] * 5
    assert sink.words == list("ABCDE")
    assert shared.state(stuck) == "queued"
    assert shared.post(f"/jobs/{stuck}/cancel").json["state"] == "cancelled"


def test_a_job_waits_for_paper(shared, emulator):
    emulator.device.faults = Faults(paper_out=True)
    name = shared.add_device(emulator.url)
    job = shared.print(name, "A")
    eventually(lambda: "paper out" in shared.job(job)["detail"])
    assert (shared.state(job), shared.device(name)["state"]) == ("queued", "paper_out")
    emulator.device.faults = Faults()
    assert shared.ending(job) == "printed"
    assert eventually(lambda: emulator.saved) == [b"\x1b@A\n"]


def test_a_job_that_breaks_off_is_printed_again_only_when_asked(shared, emulator):
    emulator.device.faults = Faults(drop_after=60)
    name = shared.add_device(emulator.url)
    broken = shared.print(name, "word " * 40)
    assert shared.ending(broken) == "incomplete"
    emulator.device.faults = Faults()
    assert shared.ending(shared.print(name, "next")) == "printed"
    eventually(lambda: len(emulator.saved) == 2)
    assert emulator.saved[1] == b"\x1b@next\n"

    reprints = [shared.post(f"/jobs/{broken}/reprint", Idempotency_Key=f"again-{broken}").json for _ in range(2)]
    assert reprints[0]["id"] == reprints[1]["id"] != broken == reprints[0]["reprint_of"]
    assert shared.ending(reprints[0]["id"]) == "printed"
    eventually(lambda: len(emulator.saved) == 3)
    assert emulator.saved[2].count(b"word") == 40
    assert [job["id"] for job in shared.get(f"/jobs?device={name}&state=incomplete").json["jobs"]] == [broken]


def test_a_fault_in_the_data_queues_nothing_and_uses_up_no_key(shared, device):
    assert shared.post(f"/print/line?device={device}", {}, Idempotency_Key=device).status == 422
    assert shared.get(f"/jobs?device={device}").json == {"jobs": []}
    assert shared.print(device, "A", Idempotency_Key=device)


def test_one_key_makes_one_job_however_it_races(shared, sink, device):
    sink.switch_on()
    with ThreadPoolExecutor(8) as pool:
        (job,) = set(pool.map(lambda _: shared.print(device, "A", Idempotency_Key=device), range(8)))
    assert shared.ending(job) == "sent"
    again = shared.post(f"/print/line?device={device}", {"word": "A"}, Idempotency_Key=device)
    assert (again.json["id"], again.json["state"], again.headers["Idempotent-Replayed"]) == (job, "sent", "true")
    assert shared.ending(shared.print(device, "B")) == "sent"
    assert sink.words == ["A", "B"]


def test_a_key_with_another_request_is_refused(shared, device):
    other = shared.add_device("file://other.bin")
    job = shared.print(device, "A", Idempotency_Key=device)
    for path, word in ((f"line?device={device}", "B"), (f"line?device={other}", "A"), (f"other?device={device}", "A")):
        answer = shared.post(f"/print/{path}", {"word": word}, Idempotency_Key=device)
        assert answer.status == 409
        assert job in answer.json["error"]
    assert shared.post(f"/print/line?device={device}", {"word": "A"}, Idempotency_Key="").status == 400
    assert shared.device(device)["waiting"] == 1


def test_cancelling(shared, sink, device):
    first, second = shared.print(device, "A"), shared.print(device, "B")
    assert shared.post(f"/jobs/{first}/reprint").status == 409
    assert [shared.post(f"/jobs/{first}/cancel").json["state"] for _ in range(2)] == ["cancelled"] * 2
    sink.switch_on()
    assert shared.ending(second) == "sent"
    assert sink.words == ["B"]
    assert shared.post(f"/jobs/{second}/cancel").status == 409
    assert shared.post("/jobs/nothing%00/cancel").status == 404


def test_limits(shared, device):
    assert shared.post(f"/print/line?device={device}", {"word": "A" * 100_000}).status == 413
    assert shared.post(f"/print/line?device={device}", iter([b" " * 60_000] * 2)).status == 413
    first, *_ = [shared.print(device, "A", Idempotency_Key=f"{device}-{number}") for number in range(12)]
    assert shared.post(f"/print/line?device={device}", {"word": "A"}).status == 429
    assert shared.print(device, "A", Idempotency_Key=f"{device}-0") == first


@pytest.mark.parametrize(
    ("query", "status"), [("", 400), ("device=tcp://127.0.0.1:9", 404), ("device={}&copies=2", 400)]
)
def test_only_a_configured_device_can_be_named(shared, device, query, status):
    assert shared.post(f"/print/line?{query.format(device)}", {"word": "A"}).status == status


def test_bytes_for_one_printer_never_reach_another(shared, sink, device):
    job = shared.print(device, "A")
    project = shared.folder / "receiptc.toml"
    project.write_text(
        project.read_text().replace(f'{device}]\nprinter = "{TH180}"', f'{device}]\nprinter = "star-sp300"')
    )
    assert shared.ending(job) == "cancelled"
    assert "the device is now star-sp300" in shared.job(job)["detail"]
    assert shared.post(f"/jobs/{job}/reprint").status == 409


def test_another_spelling_of_the_printer_keeps_the_waiting_jobs(shared, sink, device):
    job = shared.print(device, "A")
    project = shared.folder / "receiptc.toml"
    project.write_text(project.read_text().replace(f'{device}]\nprinter = "{TH180}"', f'{device}]\nprinter = "TH 180"'))
    eventually(lambda: shared.device(device)["printer"] == "TH 180")
    sink.switch_on()
    assert shared.ending(job) == "sent"


def test_bytes_for_a_profile_never_reach_the_printer_once_its_file_has_changed(shared, sink):
    (shared.folder / "base.toml").write_text('extends = "generic-80"\n')
    (shared.folder / "mine.toml").write_text('extends = "base.toml"\n')
    name = shared.add_device(sink.url, "mine.toml", check_status=False)
    job = shared.print(name, "old")
    (shared.folder / "base.toml").write_text(f'extends = "{TH180}"\n')
    assert shared.ending(job) == "cancelled"
    assert "before mine.toml was changed" in shared.job(job)["detail"]
    assert shared.post(f"/jobs/{job}/reprint").status == 409

    job = shared.print(name, "new")
    before = shared.server.shop.stations
    (shared.folder / "mine.toml").write_text('# A comment changes nothing.\nextends = "base.toml"\n')
    eventually(lambda: shared.server.shop.stations is not before)
    sink.switch_on()
    assert shared.ending(job) == "sent"
    assert sink.words == ["new"]
