"""The commands for a printer's flash memory: `store-logo`, `logos`, `delete-logo` and `store-settings`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from receiptc.backends import commands_for, encoder_for
from receiptc.backends.dialects.escpos.logos import delete_logo, store_logo
from receiptc.backends.dialects.escpos.settings import store_settings
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.profile import Profile
from receiptc.cli import options
from receiptc.cli.sending import deliver
from receiptc.compiler.pictures.planes import Request, planes_of
from receiptc.compiler.script.vocabulary.graphics import DITHERS
from receiptc.compiler.target import DENSITY_STEPS, SPEEDS
from receiptc.core.errors import Diagnostic, Location, ReceiptError
from receiptc.core.limits import Limits
from receiptc.runner.status import not_ready
from receiptc.sending import connect

_WEAR = (
    "this writes the printer's flash memory, which wears out: do it fewer than ten times a day, never with each receipt"
)
_ERASES = "this replaces logo {}, and erases all logos that were stored with FS q, as older utilities store them"
_RESTARTS = "the printer restarts, and drops whatever else it has not printed yet"


def _destination_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Which printer is written to, and how it is reached."""
    decorators: list[Callable[..., Any]] = [
        options.printer_option,
        click.option("--to", metavar="URL", help="The printer whose memory is written."),
        click.option("-o", "--output", metavar="OUT.bin", help="Write the bytes here instead."),
        options.timeout_option,
        options.no_status_option,
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def _require_one_destination(to: str | None, output: str | None) -> None:
    if bool(to) == bool(output):
        raise click.UsageError("give either --to or -o")


def _profile_with_logos(printer: str, verb: str, number: int | None = None) -> Profile:
    profile = load_profile(printer)
    has_graphics_memory = profile.dialect == "escpos" and "GS ( L" not in profile.lacks
    if not has_graphics_memory or not profile.logos or profile.logo_command == "FS p":
        raise ReceiptError(f"receiptc cannot {verb} logos in {profile.name}", hint="use the maker's own utility")
    if number and number > profile.logos:
        raise ReceiptError(f"{profile.name} has no logo {number}", hint=f"choose a number up to {profile.logos}")
    return profile


@click.command("store-logo")
@click.argument("image")
@click.argument("number", type=click.IntRange(1, 255), default=1)
@_destination_options
@click.option("--dither", type=click.Choice(DITHERS), default="auto", help="How grey becomes dots, as for 'image'.")
@options.limits_option
def store_logo_command(
    image: str,
    number: int,
    printer: str,
    to: str | None,
    output: str | None,
    dither: str,
    timeout: float,
    no_status: bool,
    limits: Limits,
) -> None:
    """Store an image in a TH180's or Epson's memory, for the statement `logo NUMBER`."""
    _require_one_destination(to, output)
    profile = _profile_with_logos(printer, "store", number)
    try:
        request = Request(profile, limits, profile.width, dither=dither, colors=1 + profile.two_color)
        content, moved = store_logo(encoder_for(profile), number, planes_of(Path(image), request))
    except ReceiptError as error:
        raise error.at(Location(image)) from None
    if moved:
        options.report([Diagnostic(f"{moved} of the image's dots moved by one, so as not to read as a command")])
    options.report([Diagnostic(_ERASES.format(number)), Diagnostic(_WEAR)])
    if to:
        deliver(content, to, printer, timeout, no_status, outcome=f"stored logo {number}")
    else:
        options.write_binary(output or "-", content, [image])


@click.command("logos")
@options.printer_option
@click.option("--to", metavar="URL", required=True, help="The printer to ask.")
@options.timeout_option
def logos_command(printer: str, to: str, timeout: float) -> None:
    """List the numbers of the logos in a TH180's or Epson's memory."""
    profile = _profile_with_logos(printer, "list")
    with connect(to, printer, timeout=timeout) as connection:
        numbers = connection.logos()
    for number in numbers:
        click.echo(number if number <= profile.logos else f"{number} (another program's; 'logo' cannot print it)")
    if not numbers:
        click.echo("no logo is stored", err=True)


@click.command("delete-logo")
@click.argument("number", type=click.IntRange(1, 255), required=False)
@click.option("--all", "deletes_all", is_flag=True, help="Delete every logo, those of other programs too.")
@_destination_options
def delete_logo_command(
    number: int | None,
    deletes_all: bool,
    printer: str,
    to: str | None,
    output: str | None,
    timeout: float,
    no_status: bool,
) -> None:
    """Delete a logo from a TH180's or Epson's memory."""
    _require_one_destination(to, output)
    if bool(number) == deletes_all:
        raise click.UsageError("give either a number or --all")
    content = delete_logo(encoder_for(_profile_with_logos(printer, "delete", number)), number)
    options.report([Diagnostic(_WEAR)])
    if to:
        outcome = "deleted all logos" if deletes_all else f"deleted logo {number}"
        deliver(content, to, printer, timeout, no_status, outcome=outcome)
    else:
        options.write_binary(output or "-", content, [])


@click.command("store-settings")
@click.option(
    "--density",
    type=click.IntRange(-DENSITY_STEPS, DENSITY_STEPS),
    help="Lighter or darker than the standard, in steps of 10%.",
)
@click.option("--speed", type=click.Choice(SPEEDS), help="The top speed. Slower print is more even.")
@_destination_options
def store_settings_command(
    density: int | None,
    speed: str | None,
    printer: str,
    to: str | None,
    output: str | None,
    timeout: float,
    no_status: bool,
) -> None:
    """Store a density or a speed in a TH180's or Epson's memory, for all later jobs."""
    _require_one_destination(to, output)
    if density is None and speed is None:
        raise click.UsageError("give --density, --speed or both")
    content = store_settings(commands_for(load_profile(printer)), density, speed)
    options.report([Diagnostic(_RESTARTS), Diagnostic(_WEAR)])
    if not to:
        options.write_binary(output or "-", content, [])
        return
    with connect(to, printer, timeout=timeout) as connection:
        if not no_status and (status := connection.status()).raw and not status.ready:
            raise not_ready(f"the printer is not ready: {status}; nothing was sent", status)
        # The restart would lose a request for confirmation.
        click.echo(connection.send(content, check_status=False))
