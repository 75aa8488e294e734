import io
import itertools
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from support import TH180

import receiptc
from receiptc.pipeline.batch import Plan, run_batch
from receiptc.pipeline.records import entries


@pytest.fixture
def batch(cli, tmp_path):
    def run(name, content, *options):
        (tmp_path / "a.rcpt").write_text('text "{{ order }} {{ total | money }}"')
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        outcome = cli("batch", "a.rcpt", name, "-p", TH180, "-o", "out", *options)
        return outcome, {path.name: path.read_bytes()[2:-1].decode() for path in sorted(tmp_path.glob("out/*"))}

    return run


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_record_is_named_by_its_line_and_costs_no_other(batch, jobs):
    lines = [json.dumps({"order": n, "total": n}).encode() for n in range(1, 131)]
    lines[2:6] = b'{"order": 3', b'{"order": 4, "total": null}', b"[5]", b'{"order": "\xe9", "total": 6}'
    outcome, files = batch("r.jsonl", b"\n".join(lines), "-j", jobs)
    assert outcome.status == 1
    assert outcome.text == "126 receipt(s) written to out; 4 record(s) failed\n"
    assert [line.split(":")[1] for line in outcome.err.splitlines() if line.startswith("r.jsonl:")] == list("3456")
    assert files == {f"{n:06}.bin": f"{n} ${n}.00" for n in (1, 2, *range(7, 131))}


def test_csv_with_names_and_shared_data(batch):
    outcome, files = batch("r.csv", "Order;Note\n007;a\n../x;b\n9\n", "--name", "order", "--set", "total=2", "-j", 1)
    assert files == {"000002-007.bin": "007 $2.00", "000003-x.bin": "../x $2.00"}
    assert "r.csv:4: error: this row has 1 values" in outcome.err


def test_an_unclosed_quote_costs_only_its_own_row(batch):
    outcome, files = batch("r.csv", 'order,total\nA,1\n"B,2\nC,3\nD,4\n', "-j", 1)
    assert "r.csv:3" in outcome.err
    assert list(files.values()) == ["A $1.00", "C $3.00", "D $4.00"]


@pytest.mark.parametrize("content", [b'{"n": 1}\n' * 100_000, b"[" + b'{"n": 1},' * 100_000], ids=["lines", "list"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_records_are_read_only_a_little_ahead(tmp_path, jobs, content):
    file = io.BytesIO(content)
    plan = Plan(receiptc.loads('text "{{ n }}"'), TH180, "r.jsonl", tmp_path, {})
    outcomes = run_batch(plan, entries(file, "r.jsonl", receiptc.Limits()), jobs)
    assert [outcome.number for outcome in itertools.islice(outcomes, 3)] == [1, 2, 3]
    assert file.tell() < 100_000
    outcomes.close()


@pytest.mark.parametrize("name", ["r.json", "r.jsonl", "export"])
@pytest.mark.parametrize(("indent", "encoding"), [(None, "utf-8"), (2, "utf-8-sig"), (2, "utf-16")])
def test_a_json_list_is_read_and_its_files_are_named_by_position(batch, name, indent, encoding):
    orders = ["a, ]", '"}\\', "[{"]
    records = [{"order": order, "total": 2, "lines": [[1, {}], 2]} for order in orders]
    outcome, files = batch(name, json.dumps(records, indent=indent).encode(encoding), "-j", 1)
    assert (outcome.status, outcome.err) == (0, "")
    assert files == {f"{number:06}.bin": f"{order} $2.00" for number, order in enumerate(orders, 1)}


@pytest.mark.parametrize("padding", range(4))
def test_a_long_list_is_cut_right_wherever_its_blocks_end(padding):
    records = [{"a": "x" * padding + '\\",' * 9000}, {"b": 1}]
    found = entries(io.BytesIO(json.dumps(records).encode()), "r.json", receiptc.Limits())
    assert [json.loads(entry.content) for entry in found] == records


def test_a_bad_record_of_a_list_is_named_and_costs_no_other(batch):
    content = '[\n{"order": 1,\n "total": 1},\n{"order": 2}, 3, {"order": 4,\n"total": 04},\n{"order": 5, "total": 5}]'
    outcome, files = batch("r.json", content, "-j", 1)
    assert list(files) == ["000001.bin", "000005.bin"]
    assert "r.json:4: record 2: a.rcpt:1" in outcome.err
    assert "record 3: r.json:4: error: this record has no named fields" in outcome.err
    assert "r.json:5:11: error: this is not valid JSON" in outcome.err


@pytest.mark.parametrize(
    ("end", "complaint"), [(', {"order": 2, "to', "not closed"), (",", "not closed"), ("] []", "more after the end")]
)
def test_a_list_that_ends_badly_fails_after_its_whole_records(batch, end, complaint):
    outcome, files = batch("r.json", '[{"order": 1, "total": 1}' + end, "-j", 1)
    assert (outcome.status, list(files)) == (1, ["000001.bin"])
    assert complaint in outcome.err


def test_an_empty_list_has_no_records_and_an_object_gets_one_error(batch):
    assert batch("r.json", " [ ]\n", "-j", 1)[0].text == "0 receipt(s) written to out\n"
    outcome, _ = batch("r.json", json.dumps({"orders": [{"order": 1}]}, indent=2), "-j", 1)
    assert (outcome.status, outcome.err.count("error:")) == (1, 1)


BATCH = ["batch", "a.rcpt", "r.jsonl", "-p", TH180, "-o", "out", "-j", "2"]


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize(
    ("command", "send", "number", "status"),
    [
        (BATCH, "killpg", "SIGINT", 130),
        (BATCH, "kill", "SIGTERM", 143),
        (BATCH, "killpg", "SIGTERM", 143),
        (BATCH, "kill", "SIGKILL", -9),
        (["build"], "kill", "SIGTERM", 143),
    ],
)
def test_a_signal_ends_the_command_cleanly_with_no_worker_left(tmp_path, command, send, number, status):
    (tmp_path / "a.rcpt").write_text('for n in range(300):\n  text "{{ n }}"')
    (tmp_path / "r.jsonl").write_text("{}\n" * 100_000)
    printers = json.dumps([f"{TH180}:baud={baud}" for baud in range(1000, 1900)])
    (tmp_path / "receiptc.toml").write_text(f'out = "out"\nprinters = {printers}\n[[receipt]]\ntemplate = "a.rcpt"')
    process = subprocess.Popen(
        [sys.executable, "-m", "receiptc", *command],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A test run in the background would hand down that Ctrl-C is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while not any(tmp_path.glob("out/*.bin")):
            assert process.poll() is None
            time.sleep(0.01)
        getattr(os, send)(process.pid, getattr(signal, number))
        # The workers hold this pipe too, so it ends only when all of them have.
        messages = process.communicate(timeout=30)[1]
    except BaseException:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        raise
    assert process.returncode == status
    if number != "SIGKILL":
        assert messages.startswith("stopped") and messages.count("\n") == 1
        assert {path.suffix for path in (tmp_path / "out").iterdir()} == {".bin"}
