"""`receiptc build` and `receiptc batch`."""

import contextlib
import os
import signal
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

import click

from receiptc.backends.profiles import load_profile
from receiptc.cli import options
from receiptc.cli.options import Inputs
from receiptc.core.errors import Diagnostic
from receiptc.core.limits import Limits
from receiptc.core.source import unreadable
from receiptc.pipeline.batch import Outcome, Plan, run_batch
from receiptc.pipeline.build import Builder
from receiptc.pipeline.project import read_project
from receiptc.pipeline.records import entries

_REMEMBERED_WARNINGS = 1000


class _Stopped(KeyboardInterrupt):
    """Ctrl-C or SIGTERM has come. The exit status is the one that a shell gives for that signal."""

    def __init__(self, signal_number: int) -> None:
        self.exit_status = 128 + signal_number


@contextlib.contextmanager
def _stoppable() -> Iterator[None]:
    """Raises `_Stopped` at the first Ctrl-C or SIGTERM. Later ones are ignored, so that the cleaning up finishes."""
    # Only the main thread may handle signals. One that is ignored, as in a background job, stays so.
    in_main_thread = threading.current_thread() is threading.main_thread()
    numbers = [signal.SIGINT, signal.SIGTERM] if in_main_thread else []
    numbers = [number for number in numbers if signal.getsignal(number) not in (signal.SIG_IGN, None)]

    def stop(number: int, frame: object) -> None:
        for each in numbers:
            signal.signal(each, signal.SIG_IGN)
        raise _Stopped(number)

    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@click.command("build")
@click.argument("project", type=click.Path(path_type=Path), default="receiptc.toml")
@click.option("--check", is_flag=True, help="Write nothing; fail if an output is stale or over its budget.")
@click.option("--force", is_flag=True, help="Build everything again.")
@click.option("--strict", is_flag=True, help="Make warnings fail.")
@options.now_option
@options.limits_option
def build_command(project: Path, check: bool, force: bool, strict: bool, now: datetime | None, limits: Limits) -> int:
    """Build all that receiptc.toml lists: templates by data by printers."""
    plan = read_project(project / "receiptc.toml" if project.is_dir() else project, limits)
    states: Counter[str] = Counter()
    try:
        with _stoppable():
            for result in Builder(plan, limits, check, force, strict, now).run():
                options.report(result.diagnostics)
                states[result.state] += 1
                if result.state != "fresh":
                    click.echo(f"{result.state} {plan.out / result.name}")
    except _Stopped as stop:
        click.echo("stopped before the end; run the command again to finish", err=True)
        return stop.exit_status
    click.echo(", ".join(f"{count} {state}" for state, count in sorted(states.items())))
    return int(bool(states["failed"] or states["stale"]))


@click.command("batch")
@click.argument("source")
@click.argument("records")
@options.printer_option
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the .bin files.",
)
@click.option(
    "--name",
    "name_field",
    default="",
    metavar="FIELD",
    help="Add this field to each file's name, after its number.",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 61), default=min(8, os.cpu_count() or 1), help="How many processes to use."
)
@options.input_options
def batch_command(
    source: str, records: str, printer: str, output: Path, name_field: str, jobs: int, inputs: Inputs
) -> int:
    """Compile one receipt for each record of JSON Lines, a JSON list or CSV. Data given with -d goes to all."""
    load_profile(printer)
    plan = Plan(
        inputs.template(source), printer, records, output, inputs.data(), name_field, inputs.optimize, inputs.strict
    )
    size = os.path.getsize(records) if os.path.isfile(records) else 0
    shows_progress = size and sys.stderr.isatty()
    tally = _Tally(records)
    try:
        with (
            _stoppable(),
            _opened(records) as file,
            click.progressbar(length=size, label="compiling", file=sys.stderr, hidden=not shows_progress) as bar,
            contextlib.closing(entries(file, records, inputs.limits)) as unread,
            contextlib.closing(run_batch(plan, unread, jobs)) as outcomes,
        ):
            for outcome in outcomes:
                tally.add(outcome)
                if shows_progress:
                    bar.update(file.tell() - bar.pos)
    except _Stopped as stop:
        done = tally.written + tally.failed
        click.echo(f"stopped after {done:,} record(s); some later ones may be in {output} too", err=True)
        return stop.exit_status
    summary = f"{tally.written:,} receipt(s) written to {output}"
    if tally.failed:
        summary += f"; {tally.failed:,} record(s) failed"
    click.echo(summary)
    return 1 if tally.failed else 0


def _opened(name: str) -> contextlib.AbstractContextManager[BinaryIO]:
    if name == "-":
        return contextlib.nullcontext(sys.stdin.buffer)
    try:
        return Path(name).open("rb")
    except OSError as error:
        raise unreadable(Path(name), error) from None


class _Tally:
    """Counts a batch's outcomes and shows their diagnostics. A warning that many records share is shown once."""

    def __init__(self, records_name: str) -> None:
        self.written = 0
        self.failed = 0
        self._records_name = records_name
        self._shown: set[Diagnostic] = set()

    def add(self, outcome: Outcome) -> None:
        if outcome.failed:
            self.failed += 1
        else:
            self.written += 1
        for diagnostic in outcome.diagnostics:
            if diagnostic in self._shown:
                continue
            click.echo(f"{self._prefix(outcome, diagnostic)}{diagnostic}", err=True)
            if not outcome.failed and len(self._shown) < _REMEMBERED_WARNINGS:
                self._shown.add(diagnostic)

    def _prefix(self, outcome: Outcome, diagnostic: Diagnostic) -> str:
        """What names the record, as far as the diagnostic itself does not."""
        place = diagnostic.location
        names_the_line = place and place.file == self._records_name and place.line
        prefix = "" if names_the_line else f"{self._records_name}:{outcome.line}: "
        if outcome.number != outcome.line:
            prefix += f"record {outcome.number}: "
        return prefix
