"""What an emulated printer acts out."""

from dataclasses import dataclass


@dataclass
class Faults:
    """May be changed while the emulator runs. A 0 turns a fault off."""

    paper_low: bool = False
    paper_out: bool = False
    cover_open: bool = False
    silent: bool = False
    # Whether ESC/POS answers come mixed with automatic status and XOFF.
    chatter: bool = False
    # Seconds of data that are discarded when the first arrives from a new sender.
    sleep: float = 0
    buffer: int = 0
    # Bytes printed in a second.
    speed: int = 0
    # The chance that a byte of a job has a bit flipped.
    noise: float = 0
    # Bytes received from one sender, and bytes printed of one job.
    drop_after: int = 0
    paper_out_after: int = 0
    # Seconds until a slip is inserted, once the printer asks for one.
    slip_after: float = 0
    # The tracks of a card that is swiped whenever the reader is started.
    card: tuple[str, ...] = ()
    # The maker and model that it gives in place of its own.
    claims: tuple[str, str] | None = None

    @property
    def stopped(self) -> bool:
        return self.paper_out or self.cover_open
