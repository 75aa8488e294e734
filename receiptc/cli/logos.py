"""`receiptc store-logo`."""

from pathlib import Path

import click

from receiptc.backends import encoder_for
from receiptc.backends.dialects.escpos.logos import store_logo
from receiptc.backends.profiles import load_profile
from receiptc.cli import options
from receiptc.cli.sending import deliver
from receiptc.compiler.pictures.planes import Request, planes_of
from receiptc.core.errors import Diagnostic, Location, ReceiptError
from receiptc.core.limits import Limits

_WEAR = (
    "this writes the printer's flash memory, which wears out: do it fewer than ten times a day, never with each receipt"
)
_ERASES = "this replaces logo {}, and erases all logos that were stored with FS q, as older utilities store them"


@click.command("store-logo")
@click.argument("image")
@click.argument("number", type=click.IntRange(1, 255), default=1)
@options.printer_option
@click.option("--to", metavar="URL", help="The printer to store it in.")
@click.option("-o", "--output", metavar="OUT.bin", help="Write the bytes here instead.")
@click.option("--dither", type=click.Choice(["auto", "threshold", "ordered", "diffusion"]), default="auto")
@options.timeout_option
@options.no_status_option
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
    if bool(to) == bool(output):
        raise click.UsageError("give either --to or -o")
    profile = load_profile(printer)
    if profile.dialect != "escpos" or not profile.logos or profile.logo_command == "FS p":
        raise ReceiptError(f"receiptc cannot store logos in {profile.name}", hint="use the maker's own utility")
    if number > profile.logos:
        raise ReceiptError(f"{profile.name} has no logo {number}", hint=f"choose a number up to {profile.logos}")
    try:
        request = Request(profile, limits, profile.width, dither=dither, colors=1 + profile.two_color)
        content, moved = store_logo(encoder_for(profile), number, planes_of(Path(image), request))
    except ReceiptError as error:
        raise error.at(Location(image)) from None
    if moved:
        options.report([Diagnostic(f"{moved} of the image's dots moved by one, so as not to read as a command")])
    options.report([Diagnostic(_ERASES.format(number)), Diagnostic(_WEAR)])
    if to:
        deliver(content, to, printer, timeout, no_status)
    else:
        options.write_binary(output or "-", content, [image])
