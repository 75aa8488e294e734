"""Prints through a server to emulators under faults and `kill -9`, and holds each job's state against what arrived.

python benchmarks/server_soak.py [--jobs 10000] [--seed 1] [--database postgresql://...]

With an empty PostgreSQL database, two servers share the work, and either may be killed. The seed chooses the faults;
when they strike depends on the machine.
"""

import argparse
import contextlib
import itertools
import json
import re
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from random import Random
from threading import Event

from server_process import ServerProcess

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.runner.emulator.cloudprnt import CloudPrntEmulator
from receiptc.runner.emulator.direct_print import DirectPrintEmulator
from receiptc.runner.emulator.epos import EposEmulator
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator

# The order's number comes first, so that even a small part of a job shows whose it is.
SOURCE = """
text "#{{ order }}#"
for line in range(lines):
  row "Item {{ line }}" "{{ order + line }}.50"
cut
"""
DEVICES = {
    "till": ("wincor-th180", "tcp"),
    "counter": ("epson-tm-t20", "tcp"),
    "kitchen": ("star-tsp650ii", "tcp"),
    "terrace": ("epson-tm-t88v", "epos"),
    "bar": ("star-mc-print3", "cloudprnt"),
    "pass": ("epson-tm-t88v", "directprint"),
}
MAC = "00:11:62:aa:bb:cc"
PASSWORD = "soak"
STATES = ("printed", "sent", "incomplete")
VIOLATIONS = ("lost silently", "doubled", "out of order", "unfinished")
SECONDS_BETWEEN_KILLS = (1, 15)
PATIENCE = 120
REPEATED_SHARE = 0.05


@dataclass
class Station:
    """A device, its emulator, all that reached its paper, and the id of each order."""

    name: str
    printer: str
    link: str
    paper: bytearray = field(default_factory=bytearray)
    jobs: dict[int, str] = field(default_factory=dict)

    def plug_in(self, port):
        """Makes the emulator, and returns the device's table for receiptc.toml."""
        profile, keep, server = load_profile(self.printer), self.paper.extend, f"http://127.0.0.1:{port}"
        polling = {"password": PASSWORD, "interval": 0.01}
        if self.link == "cloudprnt":
            self.emulator = CloudPrntEmulator(profile, f"{server}/cloudprnt", keep, Faults(), identifier=MAC, **polling)
            address = f'to = "cloudprnt://{MAC}"\npassword = "{PASSWORD}"'
        elif self.link == "directprint":
            url = f"{server}/direct-print"
            self.emulator = DirectPrintEmulator(profile, url, keep, Faults(), identifier=self.name, **polling)
            address = f'to = "directprint://{self.name}"\npassword = "{PASSWORD}"'
        else:
            self.emulator = (Emulator if self.link == "tcp" else EposEmulator)(profile, "127.0.0.1:0", keep, Faults())
            address = f'to = "{self.emulator.url}"'
        return f'[device.{self.name}]\nprinter = "{self.printer}"\ntimeout = 1\n{address}\n'

    def act_out(self, faults):
        (self.emulator.device if self.link == "tcp" else self.emulator).faults = faults


def data_of(order):
    return {"order": order, "lines": 1 + order % 11}


