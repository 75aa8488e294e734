"""The parts of an encoder that Star's dot-matrix printers share with its thermal ones."""

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.feeding import LinePaper
from receiptc.backends.parts import Devices, Text
from receiptc.compiler.ir.ops import Action, Beep, Cut, Density, Drawer, Logo, Speed
from receiptc.compiler.target import LEFT
from receiptc.compiler.text.style import Style

_USUAL_PULSE_MS = 200
# An external buzzer is wired in place of drawer 1. Its times on and off are in units of 20 ms.
BUZZER_TERMINAL = 1
BUZZER_PULSE = (7, 7)
_USUAL_DENSITY = 3
_SPEEDS = {"fast": 0, "medium": 1, "slow": 2}
_SWITCHES = {"underline": "ESC -", "overline": "ESC _", "download": "ESC %"}


def drawer_pulse(commands: CommandSet, milliseconds: int | None) -> bytes:
    """Sets the pulse of drawer 1. It is always sent, since a reset leaves it as another program set it."""
    # The unit is 10 ms. The pulse grows until its byte is not a control code.
    on = (milliseconds or _USUAL_PULSE_MS) // 10
    while commands.hazards.safe(bytes([on])) is None:
        on += 1
    return commands.encode("ESC BEL", on, max(on, _USUAL_PULSE_MS // 10))


def external_buzzer(commands: CommandSet, beep: Beep) -> bytes:
    """Sounds the buzzer of a thermal printer. More models have this command than the pair that repeats a pulse."""
    return commands.encode("ESC GS BEL", BUZZER_TERMINAL, *BUZZER_PULSE) * beep.times


def head_setting(commands: CommandSet, setting: Density | Speed) -> bytes:
    """Sets how a thermal head prints. No reset undoes it, so it lasts until the printer is switched off."""
    if isinstance(setting, Density):
        return commands.encode("ESC RS d", _USUAL_DENSITY - setting.steps)
    return commands.encode("ESC RS r", _SPEEDS[setting.speed])


def stored_logo(commands: CommandSet, logo: Logo) -> bytes | None:
    """Prints a stored logo, and leaves the alignment at the left."""
    if logo.number > commands.profile.logos:
        return None
    wide, tall = logo.scale if commands.profile.scales_logos else (1, 1)
    encoded = commands.encode("ESC FS p", logo.number, (wide - 1) | (tall - 1) << 1)
    if logo.align == LEFT:
        return encoded
    return commands.encode("ESC GS a", logo.align) + encoded + commands.encode("ESC GS a", LEFT)


class StarPaper(LinePaper):
    """Feeding by lines."""

    most_lines = 127

    def lines(self, count: int) -> bytes:
        return self.command("ESC a", count)


class StarText(Text):
    """The styles that all of Star's printers with fonts have."""

    def setting(self, name: str, style: Style) -> bytes | None:
        is_on = bool(style.settings[name])
        if name == "bold":
            return self.command("ESC E" if is_on else "ESC F")
        if name in ("invert", "red"):
            return self.command("ESC 4" if is_on else "ESC 5")
        if name in _SWITCHES:
            return self.command(_SWITCHES[name], int(is_on))
        return None

    def flip(self, flipped: bool) -> bytes:
        return self.command("SI" if flipped else "DC2")


class StarDevices(Devices):
    """The cutter and the drawers."""

    def encode(self, action: Action) -> bytes | None:
        match action:
            case Cut():
                return self.cut(action.feed, action.full)
            case Drawer(number=1) if self.profile.drawers >= 1:
                return drawer_pulse(self.commands, action.pulse) + self.command("BEL")
            case Drawer(number=2) if self.profile.drawers >= 2:
                return self.command("SUB")
        return None

    def cut(self, feed: int, full: bool) -> bytes:
        """Feeds to the blade or tear bar and `feed` rows further, and cuts if it can."""
        encoded = self.feed(self.profile.cut_distance + feed)
        if self.profile.cutter != "none":
            encoded += self.command("ESC d", 0 if full else 1)
        return encoded
