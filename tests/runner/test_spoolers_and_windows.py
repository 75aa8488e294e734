"""Stand-ins for the `lp` command, for winspool.drv, and for a serial port under Windows."""

import ctypes
import os
from types import SimpleNamespace

import pytest
import serial
from support import TH180

import receiptc
from receiptc.runner.transports import serial_port, spooler

JOB = bytes(range(256)) * 10
WINDOWS = SimpleNamespace(platform="win32")


@pytest.fixture
def lp(tmp_path, monkeypatch):
    def install(script):
        (tmp_path / "lp").write_text(f"#!/bin/sh\ncd '{tmp_path}'\n{script}\n")
        (tmp_path / "lp").chmod(0o755)

    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    return install


def test_cups_gets_one_raw_job(lp, tmp_path):
    lp('echo "$@" >> arguments; cat >> job')
    assert not receiptc.send(JOB, "spooler://till-2", TH180).printed
    assert receiptc.status("spooler://till-2", TH180).state == "unknown"
    assert (tmp_path / "arguments").read_text() == "-d till-2 -o raw -t Receipt\n"
    assert (tmp_path / "job").read_bytes() == JOB


def test_a_refusal_is_safe_to_retry_but_silence_is_not(lp):
    lp("echo 'lp: no such queue' >&2; exit 1")
    with pytest.raises(receiptc.PrinterNotReady, match="no such queue"):
        receiptc.send(JOB, "spooler://till", TH180)
    lp("exec sleep 60")
    with pytest.raises(receiptc.DeliveryIncomplete, match="CUPS does not answer"):
        receiptc.send(JOB, "spooler://till", TH180, timeout=0.1)


def test_without_cups(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(receiptc.PrinterNotReady, match="'lp' command"):
        receiptc.send(JOB, "spooler://till", TH180)


class Winspool:
    def __init__(self):
        self.calls, self.failing, self.most = [], "", 1 << 30

    def __getattr__(self, name):
        def call(*arguments):
            detail = ()
            if name == "OpenPrinterW":
                detail = (arguments[0],)
            elif name == "StartDocPrinterW":
                detail = (arguments[1], arguments[2]._obj.data_type)
            elif name == "WritePrinter":
                arguments[3]._obj.value = min(self.most, arguments[2])
                detail = (arguments[1],)
            self.calls.append((name, *detail))
            return name != self.failing

        return call


@pytest.fixture
def winspool(monkeypatch):
    library = Winspool()
    monkeypatch.setattr(spooler, "sys", WINDOWS)
    monkeypatch.setattr(ctypes, "WinDLL", {"winspool.drv": library}.get, raising=False)
    return library


def test_windows_gets_one_raw_document(winspool):
    receiptc.send(JOB, "spooler://Front%20till", TH180)
    assert winspool.calls == [
        ("OpenPrinterW", "Front till"),
        ("StartDocPrinterW", 1, "RAW"),
        ("WritePrinter", JOB),
        ("EndDocPrinter",),
        ("ClosePrinter",),
    ]


@pytest.mark.parametrize(
    ("failing", "most", "status", "last_calls"),
    [
        ("OpenPrinterW", 0, 3, ["OpenPrinterW"]),
        ("StartDocPrinterW", 0, 3, ["StartDocPrinterW", "ClosePrinter"]),
        ("", 100, 4, ["AbortPrinter", "ClosePrinter"]),
        ("EndDocPrinter", len(JOB), 4, ["EndDocPrinter", "ClosePrinter"]),
    ],
)
def test_windows_failures(winspool, failing, most, status, last_calls):
    winspool.failing, winspool.most = failing, most
    with pytest.raises(receiptc.ReceiptError) as caught:
        receiptc.send(JOB, "spooler://Till", TH180)
    assert caught.value.exit_status == status
    assert [call[0] for call in winspool.calls[-2:]] == last_calls


@pytest.mark.parametrize("url", ["COM12", "serial://COM12", "serial:///COM12?baud=9600"])
def test_a_com_port_is_waited_for_and_a_timed_out_write_counts_as_sent(monkeypatch, url):
    opened = []

    class ComPort(serial.SerialBase):
        dsr, out_waiting, in_waiting = False, 0, 0

        def open(self):
            opened.append(self.port)
            if len(opened) < 3:
                raise serial.SerialException("could not open port: PermissionError(13, 'Zugriff verweigert', None, 5)")

        def read(self, size):
            return b""

        def write(self, data):
            raise serial.SerialTimeoutException

    monkeypatch.setattr(serial, "Serial", ComPort)
    monkeypatch.setattr(serial_port, "sys", WINDOWS)
    with pytest.raises(receiptc.DeliveryIncomplete, match="at most 32 of"):
        receiptc.send(JOB, url, TH180, check_status=False)
    assert opened == 3 * ["COM12"]
