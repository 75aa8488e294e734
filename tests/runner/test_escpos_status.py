"""Replies are written out from the TH180's manual."""

import contextlib
import json
import re

import pytest
from support import TH180

import receiptc

JOB = b"\x1b@Tea\n"
QUESTIONS = bytes.fromhex("100401 100402 100403 100404")
PROCESS_ID = rb"\x1d\(H\x06\x0000([ -~]{4})"
COVER_OPENED, COVER_SHUT = bytes.fromhex("3c4000ff"), bytes.fromhex("140000ff")
PAPER_ENDED = bytes.fromhex("18000f0f")


def status_script(answers="12 12 12 12", before=b""):
    return {b"\x10\x04%c" % n: before + bytes([answer]) for n, answer in enumerate(bytes.fromhex(answers), 1)}


def until_ready(send, job):
    """On a busy machine the status may miss a short time-out, and then nothing was sent."""
    for _ in range(50):
        with contextlib.suppress(receiptc.PrinterNotReady):
            return send(job)
    raise AssertionError("the printer was never ready")


def confirmation(match):
    return b"\x37\x22" + match[1] + b"\0"


@pytest.mark.parametrize(
    ("answers", "state"),
    [
        ("12 12 12 12", "ready"),
        ("12 12 12 1e", "paper_low"),
        ("1a 32 12 7e", "paper_out"),
        ("1a 32 12 7f", "paper_out"),
        ("1a 32 12 1e", "paper_out"),
        ("1a 16 12 12", "cover_open"),
        ("1a 56 16 12", "cover_open"),
        ("1a 52 1e 12", "cutter_error"),
        ("1a 52 32 12", "error"),
        ("12 52 56 12", "error"),
        ("5a 1a 12 12", "offline"),
    ],
)
def test_each_state_of_the_manual(scripted, answers, state):
    printer = scripted(status_script(answers))
    status = receiptc.status(printer.url, TH180)
    assert (status.state, status.ready) == (state, state in ("ready", "paper_low"))
    assert printer.received == QUESTIONS


@pytest.mark.parametrize(("answer", "level"), [("12", False), ("16", True)])
def test_drawer_line(scripted, link, answer, level):
    assert receiptc.status(scripted(status_script(f"{answer} 12 12 12"), link).url, TH180).drawer_signal is level


@pytest.mark.parametrize(
    "before",
    [
        "14 00 00 0f",
        "14 00 13 00 0f 11",
        "14 00 00 ff",
        "3b 31 00",
        "37 22 32 36 3a 7e 00",
        "5f 52 56 72 00",
        "37",
        "10",
    ],
)
def test_other_replies_are_told_from_status(scripted, link, before):
    printer = scripted(status_script("12 12 12 1e", bytes.fromhex(before)), link)
    assert receiptc.status(printer.url, TH180).raw == bytes.fromhex("12 12 12 1e")


def test_printed_once_the_process_id_returns(scripted, link):
    printer = scripted(status_script("12 12 12 1e") | {PROCESS_ID: confirmation}, link)
    delivery = receiptc.send(JOB, printer.url, TH180)
    assert str(delivery) == "printed 6 bytes; the paper is low"
    assert re.fullmatch(QUESTIONS + PROCESS_ID + JOB + PROCESS_ID, printer.received)


def test_a_cover_that_is_shut_again_does_not_fail_the_job(scripted):
    script = status_script() | {PROCESS_ID: lambda match: COVER_OPENED + COVER_SHUT + confirmation(match)}
    assert receiptc.send(JOB, scripted(script).url, TH180).printed


def test_another_jobs_id_confirms_nothing(scripted, cli, tmp_path):
    printer = scripted(status_script() | {PROCESS_ID: b"\x37\x220015\0"})
    (tmp_path / "job.bin").write_bytes(JOB)
    outcome = cli("send", "job.bin", "-p", TH180, "--to", printer.url, "--timeout", 1)
    assert (outcome.status, outcome.text) == (4, "")
    assert "all 6 bytes were sent, but the printer did not confirm the job" in outcome.err
    assert printer.received.count(JOB) == 1


@pytest.mark.parametrize("kept", [True, False])
def test_the_late_ids_of_the_job_before_confirm_nothing(scripted, kept):
    """Busy with the first job, the printer echoes its IDs during the second, and never reaches that one's end."""
    held = []

    def hold(match):
        held.append(confirmation(match))
        return b"".join(held[:3]) if len(held) == 4 else b""

    printer = scripted(status_script() | {PROCESS_ID: hold})
    connection = receiptc.connect(printer.url, TH180, timeout=0.3)
    for _ in range(2):
        with pytest.raises(receiptc.DeliveryIncomplete):
            until_ready(connection.send, JOB)
        if not kept:
            connection.close()
            connection = receiptc.connect(printer.url, TH180, timeout=0.3)
    connection.close()
    assert len(set(re.findall(PROCESS_ID, printer.received))) == 4


