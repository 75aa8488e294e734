"""What a new process loads, and the cache on disk that lets it load less."""

import dataclasses
import functools
import json
import os
import stat
import subprocess
import sys

import pytest
from support import TH180

import receiptc
from receiptc.backends import profiles
from receiptc.compiler.script import script
from receiptc.core import cache
from receiptc.grammar import parser

SOURCE = 'receipt locale="de_DE"\ninclude "part"\nfor n in prices:\n  row "{{ loop.index }}" "{{ n | money }}"\n'
DATA = {"prices": [1234.5], "name": "a secret guest"}
REPORTING = """
import sys
from receiptc.cli import main
status = main(sys.argv[1:])
print(*sys.modules)
sys.exit(status)
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The cache's folder, for a shop with the templates a.rcpt and part.rcpt."""
    # A process's first profile and locale would go into the folder too.
    receiptc.loads('receipt locale="de_DE"\ntext "{{ 1 | money }}"').compile(None, TH180)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.delenv("RECEIPTC_NO_CACHE", raising=False)
    (tmp_path / "a.rcpt").write_text(SOURCE)
    (tmp_path / "part.rcpt").write_text('text "{{ name | upper }}"')
    return tmp_path / "cache" / "receiptc"


@pytest.fixture
def parsed(monkeypatch):
    """The names of the files that are parsed. Nothing is remembered in memory, as if each load were a new process."""
    names = []
    parse = parser.parse
    monkeypatch.setattr(parser, "parse", lambda text, name, *rest: names.append(name) or parse(text, name, *rest))
    monkeypatch.setattr(cache._Recent, "get", lambda self, key, make, size: make())
    return names


def printed(name="a.rcpt", **options):
    return bytes(receiptc.load(name, **options).compile(DATA, TH180))


def files_in(folder):
    return sorted(folder.glob("kept-*"))


def test_a_second_process_needs_no_parser_and_no_locale_data(folder, tmp_path):
    (tmp_path / "d.json").write_text(json.dumps(DATA))

    def packages(output):
        command = [sys.executable, "-c", REPORTING, "compile", "a.rcpt", "-d", "d.json", "-p", TH180, "-o", output]
        modules = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()
        return {name.partition(".")[0] for name in modules} | set(modules)

    assert {"lark", "jinja2", "babel"} <= packages("first.bin")
    unneeded = {"lark", "jinja2", "babel", "tomllib", "PIL", "uharfbuzz", "yaml"}
    unneeded |= {"receiptc.runner", "receiptc.compiler.pictures", "receiptc.backends.profiles.models"}
    assert not unneeded & packages("second.bin")
    assert b"1.234,50" in (tmp_path / "second.bin").read_bytes() == (tmp_path / "first.bin").read_bytes()


def test_the_whole_process_gives_its_output_and_its_status(folder):
    command = [sys.executable, "-m", "receiptc", "compile", "part.rcpt", "-p", TH180]
    done = subprocess.run([*command, "--set", "name=tea"], capture_output=True)
    assert (done.returncode, done.stdout) == (0, b"\x1b@TEA\n")
    failed = subprocess.run(command, capture_output=True, text=True)
    assert failed.returncode == 1
    assert "hint: no data was given: add -d FILE" in failed.stderr


@pytest.mark.parametrize("printer", ["TM-T20", "star-sm:width=384", "star-sp300"])
def test_a_profile_from_the_cache_is_the_same(folder, monkeypatch, printer):
    def first_of_a_process():
        monkeypatch.setattr(profiles, "_load", functools.lru_cache(profiles._load.__wrapped__))
        return profiles.load_profile(printer)

    built = first_of_a_process()
    monkeypatch.delattr(profiles, "_built")
    assert dataclasses.asdict(first_of_a_process()) == dataclasses.asdict(built)


