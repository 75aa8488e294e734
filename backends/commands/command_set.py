"""The commands of one printer model."""

from functools import lru_cache

from receiptc.backends.commands.fields import Value
from receiptc.backends.commands.hazards import Hazards
from receiptc.backends.commands.table import CommandTable
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError


class CommandSet:
    """A dialect's table, without what the model lacks."""

    def __init__(self, profile: Profile, table: CommandTable) -> None:
        self.profile = profile
        self.table = table
        self.hazards = Hazards(profile.realtime)
        # Checking a command means reading it back, so all of it but its data is kept.
        self._encode_short = lru_cache(maxsize=2048)(self._encode)
        self._kept_head = lru_cache(maxsize=2048)(self._head)

    def encode(self, name: str, *arguments: Value) -> bytes:
        """Raises ReceiptError for a command that the model lacks, or for arguments out of range."""
        if bytes not in map(type, arguments):
            return self._encode_short(name, arguments)
        data = arguments[-1]
        if isinstance(data, bytes) and (head := self._kept_head(name, arguments[:-1], len(data))):
            return head + data
        return self._encode(name, arguments)

    def _head(self, name: str, arguments: tuple[Value, ...], size: int) -> bytes | None:
        for command in self.table.by_name.get(name, ()):
            head = command.head(arguments, size)
            if head and not command.is_lacking(self.profile, (*arguments, b"")):
                return head
        return None

    def _encode(self, name: str, arguments: tuple[Value, ...]) -> bytes:
        encoded = self.table.encode(name, *arguments)
        if self.table.by_name[name][0].is_lacking(self.profile, arguments):
            numbers = [str(number) for number in arguments[:2] if isinstance(number, int)]
            shown = " ".join([name, *numbers])
            raise ReceiptError(
                f"{self.profile.name} does not have the command {shown}", hint="check the profile's 'lacks' option"
            )
        return encoded
