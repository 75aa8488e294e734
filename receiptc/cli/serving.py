"""`receiptc serve`."""

import logging
import os
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import click

from receiptc.cli import options
from receiptc.core.extras import missing_extra

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}
_MOST_DEFAULT_WORKERS = 4


def _address(context: click.Context, parameter: click.Parameter, text: str) -> tuple[str, int]:
    host, _, port = text.rpartition(":")
    if "/" in host or not (re.fullmatch(r"[0-9]{1,5}", port) and int(port) < 1 << 16):
        raise click.BadParameter("write HOST:PORT, as in 127.0.0.1:8400")
    return host.strip("[]").lower() or "127.0.0.1", int(port)


def _token(context: click.Context, parameter: click.Parameter, token: str) -> str:
    if not re.fullmatch(r"[!-~]*", token):
        raise click.BadParameter("a token is made of ASCII characters, without spaces")
    return token


def _hosts(context: click.Context, parameter: click.Parameter, hosts: tuple[str, ...]) -> tuple[str, ...]:
    for host in hosts:
        if not re.fullmatch(r"([\w.-]+|\[[0-9A-Fa-f:]+\])(:[0-9]+)?", host):
            raise click.BadParameter(f"write one name, as in print.example.com, not '{host}'")
    return tuple(urlsplit(f"//{host}").hostname or "" for host in hosts)


def _origins(context: click.Context, parameter: click.Parameter, origins: tuple[str, ...]) -> tuple[str, ...]:
    """Each as a browser would send it."""
    plain = []
    for origin in origins:
        parts = re.fullmatch(r"([a-z][a-z0-9+.-]*)://([^/*?#@\s]+)/?", origin.lower())
        if not parts:
            raise click.BadParameter(f"write a scheme and a host, as in https://till.example.com, not '{origin}'")
        scheme, host = parts.groups()
        plain.append(f"{scheme}://{host.removesuffix(_DEFAULT_PORTS.get(scheme, ''))}")
    return tuple(plain)


@click.command("serve", context_settings={"show_default": True})
@click.argument("folder", type=_FOLDER, default=".")
@click.option(
    "--listen",
    default="127.0.0.1:8400",
    callback=_address,
    metavar="HOST:PORT",
    help="Any address but loopback needs a token. Port 0 takes a free one.",
)
@click.option(
    "--token",
    default="",
    show_default=False,
    envvar="RECEIPTC_TOKEN",
    callback=_token,
    metavar="TOKEN",
    help="What callers must send. Better set RECEIPTC_TOKEN, which other users cannot see.",
)
@click.option(
    "--database",
    default="",
    show_default=False,
    envvar="RECEIPTC_DATABASE",
    metavar="FILE|URL",
    help="An SQLite file or a postgresql:// URL; or set RECEIPTC_DATABASE. By default in FOLDER/.receiptc.",
)
@click.option(
    "--allow-host", "allowed_hosts", multiple=True, callback=_hosts, metavar="NAME", help="Answer to this name too."
)
@click.option(
    "--allow-origin",
    "allowed_origins",
    multiple=True,
    callback=_origins,
    metavar="ORIGIN",
    help="Let pages from here call the server.",
)
@click.option("--max-body", type=click.IntRange(1), default=1_000_000, metavar="BYTES", help="For a request's data.")
@click.option("--max-queue", type=click.IntRange(1), default=1000, metavar="JOBS", help="For each device.")
@click.option(
    "--keep-days",
    type=click.FloatRange(0, 36_500),
    default=7,
    metavar="DAYS",
    help="Delete a job's contents this long after it has ended.",
)
@click.option(
    "--workers",
    type=click.IntRange(1, 64),
    default=min(_MOST_DEFAULT_WORKERS, os.cpu_count() or 1),
    metavar="N",
    help="How many receipts are compiled at once.",
)
@click.option(
    "-I",
    "--search-path",
    "search_paths",
    type=_FOLDER,
    multiple=True,
    metavar="FOLDER",
    help="Also look here for files.",
)
@click.option("--strict", is_flag=True, help="Refuse a receipt that has warnings.")
@options.limits_option
def serve_command(folder: Path, listen: tuple[str, int], search_paths: tuple[Path, ...], **others: Any) -> None:
    """Serve a folder's templates and devices over HTTP, for tills in any language and for printers that poll."""
    if not all(find_spec(package) for package in ("starlette", "uvicorn", "sqlalchemy")):
        raise missing_extra("serve", "the print server")
    from receiptc.server.running import Server
    from receiptc.server.settings import Settings

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    logging.getLogger("receiptc").setLevel(logging.INFO)
    host, port = listen
    folders = tuple(Path(os.path.abspath(path)) for path in search_paths)
    server = Server(Settings(Path(os.path.abspath(folder)), host, port, search_paths=folders, **others))
    devices = ", ".join(server.shop.stations) or "none in its receiptc.toml"
    click.echo(f"serving {folder} at {server.url} (devices: {devices})")
    server.run()
