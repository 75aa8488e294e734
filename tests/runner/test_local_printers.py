"""`receiptc identify` without an address, over stand-ins for the system."""

import ctypes
import json
import os
import socket
from types import SimpleNamespace

import pytest

from receiptc.runner.transports import device_file, usb_device, windows_spooler

LPSTAT = """#!/bin/sh
[ "$*" = "-a" ] || exit 2
echo "till accepting requests since Mon Dec 21 09:00:00 2026"
echo "bar not accepting requests since Mon Dec 21 09:00:00 2026 -"
echo "	Rejecting Jobs"
"""


@pytest.fixture
def computer(tmp_path, monkeypatch):
    described = tmp_path / "usbmisc" / "lp0" / "device"
    described.mkdir(parents=True)
    (described / "ieee1284_id").write_text("MFG:EPSON;CMD:ESC/POS;MDL:TM-T88VII;CLS:PRINTER;")
    monkeypatch.setattr(device_file, "USB_CLASS_FOLDER", str(tmp_path / "usbmisc"))
    port = SimpleNamespace(device="/dev/ttyUSB0", manufacturer="FTDI", description="FT232R")
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: [port])
    (tmp_path / "lpstat").write_text(LPSTAT)
    (tmp_path / "lpstat").chmod(0o755)
    monkeypatch.setenv("PATH", os.fspath(tmp_path))
    monkeypatch.setattr(socket, "socket", lambda *_: pytest.fail("the network was used"))
    twins = [usb_device.UsbPrinter(0x0416, 0x5011, "", "POS58", number) for number in ("1", "2 b")]
    monkeypatch.setattr(usb_device, "plugged_in", lambda: twins)


def test_each_place_is_listed_as_its_address(cli, computer):
    assert [line.split() for line in cli("identify").text.splitlines()] == [
        ["USB", "/dev/usb/lp0", "EPSON", "TM-T88VII"],
        ["USB", "usb://0416:5011?serial=1", "POS58"],
        ["USB", "usb://0416:5011?serial=2%20b", "POS58"],
        ["serial", "serial:///dev/ttyUSB0", "FTDI", "FT232R"],
        ["queue", "spooler://till"],
        ["queue", "spooler://bar"],
    ]


def test_what_cannot_be_listed_is_said(cli, computer, tmp_path):
    (tmp_path / "lpstat").unlink()
    found = json.loads(cli("identify", "--format", "json").text)
    assert len(found["places"]) == 4
    assert [gap.partition(":")[0] for gap in found["not_listed"]] == ["print queues are not listed"]


def test_windows_queues():
    queues = (windows_spooler._QueueInfo * 2)(("Till", None, 0), ("\\\\office\\Bar", "\\\\office", 0))

    def enumerate_printers(flags, name, level, room, size, needed, count):
        assert (flags, level) == (6, 4)
        needed._obj.value = ctypes.sizeof(queues)
        if size < ctypes.sizeof(queues):
            return 0
        ctypes.memmove(room, queues, size)
        count._obj.value = 2
        return 1

    assert windows_spooler.queue_names(SimpleNamespace(EnumPrintersW=enumerate_printers)) == ["Till", "\\\\office\\Bar"]
