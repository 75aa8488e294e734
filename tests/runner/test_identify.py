"""Asking a printer what it is. Scripted replies are the manuals' and those that owners have captured."""

import json
import re
import time

import pytest
from support import PRINTERS, TH180

from receiptc.backends import machine_class
from receiptc.backends.profiles import load_profile, names
from receiptc.backends.profiles.recognition import reported_by
from receiptc.cli.emulating import _job_saver
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.runner.emulator.device import Device
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.identification import probes, verdict
from receiptc.runner.identification.verdict import family_of, identify
from receiptc.runner.transports.link import Link

GREETING = bytes.fromhex("1b0601 100401 100404 05")
STATUS = {rb"\x10\x04[\x01-\x04]": b"\x16"}
MARKS = {rb"\x1d\(H\x06\x0000(....)": lambda match: b'7"' + match[1] + b"\0"}


def named(maker, model):
    return STATUS | {rb"\x1dI\x01": b"\x20", rb"\x1dIB": b"_%s\0" % maker, rb"\x1dIC": b"_%s\0" % model}


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(probes, "_QUIET_SECONDS", 0.05)
    monkeypatch.setattr(probes, "_ANSWER_SECONDS", 0.5)


class DirectLink(Link):
    """An emulated printer without a socket, which answers before `write` returns."""

    def __init__(self, profile, faults, usb_id):
        self.device = Device(profile, faults, lambda job: None, 0)
        self.sent, self._usb_id = b"", usb_id

    def device_id(self):
        return self._usb_id

    def write(self, data, timeout):
        self.sent += data
        self.device.receive(data)
        return len(data)

    def read(self, timeout):
        reply, self.device.outbox = bytes(self.device.outbox), bytearray()
        return reply


@pytest.fixture
def ask(monkeypatch):
    """Identifies an emulated printer, and gives the result with all bytes that it was sent."""

    def run(printer, usb_id=b"", usb_vendor=None, **faults):
        link = DirectLink(load_profile(printer), Faults(**faults), usb_id)
        link.usb_vendor = usb_vendor
        monkeypatch.setattr(probes, "_ANSWER_SECONDS", 0.002)
        monkeypatch.setattr(probes, "_WAKING_SECONDS", 0.002)
        monkeypatch.setattr(verdict, "open_link", lambda *_: link)
        return identify("tcp://127.0.0.1", 0.05), link.sent

    return run


def traces(stream, printer):
    """All that a stream does to a virtual printer: ink, feed, actions, and what stays in its line."""
    profile = load_profile(printer)
    machine = machine_class(profile)(profile, DEFAULT_LIMITS)
    paper = machine.run(stream)
    return [trace for trace in (paper.inked_rows, paper.y, paper.events, machine.items, machine.x) if trace]


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("faults", [{}, {"silent": True}, {"paper_out": True}, {"chatter": True}], ids=str)
def test_asking_leaves_no_trace_on_any_printer(ask, printer, faults):
    assert traces(ask(printer, **faults)[1], printer) == []


def test_the_questions_of_one_dialect_would_leave_a_trace_on_another():
    assert traces(b"\x1dIB\n", "star-sp300")
    assert traces(b"\x1b#*\n\0", TH180)


@pytest.mark.parametrize("printer", PRINTERS)
def test_the_greeting_is_harmless_from_any_byte_on(printer):
    """A printer that is waking up hears only its end, and firmware may skip one byte after ESC or two."""
    for start in range(len(GREETING)):
        assert traces(GREETING[start:] + GREETING, printer) == []


def test_every_model_is_named_rightly_or_not_at_all(ask):
    told = 0
    for name in names():
        profile, (identity, sent) = load_profile(name), ask(name)
        assert traces(sent, name) == [], name
        assert identity.family == family_of(profile) or profile.status == "none", name
        if identity.profile:
            assert reported_by(identity.profile) == reported_by(name)
            assert load_profile(identity.profile).dialect == profile.dialect
            told += 1
        else:
            assert identity.doubt
    assert told > 30


