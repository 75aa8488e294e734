import base64
import io
import random

import pytest
from PIL import Image
from support import DOT_MATRIX, PRINTERS, bytes_of, error_of, ink_box, job_of, printed

from receiptc.backends.profiles import load_profile

THERMAL = [name for name in PRINTERS if name not in DOT_MATRIX]


def dots(picture, attributes="", printer="wincor-th180", **options):
    return printed(f"image {{{{ picture }}}} {attributes}", printer, {"picture": picture}, **options)


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def block(mode, paper, ink):
    """48 by 32, with ink in its left half."""
    image = Image.new(mode, (48, 32), paper)
    image.paste(Image.new(mode, (24, 32), ink))
    return image


def with_palette():
    image = block("P", 1, 0)
    image.putpalette([0, 0, 0] * 2)
    return saved(image, "GIF", transparency=1, optimize=False)


def turned_by_exif():
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(block("L", 255, 0).rotate(90, expand=True), "JPEG", exif=exif)


FILES = {
    "png": lambda: saved(block("RGB", "white", "black"), "PNG"),
    "transparent": lambda: saved(block("RGBA", (0, 0, 0, 0), "black"), "PNG"),
    "grey with alpha": lambda: saved(block("LA", (0, 0), (0, 255)), "PNG"),
    "16 bits": lambda: saved(block("I;16", 65000, 2000), "PNG"),
    "jpeg": lambda: saved(block("L", 255, 0), "JPEG"),
    "cmyk": lambda: saved(block("CMYK", (0, 0, 0, 0), (0, 0, 0, 255)), "JPEG"),
    "exif": turned_by_exif,
    "palette": with_palette,
    "bmp": lambda: saved(block("1", 1, 0), "BMP"),
    "webp": lambda: saved(block("RGBA", (0, 0, 0, 0), "black"), "WEBP", lossless=True),
}


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_of_file_by_path_uri_and_object(kind, tmp_path):
    content = FILES[kind]()
    (tmp_path / "picture").write_bytes(content)
    uri = f"data:image/x;base64,{base64.b64encode(content).decode()}"
    for picture in ("picture", uri, Image.open(io.BytesIO(content))):
        paper = dots(picture, folder=tmp_path)
        assert ink_box(paper) == (0, 0, 24, 32)
        assert sum(row.bit_count() for row in paper.black) == 24 * 32


@pytest.mark.parametrize("content", [b"", b"no picture", saved(Image.effect_noise((99, 99), 50), "PNG")[:300]])
def test_a_damaged_file_is_an_error(content, tmp_path):
    (tmp_path / "a.png").write_bytes(content)
    assert "cannot read the image" in error_of('image "a.png"', folder=tmp_path).message


def test_a_changed_file_is_read_again(tmp_path):
    for width in (10, 100):
        Image.new("1", (width, 5)).save(tmp_path / "a.bmp")
        assert ink_box(dots("a.bmp", folder=tmp_path)) == (0, 0, width, 5)


@pytest.mark.parametrize("printer", [name for name in THERMAL if load_profile(name).width % 8 == 0])
def test_a_tall_image_arrives_whole(printer):
    width = load_profile(printer).width
    # Without 10h, since a row that holds a real-time command may have a dot moved.
    ink = random.Random(1).randbytes(width // 8 * 3027).replace(b"\x10", b"\x20")
    image = Image.frombytes("1", (width, 3027), bytes(255 - code for code in ink))
    assert dots(image, printer=printer).planes()[0].row_bytes().rstrip(b"\0") == ink


@pytest.mark.parametrize("printer", THERMAL)
def test_a_solid_block_has_no_stripes_and_text_after_it_its_usual_spacing(printer):
    paper = printed('image {{ x }}\ntext "H"\ntext "H"', printer, {"x": Image.new("1", (200, 72))})
    assert {row[:201] for row in paper.planes()[0].bits()[:72]} == {"1" * 200 + "0"}
    assert paper.y == 72 + 2 * paper.profile.line_spacing


@pytest.mark.parametrize("printer", [name for name in PRINTERS if load_profile(name).width == 576])
def test_centring(printer):
    assert ink_box(dots(Image.new("1", (100, 50)), "align=center", printer)) == (238, 0, 338, 50)


@pytest.mark.parametrize(
    ("size", "attributes", "box"),
    [((1152, 100), "", (576, 50)), ((100, 50), "width=50%", (288, 144)), ((100, 50), "height=10mm", (160, 80))],
)
def test_sizes(size, attributes, box):
    assert ink_box(dots(Image.new("L", size), attributes))[2:] == box


def test_a_square_is_square_on_the_sp300_and_has_no_adjacent_dots():
    paper = dots(Image.new("1", (90, 90)), printer="star-sp300")
    left, top, right, bottom = ink_box(paper)
    assert (right - left) / paper.profile.positions(1) == pytest.approx((bottom - top) / 72 * 25.4, rel=0.02)
    assert not any(row & row >> 1 for row in paper.black)


@pytest.mark.parametrize(
    ("method", "share"), [("threshold", 0), ("ordered", 0.25), ("diffusion", 0.25), ("auto", 0.25)]
)
def test_dithering_a_light_grey(method, share):
    paper = dots(Image.new("L", (64, 64), 185), f"dither={method}")
    assert sum(row.bit_count() for row in paper.black) / 64**2 == pytest.approx(share, abs=0.02)


def test_the_default_keeps_a_logos_soft_edges_clean():
    logo = block("L", 255, 0).rotate(10, Image.Resampling.BICUBIC, fillcolor=255)
    assert dots(logo).black == dots(logo, "dither=threshold").black != dots(logo, "dither=diffusion").black


def test_two_colours():
    paper = dots(block("RGB", "red", "black"), "colors=2", "wincor-th180:two_color=true")
    assert [plane.to_image().getbbox() for plane in paper.planes()] == [(0, 0, 24, 32), (24, 0, 48, 32)]
    assert (
        "one colour" in job_of("image {{ x }} colors=2", data={"x": block("RGB", "red", "black")}).warnings[0].message
    )


@pytest.mark.parametrize("printer", ["wincor-th180", "epson-tm-t20", "generic-80", "woosim-rx", "star-sm"])
@pytest.mark.parametrize("width", [40, 512])
def test_no_real_time_command_appears_in_image_data(printer, width):
    sequences = ["10 04 04"] if "-rx" in printer or "-sm" in printer else ["10 14 01", "10 04 01", "10 05 02"]
    rows = [(bytes.fromhex(sequence) + bytes(64))[: width // 8] for sequence in sequences] * 4
    image = Image.frombytes("1", (width, len(rows)), bytes(255 - code for code in b"".join(rows)))
    for optimize in (True, False):
        stream = bytes_of("image {{ x }}", printer, {"x": image}, optimize)
        assert not any(bytes.fromhex(sequence) in stream for sequence in sequences)
    ink = sum(row.bit_count() for row in dots(image, printer=printer).black)
    assert ink == int.from_bytes(b"".join(rows)).bit_count()
