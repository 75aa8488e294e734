"""How many `grocery` receipts a server compiles in a second over HTTP, and in how much memory.

python benchmarks/server_speed.py [--seconds 20] [--callers 8]

Each request has other amounts. The callers run on the same machine, and take their share of its processors.
"""

import argparse
import json
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from decimal import Decimal
from http.client import HTTPConnection
from itertools import count
from pathlib import Path
from time import perf_counter

from measuring import PRINTER, WORKLOADS, orders, sample
from server_process import ServerProcess

import receiptc

LEAST_RATE = 300
MOST_MEBIBYTES = 150
WARM_UP_SECONDS = 3
CHECK_EVERY = 50


def call_until(deadline, port, seed):
    """Returns each request's seconds, and some bodies with their answers."""
    delays, samples = [], []
    stream = orders(sample("grocery"), seed)
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        for number in count():
            body = json.dumps(next(stream)).encode()
            start = perf_counter()
            if start > deadline:
                break
            connection.request("POST", f"/compile/grocery?printer={PRINTER}", body)
            response = connection.getresponse()
            content = response.read()
            delays.append(perf_counter() - start)
            if response.status != 200:
                sys.exit(f"the server answered {response.status}: {content.decode()}")
            if number % CHECK_EVERY == 0:
                samples.append((body, content))
    return delays, samples


def load(port, callers, seconds, first_seed):
    deadline = perf_counter() + seconds
    with ThreadPoolExecutor(callers) as pool:
        return list(pool.map(lambda caller: call_until(deadline, port, first_seed + caller), range(callers)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--callers", type=int, default=8)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        server = ServerProcess(WORKLOADS, "--database", str(Path(scratch) / "jobs.sqlite3"))
        try:
            load(server.port, options.callers, WARM_UP_SECONDS, 0)
            start = perf_counter()
            results = load(server.port, options.callers, options.seconds, options.callers)
            seconds = perf_counter() - start
            own, *compilers = server.peak_mebibytes()
        finally:
            server.stop()

    template = receiptc.load(WORKLOADS / "grocery.rcpt")
    for body, content in (pair for _, samples in results for pair in samples):
        if content != bytes(template.compile(json.loads(body, parse_float=Decimal), PRINTER)):
            sys.exit("the server's bytes are not those of the library")

    delays = [delay for delays, _ in results for delay in delays]
    rate = len(delays) / seconds
    percentiles = statistics.quantiles(delays, n=100)
    print(f"{rate:,.0f} compiles a second, with {options.callers} callers (target: at least {LEAST_RATE})")
    print(f"half the requests take under {percentiles[49] * 1000:.1f} ms, and 99% under {percentiles[98] * 1000:.1f}")
    sizes = ", ".join(f"{size:.0f}" for size in compilers)
    print(f"peak memory: the server {own:.0f} MiB, its compilers {sizes} (target: under {MOST_MEBIBYTES} each)")
    return rate < LEAST_RATE or max(own, *compilers) >= MOST_MEBIBYTES


if __name__ == "__main__":
    sys.exit(main())
