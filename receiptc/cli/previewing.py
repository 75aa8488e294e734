"""`receiptc preview`, `receiptc disasm` and `receiptc asm`."""

from difflib import get_close_matches
from pathlib import Path

import click

from receiptc.backends.commands.listing import assemble, disassemble
from receiptc.backends.preview.media_types import MEDIA_TYPES
from receiptc.backends.profiles import load_profile
from receiptc.cli import options
from receiptc.cli.options import DEFAULT_PRINTER, Inputs, limits_option, printer_option
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Limits, one_clock
from receiptc.core.source import decode
from receiptc.live.files import is_new_template
from receiptc.pipeline.data import data_files_for
from receiptc.pipeline.output import write_output
from receiptc.rendering import paper_of

_FORMATS = tuple(MEDIA_TYPES)
_SUFFIXES = {".htm": "html", **{f".{form}": form for form in _FORMATS}}
# File names as alike as this differ by a slip of the finger.
_TYPING_SLIP = 0.85


@click.command("preview")
@click.argument("source")
@options.printers_option
@click.option("-o", "--output", metavar="FILE", help="A .png, .svg, .pdf, .html or .txt file, or - for text.")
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
    """Show what a template, a picture or a .bin file prints: live in the browser, or with -o as a file.

    Without -d, a template NAME.rcpt gets the data in NAME.json. If NAME.rcpt is new, the browser offers to start it.
    """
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
    from receiptc.live.destinations import Destination
    from receiptc.live.server import serve
    from receiptc.live.workspace import Workspace
    from receiptc.runner.transports import parse_address

    if to:
        parse_address(to)
    destination = Destination(to, printers[0], timeout, not no_status) if to else None
    workspace = Workspace(source, printers or (DEFAULT_PRINTER,), inputs, destination)
    if is_new_template(source):
        click.echo(f"{source} does not exist yet; {_near_name(source)}the page offers to start it", err=True)
    serve(workspace, port, not no_open)


def _near_name(source: str) -> str:
    """A question to put before other advice, if a template's name may have a slip in it."""
    path = Path(source)
    names = [other.name for other in path.parent.glob("*.rcpt")]
    near = get_close_matches(path.name, names, n=1, cutoff=_TYPING_SLIP)
    return f"did you mean '{path.with_name(near[0])}'? If not, " if near else ""


def _write_preview(source: str, printers: tuple[str, ...], output: str, form: str | None, inputs: Inputs) -> None:
    from receiptc.backends.preview.formats import FORMATS

    form = form or ("txt" if output == "-" else _SUFFIXES.get(Path(output).suffix.lower()))
    if not form:
        raise click.UsageError("a preview's name ends in .png, .svg, .pdf, .html or .txt; or else give --format")
    if len(printers) > 1:
        raise click.UsageError("a preview file shows one printer; without -o, several are shown side by side")
    if is_new_template(source):
        hint = f"{_near_name(source)}`receiptc preview {source}` offers to start it"
        raise ReceiptError("cannot read the file: it does not exist", Location(source), hint)
    inputs = inputs._replace(data_files=data_files_for(source, inputs.data_files))
    with one_clock():
        paper = paper_of(inputs.job_or_stream(source, printers[0]), printers[0], inputs.limits)
    options.report(paper.diagnostics)
    if inputs.strict and paper.diagnostics:
        raise ReceiptError("the printer would not print this as it is meant", hint="see the warnings above")
    write = write_output if form in ("txt", "html", "svg") else options.write_binary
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
