"""Encodes the SP700's commands, as far as they differ from the SP300's."""

from collections.abc import Sequence

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialect import Encoder
from receiptc.backends.dialects.sp300.encoder import Sp300Devices, Sp300Job, Sp300Paper, Sp300Rasters, Sp300Text
from receiptc.backends.dialects.sp700.commands import PRINT_WIDTHS
from receiptc.backends.dialects.star.encoder import BUZZER_PULSE, BUZZER_TERMINAL, stored_logo
from receiptc.backends.parts import Piece
from receiptc.compiler.ir.ops import Action, Beep, Logo, Validate
from receiptc.core.bitmap import Bitmap

_PINS = 8


def make_encoder(commands: CommandSet) -> Encoder:
    """The parts that a model has."""
    paper = Sp300Paper(commands)
    return Encoder(
        job=Sp700Job(commands),
        paper=paper,
        rasters=Sp700Rasters(commands, paper),
        devices=Sp700Devices(commands, paper),
        text=Sp700Text(commands),
    )


class Sp700Job(Sp300Job):
    """Overrides what the DIP and memory switches choose, and what other programs leave past a reset."""

    def reset(self) -> bytes:
        spacing = Sp300Paper(self.commands).spacing(self.profile.line_spacing) or b""
        return super().reset() + spacing + self.command("ESC M")

    def resume(self) -> bytes:
        return self._print_width() + self._highlight() + self.command("ESC SP", 0)

    def _print_width(self) -> bytes:
        if self.profile.width not in PRINT_WIDTHS:
            return b""
        return self.command("ESC RS A", PRINT_WIDTHS.index(self.profile.width))

    def _highlight(self) -> bytes:
        """Makes ESC 4 red, or with one colour inversion."""
        if self.profile.two_color:
            return self.command("ESC RS C", 1)
        return self.command("ESC RS C", 0) + self.command("ESC GS 4", 1, 0)


class Sp700Text(Sp300Text):
    """Adds code pages and alignment."""

    def select_page(self, old: int, new: int) -> bytes:
        return self.command("ESC GS t", new)

    def align(self, alignment: int) -> bytes:
        return self.command("ESC GS a", alignment)


class Sp700Rasters(Sp300Rasters):
    """Adds red. Each colour of a stripe is a line of its own."""

    def encode(self, x: int, planes: Sequence[Bitmap], form: str) -> list[Piece] | None:
        if len(planes) == 1:
            return super().encode(x, planes, form)
        black, red = planes
        pieces = []
        for top in range(0, black.height, _PINS):
            pins = min(_PINS, black.height - top)
            in_black = self.stripe(x, black.band(top, top + pins))
            in_red = self.stripe(x, red.band(top, top + pins))
            if in_black is None or in_red is None:
                return None
            pieces.append(Piece(self._both_colors(in_black, in_red, pins)))
        return pieces

    def _both_colors(self, black: bytes, red: bytes, rows: int) -> bytes:
        if not red:
            return black + self.paper.step(rows)
        red = self.command("ESC 4") + red + self.command("ESC 5")
        if not black:
            return red + self.paper.step(rows)
        # No command prints without feeding, so the red comes after the smallest step, which is half a row.
        return black + self.command("ESC I", 1) + red + self.command("ESC I", 2 * rows - 1)


class Sp700Devices(Sp300Devices):
    """Adds the external buzzer, stored logos and the cut that feeds by itself."""

    def encode(self, action: Action) -> bytes | None:
        match action:
            case Beep() if self.profile.buzzer:
                pulse = self.command("ESC GS EM DC1", BUZZER_TERMINAL, *BUZZER_PULSE)
                return pulse + self.command("ESC GS EM DC2", BUZZER_TERMINAL, action.times)
            case Logo():
                return stored_logo(self.commands, action)
            case Validate():
                return None
        return super().encode(action)

    def cut(self, feed: int, full: bool) -> bytes:
        # A model without a cutter feeds to its tear bar instead.
        return self.feed(feed) + self.command("ESC d", 2 if full else 3)
