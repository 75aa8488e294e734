"""How a virtual ESC/POS printer stores and prints images."""

from typing import Any, NamedTuple, TypeAlias

from receiptc.backends.dialects.escpos.graphics_data import (
    BLACK,
    RED,
    SHADES,
    Planes,
    from_bmp,
    plane_of,
    screened,
)
from receiptc.backends.dialects.escpos.logos import logo_number
from receiptc.backends.dialects.escpos.machine_symbols import SymbolMachine
from receiptc.backends.preview.machine import on
from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap, compose
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Limits

# An image's number under FS q, or its two key codes under GS ( L.
_Key: TypeAlias = tuple[int, ...]

# The functions of GS ( L. Each memory has the same six, from its first on.
_SET_DENSITY = (1, 49)
_PRINT_BUFFER = (2, 50)
_BUFFER_ROWS, _BUFFER_COLUMNS = 112, 113
_NV_FUNCTIONS = range(64, 70)
_DOWNLOAD_FUNCTIONS = range(80, 86)
_ERASE_ALL, _ERASE, _STORE_ROWS, _STORE_COLUMNS, _PRINT = range(1, 6)
_DOUBLE_DENSITY = 51

_BUFFER_HEIGHT = 1662
_DEFINED_IMAGE_BLOCKS = 1536
_NV_IMAGE_BYTES = 1 << 18


class _Scale(NamedTuple):
    wide: int
    tall: int


def _scale_of(m: int) -> _Scale:
    """The lowest bit doubles the width, and the next the height."""
    return _Scale(wide=2 if m & 1 else 1, tall=2 if m & 2 else 1)