def call(ports, random, method, path, body=None, headers=None):
    """Tries again, as a till should, until some server answers."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        connection = HTTPConnection("127.0.0.1", random.choice(ports), timeout=30)
        with contextlib.suppress(OSError, HTTPException), contextlib.closing(connection):
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            answer = response.read()
            if response.status < 300:
                return json.loads(answer)
            if response.status not in (429, 503):
                sys.exit(f"{path} gave {response.status}: {answer.decode()}")
        time.sleep(0.1)
    sys.exit(f"{path} got no answer in {PATIENCE} seconds")


def be_a_till(station, orders, ports, random):
    for order in orders:
        if order and order % 500 == 0:
            print(f"at order {order:,}", file=sys.stderr)
        request = f"/print/order?device={station.name}", json.dumps(data_of(order))
        key = {"Idempotency-Key": str(uuid.uuid4())}
        station.jobs[order] = call(ports, random, "POST", *request, key)["id"]
        if random.random() < REPEATED_SHARE and call(ports, random, "POST", *request, key)["id"] != station.jobs[order]:
            sys.exit(f"a repeated key made a second job of order {order}")


def cause_faults(stations, random, done):
    count = 0
    while not done.wait(0.05):
        faults = [
            Faults(paper_out=True),
            Faults(cover_open=True),
            Faults(silent=True),
            Faults(paper_out_after=random.randint(1, 150)),
            Faults(drop_after=random.randint(1, 150)),
            Faults(paper_low=True, chatter=True),
            Faults(buffer=128, speed=2000),
        ]
        station = random.choice(stations)
        station.act_out(random.choice(faults))
        done.wait(random.uniform(0.05, 0.5))
        station.act_out(Faults())
        count += 1
    return count


def kill_servers(servers, start, random, done):
    count = 0
    while not done.wait(random.uniform(*SECONDS_BETWEEN_KILLS)):
        port = random.choice(list(servers))
        servers[port].kill()
        servers[port] = start(port)
        call([port], random, "GET", "/health")
        count += 1
    return count


def judge(paper, jobs, states):
    """Counts the states, and what is untrue about them. `jobs` and `states` give each order's bytes and end."""
    counts = Counter(states.values())
    arrived = [int(order) for order in re.findall(rb"#(\d+)#", paper)]
    counts["doubled"] = len(arrived) - len(set(arrived))
    counts["out of order"] = sum(later < earlier for earlier, later in itertools.pairwise(arrived))
    for order, job in jobs.items():
        if states[order] in ("printed", "sent") and job not in paper:
            counts["lost silently"] += 1
            arrived_of_it = paper.partition(b"#%d#" % order)[2][: len(job)]
            print(f"order {order} is {states[order]}, but after its number came {arrived_of_it}", file=sys.stderr)
    counts["unfinished"] = sum(state not in STATES for state in states.values())
    return counts


def reserved_port(stack):
    """A port that stays ours while its server is dead."""
    holder = stack.enter_context(socket.socket())
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    return holder.getsockname()[1]


def soak(count, seed, database):
    """Returns the stations, each job's last state by its id, and how many faults and kills there were."""
    random = Random(seed)
    stations = [Station(name, *device) for name, device in DEVICES.items()]
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        ports = [reserved_port(stack) for _ in range(2 if "postgres" in database else 1)]
        (folder / "order.rcpt").write_text(SOURCE)
        (folder / "receiptc.toml").write_text("".join(station.plug_in(random.choice(ports)) for station in stations))
        for station in stations:
            stack.enter_context(station.emulator.running())

        def start(port):
            return ServerProcess(
                folder, "--database", database, "--max-queue", "100", port=port, log=subprocess.DEVNULL
            )

        servers = {port: start(port) for port in ports}
        stack.callback(lambda: [server.stop() for server in servers.values()])
        done = Event()
        with ThreadPoolExecutor(len(stations) + 2) as pool:
            faults = pool.submit(cause_faults, stations, Random(random.random()), done)
            kills = pool.submit(kill_servers, servers, start, Random(random.random()), done)
            try:
                tills = [
                    pool.submit(be_a_till, station, range(first, count, len(stations)), ports, Random(random.random()))
                    for first, station in enumerate(stations)
                ]
                for till in tills:
                    till.result()
            finally:
                done.set()

        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            if not any(device["waiting"] for device in call(ports, random, "GET", "/devices")["devices"]):
                break
            time.sleep(0.5)
        ids = [job for station in stations for job in station.jobs.values()]
        states = {job: call(ports, random, "GET", f"/jobs/{job}")["state"] for job in ids}
        for station in stations:
            if station.link == "tcp":
                station.emulator.settle()
    return stations, states, faults.result(), kills.result()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--database", default="")
    options = parser.parse_args()
    start = time.monotonic()
    stations, states, faults, kills = soak(options.jobs, options.seed, options.database)

    template = receiptc.loads(SOURCE)
    rows = {}
    for station in stations:
        jobs = {order: bytes(template.compile(data_of(order), station.printer)) for order in station.jobs}
        ends = {order: states[job] for order, job in station.jobs.items()}
        rows[f"{station.printer} by {station.link}"] = judge(bytes(station.paper), jobs, ends)
    rows["all"] = sum(rows.values(), Counter())
    columns = STATES + VIOLATIONS
    print(f"| Device | {' | '.join(map(str.capitalize, columns))} |\n|---|{'--:|' * len(columns)}")
    for name, counts in rows.items():
        print(f"| {name} | {' | '.join(str(counts[column]) for column in columns)} |")
    print(f"\n{len(states):,} jobs, {faults} faults and {kills} kills in {time.monotonic() - start:.0f} seconds")
    return any(rows["all"][violation] for violation in VIOLATIONS)


if __name__ == "__main__":
    sys.exit(main())
