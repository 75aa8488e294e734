"""Addresses, serial ports, TCP and files. A pseudo-terminal has no modem lines, so those are stand-ins."""

import os
import resource
import socket
import termios
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, repeat

import pytest
import serial
from support import TH180

import receiptc
from receiptc.runner.transports import device_file, parse_address

JOB = bytes(range(256))


def send_blind(url, job=JOB, **options):
    return receiptc.send(job, url, TH180, check_status=False, **options)


@pytest.mark.parametrize(
    ("url", "message"),
    [
        ("", "names no printer"),
        ("tcp://", "names no printer"),
        ("file://a%00b", "names no printer"),
        ("127.0.0.1:9100", "write tcp://127.0.0.1:9100"),
        ("seriel://port", "did you mean 'serial'"),
        ("tcp://127.0.0.1:99999", "not a host and port"),
        ("tcp://[::1", "not a host and port"),
        ("serial://port?buad=9600", "did you mean 'baud'"),
        ("serial://port?baud=fast", "'fast' is not valid for 'baud'"),
        ("serial://port?baud=0", "from 1 to"),
        ("serial://port?flow=xon", "did you mean 'xonxoff'"),
        ("serial://port?address=3", "no option 'address'"),
        ("LPT1", "only on Windows"),
        ("lpt2:", "only on Windows"),
        ("file://COM3", "only on Windows"),
        (r"\\till\receipt", "only on Windows"),
        ("/dev/../no-such-printer", "neither a device nor a URL"),
        ("cloudprnt://00:11:62:aa:bb:cc", "receiptc serve"),
        ("directprint://bar", "receiptc serve"),
        ("usb://printer", "vendor and product"),
    ],
)
def test_a_bad_address_is_explained(cli, tmp_path, url, message):
    outcome = cli("status", "-p", TH180, "--to", url)
    assert outcome.status == 1
    assert message in outcome.err
    assert not list(tmp_path.iterdir())


def test_an_address_that_is_checked_without_its_printer_may_have_any_printers_options():
    assert parse_address("COM3?address=3") == ("serial", "COM3", {"address": "3"})


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), float("inf"), None])
def test_no_wait_is_endless(tmp_path, timeout):
    with pytest.raises(receiptc.ReceiptError, match="not possible"):
        send_blind(f"file://{tmp_path}/out.bin", timeout=timeout)


def test_what_cannot_be_reached_is_not_ready(tmp_path):
    (tmp_path / "plain").touch()
    with socket.socket() as unlistened:
        unlistened.bind(("127.0.0.1", 0))
        causes = {
            f"tcp://127.0.0.1:{unlistened.getsockname()[1]}": "refused",
            f"serial://{tmp_path}/missing": "No such file",
            f"serial://{tmp_path}/plain": "no serial port",
            f"file://{tmp_path}": "directory",
        }
        for url, cause in causes.items():
            with pytest.raises(receiptc.PrinterNotReady, match=cause):
                send_blind(url)


def test_the_usual_port_is_9100(monkeypatch):
    asked = []

    def resolve(host, port, **options):
        asked.append((host, port))
        raise socket.gaierror("no such name")

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    with pytest.raises(receiptc.PrinterNotReady, match="the name localhost is unknown"):
        send_blind("tcp://localhost")
    assert asked == [("localhost", 9100)]


def test_a_reset_after_the_last_byte_is_not_a_success(scripted):
    def reset_later(match):
        time.sleep(0.2)
        return "reset"

    with pytest.raises(receiptc.DeliveryIncomplete, match="all 4 bytes were sent, but"):
        send_blind(scripted({b"Tea\n": reset_later}).url, b"Tea\n")


def test_a_network_printer_that_stops_reading_gets_a_partial_delivery():
    with socket.create_server(("127.0.0.1", 0)) as server, pytest.raises(receiptc.DeliveryIncomplete) as caught:
        send_blind(f"tcp://127.0.0.1:{server.getsockname()[1]}", bytes(20_000_000), timeout=0.2)
    assert 0 < caught.value.sent < caught.value.total
    assert "takes no more data" in caught.value.message


def test_an_unplugged_serial_port_gets_a_partial_delivery(scripted):
    with pytest.raises(receiptc.DeliveryIncomplete, match="at most"):
        send_blind(scripted({b"ABC": "reset"}, "pty").url + "&rate=2000", JOB * 1000)


@pytest.mark.parametrize("form", ["serial://{}", "{}", "file://{}"])
def test_a_terminal_passes_every_byte_unchanged(scripted, form):
    printer = scripted({}, "pty")
    settings = termios.tcgetattr(printer.far_end)
    settings[1] |= termios.OPOST | termios.ONLCR
    termios.tcsetattr(printer.far_end, termios.TCSANOW, settings)
    send_blind(form.format(printer.path))
    assert printer.received == JOB


@pytest.mark.parametrize(
    ("options", "speed", "xonxoff", "control"),
    [
        ("", termios.B115200, True, 0),
        ("baud=19200&flow=rtscts&stop=2", termios.B19200, False, termios.CRTSCTS | termios.CSTOPB),
        ("baud=2400&flow=none&parity=odd", termios.B2400, False, termios.PARODD),
    ],
)
def test_serial_settings_reach_the_port(scripted, options, speed, xonxoff, control):
    printer = scripted({}, "pty")
    with receiptc.connect(f"serial://{printer.path}?{options}", TH180):
        inward, _, flags, _, _, found_speed, _ = termios.tcgetattr(printer.far_end)
    assert (found_speed, bool(inward & termios.IXON)) == (speed, xonxoff)
    assert flags & (termios.CRTSCTS | termios.CSTOPB | termios.PARODD) == control


