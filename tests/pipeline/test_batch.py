import io
import itertools
import json

import pytest
from support import TH180

import receiptc
from receiptc.pipeline.batch import Plan, entries, run_batch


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


@pytest.mark.parametrize("jobs", [1, 2])
def test_records_are_read_only_a_little_ahead(tmp_path, jobs):
    file = io.BytesIO(b'{"n": 1}\n' * 100_000)
    plan = Plan(receiptc.loads('text "{{ n }}"'), TH180, "r.jsonl", tmp_path, {})
    outcomes = run_batch(plan, entries(file, "r.jsonl", receiptc.Limits()), jobs)
    assert [outcome.line for outcome in itertools.islice(outcomes, 3)] == [1, 2, 3]
    assert file.tell() < 100_000
    outcomes.close()
