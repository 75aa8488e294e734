"""Real-time commands: byte sequences that a printer acts on wherever they stand, even inside another command."""

import re
from collections.abc import Iterable, Iterator, Sequence


def _any_of(sequences: Iterable[bytes]) -> re.Pattern[bytes]:
    # The pattern for no sequence fails at the start, without being tried at every byte.
    return re.compile(b"|".join(map(re.escape, sequences)) or rb"\A(?!)")


class Hazards:
    """Finds the sequences of a profile's option `realtime`."""

    def __init__(self, realtime: Sequence[str]) -> None:
        sequences = [bytes.fromhex(sequence) for sequence in realtime]
        self.pattern = _any_of(sequences)
        self._certain = _any_of(sequence for sequence in sequences if len(sequence) > 1)
        self._beginnings = tuple({sequence[:size] for sequence in sequences for size in range(1, len(sequence))})

    def safe(self, encoded: bytes) -> bytes | None:
        """The bytes, or None if they hold a sequence."""
        return None if self.pattern.search(encoded) else encoded

    def is_begun(self, encoded: bytes) -> bool:
        """Whether whatever follows the bytes could complete a sequence."""
        return encoded.endswith(self._beginnings)

    def in_stream(self, stream: bytes) -> Iterator[re.Match[bytes]]:
        """The sequences in a whole stream. Single control codes are left out, since they are also its commands."""
        return self._certain.finditer(stream)
