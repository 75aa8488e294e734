"""Sends jobs to emulated printers under seeded faults, and holds each result against what arrived.

python benchmarks/soak.py [--jobs 1000] [--series 300] [--seed 1] [--noise-everywhere]

The first table is of single jobs. The second is of series, whose next job follows while the printer is still busy.
"""

import argparse
import contextlib
import sys
from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple
from unittest import mock

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.behaviours import distinct_printers
from receiptc.runner.connection import Connection
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator

SOURCE = """
text "Order {{ order }}" size=2 align=center
for line in range(lines):
  row "Item {{ line }}" "{{ order + line }}.50"
qr "https://example.com/{{ order }}"
cut
drawer
"""
RESULTS = ("printed", "sent", "not ready", "incomplete")
VIOLATIONS = ("lost silently", "doubled", "corrupted", "misreported")
SP300 = "star-sp300"
# What may happen to a job of a series. The last two stop the printer or the link, so each comes once at most.
UNDISTURBED = "undisturbed"
NO_STATUS = "sent without status"
CUT_OFF = "interrupted midway"
ABANDONED = "interrupted before its confirmation"
PAPER_ENDS = "paper ends inside it"
LINK_DROPS = "link drops inside it, without status"
EVENTS = (UNDISTURBED, NO_STATUS, CUT_OFF, ABANDONED, PAPER_ENDS, LINK_DROPS)


class Trial(NamedTuple):
    fault: str
    result: str
    violation: str


def faults_for(size: int, random: Random) -> dict[str, dict[str, Any]]:
    return {
        "none": {},
        "paper low, XOFF and status mixed in": {"paper_low": True, "chatter": True},
        "asleep": {"sleep": random.uniform(0.01, 0.1)},
        "small slow buffer": {"buffer": random.randint(128, 1024), "speed": size * random.randint(5, 20)},
        "line noise": {"noise": 1 / min(size, 1500)},
        "paper out": {"paper_out": True},
        "cover open": {"cover_open": True},
        "silent": {"silent": True},
        "paper out midway": {"paper_out_after": random.randint(1, size - 1)},
        "link lost": {"drop_after": random.randint(1, size + 30)},
    }


def violation_of(job: bytes, arrived: bytes, result: str, sent: int, noisy: bool = False) -> str:
    """What is untrue about a result, if anything. A job that failed on a `noisy` line may also be damaged."""
    if len(arrived) > len(job):
        return "doubled"
    if result in ("printed", "sent"):
        return "" if arrived == job else "lost silently" if job.startswith(arrived) else "corrupted"
    if len(arrived) > sent:
        return "misreported"
    return "" if noisy or job.startswith(arrived) else "corrupted"


def attempt(job: receiptc.Job, url: str, timeout: float) -> tuple[str, int]:
    try:
        delivery = receiptc.send(job, url, timeout=timeout)
    except receiptc.PrinterNotReady:
        return "not ready", 0
    except receiptc.DeliveryIncomplete as error:
        return "incomplete", error.sent
    return "printed" if delivery.printed else "sent", delivery.sent


def soak(count: int, seed: int, printers: Sequence[str], timeout: float, noise_everywhere: bool = False) -> list[Trial]:
    """Each emulator lives through all of its jobs, so what one leaves behind meets the next."""
    random, template = Random(seed), receiptc.loads(SOURCE)
    saved: list[bytes] = []
    trials = []
    with contextlib.ExitStack() as stack:
        emulators = {
            (printer, listen): stack.enter_context(
                Emulator(load_profile(printer), listen, saved.append, Faults(), seed, pause=60).running()
            )
            for printer in printers
            for listen in ("127.0.0.1:0", None)
        }
        for order in range(count):
            printer, listen = random.choice(list(emulators))
            fault = random.choice(list(faults_for(100, random)))
            if noise_everywhere:
                fault = "line noise"
            elif fault == "line noise":
                printer, listen = SP300, None
            elif fault == "asleep":
                printer = random.choice([name for name in printers if load_profile(name).sleeps])
            job = template.compile({"order": order, "lines": random.randint(1, 20)}, printer)
            emulator = emulators[printer, listen]
            emulator.device.faults = Faults(**faults_for(len(job), random)[fault])
            result, sent = attempt(job, emulator.url + ("" if listen else "?baud=921600"), timeout)
            emulator.settle()
            violation = violation_of(bytes(job), b"".join(saved), result, sent, noisy=fault == "line noise")
            trials.append(Trial(fault, result, violation))
            saved.clear()
    return trials


def send_disturbed(connection: Connection, job: bytes, event: str, random: Random) -> str:
    """Sends one job of a series, and gives its result. Like the command, it calls an interrupted job incomplete."""
    link = connection._channel.link
    read, cut_at, sent = link.read, random.randint(1, len(job)), 0

    def progress(count: int, total: int) -> None:
        nonlocal sent
        sent = count
        if event == CUT_OFF and count >= cut_at:
            raise KeyboardInterrupt

    def read_until_abandoned(timeout: float) -> bytes:
        # By the first wait after the job, the request for its confirmation is in the printer.
        if event == ABANDONED and sent == len(job) and timeout:
            raise KeyboardInterrupt
        return read(timeout)

    try:
        with mock.patch.object(link, "read", read_until_abandoned):
            delivery = connection.send(job, check_status=event not in (NO_STATUS, LINK_DROPS), progress=progress)
    except receiptc.PrinterNotReady:
        return "not ready"
    except (receiptc.DeliveryIncomplete, KeyboardInterrupt):
        return "incomplete"
    return "printed" if delivery.printed else "sent"


