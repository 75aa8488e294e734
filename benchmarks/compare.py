"""Measures receiptc beside its three peers and its first release, and against its targets.

It needs npm, git and the `test` extra. Arguments choose some of the parts that `PARTS` names.
"""

import compileall
import gc
import json
import subprocess
import sys
import tempfile
import tracemalloc
from functools import partial
from itertools import chain, islice
from pathlib import Path
from statistics import median

from cases import CASES, compiler_for
from measuring import HERE, PRINTER, RECEIPTC, WORKLOADS, orders, sample, timed, usage_of
from racing import RELEASE, ROUNDS, Contender, install_release, ours, race, released

import receiptc

PEERS = HERE / "peers"
PEER_COMMANDS = {
    "python-escpos": [sys.executable, HERE / "contender.py"],
    "receiptline": ["node", PEERS / "contender.js"],
    "receipt-printer-encoder": ["node", PEERS / "contender.js"],
}
# As sizes.py counts them.
CONTENT_BYTES = {"cafe": 2182, "grocery": 827, "long": 6822}
AGAINST_FASTEST_PEER = {"cafe": 0.4, "grocery": 0.8, "long": 0.7}
AGAINST_RELEASE = {
    "grocery": 1.3,
    "retail_sale on the T20": 0.5,
    "grocery on the TSP100": 0.5,
    "long on star-sm": 0.5,
    "30 Arabic rows": 0.5,
}
MOST_GROWTH = 11
PEAKS = 5

targets = []


def target(what, measured, most):
    targets.append(f"{'met' if measured <= most else 'MISSED':7}{what}: {round(measured, 2):,} (at most {most:,})")


def against_peers():
    subprocess.run(["npm", "install", "--silent", "--no-package-lock"], cwd=PEERS, check=True)
    for workload, most in AGAINST_FASTEST_PEER.items():
        logo = [WORKLOADS / "logo.png"] if workload == "cafe" else []
        contenders = {"receiptc": ours(workload)}
        if workload == "cafe":
            contenders["receiptc, on the XP-80C"] = ours("cafe on the XP-80C")
        for name, command in PEER_COMMANDS.items():
            contenders[name] = Contender([*command, name, *logo], CASES[workload].orders(1))
        # The sizes are those of the workload as it is stored.
        results = race(
            {name: each._replace(orders=chain([sample(workload)], each.orders)) for name, each in contenders.items()}
        )
        own = results["receiptc"]
        print(f"\n{workload:24}{'bytes':>9}{'ratio':>7}{'ms':>9}{'ratio':>7}{'MiB':>7}{'ratio':>7}")
        for name, result in results.items():
            print(
                f"{name:24}{result.size:9,}{own.size / result.size:7.2f}"
                f"{result.seconds * 1000:9.2f}{own.seconds / result.seconds:7.2f}"
                f"{result.mebibytes:7.0f}{own.mebibytes / result.mebibytes:7.2f}"
            )
        fastest = min(results[name].seconds for name in PEER_COMMANDS)
        target(f"{workload}, bytes against its content", own.size / CONTENT_BYTES[workload], 1.1)
        target(f"{workload}, time against the fastest peer", own.seconds / fastest, most)


def against_plain():
    results = race({case: ours(case) for case in CASES if case == "grocery" or case.startswith("grocery with")})
    plain = results.pop("grocery")
    for case, result in results.items():
        target(f"{case}, time against plain", result.seconds / plain.seconds, 1.6)


def against_release():
    install_release()
    print(f"\n{'':24}{'ms':>9}{RELEASE:>9}{'bytes':>9}{RELEASE:>9}")
    for case, most in AGAINST_RELEASE.items():
        now, then = race({"now": ours(case), "then": released(case)}).values()
        print(f"{case:24}{now.seconds * 1000:9.2f}{then.seconds * 1000:9.2f}{now.size:9,}{then.size:9,}")
        target(f"{case}, time against {RELEASE}", now.seconds / then.seconds, most)


