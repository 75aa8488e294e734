"""Seeded, damaged replies, on a clock that moves only while the runner waits."""

from collections import Counter
from random import Random

import pytest
from support import PRINTERS

import receiptc
from receiptc.backends import table_for
from receiptc.backends.profiles import load_profile
from receiptc.runner import channel, connection, readers, workload
from receiptc.runner.emulator.device import Device
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.protocols import escpos, mobile, sp300
from receiptc.runner.transports.link import Link

TRACK = b"4111111111111111=2912".ljust(37, b"\0")
CARD_FRAMES = [
    b"0",
    b"\x1bM1\r\n",
    b"\x02E11\x1c\x1c\x1c" + TRACK + b"\x1c\x03\r\n",
    b"\x02D11\x1c" + TRACK + b"\x03\r\n",
    b"\xf2J11\x1c" + TRACK.ljust(69, b"\0") + b"\x1c\xf3\r\n",
]
REPLIES = {
    "wincor-th180": [b"\x12", b"\x12", b"\x12", b"\x14\0\0\x0f", b"\x37\x22abcd\0", b"_TH180\0", b"\x37\x2100000000\0"],
    "generic-80": [b"\x12", b"\x12", b"\x12", b"\x7e", b"\x13"],
    "star-sm": CARD_FRAMES,
    "woosim-rx:card_reader=123,status=t80": CARD_FRAMES,
    "woosim-m37702:card_reader=secured": [b"0", b"\0", b"\x06"],
    "star-sp300": [b"\x20", b"\x20", b"\x20\x43", b"\x00"],
    "star-mc-print3": [
        bytes.fromhex(frame) for frame in ("230600000000000000", "230600000000000200", "0f020000000000")
    ],
}


class NoisyLink(Link):
    """Is also the clock."""

    is_serial = True

    def __init__(self, random, replies):
        self.random, self.replies, self.now = random, replies, 0.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds
        assert self.now < 90, "a wait does not end"

    def write(self, data, timeout):
        return self.random.randint(1, len(data))

    def read(self, timeout):
        random = self.random
        if random.random() < (0.1 if timeout else 0.9):
            self.sleep(timeout)
            return b""
        self.sleep(0.01)
        if random.random() < 0.01:
            raise ConnectionResetError
        reply = bytearray(random.choice(self.replies))
        while random.random() < 0.3:
            start = random.randint(0, len(reply))
            reply[start : start + random.randint(0, 3)] = random.randbytes(random.choice([0, 1, 1, 2, 100]))
        return bytes(reply)


def exchange(mode):
    with mode as ask:
        return ask(b"\x01")


OPERATIONS = [
    lambda printer: printer.status().state,
    lambda printer: str(printer.send(b"Tea\n\x19")),
    lambda printer: printer.identity(),
    lambda printer: printer.memory_switches(),
    lambda printer: printer.recover(),
    lambda printer: (card := printer.read_card(wait=1)) and card.masked(),
    lambda printer: printer.read_card("2", wait=1),
    lambda printer: printer.read_card("jis", wait=1),
    lambda printer: exchange(printer.smart_card(wait=1)),
    lambda printer: exchange(printer.secured_reader(wait=1)),
]


@pytest.mark.parametrize("printer", REPLIES)
def test_only_receipt_errors_escape_and_every_wait_ends(monkeypatch, printer):
    link, outcomes = NoisyLink(Random(printer), REPLIES[printer]), Counter()
    monkeypatch.setattr(connection, "open_link", lambda *arguments: link)
    for module in (channel, readers, escpos, mobile, sp300, workload):
        monkeypatch.setattr(module, "time", link)
    for operation in OPERATIONS * 150:
        link.now = 0
        try:
            with receiptc.connect("serial://noise", printer, timeout=0.5) as connected:
                operation(connected)
            outcomes[0] += 1
        except receiptc.ReceiptError as error:
            assert "4111" not in str(error)
            outcomes[error.exit_status] += 1
    assert all(outcomes[status] for status in (0, 3, 4)), outcomes


@pytest.mark.parametrize("printer", PRINTERS)
def test_the_emulator_outlasts_any_stream(printer):
    profile, random, jobs = load_profile(printer), Random(printer), []
    opcodes = [variants[0].opcode for variants in table_for(profile).by_name.values()]
    device = Device(profile, Faults(card=("A", "1"), noise=0.01), jobs.append, 0)
    for _ in range(500):
        for _ in range(5):
            device.receive(random.choice(opcodes) + bytes(random.choices(b"\0\1\2\3\4\x060ACE", k=random.randrange(9))))
        device.hang_up()
    assert jobs
    assert device.outbox
