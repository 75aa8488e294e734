"""IR to bytes, and bytes to paper. Each dialect is a folder with `commands`, `speller` and `machine`."""

from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING

from receiptc.compiler.profile import Profile

if TYPE_CHECKING:
    from receiptc.backends.commands.table import CommandTable
    from receiptc.backends.preview.machine import Machine
    from receiptc.backends.speller import Speller

DIALECTS = ("escpos", "woosim", "sp300", "starline", "stargraphic")


def table_for(profile: Profile) -> "CommandTable":
    table: CommandTable = import_module(f"{__name__}.dialects.{profile.dialect}.commands").TABLE
    return table


@lru_cache(maxsize=128)
def speller_for(profile: Profile) -> "Speller":
    speller: Speller = import_module(f"{__name__}.dialects.{profile.dialect}.speller").SPELLER(
        profile, table_for(profile)
    )
    return speller


def machine_class(profile: Profile) -> "type[Machine]":
    machine: type[Machine] = import_module(f"{__name__}.dialects.{profile.dialect}.machine").MACHINE
    return machine
