"""One record for each symbology: what it holds, how it is shaped, and which attributes it takes."""

from typing import Any, Literal, NamedTuple, TypeAlias

Family: TypeAlias = Literal["retail", "two_widths", "classic", "gs1_128", "databar", "pdf417", "maxicode", "square"]


class Alphabet(NamedTuple):
    """`stray` is a pattern for a character that does not belong, and `description` tells a user which do."""

    stray: str
    description: str


class Symbology(NamedTuple):
    """The defaults describe a 2D symbol that holds any bytes."""

    name: str
    family: Family
    # Its name in zxing-cpp, if that encodes it.
    zxing_format: str = ""
    # The attributes that it takes, besides those that every symbol does.
    attributes: tuple[str, ...] = ()
    # The blank modules that a scanner needs at each side.
    quiet_modules: int = 2
    # Its levels of error correction, the usual one first.
    levels: str = ""
    versions: int = 0
    most_columns: int = 0
    usual_height_mm: float = 10
    # If it holds one number, how many digits that has with its check digit.
    digits: int = 0
    alphabet: Alphabet | None = None
    holds_gs1_fields: bool = False

    @property
    def is_one_row(self) -> bool:
        """Whether it is one row of bars, of any height."""
        return "height" in self.attributes

    @property
    def holds_bytes(self) -> bool:
        """Whether it holds any bytes, and not only the characters of an alphabet."""
        return "encoding" in self.attributes


def _bars(name: str, family: Family, quiet_modules: int = 10, **facts: Any) -> Symbology:
    return Symbology(name, family, attributes=("height", "hri"), quiet_modules=quiet_modules, **facts)


def _matrix(name: str, family: Family, zxing_format: str, *attributes: str, **facts: Any) -> Symbology:
    return Symbology(name, family, zxing_format, ("encoding", *attributes), **facts)


_ASCII = Alphabet(r"[^\x00-\x7f]", "ASCII")
_CODE39 = Alphabet(r"[^0-9A-Z $%+\-./]", "capitals, digits, space and $ % + - . /")
_CODABAR = Alphabet(r"[^0-9A-D$+\-./:]", "digits and $ + - . / : between a start and a stop letter from A to D")
_PDF417_LEVELS = "2345678"

# Within a family, they are in the order of the manuals' symbol numbers.
_ALL = (
    _bars("upca", "retail", 9, digits=12),
    _bars("upce", "retail", 9),
    _bars("ean13", "retail", 11, digits=13),
    _bars("ean8", "retail", 7, digits=8),
    _bars("code39", "two_widths", alphabet=_CODE39),
    _bars("itf", "two_widths", alphabet=Alphabet(r"[^0-9]", "digits")),
    _bars("codabar", "two_widths", alphabet=_CODABAR),
    _bars("code93", "classic", zxing_format="Code93", alphabet=_ASCII),
    _bars("code128", "classic", alphabet=_ASCII),
    _bars("gs1_128", "gs1_128", holds_gs1_fields=True),
    _bars("databar", "databar", 2, zxing_format="DataBarOmni", digits=14),
    _bars("databar_truncated", "databar", 2, zxing_format="DataBarOmni", digits=14, usual_height_mm=4),
    Symbology("databar_stacked", "databar", "DataBarStk", ("hri",), digits=14),
    Symbology("databar_stacked_omni", "databar", "DataBarStkOmni", ("hri",), digits=14),
    _bars("databar_limited", "databar", 2, zxing_format="DataBarLtd", digits=14),
    _bars("databar_expanded", "databar", 2, zxing_format="DataBarExp", holds_gs1_fields=True),
    Symbology(
        "databar_expanded_stacked",
        "databar",
        "DataBarExpStk",
        ("hri", "columns"),
        most_columns=30,
        holds_gs1_fields=True,
    ),
    _matrix("pdf417", "pdf417", "PDF417", "columns", levels=_PDF417_LEVELS, most_columns=30),
    _matrix("pdf417_truncated", "pdf417", "CompactPDF417", "columns", levels=_PDF417_LEVELS, most_columns=30),
    _matrix("micropdf417", "pdf417", "MicroPDF417", "columns", most_columns=4),
    _matrix("maxicode", "maxicode", "MaxiCode", "mode", "postcode", "country", "service"),
    _matrix("qr", "square", "", "version", quiet_modules=4, levels="MLQH", versions=40),
    _matrix("microqr", "square", "MicroQRCode", "version", levels="LMQ", versions=4),
    _matrix("datamatrix", "square", "DataMatrix", "shape"),
    _matrix("aztec", "square", "Aztec"),
)
SYMBOLOGIES = {symbology.name: symbology for symbology in _ALL}


def names_in(*families: Family) -> tuple[str, ...]:
    """The names of the symbologies of some families."""
    return tuple(symbology.name for symbology in _ALL if symbology.family in families)
