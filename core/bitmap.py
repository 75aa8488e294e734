"""One-bit pictures, kept as one integer a row with the leftmost dot in the highest bit."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from PIL.Image import Image

# Each step exchanges the bits of its pattern with those some distance before them. That moves single dots across the
# diagonal, then blocks of 2 by 2, and then blocks of 4 by 4.
_MIRRORING_STEPS = (
    (7, bytes.fromhex("00AA00AA00AA00AA")),
    (14, bytes.fromhex("0000CCCC0000CCCC")),
    (28, bytes.fromhex("00000000F0F0F0F0")),
)


@lru_cache(maxsize=64)
def _stretch_tables(wide: int) -> list[bytes]:
    """A stretched byte is `wide` bytes. Each table gives one of them."""
    stretched = b"".join(int("".join(bit * wide for bit in f"{code:08b}"), 2).to_bytes(wide) for code in range(256))
    return [stretched[place::wide] for place in range(wide)]


def _mirrored_squares(squares: bytearray) -> bytes:
    """Squares of 8 by 8 dots, each mirrored about its diagonal. As one integer, they are all done at once."""
    dots = int.from_bytes(squares)
    for distance, pattern in _MIRRORING_STEPS:
        differing = (dots ^ dots >> distance) & int.from_bytes(pattern * (len(squares) // 8))
        dots ^= differing | differing << distance
    return dots.to_bytes(len(squares))


class Bitmap(NamedTuple):
    """Each row is an integer of `width` bits, in which a 1 is ink."""

    width: int
    rows: tuple[int, ...]

    @property
    def height(self) -> int:
        return len(self.rows)

    @classmethod
    def solid(cls, width: int, height: int) -> "Bitmap":
        """All ink."""
        return cls(width, ((1 << width) - 1,) * height)

    @classmethod
    def from_bits(cls, rows: Sequence[str]) -> "Bitmap":
        """From equally long strings of 0 and 1."""
        return cls(len(rows[0]) if rows else 0, tuple(int(row or "0", 2) for row in rows))

    @classmethod
    def from_rows(cls, data: bytes, stride: int, width: int | None = None) -> "Bitmap":
        """From rows of `stride` bytes."""
        width = stride * 8 if width is None else width
        starts = range(0, len(data), stride or 1)
        spare, from_bytes = stride * 8 - width, int.from_bytes
        return cls(width, tuple([from_bytes(data[start : start + stride]) >> spare for start in starts]))

    @classmethod
    def from_columns(cls, data: bytes, depth: int) -> "Bitmap":
        """From columns of `depth` bytes, the top dot in the highest bit."""
        return cls.from_rows(data, depth).transposed() if data else cls(0, (0,) * depth * 8)

    @classmethod
    def from_image(cls, image: "Image") -> "Bitmap":
        """From a mode "1" image whose set pixels are ink."""
        return cls.from_rows(image.tobytes(), (image.width + 7) // 8, image.width)

    def to_image(self) -> "Image":
        """As a mode "1" image whose set pixels are ink."""
        from PIL import Image

        return Image.frombytes("1", (self.width, self.height), self.row_bytes())

    def bits(self) -> list[str]:
        """Each row as a string of 0 and 1."""
        return [f"{row:0{self.width}b}" if self.width else "" for row in self.rows]

    @property
    def stride(self) -> int:
        """The bytes that one row takes."""
        return (self.width + 7) // 8

    def row_bytes(self) -> bytes:
        """Rows of `stride` bytes, filled up with white on the right."""
        spare, stride = -self.width % 8, self.stride
        return b"".join([(row << spare).to_bytes(stride) for row in self.rows])

    def column_bytes(self, depth: int) -> bytes:
        """Columns of `depth` bytes, the top dot in the highest bit."""
        spare, stride = -self.width % 8, self.stride
        rows = [(row << spare).to_bytes(stride) for row in self.rows]
        rows += [bytes(stride)] * (depth * 8 - len(rows))
        # The picture is cut into squares of eight bytes, in the order of reading. Mirrored, each has eight columns.
        squares = bytearray(8 * stride * depth)
        for place in range(8):
            squares[place::8] = b"".join(rows[place::8])
        mirrored = _mirrored_squares(squares)
        columns = bytearray(self.width * depth)
        for place in range(depth):
            start = place * 8 * stride
            columns[place::depth] = mirrored[start : start + self.width]
        return bytes(columns)

    def transposed(self) -> "Bitmap":
        """With rows and columns exchanged."""
        depth = (self.height + 7) // 8
        return Bitmap.from_rows(self.column_bytes(depth), depth, self.height)

    def turned(self, quarters: int) -> "Bitmap":
        """Rotated clockwise."""
        match quarters % 4:
            case 1:
                return Bitmap(self.width, self.rows[::-1]).transposed()
            case 2:
                return Bitmap.from_bits([row[::-1] for row in reversed(self.bits())])
            case 3:
                return Bitmap(self.height, self.transposed().rows[::-1])
        return self

    def scaled(self, wide: int, tall: int) -> "Bitmap":
        """With each dot as a block of dots."""
        rows: Iterable[int] = self.rows
        if wide > 1 and self.width:
            packed = self.row_bytes()
            stretched = bytearray(len(packed) * wide)
            for place, table in enumerate(_stretch_tables(wide)):
                stretched[place::wide] = packed.translate(table)
            rows = Bitmap.from_rows(bytes(stretched), self.stride * wide, self.width * wide).rows
        return Bitmap(self.width * wide, tuple([row for row in rows for _ in range(tall)]))

    def padded(self, left: int = 0, right: int = 0, top: int = 0, bottom: int = 0) -> "Bitmap":
        """With white added around it."""
        rows = tuple([row << right for row in self.rows]) if right else self.rows
        return Bitmap(left + self.width + right, (0,) * top + rows + (0,) * bottom)

    def band(self, top: int, bottom: int) -> "Bitmap":
        """The rows from `top` up to `bottom`."""
        return Bitmap(self.width, self.rows[top:bottom])

    def slice(self, left: int, right: int) -> "Bitmap":
        """The columns from `left` up to `right`."""
        mask, dropped = (1 << right - left) - 1, self.width - right
        return Bitmap(right - left, tuple([row >> dropped & mask for row in self.rows]))

    def ink_columns(self) -> tuple[int, int]:
        """The first inked column and the one after the last; equal for a blank bitmap."""
        ink = reduce(or_, self.rows, 0)
        return (self.width - ink.bit_length(), self.width - (ink & -ink).bit_length() + 1) if ink else (0, 0)

    def inked_spans(self, least_gap: int) -> list[tuple[int, int]]:
        """As `ink_columns`, for each part that at least `least_gap` white columns set apart."""
        columns = f"{reduce(or_, self.rows, 0):0{self.width}b}"
        return [match.span() for match in re.finditer(f"1+(?:0{{1,{least_gap - 1}}}1+)*", columns)]

    def thinned(self) -> "Bitmap":
        """Without horizontally adjacent dots, which a dot-matrix head cannot strike."""
        return Bitmap.from_bits([row.replace("11", "10") for row in self.bits()])


def compose(width: int, height: int, parts: Iterable[tuple[int, int, Bitmap]]) -> Bitmap:
    """Bitmaps at their x and y on one sheet; what lies outside it is cut off."""
    rows, mask = [0] * height, (1 << width) - 1
    for x, y, bitmap in parts:
        shift = width - x - bitmap.width
        for index, row in enumerate(bitmap.rows, y):
            if row and 0 <= index < height:
                rows[index] |= (row << shift if shift >= 0 else row >> -shift) & mask
    return Bitmap(width, tuple(rows))


def turn_into(x: int, y: int, bitmap: Bitmap, direction: int, width: int, height: int) -> tuple[int, int, Bitmap]:
    """A bitmap placed in one of page mode's four directions, as it lies on a `width` by `height` page."""
    right, bottom = x + bitmap.width, y + bitmap.height
    corner = ((x, y), (y, height - right), (width - right, height - bottom), (width - bottom, x))[direction]
    return *corner, bitmap.turned(-direction)
