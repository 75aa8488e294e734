"""What the compiler may know about a printer. docs/adding-a-printer.md explains each option.

Horizontal measures are in positions: dots, or half dots where `dot_width` is 2. Vertical ones are in rows.
These classes compare by identity, so that they are quick keys.
"""

from collections.abc import Mapping
from dataclasses import field
from functools import cached_property
from typing import Protocol

from receiptc.compiler.symbols.code import Code
from receiptc.core.lazy_dataclasses import dataclass

FONT_NAMES = ("normal", "small", "tiny", "wide", "wider")
# The places on a line where a printer can align something by itself.
LEFT, CENTER, RIGHT = 0, 1, 2
# Print can be this many steps of about 10% lighter or darker than the standard.
DENSITY_STEPS = 3
SPEEDS = ("slow", "medium", "fast")


@dataclass(frozen=True, kw_only=True, eq=False)
class Metrics:
    """All that is needed to measure text, pictures and symbols."""

    name: str

    width: int = 576
    dpi: int = 203
    dpi_vertical: int = 0
    dot_width: int = 1
    line_spacing: int = 30
    feeds_tall_lines: bool = True
    moves: tuple[str, ...] = ()
    page_height: int = 0
    cut_distance_mm: float = 15.0

    prints_text: bool = True
    font_normal: str = "12x24"
    font_small: str = ""
    font_tiny: str = ""
    font_wide: str = ""
    font_wider: str = ""
    font_per_line: bool = False
    descent: int = 0
    underline_below: bool = False
    max_size: int = 8
    max_spacing: int = 255
    styles: tuple[str, ...] = ()
    exclusive_styles: bool = False
    two_color: bool = False

    code_pages: Mapping[int, str] = field(default_factory=dict)
    default_page: int = -1
    national_sets: int = 0
    default_national: int = 0
    double_byte: str = ""
    double_byte_size: int = 24

    image_forms: tuple[str, ...] = ()
    symbols: tuple[str, ...] = ()
    wide_bars: tuple[int, ...] = ()
    hri: tuple[str, ...] = ("below",)

    @cached_property
    def fonts(self) -> dict[str, tuple[int, int]]:
        """The cell width and height of each font that the model has."""
        fonts = {}
        for name in FONT_NAMES:
            width, _, height = getattr(self, f"font_{name}").partition("x")
            if width:
                fonts[name] = int(width), int(height)
        return fonts

    @cached_property
    def cell(self) -> tuple[int, int]:
        """The cell width and height of the normal font."""
        return self.fonts["normal"]

    @property
    def columns(self) -> int:
        """How many characters of the normal font fit on a line."""
        return self.width // self.cell[0]

    @cached_property
    def on_grid(self) -> bool:
        """Whether text can start only where whole spaces lead."""
        return self.prints_text and not self.can_move("forward")

    def can_move(self, way: str) -> bool:
        """Whether one of the option `moves` works. `absolute` includes the three lesser ways to a position."""
        return way in self.moves or (way in ("margin", "start", "forward") and "absolute" in self.moves)

    @property
    def coarse(self) -> bool:
        """Whether this is a dot-matrix head, whose dots are wider than its positions."""
        return self.dot_width > 1

    @property
    def band_step(self) -> int:
        """A bitmap may move the paper on to a multiple of this many rows."""
        return 24 if "stripes" in self.image_forms else 1

    @cached_property
    def aspect(self) -> float:
        """How many positions across are as long as one row down."""
        return self.dpi / (self.dpi_vertical or self.dpi)

    @cached_property
    def cut_distance(self) -> int:
        """The rows from the head to the blade or the tear bar."""
        return int(self.rows(self.cut_distance_mm) + 0.999)

    def positions(self, millimetres: float) -> float:
        """A length across the paper, in positions."""
        # Makers say "203 dpi" for 8 dots a millimetre.
        return millimetres * (8 if self.dpi == 203 else self.dpi / 25.4)

    def rows(self, millimetres: float) -> float:
        """A length down the paper, in rows."""
        return self.positions(millimetres) / self.aspect


@dataclass(frozen=True, kw_only=True, eq=False)
class Capabilities(Metrics):
    """What lowering, the passes and a template's `printer` may know besides."""

    # Templates can read this name. The compiler never does: it asks for a capability.
    dialect: str

    lead_in: bool = False
    # Whether a dot-matrix head with `two_color` also prints bitmaps in red.
    red_images: bool = False
    # Whether the colour changes only at the start of a line, so that a line of both takes two passes.
    color_per_line: bool = False
    tab_stops: int = 32
    download_glyphs: int = 0
    inline_images: bool = False
    macro_bytes: int = 0
    # Whether a symbol's module and other settings are known after a reset, and last until they are changed.
    keeps_symbol_settings: bool = True

    cutter: str = "none"
    drawers: int = 0
    # The drawers whose pulse cannot be set.
    fixed_pulses: tuple[int, ...] = ()
    # Drawer 2 opens as soon as its command arrives, if this is not 0. The paper then has to move this many rows
    # before drawer 1 may open, since the two must never be driven at once.
    drawer_pause: int = 0
    buzzer: bool = False
    logos: int = 0
    scales_logos: bool = False
    black_mark: bool = False
    forms: bool = False
    validation: bool = False
    slip_columns: int = 32
    panel_lock: bool = False
    # Which of "density" and "speed" one job can set, and which can be stored in the printer for all jobs.
    job_settings: tuple[str, ...] = ()
    stored_settings: tuple[str, ...] = ()


class SymbolSupport(Protocol):
    """What layout may ask about the symbols that a printer draws itself."""

    # Whether the firmware picks CODE128 sets itself, so that a symbol has to be measured as set B.
    picks_code_sets: bool
    # Whether symbols and stored logos obey alignment. Otherwise a symbol prints in an area that the job has to size.
    aligns_symbols: bool
    # Whether any symbol can stand in a page.
    symbols_in_pages: bool

    def prints_symbol(self, code: Code, in_page: bool = False) -> bool:
        """Whether the printer draws exactly this symbol, caption included, and its data is safe to send."""
