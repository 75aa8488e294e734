"""A virtual printer's paper as a PDF file.

Pillow's own writer would blur the dots with JPEG, and stamp the time into the file.
"""

import zlib

from PIL.Image import Image

from receiptc.backends.preview.paper import Paper
from receiptc.backends.preview.pictures import picture_of, resolution_of

# The longest page that PDF readers take, in points.
_LONGEST_PAGE = 14_000
# The catalogue and the list of pages come first. Then each page has three objects: itself, its content and its image.
_FIRST_PAGE_OBJECT = 3
_OBJECTS_A_PAGE = 3


def _stream(entries: str, content: bytes) -> bytes:
    return f"<<{entries}/Length {len(content)}>>\nstream\n".encode() + content + b"\nendstream"


def _page_objects(image: Image, number: int, points_a_pixel: float) -> list[bytes]:
    width = f"{image.width * points_a_pixel:.2f}"
    height = f"{image.height * points_a_pixel:.2f}"
    colors = "DeviceRGB" if image.mode == "RGB" else "DeviceGray"
    page = (
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {height}]/Contents {number + 1} 0 R"
        f"/Resources<</XObject<</Paper {number + 2} 0 R>>>>>>"
    )
    content = f"{width} 0 0 {height} 0 0 cm /Paper Do"
    image_entries = (
        f"/Type/XObject/Subtype/Image/Width {image.width}/Height {image.height}/ColorSpace/{colors}"
        "/BitsPerComponent 8/Filter/FlateDecode"
    )
    return [page.encode(), _stream("", content.encode()), _stream(image_entries, zlib.compress(image.tobytes()))]


def _file(objects: list[bytes]) -> bytes:
    """The objects, numbered from 1, and the table of their offsets."""
    body = b"%PDF-1.4\n"
    table = f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += b"%d 0 obj\n%s\nendobj\n" % (number, content)
    trailer = f"trailer\n<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(body)}\n%%EOF\n"
    return body + (table + trailer).encode()


def to_pdf(paper: Paper) -> bytes:
    """The picture at true size, on as many pages as it needs."""
    image = picture_of(paper)
    points_a_pixel = 72 / resolution_of(paper.profile)
    rows_a_page = int(_LONGEST_PAGE / points_a_pixel)

    references = []
    page_objects = []
    for index, top in enumerate(range(0, image.height, rows_a_page)):
        number = _FIRST_PAGE_OBJECT + _OBJECTS_A_PAGE * index
        part = image.crop((0, top, image.width, min(image.height, top + rows_a_page)))
        references.append(f"{number} 0 R")
        page_objects += _page_objects(part, number, points_a_pixel)

    catalogue = b"<</Type/Catalog/Pages 2 0 R>>"
    pages = f"<</Type/Pages/Count {len(references)}/Kids[{' '.join(references)}]>>".encode()
    return _file([catalogue, pages, *page_objects])
