"""The files that a virtual printer's paper can be saved as."""

import base64
import html
from collections.abc import Callable

from receiptc.backends.preview.paper import Paper
from receiptc.backends.preview.pdf import to_pdf
from receiptc.backends.preview.pictures import to_png as to_png
from receiptc.backends.preview.plain_text import to_text as to_text
from receiptc.backends.preview.svg import to_svg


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


# The writer of each format in `media_types.MEDIA_TYPES`.
FORMATS: dict[str, Callable[[Paper], bytes]] = {
    "png": to_png,
    "svg": lambda paper: to_svg(paper).encode(),
    "pdf": to_pdf,
    "html": lambda paper: to_html(paper).encode(),
    "txt": lambda paper: to_text(paper).encode(),
}
