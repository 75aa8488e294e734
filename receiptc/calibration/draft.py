"""A profile in the making."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from receiptc.backends.profiles import load_profile, split_options
from receiptc.backends.profiles.options import parse_option
from receiptc.backends.profiles.profile import Profile

Setting: TypeAlias = str | int | float | tuple[str, ...]


def _spelled(value: Setting) -> str:
    """As it is written after a printer's name."""
    return "+".join(map(str, value)) if isinstance(value, tuple | list) else str(value)


@dataclass(frozen=True)
class Draft:
    """The profile `base` with some options changed."""

    base: str
    changes: Mapping[str, Setting] = field(default_factory=dict)
    # A printer's name cannot carry a table, so the code pages reach only the file. None keeps the base's.
    code_pages: Mapping[int, str] | None = None

    @classmethod
    def of(cls, printer: str) -> "Draft":
        """From a printer's name, with any options."""
        base, options = split_options(printer)
        return cls(base if base.endswith(".toml") else load_profile(base).name, dict(map(parse_option, options)))

    @property
    def printer(self) -> str:
        """The name under which it can be compiled for."""
        options = ",".join(f"{name}={_spelled(value)}" for name, value in self.changes.items())
        return f"{self.base}:{options}" if options else self.base

    @property
    def profile(self) -> Profile:
        return load_profile(self.printer)

    def changed(self, **changes: Setting) -> "Draft":
        """With these options as well. One that changes nothing is left out, so that it stays inherited."""
        profile = self.profile
        new = {name: value for name, value in changes.items() if not _is_same(value, getattr(profile, name))}
        return Draft(self.base, {**self.changes, **new}, self.code_pages)

    def toml_lines(self) -> list[str]:
        """The changed options, as they stand in a profile's file."""
        lines = [f"{name} = {json.dumps(value, ensure_ascii=False)}" for name, value in self.changes.items()]
        if self.code_pages is not None:
            lines += ["", "[code_pages]", *(f'{number} = "{page}"' for number, page in sorted(self.code_pages.items()))]
        return lines


def _is_same(value: Setting, other: object) -> bool:
    return set(value) == set(other) if isinstance(value, tuple) and isinstance(other, tuple) else value == other
