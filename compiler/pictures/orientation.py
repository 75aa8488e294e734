"""Finds out which way up a camera was held.

Pillow can do this too. But it decodes a whole PNG for it, copies the data of every EXIF tag, which a small file can
make gigabytes, and reports damaged tags through the host program's warnings.
"""

import re
import struct

from PIL.Image import Image, Transpose

EXIF_TAG = 0x0112
# What sets a picture upright, for each value of that tag.
TURNS = {
    2: Transpose.FLIP_LEFT_RIGHT,
    3: Transpose.ROTATE_180,
    4: Transpose.FLIP_TOP_BOTTOM,
    5: Transpose.TRANSPOSE,
    6: Transpose.ROTATE_270,
    7: Transpose.TRANSVERSE,
    8: Transpose.ROTATE_90,
}
SIDEWAYS = (Transpose.TRANSPOSE, Transpose.ROTATE_270, Transpose.TRANSVERSE, Transpose.ROTATE_90)

_EXIF_PREFIX = b"Exif\0\0"
_JPEG_EXIF = re.compile(rb"\xff\xe1(..)Exif\0\0", re.DOTALL)
_JPEG_TAGS = re.compile(rb"(?<=\xff\xe1..)Exif(?=\0\0)|(?<=\xff\xe2..)MPF\0", re.DOTALL)
_PNG_EXIF = re.compile(rb"eXIf(?=II\*\0|MM\0\*|Exif\0\0)")
_XMP_ORIENTATION = re.compile(rb'tiff:Orientation(?:="|>)([0-9])')
_TAG_BYTES = 12
_LONG = 4


def without_jpeg_tags(content: bytes) -> bytes:
    """A JPEG file whose tables of tags are renamed, so that Pillow skips them when it opens the file."""
    return _JPEG_TAGS.sub(b"Skip", content, count=1000)


def turn_of(image: Image, content: bytes) -> Transpose | None:
    """What sets upright the `image` that was opened from the file `content`."""
    orientation = _orientation_in(_exif_of(image, content).removeprefix(_EXIF_PREFIX))
    if orientation is None and (found := _XMP_ORIENTATION.search(image.info.get("xmp") or b"")):
        orientation = int(found[1])
    return TURNS.get(orientation or 1)


def _exif_of(image: Image, content: bytes) -> bytes:
    if image.format == "JPEG" and (found := _JPEG_EXIF.search(content)):
        return content[found.end() : found.start(1) + int.from_bytes(found[1])]
    # In a PNG, the tags may follow the pixels.
    if image.format == "PNG" and (found := _PNG_EXIF.search(content)):
        length = int.from_bytes(content[found.start() - 4 : found.start()])
        return content[found.end() : found.end() + length]
    if profile := image.info.get("Raw profile type exif"):
        # ImageMagick writes three lines of heading, and then hexadecimal digits.
        return bytes.fromhex("".join(profile.split("\n")[3:]))
    exif = image.info.get("exif")
    return exif if isinstance(exif, bytes) else b""


def _orientation_in(exif: bytes) -> int | None:
    order = "<" if exif.startswith(b"II") else ">"
    try:
        (table,) = struct.unpack_from(order + "I", exif, 4)
        (count,) = struct.unpack_from(order + "H", exif, table)
        for index in range(count):
            entry = table + 2 + index * _TAG_BYTES
            tag, kind = struct.unpack_from(order + "HH", exif, entry)
            if tag == EXIF_TAG:
                return int(struct.unpack_from(order + ("I" if kind == _LONG else "H"), exif, entry + 8)[0])
    except struct.error:
        # Damaged tags do not spoil the picture.
        pass
    return None
