"""Opens a source of any kind as an original: something with a size, which can be drawn."""

from typing import Any, Protocol

from PIL import Image

from receiptc.compiler.pictures.reading import Picture, inked_box
from receiptc.compiler.pictures.sources import content_of, is_pdf, is_svg
from receiptc.compiler.pictures.svg_reading import Svg, read_svg
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Clock, Limits


class Original(Protocol):
    """A picture of any kind, opened but not yet drawn."""

    # Its proportions, which are also the dots to print unless it has a physical width.
    size: tuple[float, float]
    width_mm: float | None
    is_vector: bool
    # The usual height of a line of its text in the units of `size`, or 0 if that is not known.
    text_height: float
    # The letters of its text for which there is no font.
    lost_letters: str

    def draw(self, mode: str, width: int) -> Image.Image:
        """The picture on white, in mode L or RGB. One that has no pixels of its own is drawn `width` wide."""


class _Pixels:
    """A PNG, JPEG or other picture of pixels. Only trimming has it decoded before it is drawn."""

    width_mm: float | None = None
    is_vector = False
    text_height = 0.0
    lost_letters = ""

    def __init__(self, source: Any, trim: bool, limits: Limits, clock: Clock) -> None:
        self._picture = Picture(source, limits, clock)
        self._trimmed: Image.Image | None = None
        self.size: tuple[float, float] = self._picture.size
        if trim:
            whole = self._picture.decode("RGB")
            self._trimmed = whole.crop(inked_box(whole))
            self.size = self._trimmed.size

    def draw(self, mode: str, width: int) -> Image.Image:
        return self._trimmed.convert(mode) if self._trimmed else self._picture.decode(mode)


def opened(source: Any, page: int, trim: bool, limits: Limits, clock: Clock) -> Original:
    """The kind of a file is told by its content."""
    if not isinstance(source, Image.Image | Svg):
        source = content_of(source, limits)
        if is_pdf(source):
            from receiptc.compiler.pictures.pdf import Pdf

            return Pdf(source, page, trim, limits, clock)
        if is_svg(source):
            source = read_svg(source, None, limits, clock)
    if page > 1:
        raise ReceiptError(f"the image has no page {page}", hint="only a PDF file has pages")
    if isinstance(source, Svg):
        from receiptc.compiler.pictures.svg import Drawing

        return Drawing(source, trim, limits, clock)
    return _Pixels(source, trim, limits, clock)
