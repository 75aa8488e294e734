"""Projects, manifests and listings that release 1.0.0 wrote still open whole."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

import receiptc

HERE = Path(__file__).parent
LISTINGS = sorted((HERE / "listings").glob("*.txt"))


def outputs_of(project):
    return {entry["file"]: entry for entry in json.loads((project / "out" / "manifest.json").read_bytes())["outputs"]}


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(HERE / "project", tmp_path / "project")


def test_a_project_builds_the_same_outputs(project, run_each):
    released = outputs_of(project)
    run_each(["build", project], ["build", project, "--check"])
    today = outputs_of(project)

    assert today.keys() == released.keys()
    for name, old in released.items():
        new, content = today[name], (project / "out" / name).read_bytes()
        assert new.keys() >= old.keys()
        assert (new["bytes"], new["sha256"]) == (len(content), hashlib.sha256(content).hexdigest())
        if name.endswith(".bin"):
            for field in ("template", "data", "printer", "warnings"):
                assert new[field] == old[field]
            assert new["inputs"].items() >= old["inputs"].items()
            printer = project / old["printer"] if old["printer"].endswith(".toml") else old["printer"]
            old_paper = receiptc.render((HERE / "project" / "out" / name).read_bytes(), printer)
            assert receiptc.render(content, printer).tobytes() == old_paper.tobytes()


def test_the_manifest_still_says_which_leftovers_may_be_removed(project, run_each):
    (project / "sheet.csv").rename(project / "renamed.csv")
    edited = project / "out" / "sale.sheet.wincor-th180.txt"
    edited.write_text("edited")
    run_each(["build", project])
    assert list((project / "out").glob("sale.sheet.*")) == [edited]


def test_listings_assemble_to_their_bytes(tmp_path, run_each):
    run_each(*(["asm", path, "-p", path.stem.partition(".")[2], "-o", tmp_path / path.stem] for path in LISTINGS))
    assert len(LISTINGS) == 9
    for path in LISTINGS:
        assert (tmp_path / path.stem).read_bytes() == path.with_suffix(".bin").read_bytes(), path.name