def whole_process():
    # pip does this for an ordinary install, such as the peer's, but not for an editable one.
    for package in ("receiptc", "runner", "backends", "compiler", "grammar", "core"):
        compileall.compile_dir(HERE.parent / package, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        data, out = WORKLOADS / "grocery.json", Path(folder) / "out.bin"
        our_command = [RECEIPTC, "compile", WORKLOADS / "grocery.rcpt", "-d", data, "-p", PRINTER, "-o", out]
        their_command = [sys.executable, PEERS / "with_escpos.py", data, out]
        pairs = [(usage_of(*our_command), usage_of(*their_command)) for _ in range(ROUNDS)]
    own, peer = map(min, zip(*pairs, strict=True))
    print(f"\nwhole process: receiptc {own.seconds:.3f} s and {own.mebibytes:.0f} MiB,", end=" ")
    print(f"python-escpos {peer.seconds:.3f} s and {peer.mebibytes:.0f} MiB")
    target("whole process, time against python-escpos", own.seconds / peer.seconds, 0.5)
    target("whole process, MiB", own.mebibytes, 40)


def peak(function, argument):
    # This empties Python's lists of spare tuples, whose reuse would not be counted.
    gc.collect()
    tracemalloc.start()
    function(argument)
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def compare_sizes(what, function, small, large):
    """Times a function on arguments from two sources, of which the second has ten times the rows."""
    pairs = [(timed(function, next(small)), timed(function, next(large))) for _ in range(ROUNDS // 2)]
    few, many = map(median, zip(*pairs, strict=True))
    target(f"{what}, time of ten times the rows", many / few, MOST_GROWTH)
    # A single peak swings by a tenth, as the compiler's caches grow and start afresh.
    pairs = [(peak(function, next(small)), peak(function, next(large))) for _ in range(PEAKS)]
    few, many = map(median, zip(*pairs, strict=True))
    target(f"{what}, memory of ten times the rows", many / few, MOST_GROWTH)


def growth():
    for name, case in CASES.items():
        compare_sizes(name, compiler_for(case), case.orders(1), case.orders(10))
    long = CASES["long"]
    jobs = [map(compiler_for(long), long.orders(times)) for times in (1, 10)]
    # Tracing memory slows the work down several times.
    compare_sizes("previewing long", partial(receiptc.render, limits=receiptc.Limits(seconds=60)), *jobs)


def batch():
    def run(count):
        with tempfile.TemporaryDirectory() as name:
            records = Path(name) / "orders.jsonl"
            with records.open("w") as file:
                file.writelines(json.dumps(order) + "\n" for order in islice(orders(sample("grocery")), count))
            return usage_of(RECEIPTC, "batch", WORKLOADS / "grocery.rcpt", records, "-p", PRINTER, "-o", f"{name}/out")

    few, many = run(1000), run(10_000)
    print(f"batch of 10,000: {many.seconds:.1f} s, and {many.mebibytes:.0f} MiB in its largest process")
    target("batch of 10,000 against 1,000, memory", many.mebibytes / few.mebibytes, 1.1)


def preview():
    template = receiptc.load(WORKLOADS / "cafe.rcpt")
    jobs = [template.compile(order, PRINTER) for order in islice(orders(sample("cafe")), 50)]
    target("preview of cafe, ms", 1000 * median(timed(receiptc.render, job) for job in jobs), 50)


PARTS = {
    "peers": against_peers,
    "plain": against_plain,
    "release": against_release,
    "process": whole_process,
    "batch": batch,
    "growth": growth,
    "preview": preview,
}


def main(*parts):
    print("Each ratio is receiptc's figure divided by that of its row.")
    for part in parts or PARTS:
        PARTS[part]()
    print("", *targets, sep="\n")
    return any(line.startswith("MISSED") for line in targets)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
