"""Hostile input is refused, by the limit that it passes. benchmarks/limits.py measures how soon."""

import ntpath
import types

import pytest
from PIL import Image
from support import TH180, error_of, job_of

import receiptc
from receiptc import Limits
from receiptc.compiler.script import files
from receiptc.compiler.script.script import Script
from receiptc.core import limits


def nested(count):
    return "".join(f"{' ' * depth}style:\n" for depth in range(count)) + " " * count + "feed"


@pytest.mark.parametrize(
    ("limit", "value", "source"),
    [
        ("source_bytes", 100, 'text "a"\n' * 20),
        ("nesting", 5, nested(8)),
        ("nesting", 5, "def f(n):\n  if n:\n    f(n - 1)\nf(8)"),
        ("loop_steps", 100, "for a in range(20):\n  for b in range(20):\n    set c = 1"),
        ("string_length", 100, "set s = 'ab' * 60"),
        ("string_length", 100, "set s = 'a'\nfor n in range(8):\n  set s = s ~ s"),
        ("string_length", 100, "set s = 'a'.ljust(200)"),
        ("string_length", 100, "set s = '%200s' % 'a'"),
        ("total_text", 100, 'for n in range(20):\n  text "0123456789"'),
        ("number_digits", 20, "set n = 10 ** 30"),
        ("number_digits", 20, "set n = 99\nfor k in range(5):\n  set n = n * n"),
        ("image_pixels", 100, "image {{ picture }}"),
        ("paper_mm", 100, "feed 200mm"),
        ("paper_mm", 100, 'receipt copies=50\ntext "a"'),
        ("stream_bytes", 100, f'text "{"a" * 200}"'),
        ("seconds", 0, "for n in range(50000):\n  set k = n * n"),
    ],
)
def test_each_limit_can_be_adjusted(limit, value, source):
    data = {"picture": Image.new("1", (20, 20))}
    job_of(source, data=data)
    error = error_of(source, data=data, limits=Limits(**{limit: value}))
    assert f"limit {limit} = {value}" in error.message
    assert f"--limit {limit}=N" in error.hint


def test_the_command_line_adjusts_limits(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "{{ a }}"')
    (tmp_path / "d.json").write_text('{"a": "0123456789"}')
    assert (
        "limit data_bytes = 10" in cli("compile", "a.rcpt", "-d", "d.json", "-p", TH180, "--limit", "data_bytes=10").err
    )


@pytest.mark.parametrize("command", ["compile", "preview"])
def test_the_steps_of_a_command_share_the_time(cli, tmp_path, monkeypatch, command):
    spent = [0]
    monkeypatch.setattr(limits, "_READING", limits._Reading())
    for clock in ("thread_time", "monotonic"):
        monkeypatch.setattr(limits, clock, lambda: spent[0])
    for step in ("__init__", "expand"):

        def two_seconds_slower(*arguments, run=getattr(Script, step)):  # noqa: B008
            result = run(*arguments)
            spent[0] += 2
            return result

        monkeypatch.setattr(Script, step, two_seconds_slower)
    (tmp_path / "a.rcpt").write_text('text "a"')
    assert bytes(receiptc.load(tmp_path / "a.rcpt").compile(None, TH180)) == b"\x1b@a\n"
    assert "limit seconds = 3" in cli(command, "a.rcpt", "-p", TH180, "-o", "out.txt").err


def test_includes_have_a_depth_and_no_cycles(tmp_path):
    for number in range(30):
        (tmp_path / f"{number}.rcpt").write_text(f'include "{(number + 1) % 30}"')
    assert "include_depth" in error_of('include "0"', folder=tmp_path).message
    assert "in a circle" in error_of('include "0"', folder=tmp_path, limits=Limits(include_depth=50)).message


@pytest.mark.parametrize("stream", ["1D763000FFFFFF08", "1D384CFFFFFFFF3070", "1C71FFFFFFFFFF", "1D286BFFFF3150"])
def test_a_size_declared_in_a_stream_is_not_believed(stream):
    image = receiptc.render(bytes.fromhex(stream), TH180)
    assert image.height == 1
    assert "ends inside" in image.info["diagnostics"][0].message


def test_a_stream_cannot_feed_without_end():
    with pytest.raises(receiptc.ReceiptError, match="paper_mm"):
        receiptc.render(b"\x1bd\xff" * 1000, TH180)


@pytest.mark.parametrize(
    "expression",
    [
        "''.__class__",
        "thing.__dict__",
        "thing['_secret']",
        "thing | attr('_secret')",
        "[thing] | map(attribute='_secret') | first",
        "[thing] | map(attribute='function.__globals__') | first",
        "thing.function.__globals__",
        "thing.function()",
        "thing.module.path",
        "thing.generator.gi_frame",
        "'{0._secret}'.format(thing)",
        "range.__globals__",
        "lipsum",
        "self",
        "items.append(1)",
        "_secret",
    ],
)
def test_python_is_out_of_reach(expression):
    thing = types.SimpleNamespace(_secret="s", function=lambda: "called", module=types, generator=(n for n in "a"))
    data = types.SimpleNamespace(thing=thing, items=[], _secret="s")
    assert error_of(f"set x = ({expression}) | length", data=data).location.line == 1
    assert data.items == []


@pytest.mark.parametrize("statement", ["image {}", 'text "a" font={}', "include {}"])
@pytest.mark.parametrize(
    "path", ["../outside.ttf", "{outside}", "link.ttf", "std/../../outside.ttf", "file://{outside}"]
)
@pytest.mark.parametrize("from_data", [False, True])
def test_files_outside_the_folder_are_out_of_reach(tmp_path, statement, path, from_data):
    folder, outside = tmp_path / "shop", tmp_path / "outside.ttf"
    folder.mkdir()
    outside.write_text('text "secret"')
    (folder / "link.ttf").symlink_to(outside)
    path = path.format(outside=outside)
    message = error_of(
        statement.format("{{ path }}" if from_data else f'"{path}"'), data={"path": path}, folder=folder
    ).message
    assert any(cause in message for cause in ("lies outside", "not the name of a local file", "written out"))


@pytest.mark.parametrize(
    "name",
    [
        r"/\host\share\a.png",
        r"\/host/share/a.png",
        r"\\host\share\a.png",
        r"//host/share/a.png",
        r"\\?\UNC\host\share\a.png",
        r"\??\UNC\host\share\a.png",
        r"/??/UNC/host/share/a.png",
        r"\\.\pipe\a.png",
        r"Z:\a.png",
        r"Z:a.png",
        r"std/\\host\share\a.png",
    ],
)
def test_by_the_rules_of_windows_a_share_is_refused_before_any_file_call(name, monkeypatch):
    looked_at = []
    paths = types.SimpleNamespace(**vars(ntpath))
    paths.realpath = lambda path: looked_at.append(path) or ntpath.normpath(path)
    paths.isfile = lambda path: looked_at.append(path) or True
    monkeypatch.setattr(files, "os", types.SimpleNamespace(path=paths))
    folders, place = files.Folders([r"C:\shop"]), receiptc.Location("a.rcpt")
    assert str(folders.find("logo.png", r"C:\shop", place)) == r"C:\shop\logo.png"

    looked_at.clear()
    with pytest.raises(receiptc.ReceiptError, match=r"local file|lies outside"):
        folders.find(name, r"C:\shop", place, ".rcpt")
    assert looked_at == []
