"""The options that several commands share, and reading what they name."""

import functools
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple, cast

import click

from receiptc.compiler.expressions.missing import NOT_IN_DATA_HINT
from receiptc.compiler.picture_file import is_picture_file
from receiptc.core.errors import Diagnostic, ReceiptError, suggest
from receiptc.core.limits import Limits, one_clock
from receiptc.core.source import decode, read_bytes
from receiptc.pipeline.data import STANDARD_STREAM, read_data, read_standard_input, with_settings
from receiptc.pipeline.output import write_output
from receiptc.template import RECEIPTLINE_SUFFIX, Job, Template, load, loads, with_now

Function = Callable[..., Any]
DEFAULT_PRINTER = "epson-tm-t20"
# The key in a context's `meta` under which a command finds the devices that `--device` named.
NAMED_DEVICES = "receiptc.devices"
SECONDS = click.FloatRange(0, 86_400, min_open=True)
_PRINTER_HELP = "A profile's name, with options as in star-sm:width=384, or a TOML file."
_ASK_THE_PRINTER = ("send", "status")
_DEVICE_HELP = "A device named in receiptc.toml, in place of -p and --to."


class _DeviceOption(click.Option):
    """Writes a named device's settings into the command's other options, before those are read.

    So a command gets `printer` and `to` as if they had been typed, and need not know of devices.
    """

    def handle_parse_result(
        self, ctx: click.Context, opts: Mapping[str, Any], args: list[str]
    ) -> tuple[Any, list[str]]:
        named = opts.get("device")
        if isinstance(named, str | list) and not ctx.resilient_parsing:
            self._fill(ctx, cast(dict[str, Any], opts), [named] if isinstance(named, str) else named)
        return super().handle_parse_result(ctx, opts, args)

    def _fill(self, context: click.Context, given: dict[str, Any], names: list[str]) -> None:
        from receiptc.pipeline.devices import find_device

        if "to" in given or "printer" in given:
            raise click.UsageError("--device stands for -p and --to, so give it or them", context)
        devices = [find_device(name) for name in names]
        context.meta[NAMED_DEVICES] = devices
        first = devices[0]
        if self.multiple:
            given["printers"] = [*(device.printer for device in devices), *given.get("printers", ())]
        else:
            given["printer"] = first.printer

        # With -o the bytes go to a file. A polling printer can still be previewed, though nothing can be sent to it.
        if "output" in given or (first.polls and self.multiple):
            return
        given["to"] = first.to
        if first.timeout is not None:
            given.setdefault("timeout", first.timeout)
        if not first.check_status:
            given["no_status"] = True


class _PrinterName(click.types.StringParamType):
    def get_missing_message(self, param: click.Parameter, ctx: click.Context | None) -> str:
        hint = "Give the model on the printer's label, as in -p TM-T20. 'receiptc printers WORD' searches the names."
        if ctx and ctx.command.name in _ASK_THE_PRINTER:
            hint += " With -p auto, the printer is asked."
        return hint


def _device_option(description: str, multiple: bool = False) -> Callable[[Function], Function]:
    return click.option(
        "--device",
        cls=_DeviceOption,
        metavar="NAME",
        multiple=multiple,
        is_eager=True,
        expose_value=False,
        help=description,
    )


# For a command that declares its own `-p`, under the name `printer`.
device_option = _device_option(_DEVICE_HELP)


def printer_option(command: Function) -> Function:
    """Gives a command `printer`, from `-p` or `--device`. The latter also fills the command's `--to`, if it has one."""
    add_printer = click.option(
        "-p", "--printer", type=_PrinterName(), required=True, metavar="PRINTER", help=_PRINTER_HELP
    )
    return add_printer(device_option(command))


def printers_option(command: Function) -> Function:
    """Gives a command `printers`: those of each `--device`, then each `-p`. The first device fills `--to`."""
    add_printers = click.option(
        "-p", "--printer", "printers", multiple=True, metavar="PRINTER", help=f"{_PRINTER_HELP} May be repeated."
    )
    add_devices = _device_option(f"{_DEVICE_HELP} May be repeated.", multiple=True)
    return add_printers(add_devices(command))


timeout_option = click.option("--timeout", type=SECONDS, default=10.0, metavar="SECONDS", help="For each wait.")
no_status_option = click.option("--no-status", is_flag=True, help="For one-way links, and printers that never answer.")
format_option = click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")


def _limits(context: click.Context, parameter: click.Parameter, settings: tuple[str, ...]) -> Limits:
    limits = {}
    for name, _, value in (setting.partition("=") for setting in settings):
        if name not in Limits._fields or not (value.isascii() and value.isdigit() and len(value) < 16):
            raise click.BadParameter("write NAME=NUMBER" if name in Limits._fields else suggest(name, Limits._fields))
        limits[name] = int(value)
    return Limits(**limits)


