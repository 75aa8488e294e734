"""Whole jobs to the emulator, over sockets and pseudo-terminals."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
from PIL import Image
from support import PRINTERS, TH180, job_of

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.rendering import paper_of

SOURCE = 'text "Tea"\nqr "https://example.com/1"\ntext "Thank you"\ncut\ndrawer\n'
FAMILIES = [TH180, "generic-80", "woosim-rx", "star-sp300", "star-mc-print3"]


def picture_job(printer):
    picture = Image.frombytes("1", (384, 60), Random(1).randbytes(48 * 60))
    return job_of("image {{ picture }}", printer, {"picture": picture})


@pytest.mark.parametrize("printer", PRINTERS)
def test_every_printer_gets_exactly_the_job(emulated, link, printer):
    job, device = job_of(SOURCE, printer), emulated(printer, link)
    delivery = receiptc.send(job, device.url)
    assert device.jobs == [bytes(job)]
    assert (delivery.sent, delivery.printed, delivery.status.state) == (
        len(job),
        load_profile(printer).confirms,
        "ready",
    )


@pytest.mark.parametrize("printer", [TH180, "star-sp300", "star-tsp650ii"])
@pytest.mark.parametrize("check_status", [True, False])
def test_a_drawer_as_the_last_statement_opens_in_this_job(emulated, link, printer, check_status):
    device = emulated(printer, link)
    receiptc.send(job_of('text "Tea"\ndrawer', printer), device.url, check_status=check_status)
    (job,) = device.jobs
    assert [event.kind for event in paper_of(job, printer).events] == ["drawer"]


@pytest.mark.parametrize("printer", FAMILIES)
@pytest.mark.parametrize("fault", ["paper_out", "cover_open"])
def test_a_printer_that_is_not_ready_is_sent_nothing(emulated, cli, tmp_path, printer, fault):
    device = emulated(printer, **{fault: True})
    (tmp_path / "tea.rcpt").write_text(SOURCE)
    outcome = cli("send", "tea.rcpt", "-p", printer, "--to", device.url)
    state = "error" if (printer, fault) == ("star-sp300", "cover_open") else fault.replace("_", " ")
    assert (outcome.status, outcome.text) == (3, "")
    assert f"not ready: {state}; nothing was sent" in outcome.err
    assert cli("status", "-p", printer, "--to", device.url).status == 3


@pytest.mark.parametrize("printer", FAMILIES)
def test_a_silent_printer_is_unknown_and_is_sent_to_only_on_request(emulated, cli, tmp_path, printer):
    device, job = emulated(printer, silent=True), job_of(SOURCE, printer)
    (tmp_path / "tea.bin").write_bytes(bytes(job))
    where = ("-p", printer, "--to", device.url, "--timeout", 0.05)
    assert cli("status", *where)[:2] == (3, b"unknown\n")
    outcome = cli("send", "tea.bin", *where)
    assert (outcome.status, device.jobs) == (3, [])
    assert "--no-status" in outcome.err
    outcome = cli("send", "tea.bin", *where[:4], "--no-status")
    assert (outcome.status, outcome.text) == (0, f"sent {len(job):,} bytes; printing was not confirmed\n")
    assert device.jobs == [bytes(job)]


def test_a_sleeping_printer_loses_a_job_unless_it_is_woken(emulated):
    job = job_of(SOURCE, "star-sm")
    device = emulated("star-sm", sleep=3600)
    receiptc.send(job, device.url, "star-sm:sleeps=false", check_status=False)
    assert device.jobs == []
    device.faults.sleep = 0.2
    receiptc.send(job, device.url)
    assert device.jobs == [bytes(job)]


@pytest.mark.parametrize("printer", FAMILIES)
def test_a_slow_printer_with_a_small_buffer_gets_all_of_an_image(emulated, link, printer):
    job = picture_job(printer)
    device = emulated(printer, link, buffer=256, speed=len(job) * 8, chatter=True)
    receiptc.send(job, device.url)
    assert device.jobs == [bytes(job)]


def test_without_flow_control_that_printer_is_overrun(emulated):
    job, device = b"Tea\n" * 1000, emulated("star-sp300", "pty", buffer=256, speed=1)
    with pytest.raises(receiptc.DeliveryIncomplete, match="lost or misread"):
        receiptc.send(job, device.url + "&flow=none&blocks=off", "star-sp300")
    device.faults.speed = 0
    assert 256 <= len(b"".join(device.jobs)) < len(job)


@pytest.mark.parametrize("printer", FAMILIES)
def test_a_lost_link_tells_how_far_it_got_and_is_not_retried(emulated, printer):
    job, device = picture_job(printer), emulated(printer, drop_after=500)
    with pytest.raises(receiptc.DeliveryIncomplete) as caught:
        receiptc.send(job, device.url)
    (arrived,) = device.jobs
    assert bytes(job).startswith(arrived)
    assert 0 < len(arrived) <= caught.value.sent <= caught.value.total == len(job)


@pytest.mark.parametrize("printer", ["generic-80", "woosim-rx", "star-sp300", "star-mc-print3"])
def test_paper_that_ends_midway_is_named(emulated, link, printer):
    device = emulated(printer, link, paper_out_after=20)
    with pytest.raises(receiptc.DeliveryIncomplete, match="paper out") as caught:
        receiptc.send(job_of(SOURCE, printer), device.url)
    assert caught.value.status.paper_out


def test_noise_is_mended_in_the_blocks_of_the_sp300(emulated):
    job, device = b"\x1b@" + b"Tea       2.50\n" * 250, emulated("star-sp300", "pty", noise=0.001)
    receiptc.send(job, device.url, "star-sp300", check_status=False)
    assert receiptc.send(job, device.url, "star-sp300").printed
    unchecked, checked = device.jobs
    assert checked == job != unchecked


def test_two_senders_on_one_port_take_turns(emulated, link):
    device = emulated(TH180, link)
    jobs = [bytes(job_of(f'for i in range(20):\n  text "Till {number} line {{{{ i }}}}"')) for number in range(4)]
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda job: receiptc.send(job, device.url + "&rate=5000", TH180, timeout=60), jobs)
        assert all(result.printed for result in results)
    assert sorted(device.jobs) == jobs


def test_on_start_comes_only_for_a_ready_printer_and_can_stop_the_job(emulated):
    def refuse():
        raise OSError("the database is away")

    device = emulated(TH180, paper_out=True)
    with receiptc.connect(device.url, TH180) as connection:
        with pytest.raises(receiptc.PrinterNotReady):
            connection.send(b"Tea\n", on_start=refuse)
        device.faults.paper_out = False
        with pytest.raises(OSError, match="the database is away"):
            connection.send(b"Tea\n", on_start=refuse)
    assert device.jobs == []


def test_storing_a_logo_says_first_what_it_erases(cli, tmp_path):
    Image.new("1", (8, 8)).save(tmp_path / "logo.png")
    outcome = cli("store-logo", "logo.png", "-p", TH180, "--to", f"serial://{tmp_path}/unplugged")
    assert outcome.err.index("erases all logos that were stored with FS q") < outcome.err.index("cannot reach")


def test_a_port_that_stays_taken_is_given_up(emulated):
    device = emulated(TH180, "pty")
    with receiptc.connect(device.url, TH180), pytest.raises(receiptc.PrinterNotReady, match="another program"):
        receiptc.send(b"Tea\n", device.url, TH180, timeout=0.05)
    assert device.jobs == []


def test_one_connection_serves_several_jobs_until_it_is_closed(emulated, link):
    device, job, steps = emulated(TH180, link, paper_low=True), job_of(SOURCE), []
    with receiptc.connect(device.url, TH180) as connection:
        assert connection.send(job).status.state == "paper_low"
        assert connection.identity()["model"] == "TH180"
        assert connection.send(job, progress=lambda *step: steps.append(step)).printed
    connection.close()
    with pytest.raises(receiptc.ReceiptError, match="closed"):
        connection.send(job)
    assert device.jobs == 2 * [bytes(job)]
    assert steps[-1] == (len(job), len(job))


@pytest.mark.parametrize(
    ("job", "message"), [("Tea", "a str cannot be sent"), (7, "cannot be sent"), (None, "compiled for star-sp300")]
)
def test_what_is_no_job_for_this_printer_is_refused(scripted, job, message):
    printer = scripted({})
    with pytest.raises(receiptc.ReceiptError, match=message):
        receiptc.send(job or job_of(SOURCE, "star-sp300"), printer.url, TH180)
    assert printer.received == b""


def test_a_long_job_shows_a_bar_and_an_interruption_tells_how_far_it_got(scripted, tmp_path):
    (tmp_path / "long.bin").write_bytes(b"Tea\n" * 25_000)
    printer = scripted({b"(Tea\n){100}": [lambda match: sender.send_signal(signal.SIGINT), b""]})
    screen, terminal = os.openpty()
    command = ["send", tmp_path / "long.bin", "-p", TH180, "--to", printer.url + "rate=2000", "--no-status"]
    # A test run in the background would pass its ignored SIGINT on.
    program = "import signal as s, sys, receiptc.cli as c; s.signal(2, s.default_int_handler); sys.exit(c.main())"
    sender = subprocess.Popen([sys.executable, "-c", program, *command], stderr=terminal, cwd=tmp_path)
    assert sender.wait(60) == 4
    shown = b""
    while b"hint" not in shown:
        shown += os.read(screen, 65536)
    os.close(screen)
    os.close(terminal)
    assert b"sending  [" in shown
    assert b"of 100,000 bytes were sent: it was interrupted" in shown
