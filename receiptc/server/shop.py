"""The devices that a server prints to, kept in step with its `receiptc.toml` and their profiles' files."""

import logging
import os
from dataclasses import dataclass, field
from pathlib import Path

from receiptc.backends.profiles import files_of, load_profile, split_options
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import Location, ReceiptError, brief, suggest
from receiptc.pipeline.devices import CLOUDPRNT, DIRECT_PRINT, PROJECT_FILE, Device, read_devices
from receiptc.runner.transports import parse_address
from receiptc.sending import DEFAULT_TIMEOUT
from receiptc.server.refusals import Refusal
from receiptc.server.settings import Settings
from receiptc.server.stamps import Stamp, stamp_of
from receiptc.server.store import Store
from receiptc.server.targets import Target, target_of

# Star's advice for the time between fetching a job and confirming it.
_POLLING_TIMEOUT = 60.0

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Station:
    """A device that has been checked, with what the server works out about it."""

    device: Device
    profile: Profile
    target: Target
    password: str = field(repr=False)

    @property
    def name(self) -> str:
        return self.device.name

    @property
    def timeout(self) -> float:
        return self.device.timeout or (_POLLING_TIMEOUT if self.device.polls else DEFAULT_TIMEOUT)


class Shop:
    """`stations` is replaced, never changed, so any thread may read it."""

    def __init__(self, settings: Settings, store: Store) -> None:
        self._settings = settings
        self._store = store
        self._path = settings.folder / PROJECT_FILE
        # The files of the latest reading, even of one that failed.
        self._stamps: dict[Path, Stamp] = {}
        self.stations = self._read(self._stamps)

    def station(self, name: str) -> Station:
        stations = self.stations
        if name not in stations:
            hint = suggest(name, stations) or f"name it in the served folder's {PROJECT_FILE}"
            raise Refusal(404, f"there is no device {brief(name)}", hint)
        return stations[name]

    def refresh(self) -> None:
        """Takes up an edit. A file with a mistake changes nothing."""
        if all(stamp_of(path) == stamp for path, stamp in self._stamps.items()):
            return
        stamps: dict[Path, Stamp] = {}
        try:
            self.stations = self._read(stamps)
            _log.info("read %s again: %d device(s)", PROJECT_FILE, len(self.stations))
        except ReceiptError as error:
            _log.error("the devices stay as they were: %s", error)
        self._stamps = stamps

    def _read(self, stamps: dict[Path, Stamp]) -> dict[str, Station]:
        """Adds each file to `stamps` before it reads the file, so that no later edit is missed."""
        stamps[self._path] = stamp_of(self._path)
        devices = read_devices(self._path) if self._path.exists() else {}
        stations = {}
        pollers: dict[tuple[str, str], str] = {}
        for name, device in devices.items():
            try:
                _stamp_profile(device.printer, stamps)
                stations[name] = self._checked(device)
                if device.polls and (first := pollers.setdefault((device.scheme, device.identifier), name)) != name:
                    raise ReceiptError(f"it is the same printer as '{first}'", hint="give a polling printer one name")
            except ReceiptError as error:
                place = error.location or Location(str(self._path))
                raise ReceiptError(f"the device '{name}': {error.message}", place, error.hint) from None
        self._store.register(stations)
        for name, count in self._store.overview().waiting.items():
            if name not in stations:
                _log.warning("%d job(s) wait for the device '%s', which %s does not name", count, name, PROJECT_FILE)
        return stations

    def _checked(self, device: Device) -> Station:
        profile = load_profile(device.printer)
        if not device.polls:
            parse_address(device.to)
        elif device.scheme == CLOUDPRNT and not cloudprnt_media_type(profile):
            raise ReceiptError(f"CloudPRNT carries Star's commands, which {profile.name} does not use")
        elif device.scheme == DIRECT_PRINT and not profile.speaks_escpos:
            raise ReceiptError(f"Server Direct Print carries Epson's commands, which {profile.name} does not use")
        return Station(device, profile, target_of(device.printer, self._settings.folder), self._password_of(device))

    def _password_of(self, device: Device) -> str:
        password = os.environ.get(device.password_env, "") if device.password_env else device.password
        if device.password_env and not password:
            raise ReceiptError(
                f"the environment variable {device.password_env} is not set", hint="put its password there"
            )
        if device.polls and self._settings.token and not password:
            raise ReceiptError(
                "it has no password, so anyone who reaches the server could fetch its jobs",
                hint="a server with a token needs 'password' or 'password_env' for each polling printer",
            )
        if password and password == self._settings.token:
            raise ReceiptError("its password is the server's token", hint="give the printer a password of its own")
        return password


def _stamp_profile(printer: str, stamps: dict[Path, Stamp]) -> None:
    """The named file comes first, so that it is watched even while it is missing or cannot be read."""
    name, _ = split_options(printer)
    if name.endswith(".toml"):
        stamps.setdefault(Path(name), stamp_of(Path(name)))
        for path in files_of(name):
            stamps.setdefault(path, stamp_of(path))


def cloudprnt_media_type(profile: Profile) -> str | None:
    """What CloudPRNT calls a printer's commands. None if they are not Star's."""
    if profile.dialect == "stargraphic":
        return "application/vnd.star.raster"
    if profile.dialect == "starline":
        # StarPRNT is the form of Line Mode that has a raster command.
        return "application/vnd.star.starprnt" if "raster" in profile.image_forms else "application/vnd.star.line"
    if profile.dialect in ("sp300", "sp700"):
        return "application/vnd.star.linematrix"
    return None
