"""Loops, conditions, definitions, and the files that a template is made of."""

import dataclasses
import enum
from types import SimpleNamespace

import pytest
from support import bytes_of, error_of, lines_of

import receiptc


def test_loop_has_jinjas_loop_variable_filter_and_else():
    source = """
        for n in numbers if n > 1:
          text "{{ loop.index }}/{{ loop.length }} {{ n }}{{ '.' if loop.last else ',' }}"
        else:
          text "none"
    """
    assert lines_of(source, data={"numbers": [1, 2, 3]}) == ["1/2 2,", "2/2 3."]
    assert lines_of(source, data={"numbers": [1]}) == ["none"]


def test_loops_nest_and_unpack():
    source = """
        for name, sizes in menu.items():
          for size in sizes:
            text "{{ name }} {{ size }} {{ loop.index }}"
          text "{{ loop.index }}"
    """
    assert lines_of(source, data={"menu": {"Tea": "SL", "Cola": "M"}}) == ["Tea S 1", "Tea L 2", "1", "Cola M 1", "2"]


@pytest.mark.parametrize(("total", "shown"), [(200, "large"), (20, "medium"), (2, "small")])
def test_choice(total, shown):
    source = """
        if total > 100:   # a comment: with a colon
          text "large"
        elif total > 10:
          text "medium"
        else:
          text "small"
    """
    assert lines_of(source, data={"total": total}) == [shown]


def test_set_adds_up_across_a_loop_and_leaves_the_data_alone():
    data = {"total": 0, "prices": [0.1, 0.2]}
    source = """
        for price in prices:
          set total = total + price
        text "{{ total }}"
    """
    assert lines_of(source, data=data) == ["0.3"]
    assert data == {"total": 0, "prices": [0.1, 0.2]}


def test_definitions_take_defaults_and_names_and_see_the_data():
    source = """
        greet("Hi")
        greet(mark="?", word="So")
        def greet(word, mark="!"):
          text "{{ word }} {{ name }}{{ mark }}"
    """
    assert lines_of(source, data={"name": "you"}) == ["Hi you!", "So you?"]


def test_import_include_extends_and_super(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "tools.rcpt").write_text('def shout(word):\n  text "{{ word | upper }}"\n')
    (tmp_path / "parts" / "foot.rcpt").write_text('import "tools"\nshout(name)\n')
    (tmp_path / "base.rcpt").write_text('block head:\n  text "head"\ninclude "parts/foot"\nblock end:\n  text "end"\n')
    source = """
        extends "base"
        set name = "child"
        block head:
          text "before"
          super()
    """
    assert lines_of(source, folder=tmp_path) == ["before", "head", "CHILD", "end"]


def test_search_paths_and_custom_filters(tmp_path):
    (tmp_path / "brand.rcpt").write_text('text "{{ name | initials }}"')
    filters = {"initials": lambda name: "".join(word[0] for word in name.split())}
    options = {"search_paths": [tmp_path], "filters": filters}
    assert lines_of('include "brand"', data={"name": "Corner Roasters"}, **options) == ["CR"]


def test_data_may_be_any_objects_and_keys_come_before_methods():
    class Size(enum.Enum):
        LARGE = "L"

    @dataclasses.dataclass
    class Sale:
        order: dict
        shop: SimpleNamespace

        @property
        def size(self):
            return Size.LARGE

    data = Sale({"items": ["Tea"]}, SimpleNamespace(name="Shop"))
    assert lines_of('text "{{ order.items[0] }} {{ shop.name }} {{ size }}"', data=data) == ["Tea Shop L"]


def test_any_attribute_may_be_an_expression():
    computed = 'text "A" bold={{ 1 < 2 }} size={{ n }} align={{ side }}'
    assert bytes_of(computed, data={"n": 2, "side": "right"}) == bytes_of('text "A" bold size=2 align=right')


def test_style_is_inherited_and_can_be_undone():
    source = """
        style bold:
          text "A"
          text "B" bold=false
    """
    assert bytes_of(source) == bytes_of('text "<b>A</b>"\ntext "B"')


def test_escapes():
    assert lines_of(r'text "a\"b\\c\<b>\{{ x }}\u{41}\nnext # no comment"') == [
        'a"b\\c<b>{{ x }}A',
        "next # no comment",
    ]


def test_templates_can_ask_about_the_printer():
    source = 'text "{{ printer.columns }} {{ printer.cutter }}"'
    assert lines_of(source, "star-sm:width=384") == ["32 false"]


def test_markup_in_data_is_printed_as_it_is():
    name = r'A\|B {{x}} <b> 12"'
    assert lines_of('text "{{ name }}"', data={"name": name}) == [name]


@pytest.mark.parametrize("control", [chr(code) for code in (*range(9), 11, 12, *range(14, 32), 127, 0x9B)])
def test_control_bytes_in_data_never_reach_the_printer(control):
    job = receiptc.loads('row "{{ x }}" "1"\ntext "<b>{{ x }}</b>"').compile({"x": f"a{control}p"}, "wincor-th180")
    assert bytes(job) == bytes_of('row "ap" "1"\ntext "<b>ap</b>"')
    assert f"U+{ord(control):04X}" in job.warnings[0].message


def test_line_breaks_tabs_and_accents_in_data():
    assert lines_of('text "{{ x }}"', data={"x": "a\r\nb\rc\nd\te\u0301"}) == ["a", "b", "c", "d é"]


@pytest.mark.parametrize("source", ['raw "{{ x }}"', 'command "ESC E" {{ x }}', "command {{ x }}"])
def test_raw_and_command_take_no_data(source):
    assert "takes no data" in error_of(source, data={"x": 1}).message
