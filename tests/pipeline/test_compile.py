"""`receiptc compile`, `check`, `printers` and `new`."""

import io
import json
import os
import pty
import subprocess
import sys

import pytest
from support import EXAMPLES, PRINTERS, TH180

import receiptc

CAFE = EXAMPLES / "cafe.rcpt", "-d", EXAMPLES / "cafe.json"
GREETING = b"\x1b@Hi 007\n"


@pytest.fixture
def greeting(tmp_path):
    (tmp_path / "a.rcpt").write_text('text "Hi {{ agent.number }}"')
    return "compile", "a.rcpt", "-p", TH180


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("d.json", '{"agent": {"number": "007"}}'),
        ("d.toml", '[agent]\nnumber = "007"'),
        ("d.yaml", "agent:\n  number: 007"),
    ],
)
def test_data_formats(cli, tmp_path, greeting, name, content):
    (tmp_path / name).write_text(content)
    assert cli(*greeting, "-d", name) == (0, GREETING, "")


@pytest.mark.parametrize("content", [b'{"agent": {"number": "007"}}', b'[agent]\nnumber = "007"'])
def test_data_from_standard_input(cli, greeting, monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert cli(*greeting, "-d", "-").out == GREETING


def test_set_overrides_the_data_and_keeps_leading_zeros(cli, tmp_path, greeting):
    (tmp_path / "d.json").write_text('{"agent": {"number": 1}}')
    assert cli(*greeting, "-d", "d.json", "--set", "agent.number=007").out == GREETING


def test_stats_add_up(cli, tmp_path):
    lines = cli("compile", *CAFE, "-p", TH180, "-o", "a.bin", "--stats").text.splitlines()
    figures = [int(line.split()[-2].replace(",", "")) for line in lines[:-1]]
    assert figures[0] == len(cli("compile", *CAFE, "-p", TH180, "-O0").out)
    assert figures[0] - sum(figures[1:-1]) == figures[-1] == (tmp_path / "a.bin").stat().st_size
    assert f"{figures[-1] / 960:.2f} s at 9,600 baud" in lines[-1]


def test_strict_makes_warnings_fail(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "a" color=red')
    assert cli("compile", "a.rcpt", "-p", TH180).status == 0
    assert cli("compile", "a.rcpt", "-p", TH180, "--strict", "-o", "a.bin").status == 1
    assert not (tmp_path / "a.bin").exists()


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["compile", "a.rcpt"], 2, "--printer"),
        (["compil"], 2, "did you mean 'compile'"),
        (["compile", "a.rcpt", "-p", TH180, "--limit", "loop_step=1"], 2, "loop_steps"),
        (["compile", "none.rcpt", "-p", TH180], 1, "none.rcpt: error: cannot read"),
        (["compile", ".", "-p", TH180], 1, "cannot read"),
        (["compile", "a.rcpt", "-p", TH180, "-d", "none.json"], 1, "none.json: error"),
        (["compile", "a.rcpt", "-p", TH180, "--set", "agent.number=1", "-o", "a.rcpt"], 1, "overwrite an input"),
        (["compile", "a.rcpt", "-p", TH180, "--set", "agent.number=1", "-o", "a.rcpt/x"], 1, "cannot write"),
    ],
)
def test_faults(cli, greeting, arguments, status, cause):
    outcome = cli(*arguments)
    assert (outcome.status, outcome.out) == (status, b"")
    assert cause in outcome.err


def test_binary_is_never_written_to_a_terminal():
    terminal, other_end = pty.openpty()
    command = [sys.executable, "-m", "receiptc", "compile", *CAFE, "-p", TH180]
    result = subprocess.run(command, stdout=other_end, stderr=subprocess.PIPE, text=True, cwd=EXAMPLES)
    os.close(terminal)
    os.close(other_end)
    assert result.returncode == 2
    assert "terminal" in result.stderr


def test_the_same_input_gives_the_same_bytes_in_every_process():
    script = f"import receiptc; print([bytes(receiptc.load('multilingual.rcpt').compile(None, p)) for p in {PRINTERS}])"
    outputs = {
        subprocess.check_output([sys.executable, "-c", script], cwd=EXAMPLES, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(outputs) == 1


def test_depfile(cli, tmp_path):
    (tmp_path / "my part.rcpt").write_text('image "logo.png"')
    (tmp_path / "logo.png").write_bytes((EXAMPLES / "logo.png").read_bytes())
    (tmp_path / "a.rcpt").write_text('include "my part"')
    (tmp_path / "d.json").write_text("{}")
    (tmp_path / "till.toml").write_text('extends = "generic-58"')
    assert cli("compile", "a.rcpt", "-d", "d.json", "-p", "till.toml", "-o", "a.bin", "--depfile", "a.d").status == 0
    assert (tmp_path / "a.d").read_text().splitlines()[0] == r"a.bin: a.rcpt my\ part.rcpt logo.png d.json till.toml"


def test_check_names_the_printers_of_each_diagnostic(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "a"\nbeep\nformfeed')
    outcome = cli("check", "a.rcpt", "-p", TH180, "-p", "star-sp300", "--format", "json")
    assert outcome.status == 1
    assert [(d["severity"], d["line"], d["printers"]) for d in json.loads(outcome.out)] == [("error", 3, [TH180])]
    (tmp_path / "a.rcpt").write_text('text "a"\ndrawer')
    assert cli("check", "a.rcpt").status == 0
    strict = cli("check", "a.rcpt", "--strict")
    assert strict.status == 1
    assert "a.rcpt:2:1: warning: star-sm has no such cash drawer" in strict.err


def test_printers_lists_every_profile(cli):
    names = receiptc.printers()
    assert [line.split()[0] for line in cli("printers").text.splitlines()[1 : len(names) + 1]] == names
    assert json.loads(cli("printers", "star-sm:width=384", "--format", "json").out)["width"] == 384


@pytest.mark.parametrize("printer", [*PRINTERS, "woosim-rx:width=192", "star-sp300:charset=ibm2"])
def test_the_test_page_prints_cleanly_and_opens_no_drawer(cli, printer):
    outcome = cli("printers", "--test-page", "-p", printer)
    assert (outcome.status, outcome.err) == (0, "")
    info = receiptc.render(outcome.out, printer).info
    assert info["diagnostics"] == ()
    assert "[drawer" not in info["text"]
    assert printer == "star-tsp100" or "[width]" in info["text"]


def test_new_never_overwrites(cli, tmp_path):
    (tmp_path / "refund.json").write_text("mine")
    assert cli("new", "refund").status == 1
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert "did you mean 'refund'" in cli("new", "refnd").err
