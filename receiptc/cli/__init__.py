"""The `receiptc` command. Each subcommand's module is imported only when it is used."""

import atexit
import contextlib
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

import click

from receiptc.core.errors import ReceiptError

_MODULES = {
    "compile": "compiling",
    "check": "checking",
    "fmt": "authoring",
    "schema": "authoring",
    "lsp": "authoring",
    "preview": "previewing",
    "disasm": "previewing",
    "asm": "previewing",
    "send": "sending",
    "status": "sending",
    "card": "sending",
    "identify": "identifying",
    "calibrate": "calibrating",
    "store-logo": "logos",
    "logos": "logos",
    "delete-logo": "logos",
    "store-settings": "logos",
    "emulate": "emulating",
    "serve": "serving",
    "build": "building",
    "batch": "building",
    "new": "starting",
    "printers": "catalogue",
}
_LONGEST_SUMMARY = 200


def _module_of(command: str) -> ModuleType:
    return import_module(f"{__name__}.{_MODULES[command]}")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            from receiptc.core.errors import suggest

            raise click.UsageError(f"there is no command '{cmd_name}'; {suggest(cmd_name, _MODULES)}", ctx)
        command: click.Command = getattr(_module_of(cmd_name), f"{cmd_name.replace('-', '_')}_command")
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Lists each command with its whole first sentence, which click would cut to fit one line."""
        commands = {name: self.get_command(ctx, name) for name in _MODULES}
        rows = [(name, command.get_short_help_str(_LONGEST_SUMMARY)) for name, command in commands.items() if command]
        with formatter.section("Commands"):
            formatter.write_dl(rows)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="receiptc")
def commands() -> None:
    """Compile receipt templates into small, correct bytes for receipt printers."""


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError):
            stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        return commands.main(arguments, "receiptc", standalone_mode=False) or 0
    except ReceiptError as error:
        click.echo(error, err=True)
        return error.exit_status
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        return 130
    except OSError as error:
        click.echo(f"error: {error}", err=True)
        # Python would otherwise try to flush the same output again on its way out.
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def run() -> int:
    """`main` as a whole process. What it imports lives until the end, so the collector is spared looking at it."""
    # Pillow warns of a huge image just before receiptc refuses it in its own words.
    warnings.filterwarnings("ignore", module=r"PIL\.")
    command = sys.argv[1] if sys.argv[1:] else ""
    status = 1
    gc.disable()
    if command in _MODULES:
        _module_of(command)
    gc.freeze()
    gc.enable()
    if command == "compile":
        # Its output is written and flushed, and taking every module apart would add a twentieth to its time.
        # Exit handlers run in reverse order, so those that the command registers still run.
        atexit.register(lambda: os._exit(status))
    status = main()
    gc.freeze()
    return status