def test_a_slow_link_stays_open_for_as_long_as_the_job_is_on_the_wire(scripted):
    """A pseudo-terminal takes all at once, as Bluetooth does."""
    printer, start = scripted({}, "pty"), time.monotonic()
    send_blind(f"serial://{printer.path}?baud=4800")
    assert time.monotonic() - start > len(JOB) * 10 / 4800
    assert printer.received == JOB


def test_the_port_is_not_closed_on_bytes_that_are_still_queued(scripted, monkeypatch):
    levels, closed_at = [30, 30, 20, 10, 5, 4, 3, 2, 1], []
    close = serial.Serial.close
    monkeypatch.setattr(serial.Serial, "out_waiting", property(lambda port: levels.pop(0) if levels else 0))
    monkeypatch.setattr(serial.Serial, "close", lambda port: (closed_at.append(len(levels)), close(port)))
    send_blind(scripted({}, "pty").url, b"Tea\n")
    assert closed_at[0] == 0


def test_pyserial_alone_writes_while_dsr_is_low(scripted, monkeypatch):
    """The reason why the runner watches that line itself."""
    monkeypatch.setattr(serial.Serial, "dsr", False)
    printer = scripted({}, "pty")
    with serial.Serial(printer.path, dsrdtr=True, write_timeout=5) as port:
        port.write(b"Tea\n")
    assert printer.received == b"Tea\n"


@pytest.mark.parametrize("flow", ["dsrdtr", "auto"])
def test_sending_stops_while_the_printers_dtr_is_low(scripted, monkeypatch, flow):
    levels = chain(repeat(True, 3), repeat(False))
    monkeypatch.setattr(serial.Serial, "dsr", property(lambda port: next(levels)))
    printer = scripted({}, "pty")
    with pytest.raises(receiptc.DeliveryIncomplete, match="DTR line says busy") as caught:
        send_blind(f"{printer.url}&flow={flow}", timeout=0.05)
    assert printer.received == JOB[: caught.value.sent] != JOB


def test_status_is_asked_even_while_the_printers_dtr_is_low(scripted, monkeypatch):
    monkeypatch.setattr(serial.Serial, "dsr", False)
    printer = scripted({b"\x05": b"\x08"}, "pty")
    assert receiptc.status(printer.url + "&flow=dsrdtr", "star-sp300").paper_out


def test_a_file_is_replaced_by_a_job_but_not_by_a_status_query(tmp_path):
    path = tmp_path / "old job.bin"
    path.write_bytes(b"old" * 1000)
    url = path.as_uri()
    assert receiptc.status(url, TH180).state == "unknown"
    with pytest.raises(receiptc.ReceiptError, match="file://"):
        receiptc.send(JOB, path, TH180)
    assert path.read_bytes() == b"old" * 1000
    assert not receiptc.send(JOB, url, TH180).printed
    assert path.read_bytes() == JOB


def test_a_device_file_is_written_as_fast_as_it_takes_data(tmp_path):
    os.mkfifo(path := tmp_path / "lp0")
    job = b"\x1b@" * 50_000
    with open(os.open(path, os.O_RDWR), "rb") as device, ThreadPoolExecutor(1) as pool:
        reading = pool.submit(device.read, len(job))
        assert receiptc.send(job, path, TH180).sent == len(job)
        assert reading.result() == job
        with pytest.raises(receiptc.DeliveryIncomplete, match="takes no more data") as caught:
            receiptc.send(job, path, TH180, timeout=0.05)
        assert device.read(caught.value.sent) == job[: caught.value.sent]


def test_a_file_that_stands_in_a_devices_place_is_not_a_printer(tmp_path, monkeypatch):
    (tmp_path / "lp0").write_bytes(b"left by a shell")
    monkeypatch.setattr(device_file, "_is_among_devices", lambda path: True)
    with pytest.raises(receiptc.PrinterNotReady, match="an ordinary file"):
        send_blind((tmp_path / "lp0").as_uri())
    assert (tmp_path / "lp0").read_bytes() == b"left by a shell"


@pytest.fixture
def high_descriptors():
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 < limits[1] < 2048:
        pytest.skip("the system allows too few descriptors")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(limits[0], 2048), limits[1]))
    taken = [os.open(os.devnull, os.O_RDONLY) for _ in range(1100)]
    yield
    for descriptor in taken:
        os.close(descriptor)
    resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def test_every_link_works_with_over_1024_open_descriptors(high_descriptors, emulated, link, tmp_path):
    job = b"Tea\n" * 2000
    device = emulated(TH180, link, buffer=256, speed=len(job) * 8)
    assert receiptc.send(job, device.url, TH180).printed
    assert device.jobs == [job]
    assert send_blind((tmp_path / "out.bin").as_uri()).sent == send_blind(os.devnull).sent == len(JOB)


def test_a_character_device_is_asked_for_status():
    with pytest.raises(receiptc.PrinterNotReady, match="--no-status"):
        receiptc.send(JOB, os.devnull, TH180, timeout=0.05)
    assert send_blind(os.devnull).sent == len(JOB)
