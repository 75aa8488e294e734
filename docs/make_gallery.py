"""Draws the pictures of docs/library.md: the library's receipts and some examples, each on several papers."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image, ImageOps

import receiptc

DOCS = Path(__file__).parent
LIBRARY = DOCS.parent / "stdlib_templates"
EXAMPLES = DOCS.parent / "examples"
SHOWN_EXAMPLES = ("supermarket", "kassenbon", "parking", "menu", "graphics")
SHOWN_LANGUAGES = {"fr": "fr_FR", "he": "he_IL", "ja": "ja_JP", "th": "th_TH", "hi": "hi_IN"}

# Each printer with the pixels that its picture has for a millimetre.
PIXELS_PER_MM = {"star-sm:width=384": 8, "wincor-th180": 8, "star-sm:width=832": 8, "star-sp300": 12.1}
FOUR_PAPERS = tuple(PIXELS_PER_MM)
THREE_PAPERS = ("star-sm:width=384", "wincor-th180", "star-sp300")
SHOWN_PER_MM = 4
MARGIN, GAP, DESK = 10, 14, 221


class Picture(NamedTuple):
    name: str
    papers: list[Image.Image]


def sample_of(path: Path) -> dict[str, Any]:
    data = path.with_suffix(".json")
    return json.loads(data.read_bytes()) if data.exists() else {}


def papers(path: Path, printers: Iterable[str], **changes: Any) -> Iterator[Image.Image]:
    """A template's paper on each printer, with its sample data. Warnings are shown."""
    template = receiptc.load(path)
    for printer in printers:
        job = template.compile(sample_of(path) | changes, printer)
        for warning in job.warnings:
            print(f"{path.name} on {printer}: {warning.message}")
        image = receiptc.render(job).convert("L")
        image = ImageOps.scale(image, SHOWN_PER_MM / PIXELS_PER_MM[printer], Image.Resampling.BOX)
        yield ImageOps.expand(image, MARGIN, 255)


def pictures() -> Iterator[Picture]:
    for data in sorted(LIBRARY.glob("*.json")):
        yield Picture(data.stem, list(papers(data.with_suffix(".rcpt"), FOUR_PAPERS)))
    for data in sorted(LIBRARY.glob("fiscal/*.json")):
        yield Picture(data.stem, list(papers(data.with_suffix(".rcpt"), THREE_PAPERS)))
    for name in SHOWN_EXAMPLES:
        yield Picture(name, list(papers(EXAMPLES / f"{name}.rcpt", THREE_PAPERS)))
    tickets: list[Image.Image] = []
    for index, (language, locale) in enumerate(SHOWN_LANGUAGES.items()):
        printer = THREE_PAPERS[index % len(THREE_PAPERS)]
        tickets += papers(LIBRARY / "queue_ticket.rcpt", [printer], language=language, locale=locale, message=None)
    yield Picture("languages", tickets)


def side_by_side(images: list[Image.Image]) -> Image.Image:
    width = sum(image.width + GAP for image in images) + GAP
    height = max(image.height for image in images) + 2 * GAP
    desk = Image.new("L", (width, height), DESK)
    left = GAP
    for image in images:
        desk.paste(image, (left, GAP))
        left += image.width + GAP
    return desk


def with_few_greys(image: Image.Image) -> Image.Image:
    """Two bits for a pixel keep the files small. One of the greys is the desk's."""
    greys = [0, 120, DESK, 255]
    indexed = image.point(lambda grey: min(range(len(greys)), key=lambda index: abs(greys[index] - grey)))
    indexed.putpalette([channel for grey in greys for channel in (grey, grey, grey)])
    return indexed


def main() -> None:
    folder = DOCS / "images" / "library"
    folder.mkdir(parents=True, exist_ok=True)
    for picture in pictures():
        with_few_greys(side_by_side(picture.papers)).save(folder / f"{picture.name}.png", optimize=True)


if __name__ == "__main__":
    main()
