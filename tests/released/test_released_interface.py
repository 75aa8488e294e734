"""Programs and scripts that were written against release 1.0.0 keep working. Additions are allowed."""

import inspect
import json
import pickle
import re
import subprocess
import sys
from ast import literal_eval
from importlib.metadata import entry_points
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace

import pytest

import receiptc

HERE = Path(__file__).parent
NAMES = json.loads((HERE / "names.json").read_bytes())
CALLS = json.loads((HERE / "calls.json").read_bytes())
PARAMETERS = json.loads((HERE / "commands.json").read_bytes())
COMMANDS = sorted({parameter["command"] for parameter in PARAMETERS})
TH180 = "wincor-th180"


def test_the_names_and_printers_are_there():
    assert set(receiptc.__all__) >= set(NAMES["exported"])
    assert all(hasattr(receiptc, name) for name in NAMES["exported"])
    assert set(receiptc.printers()) >= set(NAMES["printers"])


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call["call"])
def test_a_call_takes_the_arguments_that_it_took(call, tmp_path):
    with receiptc.connect(f"file://{tmp_path / 'out.bin'}", TH180) as connection:
        owners = SimpleNamespace(**{name: getattr(receiptc, name) for name in NAMES["exported"]})
        owners.Connection, owners.Template = connection, receiptc.loads('text "a"')
        today = inspect.signature(attrgetter(call["call"])(owners)).parameters

    for position, old in enumerate(call["parameters"]):
        new = today[old["name"]]
        if old["kind"] == "POSITIONAL_OR_KEYWORD":
            assert (new.kind, list(today).index(new.name)) == (new.POSITIONAL_OR_KEYWORD, position)
        else:
            assert new.kind in (new.KEYWORD_ONLY, new.POSITIONAL_OR_KEYWORD)
        if "default" not in old:
            continue
        if old["default"] == "Limits()":
            assert new.default in (receiptc.Limits(), None)
        elif call["call"] == "Limits":
            assert new.default >= literal_eval(old["default"])
        else:
            assert new.default == literal_eval(old["default"])
    for name in today.keys() - {old["name"] for old in call["parameters"]}:
        added = today[name]
        assert added.default is not added.empty or added.kind in (added.VAR_POSITIONAL, added.VAR_KEYWORD)


def test_a_job_and_its_picture(tmp_path):
    source = tmp_path / "sale.rcpt"
    source.write_text('text "{{ total | money }}"\nbeep\n')
    template = pickle.loads(pickle.dumps(receiptc.load(source)))
    job = pickle.loads(pickle.dumps(template.compile(SimpleNamespace(total=2.185), "generic-58")))

    assert isinstance(template, receiptc.Template) and isinstance(job, receiptc.Job)
    assert len(job) == len(bytes(job)) and b"$2.19" in bytes(job)
    assert (job.printer, job.files) == ("generic-58", (source.resolve(),))
    (warning,) = job.warnings
    assert isinstance(warning, receiptc.Diagnostic)
    assert (warning.severity, warning.location.line, warning.offset) == ("warning", 2, None)

    picture = receiptc.render(b"Tea\x1ba\x01\n", printer=TH180)
    assert (picture.mode, picture.size, picture.info["text"]) == ("L", (576, 30), "Tea\n")
    assert picture.info["diagnostics"][0].offset == 3


def test_an_error_and_its_place():
    with pytest.raises(receiptc.ReceiptError) as caught:
        receiptc.loads('text "{{ totl }}"', name="sale.rcpt").compile({"total": 5}, TH180)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.message in str(error) and "total" in error.hint
    place = error.location
    assert isinstance(place, receiptc.Location)
    assert (place.file, place.line, place.column, place.text) == ("sale.rcpt", 1, 10, 'text "{{ totl }}"')


