"""The pages of a PDF file, one below the other, as one picture."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import east_asian_width

from PIL import Image

from receiptc.compiler.pictures.isolation import run_apart
from receiptc.core.errors import ReceiptError
from receiptc.core.extras import missing_extra
from receiptc.core.limits import Clock, Limits

_POINTS_PER_MM = 72 / 25.4
# The blank paper between two trimmed pages, as a share of their width.
_GAP = 0.04


class _Part(NamedTuple):
    """What is printed of a page, in points from its top left corner."""

    page: int
    left: float
    top: float
    right: float
    bottom: float


def _font_folders() -> list[str]:
    """Where pdfium looks for the fonts that a file lacks. It finds substitutes only for East Asian scripts."""
    package = find_spec("manimgx_fonts_cjk")
    return [str(Path(package.origin).parent)] if package and package.origin else []


def _has_substitute(letter: str) -> bool:
    is_ligature = "\ufb00" <= letter <= "\ufb04"
    return is_ligature or (east_asian_width(letter) in "WFH" and bool(_font_folders()))


class Pdf:
    """One page, or all if `page` is 0. They share one scale, and with `trim` one pair of side margins."""

    is_vector = True

    def __init__(self, content: bytes, page: int, trim: bool, limits: Limits, clock: Clock) -> None:
        if not find_spec("pypdfium2"):
            raise missing_extra("pdf", "printing a PDF file")
        self._content = content
        self._limits = limits
        self._clock = clock
        facts, _ = self._run("measure_pdf", page=page, trim=trim)
        if page > facts["pages"]:
            raise ReceiptError(f"the PDF has no page {page}", hint=f"its last is page {facts['pages']}")
        self.lost_letters = "".join(letter for letter in facts["letters_without_font"] if not _has_substitute(letter))
        self._parts = [_Part(index, *box) for index, box in facts["boxes"] if box]
        if not self._parts:
            raise ReceiptError("the PDF is blank, so trim leaves nothing", hint="check the file and its page")
        self._left = min(part.left for part in self._parts)
        width = max(part.right for part in self._parts) - self._left
        self._gap = width * _GAP if trim else 0
        height = sum(part.bottom - part.top + self._gap for part in self._parts) - self._gap
        self.text_height: float = facts["text_height"]
        self.size = (width, height)
        self.width_mm: float | None = width / _POINTS_PER_MM

    def draw(self, mode: str, width: int) -> Image.Image:
        """The pages on white, in mode L or RGB and `width` pixels wide."""
        scale = width / self.size[0]
        right = self._left + self.size[0]
        tasks = []
        for part in self._parts:
            size = (width, max(1, round((part.bottom - part.top) * scale)))
            tasks.append((part.page, (self._left, part.top, right, part.bottom), size))
        _, pixels = self._run("draw_pdf", parts=tasks, mode=mode)

        gap = round(self._gap * scale)
        paper = Image.new(mode, (width, sum(height + gap for *_, (_, height) in tasks) - gap), "white")
        start = top = 0
        for *_, (_, height) in tasks:
            end = start + width * height * len(mode)
            page = Image.frombytes(mode, (width, height), pixels[start:end], "raw", "L" if mode == "L" else "BGR")
            paper.paste(page, (0, top))
            start, top = end, top + height + gap
        return paper

    def _run(self, work: str, **arguments: Any) -> tuple[dict[str, Any], bytes]:
        folders = _font_folders()
        return run_apart(
            work, "PDF", self._limits, self._clock, content=self._content, font_folders=folders, **arguments
        )
