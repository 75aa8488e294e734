"""Sends jobs to emulated printers under seeded faults, and holds each result against what arrived.

python benchmarks/soak.py [--jobs 1000] [--seed 1] [--noise-everywhere]
"""

import argparse
import contextlib
import sys
from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple

import receiptc
from receiptc.backends.profiles import load_profile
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


def table(trials: list[Trial]) -> str:
    rows = [["Fault", "Jobs", *map(str.capitalize, RESULTS + VIOLATIONS)]]
    rows.append(["---"] + ["--:"] * (len(rows[0]) - 1))
    groups = {fault: [trial for trial in trials if trial.fault == fault] for fault in faults_for(100, Random())}
    for fault, group in (groups | {"all": trials}).items():
        counts = Counter(word for trial in group for word in trial[1:])
        if group:
            rows.append([fault, str(len(group)), *(str(counts[word]) for word in RESULTS + VIOLATIONS)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--noise-everywhere", action="store_true", help="show what the protocols cannot detect")
    options = parser.parse_args()
    trials = soak(options.jobs, options.seed, receiptc.printers(), 0.5, options.noise_everywhere)
    print(table(trials))
    return any(trial.violation for trial in trials)


if __name__ == "__main__":
    sys.exit(main())
