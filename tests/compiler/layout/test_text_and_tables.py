"""Where characters land, read back from the virtual printers."""

import pytest
from support import DOT_MATRIX, PRINTERS, TEXT_PRINTERS, bytes_of, ink_box, job_of, lines_of, printed

from receiptc.backends.profiles import load_profile
from receiptc.rendering import paper_of

NARROW = "wincor-th180:width=384"


def test_text_wraps_at_spaces_and_hyphens():
    source = 'text "Returns are taken within thirty-one days with this receipt"'
    assert lines_of(source, NARROW) == ["Returns are taken within thirty-", "one days with this receipt"]


@pytest.mark.parametrize(("overflow", "shown"), [("clip", "a" * 32), ("ellipsis", "a" * 29 + "...")])
def test_overflow(overflow, shown):
    assert lines_of(f'text "{"a" * 40}" overflow={overflow}', NARROW) == [shown]


def test_alignment_and_margins():
    source = """
        text "ab" align=center
        text "ab" align=right margin=[0, 2]
        text "ab" margin=3mm
    """
    assert [mark.x for mark in printed(source, NARROW).marks if mark.text.strip()][:2] == [180, 336]
    assert lines_of(source, NARROW)[2] == "  ab"


def test_a_loose_row_gives_the_spare_width_to_its_first_cell():
    assert lines_of('row "A rather long name for a cup of tea" "2" "12.50"', NARROW) == [
        "A rather long name for a 2 12.50",
        "cup of tea",
    ]


def test_every_kind_of_column():
    source = """
        table columns=[auto right, 2*, * center, 25% right] gap=1:
          row "1" "a" "b" "c"
          row "100" "d" "e" "f"
    """
    # 29 characters beside the gaps: 3 for auto, 7 for a quarter, and 19 shared as 13 and 6.
    assert lines_of(source, NARROW) == ["  1 a               b          c", "100 d               e          f"]


@pytest.mark.parametrize(("locale", "mark"), [("en_US", "."), ("de_DE", ",")])
def test_decimal_column(locale, mark):
    source = f"""
        receipt locale="{locale}"
        table columns=[8 decimal]:
          row "1{mark}5"
          row "12{mark}345"
          row "7"
    """
    assert lines_of(source, NARROW) == [f"   1{mark}5", f"  12{mark}345", "   7"]


@pytest.mark.parametrize("printer", TEXT_PRINTERS)
def test_a_long_word_is_broken_inside_its_cell(printer):
    assert lines_of('table columns=[5, 4 right]:\n  row "Watermelon" "3.00"', printer) == ["Water 3.00", "melon"]


def test_an_amount_widens_its_column_rather_than_break():
    source = 'table columns=[*, 4 right] overflow=clip:\n  row "Car" "12,345.00"'
    assert lines_of(source, NARROW) == ["Car" + "12,345.00".rjust(29)]


def test_borders_join_around_spans():
    source = """
        table columns=[3, 3, 3] border=single:
          row "Title" "x" span=2
          rule
          row "a" "b" "c"
          rule
          row:
            cell "y"
            cell "end" span=2 align=right
    """
    assert lines_of(source) == [
        "┌───────┬───┐",
        "│Title  │x  │",
        "├───┬───┼───┤",
        "│a  │b  │c  │",
        "├───┼───┴───┤",
        "│y  │    end│",
        "└───┴───────┘",
    ]


@pytest.mark.parametrize("printer", [name for name in PRINTERS if name not in DOT_MATRIX])
def test_a_box_has_no_breaks_in_its_side(printer):
    paper = printed('box:\n  text "a"\n  text "b" size=2\n  feed\n  qr "c"', printer)
    left, top, _, bottom = ink_box(paper)
    assert {row[left] for row in paper.planes()[0].bits()[top + 2 : bottom - 2]} == {"1"}


def test_box_and_rules():
    source = """
        box border=double width=8:
          text "Hi"
          rule
          text "a b c d"
        rule "=*"
    """
    assert lines_of(source, NARROW) == [
        "╔══════╗",
        "║ Hi   ║",
        "╠══════╣",
        "║ a b  ║",
        "║ c d  ║",
        "╚══════╝",
        "=*" * 16,
    ]
    assert lines_of('box width=6:\n  text "Hi"', "star-sp300") == ["+----+", "| Hi |", "+----+"]