def test_only_an_edited_file_is_parsed_again(folder, parsed, tmp_path):
    assert printed() == printed()
    assert len(parsed) == 2
    part = tmp_path / "part.rcpt"
    before = part.stat()
    part.write_text('text "{{ name | title }}"')
    os.utime(part, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert b"A Secret Guest" in printed()
    assert parsed[2:] == [str(part.resolve())]


def test_files_are_looked_for_each_time(folder, tmp_path):
    (tmp_path / "b.rcpt").write_text('include "brand"')
    for name in ("one", "two"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "brand.rcpt").write_text(f'text "{name}"')
    assert b"one" in printed("b.rcpt", search_paths=["one", "two"])
    assert b"two" in printed("b.rcpt", search_paths=["two", "one"])
    (tmp_path / "brand.rcpt").write_text('text "nearer"')
    assert b"nearer" in printed("b.rcpt", search_paths=["two", "one"])
    (tmp_path / "brand.rcpt").unlink()
    with pytest.raises(receiptc.ReceiptError, match="there is no file"):
        printed("b.rcpt")


def test_other_filters_and_limits_take_effect(folder, tmp_path):
    (tmp_path / "b.rcpt").write_text('style:\n  style:\n    text "{{ 1 | mine }} {{ 2 | money }}"')
    assert b"x $2.00" in printed("b.rcpt", filters={"mine": lambda value: "x"})
    assert b"y 2" in printed("b.rcpt", filters={"money": int, "other": str, "mine": lambda value: "y"})
    with pytest.raises(receiptc.ReceiptError, match="unknown filter 'mine'"):
        printed("b.rcpt")
    with pytest.raises(receiptc.ReceiptError, match="limit nesting"):
        printed("b.rcpt", filters={"mine": str}, limits=receiptc.Limits(nesting=1))


def test_an_error_has_its_place_after_a_cached_load(folder, parsed):
    errors = []
    for _ in range(2):
        with pytest.raises(receiptc.ReceiptError) as raised:
            receiptc.load("a.rcpt").compile({"name": "x", "prices": ["dear"]}, TH180)
        errors.append(str(raised.value))
    assert len(parsed) == 2
    assert errors[0] == errors[1]
    assert errors[0].startswith("a.rcpt:4:30: error: a number is needed here")


@pytest.mark.parametrize(
    "damaged",
    [lambda old: b"", lambda old: old[:-9], lambda old: old[:200] + bytes([old[200] ^ 1]) + old[201:]],
    ids=["empty", "cut", "one bit"],
)
def test_a_damaged_file_is_made_again(folder, parsed, damaged):
    receiptc.load("part.rcpt")
    [file] = files_in(folder)
    file.write_bytes(damaged(file.read_bytes()))
    assert printed("part.rcpt") == printed("part.rcpt") == b"\x1b@A SECRET GUEST\n"
    assert len(parsed) == 2


def test_what_other_code_has_made_is_not_used(folder, parsed, monkeypatch):
    receiptc.load("part.rcpt")
    [old] = files_in(folder)
    monkeypatch.setattr(script, "_STAMP", "the next release")
    receiptc.load("part.rcpt")
    [new] = set(files_in(folder)) - {old}
    new.write_bytes(old.read_bytes())
    receiptc.load("part.rcpt")
    assert len(parsed) == 3


def test_the_stamp_follows_each_file_of_a_package(tmp_path, monkeypatch):
    package = tmp_path / "stamped"
    package.mkdir()
    (package / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    stamps = []
    for seconds, text in enumerate(["a = 1", "a = 2"]):
        (package / "code.py").write_text(text)
        os.utime(package / "code.py", (seconds, seconds))
        stamps.append(cache.stamp_of(["stamped"]))
    assert stamps[0] != stamps[1] == cache.stamp_of(["stamped"])
    for name in ("generator.py", "parsing.py", "lexer.py", "receipt.lark", "errors.py", "jinja2", "lark"):
        assert name in script._STAMP


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no permission bits")
def test_it_is_private(folder, parsed):
    printed()
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    assert {stat.S_IMODE(file.stat().st_mode) for file in files_in(folder)} == {0o600}
    folder.chmod(0o777)
    before = files_in(folder)
    printed()
    printed("part.rcpt")
    assert len(parsed) == 5
    assert files_in(folder) == before


def test_it_can_be_turned_off(folder, monkeypatch):
    monkeypatch.setenv("RECEIPTC_NO_CACHE", "1")
    assert b"1.234,50" in printed()
    assert not folder.parent.exists()


def test_it_is_not_needed(folder):
    folder.parent.write_text("a file stands where the folder would be")
    assert b"1.234,50" in printed()


def test_it_is_bounded(folder, monkeypatch):
    monkeypatch.setattr(cache, "MOST_FILES", 3)
    cache.kept("too large", "stamp", lambda: os.urandom(cache.LARGEST_FILE))
    assert files_in(folder) == []
    for number in range(5):
        cache.kept(f"topic {number}", "stamp", lambda: "value")
    assert len(files_in(folder)) == 3


def test_text_that_was_not_read_from_a_file_is_not_kept(folder):
    receiptc.loads('text "a"').compile(None, TH180)
    assert files_in(folder) == []


def test_a_missing_name_points_to_the_sample_data(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "{{ name }}"')
    (tmp_path / "a.json").write_text("{}")
    assert "no data was given: add -d a.json" in cli("compile", "a.rcpt", "-p", TH180).err
    assert "give it in the data" in cli("compile", "a.rcpt", "-p", TH180, "-d", "a.json").err


def test_a_missing_printer_says_how_to_name_one(cli):
    assert "-p auto" in cli("send", "a.rcpt", "--to", "file:out.bin").err
    assert "receiptc printers WORD" in cli("compile", "a.rcpt").err
    assert "-p auto" not in cli("compile", "a.rcpt").err


def test_the_list_of_commands_cuts_no_summary(cli):
    listed = cli("--help").text.partition("Commands:")[2]
    assert "compile" in listed
    assert "..." not in listed
