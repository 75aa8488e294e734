"""The frozen paper of every example, library sample and benchmark workload, and the script that refreshes it.

paper.txt has a line for each sample on each printer. When a change is meant to alter the paper, look at the new paper
first, then refresh only those lines:

    python tests/frozen/refresh.py 'examples/ticket *' --png /tmp/paper
    python tests/frozen/refresh.py 'examples/ticket *' --write

A pattern is matched against "SAMPLE PRINTER". Without --write, the script only says what differs.
"""

import argparse
import hashlib
import json
from fnmatch import fnmatch
from functools import cache
from pathlib import Path
from typing import NamedTuple

import receiptc
from receiptc.rendering import paper_of

ROOT = Path(__file__).parents[2]
TABLE = Path(__file__).with_name("paper.txt")
FOLDERS = {"examples": "examples", "library": "stdlib_templates", "workloads": "benchmarks/workloads"}
HEADING = "# sample, printer, bytes in the stream, rows of paper, digest of the dots and actions; see refresh.py\n"


class Case(NamedTuple):
    sample: str
    printer: str


class Record(NamedTuple):
    size: int
    rows: int
    digest: str


def read_table():
    table = {}
    for line in TABLE.read_text().splitlines()[1:]:
        sample, printer, size, rows, digest = line.split()
        table[Case(sample, printer)] = Record(int(size), int(rows), digest)
    return table


def write_table(table):
    lines = [
        f"{case.sample:<24} {case.printer:<15} {record.size:>7} {record.rows:>6} {record.digest}\n"
        for case, record in table.items()
    ]
    TABLE.write_text(HEADING + "".join(lines))


@cache
def template_and_data(sample):
    group, name = sample.split("/")
    folder = ROOT / FOLDERS[group]
    # The long workload is the grocery template with more items.
    stem = "grocery" if sample == "workloads/long" else name
    source = next(folder.glob(f"{stem}.r*pt"))
    data_file = folder / f"{name}.json"
    data = json.loads(data_file.read_bytes()) if data_file.exists() else None
    return receiptc.load(source), data


def job_of(case):
    template, data = template_and_data(case.sample)
    return template.compile(data, case.printer)


def record_of(job):
    paper = paper_of(job)
    black, red = paper.planes()
    digest = hashlib.sha256()
    for plane in filter(None, (black, red)):
        digest.update(plane.to_image().tobytes())
    for event in paper.events:
        digest.update(f"{event.kind} {event.detail} {event.row}\n".encode())
    return Record(len(job), black.height, digest.hexdigest()[:16])


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("patterns", nargs="+", metavar="PATTERN")
    parser.add_argument("--write", action="store_true", help="store the new paper and sizes")
    parser.add_argument("--png", type=Path, metavar="FOLDER", help="draw the chosen cases into this folder")
    arguments = parser.parse_args()

    table = read_table()
    chosen = [case for case in table if any(fnmatch(" ".join(case), pattern) for pattern in arguments.patterns)]
    if not chosen:
        parser.error("no case matches; a case is named as in 'examples/cafe star-sp300'")
    for case in chosen:
        job = job_of(case)
        old, new = table[case], record_of(job)
        if new != old:
            paper = "same paper" if new.digest == old.digest else f"OTHER PAPER, {old.rows} -> {new.rows} rows"
            print(f"{case.sample} {case.printer}: {paper}, {old.size} -> {new.size} bytes")
        table[case] = new
        if arguments.png:
            arguments.png.mkdir(parents=True, exist_ok=True)
            receiptc.render(job).save(arguments.png / f"{case.sample.replace('/', '-')}.{case.printer}.png")
    if arguments.write:
        write_table(table)


if __name__ == "__main__":
    main()