@pytest.mark.parametrize(("length", "rows"), [("", 30), ("2", 60), ("5mm", 40), ("7dots", 7)])
def test_feed(length, rows):
    first, second = printed(f'text "a"\nfeed {length}\ntext "b"').marks
    assert second.y - first.y == 30 + rows


@pytest.mark.parametrize("printer", PRINTERS)
def test_upside_down_is_the_receipt_turned(printer):
    source = 'text "First"\nrow "Tea" "2.50" bold'
    upright, turned = (
        printed(start + source, printer).planes()[0].to_image() for start in ("", "receipt upside_down\n")
    )
    assert turned.crop(turned.getbbox()).rotate(180).tobytes() == upright.crop(upright.getbbox()).tobytes()


@pytest.mark.parametrize("printer", PRINTERS)
def test_all_lines_are_above_the_cut(printer):
    paper, profile = printed('text "a"\ntext "b"\ntext "g"\ncut', printer), load_profile(printer)
    assert paper.y - profile.cut_distance >= paper.inked_rows
    assert [event.kind for event in paper.events] == ["cut"] * (profile.cutter != "none")


@pytest.mark.parametrize("printer", PRINTERS)
def test_a_last_drawer_opens_in_this_job_or_is_reported(printer):
    job = job_of('text "a"\ncut\ndrawer', printer)
    opened = [event.detail for event in paper_of(job).events if event.kind == "drawer"]
    assert (opened, len(job.warnings)) == ((["1"], 0) if load_profile(printer).drawers else ([], 1))


@pytest.mark.parametrize("printer", PRINTERS)
def test_copies_print_twice_and_open_the_drawer_once(printer):
    source = 'text "A line of some length, to make a macro pay"\ncut\ndrawer'
    once, twice = (paper_of(job_of(start + source, printer)) for start in ("", "receipt copies=2\n"))
    assert sum(row.bit_count() for row in twice.black) == 2 * sum(row.bit_count() for row in once.black) > 0
    assert [e.kind for e in twice.events].count("drawer") == [e.kind for e in once.events].count("drawer")


LEFT_BEHIND = {
    "escpos": "1B2138 1D4201 1B6102 1B7410 1B5202 1B3350 1D4C2000 1B7B01 1B2005 1B440300",
    "impact": "1B2138 1B7201 1B6102 1B7410 1B5202 1B3350 1B7B01 1B2005 1B440300",
    "woosim": "1B2138 1D4201 1B6102 1B7401 1B5202 1B3350 1D4C2000 1B7B01 1B2005 1B440300",
    "sp300": "0E 1B45 1B34 1B50 1B5202 1B30 1B6C03 1B440300",
    "sp700": "0E 1B45 1B34 1B50 1B5202 1B30 1B6C03 1B440300 1B1D6102 1B1D7420 1B2005 1B1E4300",
    "starline": "1B690101 1B45 1B34 1B1D6102 1B1D7420 1B5202 1B30 0F",
}


@pytest.mark.parametrize("printer", TEXT_PRINTERS)
def test_another_programs_settings_do_not_leak_in(printer):
    job = bytes_of('text "Café [1]"\nrow "Tea" "£2"\nrow "Cake" "£3"', printer)
    before = bytes.fromhex(LEFT_BEHIND[load_profile(printer).dialect])
    assert paper_of(before + job, printer).planes() == paper_of(job, printer).planes()


def test_a_lowering_that_changes_the_look_is_a_warning():
    assert "red is printed black" in job_of('text "a" color=red').warnings[0].message
    assert "no tiny font" in job_of('text "a" font=tiny', "epson-tm-t20").warnings[0].message
    assert job_of('text "€"\nqr "a"\ncut', "star-sp300").warnings == ()
    assert "fixed pulse" in job_of("drawer 2 pulse=50", "star-sp300").warnings[0].message


def test_a_form_ends_at_its_length_whatever_it_starts_with():
    assert printed('form lines=20\ntext "A" size=2\nformfeed', "star-sp300").y == 20 * 12


@pytest.mark.parametrize("source", ['text "A" size=2', 'barcode code128 "A"'])
def test_the_sp300_feeds_a_line_before_its_first_graphics(source):
    assert min(mark.y for mark in printed(source, "star-sp300").marks) == 12
