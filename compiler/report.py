"""What one compilation has to tell, and what it may still spend."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import TypeAlias

from receiptc.core.errors import Diagnostic, Location
from receiptc.core.limits import Clock, Limits

# What `now()` gives: a moment, a function that is asked for one, or None for the present.
Now: TypeAlias = datetime | Callable[[], datetime] | None


class Report:
    """The one channel for warnings; also notes the files read, and watches the clock."""

    def __init__(self, limits: Limits, now: Now = None) -> None:
        self.limits = limits
        self.now = now
        self.warnings: dict[Diagnostic, None] = {}
        self.files: dict[Path, None] = {}
        self.check_time = Clock(limits, "the template takes too long to compile").check

    def warn(self, message: str, location: Location | None, hint: str = "") -> None:
        """Notes a warning, once however often it is given."""
        self.warnings[Diagnostic(message, location, hint)] = None
