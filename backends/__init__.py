"""IR to bytes, and bytes to paper. These functions give each part of a profile's back end."""

from functools import lru_cache
from typing import TYPE_CHECKING

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.commands.table import CommandTable
from receiptc.backends.costs import EncoderCosts
from receiptc.backends.dialect import Encoder
from receiptc.backends.dialects import DIALECTS
from receiptc.backends.profiles.profile import Profile

if TYPE_CHECKING:
    from receiptc.backends.preview.machine import Machine


def table_for(profile: Profile) -> CommandTable:
    """All the commands of the profile's dialect."""
    return DIALECTS[profile.dialect].table()


@lru_cache(maxsize=128)
def costs_for(profile: Profile) -> EncoderCosts:
    """What the compiler may ask about the printer. It holds the encoder, and with that all of a back end's caches."""
    commands = CommandSet(profile, table_for(profile))
    return EncoderCosts(DIALECTS[profile.dialect].encoder(commands))


def encoder_for(profile: Profile) -> Encoder:
    """What `emit` needs to turn a program into the printer's bytes."""
    return costs_for(profile).encoder


def commands_for(profile: Profile) -> CommandSet:
    """The commands that the model has, to encode one by its name."""
    return encoder_for(profile).commands


def machine_class(profile: Profile) -> "type[Machine]":
    """The virtual printer for the profile."""
    return DIALECTS[profile.dialect].machine()
