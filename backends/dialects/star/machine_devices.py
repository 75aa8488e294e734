"""What every virtual Star printer has: drawers, a buzzer, and commands that the preview only reads."""

from receiptc.backends.preview.machine import Machine, on

# These change the paper in ways that the preview does not draw.
_NOT_DRAWN = (
    "ESC ? LF NUL",
    "ESC GS (",
    "ESC GS * 0",
    "ESC GS =",
    "ESC RS L",
    "ESC r",
)
# These do so unless their first parameter, or for ESC GS c each one, is zero.
_NOT_DRAWN_WHEN_ON = ("ESC GS c", "ESC GS h 0", "ESC GS h 1", "ESC RS c", "ESC RS i")


class DeviceMachine(Machine):
    """The two circuits that drive drawers or an external buzzer."""

    @on("BEL", "FS")
    def open_first_drawer(self) -> None:
        """Pulses circuit 1."""
        self.open_drawer(1)

    @on("SUB", "EM")
    def open_second_drawer(self) -> None:
        """Pulses circuit 2."""
        self.open_drawer(2)

    @on("ESC GS BEL")
    def sound_once(self, terminal: int, on: int, off: int) -> None:
        """Sounds the external buzzer with the pulse given."""
        self.sound_external_buzzer(1)

    @on("ESC GS EM DC2")
    def sound_repeatedly(self, terminal: int, times: int) -> None:
        """Sounds the external buzzer with the pulse of ESC GS EM DC1."""
        self.sound_external_buzzer(times)

    def sound_external_buzzer(self, times: int) -> None:
        """The buzzer takes the place of a drawer, so the profile has to say that there is one."""
        if not self.profile.buzzer:
            self.note(f"{self.token.name} drives the drawer port as a buzzer, which can damage a drawer")
        for _ in range(times):
            self.paper.event("beep")

    @on(*_NOT_DRAWN)
    def skip_undrawn(self, *arguments: object) -> None:
        """Says that the paper may differ from the preview."""
        self.note(f"the preview does not draw the effect of {self.token.name}")

    @on(*_NOT_DRAWN_WHEN_ON)
    def skip_undrawn_setting(self, *values: int) -> None:
        """Switching such an effect off changes nothing."""
        switches = values if self.token.name == "ESC GS c" else values[:1]
        if any(value % 48 for value in switches):
            self.skip_undrawn()