def violation_in_series(result: str, copies_at_once: int, copies: int, loss_unreported: bool) -> str:
    """What is untrue about a result, given the job's whole copies on the paper when it came, and in the end."""
    if copies > 1:
        return "doubled"
    if (result == "printed" and not copies_at_once) or (result == "not ready" and copies):
        return "misreported"
    return "lost silently" if result == "sent" and not copies and loss_unreported else ""


def run_series(printer: str, jobs: list[bytes], events: list[str], random: Random, timeout: float) -> list[Trial]:
    """Sends jobs in a row to a printer that is slower than its link, on one connection or on one each."""
    on_tcp = LINK_DROPS in events or random.random() < 0.3
    one_connection = LINK_DROPS in events or random.random() < 0.5
    faults = Faults(speed=len(jobs[0]) * 20)
    emulator = Emulator(load_profile(printer), "127.0.0.1:0" if on_tcp else None, lambda job: None, faults, pause=60)
    emulator.device.roll = roll = bytearray()
    url = emulator.url if on_tcp else f"{emulator.url}?baud=921600"
    if printer == SP300 and not on_tcp:
        url += random.choice(["&blocks=on", "&blocks=off"])
    if LINK_DROPS in events:
        earlier = events.index(LINK_DROPS)
        faults.drop_after = sum(map(len, jobs[:earlier])) + random.randrange(1, len(jobs[earlier]))
    results, copies_at_once = [], []
    closing_failed = False
    with emulator.running():
        connection = receiptc.connect(url, printer, timeout=timeout)
        for number, (job, event) in enumerate(zip(jobs, events, strict=True)):
            if number and not one_connection:
                with contextlib.suppress(receiptc.DeliveryIncomplete):
                    connection.close()
                connection = receiptc.connect(url, printer, timeout=timeout)
            if event == PAPER_ENDS:
                # Each job is longer than the one before, which therefore still gets through.
                faults.paper_out_after = random.randrange(len(jobs[number - 1]) + 1, len(job))
            results.append(send_disturbed(connection, job, event, random))
            copies_at_once.append(roll.count(job))
        try:
            connection.close()
        except receiptc.DeliveryIncomplete:
            closing_failed = True
        emulator.settle()
    trials = []
    for number, job in enumerate(jobs):
        reported = closing_failed or "incomplete" in results[number:]
        unreported = LINK_DROPS in events and not reported
        violation = violation_in_series(results[number], copies_at_once[number], roll.count(job), unreported)
        trials.append(Trial(events[number], results[number], violation))
    return trials


def soak_series(count: int, seed: int, printers: Sequence[str], timeout: float) -> list[Trial]:
    """Series of two to four jobs, in which one job's answer could be taken for another's."""
    template = receiptc.loads(SOURCE)
    confirming = [name for name in printers if load_profile(name).confirms]
    trials = []
    for number in range(count):
        random = Random(f"{seed} {number}")
        # Half of the series go to the printers that can say "printed", which is the claim at stake.
        printer = random.choice(confirming if number % 2 else printers)
        if load_profile(printer).sleeps:
            printer += ":sleeps=false"
        size = random.randint(2, 4)
        jobs = [bytes(template.compile({"order": order, "lines": 3 + 6 * order}, printer)) for order in range(size)]
        events = random.choices([UNDISTURBED, NO_STATUS, CUT_OFF, ABANDONED], weights=[3, 1, 1, 3], k=size)
        ending = random.choice([None, PAPER_ENDS, PAPER_ENDS, LINK_DROPS])
        if ending == PAPER_ENDS:
            events[random.randrange(1, size)] = PAPER_ENDS
        elif ending == LINK_DROPS:
            place = random.randrange(size - 1)
            events[: place + 1] = [NO_STATUS] * place + [LINK_DROPS]
        trials += run_series(printer, jobs, events, random, timeout)
    return trials


def table(trials: list[Trial], faults: Sequence[str]) -> str:
    rows = [["Fault", "Jobs", *map(str.capitalize, RESULTS + VIOLATIONS)]]
    rows.append(["---"] + ["--:"] * (len(rows[0]) - 1))
    groups = {fault: [trial for trial in trials if trial.fault == fault] for fault in faults}
    for fault, group in (groups | {"all": trials}).items():
        counts = Counter(word for trial in group for word in trial[1:])
        if group:
            rows.append([fault, str(len(group)), *(str(counts[word]) for word in RESULTS + VIOLATIONS)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--series", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--noise-everywhere", action="store_true", help="show what the protocols cannot detect")
    options = parser.parse_args()
    trials = soak(options.jobs, options.seed, distinct_printers(), 0.5, options.noise_everywhere)
    print(table(trials, list(faults_for(100, Random()))), end="\n\n", flush=True)
    in_series = soak_series(options.series, options.seed, distinct_printers(), 0.5)
    print(table(in_series, EVENTS))
    return any(trial.violation for trial in trials + in_series)


if __name__ == "__main__":
    sys.exit(main())
