"""`receiptc emulate`."""

import signal
from itertools import count
from pathlib import Path
from typing import Any

import click

from receiptc.backends import machine_class
from receiptc.backends.preview.formats import to_png
from receiptc.backends.preview.paper import Paper
from receiptc.backends.profiles import load_profile
from receiptc.cli import options
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Limits
from receiptc.pipeline.output import write_file
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator

_COUNT = click.IntRange(0)


@click.command("emulate")
@options.printer_option
@click.option("--listen", metavar="HOST:PORT", help="A loopback address; port 0 takes any free one.")
@click.option("--pty", is_flag=True, help="Be a serial printer on a pseudo-terminal.")
@click.option(
    "-o", "--output", type=click.Path(file_okay=False, path_type=Path), default="jobs", help="The folder for the jobs."
)
@click.option("--paper-low", is_flag=True)
@click.option("--paper-out", is_flag=True)
@click.option("--cover-open", is_flag=True)
@click.option("--silent", is_flag=True, help="Never answer.")
@click.option("--chatter", is_flag=True, help="ESC/POS: mix automatic status and XOFF into answers.")
@click.option("--sleep", is_flag=True, help="Discard the first second of each sender's data.")
@click.option("--buffer", type=_COUNT, default=0, metavar="BYTES", help="Have a small buffer.")
@click.option("--speed", type=_COUNT, default=0, metavar="BYTES", help="Print only this much in a second.")
@click.option(
    "--noise", type=click.FloatRange(0, 1), default=0.0, metavar="CHANCE", help="Flip a bit in this share of bytes."
)
@click.option("--drop-after", type=_COUNT, default=0, metavar="BYTES", help="Lose the link after this much.")
@click.option(
    "--paper-out-after", type=_COUNT, default=0, metavar="BYTES", help="Run out of paper this far into a job."
)
@click.option(
    "--slip-after", type=click.FloatRange(0), default=0.0, metavar="SECONDS", help="SP300: get each slip this late."
)
@click.option("--card", multiple=True, metavar="TRACK", help="Swipe a card with these tracks, from track 1 on.")
@click.option("--seed", type=int, default=0, help="For the noise.")
@options.limits_option
def emulate_command(
    printer: str, listen: str | None, pty: bool, output: Path, seed: int, limits: Limits, **faults: Any
) -> None:
    """Be a printer: answer status, act out faults, and save each job as a PNG and a .bin file."""
    if bool(listen) == pty:
        raise click.UsageError("give either --listen or --pty")
    if faults["buffer"] and not faults["speed"]:
        raise click.UsageError("--buffer needs --speed, since a printer that keeps up never fills it")
    profile = load_profile(printer)
    # One machine for all jobs, since a real printer keeps its settings between them.
    machine = machine_class(profile)(profile, limits)
    stems = (stem for number in count(1) if not any(output.glob(f"{(stem := f'job-{number:04}')}.*")))

    def save(job: bytes) -> None:
        machine.paper, stem = Paper(profile, limits), next(stems)
        try:
            write_file(output / f"{stem}.bin", job)
            paper = machine.run(job)
            write_file(output / f"{stem}.png", to_png(paper))
            actions = "".join(f", {event.kind}" for event in paper.events)
            click.echo(f"{output / stem}.png: {len(job):,} bytes{actions}")
            options.report(paper.diagnostics)
        except ReceiptError as error:
            options.report([error.diagnostic])

    faults["sleep"] = float(faults["sleep"])
    emulator = Emulator(profile, listen, save, Faults(**faults), seed)
    # Stopping between two steps lets the last job be saved whole.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: emulator.stop())
    click.echo(f"{profile.name} is listening at {emulator.url}")
    emulator.serve()
