"""SVG files: their size, their links, and the limits."""

import base64
import gzip
import io
import sys

import pytest
from PIL import Image
from support import bytes_of, error_of, ink_box, job_of, printed

import receiptc
from receiptc.compiler.pictures.svg_reading import read_svg
from receiptc.core.limits import Clock

T20 = "epson-tm-t20"
SHOWN = "image {{ x }}"
BLACK = '<rect width="100%" height="100%"/>'


def svg(body=BLACK, root='width="40" height="20"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:l="http://www.w3.org/1999/xlink" {root}>{body}</svg>'


def linking(target, attribute="href"):
    return svg(f'<image {attribute}="{target}" width="40" height="20"/>')


def uri(text):
    return "data:image/svg+xml;base64," + base64.b64encode(text.encode()).decode()


def size_of(text, attributes="", printer=T20, **options):
    paper = printed(f"{SHOWN} {attributes}", printer, {"x": text.encode() if "<" in text else text}, **options)
    left, top, right, bottom = ink_box(paper)
    return right - left, bottom - top


def refusal(text, **options):
    error = error_of(SHOWN, T20, {"x": text.encode() if isinstance(text, str) else text}, **options)
    assert error.location.line == 1
    return error.message


@pytest.fixture
def folder(tmp_path):
    """A template's folder, with pictures inside it and beside it."""
    inside = tmp_path / "shop"
    (inside / "art").mkdir(parents=True)
    for path in (tmp_path / "outside.png", inside / "art" / "my ink.png"):
        Image.new("L", (4, 2)).save(path)
    return inside


@pytest.mark.parametrize(
    ("root", "attributes", "size"),
    [
        ('width="40" height="20"', "", (40, 20)),
        ('width="20mm" height="1cm"', "", (160, 80)),
        ('viewBox="5 5 30 20" width="100%"', "height=10mm", (120, 80)),
        ('viewBox="0 0 4 1" width="2000"', "", (512, 128)),
    ],
)
def test_sizes(root, attributes, size):
    body = '<rect x="-9" y="-9" width="9999" height="9999"/>'
    assert size_of(svg(body, root), attributes, "generic-80:width=512") == size


def test_a_square_stays_square_on_a_dot_matrix_head():
    # An inch is 77 dots of two positions each, of which the last is blank, and 72 rows.
    assert size_of(svg(root='width="1in" height="1in"'), printer="star-sp300") == pytest.approx((153, 72), abs=1)


def test_trim():
    assert size_of(svg('<rect x="100" y="50" width="60" height="30"/>', 'width="400" height="200"'), "trim") == (60, 30)


def test_a_hairline_beside_a_solid_shape_is_unbroken():
    body = '<circle cx="50" cy="50" r="50"/><path d="M110 20l80 60" stroke="black" stroke-width="0.2"/>'
    plane = printed(SHOWN, T20, {"x": svg(body, 'width="200" height="100"').encode()}).planes()[0]
    assert all(any(plane.slice(x, x + 1).rows) for x in range(111, 189))


def test_a_hairline_that_runs_between_two_rows_of_dots_is_kept():
    body = '<circle cx="50" cy="50" r="50"/><path d="M110 50h80" stroke="black" stroke-width="0.17"/>'
    plane = printed(SHOWN, T20, {"x": svg(body, 'width="200" height="100"').encode()}).planes()[0]
    assert all(any(plane.slice(x, x + 1).rows) for x in range(111, 189))


def test_text_comes_from_packaged_fonts_whatever_it_names():
    def lettered(family):
        text = svg(f'<text y="20" font-size="20" font-family="{family}">Aש</text>', 'width="60" height="30"')
        return bytes_of(SHOWN, T20, {"x": text.encode()})

    assert lettered("DejaVu Serif") == lettered("Noto Sans") != lettered("monospace")


@pytest.mark.parametrize("words", [("مرحبا", "شكراً"), ("ไทย", "ชาม"), ("हिन्दी", "नमस्ते")], ids=["ar", "th", "hi"])
def test_other_scripts_are_not_empty_boxes(words):
    def lettered(word):
        text = svg(f'<text y="15">Tea<tspan x="0" y="35">{word}</tspan></text>', 'width="200" height="40"')
        return bytes_of(SHOWN, T20, {"x": text.encode()})

    # The two words have as many characters, so their boxes would be the same.
    assert lettered(words[0]) != lettered(words[1])


def test_a_link_is_followed_inside_the_folders_and_noticed_when_it_changes(folder):
    (folder / "art" / "inner.svg").write_text(linking("my%20ink.png", "l:href"))
    (folder / "logo.svgz").write_bytes(gzip.compress(linking("art/inner.svg").encode()))
    job = job_of('image "logo.svgz"', T20, folder=folder)
    assert {path.name for path in job.files} == {"logo.svgz", "inner.svg", "my ink.png"}
    assert size_of("logo.svgz", folder=folder) == (40, 20)
    Image.new("L", (2, 2)).save(folder / "art" / "my ink.png")
    assert size_of("logo.svgz", folder=folder) == (20, 20)


def test_links_that_leave_the_folders(folder):
    outside = folder.parent / "outside.png"
    for text in [
        linking("../outside.png"),
        linking("%2e%2e/outside.png", "l:href"),
        linking(outside),
        linking(uri(linking(outside))),
        linking("data:image/png;base64," + base64.b64encode(gzip.compress(linking(outside).encode())).decode()),
        svg(f'<filter id="f"><feImage href="{outside}"/></filter>'),
        svg('<filter id="f"><feImage href="#/../../outside.png"/></filter>'),
        f'<!DOCTYPE svg [<!ENTITY p "{outside}">]>' + linking("&p;"),
    ]:
        assert "outside the template's folder" in refusal(text, folder=folder)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (linking("http://127.0.0.1:9/a.png"), "not the name of a local file"),
        (linking("absent.png"), "there is no file"),
        (linking("#a"), "there is no file"),
        (linking("data:image/png;base64,AAAA"), "of no known kind"),
        (linking("data:image/png;base64,iVBORw0KGgo="), "cannot read the image"),
        (svg('<use href="other.svg#a"/>'), "names another file"),
        (svg("<style>@import 'a.css';</style>"), "names another file"),
        (svg("<rect style='fill: url( \"a.svg#b\")'/>"), "names another file"),
        ('<?xml-stylesheet href="a.css"?>' + svg(), "styles from another file"),
        ('<!DOCTYPE svg [<!ENTITY a SYSTEM "a.txt">]>' + svg("<text>&a;</text>"), "names another file"),
        ('<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + svg(), "entities inside"),
        (f'<!DOCTYPE svg [<!ENTITY a "{"x" * 9999}">]>' + svg("&a;" * 9999), "data_bytes"),
        ('<!DOCTYPE svg [<!ATTLIST image href CDATA "a.png">]>' + svg("<image/>"), "declares attributes"),
        (svg("<foreignObject>Total</foreignObject>"), "cannot be drawn"),
        (svg("<text>\ue000</text>"), "any installed font"),
        (svg()[:-3], "cannot read the SVG"),
        (svg("<g>" * 600 + "</g>" * 600), "over 500 deep"),
        (svg("<text>Tea <tspan>مرحبا</tspan></text>"), "mixes scripts"),
        ("<html/>", "not with <svg>"),
        (svg(root='width="0" height="5"'), "no usable size"),
        (svg(root='width="1" height="99999999"'), "paper_mm"),
        (gzip.compress(b" " * 11_000_000, 1), "data_bytes"),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_refusals(text, message):
    assert message in refusal(text)


def test_an_svg_that_links_to_itself(folder):
    (folder / "a.svg").write_text(linking("a.svg"))
    assert "include_depth" in error_of('image "a.svg"', folder=folder).message


def test_what_editors_write_is_accepted():
    text = """<?xml version="1.0"?><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
        <!ENTITY ns "http://www.w3.org/2000/svg">]><svg xmlns="&ns;" width="40" height="20">
        <style><![CDATA[ g > rect { fill: url( '#none' ) black } ]]></style><a href="https://example.com">
        <switch><foreignObject requiredExtensions="x"/><g><rect width="40" height="20"/></g></switch></a></svg>"""
    assert size_of(text) == (40, 20)


def test_resvg_is_given_no_name_of_a_file(folder):
    limits = receiptc.Limits()
    text = svg('<a href="a.html"><image href="a.png" l:href="a.png"/></a>').encode()
    rewritten = read_svg(text, lambda *_: folder / "art" / "my ink.png", limits, Clock(limits, "")).text()
    assert rewritten.count("href=") == rewritten.count('href="data:image/png') == 2


def test_a_large_picture_inside_is_under_the_limit():
    file = io.BytesIO()
    Image.new("1", (2000, 2000)).save(file, "PNG")
    text = linking("data:;base64," + base64.b64encode(file.getvalue()).decode())
    assert "image_pixels" in refusal(text, limits=receiptc.Limits(image_pixels=1_000_000))


def test_a_slow_filter_is_ended():
    body = '<filter id="f"><feTurbulence numOctaves="999999" baseFrequency="1"/></filter>'
    text = svg(body + '<rect width="500" height="500" filter="url(#f)"/>', 'width="500" height="500"')
    assert "limit seconds" in refusal(text, limits=receiptc.Limits(seconds=1))


def test_the_time_of_many_drawings_adds_up():
    drawings = [svg(f'<rect width="{width}" height="5"/>').encode() for width in range(1, 500)]
    source = "for x in xs:\n  image {{ x }}"
    assert "limit seconds" in error_of(source, T20, {"xs": drawings}, limits=receiptc.Limits(seconds=1)).message


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux bounds a process's memory")
def test_a_huge_pattern_is_refused():
    tile = '<pattern id="p" width="40000" height="40000" patternUnits="userSpaceOnUse">' + BLACK + "</pattern>"
    assert "too much memory" in refusal(svg(tile + '<rect width="40" height="20" fill="url(#p)"/>'))


def test_uses_that_multiply_are_refused():
    levels = "".join(f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 10 + "</g>" for n in range(12))
    text = svg(f'<rect id="g0" width="1" height="1"/>{levels}')
    assert "the SVG" in refusal(text, limits=receiptc.Limits(image_pixels=100_000, seconds=1))
