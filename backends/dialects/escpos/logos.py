"""Logos in the NV graphics memory of an ESC/POS printer."""

from collections.abc import Sequence
from typing import NamedTuple

from receiptc.backends.bands import with_dots_moved
from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialect import Encoder
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

_MOST_ROWS = 2304


class StoredLogo(NamedTuple):
    """The job that stores a logo."""

    content: bytes
    # How many dots had to move, so that no real-time command stands in the data.
    moved_dots: int


def logo_key(number: int) -> tuple[int, int]:
    """Logo 1 has the key of two spaces, which is also where Epson's own tools start."""
    return 32 + (number - 1) // 95, 32 + (number - 1) % 95


def logo_number(first: int, second: int) -> int:
    """The number of the logo with this key."""
    return (first - 32) * 95 + second - 31


def delete_logo(encoder: Encoder, number: int | None) -> bytes:
    """Deletes one logo, or all of them. Writes NV memory, which wears; never part of an ordinary job."""
    if number is None:
        # The TH180's manual ends this word in S, and Epson's reference in R. A printer skips the other by its length.
        words = (b"CLR", b"CLS")
        return encoder.reset + b"".join(encoder.commands.encode("GS ( L", 48, 65, *word) for word in words)
    return encoder.reset + encoder.commands.encode("GS ( L", 48, 66, *logo_key(number))


def _encoded(commands: CommandSet, number: int, planes: Sequence[Bitmap]) -> bytes:
    data = b"".join(bytes([color]) + plane.row_bytes() for color, plane in enumerate(planes, 49))
    arguments = (48, 67, 48, *logo_key(number), len(planes), planes[0].width, planes[0].height, data)
    return commands.encode("GS ( L" if 10 + len(data) <= 0xFFFF else "GS 8 L", *arguments)


def _defused(commands: CommandSet, plane: Bitmap) -> Bitmap:
    """A stored logo cannot be cut into bands, so its rows count as one."""
    single = Bitmap.from_rows(plane.row_bytes(), plane.stride * plane.height)
    moved = with_dots_moved(commands.hazards, 0, single, lambda row: True)
    return Bitmap.from_rows(moved.row_bytes(), plane.stride, plane.width)


def store_logo(encoder: Encoder, number: int, planes: Sequence[Bitmap]) -> StoredLogo:
    """Writes NV memory, which wears; never part of an ordinary job."""
    commands = encoder.commands
    if planes[0].height > _MOST_ROWS:
        raise ReceiptError(
            f"the image is {planes[0].height} dots high, but a stored logo has at most {_MOST_ROWS}", hint="shrink it"
        )
    moved = sum(len(commands.hazards.pattern.findall(plane.row_bytes())) for plane in planes)
    planes = [_defused(commands, plane) for plane in planes]
    # The bytes of the command's length may read as a real-time command too; a white row more changes them.
    for rows in range(min(3, _MOST_ROWS + 1 - planes[0].height)):
        if encoded := commands.hazards.safe(
            _encoded(commands, number, [plane.padded(bottom=rows) for plane in planes])
        ):
            return StoredLogo(encoder.job.reset() + encoded, moved)
    raise ReceiptError("the image cannot be stored without a real-time command in its data", hint="resize it by a dot")
