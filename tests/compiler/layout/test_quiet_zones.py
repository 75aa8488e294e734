"""Every symbol scans, whatever its neighbours."""

from textwrap import indent

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scanning import scan
from support import DOT_MATRIX, PRINTERS, ink_box, job_of, printed

from receiptc.compiler.symbols import KINDS
from receiptc.pipeline.checkup import sample_for

EPSON = "epson-tm-t20"
BAR = 'text "' + "#" * 30 + '" invert line_height=0'
NEIGHBOURS = ["", BAR, "rule double", "page height=3mm:\n  rect 0 0 100% 100% fill", 'text "WWWW" size=3 line_height=0']
TALL_CELL = 'cell "#\\n#\\n#\\n#" invert align=right'
SETTINGS = {
    "alone": "{symbol}",
    "in a box": "box padding=0:\n  {symbol}",
    "upside down": "style upside_down:\n  {symbol}",
    "in a page": "page:\n  at 0 0:\n    {symbol}",
    "in a frame": "page height=50mm:\n  rect 0 0 100% 100% thickness=1\n  at 1 0 width=98%:\n    {symbol}",
    "under text in a page": f"page:\n  at 0 0:\n    {BAR}\n    {{symbol}}\n    {BAR}",
    "in a cell": f"table gap=0:\n  row:\n    {TALL_CELL}\n    cell:\n      {{symbol}}",
}
# The reader finds MaxiCode only when it fills the picture.
SCANNABLE = [kind for kind in KINDS if kind != "maxicode"]


@settings(max_examples=120, derandomize=True, database=None, deadline=None)
@given(
    printer=st.sampled_from([name for name in PRINTERS if name not in DOT_MATRIX]),
    kind=st.sampled_from(["qr"] * 10 + SCANNABLE),
    align=st.sampled_from(["left", "center", "right"]),
    setting=st.sampled_from(sorted(SETTINGS)),
    above=st.sampled_from(NEIGHBOURS),
    below=st.sampled_from(NEIGHBOURS),
)
def test_every_symbol_scans_whatever_its_neighbours(printer, kind, align, setting, above, below):
    symbol = f'barcode {kind} "{sample_for(kind)}" align={align}'
    alone = [found.text for found in scan(job_of(symbol, printer))]
    job = job_of("\n".join([above, SETTINGS[setting].format(symbol=symbol), below]), printer)
    assert alone
    assert not job.warnings
    assert set(alone) <= {found.text for found in scan(job)}


@pytest.mark.parametrize("printer", PRINTERS)
def test_a_code_in_a_page_scans_between_inverted_lines(printer):
    source = f'{BAR}\npage:\n  at 0 0:\n    qr "https://example.com"\n{BAR}'
    assert [found.text for found in scan(job_of(source, printer))] == ["https://example.com"]


def test_a_symbol_stays_at_its_point_unless_a_neighbour_is_in_its_quiet_zone():
    def bottom(other):
        return ink_box(printed(f'page height=200:\n  at 0 40:\n    qr "A"\n{indent(other, "  ")}', EPSON))[3]

    assert bottom("line 0 0 100% 0") == 40 + 84
    assert bottom("line 0 38 100% 38") == 40 + 16 + 84


@pytest.mark.parametrize("direction", ["right", "up", "left", "down"])
def test_ink_that_cannot_be_avoided_is_a_warning_at_the_symbol(direction):
    source = f'page width=200 height=200:\n  rect 0 0 100% 100% fill\n  at 20 20 direction={direction}:\n    qr "A"'
    (warning,) = job_of(source, EPSON).warnings
    assert "may not scan" in warning.message
    assert warning.location.line == 4


def test_a_woosim_page_has_room_for_digits_in_byte_mode():
    # At level M, 34 digits fit version 1, but 34 bytes need version 3, whose side is 29 modules.
    assert printed(f'qr "{"1" * 34}"', "woosim-rx").y == (29 + 2 * 4) * 4
