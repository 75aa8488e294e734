"""Picks one printer for each distinct behaviour, for work that would take too long on every model."""

from collections.abc import Hashable

from receiptc.backends.profiles import families, load_profile, names
from receiptc.backends.profiles.profile import Profile


def behaviours_of(profile: Profile) -> set[Hashable]:
    """What sets a printer apart: the kinds of commands in its jobs, and the line that a receipt is laid out on.

    Code pages, rarer symbols and devices are left out. They differ from model to model, but what a model lacks of
    them is drawn or reported in the same way as on its family.
    """
    return {
        ("moves", profile.dialect, frozenset(profile.moves)),
        ("images", profile.dialect, profile.image_forms[0]),
        ("symbols", profile.dialect, "code128" in profile.symbols, "qr" in profile.symbols),
        ("line", profile.columns, profile.coarse),
    }


def distinct_printers() -> list[str]:
    """The names of every family, and of one model for each behaviour that no family has."""
    chosen = families()
    covered = {behaviour for name in chosen for behaviour in behaviours_of(load_profile(name))}
    for name in names():
        behaviours = behaviours_of(load_profile(name))
        if not behaviours <= covered:
            chosen.append(name)
            covered |= behaviours
    return sorted(chosen)
