"""What one compilation has to tell, and what it may still spend."""

from pathlib import Path

from receiptc.core.errors import Diagnostic, Location
from receiptc.core.limits import Clock, Limits


class Report:
    """The one channel for warnings; also notes the files read, and watches the clock."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.warnings: dict[Diagnostic, None] = {}
        self.files: dict[Path, None] = {}
        self.check_time = Clock(limits, "the template takes too long to compile").check

    def warn(self, message: str, location: Location | None, hint: str = "") -> None:
        """Notes a warning, once however often it is given."""
        self.warnings[Diagnostic(message, location, hint)] = None