class ImageMachine(SymbolMachine):
    """Raster images, the graphics buffer, and graphics in NV and download memory."""

    def __init__(self, profile: Profile, limits: Limits) -> None:
        # Both memories outlast a reset. NV memory holds the images of FS q or those of GS ( L, never both.
        self.stored: dict[_Key, Planes] = {}
        self.downloaded: dict[_Key, Planes] = {}
        super().__init__(profile, limits)

    def reset(self) -> None:
        super().reset()
        self.defined_image: Bitmap | None = None
        self.graphics: Planes = {}
        self.graphics_are_shaded = False
        self.graphics_offset = 0

    def finish(self) -> None:
        super().finish()
        if self.graphics:
            self.paper.note(self.graphics_offset, "the stream ends before these graphics are printed")

    def has_second_color(self) -> bool:
        """Whether the printer can print red. It notes it if not."""
        if not self.profile.two_color:
            self.note("the second colour needs two-colour paper, and the profile option two_color")
        return self.profile.two_color

    @on("GS v 0")
    def raster(self, m: int, stride: int, height: int, data: bytes) -> None:
        """Prints rows of dots, at double width or height as `m` says."""
        self.print_block(Bitmap.from_rows(data, stride).scaled(*_scale_of(m)), "", turns=False)

    @on("GS *")
    def define_image(self, width: int, depth: int, data: bytes) -> None:
        """Keeps one image until the next reset."""
        if width * depth > _DEFINED_IMAGE_BLOCKS:
            self.note(f"GS * is ignored: width times depth is more than {_DEFINED_IMAGE_BLOCKS}")
        else:
            self.defined_image = Bitmap.from_columns(data, depth)

    @on("GS /")
    def print_image(self, m: int) -> None:
        """Prints the image of GS *."""
        if not self.defined_image:
            self.note("GS / is ignored: no image is defined")
            return
        if not (self.items or self.in_page):
            # Unlike a raster image, this one is not moved by tabs or positions.
            self.x = 0
        self.print_block(self.defined_image.scaled(*_scale_of(m)), "")

    @on("FS q")
    def store_images(self, count: int, data: bytes) -> None:
        """Replaces all of NV memory with numbered images."""
        if not (self.in_standard_mode() and self.at_line_start()):
            return
        images: dict[_Key, Planes] = {}
        end = 0
        for number in range(1, count + 1):
            width = int.from_bytes(data[end : end + 2], "little")
            depth = int.from_bytes(data[end + 2 : end + 4], "little")
            start = end + 4
            end = start + 8 * width * depth
            if not (1 <= width <= 1023 and 1 <= depth <= 288 and end <= _NV_IMAGE_BYTES):
                self.note(f"NV bit image {number} is out of range; neither it nor any after it is stored")
                break
            images[number,] = {BLACK: Bitmap.from_columns(data[start:end], depth)}
        if images:
            self.stored = images
            self.defined_image = None
            self.paper.event("nv_write")

    @on("FS p")
    def print_numbered_logo(self, n: int, m: int) -> None:
        """Prints an image of FS q."""
        if self.in_standard_mode():
            self._print_from(self.stored, (n,), f"logo {n}", _scale_of(m))

    def _print_from(self, memory: dict[_Key, Planes], key: _Key, name: str, scale: _Scale) -> None:
        """Prints an image that this stream has stored, or else a stand-in for one that an earlier job did."""
        if key in memory:
            self._print_planes(memory[key], scale)
        else:
            self.print_stored(name, *scale)

    def _print_planes(self, planes: Planes, scale: _Scale) -> None:
        if planes.keys() - {BLACK, RED}:
            self.note("the preview does not show the third and fourth colours of graphics")
        width = max(plane.width for plane in planes.values())
        height = max(plane.height for plane in planes.values())

        def in_color(color: int) -> Bitmap:
            parts = [(0, 0, planes[color])] if color in planes else []
            return compose(width, height, parts).scaled(*scale)

        red = in_color(RED) if RED in planes and self.has_second_color() else None
        self.print_block(in_color(BLACK), "", red)

    @on("GS ( L", "GS 8 L")
    def graphics_function(self, m: int, function: int, *values: Any) -> None:
        """Buffers, prints, stores or erases graphics."""
        if function in (_BUFFER_ROWS, _BUFFER_COLUMNS):
            self._buffer_graphics(function == _BUFFER_COLUMNS, *values)
        elif function in _PRINT_BUFFER:
            self._print_graphics()
        elif function in _NV_FUNCTIONS:
            self._use_memory(self.stored, _NV_FUNCTIONS.index(function), values)
        elif function in _DOWNLOAD_FUNCTIONS:
            self._use_memory(self.downloaded, _DOWNLOAD_FUNCTIONS.index(function), values)
        elif function in _SET_DENSITY and _DOUBLE_DENSITY in values:
            self.note("the preview shows graphics at the printer's own density, not at 360 dpi")

    def _buffer_graphics(
        self, by_columns: bool, tones: int, wide: int, tall: int, color: int, width: int, height: int, data: bytes
    ) -> None:
        """Keeps one colour's plane until it is printed."""
        most = _BUFFER_HEIGHT // 2 if self.profile.two_color else _BUFFER_HEIGHT
        if height * tall > most:
            self.note(f"{self.token.name} is ignored: the buffer holds {most} rows of graphics")
            return
        self.graphics[color] = plane_of(data, width, height, by_columns).scaled(wide, tall)
        self.graphics_are_shaded = tones == SHADES
        self.graphics_offset = self.token.offset

    def _print_graphics(self) -> None:
        planes = self.graphics
        self.graphics = {}
        if not planes:
            self.note(f"{self.token.name} is ignored: no graphics are in the buffer")
            return
        if self.graphics_are_shaded:
            planes = {BLACK: screened(planes)}
        self._print_planes(planes, _Scale(1, 1))

    def _use_memory(self, memory: dict[_Key, Planes], action: int, values: tuple[Any, ...]) -> None:
        if action == _PRINT:
            first, second, wide, tall = values
            kind = "logo" if memory is self.stored else "download"
            self._print_from(memory, (first, second), f"{kind} {logo_number(first, second)}", _Scale(wide, tall))
        elif action in (_STORE_ROWS, _STORE_COLUMNS):
            tones, first, second, *image = values
            if planes := self._stored_planes(action == _STORE_COLUMNS, tones, *image):
                self._store(memory, (first, second), planes)
        elif action == _ERASE:
            memory.pop(values, None)
            self._note_wear(memory)
        elif action == _ERASE_ALL:
            memory.clear()
            self._note_wear(memory)

    def _stored_planes(
        self, by_columns: bool, tones: int, colors: int, width: int, height: int, data: bytes
    ) -> Planes | None:
        """Each plane follows the number of its colour."""
        size = len(data) // colors
        planes = {}
        for start in range(0, len(data), size):
            planes[data[start]] = plane_of(data[start + 1 : start + size], width, height, by_columns)
        if not all(BLACK <= color <= 52 for color in planes):
            self.note(f"{self.token.name} is ignored: a colour is 49 to 52")
            return None
        return {BLACK: screened(planes)} if tones == SHADES else planes

    @on("GS D")
    def store_bmp(self, m: int, function: int, a: int, kc1: int, kc2: int, tones: int, color: int, file: bytes) -> None:
        """Stores a Windows bitmap as graphics, which GS ( L then prints."""
        memory = self.stored if function in _NV_FUNCTIONS else self.downloaded
        try:
            self._store(memory, (kc1, kc2), {BLACK: from_bmp(file)})
        except ReceiptError as error:
            self.note(f"GS D is ignored: {error.message}")

    def _store(self, memory: dict[_Key, Planes], key: _Key, planes: Planes) -> None:
        """Graphics with key codes erase the numbered images of FS q."""
        if (1,) in memory:
            memory.clear()
        memory[key] = planes
        self._note_wear(memory)

    def _note_wear(self, memory: dict[_Key, Planes]) -> None:
        if memory is self.stored:
            self.paper.event("nv_write")
