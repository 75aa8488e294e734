"""`receiptc preview`, `receiptc disasm` and `receiptc asm`."""

from pathlib import Path

import click

from receiptc.backends.commands.listing import assemble, disassemble
from receiptc.backends.profiles import load_profile
from receiptc.cli import options
from receiptc.cli.options import DEFAULT_PRINTER, Inputs, limits_option, printer_option
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Limits, one_clock
from receiptc.core.source import decode
from receiptc.pipeline.output import write_output
from receiptc.rendering import paper_of

_FORMATS = ("png", "pdf", "html", "txt")
_SUFFIXES = {".htm": "html", **{f".{form}": form for form in _FORMATS}}


@click.command("preview")
@click.argument("source")
@options.printers_option
@click.option("-o", "--output", metavar="FILE", help="A .png, .pdf, .html or .txt file, or - for standard output.")
@click.option("--format", "form", type=click.Choice(_FORMATS), help="By default, as the output's name says.")
@click.option("--to", metavar="URL", help="Live: offer a button that sends to this printer.")
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="Live: by default, any free one.")
@click.option("--no-open", is_flag=True, help="Live: do not open a browser.")
@options.timeout_option
@options.no_status_option
@options.input_options
def preview_command(
    source: str,
    printers: tuple[str, ...],
    output: str | None,
    form: str | None,
    to: str | None,
    port: int,
    no_open: bool,
    timeout: float,
    no_status: bool,
    inputs: Inputs,
) -> None:
    """Show what a template or a .bin file prints: live in the browser, or with -o as a file."""
    if output is not None:
        if to or port or no_open:
            raise click.UsageError("--to, --port and --no-open belong to the live preview, which takes no -o")
        _write_preview(source, printers or (DEFAULT_PRINTER,), output, form, inputs)
        return
    if form:
        raise click.UsageError("--format needs -o FILE, or -o - for standard output")
    if "-" in (source, *inputs.data_files):
        raise click.UsageError("the live preview cannot read standard input; name a file, or add -o FILE")
    if len(inputs.data_files) > 1:
        raise click.UsageError("the live preview takes one data file")
    if to and not printers:
        raise click.UsageError("--to needs -p, which says what printer is there")
    from receiptc.live.server import serve
    from receiptc.live.workspace import Destination, Workspace
    from receiptc.runner.transports import parse_address

    if to:
        parse_address(to)
    destination = Destination(to, printers[0], timeout, not no_status) if to else None
    serve(Workspace(source, printers or (DEFAULT_PRINTER,), inputs, destination), port, not no_open)


def _write_preview(source: str, printers: tuple[str, ...], output: str, form: str | None, inputs: Inputs) -> None:
    from receiptc.backends.preview.formats import FORMATS

    form = form or ("txt" if output == "-" else _SUFFIXES.get(Path(output).suffix.lower()))
    if not form:
        raise click.UsageError("a preview's name ends in .png, .pdf, .html or .txt; or else give --format")
    if len(printers) > 1:
        raise click.UsageError("a preview file shows one printer; without -o, several are shown side by side")
    with one_clock():
        paper = paper_of(inputs.job_or_stream(source, printers[0]), printers[0], inputs.limits)
    options.report(paper.diagnostics)
    if inputs.strict and paper.diagnostics:
        raise ReceiptError("the printer would not print this as it is meant", hint="see the warnings above")
    write = write_output if form in ("txt", "html") else options.write_binary
    write(output, FORMATS[form](paper), (source, *inputs.data_files))


@click.command("disasm")
@click.argument("stream")
@printer_option
@click.option("-o", "--output", default="-", metavar="FILE", help="By default, standard output.")
@limits_option
def disasm_command(stream: str, printer: str, output: str, limits: Limits) -> None:
    """List the commands in a .bin file: offset, bytes, name and meaning."""
    lines = disassemble(options.read_stream(stream, limits), load_profile(printer), limits)
    write_output(output, "".join(f"{line}\n" for line in lines).encode(), [stream])


@click.command("asm")
@click.argument("listing")
@printer_option
@click.option("-o", "--output", default="-", metavar="OUT.bin", help="By default, standard output.")
@limits_option
def asm_command(listing: str, printer: str, output: str, limits: Limits) -> None:
    """Turn a listing back into bytes."""
    text = decode(options.read_stream(listing, limits), listing)
    options.write_binary(output, assemble(text, load_profile(printer), listing, limits), [listing])
