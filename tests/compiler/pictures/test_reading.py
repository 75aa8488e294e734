"""Pictures are measured and checked before they are decoded. benchmarks/limits.py measures the large ones."""

import io
import struct
import warnings
import zlib
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import pytest
from PIL import Image, ImageFile, ImageOps, WebPImagePlugin
from support import TH180, error_of

import receiptc
from receiptc import Limits
from receiptc.backends.profiles import load_profile
from receiptc.compiler.pictures.planes import Request, planes_of, size_of
from receiptc.core.units import Length

REQUEST = Request(load_profile(TH180), Limits(), 576)


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def corner(orientation=1):
    """A picture with ink in one corner, and its EXIF tags."""
    image, exif = Image.new("L", (48, 32), 255), Image.Exif()
    image.paste(0, (0, 0, 16, 8))
    exif[0x0112] = orientation
    return image, exif


@pytest.fixture
def no_decoding(monkeypatch):
    for kind in (ImageFile.ImageFile, WebPImagePlugin.WebPImageFile):
        monkeypatch.setattr(kind, "load", lambda image: pytest.fail("the picture was decoded"))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP"])
@pytest.mark.parametrize("orientation", range(10))
def test_a_picture_is_set_upright_as_pillow_does_it(kind, orientation):
    image, exif = corner(orientation)
    content = saved(image, kind, exif=exif)
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(content)))
    assert planes_of(content, REQUEST) == planes_of(upright, REQUEST)
    assert size_of(content, REQUEST) == upright.size


def test_an_orientation_after_the_pixels_or_in_xmp():
    image, exif = corner(6)
    chunk = b"eXIf" + exif.tobytes()[6:]
    plain = saved(image, "PNG")
    late = plain[:-12] + struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) + plain[-12:]
    assert size_of(late, REQUEST) == (32, 48)
    assert size_of(saved(image, "WEBP", xmp=b'<x tiff:Orientation="6"/>'), REQUEST) == (32, 48)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP"])
def test_damaged_tags_cost_nothing_and_raise_no_python_warning(kind):
    content = saved(corner()[0], kind, exif=b"Exif\0\0II*\0\x08\0\0\0\xff\x00" + b"\x07" * 30)
    assert planes_of(content, REQUEST)[0].to_image().getbbox() == (0, 0, 16, 8)


@pytest.mark.parametrize("printer", [TH180, "star-sp300"])
@pytest.mark.parametrize("lengths", [{}, {"width": Length(30, "mm")}, {"height": Length(50, "%")}])
def test_the_measured_size_is_the_printed_one(printer, lengths, tmp_path):
    request = Request(load_profile(printer), Limits(), 301, **lengths)
    for width in (70, 900):
        Image.new("L", (width, 55)).save(tmp_path / "a.bmp")
        (plane,) = planes_of(tmp_path / "a.bmp", request)
        assert size_of(tmp_path / "a.bmp", request) == (plane.width, plane.height)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "BMP", "WEBP"])
def test_measuring_and_refusing_decode_nothing(kind, no_decoding):
    content = saved(corner()[0], kind)
    assert size_of(content, REQUEST) == (48, 32)
    for limit, value in (("image_pixels", 1000), ("paper_mm", 2)):
        with pytest.raises(receiptc.ReceiptError, match=limit):
            planes_of(content, REQUEST._replace(limits=Limits(**{limit: value})))


def test_a_format_that_needs_more_memory_is_refused_sooner(no_decoding):
    content = saved(Image.new("RGB", (1000, 1000)), "WEBP", lossless=True, method=0)
    error = error_of("image {{ x }}", data={"x": content}, limits=Limits(image_pixels=1_000_000))
    assert "too much memory" in error.message


def test_a_file_or_a_side_that_is_too_large(no_decoding):
    padded = saved(corner()[0], "PNG") + bytes(5_000_000)
    assert (
        "file is too large" in error_of("image {{ x }}", data={"x": padded}, limits=Limits(image_pixels=2000)).message
    )
    assert "a side" in error_of("image {{ x }}", data={"x": saved(Image.new("1", (600_000, 1)), "PNG")}).message


def test_a_decoder_is_stopped_by_the_clock():
    plain = saved(corner()[0], "GIF")
    start = plain.index(b",\0\0\0\0")
    endless = plain[:start] + bytes(2_000_000) + plain[start:]
    with pytest.raises(receiptc.ReceiptError, match="limit seconds"):
        size_of(endless, REQUEST._replace(limits=Limits(seconds=0)))


def test_a_picture_of_several_strips_keeps_its_palette_and_transparency():
    image = Image.new("P", (500, 4500), 1)
    image.putpalette([0, 0, 0] * 2)
    image.paste(0, (10, 1990, 20, 4010))
    (plane,) = planes_of(saved(image, "PNG", transparency=1), REQUEST)
    assert plane.to_image().getbbox() == (10, 1990, 20, 4010)
    assert sum(row.bit_count() for row in plane.rows) == 10 * 2020


def test_threads_share_a_picture_and_leave_the_warning_filters_alone(monkeypatch):
    content = saved(Image.effect_noise((400, 400), 90), "PNG")
    expected = planes_of(content, REQUEST)
    filters, seen, convert = list(warnings.filters), [], Image.Image.convert

    def watched(*arguments, **options):
        seen.append(list(warnings.filters))
        return convert(*arguments, **options)

    monkeypatch.setattr(Image.Image, "convert", watched)
    sources = [Image.open(io.BytesIO(content))] * 8 + [content] * 8
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda source: planes_of(source, REQUEST), sources)) == [expected] * 16
    assert seen and all(during == filters for during in [*seen, warnings.filters])


def test_a_long_data_uri_of_escapes():
    content = saved(Image.effect_noise((300, 300), 90), "PNG")
    assert planes_of(f"data:image/png,{quote(content)}", REQUEST) == planes_of(content, REQUEST)
