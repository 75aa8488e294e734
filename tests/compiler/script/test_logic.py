"""Loops, conditions, definitions, and the files that a template is made of."""

import dataclasses
import enum
from types import SimpleNamespace

import jinja2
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


def test_every_field_of_loop():
    source = """
        for n in [5, 5, 7]:
          text "{{ loop.index0 }}{{ loop.revindex }}{{ loop.revindex0 }} {{ loop.first }} {{ loop.cycle('a', 'b') }}"
          text "{{ loop.previtem | default('-') }}{{ loop.nextitem | default('-') }} {{ loop.changed(n) }}"
    """
    assert lines_of(source) == ["032 true a", "-5 true", "121 false b", "57 false", "210 false a", "5- true"]


def test_loop_is_no_list():
    assert "a list is needed here" in error_of('for n in [1, 2]:\n  text "{{ 9 in loop }}"').message


def nested(header, depth, innermost):
    return "".join(f"{' ' * level}{header}\n" for level in range(depth)) + " " * depth + innermost


@pytest.mark.parametrize("header", ["for n in [n + 1]:", "for _ in [1] if n:", "if n:"])
def test_logic_nests_deeper_than_pythons_own(header):
    options = {"data": {"n": 1}, "limits": receiptc.Limits(nesting=60)}
    assert lines_of(nested(header, 50, 'text "{{ n }}"'), **options) == ["51" if "+" in header else "1"]
    assert error_of(nested(header, 50, 'text "{{ n / 0 }}"'), **options).location[1:3] == (51, 60)


@pytest.mark.parametrize("number", [0, 49, 50, 599, 600])
def test_a_long_chain_of_conditions(number):
    branches = "".join(f'elif n == {other}:\n  text "{other}"\n' for other in range(1, 600))
    source = f'if n == 0:\n  text "0"\n{branches}else:\n  text "600"'
    assert lines_of(source, data={"n": number}) == [str(number)]


def test_errors_and_warnings_keep_their_places_in_a_long_template():
    source = "set total = 0\n" + "set total = total + item.price\n" * 600
    job = receiptc.loads(source + 'text "a {{ total | expect(false, total, warn=true) }}"')
    [warning] = job.compile({"item": {"price": 2}}, "wincor-th180").warnings
    assert (warning.message, warning.location[1:3]) == ("1200", (602, 12))
    assert error_of(source + "set x = total.y + 1", data={"item": {"price": 2}}).location.line == 602


def test_variables_may_have_the_names_that_compiled_code_uses():
    names = ["scope", "look", "out", "expansion", "items", "item", "parts", "texts", "owner", "first", "text", "type"]
    source = "".join(f"set {name} = {number}\n" for number, name in enumerate(names))
    source += f'for form in [1]:\n  text "{{{{ {" + ".join(names)} + form }}}} {{}}"'
    assert lines_of(source) == ["67 {}"]


def test_filters_that_were_written_for_jinja():
    filters = {
        "or_else": jinja2.filters.do_default,
        "same": lambda value: value,
        "shout": lambda value: f"{value}!",
        "field": jinja2.pass_environment(lambda environment, value, name: environment.getitem(value, name)),
        "loud": jinja2.pass_context(lambda context, value: context.environment.call_filter("upper", value)),
    }
    source = "text \"{{ gone | or_else('a') }} {{ gone | same | optional('b') }} {{ m | field('k') | loud }}\""
    assert lines_of(source, data={"m": {"k": "c"}}, filters=filters) == ["a b C"]
    assert error_of('text "{{ gone | shout }}"', filters=filters).message == "'gone' is not defined"


def test_jinjas_own_undefined_value_is_missing_too():
    data = {"note": jinja2.Undefined(name="note")}
    assert lines_of("text \"{{ note | default('none') }}\"", data=data) == ["none"]
    assert error_of('text "{{ note }}"', data=data).message == "'note' is undefined"


@pytest.mark.parametrize("change", ["set n = n * 2", "style:\n    set n = n * 2", 'include "double"'])
def test_a_loops_variable_can_be_set_inside_it(change, tmp_path):
    (tmp_path / "double.rcpt").write_text("set n = n * 2")
    source = f'for n in [1, 2]:\n  {change}\n  text "{{{{ n }}}}"'
    assert lines_of(source, folder=tmp_path) == ["2", "4"]


def test_loops_inside_each_other_keep_their_own_items():
    source = 'for a in [1]:\n  for b in [2]:\n    for a in [3]:\n      text "{{ a }}{{ b }}"\n  text "{{ a }}"'
    assert lines_of(source) == ["32", "1"]


def test_a_statement_that_would_take_a_gigabyte_to_compile_is_refused():
    error = error_of('set x = 1\ntext "' + ("{{ [" + "a.b," * 100 + "] }}") * 1000 + '"')
    assert (error.message, error.location.line) == ("this expression is too long, too deep or malformed", 2)
