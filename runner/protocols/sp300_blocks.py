"""Cuts a job into the blocks of the SP300's STX-ETX mode."""

from collections.abc import Iterator
from functools import reduce
from operator import xor
from typing import NamedTuple

from receiptc.backends.commands.table import TEXT, CommandTable

# Obeyed on arrival, so a block that held one would act again each time it is resent.
_ACTS_AT_ONCE = frozenset(b"\x02\x03\x05\x11\x13\x18\x19\x1a\x1c")
_FILLS_LINE = (TEXT, "HT", "ESC K", "ESC L")
_ENDS_LINE = ("LF", "FF", "GS", "ESC J", "ESC a")
# The manual gives no size for the buffer, only marks 256 bytes from either end of it.
_USUAL_BYTES, _MOST_BYTES = 256, 512


class Block(NamedTuple):
    content: bytes
    checked: bool


def check_byte(block: bytes, odd_parity: bool) -> int:
    return reduce(xor, block, 0xFF if odd_parity else 0)


def _lines(job: bytes, table: CommandTable) -> Iterator[list[bytes]]:
    """Stretches before which the line buffer is empty, in pieces between which ENQ may stand."""
    line: list[bytes] = []
    filled = False
    for token in table.decode(job):
        content = job[token.offset : token.end]
        if not filled and content[0] in _ACTS_AT_ONCE:
            yield from (line, [content])
            line = []
            continue
        step = _USUAL_BYTES if token.name == TEXT else len(content)
        line += [content[start : start + step] for start in range(0, len(content), step)]
        filled |= token.name in _FILLS_LINE
        if token.name in _ENDS_LINE:
            yield line
            line, filled = [], False
    yield line


def blocks_of(job: bytes, table: CommandTable) -> list[Block]:
    """A checked block is whole lines, since the CAN that drops a damaged one also clears the line buffer."""
    blocks: list[Block] = []
    for line in filter(None, _lines(job, table)):
        whole = b"".join(line)
        checked = len(whole) <= _MOST_BYTES and _ACTS_AT_ONCE.isdisjoint(whole)
        for piece in [whole] if checked else line:
            if blocks and blocks[-1].checked == checked and len(blocks[-1].content + piece) <= _USUAL_BYTES:
                piece = blocks.pop().content + piece
            blocks.append(Block(piece, checked))
    return blocks
