"""Reads a stream, and hands each command to the method of a virtual printer that carries it out."""

from collections.abc import Callable
from typing import ClassVar, TypeVar

from receiptc.backends.commands.hazards import Hazards
from receiptc.backends.commands.table import TEXT, UNKNOWN, CommandTable, Token
from receiptc.backends.preview.paper import Paper
from receiptc.backends.profiles.profile import Profile
from receiptc.core.limits import Clock, Limits

Handler = TypeVar("Handler", bound=Callable[..., None])


def on(*names: str) -> Callable[[Handler], Handler]:
    """Makes a method the handler of commands. It gets their arguments."""

    def register(method: Handler) -> Handler:
        method.handles = names  # type: ignore[attr-defined]
        return method

    return register


class Interpreter:
    """A dialect's subclass names its `commands`, and handles each in a method that is marked with `on`.

    A command without a handler changes nothing on the paper.
    """

    commands: ClassVar[CommandTable]
    # The name of each command's method. A subclass can override the method without marking it again.
    handlers: ClassVar[dict[str, str]] = {}
    # Commands whose bytes are meant to act at once.
    realtime_commands: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        cls.handlers = {}
        for base in reversed(cls.__mro__):
            for method_name, method in vars(base).items():
                for command_name in getattr(method, "handles", ()):
                    cls.handlers[command_name] = method_name

    def __init__(self, profile: Profile, limits: Limits) -> None:
        self.profile = profile
        self.limits = limits
        self.paper = Paper(profile, limits)
        self.token = Token(0, 0, TEXT, ())
        self.previous = self.token

    def run(self, stream: bytes) -> Paper:
        """Prints a whole stream."""
        if len(stream) > self.limits.stream_bytes:
            raise self.limits.refusal("stream_bytes", "the stream is too large")
        self.stream = stream
        self.clock = Clock(self.limits, "the stream takes too long to draw")

        hazards = Hazards(self.profile.realtime).in_stream(stream)
        hazard = next(hazards, None)
        for token in self.commands.decode(stream):
            while hazard and hazard.start() < token.end:
                self.clock.check()
                is_foreign_command = token.name == UNKNOWN and hazard.start() == token.offset
                if token.name not in self.realtime_commands and not is_foreign_command:
                    shown = hazard[0].hex(" ").upper()
                    self.paper.note(hazard.start(), f"{shown} inside {token.name} acts as a real-time command")
                hazard = next(hazards, None)
            self.obey(token)
        self.finish()
        return self.paper

    def obey(self, token: Token) -> None:
        """Carries out one command or stretch of text, or notes why a printer would not."""
        self.clock.check()
        self.previous = self.token
        self.token = token
        if token.fault:
            self.note(f"{token.name} is ignored: {token.fault}" if token.command else token.fault)
        elif token.is_lacking(self.profile):
            self.note(f"{self.profile.name} does not have this {token.name} command")
        elif token.name in self.handlers:
            handler = getattr(self, self.handlers[token.name])
            handler(*token.arguments)

    def finish(self) -> None:
        """Notes what the end of the stream leaves undone."""

    def note(self, message: str) -> None:
        """Warns about the command at hand."""
        self.paper.note(self.token.offset, message)
