"""Listing and deleting logos, and storing settings."""

import pytest
from escpos_streams import EPSON, clean, stream
from PIL import Image
from support import TH180

import receiptc
from receiptc.backends import encoder_for
from receiptc.backends.dialects.escpos.logos import store_logo
from receiptc.backends.profiles import load_profile
from receiptc.core.bitmap import Bitmap
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator

ENTER, LEAVE = "1D 28 45 03 00 01 49 4E", "1D 28 45 04 00 02 4F 55 54"


@pytest.fixture
def printer():
    jobs = []
    emulator = Emulator(load_profile(TH180), "127.0.0.1:0", jobs.append, Faults(), pause=60)
    emulator.jobs = jobs
    with emulator.running():
        yield emulator


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("delete-logo 2", "1B 40 1D 28 4C 04 00 30 42 20 21"),
        ("delete-logo --all", "1B 40 1D 28 4C 05 00 30 41 'CLR' 1D 28 4C 05 00 30 41 'CLS'"),
        ("store-settings --density -3", f"{ENTER} 1D 28 45 04 00 05 05 FA FF {LEAVE}"),
        (
            "store-settings --density 1 --speed medium",
            f"{ENTER} 1D 28 45 04 00 05 05 02 00 1D 28 45 04 00 05 06 05 00 {LEAVE}",
        ),
    ],
)
def test_bytes(cli, tmp_path, arguments, expected):
    result = cli(*arguments.split(), "-p", TH180, "-o", tmp_path / "out.bin")
    assert "wears out" in result.err
    assert (tmp_path / "out.bin").read_bytes() == stream(expected)
    assert "nv_write" in [event.kind for event in clean(expected).events]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (f"delete-logo -p {TH180}", "either a number or --all"),
        (f"delete-logo 1 --all -p {TH180}", "either a number or --all"),
        ("delete-logo 1 -p generic-80", "cannot delete logos"),
        (f"store-settings -p {EPSON}", "give --density"),
        ("store-settings --speed slow -p star-sm", "cannot store a speed"),
    ],
)
def test_refusals_write_nothing(cli, tmp_path, arguments, message):
    result = cli(*arguments.split(), "-o", tmp_path / "out.bin")
    assert result.status
    assert message in result.err
    assert not (tmp_path / "out.bin").exists()


def test_logos_are_stored_listed_and_deleted(cli, tmp_path, printer):
    Image.new("1", (8, 8)).save(tmp_path / "logo.png")
    place = "-p", TH180, "--to", printer.url
    assert "no logo" in cli("logos", *place).err
    for number in (7, 100):
        assert cli("store-logo", tmp_path / "logo.png", number, *place).text == f"stored logo {number}\n"
    assert cli("logos", *place).text.split() == ["7", "100"]
    assert cli("delete-logo", 7, *place).text == "deleted logo 7\n"
    assert cli("logos", *place).text.split() == ["100"]


def test_a_long_list_comes_in_blocks(printer):
    encoder = encoder_for(load_profile(TH180))
    stored = [store_logo(encoder, number, [Bitmap.solid(8, 1)]).content for number in range(1, 46)]
    with receiptc.connect(printer.url, TH180) as connection:
        connection.send(b"".join(stored))
        assert connection.logos() == list(range(1, 46))


def test_settings_reach_the_printer_without_a_request_for_confirmation(cli, printer):
    assert cli("store-settings", "--speed", "slow", "-p", TH180, "--to", printer.url).status == 0
    printer.settle()
    assert printer.jobs == [stream(f"{ENTER} 1D 28 45 04 00 05 06 01 00 {LEAVE}")]
