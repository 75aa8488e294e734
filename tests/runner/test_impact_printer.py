"""The TM-U220 from end to end, against the emulator."""

import pytest
from support import job_of

import receiptc

U220 = "epson-tm-u220"


def test_an_order_arrives_whole(emulated):
    job = job_of('text "1 Salad <red>NO NUTS</red>"\nqr "57"\ncut', U220)
    printer = emulated(U220)
    receiptc.send(job, printer.url)
    assert printer.jobs == [bytes(job)]


def test_nothing_is_sent_without_paper(emulated):
    printer = emulated(U220, paper_out=True)
    with pytest.raises(receiptc.ReceiptError, match="paper"):
        receiptc.send(job_of('text "Soup"', U220), printer.url)
    assert printer.jobs == []
