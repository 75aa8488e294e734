import json
import re

import pytest
from jsonschema import Draft202012Validator
from support import EXAMPLES, ROOT, TH180

import receiptc
from receiptc.authoring.draft import Draft
from receiptc.authoring.sampling import make_sample
from receiptc.authoring.schema import sample_of, schema_of

WITH_DATA = [path for folder in (EXAMPLES, ROOT / "stdlib_templates") for path in sorted(folder.glob("*.json"))]
# The fiscal sales differ only in one block, and each takes a second.
WITH_DATA.append(ROOT / "stdlib_templates" / "fiscal" / "nfce_sale.json")
WITH_DATA = [path for path in WITH_DATA if path.with_suffix(".rcpt").exists()]


def paths_in(schema, path=""):
    """Each field's path, with a question mark after each part that is optional."""
    inner = {"[]": schema.get("items"), "{}": schema.get("additionalProperties")}
    for name, field in schema.get("properties", {}).items():
        inner[f".{name}" + "?" * (name not in schema.get("required", ()))] = field
    found = [leaf for step, part in inner.items() if part is not None for leaf in paths_in(part, path + step)]
    return found or [path.removeprefix(".")]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('text "{{ shop.name }} {{ shop["tax id"] }}"', "shop.name, shop.tax id"),
        ('for i in items:\n  text "{{ i.name }} {{ loop.index }} {{ unit }}"', "items[].name, unit?"),
        ('text "{{ a | optional }}{{ b | default(c) }}"\nif d is defined:\n  text "{{ d }}"', "a?, b?, c?, d?"),
        ('if coupon | optional:\n  text "{{ coupon.code }}"', "coupon?.code"),
        ('if paid:\n  text "{{ card.number }}"', "paid, card?.number?"),
        ('set total = 0\nset s = shop\ntext "{{ total }} {{ s.name }} {{ printer.name }}"', "shop.name"),
        ('set x = a\nif c:\n  set x = b\ntext "{{ x.name }}"', "a?.name?, c, b?.name?"),
        ('def f(who, other=none):\n  text "{{ who.name }}"\nf(guest)\ndef unused():\n  feed {{ n }}', "guest.name"),
        ("def f(node):\n  for child in node.children:\n    f(child)\nf(tree)", "tree.children[]"),
        ('for key, value in prices.items():\n  row "{{ key }}" "{{ value.net }}"', "prices{}.net"),
        ("text \"{{ items | sum(attribute='price') }}\"", "items[].price"),
        ("for rate, group in items | groupby('rate'):\n  text \"{{ group[0].name }}\"", "items[].rate, items[].name?"),
        ('for i in items if i.shown:\n  text "{{ i.name }}"', "items[].shown, items[].name?"),
        ('text "{{ a.b if c else d }}{{ e and f }}"', "c, a?.b?, d?, e, f?"),
        ('text "{{ labels.get("total", "Total") }}"', "labels.total?"),
        ('set words = labels | in_language\ntext "{{ words.total | default("Total") }}"', "labels?.total?, language?"),
        ('text "{{ (card | expect(ok, "no")).number }}"', "card.number, ok"),
        ("set sums = items | sum_by('rate', 'price', times='qty')", "items[].rate, items[].price, items[].qty"),
        ("set sums = items | sum_by('rate', 'price', default=0)", "items[].rate?, items[].price"),
        ('for name in ["a", "b"]:\n  text "{{ shop[name] }}"', "shop?.a?, shop?.b?"),
        ('def f(key):\n  text "{{ shop[key] }}"\nf("name")', "shop.name?"),
    ],
)
def test_fields(source, expected):
    assert paths_in(schema_of(Draft(source))) == expected.split(", ")


def test_types_follow_from_use():
    fields = schema_of(Draft('row "{{ a | money }}{{ a }}" "{{ b | date }}" "{{ c | optional(7) * 2 }}"'))["properties"]
    assert [field["type"] for field in fields.values()] == [
        ["number", "string"],
        "string",
        ["number", "string", "null"],
    ]
    assert fields["c"]["default"] == 7


def test_a_replaced_block_is_not_read():
    base = 'extends "std/retail_sale"\nblock header:\n'
    assert "shop" not in schema_of(Draft(base + "  rule"))["properties"]
    assert "shop" in schema_of(Draft(base + "  super()"))["required"]


@pytest.mark.parametrize("path", WITH_DATA, ids=lambda path: path.stem)
def test_the_schema_takes_real_data_and_the_sample_prints(path):
    source = path.with_suffix(".rcpt")
    draft = Draft(source.read_text(encoding="utf-8"), str(source))
    schema, sample, data = schema_of(draft), make_sample(draft), json.loads(path.read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    Draft202012Validator(schema).validate(data)
    Draft202012Validator(schema).validate(sample.data)
    template = receiptc.load(source)
    if path.parent.name == "fiscal":
        # No made-up value can stand in for what a till has signed.
        [finding] = sample.findings
        assert "nfce.key" in finding.diagnostic.message
    else:
        template.compile(sample.data, "epson-tm-t20", strict=True)
    assert schema["required"]
    for name in schema["required"]:
        with pytest.raises(receiptc.ReceiptError):
            template.compile({key: value for key, value in data.items() if key != name}, TH180)


def test_the_sample_suits_what_takes_it():
    source = (
        "receipt locale={{ l }} currency={{ c }}\n"
        'text "{{ t | time }}" align={{ a }} bold={{ b }} size={{ s }}\n'
        'image {{ logo }}\nbarcode ean13 "{{ code }}"\nfeed {{ n }}\n'
        'text "{{ {19: "A", 7: "B"}[rate] }}"'
    )
    assert len(receiptc.loads(source).compile(sample_of(Draft(source)), TH180, strict=True))


def test_the_sample_guesses_where_no_use_shows_a_kind():
    source = 'set a = [kind == "to go", "vip" in tags, notes | length, rates[code], "%d" | format(no), 1 if paid]'
    sample = make_sample(Draft(source))
    guessed = {"kind": "to go", "tags": ["vip"], "notes": [1], "code": "key", "no": 1, "paid": True}
    assert json.dumps({name: sample.data[name] for name in guessed}) == json.dumps(guessed)
    assert not sample.findings


def test_the_sample_says_where_made_up_values_do_not_do(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text(
        'text "{{ key | expect(key | length == 44, "a key has 44 digits") }} {{ card.name | optional }}"\n'
        "if card.code | optional:\n"
        '  text "{{ card.code | expect(card.code.startswith("V"), "a code starts with V") }}"'
    )
    result = cli("schema", "a.rcpt", "--sample")
    assert (result.status, json.loads(result.out)) == (0, {"key": "Key", "card": {"name": "Name"}})
    assert re.search(r"left out.*: card.code\n.*a.rcpt:1:10: a key has 44 digits", result.err)


def test_the_command(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "{{ größe }}"', encoding="utf-8")
    assert json.loads(cli("schema", "a.rcpt").out)["required"] == ["größe"]
    assert json.loads(cli("schema", "a.rcpt", "--sample").out) == {"größe": "Größe"}
    (tmp_path / "a.rcpt").write_text('import "nowhere"')
    assert cli("schema", "a.rcpt")[:2] == (1, b"")
    assert "this is a picture" in cli("schema", EXAMPLES / "logo.png").err