def test_the_tuples_still_unpack():
    file, line, column, text = receiptc.Location("a", 1, 2, "b")
    assert (file, line, column, text) == ("a", 1, 2, "b")
    message, location, hint, severity, offset = receiptc.Diagnostic("m")
    assert (message, location, hint, severity, offset) == ("m", None, "", "warning", None)
    assert receiptc.Limits(paper_mm=10)._replace(seconds=9).paper_mm == 10


def test_a_delivery_and_a_status(tmp_path):
    job, steps = receiptc.loads('text "a"').compile(None, TH180), []
    delivery = receiptc.send(job, f"file://{tmp_path / 'out.bin'}", progress=lambda *step: steps.append(step))
    assert (tmp_path / "out.bin").read_bytes() == bytes(job)
    assert isinstance(delivery, receiptc.Delivery)
    assert (delivery.sent, delivery.printed, delivery.status.state) == (len(job), False, "unknown")
    assert steps[-1] == (len(job), len(job))

    for state in ("paper_out", "paper_low", "cover_open", "cutter_error", "error", "offline"):
        status = receiptc.Status(raw=b"\x12", **{state: True})
        assert (status.state, status.ready, getattr(status, state)) == (state, state == "paper_low", True)
    assert receiptc.Status(raw=b"\x12", drawer_signal=True).state == "ready"


def test_the_errors_of_sending():
    not_ready, incomplete = receiptc.PrinterNotReady("m"), receiptc.DeliveryIncomplete("m")
    for error in (not_ready, incomplete):
        assert isinstance(error, receiptc.ReceiptError) and isinstance(error.status, receiptc.Status)
    assert (incomplete.sent, incomplete.total) == (0, 0)


def run(*arguments, **options):
    return subprocess.run([sys.executable, "-m", "receiptc", *arguments], capture_output=True, **options)


@pytest.fixture(scope="module")
def help_pages(run_each):
    return dict(zip(COMMANDS, run_each(*([command, "--help"] for command in COMMANDS)), strict=True))


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_has_the_flags_that_it_had(command, help_pages):
    page = help_pages[command]
    # An option's line starts with its flags, and then names its value if it takes one.
    options = re.findall(r"^  (-[\w-]+(?:(?:, | / )-[\w-]+)*)( \S+)?", page, re.MULTILINE)
    values = {flag: value for flags, value in options for flag in re.split(", | / ", flags)}
    released = [parameter for parameter in PARAMETERS if parameter["command"] == command]

    for old in released:
        for flag in old.get("flags", ()):
            assert bool(values[flag]) == old["takes_value"], flag
            if values[flag].startswith(" [") and "choices" in old:
                assert set(values[flag].strip(" []").split("|")) >= set(map(str, old["choices"]))
    assert page.count("required]") <= sum(old["required"] for old in released if "flags" in old)


def test_the_program_is_installed():
    assert "receiptc" in entry_points(group="console_scripts").names


def test_the_command_line_at_work(tmp_path):
    (tmp_path / "a.rcpt").write_text('text "{{ order }} {{ shop.name }}"\n')
    (tmp_path / "orders.jsonl").write_text('{"order": "A-1"}\n{"order": "A-2"}\n')
    common = ("-p", TH180, "--set", "shop.name=007")

    compiled = run("compile", "a.rcpt", "-d", "-", "-O0", *common, input=b'{"order": 7}', cwd=tmp_path)
    assert receiptc.render(compiled.stdout, TH180).info["text"] == "7 007\n"

    assert run("batch", "a.rcpt", "orders.jsonl", "-o", "out", "--name", "order", *common, cwd=tmp_path).returncode == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["000001-A-1.bin", "000002-A-2.bin"]

    checked = run("check", "a.rcpt", "--format", "json", *common, cwd=tmp_path)
    finding = json.loads(checked.stdout)[0]
    assert finding.keys() >= {"severity", "message", "hint", "file", "line", "column", "offset", "printers"}
    assert (checked.returncode, finding["severity"], finding["printers"]) == (1, "error", [TH180])

    assert run("compile", "--no-such-flag", cwd=tmp_path).returncode == 2
