"""Receipts that run from the right. Hebrew is in the printer's own code page, so its lines can be read back."""

import pytest
from support import error_of, ink_box, lines_of, printed

PRINTER = "epson-tm-t20"
TEA = "תה"
# The same word as the paper has it, from left to right.
TEA_ON_PAPER = TEA[::-1]
WIDTH = 48


def lines(source, data=None):
    return [line.rstrip() for line in lines_of(source, PRINTER, data)]


@pytest.mark.parametrize(
    ("attributes", "side"),
    [("", "right"), ("align=start", "right"), ("align=end", "left"), ("align=left", "left"), ("align=right", "right")],
)
def test_start_and_end_follow_the_direction_and_left_and_right_do_not(attributes, side):
    expected = "abc".rjust(WIDTH) if side == "right" else "abc"
    assert lines(f'receipt dir=rtl\ntext "abc" {attributes}') == [expected]


def test_the_default_is_left_to_right_whatever_the_locale_and_auto_follows_it():
    assert lines('receipt locale="he_IL"\nrow "a" "b"') == ["a" + "b".rjust(WIDTH - 1)]
    assert lines('receipt locale="he_IL" dir=auto\nrow "a" "b"') == ["b" + "a".rjust(WIDTH - 1)]
    assert lines('receipt locale="de_DE" dir=auto\nrow "a" "b"') == ["a" + "b".rjust(WIDTH - 1)]
    assert lines('receipt locale="he_IL"\ntext "a" dir=auto\ntext "b" align=end') == [
        "a".rjust(WIDTH),
        "b".rjust(WIDTH),
    ]


def test_columns_spans_and_borders_mirror_and_decimals_still_line_up():
    source = """
        table columns=[2, 6, 6 decimal] border=single dir=rtl:
          row "2" "Tea" "5.5"
          rule
          row "Total" "12.25" span=2
    """
    assert [line.lstrip() for line in lines(source)] == [
        "┌──────┬──────┬──┐",
        "│  5.5 │   Tea│ 2│",
        "├──────┼──────┴──┤",
        "│ 12.25│    Total│",
        "└──────┴─────────┘",
    ]
    assert len(lines(source)[0]) == WIDTH


def test_margins_and_boxes_mirror():
    assert lines('style dir=rtl:\n  text "a" margin=[3, 0]') == ["a".rjust(WIDTH - 3)]
    assert lines('style dir=rtl:\n  box width=7:\n    text "a"')[1] == "│   a │".rjust(WIDTH)
    assert ink_box(printed('receipt dir=rtl\nqr "A"', PRINTER))[2] == 576 - 16


def test_a_block_can_keep_its_own_direction():
    source = 'receipt dir=rtl\ntext "Thanks!" dir=ltr\ntext "Thanks!"\nrow:\n  cell "a" dir=ltr\n  cell "b"'
    assert lines(source) == ["Thanks!", "!Thanks".rjust(WIDTH), "b a"]


def test_each_value_keeps_its_own_order():
    assert lines(f'text "{TEA}: {{{{ phone }}}}"', {"phone": "+966 11 000 1234"}) == [
        f"+966 11 000 1234 :{TEA_ON_PAPER}"
    ]
    assert lines('text "{{ name }}: 3 cups"', {"name": TEA}) == [f"{TEA_ON_PAPER}: 3 cups"]
    assert lines('text "a {{ note }} 12 b"', {"note": "\u202exy"}) == ["a yx 12 b"]


def test_isolates_in_the_text_itself_work():
    assert lines(f'text "{TEA} \\u{{2066}}+1 23\\u{{2069}}"') == [f"+1 23 {TEA_ON_PAPER}"]


def test_a_value_of_several_lines_is_isolated_on_each():
    assert lines('text "{{ note }}" dir=rtl align=left', {"note": "1 2\r\n3 4"}) == ["1 2", "3 4"]


def test_a_line_of_values_alone_runs_as_its_first_value_does():
    assert lines('text "{{ label }}: {{ number }}"', {"label": TEA, "number": "12"}) == [f"12 :{TEA_ON_PAPER}"]


def test_a_wrong_direction_is_an_error():
    assert "is not a valid dir" in error_of('text "a" dir=right').message


def test_decimals_line_up_when_the_sign_stands_left_of_them_on_the_paper():
    source = """
        receipt locale="he_IL" dir=auto
        table columns=[auto decimal]:
          row "{{ 4.5 | money }}"
          row "{{ -14.6 | money(symbol=false) }}"
          row "{{ 120 | number }}"
    """
    first, second, third = lines(source)
    assert first.index(".") == second.index(".") == len(third)
    assert second.endswith("-14.60")