def test_an_epson_is_named_after_it_has_confirmed_a_mark(scripted, link):
    printer = scripted(named(b"EPSON", b"TM-T88V") | MARKS, link)
    assert identify(printer.url, 5).profile == "epson-tm-t88v"
    questions = re.escape(GREETING + b"\x10\x04\x01\x1dI\x01\x1dIB\x1dIC\x1d(H\x06\x0000")
    assert re.fullmatch(questions + b"[ -~]{4}", printer.received)


def test_an_epson_that_is_slow_to_answer_at_first_is_still_named(scripted, monkeypatch):
    monkeypatch.setattr(probes, "_WAKING_SECONDS", 0.05)
    slow = {rb"\x1b\x06": [lambda match: time.sleep(0.3), b""]}
    assert identify(scripted(slow | named(b"EPSON", b"TM-T88V") | MARKS).url, 5).profile == "epson-tm-t88v"


def test_the_emulator_saves_no_job_for_the_questions(tmp_path, capsys):
    save = _job_saver(load_profile(TH180), tmp_path, DEFAULT_LIMITS)
    save(b"\x1b\x06\x01\x05")
    assert capsys.readouterr().out == "questions that this printer does not know, and that print nothing: 1b 06 01 05\n"
    save(b"\x1b\x06A")
    assert (tmp_path / "job-0001.bin").read_bytes() == b"\x1b\x06A"


def test_a_star_is_named_by_its_version(scripted):
    frame = bytes.fromhex("23 06 00 00 00 00 00 00 00")
    printer = scripted({rb"\x1b\x06\x01": frame, rb"\x1b#\*\n\0": b"\x1b#*,TSP100IIIWVer1.0\n\0"})
    identity = identify(printer.url, 5)
    assert (identity.model, load_profile(identity.profile).dialect) == ("TSP100IIIW", "stargraphic")
    assert printer.received == GREETING + b"\x1b#*\n\0"


def test_an_old_star_is_not_asked_for_its_version(scripted):
    """Its answer to EOT can look like ESC/POS status."""
    printer = scripted({rb"\x1b\x06\x01": bytes.fromhex("0f 02 00 00 00 00 00"), rb"\x04": b"\x12"})
    identity = identify(printer.url, 5)
    assert (identity.family, identity.profile, printer.received) == ("star", "", GREETING)


@pytest.mark.parametrize(
    ("script", "family"),
    [({rb"\x10\x04\x04": b"\x32"}, "mobile"), ({rb"\x10\x04.": b"\x36"}, "mobile"), ({rb"\x05": b"\x20"}, "sp300")],
)
def test_other_families_are_never_taken_for_escpos(scripted, script, family):
    printer = scripted(script)
    identity = identify(printer.url, 5)
    assert identity.family == family
    assert not identity.profile
    assert b"\x1d" not in printer.received


def test_a_clone_without_gs_i_is_sent_no_letter_and_is_reset(scripted):
    printer = scripted(STATUS)
    assert identify(printer.url, 5).doubt == "it does not give its name"
    assert printer.received == GREETING + b"\x10\x04\x01\x1dI\x01\x1b@"


def test_a_silent_printer_has_its_line_cleared(ask):
    identity, sent = ask("star-sp300:charset=ibm2", silent=True)
    assert (identity.doubt, sent) == ("it does not answer", GREETING * 2 + b"\x18")


def test_a_sleeping_printer_is_woken(emulated):
    assert identify(emulated("star-sm", sleep=0.3).url, 5).family == "mobile"


@pytest.mark.parametrize(
    ("claims", "usb_vendor", "doubt"),
    [
        (("EPSON", "TM-T88V"), None, "may be a clone"),
        (("EPSON", "TM-T88V"), 0x0416, "0416 is not Epson's"),
        (("EPSON", "TM-U220"), None, "clones give this name too"),
        (("STAR", "TSP650II"), None, "another language"),
        (("ACME", "TM-T88V"), None, "no profile is known"),
    ],
)
def test_a_borrowed_name_is_not_believed(ask, claims, usb_vendor, doubt):
    identity, sent = ask("generic-80", usb_vendor=usb_vendor, claims=claims)
    assert (identity.profile, identity.family) == ("", "escpos")
    assert doubt in identity.doubt
    assert traces(sent, "generic-80") == []


