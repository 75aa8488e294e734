"""`[device.NAME]` in receiptc.toml, and `--device`."""

import json

import click
import pytest

from receiptc.cli import commands
from receiptc.pipeline.devices import find_devices

DEVICES = """
[device.till]
printer = "wincor-th180"
to = "file://out.bin"

[device.own]
printer = "narrow.toml:cutter=none"
to = "file://own.bin"

[device.bar]
printer = "star-mc-print3"
to = "cloudprnt://00:11:62:AA:BB:CC"
"""


@pytest.fixture(autouse=True)
def shop(tmp_path):
    (tmp_path / "receiptc.toml").write_text(DEVICES)
    (tmp_path / "narrow.toml").write_text('extends = "generic-58"')
    (tmp_path / "a.rcpt").write_text('text "A"')


def test_every_command_with_a_printer_or_an_address_takes_a_device():
    context = click.Context(commands)
    flags = {
        name: {flag for parameter in commands.get_command(context, name).params for flag in parameter.opts}
        for name in commands.list_commands(context)
    }
    concerned = [name for name in flags if flags[name] & {"-p", "--to"}]
    assert {"send", "compile", "check", "printers"} <= set(concerned)
    assert [name for name in concerned if "--device" not in flags[name]] == []


def test_a_device_stands_for_printer_and_address(cli, tmp_path):
    assert cli("send", "a.rcpt", "--device", "till").status == 0
    assert (tmp_path / "out.bin").read_bytes() == b"\x1b@A\n"
    assert cli("compile", "a.rcpt", "--device", "till").out == b"\x1b@A\n"


def test_paths_start_at_the_project_from_any_folder_below(cli, tmp_path, monkeypatch):
    (tmp_path / "below").mkdir()
    monkeypatch.chdir(tmp_path / "below")
    assert cli("send", "../a.rcpt", "--device", "own").status == 0
    assert (tmp_path / "own.bin").read_bytes().endswith(b"A\n")
    assert json.loads(cli("printers", "--device", "own", "--format", "json").out)["width"] == 384


def test_with_an_output_nothing_is_sent(cli, tmp_path):
    assert cli("preview", "a.rcpt", "--device", "till", "-o", "-").text == "A\n"
    assert cli("printers", "--test-page", "--device", "till", "-o", "page.bin").status == 0
    assert (tmp_path / "page.bin").exists()
    assert not (tmp_path / "out.bin").exists()


def test_check_takes_several_devices_and_printers(cli):
    assert "on 3 printer(s)" in cli("check", "a.rcpt", "--device", "till", "--device", "bar", "-p", "star-sm").text


@pytest.mark.parametrize("other", [("-p", "star-sm"), ("--to", "file://x.bin")])
def test_a_device_is_not_half_replaced(cli, other):
    outcome = cli("send", "a.rcpt", *other, "--device", "till")
    assert outcome.status == 2
    assert "--device stands for -p and --to" in outcome.err


def test_a_misspelt_device(cli):
    assert "did you mean 'till'?" in cli("compile", "a.rcpt", "--device", "til").err


def test_devices_stand_beside_receipts(cli, tmp_path):
    (tmp_path / "receiptc.toml").write_text('[[receipt]]\ntemplate = "a.rcpt"\nprinters = "star-sm"\n' + DEVICES)
    assert cli("build").status == 0
    assert list(find_devices(tmp_path)) == ["till", "own", "bar"]
    assert find_devices(tmp_path)["bar"].identifier == "001162aabbcc"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('[device]\nprinter = "star-sm"', "needs a table with its name"),
        ('[[device]]\nprinter = "star-sm"', "needs a table with its name"),
        ('[devices.a]\nprinter = "star-sm"', "unknown setting 'devices'"),
        ('[device.a]\nprinter = "star-sm"', "has no 'to'"),
        ('[device.a]\nprintr = "star-sm"', "did you mean 'printer'?"),
        ('[device.a]\nprinter = "star-sm"\nto = 9100', "must be a string"),
        ('[device.a]\nprinter = "star-sm"\nto = "cloudprnt://00:11"', "no valid MAC"),
        ('[device.a]\nprinter = "star-sm"\nto = "file://x"\ntimeout = 0', "more than 0"),
        ('[device.a]\nprinter = "star-sm"\nto = "file://x"\npassword = "x"', "no use for a password"),
    ],
)
def test_mistakes_are_named(cli, tmp_path, text, complaint):
    (tmp_path / "receiptc.toml").write_text(text)
    outcome = cli("compile", "a.rcpt", "--device", "a")
    assert outcome.status == 1
    assert "receiptc.toml: error" in outcome.err
    assert complaint in outcome.err
