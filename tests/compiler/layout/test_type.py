"""Leaders, titles in rules, indents, italic and strike, and the kinds of border."""

from textwrap import dedent, indent

import pytest
from scanning import scan
from support import PRINTERS, TEXT_PRINTERS, bytes_of, error_of, ink_box, job_of, lines_of, printed

EPSON = "epson-tm-t20"


def lines(source, data=None):
    """The lines in a room of 20 characters."""
    narrowed = "box border=none padding=0 width=20:\n" + indent(dedent(source), "  ")
    return [line.rstrip() for line in lines_of(narrowed, EPSON, data)]


def bits(source, printer=EPSON):
    return printed(source, printer).planes()[0].bits()


@pytest.mark.parametrize("printer", TEXT_PRINTERS)
def test_a_leader_fills_the_gap_on_every_printer(printer):
    (line,) = lines_of('row "Soup" "4.50" leader="."', printer)
    assert line == f"Soup {'.' * (len(line) - 10)} 4.50"
    assert len(line) == len(lines_of('row "Soup" "4.50"', printer)[0])


def test_a_tables_leaders_stand_under_each_other_and_a_row_can_do_without():
    source = """
        table columns=[1, *, auto right] leader=". ":
          row "2" "Tea" "5.00"
          row "1" "Cake" "3.10"
          row "1" "A very long name" "9.00"
          row "" "Total" "17.10" leader=none
    """
    assert lines(source) == [
        "2 Tea . . . .   5.00",
        "1 Cake  . . .   3.10",
        "1 A very long   9.00",
        "  name",
        "  Total        17.10",
    ]


def test_a_leader_mirrors_and_stops_at_a_border():
    assert lines('row "a" "b" leader="." dir=rtl') == ["b " + "." * 16 + " a"]
    assert lines('table columns=[*, 6 right] border=single leader=".":\n  row "a" "b"')[1] == "│a .........│.... b│"


def test_a_title_stands_in_its_rule():
    assert lines('rule title="Drinks"') == ["────── Drinks ──────"]
    assert lines('rule double title="{{ name }}" align=start', {"name": "Tea"}) == ["══ Tea ═════════════"]
    assert lines('style align=right:\n  rule "*" title="A"') == ["******** A *********"]
    assert lines('rule title="{{ name }}"', {"name": ""}) == ["─" * 20]


def test_a_title_that_is_too_long_stands_under_its_rule():
    assert lines('rule title="Drinks and other things"') == ["─" * 20, "  Drinks and other", "       things"]


def test_a_title_stands_in_a_border():
    assert lines('box:\n  text "a"\n  rule title="B"\n  text "c"')[2] == "├─────── B ────────┤"
    assert lines('table border=single:\n  rule title="Top"\n  row "a" "b"')[0] == "┌────── Top ─────┬─┐"


def test_an_indent_sets_in_the_lines_that_wrapping_starts():
    source = 'text "- one two three four five six seven eight\\n- nine" indent=2'
    assert lines(source) == ["- one two three four", "  five six seven", "  eight", "- nine"]
    assert lines(f'text "{"x" * 40}" indent=4') == ["x" * 20, "    " + "x" * 16, "    xxxx"]
    assert lines('text "one two three four five" indent=2 dir=rtl')[1] == "five".rjust(18)
    assert lines('row "one two three four five" "9.00" indent=1') == ["one two three   9.00", " four five"]


def test_rules_stand_between_all_rows():
    table = 'table columns=[2, 2] rules {}:\n  row "a" "b"\n  row "c" "d"\n  rule\n  row "e" "f"'
    assert lines(table.format("")) == ["a  b", "─────", "c  d", "─────", "e  f"]
    assert lines(table.format("border=single"))[1:6] == ["│a │b │", "├──┼──┤", "│c │d │", "├──┼──┤", "│e │f │"]


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize(("flag", "tag"), [("italic", "i"), ("strike", "s")])
def test_italic_and_strike_change_the_dots_alike_as_flag_and_tag(printer, flag, tag):
    assert bits(f'text "Hill" {flag}', printer) == bits(f'text "<{tag}>Hill</{tag}>"', printer)
    assert bits(f'text "Hill" {flag}', printer) != bits('text "Hill"', printer)


def test_italic_leans_to_the_right_and_loses_no_ink():
    upright, slanted = bits('text "|MW"'), bits('text "|MW" italic')
    inked = [row for row in slanted if "1" in row]
    assert inked[0].index("1") - inked[-1].index("1") >= 3
    assert "".join(slanted).count("1") == "".join(upright).count("1")


def test_a_strike_runs_through_the_blanks_too_and_leaves_the_rest_of_its_line_as_text():
    source = 'text "was <s>9 90</s> now"'
    assert bits(source)[12][48:96] == "1" * 48
    assert b"was " in bytes_of(source, EPSON)


@pytest.mark.parametrize("text", ["<s>", "a <i> b", "</i>", "</s> <s>", "<i>a</s>"])
def test_a_lone_new_tag_is_text(text):
    assert lines(f'text "{text}"') == [text]
    assert lines(f'text "<b>{text}</b>"') == [text]


def test_new_tags_are_text_in_a_symbols_data():
    assert [found.text for found in scan(job_of('qr "<i>a</i>"'))] == ["<i>a</i>"]


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("attributes", ["invert", "rotate"])
def test_an_underline_that_the_printer_would_drop_is_drawn(printer, attributes):
    assert bits(f'text "ab" {attributes} underline', printer) != bits(f'text "ab" {attributes}', printer)


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("border", ["dashed", "rounded"])
def test_each_kind_of_border_looks_its_own_and_takes_the_same_room(printer, border):
    source = 'box border={}:\n  text "a"\n  rule\n  text "b"'
    assert bits(source.format(border), printer) != bits(source.format("single"), printer)
    assert printed(source.format(border), printer).y == printed(source.format("single"), printer).y


def test_a_rounded_border_lacks_its_corners():
    left, top, _, _ = ink_box(printed('box:\n  text "a"', EPSON))
    assert "1" in bits('box:\n  text "a"')[top][left : left + 2]
    assert "1" not in bits('box border=rounded:\n  text "a"')[top][left : left + 2]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('row "a" "b" leader=" "', "not a valid leader"),
        ('text "a" leader="."', "has no attribute 'leader'"),
        ('text "a b" indent=-1', "not a valid indent"),
        (f'text "{"a " * 40}" indent=99', "wider than the room"),
        ('rule title="<b>a"', "never closed"),
        ('box border=round:\n  text "a"', "not a valid border"),
        ("receipt landscape=wide", "not a valid landscape"),
    ],
)
def test_misuse_is_an_error(source, message):
    assert message in error_of(source).message