def _settings(context: click.Context, parameter: click.Parameter, settings: tuple[str, ...]) -> tuple[str, ...]:
    for setting in settings:
        if setting.find("=") < 1:
            raise click.BadParameter(f"write KEY=VALUE, not '{setting}'")
    return settings


def _now(context: click.Context, parameter: click.Parameter, written: str | None) -> datetime | None:
    if written is None:
        return None
    try:
        return datetime.fromisoformat(written)
    except ValueError:
        raise click.BadParameter("write it as in 2026-03-04T15:30, or 2026-03-04T15:30+01:00") from None


now_option = click.option(
    "--now", callback=_now, metavar="TIME", help="What now() gives, as in 2026-03-04T15:30. See also SOURCE_DATE_EPOCH."
)
limits_option = click.option(
    "--limit", "limits", multiple=True, callback=_limits, metavar="NAME=N", help="Change a limit on input."
)


class Inputs(NamedTuple):
    data_files: tuple[str, ...]
    settings: tuple[str, ...]
    search_paths: tuple[str, ...]
    level: str
    strict: bool
    limits: Limits
    now: datetime | None = None

    @property
    def optimize(self) -> bool:
        return self.level != "0"

    def data(self) -> dict[str, Any]:
        return with_settings(read_data(self.data_files, self.limits), self.settings)

    def template(self, source: str, content: bytes | None = None) -> Template:
        return with_now(self._loaded(source, content), self.now)

    def _loaded(self, source: str, content: bytes | None) -> Template:
        if source != STANDARD_STREAM:
            return load(source, search_paths=self.search_paths, limits=self.limits)
        if STANDARD_STREAM in self.data_files:
            raise click.UsageError("only one of the template and its data can come from standard input")
        text = decode(read_standard_input(self.limits, "source_bytes") if content is None else content, "<stdin>")
        return loads(text, name="<stdin>", search_paths=self.search_paths, limits=self.limits)

    @contextmanager
    def minding_data(self, source: str) -> Iterator[None]:
        """If no data was given, an error about a missing name says so."""
        try:
            yield
        except ReceiptError as error:
            if self.data_files or self.settings or not error.hint.startswith(NOT_IN_DATA_HINT):
                raise
            sample = Path(os.path.splitext(source)[0] + ".json")
            hint = f"no data was given: add -d {sample if sample.is_file() else 'FILE'}"
            raise ReceiptError(error.message, error.location, hint) from None

    def compile(self, source: str, printer: str, content: bytes | None = None) -> Job:
        with one_clock(), self.minding_data(source):
            job = self.template(source, content).compile(self.data(), printer, self.optimize, self.strict)
        report(job.warnings)
        return job

    def job_or_stream(self, source: str, printer: str) -> Job | bytes:
        """A template or a picture compiled, or a byte stream as it is."""
        if source.lower().endswith((".rcpt", RECEIPTLINE_SUFFIX)) or is_picture_file(source):
            return self.compile(source, printer)
        content = read_stream(source, self.limits)
        return content if is_stream(source, content) else self.compile(source, printer, content)


def is_stream(source: str, content: bytes) -> bool:
    """Under a name that does not tell, a file is a template unless it holds printer commands."""
    is_utf16 = content[:2] in (b"\xff\xfe", b"\xfe\xff")
    return source.lower().endswith((".bin", ".prn")) or (
        not is_utf16 and any(code in content for code in b"\x1b\x1d\x1c")
    )


def read_stream(source: str, limits: Limits) -> bytes:
    return (
        read_standard_input(limits, "stream_bytes")
        if source == STANDARD_STREAM
        else read_bytes(Path(source), limits, "stream_bytes")
    )


def input_options(command: Function) -> Function:
    """Gives a command the options that say how to compile, gathered as `inputs`."""

    @click.option(
        "-d",
        "--data",
        "data_files",
        multiple=True,
        metavar="FILE",
        help="JSON, TOML, YAML or CSV; - for standard input.",
    )
    @click.option(
        "--set", "settings", multiple=True, callback=_settings, metavar="KEY=VALUE", help="Set one field of the data."
    )
    @click.option(
        "-I", "--search-path", "search_paths", multiple=True, metavar="FOLDER", help="Also look here for files."
    )
    @click.option("-O", "level", type=click.Choice(["0", "1"]), default="1", help="-O0 turns the optimizer off.")
    @click.option("--strict", is_flag=True, help="Make warnings fail.")
    @now_option
    @limits_option
    @functools.wraps(command)
    def gather(**options: Any) -> Any:
        return command(inputs=Inputs(*map(options.pop, Inputs._fields)), **options)

    return gather


def report(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        click.echo(diagnostic, err=True)


def write_binary(output: str, content: bytes, inputs: Iterable[str | Path] = ()) -> None:
    if output == STANDARD_STREAM and sys.stdout.isatty():
        raise click.UsageError("binary output is not written to a terminal; name a file with -o, or use a pipe")
    write_output(output, content, inputs)
