"""The blocks of the device statements. Their fields are named as the statements' attributes are."""

from collections.abc import Mapping

from receiptc.compiler.document import Device, Look
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.units import Length


@dataclass(slots=True)
class Cut(Device):
    """`kind` is "partial" or "full"; without one, the printer's usual cut is made."""

    kind: str | None = None
    feed: Length | None = None


@dataclass(slots=True)
class Drawer(Device):
    """`pulse` is in milliseconds."""

    number: int = 1
    pulse: int | None = None


@dataclass(slots=True)
class Beep(Device):
    times: int = 1
    pattern: int | None = None


@dataclass(slots=True)
class StoredLogo(Device):
    number: int
    look: Look
    scale: tuple[int, int] = (1, 1)


@dataclass(slots=True)
class Mark(Device):
    """A feed to the next black mark, and `distance` further."""

    distance: Length | None = None


@dataclass(slots=True)
class Form(Device):
    """The length, the tabs and the bottom margin of a continuous form."""

    lines: int | None = None
    inches: int | None = None
    tabs: tuple[int, ...] = ()
    bottom: int | None = None


@dataclass(slots=True)
class VerticalTab(Device):
    pass


@dataclass(slots=True)
class FormFeed(Device):
    pass


@dataclass(slots=True)
class Validate(Device):
    """A line on a slip that the cashier inserts."""

    text: str


@dataclass(slots=True)
class Panel(Device):
    locked: bool


@dataclass(slots=True)
class OwnCommand(Device):
    """The template's own command by `name`, or without a name its own bytes."""

    name: str
    arguments: tuple[int | bytes, ...]


# The block of each statement. `command` makes the same block as `raw`.
DEVICES: Mapping[str, type[Device]] = {
    "cut": Cut,
    "drawer": Drawer,
    "beep": Beep,
    "logo": StoredLogo,
    "mark": Mark,
    "form": Form,
    "vtab": VerticalTab,
    "formfeed": FormFeed,
    "validate": Validate,
    "panel": Panel,
    "raw": OwnCommand,
}
