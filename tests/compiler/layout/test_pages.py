import pytest
from support import DOT_MATRIX, PRINTERS, ink_box, printed

from receiptc.backends.profiles import load_profile

THERMAL = [name for name in PRINTERS if name not in DOT_MATRIX]


@pytest.mark.parametrize("printer", THERMAL)
def test_rectangles_and_lines_land_on_their_dots(printer):
    source = """
        page height=100dots:
          rect 10 20 100 50 thickness=3
          line 10 90 60 90 thickness=1
    """
    paper = printed(source, printer)
    rows = [row[:120] for row in paper.planes()[0].bits()]
    assert ink_box(paper) == (10, 20, 110, 91)
    assert rows[22] == "0" * 10 + "1" * 100 + "0" * 10
    assert rows[23] == "0" * 10 + "111" + "0" * 94 + "111" + "0" * 10
    assert rows[90].count("1") == 50
    assert paper.y == 100


@pytest.mark.parametrize("printer", THERMAL)
@pytest.mark.parametrize(("direction", "degrees"), [("up", 90), ("left", 180), ("down", 270)])
def test_each_direction_is_the_page_turned(printer, direction, degrees):
    def square(direction):
        source = f'page width=200 height=200 direction={direction}:\n  at 12 30:\n    text "Fq <b>7</b>"'
        return printed(source, printer).planes()[0].to_image().crop((0, 0, 200, 200))

    assert square("right").getbbox()
    assert square(direction).tobytes() == square("right").rotate(degrees).tobytes()


@pytest.mark.parametrize("printer", PRINTERS)
def test_page_mode_is_native_where_it_exists_and_else_a_bitmap(printer):
    paper = printed('page height=10mm:\n  at 5mm 2mm:\n    text "Seat"', printer)
    assert [mark.text for mark in paper.marks if mark.text.strip()] == ["Seat"] * bool(
        load_profile(printer).page_height
    )
    assert ink_box(paper)[0] / paper.profile.positions(1) == pytest.approx(5, abs=0.5)


@pytest.mark.parametrize("ends", [(0, 0, 60, 10), (60, 0, 0, 10), (5, 70, 0, 0), (0, 30, 30, 0)])
def test_a_slanted_line_is_unbroken_and_reaches_both_ends(ends):
    x1, y1, x2, y2 = ends
    paper = printed(f"page height=80:\n  line {x1} {y1} {x2} {y2} thickness=1")
    inked = {(x, y) for y, row in enumerate(paper.planes()[0].bits()) for x, dot in enumerate(row) if dot == "1"}
    assert {(x1, y1), (x2, y2)} <= inked
    assert len(inked) == max(abs(x2 - x1), abs(y2 - y1)) + 1
