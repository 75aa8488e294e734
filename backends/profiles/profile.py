"""All that is known about a printer model. docs/adding-a-printer.md explains each option."""

from receiptc.compiler.target import Capabilities
from receiptc.core.lazy_dataclasses import dataclass


@dataclass(frozen=True, kw_only=True, eq=False)
class Profile(Capabilities):
    """Adds the options that the compiler does not see."""

    description: str = ""
    basis: str = ""
    widths: tuple[int, ...] = ()

    # What back ends read.
    lacks: tuple[str, ...] = ()
    realtime: tuple[str, ...] = ()
    feed_units: int = 1
    size_order: str = "width_high"
    band_rows: int = 255
    draw_code128: bool = False
    min_bar_module: int = 1
    max_square_module: int = 8
    cut_feeds: bool = False

    # What only ESC/POS reads.
    set_motion_units: bool = False
    font_by_modes: bool = False
    kanji_mode: bool = False
    logo_command: str = ""
    buzzer_command: str = ""
    macro_prints: bool = True
    pauses: bool = False
    speed_levels: int = 9
    extension_fonts: bool = False
    page_symbols: tuple[str, ...] = ()

    # What only Woosim's dialect reads.
    run_length: bool = False

    # What only the SP300 reads.
    charset: str = ""

    # What the runner reads.
    status: str = "none"
    confirms: bool = False
    sleeps: bool = False
    card_reader: str = "none"
    baud: int = 9600

    @property
    def speaks_escpos(self) -> bool:
        """Whether this is Epson's own language, for a thermal head or a dot-matrix one."""
        return self.dialect in ("escpos", "impact")
