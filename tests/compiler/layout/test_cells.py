"""Cells that hold blocks."""

import pytest
from PIL import Image
from scanning import scan
from support import DOT_MATRIX, PRINTERS, TEXT_PRINTERS, error_of, ink_box, job_of, lines_of, printed

EPSON = "epson-tm-t20"
URL = "https://example.com/r/81"
CODE_BESIDE_TEXT = """
    table columns=[auto, *]:
      row valign=middle:
        cell:
          qr "{{ url }}"
        cell:
          text "Till 4" bold
          row "No." "81"
"""


def black(width, height):
    return Image.new("1", (width, height))


def places(paper):
    return {mark.text.strip(): (mark.x, mark.y) for mark in paper.marks if mark.text.strip()}


@pytest.mark.parametrize("printer", PRINTERS)
def test_a_code_beside_text_scans_on_every_printer(printer):
    job = job_of(CODE_BESIDE_TEXT, printer, {"url": URL})
    assert not job.warnings
    assert [symbol.text for symbol in scan(job)] == [URL]


def test_on_epson_that_is_a_small_page_with_the_printers_own_text_and_code():
    stream = bytes(job_of(CODE_BESIDE_TEXT, EPSON, {"url": URL}))
    assert len(stream) < 300
    for part in (b"\x1bL", b"1P0" + URL.encode(), b"Till 4", b"No.", b"\x0c"):
        assert part in stream


def test_an_auto_column_is_as_wide_as_the_code_with_its_quiet_zones():
    # Version 2 has 25 modules. With 4 more on each side, at 4 dots, that is 11 cells; one more is the gap.
    paper = printed(CODE_BESIDE_TEXT, EPSON, {"url": URL})
    assert places(paper)["Till 4"][0] == 12 * 12
    assert ink_box(paper)[:2] == (16, 16)
    assert paper.y == 33 * 4


@pytest.mark.parametrize(("valign", "top"), [("top", 0), ("middle", 35), ("bottom", 70)])
def test_valign_places_a_cell_beside_a_picture(valign, top):
    source = f'table columns=[auto, *]:\n  row:\n    cell:\n      image {{{{ logo }}}}\n    cell "Shop" valign={valign}'
    paper = printed(source, EPSON, {"logo": black(50, 100)})
    assert places(paper) == {"Shop": (72, top)}
    assert paper.y == 100


@pytest.mark.parametrize("printer", TEXT_PRINTERS)
def test_text_beside_text_stays_plain_lines(printer):
    nested = """
        table columns=[8, 20]:
          row valign=bottom:
            cell "Table"
            cell:
              text "Tea" bold
              feed
              row "2 cups" "5.00"
    """
    flat = """
        table columns=[8, 10, 9 right]:
          row "" "<b>Tea</b>" ""
          feed
          row "Table" "2 cups" "5.00"
    """
    assert bytes(job_of(nested, printer)) == bytes(job_of(flat, printer))


def test_valign_moves_plain_cells_by_whole_lines():
    source = """
        table columns=[3, 3, 3]:
          row valign=middle:
            cell "a\\nb\\nc"
            cell "m"
            cell "z" valign=bottom
    """
    assert [line.rstrip() for line in lines_of(source)] == ["a", "b   m", "c       z"]


def test_a_box_in_a_cell_shares_its_lines_with_the_text_beside_it():
    source = """
        table columns=[auto, *]:
          row valign=middle:
            cell:
              box:
                text "42"
            cell "Your number"
    """
    assert [line.rstrip() for line in lines_of(source)] == ["┌────┐", "│ 42 │ Your number", "└────┘"]


def test_text_that_goes_on_below_a_picture_is_plain_lines_again():
    source = 'table columns=[auto, *]:\n  row:\n    cell:\n      image {{ logo }}\n    cell "a\\nb\\nc\\nd"'
    paper = printed(source, "generic-80", {"logo": black(40, 50)})
    assert [(mark.text, mark.y) for mark in paper.marks if mark.text] == [("     c", 60), ("     d", 90)]


def test_a_cells_blocks_take_the_columns_alignment_and_not_the_tables():
    source = """
        table columns=[10, 10 right] align=center:
          row:
            cell:
              text "a"
            cell:
              text "b"
              text "c" align=left
    """
    assert places(printed(source, EPSON)) == {"a": (156, 0), "b": (396, 0), "c": (288, 30)}


@pytest.mark.parametrize("printer", PRINTERS)
def test_a_border_runs_unbroken_past_a_picture(printer):
    source = 'table columns=[auto, *] border=single:\n  row:\n    cell:\n      qr "A"\n    cell "Scan me"'
    job = job_of(source, printer)
    assert [symbol.text for symbol in scan(job)] == ["A"]
    paper = printed(source, printer)
    left, top, _, bottom = ink_box(paper)
    if printer not in DOT_MATRIX and "generic" not in printer:
        assert all("1" in row[left : left + 2] for row in paper.planes()[0].bits()[top:bottom])


@pytest.mark.parametrize("printer", [EPSON, "woosim-rx", "generic-58", "star-tsp650ii", "star-tsp100"])
def test_upside_down_turns_a_row_of_blocks_whole(printer):
    def dots(source):
        image = printed(source, printer, {"logo": black(30, 50)}).planes()[0].to_image()
        return image.crop(image.getbbox())

    row = 'table columns=[auto, *] {}:\n  row:\n    cell:\n      image {{{{ logo }}}}\n    cell "Fq 7"'
    assert dots(row.format("upside_down")).tobytes() == dots(row.format("")).rotate(180).tobytes()


def test_a_page_and_turned_text_can_stand_in_a_cell_and_a_row_of_blocks_in_a_page():
    source = """
        row:
          cell:
            text "up" upside_down
          cell:
            page width=30mm height=20mm:
              rect 0 0 100% 100%
              at 1mm 1mm:
                qr "in"
        page:
          at 0 0:
            row:
              cell "beside"
              cell:
                qr "out"
    """
    for printer in (EPSON, "woosim-rx", "generic-80"):
        assert sorted(symbol.text for symbol in scan(job_of(source, printer))) == ["in", "out"]


@pytest.mark.parametrize(
    ("source", "line", "message"),
    [
        ("row:\n  cell:\n    cut", 3, "device statements cannot stand inside a cell"),
        ('row:\n  cell "a":\n    text "b"', 2, "either a string or a block"),
        ('row:\n  qr "a"', 2, "only 'cell' statements belong"),
        ('row "a" valign=center', 1, "is not a valid valign"),
        ('table columns=[2, *]:\n  row:\n    cell span=3:\n      text "a"', 2, "more cells than"),
        ('cell:\n  text "a"', 1, "belongs directly in a row"),
    ],
)
def test_misuse_is_an_error_at_its_line(source, line, message):
    error = error_of(source)
    assert message in error.message
    assert error.location.line == line


def test_a_fixed_column_grows_rather_than_spoil_its_code():
    source = 'table columns=[3, *]:\n  row:\n    cell:\n      qr "A"\n    cell "b"'
    assert places(printed(source, EPSON))["b"][0] == 11 * 12


def nested(depth):
    lines = [f"{'    ' * level}row:\n{'    ' * level}  cell:" for level in range(depth)]
    return "\n".join([*lines, "    " * depth + 'text "deep"'])


def test_deep_nesting_prints_up_to_the_limit_and_is_then_refused():
    assert lines_of(nested(19)) == ["deep"]
    assert "limit nesting" in error_of(nested(21)).message
