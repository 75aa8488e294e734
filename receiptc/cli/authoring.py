"""`receiptc fmt`, `receiptc schema` and `receiptc lsp`."""

import json
from pathlib import Path

import click

from receiptc.authoring.draft import Draft
from receiptc.authoring.sources import read_template, templates_in
from receiptc.cli.options import limits_option, printers_option
from receiptc.compiler.picture_file import is_picture_file
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.extras import missing_extra
from receiptc.core.limits import Limits
from receiptc.core.source import read_bytes
from receiptc.pipeline.data import STANDARD_STREAM, read_standard_input
from receiptc.pipeline.output import write_file, write_output
from receiptc.template import RECEIPTLINE_SUFFIX

_search_path_option = click.option(
    "-I", "--search-path", "search_paths", multiple=True, metavar="FOLDER", help="Also look here for files."
)


def _refuse_other_kinds(name: str) -> None:
    if is_picture_file(name):
        raise ReceiptError("this is a picture", Location(name), "this command takes .rcpt templates")
    if name.lower().endswith(RECEIPTLINE_SUFFIX):
        raise ReceiptError("this is a ReceiptLine document", Location(name), "this command takes .rcpt templates")


@click.command("fmt")
@click.argument("sources", nargs=-1, required=True, metavar="FILE...")
@click.option("--check", is_flag=True, help="Change nothing, and fail if a file is not formatted.")
@limits_option
def fmt_command(sources: tuple[str, ...], check: bool, limits: Limits) -> int:
    """Give templates their usual form. What they print stays the same.

    A folder stands for all the .rcpt files in it, and - for standard input and output.
    """
    has_failed = False
    for source in templates_in(sources):
        try:
            is_changed = _format(source, check, limits)
        except ReceiptError as error:
            click.echo(error, err=True)
            has_failed = True
            continue
        if is_changed and check:
            click.echo(f"{source} is not formatted", err=True)
            has_failed = True
        elif is_changed and source != STANDARD_STREAM:
            click.echo(f"formatted {source}", err=True)
    return int(has_failed)


def _format(source: str, check: bool, limits: Limits) -> bool:
    """Tells whether the file was not yet formatted."""
    from receiptc.authoring.formatting import format_file_content

    _refuse_other_kinds(source)
    is_stream = source == STANDARD_STREAM
    content = (
        read_standard_input(limits, "source_bytes") if is_stream else read_bytes(Path(source), limits, "source_bytes")
    )
    formatted = format_file_content(content, "<stdin>" if is_stream else source, limits)
    if is_stream and not check:
        write_output(STANDARD_STREAM, formatted)
    elif formatted != content and not check:
        write_file(Path(source), formatted)
    return formatted != content


@click.command("schema")
@click.argument("source", metavar="TEMPLATE")
@click.option("--sample", is_flag=True, help="Write a data file to start from, in place of the schema.")
@_search_path_option
@limits_option
def schema_command(source: str, sample: bool, search_paths: tuple[str, ...], limits: Limits) -> None:
    """List the data that a template reads, as JSON Schema."""
    from receiptc.authoring.sampling import make_sample
    from receiptc.authoring.schema import schema_of

    _refuse_other_kinds(source)
    draft = Draft(*read_template(source, limits), search_paths=search_paths, limits=limits)
    if not sample:
        _write_json(schema_of(draft))
        return
    made_up = make_sample(draft)
    _write_json(made_up.data)
    if made_up.left_out:
        click.echo(f"note: left out, since made-up values do not suit them: {', '.join(made_up.left_out)}", err=True)
    for finding in made_up.findings:
        click.echo(f"note: with this sample, {finding.diagnostic.location}: {finding.diagnostic.message}", err=True)


def _write_json(value: object) -> None:
    text = json.dumps(value, indent=2, ensure_ascii=False)
    write_output(STANDARD_STREAM, f"{text}\n".encode(errors="backslashreplace"))


@click.command("lsp")
@printers_option
@_search_path_option
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False, help="Some editors always add this.")
@limits_option
def lsp_command(printers: tuple[str, ...], search_paths: tuple[str, ...], limits: Limits) -> None:
    """Run the language server for an editor, over standard input and output."""
    from importlib.util import find_spec

    if not find_spec("pygls"):
        raise missing_extra("lsp", "the language server")
    from receiptc.backends.profiles import load_profile
    from receiptc.lsp.server import Settings, make_server

    for printer in printers:
        load_profile(printer)
    make_server(Settings(printers, search_paths, limits)).start_io()
