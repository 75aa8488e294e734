"""`receiptc emulate`."""

import signal
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

import click

from receiptc.backends import machine_class
from receiptc.backends.preview.formats import to_png
from receiptc.backends.preview.paper import Paper
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.profile import Profile
from receiptc.cli import options
from receiptc.core.errors import Diagnostic, ReceiptError
from receiptc.core.limits import Limits
from receiptc.pipeline.output import write_file
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator
from receiptc.runner.emulator.service import Service

_COUNT = click.IntRange(0)
_LONGEST_QUESTIONS = 32
# Faults that need a stream of bytes, which a printer on HTTP does not have.
_STREAM_FAULTS = ("chatter", "sleep", "buffer", "noise", "slip_after", "card", "claims")


def _only_asks(job: bytes, profile: Profile, limits: Limits) -> bool:
    """Whether this is what `receiptc identify` leaves behind: a few questions that the printer does not know."""
    if len(job) > _LONGEST_QUESTIONS:
        return False
    machine = machine_class(profile)(profile, limits)
    try:
        paper = machine.run(job)
    except ReceiptError:
        return False
    return bool(paper.diagnostics) and not (paper.y or paper.black or paper.events or machine.items)


def _job_saver(profile: Profile, folder: Path, limits: Limits) -> Callable[[bytes], None]:
    """A function that saves each job under the next free number, as bytes and as a picture."""
    # One machine for all jobs, since a real printer keeps its settings between them.
    machine = machine_class(profile)(profile, limits)
    stems = (f"job-{number:04}" for number in count(1))
    free_stems = (stem for stem in stems if not any(folder.glob(f"{stem}.*")))

    def save(job: bytes) -> None:
        if _only_asks(job, profile, limits):
            click.echo(f"questions that this printer does not know, and that print nothing: {job.hex(' ')}")
            return
        stem = next(free_stems)
        machine.paper = Paper(profile, limits)
        try:
            write_file(folder / f"{stem}.bin", job)
            paper = machine.run(job)
            write_file(folder / f"{stem}.png", to_png(paper))
            actions = "".join(f", {event.kind}" for event in paper.events)
            click.echo(f"{folder / stem}.png: {len(job):,} bytes{actions}")
            options.report(paper.diagnostics)
        except ReceiptError as error:
            options.report([error.diagnostic])

    return save


def _trouble_reporter() -> Callable[[str], None]:
    """A function that warns of a server's trouble, but not again at every poll."""
    latest = ""

    def report(trouble: str) -> None:
        nonlocal latest
        if trouble != latest:
            options.report([Diagnostic(trouble)])
        latest = trouble

    return report


def _check_faults(faults: dict[str, Any], over_http: bool) -> None:
    for name in _STREAM_FAULTS:
        if over_http and faults[name]:
            raise click.UsageError(f"--{name.replace('_', '-')} works only with --listen or --pty")
    if faults["buffer"] and not faults["speed"]:
        raise click.UsageError("--buffer needs --speed, since a printer that keeps up never fills it")


def _serve(emulator: Service, greeting: str) -> None:
    # Stopping between two steps lets the last job be saved whole.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: emulator.stop())
    click.echo(greeting)
    emulator.serve()


@click.command("emulate")
@options.printer_option
@click.option("--listen", metavar="HOST:PORT", help="A loopback address; port 0 takes any free one.")
@click.option("--pty", is_flag=True, help="Be a serial printer on a pseudo-terminal.")
@click.option("--epos", metavar="HOST:PORT", help="Be an Epson printer with ePOS-Print, on a loopback address.")
@click.option("--cloudprnt", metavar="URL", help="Be a Star printer that polls this CloudPRNT server.")
@click.option("--direct-print", metavar="URL", help="Be an Epson printer that polls this Server Direct Print server.")
@click.option("--id", "identifier", metavar="ID", help="A polling printer's MAC address or ID.")
@click.option("--user", help="A polling printer's user name; by default its ID.")
@click.option("--password", envvar="RECEIPTC_PRINTER_PASSWORD", show_envvar=True, help="A polling printer's password.")
@click.option("--interval", type=options.SECONDS, default=1.0, metavar="SECONDS", help="The time between polls.")
@click.option(
    "-o", "--output", type=click.Path(file_okay=False, path_type=Path), default="jobs", help="The folder for the jobs."
)
@click.option("--paper-low", is_flag=True, help="Report that the roll is nearly used up.")
@click.option("--paper-out", is_flag=True, help="Have no paper.")
@click.option("--cover-open", is_flag=True, help="Have the cover open.")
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
@click.option("--claims", nargs=2, metavar="MAKER MODEL", help="Give this name when asked, as some clones do.")
@click.option("--seed", type=int, default=0, help="For the noise.")
@options.limits_option
def emulate_command(
    printer: str,
    listen: str | None,
    pty: bool,
    epos: str | None,
    cloudprnt: str | None,
    direct_print: str | None,
    identifier: str | None,
    user: str | None,
    password: str | None,
    interval: float,
    output: Path,
    seed: int,
    limits: Limits,
    **fault_options: Any,
) -> None:
    """Be a printer: answer status, act out faults, and save each job as a PNG and a .bin file."""
    if sum(map(bool, (listen, pty, epos, cloudprnt, direct_print))) != 1:
        raise click.UsageError(
            "give either --listen or --pty, or one of --epos, --cloudprnt and --direct-print;"
            " --listen 127.0.0.1:9100 makes a network printer"
        )
    server = cloudprnt or direct_print
    if (identifier or user) and not server:
        raise click.UsageError("--id and --user are for --cloudprnt and --direct-print")
    _check_faults(fault_options, over_http=bool(epos or server))
    fault_options["sleep"] = float(fault_options["sleep"])
    faults = Faults(**fault_options)
    profile = load_profile(printer)
    save = _job_saver(profile, output, limits)
    if server:
        from receiptc.runner.emulator.cloudprnt import DEFAULT_MAC, CloudPrntEmulator
        from receiptc.runner.emulator.direct_print import DEFAULT_ID, DirectPrintEmulator

        kind = CloudPrntEmulator if cloudprnt else DirectPrintEmulator
        identifier = identifier or (DEFAULT_MAC if cloudprnt else DEFAULT_ID)
        settings = {"user": user or "", "password": password or "", "interval": interval}
        poller = kind(profile, server, save, faults, identifier=identifier, on_trouble=_trouble_reporter(), **settings)
        _serve(poller, f"{profile.name} is polling as {identifier} at {server}")
    elif epos:
        from receiptc.runner.emulator.epos import EposEmulator

        service = EposEmulator(profile, epos, save, faults)
        _serve(service, f"{profile.name} is listening at {service.url}")
    else:
        emulator = Emulator(profile, listen, save, faults, seed)
        _serve(emulator, f"{profile.name} is listening at {emulator.url}")
