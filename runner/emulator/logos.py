"""The keys of the logos in an emulated ESC/POS printer's memory, and its answers about them."""

from receiptc.backends.commands.table import Token, is_lacking
from receiptc.backends.profiles.profile import Profile

_LIST, _ERASE_ALL, _ERASE, _STORE = 64, 65, 66, 67
_ACK = b"\x06"
_KEYS_IN_A_BLOCK = 40


class LogoMemory:
    """It lasts as long as the emulator runs."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._keys: set[bytes] = set()
        # The blocks of a listing that is under way. Each follows the host's ACK of the one before.
        self._blocks: list[bytes] | None = None

    def answer(self, token: Token, content: bytes) -> bytes | None:
        """Notes what a command stores or erases. None unless it belongs to a listing, and so to no job."""
        if self._blocks is not None and content == _ACK:
            return self._next_block()
        is_graphics = token.name in ("GS ( L", "GS 8 L") and not token.fault
        if not is_graphics or is_lacking(self._profile, token.name, token.arguments):
            return None
        _, function, *numbers = (argument for argument in token.arguments if isinstance(argument, int))
        if function == _LIST:
            keys = sorted(self._keys)
            starts = range(0, max(1, len(keys)), _KEYS_IN_A_BLOCK)
            self._blocks = [b"".join(keys[start : start + _KEYS_IN_A_BLOCK]) for start in starts]
            return self._next_block()
        if function == _STORE:
            self._keys.add(bytes(numbers[1:3]))
        elif function == _ERASE:
            self._keys.discard(bytes(numbers))
        elif function == _ERASE_ALL:
            self._keys.clear()
        return None

    def _next_block(self) -> bytes:
        if not self._blocks:
            self._blocks = None
            return b""
        keys = self._blocks.pop(0)
        return b"\x37\x72" + (b"\x41" if self._blocks else b"\x40") + keys + b"\0"
