"""The bitmaps of a virtual Star Line Mode or StarPRNT printer."""

import struct

from PIL import Image

from receiptc.backends.dialects.star.machine_later import LaterMachine
from receiptc.backends.preview.machine import on
from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Limits

# The functions of ESC GS ( L. The first three only ask a question.
_QUESTIONS = (0, 3, 48, 51, 64)
_ERASE_ALL, _ERASE, _DEFINE, _PRINT = 65, 66, 67, 69
# A definition starts with its tone, key, number of colours, width, height and first colour.
_DEFINITION = struct.Struct("<x2sxHHx")
_PRINTING = struct.Struct("<2sBB")


class ImageMachine(LaterMachine):
    """Bit images, raster images and stored graphics."""

    def __init__(self, profile: Profile, limits: Limits) -> None:
        super().__init__(profile, limits)
        self.graphics: dict[bytes, Bitmap] = {}

    @on("ESC K", "ESC L")
    def coarse_image(self, width: int, data: bytes) -> None:
        """Puts columns of 8 dots into the line, at three times their height. ESC K also triples their width."""
        wide = 3 if self.token.name == "ESC K" else 1
        self.buffer_image(Bitmap.from_columns(data, 1).scaled(wide, 3))

    @on("ESC X")
    def column_image(self, width: int, data: bytes) -> None:
        """Puts columns of 24 dots into the line."""
        self.buffer_image(Bitmap.from_columns(data, 3))

    @on("ESC k")
    def row_image(self, stride: int, data: bytes) -> None:
        """Puts a stripe of 24 rows into the line."""
        self.buffer_image(Bitmap.from_rows(data, stride))

    @on("ESC GS S")
    def raster_image(self, m: int, stride: int, height: int, n: int, data: bytes) -> None:
        """Prints the line, and then rows of dots on lines of their own."""
        self.finish_line()
        self.print_block(Bitmap.from_rows(data, stride), "")

    @on("ESC GS X")
    def packed_raster_image(self, m: int, stride: int, height: int, size: int, n: int, data: bytes) -> None:
        """As ESC GS S, with the rows packed by PackBits."""
        self.paper.reserve(height)
        try:
            # A run may reach from one row into the next, so all are unpacked as one.
            rows = Image.frombytes("L", (stride * height, 1), data, "packbits", "L").tobytes()
        except ValueError:
            self.note("ESC GS X is ignored: its data does not fill its size")
            return
        self.raster_image(m, stride, height, n, rows)

    @on("ESC GS ( L", "ESC GS 8 L")
    def stored_graphics(self, m: int, function: int, data: bytes) -> None:
        """Defines, prints or erases the graphics that the printer keeps under keys of two characters."""
        if function == _DEFINE:
            self._define_graphic(data)
        elif function == _PRINT:
            self._print_graphic(data)
        elif function == _ERASE:
            self.graphics.pop(data, None)
        elif function == _ERASE_ALL:
            self.graphics.clear()
        elif function not in _QUESTIONS:
            self.skip_undrawn()

    def _define_graphic(self, data: bytes) -> None:
        if len(data) > _DEFINITION.size:
            key, width, height = _DEFINITION.unpack_from(data)
            stride = (width + 7) // 8
            rows = data[_DEFINITION.size :][: stride * height]
            if 0 < len(rows) == stride * height:
                self.graphics[key] = Bitmap.from_rows(rows, stride, width)
                return
        self.note(f"{self.token.name} is ignored: its data is not as long as its size says")

    def _print_graphic(self, data: bytes) -> None:
        if len(data) != _PRINTING.size or not set(data[2:]) <= {1, 2}:
            self.note(f"{self.token.name} is ignored: it takes a key, and two factors of 1 or 2")
            return
        key, wide, tall = _PRINTING.unpack(data)
        name = f"logo {key.decode('latin-1')}"
        self.finish_line()
        if key in self.graphics:
            self.print_block(self.graphics[key].scaled(wide, tall), name)
        else:
            self.print_stored(name)
