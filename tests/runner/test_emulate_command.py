"""`receiptc emulate` as a process of its own, and the emulator's answers against the manuals."""

import contextlib
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
import zxingcpp
from escpos.printer import Network
from PIL import Image
from support import TH180, job_of

import receiptc


@contextlib.contextmanager
def emulate(folder, *options):
    command = [sys.executable, "-m", "receiptc", "emulate", *options]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[-1], process
        finally:
            process.terminate()
        assert (process.wait(60), process.stderr.read()) == (0, "")


def test_python_escpos_prints_to_it(tmp_path):
    with emulate(tmp_path, "-p", "epson-tm-t20", "--listen", "127.0.0.1:0", "--paper-low") as (url, process):
        client = Network("127.0.0.1", urlsplit(url).port, profile="TM-T20II")
        assert (client.is_online(), client.paper_status()) == (True, 1)
        client.text("Tea 2.50\n")
        client.qr("https://example.com/1", native=True, size=4)
        client.cut()
        client.cashdraw(2)
        client.close()
        assert process.stdout.readline().endswith("bytes, cut, drawer\n")
    image = Image.open(tmp_path / "jobs" / "job-0001.png")
    assert [symbol.text for symbol in zxingcpp.read_barcodes(image.convert("L"))] == ["https://example.com/1"]
    assert "Tea 2.50" in receiptc.render((tmp_path / "jobs" / "job-0001.bin").read_bytes(), "epson-tm-t20").info["text"]


def test_as_an_epos_printer(tmp_path):
    job = job_of('text "Tea"\ncut', "epson-tm-t20")
    with emulate(tmp_path, "-p", "epson-tm-t20", "--epos", "127.0.0.1:0") as (url, _):
        assert receiptc.send(job, url, timeout=60).printed
    assert (tmp_path / "jobs" / "job-0001.bin").read_bytes() == bytes(job)


def test_jobs_on_a_terminal_are_saved_beside_older_ones(tmp_path):
    (tmp_path / "job-0001.png").write_bytes(b"older")
    jobs = [job_of(f'text "{word}"\ncut', "star-sp300") for word in ("Tea", "Coffee")]
    with emulate(tmp_path, "-p", "star-sp300", "--pty", "-o", ".") as (url, _):
        assert all(receiptc.send(job, url, timeout=60).printed for job in jobs)
    assert (tmp_path / "job-0001.png").read_bytes() == b"older"
    for number, job in enumerate(jobs, 2):
        assert (tmp_path / f"job-000{number}.bin").read_bytes() == bytes(job)
        saved = Image.open(tmp_path / f"job-000{number}.png")
        assert saved.convert("L").tobytes() == receiptc.render(job).convert("L").tobytes()


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        ([], 2, "either --listen or --pty"),
        (["--pty", "--epos", "127.0.0.1:0"], 2, "or one of --epos"),
        (["--epos", "127.0.0.1:0", "--noise", "0.1"], 2, "--noise works only with --listen or --pty"),
        (["--pty", "--id", "bar"], 2, "are for --cloudprnt"),
        (["--direct-print", "127.0.0.1:8400"], 1, "not a server's URL"),
        (["--cloudprnt", "http://127.0.0.1:1/"], 1, "cannot use CloudPRNT"),
        (["--pty", "--buffer", "64"], 2, "--buffer needs --speed"),
        (["--listen", "printer:9100"], 1, "not a loopback address"),
        (["--listen", "127.0.0.1:70000"], 1, "not a loopback address"),
    ],
)
def test_bad_options(cli, options, status, message):
    outcome = cli("emulate", "-p", TH180, *options)
    assert outcome.status == status
    assert message in outcome.err


def test_a_port_that_is_taken(cli):
    with socket.create_server(("127.0.0.1", 0)) as server:
        outcome = cli("emulate", "-p", TH180, "--listen", f"127.0.0.1:{server.getsockname()[1]}")
    assert outcome.status == 1
    assert "already in use" in outcome.err


@pytest.mark.parametrize(
    ("printer", "faults", "question", "answer"),
    [
        (TH180, {"paper_out": True, "paper_low": True}, "100401 100402 100403 100404", "1a 32 12 7e"),
        (TH180, {"cover_open": True}, "100401 100402", "1a 16"),
        (TH180, {}, "1d2848 0600 3030 30303135", "3722 30303135 00"),
        (TH180, {"paper_low": True}, "1b76 1d7201", "03 03"),
        (TH180, {"chatter": True}, "100401", "10 00 13 00 0f 11 12"),
        ("star-sm", {"paper_out": True}, "100404", "31"),
        ("star-sm", {"card": ("", "12")}, "1b4d45", "02453131 1c1c 1c 3132" + "00" * 35 + "1c030d0a"),
        ("star-sm", {"card": ("A",)}, "1b4d44", "1b4d310d0a"),
        ("woosim-rx:status=panel", {"paper_out": True}, "100404", "0c"),
        ("star-sp300", {}, "05 02 41420a 05 18 05", "20 00 09 20"),
        ("star-tsp650ii", {}, "17 1b0601", "23 06 00 00 00 00 00 02 00"),
        ("star-tsp650ii", {}, "1b1d03000200 1b1d03010212", "1b1d030002000000 1b1d030102120100"),
    ],
)
def test_its_answers_are_those_of_the_manuals(emulated, printer, faults, question, answer):
    device = emulated(printer, **faults)
    with socket.create_connection(("127.0.0.1", urlsplit(device.url).port), 60) as client:
        client.sendall(bytes.fromhex(question))
        client.shutdown(socket.SHUT_WR)
        with client.makefile("rb") as replies:
            assert replies.read() == bytes.fromhex(answer)
    assert device.jobs == []
