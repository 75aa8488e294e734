"""`receiptc calibrate`."""

import os
from pathlib import Path

import click

from receiptc.backends.profiles import files_of, load_profile
from receiptc.calibration.answers import AGAIN, NOT_SURE, Dialogue, Journal
from receiptc.calibration.draft import Draft
from receiptc.calibration.record import profile_text
from receiptc.calibration.steps import Calibration, calibrate
from receiptc.cli import options
from receiptc.cli.identifying import ASKING_SECONDS
from receiptc.cli.sending import to_option
from receiptc.core.errors import Location, ReceiptError
from receiptc.pipeline.output import write_file
from receiptc.runner.identification.verdict import LANGUAGES, Identity, family_of, identify
from receiptc.sending import send

_UNKNOWN_CLONE = "generic-80"


class _OwnerAtTerminal:
    def __init__(self, to: str, printer: str, timeout: float, no_status: bool) -> None:
        self._to, self._printer = to, printer
        self._timeout, self._no_status = timeout, no_status

    def hand(self, slip: bytes) -> None:
        # Each slip has a connection of its own, since a printer may drop one that is idle while the owner reads.
        send(slip, self._to, self._printer, timeout=self._timeout, check_status=not self._no_status)

    def tell(self, sentence: str) -> None:
        click.echo(sentence)

    def ask(self, question: str) -> str:
        return str(click.prompt(question, default="", show_default=False, prompt_suffix="\n> "))


def _starting_point(printer: str | None, identity: Identity) -> Draft:
    """Refuses a profile in another language than the printer's, whose slips could open a drawer."""
    if identity.is_foreign or identity.stopped:
        raise ReceiptError(f"the printer cannot be calibrated: {identity.doubt}")
    start = Draft.of(printer or identity.profile or _UNKNOWN_CLONE)
    if identity.family and identity.family != family_of(start.profile):
        raise ReceiptError(
            f"the printer answers in {LANGUAGES[identity.family]}, which {start.base} does not speak",
            hint="look up its name with 'receiptc printers WORD', and start from that profile with -p",
        )
    return start


def _check_output(output: Path, printer: str | None, force: bool) -> bool:
    """Whether a file of that name may be replaced."""
    if output.suffix != ".toml":
        raise click.BadParameter("a profile's name ends in .toml", param_hint="-o")
    if any(path.resolve() == output.resolve() for path in files_of(printer or "")):
        raise ReceiptError("the new profile will extend this one", Location(str(output)), "name another file with -o")
    if force or not os.path.lexists(output):
        return force
    if not click.confirm(f"{output} exists. Replace it at the end?"):
        raise ReceiptError("this file already exists", Location(str(output)), "name another with -o")
    return True


def _open_journal(output: Path, to: str) -> Journal:
    journal = Journal(output.with_name(f"{output.name}.answers"), to)
    if os.path.lexists(journal.path):
        earlier, count = journal.read(), len(journal.answers)
        question = f"{journal.path} holds {count} answers about the printer at {earlier}. Go on from there?"
        if count and not click.confirm(question, default=earlier == to):
            journal.answers = {}
    # A folder that cannot be written to shows now, and not after the last answer.
    journal.save()
    return journal


def _summarise(calibration: Calibration, output: Path) -> None:
    verdicts = calibration.verdicts
    confirmed = sum(verdict == "confirmed" for verdict in verdicts.values())
    click.echo(f"\nwrote {output}: {confirmed} of {len(verdicts)} checks were confirmed")
    for kind in ("failed", "unclear", "not tested"):
        if names := [name for name, verdict in verdicts.items() if verdict == kind]:
            click.echo(click.wrap_text(f"{kind}: {'; '.join(names)}", initial_indent="  ", subsequent_indent="    "))
    click.echo(f"Use it with -p {output}. It records your answers, so you can also send it to receiptc's maintainers.")


@click.command("calibrate")
@to_option
@click.option("-p", "--printer", metavar="PRINTER", help="The profile to start from. By default the printer is asked.")
@options.device_option
@click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), default="printer.toml", show_default=True
)
@click.option("--force", is_flag=True, help="Replace that file without asking.")
@options.timeout_option
@options.no_status_option
def calibrate_command(to: str, printer: str | None, output: Path, force: bool, timeout: float, no_status: bool) -> None:
    """Print test slips, ask what came out, and write a profile for the printer."""
    printer = None if printer and printer.lower() == "auto" else printer
    expected = load_profile(printer) if printer else None
    may_replace = _check_output(output, printer, force)
    identity = identify(to, min(timeout, ASKING_SECONDS), expected)
    start = _starting_point(printer, identity)
    if identity.is_silent and no_status:
        start = start.changed(status="none")

    journal = _open_journal(output, to)
    owner = _OwnerAtTerminal(to, start.printer, timeout, no_status)
    dialogue = Dialogue(owner, journal)
    click.echo(
        f"Starting from {start.base}. The printer will print about a dozen slips; no drawer will open.\n"
        f"Answer from the paper. Write {NOT_SURE} if you are not sure, or {AGAIN} to print a slip once more."
    )
    try:
        calibration = calibrate(dialogue, start, language_is_known=bool(identity.family))
        label = owner.ask("\nWhat make and model does the printer's label show?").strip()
        if os.path.lexists(output) and not may_replace:
            raise ReceiptError("this file has appeared meanwhile", Location(str(output)), "run again to replace it")
        write_file(output, profile_text(calibration, output, label, identity.reported).encode())
    except BaseException:
        if journal.answers:
            click.echo(
                f"\nNo profile was written. Your answers are kept in {journal.path}; run again to go on.", err=True
            )
        else:
            journal.remove()
        raise
    journal.remove()
    _summarise(calibration, output)
