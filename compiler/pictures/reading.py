"""Opens a picture of pixels, checks it against the limits, and only then decodes it."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from PIL import Image, UnidentifiedImageError

from receiptc.compiler.pictures import orientation
from receiptc.compiler.pictures.child import BLANK
from receiptc.compiler.pictures.sources import SPARE_BYTES, content_of
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Clock, Limits

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_JPEG_START = b"\xff\xd8\xff"
_JPEG_SCAN = b"\xff\xda"
# Pillow spends memory on each row and column, however few pixels they hold.
_LONGEST_SIDE = 500_000
# For each pixel that `image_pixels` allows, decoding may take this many bytes.
_MEMORY_BYTES = 11
_STRIP_PIXELS = 1_000_000
# A decoder is given this much of a file between two looks at the clock.
_BLOCK_BYTES = 2048
# Threads may share a caller's Pillow image, and Pillow decodes it in place when it is first used.
_CALLERS_IMAGES = threading.Lock()


class _TimedFile(io.BytesIO):
    """A file that looks at the clock whenever it is read, since a decoder cannot be stopped in any other way."""

    def __init__(self, content: bytes, clock: Clock) -> None:
        super().__init__(content)
        self._clock = clock

    def read(self, size: int | None = -1, /) -> bytes:
        self._clock.check()
        return super().read(size)


class Picture:
    """A path, data URI, file content or Pillow image. Making one decodes no file."""

    def __init__(self, source: Any, limits: Limits, clock: Clock) -> None:
        self._limits = limits
        self._clock = clock
        self._file_bytes = 0
        self._is_in_several_scans = False
        with _reported(limits):
            if isinstance(source, Image.Image):
                self._borrow(source)
            else:
                self._open(content_of(source, limits))
        width, height = self._image.size
        # The pixels across and down, once the picture is upright.
        self.size = (height, width) if self._turn in orientation.SIDEWAYS else (width, height)

    def _borrow(self, image: Image.Image) -> None:
        _check_size(image, self._limits)
        with _CALLERS_IMAGES:
            image.load()
            self._turn = orientation.TURNS.get(image.getexif().get(orientation.EXIF_TAG, 1))
        self._image = image

    def _open(self, content: bytes) -> None:
        is_jpeg = content.startswith(_JPEG_START)
        file = _TimedFile(orientation.without_jpeg_tags(content) if is_jpeg else content, self._clock)
        image = Image.open(file, formats=_FORMATS)
        _check_size(image, self._limits)
        if is_jpeg:
            image.decodermaxblock = _BLOCK_BYTES
            self._is_in_several_scans = content.count(_JPEG_SCAN) > 1
        self._image = image
        self._file_bytes = len(content)
        self._turn = orientation.turn_of(image, content)

    def decode(self, mode: str) -> Image.Image:
        """The picture upright and on white, in mode L or RGB. Call it once: it lets go of the file."""
        if self._file_bytes and self._memory_needed(mode) > self._limits.image_pixels * _MEMORY_BYTES + SPARE_BYTES:
            what = f"a {self._image.format} image with so many pixels takes too much memory"
            raise self._limits.refusal("image_pixels", what)
        with _reported(self._limits):
            paper = self._on_white(mode)
        del self._image
        return paper if self._turn is None else paper.transpose(self._turn)

    def _memory_needed(self, mode: str) -> int:
        """The most bytes that decoding holds at one time. Pillow keeps a colour pixel in four."""
        image = self._image
        if image.format == "WEBP":
            # Its decoder keeps two canvases, and hands over a copy.
            beside_the_pixel = 12
        elif self._is_in_several_scans:
            # Every coefficient is kept until the last scan.
            beside_the_pixel = max(4, 2 * len(image.getbands()))
        else:
            beside_the_pixel = 4 if mode == "RGB" else 1
        return 2 * self._file_bytes + image.width * image.height * (4 + beside_the_pixel)

    def _on_white(self, mode: str) -> Image.Image:
        """Converts strip by strip, so that a large picture is never copied whole."""
        image = self._image
        image.load()
        paper = Image.new(mode, image.size)
        levels = _levels_of_16_bits(image) if image.mode.startswith("I") else None
        rows = _STRIP_PIXELS // image.width
        for top in range(0, image.height, rows):
            self._clock.check()
            strip = image.crop((0, top, image.width, min(top + rows, image.height)))
            strip = strip.convert("I").point(levels, "L") if levels else _flattened(strip)
            paper.paste(strip.convert(mode), (0, top))
        return paper


def inked_box(image: Image.Image) -> tuple[int, int, int, int]:
    """The left, top, right and bottom of what is not blank paper. It is an error if all is."""
    box = image.convert("L").point([level < BLANK for level in range(256)]).getbbox()
    if box is None:
        raise ReceiptError("the image is blank, so trim leaves nothing", hint="check the image, or leave trim out")
    return box


@contextmanager
def _reported(limits: Limits) -> Iterator[None]:
    """Turns what Pillow raises into our own errors. Its decoders raise many kinds on damaged files."""
    try:
        yield
    except ReceiptError:
        raise
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise limits.refusal("image_pixels", "the image has too many pixels") from None
    except Exception as error:
        cause = "it is of no known kind" if isinstance(error, UnidentifiedImageError) else error
        hint = "use a whole PNG, JPEG, GIF, BMP, WebP, SVG or PDF file"
        raise ReceiptError(f"cannot read the image: {cause}", hint=hint) from None


def _check_size(image: Image.Image, limits: Limits) -> None:
    if image.width * image.height > limits.image_pixels:
        raise limits.refusal("image_pixels", "the image has too many pixels")
    if max(image.size) > _LONGEST_SIDE:
        raise ReceiptError(f"a side of the image has over {_LONGEST_SIDE:,} pixels", hint="make the image smaller")
    if not image.width or not image.height:
        raise ValueError("it is empty")


def _levels_of_16_bits(image: Image.Image) -> list[int]:
    """The 8-bit level for each 16-bit one. Pillow's own conversion would clip them, and not scale them."""
    clear = image.info.get("transparency")
    return [255 if level == clear else level >> 8 for level in range(65536)]


def _flattened(image: Image.Image) -> Image.Image:
    if not image.has_transparency_data:
        return image.convert("L" if image.mode in ("1", "L", "F") else "RGB")
    with_alpha = image.convert("RGBA")
    paper = Image.new("RGB", image.size, "white")
    paper.paste(with_alpha, mask=with_alpha)
    return paper
