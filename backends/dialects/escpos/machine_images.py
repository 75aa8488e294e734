"""How a virtual ESC/POS printer stores and prints images."""

from typing import Any, TypeAlias

from receiptc.backends.dialects.escpos.logos import logo_number
from receiptc.backends.dialects.escpos.machine_symbols import SymbolMachine
from receiptc.backends.preview.machine import on
from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap, compose
from receiptc.core.limits import Limits

_BLACK, _RED = 49, 50
Planes: TypeAlias = dict[int, Bitmap]


def _factors(m: int) -> tuple[int, int]:
    return 1 + (m & 1), 1 + (m >> 1 & 1)


def _plane(data: bytes, width: int) -> Bitmap:
    return Bitmap.from_rows(data, (width + 7) // 8, width)


class ImageMachine(SymbolMachine):
    """Raster images, the graphics buffer and NV memory."""

    def __init__(self, profile: Profile, limits: Limits) -> None:
        # NV memory, by the number of FS q or the two key codes of GS ( L. It holds one of the kinds at a time.
        self.stored: dict[tuple[int, ...], Planes] = {}
        super().__init__(profile, limits)

    def reset(self) -> None:
        super().reset()
        self.defined_image: Bitmap | None = None
        self.graphics: Planes = {}
        self.graphics_offset = 0

    def finish(self) -> None:
        super().finish()
        if self.graphics:
            self.paper.note(self.graphics_offset, "the stream ends before these graphics are printed")

    def has_second_color(self) -> bool:
        if not self.profile.two_color:
            self.note("the second colour needs two-colour paper, and the profile option two_color")
        return self.profile.two_color

    def in_standard_mode(self) -> bool:
        if self.in_page:
            self.note(f"{self.token.name} is ignored in page mode")
        return not self.in_page

    @on("GS v 0")
    def raster(self, m: int, stride: int, height: int, data: bytes) -> None:
        """Prints rows of dots, at double width or height as `m` says."""
        self.print_block(Bitmap.from_rows(data, stride).scaled(*_factors(m)), "", turns=False)

    @on("GS *")
    def define_image(self, width: int, depth: int, data: bytes) -> None:
        """Keeps one image until the next reset."""
        if width * depth > 1536:
            self.note("GS * is ignored: width times depth is more than 1536")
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
        self.print_block(self.defined_image.scaled(*_factors(m)), "")

    @on("FS q")
    def store_images(self, count: int, data: bytes) -> None:
        """Replaces all of NV memory with numbered images."""
        if not (self.in_standard_mode() and self.at_line_start()):
            return
        images: dict[tuple[int, ...], Planes] = {}
        end = 0
        for number in range(1, count + 1):
            width, depth = (int.from_bytes(data[at : at + 2], "little") for at in (end, end + 2))
            start, end = end + 4, end + 4 + 8 * width * depth
            if not (1 <= width <= 1023 and 1 <= depth <= 288 and end <= 1 << 18):
                self.note(f"NV bit image {number} is out of range; neither it nor any after it is stored")
                break
            images[number,] = {_BLACK: Bitmap.from_columns(data[start:end], depth)}
        if images:
            self.stored, self.defined_image = images, None
            self.paper.event("nv_write")

    def print_planes(self, planes: Planes, wide: int = 1, tall: int = 1) -> None:
        size = max(plane.width for plane in planes.values()), max(plane.height for plane in planes.values())
        black, red = (
            compose(*size, [(0, 0, planes[color])] if color in planes else []).scaled(wide, tall)
            for color in (_BLACK, _RED)
        )
        self.print_block(black, "", red if _RED in planes and self.has_second_color() else None)

    def print_logo(self, key: tuple[int, ...], number: int, wide: int, tall: int) -> None:
        """Prints an image that this stream has stored, or else a stand-in."""
        if key in self.stored:
            self.print_planes(self.stored[key], wide, tall)
        else:
            self.print_stored(f"logo {number}", wide, tall)

    @on("FS p")
    def print_numbered_logo(self, n: int, m: int) -> None:
        if self.in_standard_mode():
            self.print_logo((n,), n, *_factors(m))

    @on("GS ( L", "GS 8 L")
    def graphics_function(self, m: int, function: int, *values: Any) -> None:
        """Buffers, prints, stores or erases graphics."""
        if function == 112:
            self.buffer_graphics(*values[1:])
        elif function in (2, 50):
            self.print_graphics()
        elif function == 69:
            self.print_logo(values[:2], logo_number(*values[:2]), *values[2:])
        elif function == 67:
            self.store_graphics(values[1:3], *values[3:])
        elif function in (65, 66):
            self.stored = {key: planes for key, planes in self.stored.items() if function == 66 and key != values}
            self.paper.event("nv_write")

    def buffer_graphics(self, wide: int, tall: int, color: int, width: int, height: int, data: bytes) -> None:
        """Keeps one colour's plane until it is printed."""
        if height * tall > (most := 831 if self.profile.two_color else 1662):
            self.note(f"{self.token.name} is ignored: the buffer holds {most} rows of graphics")
        else:
            self.graphics[color], self.graphics_offset = _plane(data, width).scaled(wide, tall), self.token.offset

    def print_graphics(self) -> None:
        if self.graphics:
            self.print_planes(self.graphics)
        else:
            self.note(f"{self.token.name} is ignored: no graphics are in the buffer")
        self.graphics = {}

    def store_graphics(self, key: tuple[int, ...], colors: int, width: int, height: int, data: bytes) -> None:
        """Writes NV memory, and erases the images of FS q."""
        size = len(data) // colors
        planes = {data[at]: _plane(data[at + 1 : at + size], width) for at in range(0, len(data), size)}
        if not planes.keys() <= {_BLACK, _RED}:
            self.note(f"{self.token.name} is ignored: a colour is 49 or 50")
            return
        self.stored = {old: image for old, image in self.stored.items() if len(old) == len(key)} | {key: planes}
        self.paper.event("nv_write")
