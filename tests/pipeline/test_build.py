import hashlib
import json
import shutil

import pytest
from support import EXAMPLES

PROJECT = """
printers = ["wincor-th180", "star-sm:width=384"]

[[receipt]]
template = "sale.rcpt"
data = "orders/*.json"
previews = ["png"]

[[receipt]]
template = "note.rcpt"
printers = "till.toml"
"""
SALES = [f"sale.{order}.{printer}" for order in "ab" for printer in ("wincor-th180", "star-sm-width-384")]


@pytest.fixture
def shop(tmp_path):
    (tmp_path / "orders").mkdir()
    files = {
        "receiptc.toml": PROJECT,
        "sale.rcpt": 'image "logo.png"\ntext "{{ n }}"\ninclude "foot"',
        "foot.rcpt": 'text "Bye"',
        "note.rcpt": 'text "Note"',
        "till.toml": 'extends = "generic-58"',
        "orders/a.json": '{"n": 1}',
        "orders/b.json": '{"n": 2}',
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    shutil.copy(EXAMPLES / "logo.png", tmp_path)
    return tmp_path


def outputs(folder):
    return {path.name: path.read_bytes() for path in (folder / "build").iterdir()}


def summary(outcome):
    return outcome.status, outcome.text.splitlines()[-1]


def test_templates_by_data_by_printers_with_a_manifest(cli, shop):
    assert summary(cli("build")) == (0, "5 built")
    built = outputs(shop)
    manifest = json.loads(built.pop("manifest.json"))["outputs"]
    assert set(built) == {"note.till.bin", *(f"{stem}.{kind}" for stem in SALES for kind in ("bin", "png"))}
    assert {entry["file"]: (entry["bytes"], entry["sha256"]) for entry in manifest} == {
        name: (len(content), hashlib.sha256(content).hexdigest()) for name, content in built.items()
    }
    assert built["sale.b.wincor-th180.bin"] == cli("compile", "sale.rcpt", "--set", "n=2", "-p", "wincor-th180").out


def test_a_build_elsewhere_is_identical(cli, shop, tmp_path_factory):
    other = shutil.copytree(shop, tmp_path_factory.mktemp("other") / "a shöp")
    cli("build")
    cli("build", other)
    assert outputs(other) == outputs(shop)


@pytest.mark.parametrize(
    ("name", "text", "count"),
    [
        ("foot.rcpt", 'text "Farewell"', 4),
        ("orders/a.json", '{"n": 3}', 2),
        ("till.toml", 'extends = "wincor-th180"', 1),
        ("build/note.till.bin", "damaged", 1),
    ],
)
def test_only_what_changed_is_stale_and_built_again(cli, shop, name, text, count):
    cli("build")
    assert summary(cli("build")) == summary(cli("build", "--check")) == (0, "5 fresh")
    (shop / name).write_text(text)
    before = outputs(shop)
    assert cli("build", "--check").status == 1
    assert outputs(shop) == before
    assert summary(cli("build")) == (0, f"{count} built, {5 - count} fresh")
    assert cli("build", "--check").status == 0


def test_outputs_that_are_no_longer_wanted_go_but_other_files_stay(cli, shop):
    cli("build")
    (shop / "orders" / "b.json").unlink()
    (shop / "build" / "mine.bin").write_text("mine")
    cli("build")
    assert not any(name.startswith("sale.b") for name in outputs(shop))
    assert "mine.bin" in outputs(shop)


def test_a_budget_or_a_fault_fails_only_its_own_output(cli, shop):
    (shop / "receiptc.toml").write_text(PROJECT + "budget = 5")
    (shop / "orders" / "a.json").write_text("{}")
    outcome = cli("build")
    assert summary(outcome) == (1, "2 built, 3 failed")
    assert "over its budget of 5" in outcome.err
    assert "'n' is not defined" in outcome.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "nothing to build"),
        ('printer = "x"', "did you mean 'printers'"),
        ('[[receipt]]\ntemplate = "note.rcpt"', "no 'printers'"),
        ('printers = "star-sm"\n[[receipt]]\ntemplate = "none.rcpt"', "no file matches"),
        ('printers = ["star-sm", "star-sm"]\n[[receipt]]\ntemplate = "note.rcpt"', "both be named"),
        ("format = 2", "newer receiptc"),
        ("budget = 'big'", "whole number"),
    ],
)
def test_faults_in_the_project_file(cli, shop, text, cause):
    (shop / "receiptc.toml").write_text(text)
    outcome = cli("build")
    assert outcome.status == 1
    assert outcome.err.startswith("receiptc.toml")
    assert cause in outcome.err
