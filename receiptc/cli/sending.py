"""`receiptc send`, `receiptc status` and `receiptc card`."""

import dataclasses
import json
import sys
from typing import Any

import click

from receiptc.cli import options
from receiptc.cli.options import Inputs, printer_option, timeout_option
from receiptc.runner.status import PrinterNotReady
from receiptc.sending import connect, send

_LONG_JOB = 4000
to_option = click.option(
    "--to", required=True, metavar="URL", help="tcp://, serial://, usb://, spooler://, file:// or a device."
)


def deliver(content: bytes, to: str, printer: str, timeout: float, no_status: bool) -> None:
    hidden = len(content) < _LONG_JOB or not sys.stderr.isatty()
    with click.progressbar(length=len(content), label="sending", file=sys.stderr, hidden=hidden) as bar:
        delivery = send(
            content,
            to,
            printer,
            timeout=timeout,
            check_status=not no_status,
            progress=lambda sent, _: bar.update(sent - bar.pos),
        )
    click.echo(delivery)


@click.command("send")
@click.argument("source")
@printer_option
@to_option
@timeout_option
@options.no_status_option
@options.input_options
def send_command(source: str, printer: str, to: str, timeout: float, no_status: bool, inputs: Inputs) -> None:
    """Send a template or a .bin file to a printer."""
    deliver(bytes(inputs.job_or_stream(source, printer)), to, printer, timeout, no_status)


@click.command("status")
@printer_option
@to_option
@timeout_option
@click.option("--identity", is_flag=True, help="ESC/POS: also ask for maker, model, firmware and serial number.")
@click.option("--switches", is_flag=True, help="TH180: also ask for the memory switches.")
@click.option("--recover", type=click.Choice(["resume", "discard"]), help="ESC/POS: first recover from an error.")
@options.format_option
def status_command(
    printer: str, to: str, timeout: float, identity: bool, switches: bool, recover: str | None, form: str
) -> int:
    """Ask a printer whether it is ready. The exit status is 3 if it is not."""
    with connect(to, printer, timeout=timeout) as connection:
        if recover:
            connection.recover(discard=recover == "discard")
        status = connection.status()
        facts: dict[str, Any] = dataclasses.asdict(status) | {"raw": status.raw.hex(" ")}
        facts |= connection.identity() if identity else {}
        facts |= {f"switch_{number}": bits for number, bits in connection.memory_switches().items()} if switches else {}
    if form == "json":
        click.echo(json.dumps({"state": status.state, "ready": status.ready, **facts}, indent=2))
    else:
        shown = (f"  {name}: {'yes' if value is True else value}" for name, value in facts.items() if value)
        click.echo("\n".join([str(status), *shown]))
    return 0 if status.ready else PrinterNotReady.exit_status


def _hex(context: click.Context, parameter: click.Parameter, requests: tuple[str, ...]) -> list[bytes]:
    try:
        return [bytes.fromhex(request) for request in requests]
    except ValueError:
        raise click.BadParameter('write bytes in hex, as in "02 31 03"') from None


@click.command("card")
@printer_option
@to_option
@click.option(
    "--tracks", default="", metavar="LIST", help="For example 2, or 1,2, or jis. By default, all that the reader has."
)
@click.option("--wait", type=click.FloatRange(0), default=30.0, metavar="SECONDS", help="How long to wait for a swipe.")
@click.option("--reveal", is_flag=True, help="Show the card's data unmasked.")
@click.option(
    "--smart", multiple=True, callback=_hex, metavar="HEX", help="Send this to the smart-card reader instead."
)
@click.option(
    "--secured",
    multiple=True,
    callback=_hex,
    metavar="HEX",
    help='Pass this to the secured reader instead; "" waits for a swipe.',
)
@timeout_option
def card_command(
    printer: str,
    to: str,
    tracks: str,
    wait: float,
    reveal: bool,
    smart: list[bytes],
    secured: list[bytes],
    timeout: float,
) -> None:
    """Read a card through a Woosim or Star mobile printer."""
    with connect(to, printer, timeout=timeout) as connection:
        if smart or secured:
            with connection.smart_card() if smart else connection.secured_reader() as exchange:
                for answer in map(exchange, smart or secured):
                    click.echo(answer.hex(" ") if reveal else f"{len(answer)} bytes; --reveal shows them")
            return
        card = connection.read_card([track.strip().lower() for track in tracks.split(",") if track], wait=wait)
    if card is None:
        raise PrinterNotReady(f"no card was swiped within {wait:g} seconds", hint="allow more time with --wait")
    for name, track in (card.tracks if reveal else card.masked()).items():
        click.echo(f"track {name}: {''.join(c if c.isprintable() else '?' for c in track)}")
