"""Orders that never repeat, and the time and memory of a process."""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

HERE = Path(__file__).parent
WORKLOADS = HERE / "workloads"
RECEIPTC = str(Path(sys.executable).with_name("receiptc"))
PRINTER = "wincor-th180"
# A child's peak memory starts from its parent's, so a small parent stands between.
_WAITER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as report:
    print(time.perf_counter() - start, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status), file=report)
"""


class Usage(NamedTuple):
    seconds: float
    mebibytes: float
    status: int


class Process(subprocess.Popen):
    """After its `with` block, `usage` is what it took."""

    def __init__(self, command, **options):
        handle, self.report = tempfile.mkstemp()
        os.close(handle)
        super().__init__([sys.executable, "-S", "-c", _WAITER, self.report, *map(str, command)], text=True, **options)

    def __exit__(self, *error):
        super().__exit__(*error)
        seconds, mebibytes, status = Path(self.report).read_text().split()
        os.unlink(self.report)
        self.usage = Usage(float(seconds), float(mebibytes), int(status))


def usage_of(*command):
    with Process(command, stdout=subprocess.DEVNULL) as process:
        pass
    if process.usage.status:
        sys.exit(f"{command} failed")
    return process.usage


def sample(workload):
    return json.loads((WORKLOADS / f"{workload}.json").read_bytes())


def orders(data, seed=0):
    """The workload again and again, each time with other amounts and another order number."""
    chance = random.Random(seed)
    while True:
        cents = [chance.randrange(50, 2500) for _ in data["items"]]
        number = f"R-2026-{chance.randrange(10**6):06}"
        items = [item | {"total": f"{amount / 100:.2f}"} for item, amount in zip(data["items"], cents, strict=True)]
        url = data["url"].replace(data["order"], number)
        yield data | {"items": items, "total": f"{sum(cents) / 100:.2f}", "order": number, "url": url}


def timed(function, *arguments):
    start = perf_counter()
    function(*arguments)
    return perf_counter() - start
