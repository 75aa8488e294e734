"""One barcode or 2D symbol, as layout has sized it."""

from itertools import compress
from operator import attrgetter
from typing import NamedTuple

_DEMANDS = ("is_binary", "version", "rows", "mode", "width")
_values_of_demands = attrgetter(*_DEMANDS)


class Code(NamedTuple):
    """What a barcode or 2D symbol holds, and how large it is. Where a number is 0, the encoder may choose."""

    kind: str
    data: str
    module: int
    bar_height: int = 0
    hri: str = "none"
    ec: str = ""
    columns: int = 0
    # Whether each character of `data` stands for one byte. Otherwise it is text, which goes in as UTF-8.
    is_binary: bool = False
    # Of QR and Micro QR.
    version: int = 0
    # Of DataMatrix, which then has `columns` too. Both count modules.
    rows: int = 0
    # Of MaxiCode, whose usual mode is 4.
    mode: int = 0
    # In MaxiCode's modes 2 and 3: the postcode, then three digits each for the country and the class of service.
    primary: str = ""
    # The dots across a MaxiCode that is not of the standard size.
    width: int = 0

    @property
    def payload(self) -> bytes:
        """The bytes that a scanner reads."""
        return self.data.encode("latin-1" if self.is_binary else "utf-8")

    @property
    def demands(self) -> set[str]:
        """The fields in use that a printer's command may be unable to express. The symbol is then drawn."""
        return set(compress(_DEMANDS, _values_of_demands(self)))
