"""The density and speed of an ESC/POS printer: for one job, or stored in its flash memory."""

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError

# The numbers of the stored values, for GS ( E.
_STORED = {"density": 5, "speed": 6}
_ENTER_SETUP, _LEAVE_SETUP, _SET_VALUE = (1, *b"IN"), (2, *b"OUT"), 5


def density_level(steps: int) -> int:
    """The printer counts in steps of 5%, and a template in steps of 10%."""
    return 2 * steps


def speed_level(profile: Profile, speed: str) -> int:
    """The slowest level is 1."""
    return {"slow": 1, "medium": (profile.speed_levels + 1) // 2, "fast": profile.speed_levels}[speed]


def store_settings(commands: CommandSet, density: int | None, speed: str | None) -> bytes:
    """Writes flash memory, which wears, and restarts the printer; never part of an ordinary job."""
    profile = commands.profile
    levels = {}
    if density is not None:
        levels["density"] = density_level(density)
    if speed is not None:
        levels["speed"] = speed_level(profile, speed)
    encoded = commands.encode("GS ( E", *_ENTER_SETUP) if profile.stored_settings else b""
    for name, level in levels.items():
        if name not in profile.stored_settings:
            hint = "use the maker's own utility"
            if name in profile.job_settings:
                hint = f"set it for each job, with 'receipt {name}=...'"
            raise ReceiptError(f"receiptc cannot store a {name} in {profile.name}", hint=hint)
        encoded += commands.encode("GS ( E", _SET_VALUE, _STORED[name], level.to_bytes(2, "little", signed=True))
    return encoded + commands.encode("GS ( E", *_LEAVE_SETUP)
