"""A virtual Star Graphic Mode printer."""

from receiptc.backends.dialects.stargraphic.commands import TABLE
from receiptc.backends.dialects.stargraphic.machine_raster import RasterMachine


class StarGraphicMachine(RasterMachine):
    """A printer that has nothing but raster mode."""

    commands = TABLE

    def text(self, data: bytes) -> None:
        """Letters leave no mark."""
        self.note(f"{self.profile.name} has no fonts, so this text is not printed")


MACHINE = StarGraphicMachine
