"""Files as people save them give the same bytes as clean ones; what is ambiguous gets a message."""

import codecs
import re

import pytest
from support import TH180

FILES = {
    "a.rcpt": 'include "part"\nfor i in items:\n  if i.price:\n    row "{{ i.name }}" "{{ i.price | money }}"\n',
    "part.rcpt": 'text "Café"\n',
    "d.json": '{\n  "items": [{"name": "Thé", "price": 2.50}]\n}\n',
    "d.toml": '[[items]]\n  name = "Thé"\n  price = 2.50\n',
    "d.yaml": "items:\n  - name: Thé\n    price: 2.50\n",
    "till.toml": 'extends = "wincor-th180"\n  width = 384\n',
    "receiptc.toml": '[[receipt]]\n  template = "a.rcpt"\n  data = "d.*"\n  name = "x"\n  printers = "till.toml"\n',
}
WAYS = {
    "mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16, no mark": lambda text: text.encode("utf-16-le"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: re.sub(r"(?m)^(  )+", lambda blanks: "\t" * (len(blanks[0]) // 2), text).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "trailing blanks": lambda text: text.replace("\n", "  \n\n").encode(),
}
EXPECTED = b"\x1b@Caf\x82\nTh\x82\x1b$\x44\x01$2.50\n"


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("data", ["d.json", "d.toml", "d.yaml"])
def test_every_file(cli, tmp_path, way, data):
    folder = tmp_path / "mes reçus [2]"
    folder.mkdir()
    for name, text in FILES.items():
        (folder / name).write_bytes(WAYS[way](text.replace("d.*", data)))
    assert cli("compile", folder / "a.rcpt", "-d", folder / data, "-p", folder / "till.toml") == (0, EXPECTED, "")
    assert cli("build", folder).status == 0
    assert (folder / "build" / "x.d.till.bin").read_bytes() == EXPECTED


CSV = {
    "clean": "name,code,price\nThé,0012,2.50\nCake,0345,1234.00\n",
    "semicolons and decimal commas": "name;code;price\nThé;0012;2,50\nCake;0345;1.234,00\n",
    "quoted decimal commas": 'name,code,price\nThé,0012,"2,50"\nCake,0345,"1,234.00"\n',
    "tabs": "name\tcode\tprice\nThé\t0012\t2.50\nCake\t0345\t1234\n",
    "empty rows": "\nname,code,price\n\nThé,0012,2.50\n,,\nCake,0345,1234.00\n\n",
    "letter case": "NAME, Code, Price \nThé, 0012, 2.50\nCake, 0345, 1234.00\n",
    "title": "Prices, spring\n\nname,code,price\nThé,0012,2.50\nCake,0345,1234.00\n",
    "padded title": "Prices;;\n;;\nName;Code;Price\nThé;0012;2,5\nCake;0345;1234\n",
    "declared separator": "sep=;\nname;code;price\nThé;0012;2.50\nCake;0345;1234\n",
}


@pytest.mark.parametrize("way", ["mark", "utf-16", "crlf", "no final newline"])
@pytest.mark.parametrize("kind", CSV)
def test_csv(cli, tmp_path, kind, way):
    line = 'text "{{ name }} {{ code }} {{ price | money }}"'
    (tmp_path / "one.rcpt").write_text(line)
    (tmp_path / "all.rcpt").write_text("for r in rows:\n  " + line.replace("{{ ", "{{ r."))
    (tmp_path / "d.csv").write_bytes(WAYS[way](CSV[kind]))
    lines = [b"Th\x82 0012 $2.50\n", b"Cake 0345 $1,234.00\n"]
    assert cli("compile", "all.rcpt", "-d", "d.csv", "-p", TH180) == (0, b"\x1b@" + b"".join(lines), "")
    assert cli("batch", "one.rcpt", "d.csv", "-p", TH180, "-o", "out", "-j", 1).status == 0
    assert [path.read_bytes()[2:] for path in sorted((tmp_path / "out").iterdir())] == lines


@pytest.mark.parametrize(
    ("name", "content", "cause", "way_out"),
    [
        ("d.json", '{"x": "é"}'.encode("cp1252"), "d.json:1:8: error: byte E9h", "UTF-8"),
        ("d.csv", "x;y\né;1".encode("cp1252"), "legacy code page", "UTF-8"),
        ("d.csv", b"x;y\n1,234;1", "ambiguous", "decimal point"),
        ("d.csv", b"x;y\n1.234;2,50", "ambiguous", "decimal point"),
        ("d.csv", b"x,y\n,1", "empty", "default"),
        ("d.json", b'[{"x": "1,234"}]', "ambiguous", "decimal point"),
        ("d.json", b'[{"x": 1,50}]', "d.json:1:10", "decimal point"),
        ("d.json", b'[{"x": 0123}]', "d.json:1:9", "in quotes"),
        ("d.json", b'[{"x": null}]', "null", "default"),
        ("d.json", b'[{"x": 1, "x": 2}]', "twice", "remove"),
        ("d.json", "[{“x”: 1}]".encode(), "d.json:1:3", "curly"),
        ("d.toml", "x = “1”".encode(), "d.toml:1:5", "curly"),
        ("d.toml", b"x = 0123", "d.toml:1:6", "in quotes"),
        ("d.yaml", "- x: “1”".encode(), "d.yaml:1:6", "curly"),
        ("d.yaml", b"- x:", "null", "default"),
        ("d.yaml", b"- x: !!python/object:os.system {}", "not valid YAML", "quotes"),
    ],
)
def test_what_is_ambiguous_is_named(cli, tmp_path, name, content, cause, way_out):
    (tmp_path / "a.rcpt").write_text('text "{{ rows[0].x | money }}"')
    (tmp_path / name).write_bytes(content)
    outcome = cli("compile", "a.rcpt", "-d", name, "-p", TH180)
    assert outcome.status == 1
    assert cause in outcome.err
    assert way_out in outcome.err.partition("hint:")[2]


@pytest.mark.parametrize("name", ["d.yaml", "d.csv"])
def test_barcode_digits_keep_their_leading_zeros(cli, tmp_path, name):
    (tmp_path / "a.rcpt").write_text("barcode upca {{ rows[0].code }}")
    (tmp_path / name).write_text("- code: 01234567010" if name == "d.yaml" else "code\n01234567010")
    assert b"\x1dkA\x0b01234567010" in cli("compile", "a.rcpt", "-d", name, "-p", TH180).out
