"""The coding of ESC X 3: C0h + n repeats the next byte n times, and 80h + n precedes n literal bytes."""

import re

from receiptc.backends.commands.fields import Cursor

_LITERAL, _REPEAT = 0x80, 0xC0
# No piece is longer than 62 bytes.
_PIECE = re.compile(rb"(?s)(.)\1{2,61}|(?:(?!(.)\2\2).){1,62}")


def pack(data: bytes) -> bytes:
    """Codes the bytes of a band."""
    return b"".join(
        bytes([_REPEAT + len(piece[0])]) + piece[1] if piece[1] else bytes([_LITERAL + len(piece[0])]) + piece[0]
        for piece in _PIECE.finditer(data)
    )


def unpack(data: bytes) -> bytes:
    """The bytes that `pack` coded."""
    plain, index = bytearray(), 0
    while index < len(data):
        count, repeats = data[index] % 64, data[index] >= _REPEAT
        plain += data[index + 1 : index + 2] * count if repeats else data[index + 1 : index + 1 + count]
        index += 2 if repeats else 1 + count
    return bytes(plain)


def packed_size(cursor: Cursor) -> int:
    """How many of the bytes ahead make up the band."""
    size, left = 0, cursor["stride"] * cursor["height"]
    while left > 0:
        head = cursor.peek(size)
        if head <= _LITERAL or head == _REPEAT:
            cursor.fault = f"{head:02X}h starts no run"
            break
        size += 2 if head > _REPEAT else 1 + head % 64
        left -= head % 64
    return size
