"""Templates and profiles that were written for release 1.0.0 print what they printed then."""

import json
from pathlib import Path

import pytest
import zxingcpp
from PIL import ImageChops, ImageFilter, ImageFont, ImageOps

import receiptc

HERE = Path(__file__).parent
TEMPLATES = HERE / "templates"
CASES = json.loads((HERE / "templates.json").read_bytes())
SYMBOLS = json.loads((HERE / "symbols.json").read_bytes())


@pytest.fixture(scope="module")
def fonts(tmp_path_factory):
    """A folder with a font of the user's own. Pillow carries one, so none is stored here."""
    folder = tmp_path_factory.mktemp("fonts")
    (folder / "own.ttf").write_bytes(ImageFont.load_default(10).font_bytes)
    return folder


def words_of(text):
    """The words of each line. Whether dots travel as an image or as characters is the optimizer's choice."""
    lines = text.replace("[image]", " ").replace("▯", " ").splitlines()
    return [line.split() for line in lines if line.strip()]


def ink_of(image):
    return image.convert("L").point(lambda level: 255 if level < 128 else 0)


def stray_share(ink, other):
    """The share of the dots in `ink` that are not on or beside a dot in `other`."""
    strays = ImageChops.subtract(ink, other.filter(ImageFilter.MaxFilter(3)))
    return strays.histogram()[255] / ink.histogram()[255]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_template_prints_what_it_printed(case, fonts):
    printer = HERE / case["printer"] if case["printer"].endswith(".toml") else case["printer"]
    data = json.loads((HERE / case["data"]).read_bytes()) if case["data"] else None
    template = receiptc.load(HERE / case["template"], search_paths=[TEMPLATES / "shared", fonts])
    today = receiptc.render(template.compile(data, printer, strict=case["strict"]))

    if case["text"]:
        text = (HERE / "printed" / f"{case['name']}.txt").read_text(encoding="utf-8")
        assert words_of(today.info["text"]) == words_of(text)
    if case["paper"]:
        # Both streams are drawn today, so the preview's stand-in font may change.
        released = receiptc.render((HERE / "printed" / f"{case['name']}.bin").read_bytes(), printer)
        assert ink_of(released).getbbox()
        assert today.size == released.size
        if case["paper"] == "same":
            assert ImageChops.difference(today.convert("RGB"), released.convert("RGB")).getbbox() is None
        else:
            # Drawn letters may differ by a dot at their edges, with the version of the rasteriser.
            assert stray_share(ink_of(today), ink_of(released)) < 0.02
            assert stray_share(ink_of(released), ink_of(today)) < 0.02


@pytest.mark.parametrize("symbol", SYMBOLS, ids=lambda symbol: symbol["case"])
def test_a_symbol_keeps_its_content_and_size(symbol):
    data = {"case": symbol["case"], "content": symbol["content"]}
    paper = receiptc.render(receiptc.load(TEMPLATES / "symbols.rcpt").compile(data, "wincor-th180", strict=True))
    alone = paper.crop(ink_of(paper).getbbox())
    found = zxingcpp.read_barcodes(ImageOps.expand(alone, 40, "white"))
    # Readers differ in whether they pad a UPC code with zeros.
    assert [code.text.lstrip("0") for code in found[:1]] == [symbol["scanned"].lstrip("0")]
    assert list(alone.size) == pytest.approx(symbol["ink"], abs=2)


def test_a_custom_filter_keeps_its_name():
    names = ("later", "now", "sum_by", "total_by", "italic")
    source = "".join(f'text "{{{{ 1 | {name} }}}}"\n' for name in names)
    template = receiptc.loads(source, filters=dict.fromkeys(names, lambda value: f"own{value}"))
    job = template.compile(None, "wincor-th180", strict=True)
    assert receiptc.render(job).info["text"].split() == ["own1"] * len(names)
