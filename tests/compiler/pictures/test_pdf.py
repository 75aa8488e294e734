"""PDF files, and files that are printed without a template."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from pdf_files import pdf_of
from PIL import Image
from scanning import scan
from support import bytes_of, error_of, ink_box, job_of, printed

import receiptc
from receiptc.compiler.pictures import pdf
from receiptc.rendering import paper_of

pytest.importorskip("pypdfium2")

T20 = "epson-tm-t20"
# On a page of two inches by one: a quarter of an inch high, and one inch or half an inch wide.
WIDE, NARROW = "36 18 72 18 re f", "36 36 36 18 re f"


def bars_of(content, attributes=""):
    """The left, width and height of each black area, from the top."""
    plane = printed(f"image {{{{ x }}}} {attributes}", T20, {"x": content}).planes()[0]
    bars, height = [], 0
    for y, row in enumerate((*plane.rows, 0)):
        if height and not row:
            left, right = plane.band(y - height, y).ink_columns()
            bars.append(pytest.approx((left, right - left, height), abs=2))
        height = height + 1 if row else 0
    return bars


def test_all_pages_are_printed_at_their_own_size():
    assert bars_of(pdf_of(WIDE, NARROW)) == [(102, 203, 51), (102, 102, 51)]


def test_one_page():
    assert bars_of(pdf_of(WIDE, NARROW), "page=2") == [(102, 102, 51)]


def test_trimmed_pages_keep_one_scale():
    assert bars_of(pdf_of(WIDE, "", NARROW), "trim width=400") == [(0, 400, 100), (0, 200, 100)]


def test_a_turned_page():
    assert bars_of(pdf_of(WIDE, page_entries="/Rotate 90"), "trim") == [(0, 51, 203)]


def test_what_was_typed_into_a_form_is_printed():
    field = "<</Type/Annot/Subtype/Widget/FT/Tx/T(a)/V(Total)/F 4/Rect[9 9 130 50]/DA(/Helv 30 Tf 0 g)>>"
    form = "/AcroForm<</Fields[]/NeedAppearances true>>"
    assert bars_of(pdf_of("", page_entries=f"/Annots[{field}]", catalog_entries=form))


def test_a_code_in_a_page_with_grey_scans():
    from receiptc.compiler.symbols import qr

    rows = enumerate(qr.modules(b"paid", "M").bits())
    squares = [f"{20 + x * 1.3} {55 - y * 1.3} 1.3 1.3 re" for y, row in rows for x in range(21) if row[x] == "1"]
    job = job_of("image {{ x }}", T20, {"x": pdf_of(" ".join(squares) + " f 0.6 g 70 0 74 72 re f")})
    assert [symbol.text for symbol in scan(job)] == ["paid"]


def test_text_that_becomes_too_small_is_a_warning():
    page = pdf_of("BT /F 10 Tf 50 700 Td (Total 17.13) Tj ET", size=(595, 842))
    assert "too small to read" in job_of("image {{ x }}", "star-sp300", {"x": page}).warnings[0].message
    assert not job_of("image {{ x }}", T20, {"x": page}).warnings


def test_a_font_that_the_file_lacks_comes_from_the_packages():
    pytest.importorskip("manimgx_fonts_cjk")
    ((_, width, height),) = (bar.expected for bar in bars_of(pdf_of("BT /J 36 Tf 9 20 Td <7530> Tj ET")))
    assert min(width, height) > 60


def test_letters_that_no_font_has_are_a_warning(monkeypatch):
    monkeypatch.setattr(pdf, "_font_folders", list)
    job = job_of("image {{ x }}", T20, {"x": pdf_of("BT /J 36 Tf 9 20 Td <75307530> Tj ET")})
    assert "no font for" in job.warnings[0].message


def test_threads():
    with ThreadPoolExecutor(3) as pool:
        jobs = set(pool.map(lambda _: bytes_of("image {{ x }}", T20, {"x": pdf_of(WIDE)}), range(3)))
    assert len(jobs) == 1


@pytest.mark.parametrize(
    ("content", "attributes", "message"),
    [
        (pdf_of(WIDE), "page=2", "no page 2"),
        (pdf_of(""), "trim", "blank"),
        (b"%PDF-1.4 and no more", "", "cannot read the PDF"),
        (pdf_of(WIDE, size=(1, 14000)), "width=100%", "paper_mm"),
        (Image.new("L", (4, 4)), "page=2", "no page 2"),
        (Image.new("L", (4, 4), 255), "trim", "blank"),
        (Image.new("L", (4, 4)), "gamma=0", "not a valid gamma"),
        (Image.new("L", (4, 4)), "gamma=2mm", "not a valid gamma"),
    ],
    ids=range(8),
)
def test_misuse(content, attributes, message):
    assert message in error_of(f"image {{{{ x }}}} {attributes}", T20, {"x": content}).message


def test_without_the_extra(monkeypatch):
    monkeypatch.setattr(pdf, "find_spec", lambda name: None)
    assert "needs the extra 'pdf'" in error_of("image {{ x }}", T20, {"x": pdf_of(WIDE)}).message


@pytest.mark.parametrize("name", ["invoice.pdf", "PHOTO.PNG"])
def test_a_file_alone_is_as_wide_as_the_paper_and_is_cut(name, tmp_path):
    path = tmp_path / name
    if name.endswith("pdf"):
        path.write_bytes(pdf_of(WIDE))
    else:
        Image.new("L", (40, 10)).save(path)
    job = pickle.loads(pickle.dumps(receiptc.load(path))).compile(printer=T20, strict=True)
    left, top, right, bottom = ink_box(paper_of(job))
    assert (right - left, bottom - top) == pytest.approx((576, 144), abs=3)
    assert bytes(job)[-4:-2] == b"\x1dV"
    assert job.files == (path.resolve(),)


def test_errors_name_a_file_that_stands_alone(tmp_path):
    with pytest.raises(receiptc.ReceiptError, match="cannot read the file"):
        receiptc.load(tmp_path / "absent.png")
    (tmp_path / "a.png").write_text("no picture")
    with pytest.raises(receiptc.ReceiptError) as caught:
        receiptc.load(tmp_path / "a.png").compile(printer=T20)
    assert caught.value.location.file.endswith("a.png")
