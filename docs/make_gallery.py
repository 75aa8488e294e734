"""Draws the pictures of docs/library.md: each of the library's receipts with its sample data, on four papers."""

import json
from importlib.resources import files
from pathlib import Path

from PIL import Image, ImageOps

import receiptc

# Each printer with the pixels that its picture has for a millimetre.
PRINTERS = {"star-sm:width=384": 8, "wincor-th180": 8, "star-sm:width=832": 8, "star-sp300": 12.1}
SHOWN_PER_MM = 4
MARGIN, GAP, DESK = 10, 14, 221
GREYS = 8


def paper(template: receiptc.Template, data: object, printer: str) -> Image.Image:
    image = receiptc.render(template.compile(data, printer, strict=True)).convert("L")
    image = ImageOps.scale(image, SHOWN_PER_MM / PRINTERS[printer], Image.Resampling.BOX)
    return ImageOps.expand(image, MARGIN, 255)


def side_by_side(papers: list[Image.Image]) -> Image.Image:
    size = sum(each.width + GAP for each in papers) + GAP, max(each.height for each in papers) + 2 * GAP
    desk, x = Image.new("L", size, DESK), GAP
    for each in papers:
        desk.paste(each, (x, GAP))
        x += each.width + GAP
    return desk


def main() -> None:
    folder = Path(__file__).parent / "images" / "library"
    folder.mkdir(parents=True, exist_ok=True)
    for sample in files("receiptc.stdlib_templates").iterdir():
        name, _, suffix = sample.name.partition(".")
        if suffix == "json":
            template, data = receiptc.loads(f'extends "std/{name}"'), json.loads(sample.read_text(encoding="utf-8"))
            picture = side_by_side([paper(template, data, printer) for printer in PRINTERS])
            picture.quantize(GREYS).save(folder / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
