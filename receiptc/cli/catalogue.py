"""`receiptc printers` and `receiptc new`: what comes with receiptc."""

import dataclasses
import json
from pathlib import Path

import click

from receiptc.backends.profiles import load_profile, names
from receiptc.backends.profiles.capabilities import profile_text
from receiptc.cli import options
from receiptc.cli.sending import deliver
from receiptc.compiler.script.files import library_folder
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.core.source import read_text
from receiptc.pipeline.checkup import checkup_source
from receiptc.pipeline.data import parse_json
from receiptc.pipeline.output import write_file, write_output
from receiptc.template import loads


@click.command("printers")
@click.argument("name", required=False)
@click.option("-p", "--printer", help="The same as NAME.")
@options.device_option
@click.option("--test-page", is_flag=True, help="Make a sheet that shows which of the profile's options are wrong.")
@click.option(
    "--capabilities",
    metavar="FILE",
    help="Make a profile from the entry NAME of escpos-printer-db's capabilities.json.",
)
@click.option("-o", "--output", default="-", metavar="FILE", help="By default, standard output.")
@click.option("--to", metavar="URL", help="Send the test page to this printer.")
@options.timeout_option
@options.no_status_option
@options.format_option
def printers_command(
    name: str | None,
    printer: str | None,
    test_page: bool,
    capabilities: str | None,
    output: str,
    to: str | None,
    timeout: float,
    no_status: bool,
    form: str,
) -> None:
    """List the printers, or show all options of the printer NAME."""
    if name and click.get_current_context().meta.get(options.NAMED_DEVICES):
        raise click.UsageError("--device stands for NAME, so give only one of them")
    name = name or printer
    if (test_page or capabilities) and not name:
        raise click.UsageError("name the printer")
    if name and capabilities:
        entries = parse_json(read_text(Path(capabilities), DEFAULT_LIMITS, "data_bytes"), capabilities)
        write_output(output, profile_text(entries, name).encode(), [capabilities])
    elif name and test_page:
        content = bytes(loads(checkup_source(load_profile(name)), name="<test page>").compile(printer=name))
        if to:
            deliver(content, to, name, timeout, no_status)
        else:
            options.write_binary(output, content)
    else:
        write_output(output, (_described(name, form) + "\n").encode())


def _described(name: str | None, form: str) -> str:
    profiles = [load_profile(each) for each in ([name] if name else names())]
    if form == "json":
        return json.dumps(
            dataclasses.asdict(profiles[0]) if name else list(map(dataclasses.asdict, profiles)), indent=2
        )
    if name:
        values = dataclasses.asdict(profiles[0])
        pages = (f"{number} = {json.dumps(page)}" for number, page in values.pop("code_pages").items())
        return "\n".join(
            [
                *(f"{option} = {json.dumps(value, ensure_ascii=False)}" for option, value in values.items()),
                "",
                "[code_pages]",
                *pages,
            ]
        )
    rows = [("NAME", "DIALECT", "WIDTHS", "PRINTER")]
    for profile in profiles:
        widths = " ".join(f"{width}{'*' * (width == profile.width)}" for width in profile.widths or [profile.width])
        rows.append((profile.name, profile.dialect, widths, profile.description))
    lines = [f"{row[0]:16}{row[1]:13}{row[2]:19}{row[3]}" for row in rows]
    return "\n".join([*lines, "", "* the default, in dots (SP300: half dots). No profile has been tested on hardware."])


@click.command("new")
@click.argument("name", required=False)
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default=".")
def new_command(name: str | None, folder: Path) -> None:
    """Copy a complete receipt and its sample data out of the library, or list them."""
    library = library_folder()
    receipts = {path.stem: path.with_suffix(".rcpt") for path in sorted(library.glob("*.json"))}
    if name is None:
        for stem, path in receipts.items():
            click.echo(f"{stem:17}{path.read_text(encoding='utf-8').partition(chr(10))[0].lstrip('# ')}")
        return
    stem = name.removeprefix("std/").removesuffix(".rcpt").replace("-", "_")
    if stem not in receipts:
        raise ReceiptError(f"the library has no receipt '{name}'", hint=suggest(stem, receipts))
    copies = {folder / f"{stem}{suffix}": library / f"{stem}{suffix}" for suffix in (".rcpt", ".json")}
    for copy in copies:
        if copy.exists() or copy.is_symlink():
            raise ReceiptError("this file already exists", Location(str(copy)), "name another folder")
    for copy, original in copies.items():
        write_file(copy, original.read_bytes())
    template, data = copies
    click.echo(f"wrote {template} and {data}; now run:\n  receiptc preview {template} -d {data}")