def test_the_usb_device_id_names_a_printer_that_does_not_answer_gs_i(ask):
    identity, _ = ask("generic-58", usb_id=b"MFG:J-speed;CMD:Xprinter;MDL:XP-58;", usb_vendor=0x0416)
    assert identity.profile == "xprinter-xp-58"


def test_nothing_is_sent_to_an_office_printer(ask):
    identity, sent = ask(TH180, usb_id=b"MANUFACTURER:Acme;COMMAND SET:PJL,PCL;MODEL:Laser\x1b[2J;")
    assert (identity.is_foreign, identity.reported, sent) == (True, "Acme Laser?[2J", b"")


def test_something_that_is_no_printer_is_not_asked_further(scripted):
    server = scripted({rb"\x05": b"HTTP/1.1 400 Bad Request\r\n\r\n"})
    assert "not that of a receipt printer" in identify(server.url, 5).doubt
    assert server.received in (GREETING, GREETING + b"\x10\x04\x01")


def test_a_serial_port_is_not_asked_at_a_guessed_speed(scripted, monkeypatch):
    monkeypatch.setattr(verdict, "_SPEEDLESS_PORT", re.compile("none"))
    printer = scripted(STATUS, "pty")
    with pytest.raises(ReceiptError, match="speed is needed"):
        identify(printer.path, 5)
    assert printer.received == b""


@pytest.mark.parametrize("to", ["file://job.bin", "spooler://till", "epos://127.0.0.1:1"])
def test_a_link_without_answers_is_left_alone(cli, tmp_path, to):
    outcome = cli("identify", "--to", to)
    assert (outcome.status, list(tmp_path.iterdir())) == (3, [])
    assert outcome.text.startswith("cannot tell: this link carries no answers")


def test_the_command_names_the_profile(cli, emulated):
    url = emulated(TH180).url
    assert cli("identify", "--to", url).text.splitlines()[:2] == [TH180, "  says: Wincor Nixdorf TH180"]
    assert json.loads(cli("identify", "--to", url, "--format", "json").text)["profile"] == TH180


def test_send_compiles_for_the_printer_that_answers(cli, emulated, tmp_path):
    (tmp_path / "a.rcpt").write_text('row "Tea" "2.50"\ncut')
    printer = emulated(TH180)
    outcome = cli("send", "a.rcpt", "-p", "auto:width=384", "--to", printer.url)
    assert (outcome.status, outcome.err) == (0, f"the printer is {TH180}:width=384\n")
    assert printer.jobs[-1] == cli("compile", "a.rcpt", "-p", f"{TH180}:width=384", "-o", "-").out


def test_the_test_page_is_made_for_the_printer_that_answers(cli, emulated):
    printer = emulated(TH180)
    assert cli("printers", "--test-page", "-p", "auto", "--to", printer.url).status == 0
    assert printer.jobs[-1] == cli("printers", "--test-page", "-p", TH180).out


@pytest.mark.parametrize(("faults", "status"), [({"claims": ("EPSON", "TM-T88V")}, 1), ({"paper_out": True}, 3)])
def test_send_never_guesses(cli, emulated, tmp_path, faults, status):
    (tmp_path / "a.rcpt").write_text('text "Tea"')
    printer = emulated("generic-80", **faults)
    outcome = cli("send", "a.rcpt", "-p", "auto", "--to", printer.url)
    assert (outcome.status, "cannot tell" in outcome.err) == (status, True)
    assert b"Tea" not in b"".join(printer.jobs)


@pytest.mark.parametrize("printer", ["generic-80", "star-mc-print3", "star-sp300"])
def test_status_needs_only_the_family(cli, emulated, printer):
    outcome = cli("status", "-p", "auto", "--to", emulated(printer, paper_out=True).url)
    assert (outcome.status, outcome.text.splitlines()[0]) == (3, "paper out")