def test_a_job_whose_start_an_unfinished_command_swallowed_is_not_printed(scripted):
    """Status is answered even inside an image, but the first ID is taken for its dots."""
    printer = scripted(status_script() | {PROCESS_ID: [b"", confirmation]})
    with pytest.raises(receiptc.DeliveryIncomplete, match="rest of an earlier command"):
        receiptc.send(JOB, printer.url, TH180)


def test_an_id_that_comes_with_the_last_status_still_counts(scripted):
    def echo_late(match):
        identifiers = re.findall(PROCESS_ID, printer.so_far)
        return b"".join(b"\x37\x22%s\0" % identifier for identifier in identifiers) + b"\x12"

    printer = scripted(status_script() | {b"\x10\x04\x01": echo_late})
    with receiptc.connect(printer.url, TH180, timeout=0.3) as connection:
        assert until_ready(connection.send, JOB * 5000).printed


def test_an_answer_that_was_given_up_on_does_not_shift_the_next_ones(scripted, monkeypatch):
    """Shifted by one, the paper's bits would be read from the byte of the errors."""
    monkeypatch.setattr("receiptc.runner.connection._QUIET_SECONDS", 2)
    printer = scripted(status_script("12 12 12 7e") | {b"\x10\x04\x01": [b"", b"\x12\x12", b"\x12"]})
    with receiptc.connect(printer.url, "generic-80", timeout=1) as connection:
        assert connection.status().state == "unknown"
        assert connection.status().state in ("paper_out", "unknown")


def test_a_clone_is_only_sent_to(scripted):
    printer = scripted(status_script())
    assert str(receiptc.send(JOB, printer.url, "generic-80")) == "sent 6 bytes; printing was not confirmed"
    assert printer.received == QUESTIONS + JOB + QUESTIONS


def test_automatic_status_explains_a_printer_that_sent_xoff(scripted):
    printer = scripted(status_script() | {PROCESS_ID: confirmation, b"\x1b@": PAPER_ENDED + b"\x13"}, "pty")
    with pytest.raises(receiptc.DeliveryIncomplete, match="the printer reports: paper out") as caught:
        receiptc.send(JOB * 20_000, printer.url + "&rate=4000", TH180, timeout=1)
    assert caught.value.status.paper_out
    assert caught.value.sent == len(printer.received[printer.received.index(JOB) :]) < caught.value.total


def test_identity_and_memory_switches(scripted, cli):
    texts = {b"A": b"V1.07", b"B": b"Wincor Nixdorf", b"C": b"TH180", b"D": b""}
    script = status_script() | {
        b"\x1dI(.)": lambda match: COVER_SHUT + b"\x5f" + texts[match[1]] + b"\0",
        rb"\x1d\(E\x02\x00\x04(.)": lambda match: b"\x37\x21" + f"{match[1][0]:08b}".encode() + b"\0",
    }
    outcome = cli("status", "-p", TH180, "--to", scripted(script).url, "--identity", "--switches", "--format", "json")
    facts = json.loads(outcome.text)
    assert (outcome.status, facts["state"], facts["paper_out"]) == (0, "ready", False)
    assert [facts[name] for name in ("firmware", "maker", "model", "serial_number")] == [
        *map(bytes.decode, texts.values())
    ]
    switches = {name: bits for name, bits in facts.items() if name.startswith("switch")}
    assert switches == {f"switch_{number}": f"{number:08b}" for number in (1, 2, 8, 125, 126, 127)}


def test_a_stopped_printer_gives_its_status_rather_than_its_identity(scripted, cli):
    printer = scripted(status_script("1a 32 12 7e"))
    outcome = cli("status", "-p", TH180, "--to", printer.url, "--identity")
    assert (outcome.status, outcome.text.splitlines()[0]) == (3, "paper out")
    assert printer.received == QUESTIONS


@pytest.mark.parametrize(("how", "command"), [("resume", b"\x10\x05\x01"), ("discard", b"\x10\x05\x02")])
def test_recovery_waits_for_the_mechanism(scripted, cli, how, command):
    printer = scripted(status_script() | {b"\x10\x04\x03": [b"\x1e", b"\x12"]})
    assert cli("status", "-p", TH180, "--to", printer.url, "--recover", how).status == 0
    assert printer.received == command + 2 * QUESTIONS


@pytest.mark.parametrize("model", ["generic-80", "star-sp300", "woosim-rx"])
def test_a_model_without_switches_is_not_asked(scripted, model):
    printer = scripted({})
    with receiptc.connect(printer.url, model) as connection, pytest.raises(receiptc.ReceiptError, match=model):
        connection.memory_switches()
    assert printer.received == b""
