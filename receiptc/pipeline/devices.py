"""Named devices: the `[device.NAME]` tables of `receiptc.toml`."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from receiptc.backends.profiles import split_options
from receiptc.core.errors import Location, ReceiptError, brief, suggest
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.core.source import read_text
from receiptc.core.toml import parse_toml

PROJECT_FILE = "receiptc.toml"
CLOUDPRNT = "cloudprnt"
DIRECT_PRINT = "directprint"

_EXAMPLE = 'write [device.kitchen], and under it printer = "epson-tm-t20" and to = "tcp://192.168.1.50"'
_NAME = re.compile(r"\w[\w.-]{0,63}")
_SETTINGS: dict[str, tuple[tuple[type, ...], str]] = {
    "printer": ((str,), "a string"),
    "to": ((str,), "a string"),
    "timeout": ((int, float), "a number of seconds"),
    "check_status": ((bool,), "true or false"),
    "password": ((str,), "a string"),
    "password_env": ((str,), "the name of an environment variable"),
}
_LONGEST_TIMEOUT = 86_400


@dataclass(frozen=True)
class Device:
    """A printer under a name. `printer` and `to` are what `-p` and `--to` take, and hold in any current folder."""

    name: str
    printer: str
    to: str
    # None leaves the wait to whoever sends.
    timeout: float | None = None
    check_status: bool = True
    password: str = field(default="", repr=False)
    password_env: str = ""

    @property
    def scheme(self) -> str:
        scheme, separator, _ = self.to.partition("://")
        return scheme.lower() if separator else ""

    @property
    def polls(self) -> bool:
        """Whether the printer fetches its jobs from a server, and so cannot be sent to."""
        return self.scheme in (CLOUDPRNT, DIRECT_PRINT)

    @property
    def identifier(self) -> str:
        """What a polling printer calls itself: its MAC address, or the ID that is set in it."""
        written = self.to.partition("://")[2]
        return plain_mac(written) if self.scheme == CLOUDPRNT else unquote(written)


def plain_mac(written: str) -> str:
    """A MAC address as lower-case digits alone, so that all ways of writing it compare equal."""
    return re.sub(r"[:.-]", "", written.strip().lower())


def find_devices(folder: Path = Path()) -> dict[str, Device]:
    """The devices of the nearest `receiptc.toml`, in `folder` or above it. Without that file there are none."""
    path = _nearest_project(folder)
    return read_devices(path) if path else {}


def find_device(name: str, folder: Path = Path()) -> Device:
    """One of `find_devices`, or an error that says which there are."""
    path = _nearest_project(folder)
    if not path:
        raise ReceiptError(
            f"there is no device {brief(name)}, since no {PROJECT_FILE} is in this folder or above it",
            hint=f"make that file, and {_EXAMPLE}",
        )
    devices = read_devices(path)
    if name not in devices:
        raise ReceiptError(f"there is no device {brief(name)}", Location(str(path)), suggest(name, devices) or _EXAMPLE)
    return devices[name]


def read_devices(path: Path) -> dict[str, Device]:
    """The devices of one project file, by name. The file's other settings are left to `receiptc build`."""
    settings = parse_toml(read_text(path, DEFAULT_LIMITS), str(path), float)
    if "devices" in settings:
        raise ReceiptError("unknown setting 'devices'", Location(str(path)), _EXAMPLE)
    return devices_from(settings.get("device", {}), path)


def devices_from(tables: object, path: Path) -> dict[str, Device]:
    """Checks what stands under `device` in the project file at `path`."""
    try:
        if not isinstance(tables, dict) or not all(isinstance(table, dict) for table in tables.values()):
            raise ReceiptError("each device needs a table with its name", hint=_EXAMPLE)
        folder = Path(os.path.abspath(path.parent))
        return {name: _device(name, table, folder) for name, table in tables.items()}
    except ReceiptError as error:
        raise error.at(Location(str(path))) from None


def _nearest_project(folder: Path) -> Path | None:
    start = Path(os.path.abspath(folder))
    candidates = (each / PROJECT_FILE for each in (start, *start.parents))
    return next(filter(os.path.isfile, candidates), None)


def _device(name: str, table: Mapping[str, Any], folder: Path) -> Device:
    if not _NAME.fullmatch(name):
        raise ReceiptError(f"{brief(name)} cannot name a device", hint="use up to 64 letters, digits, '_', '-' and '.'")
    for setting, value in table.items():
        if setting not in _SETTINGS:
            raise ReceiptError(f"the device '{name}' has no setting {brief(setting)}", hint=suggest(setting, _SETTINGS))
        kinds, description = _SETTINGS[setting]
        if type(value) not in kinds:
            raise ReceiptError(f"'{setting}' of the device '{name}' must be {description}")
    for needed in ("printer", "to"):
        if not table.get(needed):
            raise ReceiptError(f"the device '{name}' has no '{needed}'", hint=_EXAMPLE)
    if not 0 < table.get("timeout", 1) <= _LONGEST_TIMEOUT:
        raise ReceiptError(f"'timeout' of the device '{name}' must be more than 0 and at most {_LONGEST_TIMEOUT}")

    anchored = {"printer": _anchored_printer(table["printer"], folder), "to": _anchored_address(table["to"], folder)}
    device = Device(name, **{**table, **anchored})
    _check_polling(device)
    return device


def _check_polling(device: Device) -> None:
    if device.scheme == CLOUDPRNT and not re.fullmatch(r"[0-9a-f]{12}", device.identifier):
        raise ReceiptError(
            f"the device '{device.name}' has no valid MAC address", hint='write to = "cloudprnt://00:11:62:aa:bb:cc"'
        )
    if device.scheme == DIRECT_PRINT and not re.fullmatch(r"[^\s/?]{1,255}", device.identifier):
        raise ReceiptError(
            f"the device '{device.name}' has no valid ID",
            hint='write the ID that is set in the printer, as in to = "directprint://kitchen1"',
        )
    if device.password and device.password_env:
        raise ReceiptError(f"the device '{device.name}' has both 'password' and 'password_env'", hint="remove one")
    if (device.password or device.password_env) and not device.polls:
        raise ReceiptError(
            f"the device '{device.name}' has no use for a password",
            hint="only cloudprnt:// and directprint:// printers log in to the server",
        )


def _anchored_printer(printer: str, folder: Path) -> str:
    """A profile's path starts at the project's folder."""
    name, _ = split_options(printer)
    if not name.endswith(".toml"):
        return printer
    return str(folder / name) + printer.removeprefix(name)


def _anchored_address(address: str, folder: Path) -> str:
    """So does the path of a `file://` address."""
    path = address.removeprefix("file://")
    if path == address or not path or os.path.isabs(path) or re.match(r"(?i)[/\\]|LPT\d\b", path):
        return address
    return f"file://{quote(folder.as_posix(), safe='/:')}/{path}"
