"""`receiptc compile` and `receiptc check`."""

import json
import sys
from itertools import pairwise
from pathlib import Path

import click

from receiptc.backends.profiles import files_of, load_profile
from receiptc.backends.profiles.behaviours import distinct_printers
from receiptc.cli.options import (
    Inputs,
    format_option,
    input_options,
    printer_option,
    printers_option,
    report,
    write_binary,
)
from receiptc.core.errors import Diagnostic, ReceiptError
from receiptc.core.limits import one_clock
from receiptc.pipeline.output import dependency_rule, write_output
from receiptc.rendering import diagnostics_of, paper_of, wire_seconds
from receiptc.template import sizes_by_pass


@click.command("compile")
@click.argument("source")
@printer_option
@click.option("-o", "--output", default="-", metavar="OUT.bin", help="By default, standard output.")
@click.option("--stats", is_flag=True, help="Show the bytes that each pass saved, and the time on the wire.")
@click.option("--depfile", metavar="FILE", help="Write the files read as a rule for Make or Ninja.")
@click.option(
    "--emit",
    "stage",
    type=click.Choice(["document", "frame", "ir"]),
    help="Write that stage of the compiler as text, in place of the bytes. The format may change.",
)
@input_options
def compile_command(
    source: str, printer: str, output: str, stats: bool, depfile: str | None, stage: str | None, inputs: Inputs
) -> None:
    """Compile a template into bytes for a printer."""
    if stage:
        if stats or depfile:
            raise click.UsageError("--emit makes no job, so it does not go with --stats or --depfile")
        _emit_stage(source, printer, output, stage, inputs)
        return
    if depfile and output == "-":
        raise click.UsageError("--depfile needs an output file, given with -o")
    with one_clock():
        template, data = inputs.template(source), inputs.data()
        job = template.compile(data, printer, inputs.optimize, inputs.strict)
    report(job.warnings)
    read = [*job.files, *(Path(name) for name in inputs.data_files if name != "-"), *files_of(printer)]
    if depfile:
        near = [path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path for path in read]
        write_output(depfile, dependency_rule(output, near), read)
    write_binary(output, bytes(job), read)
    if stats:
        sizes = sizes_by_pass(template, data, printer) if inputs.optimize else [("unoptimized", len(job))]
        lines = [f"{'unoptimized':14}{sizes[0][1]:9,} bytes"]
        lines += [f"  {name:12}{before - after:9,} saved" for (_, before), (name, after) in pairwise(sizes)]
        baud = load_profile(printer).baud
        times = ", ".join(f"{wire_seconds(len(job), rate):.2f} s at {rate:,} baud" for rate in sorted({9600, baud}))
        click.echo(
            "\n".join([*lines, f"{'total':14}{len(job):9,} bytes", f"on the wire: {times}"]),
            file=sys.stderr if output == "-" else None,
        )


def _emit_stage(source: str, printer: str, output: str, stage: str, inputs: Inputs) -> None:
    from receiptc.inspection import Inspection

    with one_clock():
        inspection = Inspection(inputs.template(source), inputs.data(), printer)
        text = inspection.text_of(stage, inputs.optimize)
    report(inspection.report.warnings)
    write_output(output, text.encode(), [Path(source), *map(Path, inputs.data_files)])


def _diagnose(source: str, printers: tuple[str, ...], inputs: Inputs, data: object) -> dict[Diagnostic, list[str]]:
    """Each diagnostic once, with the printers that it holds for."""
    try:
        template = inputs.template(source)
    except ReceiptError as error:
        return {error.diagnostic: list(printers)}
    found: dict[Diagnostic, list[str]] = {}
    for printer in printers:
        try:
            job = template.compile(data, printer, inputs.optimize)
            diagnostics = diagnostics_of(job, paper_of(job, limits=inputs.limits))
        except ReceiptError as error:
            diagnostics = [error.diagnostic]
        for diagnostic in diagnostics:
            found.setdefault(diagnostic, []).append(printer)
    return found


@click.command("check")
@click.argument("sources", nargs=-1, required=True)
@printers_option
@format_option
@input_options
def check_command(sources: tuple[str, ...], printers: tuple[str, ...], form: str, inputs: Inputs) -> int:
    """Compile templates for some printers, by default one of each kind, and report what is wrong."""
    printers = printers or tuple(distinct_printers())
    try:
        data = inputs.data()
        found = [entry for source in sources for entry in _diagnose(source, printers, inputs, data).items()]
    except ReceiptError as error:
        found = [(error.diagnostic, list(printers))]
    errors = sum(diagnostic.severity == "error" for diagnostic, _ in found)
    if form == "json":
        click.echo(json.dumps([diagnostic.as_json() | {"printers": where} for diagnostic, where in found], indent=2))
    else:
        for diagnostic, where in found:
            click.echo(f"{diagnostic}" + f"\n  on: {', '.join(where)}" * (len(where) < len(printers)), err=True)
        counts = f"{errors} error(s) and {len(found) - errors} warning(s)"
        click.echo(f"{counts} in {len(sources)} template(s) on {len(printers)} printer(s)")
    return int(bool(errors or (inputs.strict and found)))
