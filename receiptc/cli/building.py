"""`receiptc build` and `receiptc batch`."""

import contextlib
import os
import sys
from collections import Counter
from pathlib import Path

import click

from receiptc.backends.profiles import load_profile
from receiptc.cli import options
from receiptc.cli.options import Inputs
from receiptc.core.errors import Diagnostic
from receiptc.core.limits import Limits
from receiptc.core.source import unreadable
from receiptc.pipeline.batch import Plan, entries, run_batch
from receiptc.pipeline.build import Builder
from receiptc.pipeline.project import read_project

_REMEMBERED_WARNINGS = 1000


@click.command("build")
@click.argument("project", type=click.Path(path_type=Path), default="receiptc.toml")
@click.option("--check", is_flag=True, help="Write nothing; fail if an output is stale or over its budget.")
@click.option("--force", is_flag=True, help="Build everything again.")
@click.option("--strict", is_flag=True, help="Make warnings fail.")
@options.limits_option
def build_command(project: Path, check: bool, force: bool, strict: bool, limits: Limits) -> int:
    """Build all that receiptc.toml lists: templates by data by printers."""
    plan = read_project(project / "receiptc.toml" if project.is_dir() else project, limits)
    states: Counter[str] = Counter()
    for result in Builder(plan, limits, check, force, strict).run():
        options.report(result.diagnostics)
        states[result.state] += 1
        if result.state != "fresh":
            click.echo(f"{result.state} {plan.out / result.name}")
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
    help="Add this field to each file's name, after its line number.",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 61), default=min(8, os.cpu_count() or 1), help="How many processes to use."
)
@options.input_options
def batch_command(
    source: str, records: str, printer: str, output: Path, name_field: str, jobs: int, inputs: Inputs
) -> int:
    """Compile one receipt for each record of a JSON Lines or CSV file. Data given with -d goes to all."""
    load_profile(printer)
    plan = Plan(
        inputs.template(source), printer, records, output, inputs.data(), name_field, inputs.optimize, inputs.strict
    )
    try:
        opened = contextlib.nullcontext(sys.stdin.buffer) if records == "-" else Path(records).open("rb")  # noqa: SIM115
    except OSError as error:
        raise unreadable(Path(records), error) from None
    done, failed, warned = 0, 0, set[Diagnostic]()
    size = os.path.getsize(records) if os.path.isfile(records) else 0
    with (
        opened as file,
        click.progressbar(
            length=size, label="compiling", file=sys.stderr, hidden=not (size and sys.stderr.isatty())
        ) as bar,
    ):
        for outcome in run_batch(plan, entries(file, records, inputs.limits), jobs):
            done, failed = done + (not outcome.failed), failed + outcome.failed
            for diagnostic in outcome.diagnostics:
                if diagnostic not in warned:
                    names_line = diagnostic.location and diagnostic.location[:2] == (records, outcome.line)
                    click.echo(diagnostic if names_line else f"{records}:{outcome.line}: {diagnostic}", err=True)
                    warned |= {diagnostic} if not outcome.failed and len(warned) < _REMEMBERED_WARNINGS else set()
            if size and not file.closed:
                bar.update(file.tell() - bar.pos)
    click.echo(f"{done:,} receipt(s) written to {output}" + f"; {failed:,} record(s) failed" * bool(failed))
    return int(bool(failed))
