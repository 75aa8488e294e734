"""A line with signs that the printer lacks is placed by counting cells, and comes out as if it had been measured."""

import pytest
from support import job_of

SOURCE = """
    table columns=[*, 12 decimal]:
      row "<b>{{ x }}</b>{{ end }}" "{{ x }}{{ end }}"
    text "{{ x }}{{ end }}" size=2 align=center
"""


@pytest.mark.parametrize("printer", ["star-sm", "generic-80", "star-sp300", "star-tsp100", "wincor-th180"])
@pytest.mark.parametrize("text", ["€2.50", "5 ₹", "Łódź…", "x\u0301₺", "₪ שלום", "日本 €", "a\xadb€", "€\xa05"])
def test_counting_cells_gives_the_bytes_of_measuring(text, printer):
    # The word joiner prints nothing and takes no cell, so its line has to be measured.
    counted, measured = (job_of(SOURCE, printer, {"x": text, "end": end}) for end in ("", "\u2060"))
    assert bytes(counted) == bytes(measured)
