"""`receiptc preview -o` and `receiptc.render`."""

import base64
import io
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from escpos_streams import stream
from PIL import Image, ImageChops
from support import TH180, job_of, program

import receiptc

SOURCE = """\
text "Café \\<b> & Co" align=center
row "Tea" "2.50"
feed 2
barcode code39 "A1" align=center hri=none
drawer
cut
"""


@pytest.fixture
def preview(cli):
    """The bytes of a preview file."""

    def run(name, source=SOURCE, printer=TH180):
        Path("job.rcpt").write_text(source, "utf-8")
        outcome = cli("preview", "job.rcpt", "-p", printer, "-o", name)
        assert (outcome.status, outcome.err) == (0, "")
        return Path(name).read_bytes()

    return run


def pages_of(pdf, dpi):
    subprocess.run([program("pdftoppm"), "-r", str(dpi), pdf, "page"], check=True)
    return [Image.open(io.BytesIO(page.read_bytes())) for page in sorted(Path().glob("page-*.ppm"))]


def test_render_has_a_pixel_for_each_dot():
    image = receiptc.render(stream("1D 76 30 00 01 00 02 00 80 01"), TH180)
    assert (image.mode, image.size) == ("L", (576, 2))
    assert [(index % 576, index // 576) for index, level in enumerate(image.tobytes()) if level < 255] == [
        (0, 0),
        (7, 1),
    ]


def test_render_takes_a_jobs_printer_but_needs_one_for_bytes():
    job = job_of('text "Tea"', "generic-58")
    assert receiptc.render(job).width == 384
    assert receiptc.render(job).info == {"text": "Tea\n", "diagnostics": ()}
    with pytest.raises(receiptc.ReceiptError, match="printer"):
        receiptc.render(bytes(job))


def test_an_empty_stream():
    assert receiptc.render(b"", TH180).getextrema() == (255, 255)


def test_red():
    image = receiptc.render(job_of('text "a<red>b</red>"', f"{TH180}:two_color=true"))
    assert {color for _, color in image.getcolors()} == {(0, 0, 0), (208, 24, 32), (255, 255, 255)}


def test_a_cut_between_receipts_is_a_grey_line():
    image = receiptc.render(job_of('text "a"\ncut\ntext "b"\ncut'))
    assert image.size == (576, 30 + 120 + 30)
    assert set(image.crop((0, 30, 576, 31)).tobytes()) == {176, 255}


def test_png(preview):
    content = preview("job.png")
    image = Image.open(io.BytesIO(content))
    assert image.tobytes() == receiptc.render(job_of(SOURCE)).tobytes()
    assert round(image.info["dpi"][0]) == 203
    assert preview("again.PNG") == content


@pytest.mark.parametrize(("printer", "source"), [(TH180, SOURCE), (f"{TH180}:two_color=true", 'text "Tea" color=red')])
def test_pdf_is_the_paper_at_its_true_size(preview, printer, source):
    assert preview("job.pdf", source, printer) == preview("again.pdf", source, printer)
    # At 2,032 dpi a dot is ten pixels.
    (page,) = pages_of("job.pdf", 2032)
    expected = receiptc.render(job_of(source, printer)).convert("RGB")
    assert abs(page.width - 5760) <= 1
    sampled = page.resize(expected.size, Image.Resampling.NEAREST)
    assert ImageChops.difference(sampled, expected).getbbox() is None


def test_a_very_long_pdf_has_several_pages(preview):
    preview("job.pdf", 'text "a"\n' + "feed 900mm\n" * 6 + 'text "b"')
    first, second = pages_of("job.pdf", 25.4)
    assert first.height + second.height == pytest.approx(5400 + 8, abs=2)
    assert second.convert("L").getextrema()[0] < 255


def test_html_stands_alone_and_shows_text_as_text(preview):
    page = preview("job.html").decode()
    (address,) = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert base64.b64decode(address.removeprefix("data:image/png;base64,")) == preview("job.png")
    assert "Café &lt;b&gt; &amp; Co" in page
    assert "<script" not in page


def test_text(preview):
    assert preview("job.txt").decode().splitlines() == [
        " " * 18 + "Café <b> & Co",
        "Tea" + " " * 41 + "2.50",
        "",
        "",
        " " * 18 + "[code39 A1]",
        "[drawer 1]",
        "[cut partial]",
    ]


@pytest.mark.parametrize(
    ("spelt", "text"),
    [
        ("1D 76 30 00 01 00 01 00 FF" * 3, "[image]"),
        ("'a' 1B 2A 21 0C 00" + "FF" * 36 + "'b' 0A", "a▯b"),
        ("'|' 1B 24 12 00 'QTY' 1B 24 3C 00 '|' 0A", "| QTY|"),
        ("'ab' 1B 5C 09 00 'c' 0A", "ab c"),
        ("1B 61 02 1D 21 11 'Sum' 0A", " " * 45 + "Sum"),
    ],
    ids=["bands", "drawn character", "half a column", "narrow gap", "large text"],
)
def test_text_of_what_is_off_the_grid(spelt, text):
    assert receiptc.render(stream(spelt), TH180).info["text"] == f"{text}\n"


@pytest.mark.parametrize("indent", [2, 3, 8])
def test_small_text_keeps_its_indent(indent):
    content = stream(f"1B 24 {12 * indent:02X} 00 1B 4D 01 '0.845 kg x 2.60' 0A")
    assert receiptc.render(content, "epson-tm-t20").info["text"] == " " * indent + "0.845 kg x 2.60\n"


def test_another_programs_stream_with_its_diagnostics(cli):
    Path("job.bin").write_bytes(stream("'Tea' 1B 61 01 0A"))
    outcome = cli("preview", "job.bin", "-p", TH180, "-o", "-")
    assert (outcome.status, outcome.text) == (0, "Tea\n")
    assert re.search(r"\b0*3\b.*ESC a is ignored inside a line", outcome.err.replace("0x", ""))
    assert cli("preview", "job.bin", "-p", TH180, "-o", "job.html").status == 0
    assert "ESC a is ignored inside a line" in Path("job.html").read_text("utf-8")
    assert cli("preview", "job.bin", "-p", TH180, "-o", "job.png", "--strict").status == 1
    assert not Path("job.png").exists()


def test_the_format_comes_from_the_name_or_the_flag(cli):
    Path("job.rcpt").write_text('text "Tea"')
    assert cli("preview", "job.rcpt", "-p", TH180, "-o", "-", "--format", "png").out.startswith(b"\x89PNG")
    assert cli("preview", "job.rcpt", "-p", TH180, "-o", "job.gif").status == 2


def test_svg_is_an_output_of_the_command_and_of_python(cli, tmp_path):
    (tmp_path / "job.rcpt").write_text('text "Tea"')
    assert cli("preview", "job.rcpt", "-p", TH180, "-o", "job.svg").status == 0
    content = (tmp_path / "job.svg").read_bytes()
    root = ElementTree.fromstring(content)
    assert root.tag == "{http://www.w3.org/2000/svg}svg"
    assert "Tea" in "".join(root.itertext())
    assert cli("preview", "job.rcpt", "-p", TH180, "-o", "-", "--format", "svg").out == content
    job = receiptc.load(tmp_path / "job.rcpt").compile({}, TH180)
    assert receiptc.render_file(job, "svg") == content
    with pytest.raises(receiptc.ReceiptError, match="no format 'gif'"):
        receiptc.render_file(job, "gif")


def test_the_data_beside_a_template_is_used_unless_other_data_is_named(cli, tmp_path):
    (tmp_path / "job.rcpt").write_text('text "{{ name }}"')
    (tmp_path / "job.json").write_text('{"name": "Ada"}')
    (tmp_path / "other.json").write_text('{"name": "Grace"}')
    assert cli("preview", "job.rcpt", "-o", "-").text == "Ada\n"
    assert cli("preview", "job.rcpt", "-d", "other.json", "-o", "-").text == "Grace\n"
    assert "overwrite an input" in cli("preview", "job.rcpt", "-o", "job.json", "--format", "txt").err
