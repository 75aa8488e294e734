"""What the virtual SP700 shares with the thermal line-mode printers, and the older SP300 lacks."""

import struct

from receiptc.backends.commands.fields import signed
from receiptc.backends.commands.table import Token
from receiptc.backends.dialects.star.machine import StarMachine
from receiptc.backends.preview.machine import on
from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Limits

# From USA to Korea, Star's national sets have the numbers that other makers give them.
_KNOWN_NATIONAL_SETS = 14
_LEGAL_SET = 64


def hex_digit(n: int) -> int:
    """A parameter that may be a number up to 15, or its hexadecimal digit in ASCII."""
    return n if n < 16 else int(chr(n), 16)


class LaterMachine(StarMachine):
    """Code pages, positions, stored logos and the cut that feeds by itself."""

    def __init__(self, profile: Profile, limits: Limits) -> None:
        # Download characters and logos outlast a reset.
        self.downloads = {}
        self.logos: dict[int, Bitmap] = {}
        super().__init__(profile, limits)

    def reset(self) -> None:
        downloads = self.downloads
        super().reset()
        self.downloads = downloads

    def initialize(self) -> None:
        """Prints the line first."""
        self.finish_line()
        self.x = 0
        super().initialize()

    def obey(self, token: Token) -> None:
        """The printer has all the national sets, though the profile counts only those that receipts are sent in."""
        if token.name == "ESC R" and not token.fault:
            code = int(token.arguments[0])
            number = code if code == _LEGAL_SET else hex_digit(code)
            if number < _KNOWN_NATIONAL_SETS:
                self.select_national(number)
            else:
                self.paper.note(token.offset, "the preview does not know this national set")
        else:
            super().obey(token)

    @on("ESC GS t")
    def select_page(self, number: int) -> None:
        """Changes what the codes from 80h print as."""
        self.table = self.table._replace(page=number)

    @on("ESC SP")
    def set_character_spacing(self, n: int) -> None:
        """Adds room to the right of each character."""
        self.restyle(spacing=hex_digit(n))

    @on("ESC GS a")
    def set_alignment(self, n: int) -> None:
        """Aligns this line and the following ones between the margins."""
        self.align = n % 48

    @on("ESC GS A")
    def move_absolute(self, x: int) -> None:
        """Moves to a position counted from the left margin."""
        self.move_to(x)

    @on("ESC GS R")
    def move_relative(self, distance: int) -> None:
        """Moves along the line, in either direction."""
        self.move_to(self.x + signed(distance))

    def tab(self) -> None:
        """Tab stops count from the edge of the paper, whatever the left margin is."""
        stops = self.stops
        self.stops = [stop - self.left for stop in stops]
        super().tab()
        self.stops = stops

    @on("ESC FS q")
    def store_logos(self, count: int, logos: bytes) -> None:
        """Replaces all the stored logos, and resets the printer."""
        self.logos = {}
        start = 0
        for number in range(1, count + 1):
            width, depth = struct.unpack_from("<HH", logos, start)
            end = start + 4 + 8 * width * depth
            if width and depth:
                self.logos[number] = Bitmap.from_columns(logos[start + 4 : end], depth)
            start = end
        self.initialize()

    @on("ESC FS p")
    def print_logo(self, number: int, mode: int) -> None:
        """Prints the line and then a logo. Bit 0 of the mode doubles its width, and bit 1 its height."""
        self.finish_line()
        if number in self.logos:
            logo = self.logos[number].scaled(1 + (mode & 1), 1 + (mode >> 1 & 1))
            self.print_block(logo, f"logo {number}")
        else:
            self.print_stored(f"logo {number}")

    @on("ESC d")
    def cut_paper(self, n: int) -> None:
        """Prints the line and cuts, fully if n is even. The values 2 and 3 feed to the blade first."""
        self.finish_line()
        feeds = n % 48 >= 2
        self.cut(full=n % 2 == 0, feed=0 if feeds else None)
        self.form_top = self.paper.y
