"""`receiptc identify`, and `-p auto`."""

import json

import click

from receiptc.backends.profiles import load_profile, split_options
from receiptc.cli import options
from receiptc.core.errors import ReceiptError
from receiptc.runner.identification.verdict import LANGUAGES, Identity, identify
from receiptc.runner.status import PrinterNotReady

# An Epson has been seen to take three seconds over its first answer.
ASKING_SECONDS = 4.0
# Within these families every model reports its status alike, so the model need not be known for that.
_STATUS_PROFILES = {"escpos": "generic-80", "star": "star-tsp650ii", "sp300": "star-sp300"}
_LOOK_UP = "look up the name on its label with 'receiptc printers WORD', and give that to -p"


def _way_on(identity: Identity, to: str) -> str:
    if identity.is_foreign:
        return "check the address; 'receiptc identify' lists this computer's printers"
    if identity.stopped:
        return "put it right and ask again"
    calibrate = f"run: receiptc calibrate --to '{to}'"
    if identity.claimed:
        by_label = f"if its label says {identity.reported}, use -p {identity.claimed}"
        return f"{by_label}; if not, {calibrate}" if identity.family == "escpos" else by_label
    if identity.family == "escpos":
        return f"{_LOOK_UP}; if it is not there, use -p generic-80 or generic-58, or {calibrate}"
    return _LOOK_UP if identity.family else f"check the address and the link's settings, or {_LOOK_UP}"


def _width_note(printer: str) -> str:
    profile = load_profile(printer)
    others = [str(width) for width in profile.widths if width != profile.width]
    if not others:
        return ""
    return f"width={profile.width} is assumed; for other paper, add the option :width= with one of {', '.join(others)}"


def resolve_auto(printer: str, to: str, timeout: float, *, for_status: bool = False) -> str:
    """The profile's name for `auto`, with any options that follow it. It never guesses."""
    identity = identify(to, min(timeout, ASKING_SECONDS))
    name = identity.profile or (_STATUS_PROFILES.get(identity.family, "") if for_status else "")
    if not name:
        # Asking again helps only if the printer was not ready, or not there.
        kind = PrinterNotReady if identity.stopped or identity.is_silent else ReceiptError
        message = f"cannot tell which printer is at {to}: {identity.doubt}; no job was sent"
        raise kind(message, hint=_way_on(identity, to))
    settings = split_options(printer)[1]
    resolved = f"{name}:{','.join(settings)}" if settings else name
    if identity.profile:
        is_settled = for_status or any(setting.strip().startswith("width") for setting in settings)
        note = "" if is_settled else _width_note(resolved)
        click.echo(f"the printer is {resolved}" + (f"; {note}" if note else ""), err=True)
    return resolved


def _show_identity(identity: Identity, to: str, form: str) -> None:
    if form == "json":
        fields = ("profile", "doubt", "claimed", "family", "maker", "model")
        click.echo(json.dumps({field: getattr(identity, field) or None for field in fields}, indent=2))
        return
    click.echo(identity.profile or f"cannot tell: {identity.doubt}")
    details = {
        "says": identity.reported,
        "speaks": LANGUAGES.get(identity.family),
        "hint": _width_note(identity.profile) if identity.profile else _way_on(identity, to),
    }
    for name, detail in details.items():
        if detail:
            click.echo(f"  {name}: {detail}")


def _show_places(timeout: float, form: str) -> None:
    from receiptc.runner.identification.local import survey

    places, gaps = survey(timeout)
    if form == "json":
        click.echo(json.dumps({"places": [place._asdict() for place in places], "not_listed": gaps}, indent=2))
        return
    widest = max((len(place.url) for place in places), default=0)
    for kind, url, description in places:
        click.echo(f"{kind:8}{url:{widest}}  {description}".rstrip())
    if not places:
        click.echo("no USB printer, serial port or print queue was found")
    for gap in gaps:
        click.echo(f"note: {gap}", err=True)
    click.echo("To ask one printer what it is, give --to URL. For one on the network, that is tcp://HOST.", err=True)


@click.command("identify")
@click.option("--to", metavar="URL", help="The printer to ask. Without it, this computer's printers are listed.")
@options.device_option
@click.option("--timeout", type=options.SECONDS, default=ASKING_SECONDS, metavar="SECONDS", help="For each wait.")
@options.format_option
def identify_command(to: str | None, timeout: float, form: str) -> int:
    """Ask a printer what it is, without printing. The exit status is 3 if that cannot be told."""
    if to is None:
        _show_places(timeout, form)
        return 0
    identity = identify(to, timeout)
    _show_identity(identity, to, form)
    return 0 if identity.profile else PrinterNotReady.exit_status
