"""Receipts whose lines run along the paper."""

import pytest
from scanning import scan
from support import PRINTERS, bytes_of, error_of, job_of, printed

EPSON = "epson-tm-t20"
CONTENT = 'text "Fq 7" bold\nrow "In" "09:12"\nrule'


def ink(source, printer):
    image = printed(source, printer).planes()[0].to_image()
    return image.crop(image.getbbox())


@pytest.mark.parametrize("printer", [EPSON, "wincor-th180", "woosim-rx", "star-tsp650ii", "star-tsp100"])
def test_it_is_the_upright_receipt_turned(printer):
    upright = ink(CONTENT, printer)
    assert ink(f"receipt landscape\n{CONTENT}", printer).tobytes() == upright.rotate(-90, expand=True).tobytes()
    turned = ink(f"receipt landscape upside_down\n{CONTENT}", printer)
    assert turned.tobytes() == upright.rotate(90, expand=True).tobytes()


def test_a_printer_with_page_mode_sets_the_text_itself():
    assert b"Fq 7" in bytes_of(f"receipt landscape\n{CONTENT}", EPSON)


def test_lines_are_as_long_as_the_content_needs_or_as_given():
    assert printed(f'receipt landscape\ntext "{"x" * 60}"', EPSON).y == 60 * 12
    assert printed(f"receipt landscape=90mm\n{CONTENT}", EPSON).y == 90 * 8


def test_lines_that_do_not_fit_across_the_paper_go_on_in_another_page():
    paper = printed('receipt landscape\nfor n in range(25):\n  text "line{{ n }}"\ncut', EPSON)
    assert sorted(mark.text for mark in paper.marks if mark.text) == sorted(f"line{n}" for n in range(25))
    assert [event.kind for event in paper.events] == ["cut"]


@pytest.mark.parametrize("printer", PRINTERS)
def test_symbols_scan(printer):
    job = job_of('receipt landscape\nqr "A"\nbarcode code128 "12345678"\ncut', printer)
    assert not job.warnings
    assert sorted(found.text for found in scan(job)) == ["12345678", "A"]


def test_what_is_higher_than_the_paper_is_wide_is_an_error():
    error = error_of('receipt landscape\ntext "a"\nbarcode code128 "1" height=90mm', EPSON)
    assert "a landscape receipt has only 576" in error.message
    assert error.location.line == 3
