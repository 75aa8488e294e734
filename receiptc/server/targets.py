"""What a job was compiled for. Its bytes may only go to a device that still has that profile."""

import hashlib
import json
import os
from pathlib import Path
from typing import NamedTuple

from receiptc.backends.profiles import files_of, load_profile, split_options
from receiptc.backends.profiles.options import parse_option
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.core.source import read_text
from receiptc.core.toml import parse_toml


class Target(NamedTuple):
    """A device's printer, as jobs record it."""

    # As it is written, but without the served folder, which may move, or differ between servers.
    printer: str
    # The same for every spelling of a printer, and different once a setting in its profile's file has changed.
    profile_key: str

    def change_since(self, earlier: "Target") -> str:
        """Why a job for the earlier target would print wrong on this one. Empty if it would not."""
        if self.profile_key == earlier.profile_key:
            return ""
        if self.printer != earlier.printer:
            return f"was compiled for {earlier.printer}, but the device is now {self.printer}"
        return f"was compiled before {self.printer} was changed"


def target_of(printer: str, folder: Path) -> Target:
    """A built-in profile counts by its name alone, so that jobs still print after an upgrade of receiptc."""
    name, options = split_options(printer)
    own_settings = [parse_toml(read_text(path, DEFAULT_LIMITS), str(path), float) for path in files_of(name)]
    profile = own_settings or load_profile(name).name
    # Keys are stored, so the way of making them must never change.
    description = json.dumps([profile, dict(map(parse_option, options))], sort_keys=True, default=str)
    key = hashlib.sha256(description.encode()).hexdigest()
    return Target(printer.removeprefix(os.path.join(folder, "")), key)
