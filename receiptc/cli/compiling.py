"""`receiptc compile`."""

import sys
from itertools import pairwise
from pathlib import Path

import click

from receiptc.backends.profiles import files_of, load_profile
from receiptc.cli.options import (
    Inputs,
    input_options,
    printer_option,
    report,
    write_binary,
)
from receiptc.core.limits import one_clock
from receiptc.pipeline.output import dependency_rule, write_output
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
    with one_clock(), inputs.minding_data(source):
        template, data = inputs.template(source), inputs.data()
        job = template.compile(data, printer, inputs.optimize, inputs.strict)
    report(job.warnings)
    read = [*job.files, *(Path(name) for name in inputs.data_files if name != "-"), *files_of(printer)]
    if depfile:
        near = [path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path for path in read]
        write_output(depfile, dependency_rule(output, near), read)
    write_binary(output, bytes(job), read)
    if stats:
        from receiptc.rendering import wire_seconds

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

    with one_clock(), inputs.minding_data(source):
        inspection = Inspection(inputs.template(source), inputs.data(), printer)
        text = inspection.text_of(stage, inputs.optimize)
    report(inspection.report.warnings)
    write_output(output, text.encode(), [Path(source), *map(Path, inputs.data_files)])
