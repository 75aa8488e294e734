"""`receiptc send`, `receiptc status` and `receiptc card`."""

import dataclasses
import json
import sys
from typing import Any

import click

from receiptc.backends.profiles import split_options
from receiptc.cli import options
from receiptc.cli.options import SECONDS, Inputs, printer_option, timeout_option
from receiptc.runner.status import PrinterNotReady, failure
from receiptc.sending import connect, send

_LONG_JOB = 4000
_WAIT_LONGER = "allow more time with --wait"
to_option = click.option(
    "--to",
    required=True,
    metavar="URL",
    help="tcp://, serial://, usb://, ble://, epos://, spooler://, file:// or a device.",
)


def _tell(sentence: str) -> None:
    click.echo(sentence, err=True)


def resolved_printer(printer: str, to: str, timeout: float, *, for_status: bool = False) -> str:
    """Asks the printer for its profile, if it is named as `auto`."""
    if split_options(printer)[0].lower() != "auto":
        return printer
    from receiptc.cli.identifying import resolve_auto

    return resolve_auto(printer, to, timeout, for_status=for_status)


def deliver(content: bytes, to: str, printer: str, timeout: float, no_status: bool, outcome: str = "") -> None:
    """Sends with a progress bar, and prints the result. `outcome` says what a job that prints nothing has done."""
    hidden = len(content) < _LONG_JOB or not sys.stderr.isatty()
    done = 0
    with click.progressbar(length=len(content), label="sending", file=sys.stderr, hidden=hidden) as bar:

        def progress(sent: int, total: int) -> None:
            nonlocal done
            step, done = sent - done, sent
            bar.update(step)

        try:
            delivery = send(
                content, to, printer, timeout=timeout, check_status=not no_status, progress=progress, notice=_tell
            )
        except KeyboardInterrupt:
            if not done:
                raise
            raise failure("it was interrupted", done, len(content)) from None
    click.echo(outcome if outcome and delivery.printed else delivery)


@click.command("send")
@click.argument("source")
@printer_option
@to_option
@timeout_option
@options.no_status_option
@options.input_options
def send_command(source: str, printer: str, to: str, timeout: float, no_status: bool, inputs: Inputs) -> None:
    """Send a template or a .bin file to a printer. With -p auto, the printer is first asked what it is."""
    printer = resolved_printer(printer, to, timeout)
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
    """Ask a printer whether it is ready. The exit status is 3 if it is not. It takes -p auto."""
    printer = resolved_printer(printer, to, timeout, for_status=True)
    with connect(to, printer, timeout=timeout) as connection:
        status = connection.recover(discard=recover == "discard") if recover else connection.status()
        facts: dict[str, Any] = dataclasses.asdict(status) | {"raw": status.raw.hex(" ")}
        # These questions wait their turn, which never comes while the printer is stopped.
        if identity and status.ready:
            facts |= connection.identity()
        if switches and status.ready:
            facts |= {f"switch_{number}": bits for number, bits in connection.memory_switches().items()}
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
@click.option("--wait", type=SECONDS, default=30.0, metavar="SECONDS", help="How long to wait for the card.")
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
    if sum(map(bool, (tracks, smart, secured))) > 1:
        raise click.UsageError("give only one of --tracks, --smart and --secured")
    with connect(to, printer, timeout=timeout) as connection:
        if smart or secured:
            mode = connection.smart_card if smart else connection.secured_reader
            with mode(wait=wait) as exchange:
                for answer in map(exchange, smart or secured):
                    if not answer:
                        raise PrinterNotReady(f"the reader did not answer within {wait:g} seconds", hint=_WAIT_LONGER)
                    click.echo(answer.hex(" ") if reveal else f"{len(answer)} bytes; --reveal shows them")
            return
        card = connection.read_card(tracks, wait=wait)
    if card is None:
        raise PrinterNotReady(f"no card was swiped within {wait:g} seconds", hint=_WAIT_LONGER)
    for name, track in (card.tracks if reveal else card.masked()).items():
        click.echo(f"track {name}: {''.join(c if c.isprintable() else '?' for c in track)}")
