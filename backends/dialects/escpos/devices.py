"""Encodes what an ESC/POS printer does besides printing."""

from receiptc.backends.dialects.escpos.logos import logo_key
from receiptc.backends.dialects.escpos.settings import density_level, speed_level
from receiptc.backends.dialects.thermal.encoder import ThermalDevices
from receiptc.compiler.ir.ops import Action, Beep, Density, FindMark, Logo, Pause, Speed
from receiptc.compiler.target import LEFT

# The on and off times of the TH180's five buzzer patterns, in units of 2 ms.
_BUZZER_PATTERNS = {1: (20, 60), 2: (70, 70), 3: (100, 100), 4: (5, 25), 5: (15, 25)}
_USUAL_PATTERN = 2
_MOST_PULSED_BEEPS, _MOST_CLONE_BEEPS = 5, 9
# Each buzzer command, with the arguments that tell whether a model lacks it.
_BUZZER_COMMANDS: dict[str, tuple[str, tuple[int, ...]]] = {
    "ESC p": ("ESC p", (3,)),
    "ESC ( A 97": ("ESC ( A", (97,)),
    "ESC B": ("ESC B", ()),
    "ESC ( A 48": ("ESC ( A", (48,)),
    "pulse": ("ESC p", (1,)),
}
_USUAL_BUZZER_COMMANDS = ("ESC p", "ESC ( A 97", "ESC B")
# The least value that open programs allow for the time from one beep of a portable printer to the next.
_BEEP_CYCLE = 10
_TO_PRINT_START, _NEXT_LABEL = 67, 49
_DENSITY, _SPEED = 49, 50


def _in_batches(count: int, most: int) -> list[int]:
    return [min(most, left) for left in range(count, 0, -most)]


class EscPosDevices(ThermalDevices):
    """Adds the cut that feeds by itself, the buzzer, stored logos, the black-mark sensor and job settings."""

    def encode(self, action: Action) -> bytes | None:
        match action:
            case Beep() if self.profile.buzzer:
                return self._beep(action)
            case Logo() if action.number <= self.profile.logos:
                return self._logo(action)
            case FindMark() if self.profile.black_mark:
                return self.command("FS ( L", _TO_PRINT_START, _NEXT_LABEL) + self.feed(action.distance or 0)
            case Density():
                return self.command("GS ( K", _DENSITY, density_level(action.steps) % 256)
            case Speed():
                return self.command("GS ( K", _SPEED, speed_level(self.profile, action.speed))
            case Pause() if self.profile.pauses:
                return self._pause(action)
        return super().encode(action)

    def cut(self, feed: int, full: bool) -> bytes:
        profile = self.profile
        feeding_cut = 65 if full else 66
        if profile.cut_feeds and profile.cutter != "none" and self.has("GS V", feeding_cut):
            by_cutter = feed if feed * profile.feed_units <= 255 else 0
            return self.feed(feed - by_cutter) + self.command("GS V", feeding_cut, by_cutter * profile.feed_units)
        if "feed" not in profile.moves:
            # Whole lines cost less than the white bitmap for a part of one.
            feed += -(feed + profile.cut_distance) % profile.line_spacing
        return super().cut(feed, full)

    def _buzzer_command(self) -> str | None:
        """The profile's choice, or else the first that the model does not lack."""
        chosen = self.profile.buzzer_command
        for choice in [chosen] if chosen else _USUAL_BUZZER_COMMANDS:
            name, arguments = _BUZZER_COMMANDS[choice]
            if self.has(name, *arguments):
                return choice
        return None

    def _beep(self, beep: Beep) -> bytes | None:
        pattern = beep.pattern or _USUAL_PATTERN
        on, off = _BUZZER_PATTERNS[pattern]
        match self._buzzer_command():
            case "ESC p":
                counts = _in_batches(beep.times, _MOST_PULSED_BEEPS)
                return b"".join(self.command("ESC p", 3, on, off, count) for count in counts)
            case "ESC B":
                # These buzzers have one tone, so a pattern is its length, in units of 50 ms.
                counts = _in_batches(beep.times, _MOST_CLONE_BEEPS)
                return b"".join(self.command("ESC B", count, pattern) for count in counts)
            case "ESC ( A 97":
                return self.command("ESC ( A", 97, beep.pattern or 1, beep.times)
            case "ESC ( A 48":
                return self.command("ESC ( A", 48, 48 + (beep.pattern or 1), beep.times, _BEEP_CYCLE)
            case "pulse":
                # The circuit is that of a drawer, which has to rest four times as long as it was on.
                return self.command("ESC p", 1, on, min(255, 4 * on)) * beep.times
        return None

    def _pause(self, pause: Pause) -> bytes:
        """A macro is the only thing that waits. This one changes nothing, and its wait is in units of 100 ms."""
        macro = self.command("GS :") + self.command("ESC 2") + self.command("GS :")
        return macro + self.command("GS ^", 1, 10 * pause.seconds, 0)

    def _logo(self, logo: Logo) -> bytes | None:
        wide, tall = logo.scale if self.profile.scales_logos else (1, 1)
        if self.profile.logo_command != "FS p" and self.has("GS ( L", 48, 69):
            encoded = self.command("GS ( L", 48, 69, *logo_key(logo.number), wide, tall)
        elif self.has("FS p"):
            encoded = self.command("FS p", logo.number, (wide - 1) | (tall - 1) << 1)
        else:
            return None
        if logo.align == LEFT:
            return encoded
        return self.command("ESC a", logo.align) + encoded + self.command("ESC a", LEFT)
