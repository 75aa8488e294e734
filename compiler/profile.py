"""What a printer model can do. docs/adding-a-printer.md explains each option."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

FONT_NAMES = ("normal", "small", "tiny", "wide", "wider")


@dataclass(frozen=True, eq=False)
class Profile:
    """Horizontal measures are in positions: dots, or half dots where `dot_width` is 2."""

    name: str
    dialect: str
    description: str = ""
    basis: str = ""

    width: int = 576
    widths: tuple[int, ...] = ()
    dpi: int = 203
    dpi_vertical: int = 0
    dot_width: int = 1
    line_spacing: int = 30
    feed_units: int = 1
    set_motion_units: bool = False
    feeds_tall_lines: bool = True
    lead_in: bool = False

    prints_text: bool = True
    font_normal: str = "12x24"
    font_small: str = ""
    font_tiny: str = ""
    font_wide: str = ""
    font_wider: str = ""
    font_per_line: bool = False
    font_by_modes: bool = False
    descent: int = 0
    underline_below: bool = False
    max_size: int = 8
    max_spacing: int = 255
    size_order: str = "width_high"
    styles: tuple[str, ...] = ()
    exclusive_styles: bool = False
    two_color: bool = False
    moves: tuple[str, ...] = ()
    tab_stops: int = 32

    code_pages: Mapping[int, str] = field(default_factory=dict)
    default_page: int = -1
    national_sets: int = 0
    default_national: int = 0
    charset: str = ""
    double_byte: str = ""
    double_byte_size: int = 24
    kanji_mode: bool = False
    download_glyphs: int = 0

    inline_images: bool = False
    image_forms: tuple[str, ...] = ()
    run_length: bool = False
    band_rows: int = 255
    realtime: tuple[str, ...] = ()

    symbols: tuple[str, ...] = ()
    draw_code128: bool = False
    wide_bars: tuple[int, ...] = ()
    min_bar_module: int = 1
    max_square_module: int = 8
    hri: tuple[str, ...] = ("below",)
    page_height: int = 0

    cutter: str = "none"
    cut_feeds: bool = False
    cut_distance_mm: float = 15.0
    drawers: int = 0
    buzzer: bool = False
    logos: int = 0
    logo_command: str = ""
    black_mark: bool = False
    forms: bool = False
    validation: bool = False
    panel_lock: bool = False
    macro_bytes: int = 0
    macro_prints: bool = True
    lacks: tuple[str, ...] = ()

    status: str = "none"
    confirms: bool = False
    sleeps: bool = False
    card_reader: str = "none"
    baud: int = 9600

    @cached_property
    def fonts(self) -> dict[str, tuple[int, int]]:
        """Cell width and height of each font that the model has."""
        sizes = {name: getattr(self, f"font_{name}").partition("x") for name in FONT_NAMES}
        return {name: (int(width), int(height)) for name, (width, _, height) in sizes.items() if width}

    @cached_property
    def cell(self) -> tuple[int, int]:
        return self.fonts["normal"]

    @property
    def columns(self) -> int:
        return self.width // self.cell[0]

    @cached_property
    def on_grid(self) -> bool:
        """Whether text can start only where whole spaces lead."""
        return self.prints_text and "absolute" not in self.moves

    @property
    def coarse(self) -> bool:
        """Whether this is a dot-matrix head, whose dots are wider than its positions."""
        return self.dot_width > 1

    @property
    def band_step(self) -> int:
        """A bitmap may move the paper on to a multiple of this many rows."""
        return 24 if "stripes" in self.image_forms else 1

    @property
    def aspect(self) -> float:
        """Positions across that are as long as one row down."""
        return self.dpi / (self.dpi_vertical or self.dpi)

    @property
    def cut_distance(self) -> int:
        return int(self.rows(self.cut_distance_mm) + 0.999)

    def positions(self, millimetres: float) -> float:
        # Makers say "203 dpi" for 8 dots a millimetre.
        return millimetres * (8 if self.dpi == 203 else self.dpi / 25.4)

    def rows(self, millimetres: float) -> float:
        return self.positions(millimetres) / self.aspect
