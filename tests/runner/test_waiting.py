"""Waits follow the paper, not the bytes. The emulator runs on a clock that moves only while the runner waits."""

import pytest
from support import TH180, job_of

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.runner import channel, connection, workload
from receiptc.runner.emulator.device import Device
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.protocols import mobile, sp300
from receiptc.runner.transports.link import STALLED, Link

SP300 = "star-sp300:validation=true"
# GS : defines a macro of ten lines and a cut, and GS ^ runs it 59 times more.
COPIES = b"\x1b@\x1d:" + b"Ticket\n" * 10 + b"\x1dVB\0\x1d:\x1d^\x3b\0\0"
SLIP = b"Tea\n\x1dPAID\n" + b"Thank you\n" * 60 + b"\x1bd1"


class TimedLink(Link):
    """Leads straight to an emulated printer, and is also the clock."""

    def __init__(self, printer, faults):
        self.now = 0.0
        # Until then the mechanism takes no more from its buffer.
        self.busy_until = 0.0
        self.device = Device(load_profile(printer), faults, lambda job: None, 0)
        self.device.roll = bytearray()

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds
        if self.now >= self.busy_until:
            self.device.tick(self.now)

    def write(self, data, timeout):
        deadline = self.now + timeout
        while not (room := self.device.room):
            if self.now > deadline:
                raise TimeoutError(STALLED)
            self.sleep(0.1)
        self.device.receive(data[:room])
        return min(room, len(data))

    def read(self, timeout):
        if not self.device.outbox:
            self.sleep(timeout)
        answer, self.device.outbox = bytes(self.device.outbox), bytearray()
        return answer


@pytest.fixture
def timed(monkeypatch):
    def start(printer, **faults):
        link = TimedLink(printer, Faults(**faults))
        monkeypatch.setattr(connection, "open_link", lambda *arguments: link)
        for module in (channel, workload, mobile, sp300):
            monkeypatch.setattr(module, "time", link)
        return link

    return start


@pytest.mark.parametrize(
    ("printer", "job"),
    [
        (TH180, COPIES),
        (TH180, b"\x1d:Tea\n\x1d:\x1d^\x04\x64\0"),
        (TH180, b"Tea\n" + b"\x1bd\xc8" * 4),
        ("star-tsp650ii", b"Tea\n\x1bd3" * 30),
        (SP300, b"Tea\n\x1ba\x7f"),
    ],
    ids=["macro", "macro with pauses", "feeds", "cuts", "dot matrix"],
)
def test_a_short_job_may_print_for_long(timed, printer, job):
    link = timed(printer, speed=1000)
    link.busy_until = 30
    assert receiptc.send(job, "serial://timed", printer).printed
    assert link.now >= 30


def test_a_dead_printer_is_still_given_up_on(timed):
    link = timed(TH180, speed=0.001)
    with pytest.raises(receiptc.DeliveryIncomplete, match="did not confirm"):
        receiptc.send(job_of('text "Tea"\ncut'), "serial://timed")
    assert link.now < 30


def test_a_fault_ends_the_long_wait(timed):
    link = timed(TH180, paper_out_after=20)
    with pytest.raises(receiptc.DeliveryIncomplete, match="paper out"):
        receiptc.send(COPIES, "serial://timed", TH180)
    assert link.now < 15


def test_a_job_waits_behind_a_long_one_without_status(timed):
    timed(TH180, speed=1000).busy_until = 60
    with receiptc.connect("serial://timed", TH180) as printer:
        printer.send(COPIES, check_status=False)
        assert printer.send(b"Tea\n").printed


def test_a_printer_that_is_busy_with_a_macro_may_pause_the_link(timed):
    link = timed(TH180, buffer=len(COPIES), speed=0.05)
    assert receiptc.send(COPIES + b"\n", "serial://timed", TH180, check_status=False).sent == len(COPIES) + 1
    assert link.now > 15


@pytest.mark.parametrize("blocks", ["on", "off"])
def test_a_late_slip_is_waited_for_and_asked_for(timed, cli, tmp_path, blocks):
    link = timed(SP300, slip_after=100)
    (tmp_path / "slip.bin").write_bytes(SLIP)
    outcome = cli("send", "slip.bin", "-p", SP300, "--to", f"serial://timed?blocks={blocks}")
    assert (outcome.status, outcome.text) == (0, f"printed {len(SLIP)} bytes\n")
    assert outcome.err.count("waiting for the slip") == 1
    assert link.device.roll == SLIP
    assert link.now > 100


def test_a_slip_that_never_comes_is_named(timed):
    timed(SP300, slip_after=100)
    with pytest.raises(receiptc.DeliveryIncomplete, match="no slip was inserted within 5 seconds"):
        receiptc.send(b"\x1dPAID\n\x1bd1", "serial://timed?slip=5", SP300)


def test_an_empty_buffer_does_not_prove_a_last_slip(timed):
    timed(SP300)
    assert not receiptc.send(b"Tea\n\x1dPAID\n", "serial://timed", SP300).printed
