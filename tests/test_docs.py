"""The manual's examples run, and its tables match the product.

Blocks tagged `text` or `bash` are not run here. test_guides.py runs those tagged `console`, with their files.
"""

import dataclasses
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import click
import jinja2.filters
import pytest
from support import EXAMPLES, PRINTERS, ROOT, TH180, lines_of

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.profile import Profile
from receiptc.cli import commands
from receiptc.compiler.expressions.filters import FILTERS
from receiptc.compiler.passes import PASSES
from receiptc.compiler.script.vocabulary import FORMS, LOOK
from receiptc.compiler.symbols import KINDS
from receiptc.pipeline.devices import read_devices

DOCS = ROOT / "docs"
PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(DOCS.glob("*.md")))}


def blocks(tag):
    return [
        pytest.param(code, id=f"{path.stem}-{number}")
        for path, text in PAGES.items()
        for number, code in enumerate(re.findall(rf"(?ms)^```{tag}\n(.*?)^```", text))
    ]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("build"))


def run(command, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    result = subprocess.run(command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()


@pytest.mark.parametrize("code", blocks("rcpt"))
def test_template(code):
    image = receiptc.render(receiptc.loads(code, folder=EXAMPLES).compile(None, TH180, strict=True))
    assert image.getextrema()[0] == 0
    assert not image.info["diagnostics"]


@pytest.mark.parametrize("code", blocks("python"))
def test_python(code, folder):
    run([sys.executable, "-c", code], folder)


@pytest.mark.parametrize("code", blocks("sh"))
def test_shell(code, folder):
    run(["sh", "-ec", code], folder)


@pytest.mark.parametrize("code", blocks("toml"))
def test_project_or_profile(code, folder, cli):
    (folder / "x.toml").write_text(code)
    if "[device." in code:
        assert all(load_profile(device.printer) for device in read_devices(folder / "x.toml").values())
        return
    assert cli("build" if "[[receipt]]" in code else "printers", "x.toml").status == 0


def test_filter_examples():
    rows = re.findall(r"(?m)^\| `\w+\(.*?\)` \| `(.*)` \| `(.*)` \|$", PAGES[DOCS / "expressions.md"])
    assert len(rows) == 6
    for expression, shown in rows:
        assert lines_of('text "{{ ' + expression.replace("\\|", "|") + ' }}"') == [shown]


def language_words():
    """Jinja's own filters are listed only in the reference."""
    filters = [name for name in FILTERS if name not in jinja2.filters.FILTERS]
    attributes = [name for form in FORMS.values() for name in form.attributes]
    return [*FORMS, *LOOK, *KINDS, *filters, *attributes]


@pytest.mark.parametrize(
    ("pages", "names"),
    [
        ("language.md expressions.md graphics.md", language_words()),
        ("adding-a-printer.md", [field.name for field in dataclasses.fields(Profile)]),
        ("limits.md", [f"{name}` | {value:,} " for name, value in receiptc.Limits()._asdict().items()]),
        ("models.md", PRINTERS),
        ("api.md", receiptc.__all__),
        ("architecture.md", [name.replace(" ", "_") for name, _ in PASSES]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_nothing_is_left_out(pages, names):
    text = "".join(PAGES[DOCS / page] for page in pages.split())
    assert [
        name for name in names if not re.search(rf"(?:`|receiptc\.){re.escape(name)}|{re.escape(name)}=", text)
    ] == []


def pages_about(command):
    """command-line.md, and the pages that the command's row in its first table links to."""
    overview = PAGES[DOCS / "command-line.md"]
    rows = re.findall(rf"(?m)^\| [^|]*`{command}`.*", overview)
    assert rows, f"command-line.md does not list {command}"
    return overview + "".join(PAGES[DOCS / page] for page in re.findall(r"\]\(([\w-]+\.md)", rows[0]))


@pytest.mark.parametrize("name", commands.list_commands(click.Context(commands)))
def test_every_command_and_flag_is_described(name):
    command = commands.get_command(click.Context(commands), name)
    options = [option for option in command.params if isinstance(option, click.Option) and not option.hidden]
    flags = {flag for option in options for flag in option.opts}
    named = set(re.findall(r"(?<![\w-])(?:--[a-z][a-z-]*|-[A-Za-z])", pages_about(name)))
    assert flags - named == set()


def test_the_feature_page_is_current():
    assert runpy.run_path(str(DOCS / "make_features.py"))["page"]() == PAGES[DOCS / "features.md"]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links(path):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[path]):
        linked = (path.parent / target).resolve() if target else path
        assert linked.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    assert path.name == "README.md" or f"(docs/{path.name})" in PAGES[ROOT / "README.md"]
