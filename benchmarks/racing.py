"""Times several contenders against each other, each in a process of its own."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import islice
from statistics import median
from typing import NamedTuple

from cases import CASES
from measuring import HERE, Process

RELEASE = "22c779e"
RELEASE_FOLDER = HERE / "peers" / "release"
ROUNDS = 40
# Each contender gets this long to warm up, which lets JavaScript's compiler do its work, and then in each round.
WARM_UP_SECONDS, ROUND_SECONDS = 2, 0.06


class Contender(NamedTuple):
    command: list
    orders: Iterator[dict]
    environment: dict | None = None


class Result(NamedTuple):
    """`size` is that of the first order's job."""

    size: int
    seconds: float
    mebibytes: float


def ours(case):
    return Contender([sys.executable, HERE / "contender.py", "receiptc", case], CASES[case].orders(1))


def released(case):
    return ours(case)._replace(environment=os.environ | {"PYTHONPATH": str(RELEASE_FOLDER)})


def install_release():
    """Installs release 1.0.0 from the history, to run with this environment's other packages."""
    if RELEASE_FOLDER.exists():
        return
    with tempfile.TemporaryDirectory() as source:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=HERE.parent)
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", RELEASE_FOLDER, source]
        subprocess.run(pip, check=True)


def race(contenders):
    """They take turns, so that a slow moment of the machine hits all alike. A time is the best round's median."""
    rounds = {name: [] for name in contenders}
    with contextlib.ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        processes = {
            name: stack.enter_context(Process(contender.command, env=contender.environment, **pipes))
            for name, contender in contenders.items()
        }
        sizes = {name: _ask(processes[name], [next(contenders[name].orders)])["bytes"] for name in contenders}
        for budget in (WARM_UP_SECONDS, *[ROUND_SECONDS] * ROUNDS):
            for name, process in processes.items():
                rounds[name].append(median(_times(process, contenders[name].orders, budget)))
    return {name: Result(sizes[name], min(rounds[name][1:]), processes[name].usage.mebibytes) for name in contenders}


def _ask(process, batch):
    print(json.dumps(batch), file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


def _times(process, orders, budget):
    seconds = _ask(process, [next(orders)])["seconds"]
    while sum(seconds) < budget:
        count = min(50, int(budget / 4 / seconds[-1]) + 1)
        seconds += _ask(process, list(islice(orders, count)))["seconds"]
    return seconds
