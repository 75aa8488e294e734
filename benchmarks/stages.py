"""Prints the time that each stage of compiling takes, for a workload: grocery, long or cafe."""

import sys
from collections import defaultdict
from itertools import islice
from statistics import median
from time import perf_counter

from measuring import PRINTER, WORKLOADS, orders, sample

import receiptc
from receiptc.backends import costs_for
from receiptc.backends.emit import emit
from receiptc.backends.profiles import load_profile
from receiptc.compiler.layout.blocks import lay_out
from receiptc.compiler.lower.program import lower
from receiptc.compiler.passes import PASSES
from receiptc.compiler.report import Report
from receiptc.compiler.text.missing import MissingCharacters


def main(workload="grocery"):
    template = receiptc.load(WORKLOADS / ("cafe.rcpt" if workload == "cafe" else "grocery.rcpt"))
    costs, seconds = costs_for(load_profile(PRINTER)), defaultdict(list)

    def stage(name, function, *arguments):
        start = perf_counter()
        result = function(*arguments)
        seconds[name].append(perf_counter() - start)
        return result

    for order in islice(orders(sample(workload)), 3000):
        report = Report(receiptc.Limits())
        document = stage("expand", template._front_end.expand, order, costs.capabilities, report)
        missing = MissingCharacters("draw", costs.capabilities, report)
        frame = stage("layout", lay_out, document, costs.capabilities, costs, missing, report)
        program = stage("lower", lower, frame, document, costs, missing, report)
        for name, run in PASSES:
            stage(name, run, program, costs)
        stage("emit", emit, program, costs.encoder, report.limits)
    medians = {name: median(times) for name, times in seconds.items()}
    for name, time in medians.items():
        print(f"{name:14}{time * 1e6:7.0f} µs{time / sum(medians.values()):6.0%}")


if __name__ == "__main__":
    main(*sys.argv[1:])
