"""`receiptc printers`: the models that receiptc knows."""

import dataclasses
import json
from pathlib import Path

import click

from receiptc.backends.profiles import is_built_in, load_profile
from receiptc.backends.profiles.capabilities import profile_text
from receiptc.backends.profiles.models import Model
from receiptc.backends.profiles.profile import Profile
from receiptc.backends.profiles.search import search
from receiptc.cli import options
from receiptc.cli.sending import deliver, resolved_printer
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.core.source import read_text
from receiptc.pipeline.checkup import checkup_source
from receiptc.pipeline.data import parse_json
from receiptc.pipeline.output import write_output
from receiptc.template import loads

# A longer list is for finding a name, and its notes would bury it.
_MOST_WITH_NOTES = 12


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
@click.option("--to", metavar="URL", help="Send the test page to this printer. NAME may then be auto.")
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
    """List the printers, search them for a word, or show all options of the printer NAME."""
    if name and click.get_current_context().meta.get(options.NAMED_DEVICES):
        raise click.UsageError("--device stands for NAME, so give only one of them")
    name = name or printer
    if (test_page or capabilities) and not name:
        raise click.UsageError("name the printer")
    if name and capabilities:
        entries = parse_json(read_text(Path(capabilities), DEFAULT_LIMITS, "data_bytes"), capabilities)
        write_output(output, profile_text(entries, name).encode(), [capabilities])
    elif name and test_page:
        name = resolved_printer(name, to, timeout) if to else name
        content = bytes(loads(checkup_source(load_profile(name)), name="<test page>").compile(printer=name))
        if to:
            deliver(content, to, name, timeout, no_status)
        else:
            options.write_binary(output, content)
    else:
        write_output(output, (_described(name, form) + "\n").encode())
        # This comes last, since a printer's options fill more than a screen.
        if name and is_built_in(name):
            _note_other_matches(name)


def _note_other_matches(name: str) -> None:
    chosen = load_profile(name).name
    if others := [model.name for model in search(name) if model.name != chosen]:
        click.echo(f"this is {chosen}; '{name}' also matches {', '.join(others)}", err=True)


def _described(name: str | None, form: str) -> str:
    """One printer's options if this is its name, and otherwise the models that match it."""
    if not name:
        return _listing(search(""), form)
    matches = search(name)
    if matches and not is_built_in(name):
        return _listing(matches, form)
    profile = load_profile(name)
    return json.dumps(dataclasses.asdict(profile), indent=2) if form == "json" else _as_toml(profile)


def _as_toml(profile: Profile) -> str:
    values = dataclasses.asdict(profile)
    pages = [f"{number} = {json.dumps(page)}" for number, page in values.pop("code_pages").items()]
    lines = [f"{option} = {json.dumps(value, ensure_ascii=False)}" for option, value in values.items()]
    return "\n".join([*lines, "", "[code_pages]", *pages])


def _listing(models: list[Model], form: str) -> str:
    models = sorted(models, key=lambda model: model.name)
    if form == "json":
        return json.dumps([_as_json(model) for model in models], indent=2)
    rows = [["NAME", "DIALECT", "WIDTHS", "EVIDENCE", "PRINTER"]]
    for model in models:
        profile = load_profile(model.name)
        widths = " ".join(f"{width}{'*' * (width == profile.width)}" for width in profile.widths or [profile.width])
        rows.append([model.name, profile.dialect, widths, model.evidence, ", ".join([model.title, *model.labels[1:]])])
    sizes = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, sizes)).rstrip() for row in rows]
    lines += ["", "* the default, in dots (impact printers: half dots). No profile has been tested on hardware."]
    if len(models) <= _MOST_WITH_NOTES:
        lines += [f"{model.name}: {model.note}." for model in models if model.note]
    return "\n".join(lines)


def _as_json(model: Model) -> dict[str, object]:
    described = {"maker": model.maker.name, "labels": model.labels, "evidence": model.evidence, "note": model.note}
    return dataclasses.asdict(load_profile(model.name)) | described
