"""Stand-ins for the `lp` command, for winspool.drv, and for a serial port under Windows."""

import ctypes
import os
import struct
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
    def install(script, name="lp"):
        (tmp_path / name).write_text(f"#!/bin/sh\ncd '{tmp_path}'\n{script}\n")
        (tmp_path / name).chmod(0o755)

    install("echo 'printer till is idle.  enabled since Mon Jan  5 09:00:00 2026'", "lpstat")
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


def test_a_stopped_queue_is_named_with_the_jobs_id(lp, cli, tmp_path):
    lp("cat > job; echo 'request id is till-12 (0 file(s))'")
    assert receiptc.send(JOB, "spooler://till", TH180).queue_state == "running"
    lp(r"printf 'printer till disabled since Mon Jan  5 09:00:00 2026 -\n\tPaused\n'", "lpstat")
    (tmp_path / "job.bin").write_bytes(JOB)
    assert cli("send", "job.bin", "-p", TH180, "--to", "spooler://till")[:2] == (
        0,
        b"queued 2,560 bytes as job till-12; the queue is stopped (Paused); printing was not confirmed\n",
    )
    assert receiptc.status("spooler://till", TH180).state == "offline"


@pytest.mark.parametrize(
    ("ending", "cause"),
    [
        ("kill -9 $$", "may have queued"),
        ("echo 'lp: Connection reset by peer' >&2; exit 1", "may have queued"),
        ("echo 'request id is till-12 (0 file(s))'; echo 'lp: not found' >&2; exit 1", "queued the job as till-12"),
    ],
)
def test_an_lp_that_dies_may_have_queued_the_job(lp, ending, cause):
    lp(f"cat > job; {ending}")
    with pytest.raises(receiptc.DeliveryIncomplete, match=cause):
        receiptc.send(JOB, "spooler://till", TH180)


def test_a_mobile_printer_is_woken_by_a_job_of_its_own(lp, tmp_path):
    lp("cat >> jobs; printf '|' >> jobs")
    assert receiptc.send(b"Tea\n", "spooler://till", "star-sm").sent == 4
    assert (tmp_path / "jobs").read_bytes() == b"\x10\x04\x04|Tea\n|"


def test_an_interrupted_job_is_not_queued_with_the_next(lp, tmp_path):
    def interrupt(sent, total):
        raise KeyboardInterrupt

    lp("cat >> jobs")
    with receiptc.connect("spooler://till", TH180) as connection:
        with pytest.raises(KeyboardInterrupt):
            connection.send(b"Tea\n", progress=interrupt)
        connection.status()
        connection.send(b"Coffee\n")
    assert (tmp_path / "jobs").read_bytes() == b"Coffee\n"


def test_without_cups(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(receiptc.PrinterNotReady, match="'lp' command"):
        receiptc.send(JOB, "spooler://till", TH180)


class Winspool:
    def __init__(self):
        self.calls, self.failing, self.most = [], "", 1 << 30
        self.driver_version, self.driver_attributes, self.status_bits = 3, 0, 0

    def GetPrinterDriverW(self, handle, environment, level, room, size, needed):
        """On 64 bits, DRIVER_INFO_8 has its attributes at byte 168."""
        needed._obj.value = 600
        if level != 8 or size < 600:
            return False
        struct.pack_into("<I164xI", room, 0, self.driver_version, self.driver_attributes)
        return True

    def GetPrinterW(self, handle, level, bits, size, needed):
        bits._obj.value = self.status_bits
        return level == 6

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
            return 0 if name == self.failing else 17

        return call


@pytest.fixture
def winspool(monkeypatch):
    library = Winspool()
    monkeypatch.setattr(spooler, "sys", WINDOWS)
    monkeypatch.setattr(ctypes, "WinDLL", {"winspool.drv": library}.get, raising=False)
    return library


def test_windows_gets_one_raw_document(winspool):
    receiptc.send(JOB, "spooler://Front%20till", TH180)
    assert winspool.calls[:5] == [
        ("OpenPrinterW", "Front till"),
        ("StartDocPrinterW", 1, "RAW"),
        ("WritePrinter", JOB),
        ("EndDocPrinter",),
        ("ClosePrinter",),
    ]


@pytest.mark.parametrize(("version", "attributes"), [(4, 0), (3, 2)])
def test_a_version_4_or_xps_driver_is_bypassed(winspool, version, attributes):
    winspool.driver_version, winspool.driver_attributes = version, attributes
    receiptc.send(JOB, "spooler://Till", TH180)
    assert ("StartDocPrinterW", 1, "XPS_PASS") in winspool.calls


def test_a_paused_windows_queue_is_named(winspool):
    winspool.status_bits = 0x81
    delivery = receiptc.send(JOB, "spooler://Till", TH180)
    assert (delivery.queue_job, delivery.queue_state) == ("17", "stopped (paused, offline)")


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
