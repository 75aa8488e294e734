"""What a server is started with."""

import ipaddress
from dataclasses import dataclass, field
from pathlib import Path

from receiptc.core.limits import DEFAULT_LIMITS, Limits


@dataclass(frozen=True)
class Settings:
    """The options of `receiptc serve`. `folder` and `search_paths` are absolute."""

    folder: Path
    host: str = "127.0.0.1"
    port: int = 8400
    database: str = field(default="", repr=False)
    token: str = field(default="", repr=False)
    allowed_hosts: tuple[str, ...] = ()
    allowed_origins: tuple[str, ...] = ()
    max_body: int = 1_000_000
    max_queue: int = 1000
    keep_days: float = 7
    workers: int = 2
    search_paths: tuple[Path, ...] = ()
    strict: bool = False
    limits: Limits = DEFAULT_LIMITS


def is_loopback(host: str) -> bool:
    """Whether a host's name or address can only mean this machine."""
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
