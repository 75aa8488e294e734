"""A virtual printer's paper as a PNG, PDF, HTML or plain-text file."""

import base64
import html
import io
import unicodedata
import zlib
from collections.abc import Callable

from receiptc.backends.preview.paper import DRAWN, Event, Mark, Paper
from receiptc.backends.preview.pictures import picture_of, scale_of

# The longest page that PDF readers take, in points.
_PDF_PAGE = 14_000
_IMAGE = "[image]"


def _dpi(paper: Paper) -> float:
    return paper.profile.positions(25.4) * scale_of(paper.profile)[0]


def to_png(paper: Paper) -> bytes:
    """The picture, with its resolution."""
    file = io.BytesIO()
    picture_of(paper).save(file, "PNG", dpi=(_dpi(paper),) * 2, compress_level=3)
    return file.getvalue()


def to_pdf(paper: Paper) -> bytes:
    """At true size. Pillow's own writer would blur the dots with JPEG, and stamp the time into the file."""
    image, points = picture_of(paper), 72 / _dpi(paper)
    rows = int(_PDF_PAGE / points)
    pages = [image.crop((0, top, image.width, min(image.height, top + rows))) for top in range(0, image.height, rows)]
    kids = " ".join(f"{3 + 3 * index} 0 R" for index in range(len(pages)))
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>".encode()]

    def stream(entries: str, content: bytes) -> bytes:
        return f"<<{entries}/Length {len(content)}>>\nstream\n".encode() + content + b"\nendstream"

    for page in pages:
        number, width, height = len(objects) + 1, f"{page.width * points:.2f}", f"{page.height * points:.2f}"
        space = "DeviceRGB" if page.mode == "RGB" else "DeviceGray"
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {height}]/Contents {number + 1} 0 R"
            f"/Resources<</XObject<</Paper {number + 2} 0 R>>>>>>".encode(),
            stream("", f"{width} 0 0 {height} 0 0 cm /Paper Do".encode()),
            stream(
                f"/Type/XObject/Subtype/Image/Width {page.width}/Height {page.height}/ColorSpace/{space}"
                "/BitsPerComponent 8/Filter/FlateDecode",
                zlib.compress(page.tobytes()),
            ),
        ]
    content, table = b"%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(content):010} 00000 n \n"
        content += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return (
        content
        + f"{table}trailer\n<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(content)}\n%%EOF\n".encode()
    )


def _columns(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def _wording(mark: Mark, among_text: bool, cell: int) -> str:
    if mark.is_text:
        return mark.text
    if mark.text:
        return f"[{' '.join(mark.text.split())}]"
    return DRAWN if among_text and mark.width <= 6 * cell else _IMAGE


def _text_line(marks: list[Mark], paper: Paper) -> str:
    cell, line, reached = paper.profile.cell[0], "", 0
    among_text = any(mark.is_text and mark.text.strip() for mark in marks)
    for mark in sorted(marks):
        text, right = _wording(mark, among_text, cell), mark.x + mark.width
        # Text of another size keeps to the edge that it touches, or else to its middle.
        spare = round(mark.width / cell) - _columns(text)
        shift = 0 if mark.x < 2 * cell else spare if right > paper.profile.width - 2 * cell else spare // 2
        if not (line and mark.x == reached and spare):
            is_apart = bool(line) and mark.x - reached > cell // 2
            line += " " * max(round(mark.x / cell) + shift - _columns(line), is_apart)
        line, reached = line + text, right
    return line.rstrip()


def to_text(paper: Paper) -> str:
    """The characters on their columns. Images, symbols and actions are named in brackets."""
    rows: dict[int, list[Mark]] = {}
    for mark in paper.marks:
        rows.setdefault(mark.y, []).append(mark)
    # At one row, actions come before what is printed, and keep their order.
    entries: list[tuple[int, Event | list[Mark]]] = [(e.row, e) for e in paper.events if e.kind != "logo"]
    lines: list[str] = []
    bottom, spacing = 0, paper.profile.line_spacing
    for y, entry in sorted([*entries, *rows.items()], key=lambda entry: entry[0]):
        if isinstance(entry, Event):
            lines.append(f"[{entry.kind} {entry.detail}".strip() + "]")
            bottom = y + paper.profile.cut_distance * (entry.kind == "cut")
            continue
        line = _text_line(entry, paper)
        is_next_band = lines and line.strip() == lines[-1].strip() == _IMAGE and y - bottom < spacing
        if not is_next_band:
            lines += [""] * ((y - bottom) // spacing) + [line]
        bottom = max(bottom, y + max(mark.height for mark in entry))
    return "".join(f"{line}\n" for line in lines)


def to_html(paper: Paper) -> str:
    """One page with the picture, the diagnostics and the text."""
    notes = "".join(f"<li>{html.escape(str(diagnostic))}</li>" for diagnostic in paper.diagnostics)
    return f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Receipt on {html.escape(paper.profile.name)}</title>
<style>
body {{ margin: 2rem; background: #e8e6e1; font: 14px system-ui, sans-serif; }}
main {{ width: fit-content; max-width: 100%; margin: auto; }}
img {{ display: block; max-width: calc(100% - 48px); padding: 24px; background: #fff; box-shadow: 0 2px 12px #0003; }}
</style>
<main>
<img alt="The receipt" src="data:image/png;base64,{base64.b64encode(to_png(paper)).decode()}">
<p>{html.escape(paper.profile.name)}, {paper.length_mm:.0f} mm of paper</p>
<ul>{notes}</ul>
<details><summary>As text</summary><pre>{html.escape(to_text(paper))}</pre></details>
</main></html>
"""


FORMATS: dict[str, Callable[[Paper], bytes]] = {
    "png": to_png,
    "pdf": to_pdf,
    "html": lambda paper: to_html(paper).encode(),
    "txt": lambda paper: to_text(paper).encode(),
}
