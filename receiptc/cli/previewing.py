"""`receiptc preview`, `receiptc disasm` and `receiptc asm`."""

from pathlib import Path

import click

from receiptc.backends.listing import assemble, disassemble
from receiptc.backends.profiles import load_profile
from receiptc.cli import options
from receiptc.cli.options import DEFAULT_PRINTER, Inputs, limits_option, printer_option
from receiptc.grammar.errors import ReceiptError
from receiptc.grammar.limits import Limits
from receiptc.grammar.source import decode
from receiptc.pipeline.output import write_output
from receiptc.rendering import paper_of

_FORMATS = ("png", "pdf", "html", "txt")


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
    if output is None:
        from receiptc.live.server import serve
        from receiptc.live.workspace import Destination, Workspace

        if "-" in (source, *inputs.data_files) or len(inputs.data_files) > 1 or (to and not printers):
            raise click.UsageError(
                "the live preview takes files, one of them for data, and with --to a printer given with -p"
            )
        destination = Destination(to, printers[0], timeout, not no_status) if to else None
        files = Path(source), Path(inputs.data_files[0]) if inputs.data_files else None
        serve(
            Workspace(
                *files,
                printers or (DEFAULT_PRINTER,),
                inputs.settings,
                inputs.search_paths,
                inputs.optimize,
                inputs.limits,
                destination,
            ),
            port,
            not no_open,
        )
        return
    from receiptc.backends.preview.formats import FORMATS

    form = form or (
        "txt"
        if output == "-"
        else Path(output).suffix.lower().lstrip(".").replace("html", "htm").replace("htm", "html")
    )
    if form not in FORMATS or len(printers) > 1:
        raise click.UsageError("a preview file is of one printer, and its name ends in .png, .pdf, .html or .txt")
    printer = printers[0] if printers else DEFAULT_PRINTER
    paper = paper_of(inputs.job_or_stream(source, printer), printer, inputs.limits)
    options.report(paper.diagnostics)
    if inputs.strict and paper.diagnostics:
        raise ReceiptError("the printer would not print this as it is meant", hint="see the warnings above")
    (write_output if form in ("txt", "html") else options.write_binary)(
        output, FORMATS[form](paper), (source, *inputs.data_files)
    )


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
