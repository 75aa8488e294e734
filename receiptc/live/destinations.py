"""Where the page may print: at the address of the command line, and on the devices of `receiptc.toml`."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.core.errors import ReceiptError, brief
from receiptc.pipeline.devices import PROJECT_FILE, find_devices
from receiptc.sending import DEFAULT_TIMEOUT


class Destination(NamedTuple):
    url: str
    printer: str
    timeout: float
    check_status: bool


class Destinations:
    """The page knows each by its device's name, and that of the command line by the empty name.

    So it can neither make up an address, nor send one printer's bytes to another.
    """

    def __init__(self, given: Destination | None, template_folder: Path) -> None:
        self.given = given
        # The current folder comes first, since that is where `--device` looks.
        self._folders = [Path(os.getcwd()), template_folder]
        # The files that name devices, or would if they were there.
        self.files = [each / PROJECT_FILE for folder in self._folders for each in (folder, *folder.parents)]

    def _devices(self) -> dict[str, Destination]:
        """They are read anew each time. A printer that fetches its jobs cannot be sent to, and is left out."""
        devices = next(filter(None, map(find_devices, self._folders)), None) or {}
        return {
            name: Destination(device.to, device.printer, device.timeout or DEFAULT_TIMEOUT, device.check_status)
            for name, device in devices.items()
            if not device.polls
        }

    def find(self, name: str) -> Destination:
        if not name:
            if self.given is None:
                raise ReceiptError("no destination was given with --to")
            return self.given
        devices = self._devices()
        if name not in devices:
            raise ReceiptError(f"{PROJECT_FILE} has no device {brief(name)} that can be sent to")
        return devices[name]

    def as_json(self) -> dict[str, Any]:
        """The `offered` destinations, and the `error` if the devices cannot be read."""
        devices, fault = {}, None
        try:
            devices = self._devices()
        except ReceiptError as error:
            fault = error.diagnostic.as_json()
        offered = []
        if given := self.given:
            # With --device, the command line's destination is one of the devices.
            names = {(device.url, device.printer): name for name, device in reversed(devices.items())}
            label = names.get((given.url, given.printer), "")
            devices.pop(label, None)
            offered.append({"device": "", "label": label or given.printer, "url": given.url, "printer": given.printer})
        for name, device in devices.items():
            offered.append({"device": name, "label": name, "url": device.url, "printer": device.printer})
        return {"offered": offered, "error": fault}
