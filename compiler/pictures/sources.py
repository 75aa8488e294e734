"""The bytes of a picture's source, and which kind of file they are. This loads no decoder."""

import base64
import re
from pathlib import Path
from urllib.parse import unquote_to_bytes

from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Limits
from receiptc.core.source import unreadable

GZIP_START = b"\x1f\x8b"
# For each pixel that `image_pixels` allows, a file may have this many bytes.
_FILE_BYTES = 3
# Room for a file's metadata, which does not shrink with the limit.
SPARE_BYTES = 4_000_000
# Unquoting takes hundreds of bytes for each escape, so it is done in pieces. Each ends just before an escape.
_URI_PIECE = re.compile(r".{1,65536}[^%]*", re.DOTALL)
# An angle bracket, after any byte-order mark and blanks in UTF-8 or UTF-16.
_XML_START = re.compile(rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]{0,1000}<")
_PDF_START = re.compile(rb"(?:\xef\xbb\xbf)?\s{0,1000}%PDF-")


def content_of(source: Path | bytes | str, limits: Limits) -> bytes:
    """The content of a file or of a data URI."""
    if isinstance(source, Path):
        try:
            _check_file_size(source.stat().st_size, limits)
            return source.read_bytes()
        except OSError as error:
            raise unreadable(source, error) from None
    _check_file_size(len(source), limits)
    if isinstance(source, bytes):
        return source
    header, _, payload = source.partition(",")
    try:
        content = b"".join(map(unquote_to_bytes, _URI_PIECE.findall(payload)))
        # The padding may have been left out.
        return base64.b64decode(content + b"==") if header.endswith(";base64") else content
    except ValueError as error:
        raise ReceiptError(f"cannot read the image: {error}", hint="give a whole data URI") from None


def _check_file_size(size: int, limits: Limits) -> None:
    if size > limits.image_pixels * _FILE_BYTES + SPARE_BYTES:
        raise limits.refusal("image_pixels", "the image's file is too large")


def is_svg(content: bytes) -> bool:
    """Whether a file can only be an SVG, plain or compressed, if it is a picture at all."""
    return content.startswith(GZIP_START) or bool(_XML_START.match(content))


def is_pdf(content: bytes) -> bool:
    """Whether a file starts as a PDF does."""
    return bool(_PDF_START.match(content))
