"""The blocks of images and symbols. Their fields are named as the statements' attributes are."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from receiptc.compiler.document import Graphic
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.units import Length

# Gives the file of a name inside the template's folders, looking first in a certain folder if one is given.
Finder: TypeAlias = Callable[[str, Path | None], Path]


@dataclass(slots=True)
class Picture(Graphic):
    """`source` is a path, a data URI, a file's bytes or a Pillow image."""

    source: Any
    width: Length | None = None
    height: Length | None = None
    dither: str = "auto"
    threshold: int | None = None
    colors: int = 1
    gamma: float = 1
    page: int = 0
    trim: bool = False
    # Finds a file that an SVG links to.
    find: Finder | None = None


@dataclass(slots=True)
class Barcode(Graphic):
    """A barcode or 2D symbol. What is None is chosen by layout."""

    data: str | bytes
    type: str = "qr"
    module: Length | None = None
    height: Length | None = None
    hri: str | None = None
    ec: str = ""
    columns: int = 0
    width: Length | None = None
    version: int = 0
    shape: str = ""
    encoding: str = ""
    decode: str = ""
    mode: int = 0
    postcode: str | None = None
    country: int | None = None
    service: int | None = None
