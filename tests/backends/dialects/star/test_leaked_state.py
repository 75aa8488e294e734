"""A job prints the same after another program has left the printer in any state."""

import pytest
from star_streams import stream
from support import job_of

from receiptc.rendering import paper_of

MOBILE = (
    "1B 21 B9 1D 42 01 1B 20 09 1B 61 02 1B 7B 01 1B 33 50 1B 52 02 1B 74 01 1D 4C 40 00 1B 44 01 00 1D 77 05 1B 4C"
)
STAR = "0E 1B 68 01 1B 45 1B 2D 01 0F 1B 30 1B 52 02 1B 6C 04 1B 44 01 00"


@pytest.mark.parametrize(
    ("printer", "left_behind"),
    [
        ("woosim-rx", MOBILE),
        ("star-sm", MOBILE),
        ("star-sp300", f"1B 3A {STAR} 1B 25 01"),
        ("star-tsp650ii", f"{STAR} 1B 1D 61 02 1B 20 05 1B 1E 46 01 1B 1D 74 22 1B 1D 79 53 32 08"),
        ("star-tsp100", "1B 2A 72 'A' 1B 2A 72 'ml9' 00 1B 2A 72 'P999' 00 1B 2A 72 'E9' 00"),
    ],
)
def test_the_same_receipt(printer, left_behind):
    job = job_of('row "Café [#1]" "2.50"\n' * 3 + 'barcode ean8 "9638507"\nqr "hi" module=3\ncut', printer)
    alone, after = paper_of(job), paper_of(stream(left_behind) + bytes(job), printer)
    assert (after.planes(), after.events, after.diagnostics) == (alone.planes(), alone.events, [])
