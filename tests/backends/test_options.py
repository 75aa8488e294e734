"""No option of any profile leads to a command that the printer lacks."""

from dataclasses import fields

import pytest
from PIL import Image
from support import job_of

import receiptc
from receiptc.backends import table_for
from receiptc.backends.dialects import DIALECTS
from receiptc.backends.profiles import families, load_profile, names
from receiptc.backends.profiles.options import CHOICES
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.symbols import KINDS
from receiptc.pipeline.checkup import sample_for

FAMILIES = families()
TEXT = 'text "a" margin=[7dots, 0]\nrow "Tea" "1"\nrow "Jam" "2"\ntext "é€₱#" align=center\nfeed 5dots'
IMAGE = 'image {{ art }} align=right\ntext "a" color=red size=1.5'
PAGE = 'page height=20mm:\n  at 0 0:\n    text "a"\n  at 50% 0:\n    qr "A" module=2'
DEVICES = "drawer\nbeep\npanel lock\ncut full\ncut partial"
STYLES = ["bold", "underline", "underline=2", "overline", "invert", "spacing=2", "rotate", "smooth", "upside_down"]
FONTS = "\n".join(f'text "a" font={font}' for font in ("small", "tiny", "wide", "wider"))
BARCODES = 'barcode code128 "A" module=1 hri=both\nqr "A" module=9'

# Each option that can change which commands are sent: the values to try, and what uses them.
SWITCH = ["true", "false"]
TRIALS = {
    "moves": (["", *CHOICES["moves"]], f"{TEXT}\n{IMAGE}"),
    "styles": (["+".join(CHOICES["styles"])], "\n".join(f'text "a" {style}' for style in STYLES)),
    **{f"font_{font}": (["9x17"], FONTS) for font in ("small", "tiny", "wide", "wider")},
    **dict.fromkeys(("font_by_modes", "extension_fonts", "font_per_line"), (SWITCH, FONTS)),
    **dict.fromkeys(("set_motion_units", "kanji_mode", "inline_images", "prints_text"), (SWITCH, TEXT)),
    **dict.fromkeys(("two_color", "red_images", "color_per_line", "run_length"), (SWITCH, f"{IMAGE}\n{PAGE}")),
    **dict.fromkeys(("buzzer", "panel_lock", "cut_feeds"), (SWITCH, DEVICES)),
    "max_size": (["8"], 'text "a" size=8'),
    "max_spacing": (["255"], 'text "a" spacing=40dots'),
    "national_sets": (["0", "16"], 'text "#¥"'),
    "download_glyphs": (["9"], TEXT),
    "charset": (["ibm2"], TEXT),
    "double_byte": (CHOICES["double_byte"], 'text "中a" bold'),
    "image_forms": (["rows", "rows+doubled", "stripes", "page", "bands", "raster"], IMAGE),
    "page_height": (["0", "500"], PAGE),
    "page_symbols": (["qr"], PAGE),
    "min_bar_module": (["1"], BARCODES),
    "max_square_module": (["16"], BARCODES),
    "hri": (["both"], BARCODES),
    "cutter": (CHOICES["cutter"], DEVICES),
    "drawers": (["2"], "drawer 2"),
    "buzzer_command": ([f"{command},buzzer=true" for command in CHOICES["buzzer_command"]], "beep"),
    "logos": (["9", "9,scales_logos=true"], "logo 1 align=center scale=2"),
    "logo_command": ([f"{command},logos=9" for command in CHOICES["logo_command"]], "logo 1"),
    "black_mark": (["true"], "mark distance=1mm"),
    "forms": (["true"], "form lines=20 tabs=[5]\nvtab\nformfeed"),
    "validation": (["true"], 'validate "A"'),
    "macro_bytes": (["2048"], 'receipt copies=9\ntext "Flat white"'),
    "pauses": (["true"], "receipt copies=2 pause=1"),
    "job_settings": (["density+speed"], "receipt density=1 speed=slow"),
}


def one_for_each_command_set():
    """Whether a command is lacking depends only on the dialect and on `lacks`."""
    chosen = {}
    for name in [*FAMILIES, *names()]:
        profile = load_profile(name)
        chosen.setdefault((profile.dialect, profile.lacks), name)
    return list(chosen.values())


def check(source, printer):
    try:
        job = job_of(source, printer, {"art": Image.new("1", (16, 4))})
    except receiptc.ReceiptError as error:
        is_refused_option = "is not a valid value for the printer option" in error.message
        is_missing_device = any(words in error.message for words in ("no such stored", "no black-mark", "no slip"))
        assert is_refused_option or is_missing_device or "has no forms" in error.message, f"{printer}: {error}"
        return
    profile = load_profile(printer)
    for token in table_for(profile).decode(bytes(job)):
        assert not token.fault, f"{printer}: {token}"
        assert not token.is_lacking(profile), f"{printer}: {token}"


@pytest.mark.parametrize("printer", one_for_each_command_set())
def test_every_option_compiles_to_commands_that_the_printer_has(printer):
    profile = load_profile(printer)
    needs = DIALECTS[profile.dialect].needs
    for option, (values, source) in TRIALS.items():
        # A model differs from its family only in what it lacks, so the family's trials of the rest stand for it.
        commands = [name for feature in needs if feature.partition("=")[0] == option for name in needs[feature]]
        may_lack = any(lack.split(" =")[0] == name.split(" =")[0] for lack in profile.lacks for name in commands)
        if printer not in FAMILIES and not may_lack and source != DEVICES:
            continue
        for value in values:
            check(source, f"{printer}:{option}={value}")
    symbols = "\n".join(f'barcode {kind} "{sample_for(kind)}" module=2' for kind in KINDS if "expanded" not in kind)
    check(symbols, f"{printer}:symbols={'+'.join(KINDS)}")


def test_every_switch_is_tried():
    # These change which of the usual commands are sent, or only how the runner talks to the printer.
    harmless = {"feeds_tall_lines", "underline_below", "exclusive_styles", "lead_in", "keeps_symbol_settings"}
    harmless |= {"scales_logos", "draw_code128", "macro_prints", "confirms", "sleeps"}
    switches = {field.name for field in fields(Profile) if field.type is bool}
    assert switches - TRIALS.keys() <= harmless


def test_of_an_option_and_lacks_the_later_one_wins():
    assert "pdf417" in load_profile("wincor-th180:symbols=pdf417").symbols
    assert "GS ( k =48" not in load_profile("wincor-th180:symbols=pdf417").lacks
    assert "qr" not in load_profile("epson-tm-t20:lacks=GS ( k =49").symbols


@pytest.mark.parametrize("printer", ["epson-tm-t20", "woosim-rx"])
def test_a_pdf417_that_outgrows_its_columns_is_drawn(printer):
    def is_native(letters):
        content = bytes(job_of(f'barcode pdf417 "{"x" * letters}" columns=1', printer))
        return b"x" * letters in content

    assert is_native(20)
    assert not is_native(200)
