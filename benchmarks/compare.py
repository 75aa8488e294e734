"""Measures receiptc beside its three peers, and against its targets. It needs npm and the `test` extra."""

import compileall
import contextlib
import gc
import json
import subprocess
import sys
import tempfile
import tracemalloc
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import median

from measuring import HERE, PRINTER, RECEIPTC, WORKLOADS, Process, orders, sample, timed, usage_of

import receiptc

PEERS = HERE / "peers"
CONTENDERS = {
    "receiptc": [sys.executable, HERE / "contender.py"],
    "python-escpos": [sys.executable, HERE / "contender.py"],
    "receiptline": ["node", PEERS / "contender.js"],
    "receipt-printer-encoder": ["node", PEERS / "contender.js"],
}
BYTE_BUDGETS = {"cafe": 2790, "grocery": 1010, "long": 7970}
ROUNDS = 40
# Each contender gets this long to warm up, which lets JavaScript's compiler do its work, and then in each round.
WARM_UP_SECONDS, ROUND_SECONDS = 2, 0.06

targets = []


def target(what, measured, most):
    targets.append(f"{'met' if measured <= most else 'MISSED':7}{what}: {round(measured, 2):,} (at most {most:,})")


def ask(process, batch):
    print(json.dumps(batch), file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


def times(process, source, budget):
    seconds = ask(process, [next(source)])["seconds"]
    while sum(seconds) < budget:
        seconds += ask(process, list(islice(source, min(50, int(budget / 4 / seconds[-1]) + 1))))["seconds"]
    return seconds


def race(workload):
    data, logo = sample(workload), [WORKLOADS / "logo.png"] * (workload == "cafe")
    sources = {name: orders(data) for name in CONTENDERS}
    rounds = {name: [] for name in CONTENDERS}
    with contextlib.ExitStack() as stack:
        processes = {
            name: stack.enter_context(Process([*command, name, *logo], stdin=subprocess.PIPE, stdout=subprocess.PIPE))
            for name, command in CONTENDERS.items()
        }
        sizes = {name: ask(process, [data])["bytes"] for name, process in processes.items()}
        # They take turns, so that a slow moment of the machine hits all alike.
        for budget in (WARM_UP_SECONDS, *[ROUND_SECONDS] * ROUNDS):
            for name, process in processes.items():
                rounds[name].append(median(times(process, sources[name], budget)))
    seconds = {name: min(rounds[name][1:]) for name in CONTENDERS}
    memory = {name: process.usage.mebibytes for name, process in processes.items()}
    print(f"\n{workload:24}{'bytes':>9}{'ratio':>7}{'ms':>9}{'ratio':>7}{'MiB':>7}{'ratio':>7}")
    for name in CONTENDERS:
        ours = [figures["receiptc"] / figures[name] for figures in (sizes, seconds, memory)]
        print(
            f"{name:24}{sizes[name]:9,}{ours[0]:7.2f}{seconds[name] * 1000:9.2f}{ours[1]:7.2f}"
            f"{memory[name]:7.0f}{ours[2]:7.2f}"
        )
    own = seconds.pop("receiptc")
    target(f"{workload}, bytes", sizes["receiptc"], BYTE_BUDGETS[workload])
    target(f"{workload}, time against python-escpos", own / seconds["python-escpos"], 0.5)
    target(f"{workload}, time against the fastest peer", own / min(seconds.values()), 1)


def whole_process(folder):
    # pip does this for an ordinary install, such as the peer's, but not for an editable one.
    for package in ("receiptc", "runner", "backends", "compiler", "grammar"):
        compileall.compile_dir(HERE.parent / package, quiet=1)
    data, out = WORKLOADS / "grocery.json", folder / "out.bin"
    ours = [RECEIPTC, "compile", WORKLOADS / "grocery.rcpt", "-d", data, "-p", PRINTER, "-o", out]
    theirs = [sys.executable, PEERS / "with_escpos.py", data, out]
    own, peer = map(min, zip(*((usage_of(*ours), usage_of(*theirs)) for _ in range(ROUNDS)), strict=True))
    print(f"\nwhole process: receiptc {own.seconds:.3f} s and {own.mebibytes:.0f} MiB,", end=" ")
    print(f"python-escpos {peer.seconds:.3f} s and {peer.mebibytes:.0f} MiB")
    target("whole process, time against python-escpos", own.seconds / peer.seconds, 0.8)
    target("whole process, MiB", own.mebibytes, 60)


def peak(function, argument):
    # This empties Python's lists of spare tuples, whose reuse would not be counted.
    gc.collect()
    tracemalloc.start()
    function(argument)
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def growth():
    template, data = receiptc.load(WORKLOADS / "grocery.rcpt"), sample("long")
    small, large = orders(data), orders(data | {"items": data["items"] * 10})

    def compiled(order):
        return template.compile(order, PRINTER)

    # Tracing memory slows the work down several times.
    render = partial(receiptc.render, limits=receiptc.Limits(seconds=60))
    for name, function, prepare in (("compiling", compiled, dict), ("previewing", render, compiled)):
        pairs = [[timed(function, prepare(next(source))) for source in (small, large)] for _ in range(ROUNDS)]
        few, many = map(median, zip(*pairs, strict=True))
        target(f"3,000 items against 300, time of {name}", many / few, 11)
        few, many = (peak(function, prepare(next(source))) for source in (small, large))
        target(f"3,000 items against 300, memory of {name}", many / few, 11)


def batch(folder):
    def run(count):
        with (folder / "orders.jsonl").open("w") as file:
            file.writelines(json.dumps(order) + "\n" for order in islice(orders(sample("grocery")), count))
        arguments = WORKLOADS / "grocery.rcpt", folder / "orders.jsonl", "-p", PRINTER, "-o", folder / str(count)
        return usage_of(RECEIPTC, "batch", *arguments)

    few, many = run(1000), run(10_000)
    print(f"batch of 10,000: {many.seconds:.1f} s, and {many.mebibytes:.0f} MiB in its largest process")
    target("batch of 10,000 against 1,000, memory", many.mebibytes / few.mebibytes, 1.1)


def preview():
    template = receiptc.load(WORKLOADS / "cafe.rcpt")
    jobs = [template.compile(order, PRINTER) for order in islice(orders(sample("cafe")), 50)]
    target("preview of cafe, ms", 1000 * median(timed(receiptc.render, job) for job in jobs), 50)


def main():
    subprocess.run(["npm", "install", "--silent", "--no-package-lock"], cwd=PEERS, check=True)
    print("Each ratio is receiptc's figure divided by that of its row.")
    for workload in BYTE_BUDGETS:
        race(workload)
    with tempfile.TemporaryDirectory() as folder:
        whole_process(Path(folder))
        batch(Path(folder))
    growth()
    preview()
    print("", *targets, sep="\n")
    return any(line.startswith("MISSED") for line in targets)


if __name__ == "__main__":
    sys.exit(main())
