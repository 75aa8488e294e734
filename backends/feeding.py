"""Finds the shortest way to move the paper, on a printer that feeds by lines and by rows."""

from abc import abstractmethod

from receiptc.backends.parts import Paper

# Some firmware stops any one feed at 900 mm.
_LONGEST_FEED = 6000
# From this many line feeds on, the command for several lines is shorter.
_MANY_LINES = 4


class LinePaper(Paper):
    """A dialect gives its commands for rows and for lines."""

    longest_step = 255
    most_lines = 255

    @abstractmethod
    def step(self, rows: int) -> bytes:
        """Prints the line, and feeds up to `longest_step` rows."""

    @abstractmethod
    def lines(self, count: int) -> bytes:
        """Prints the line, and feeds up to `most_lines` lines."""

    def feeds_own_height(self, spacing: int) -> bool:
        """Whether a line feed is sure to move a line that is taller than `spacing` by its own height."""
        return self.profile.feeds_tall_lines

    def feed(self, rows: int, spacing: int, height: int) -> bytes:
        ways = (
            self._by_line_feed(rows, spacing, height),
            self._by_lines(rows, spacing, height),
            self._by_steps(rows, height),
        )
        return min((way for way in ways if way is not None), key=len)

    def _by_line_feed(self, rows: int, spacing: int, height: int) -> bytes | None:
        first = max(spacing, height)
        if not height or rows < first or (height > spacing and not self.feeds_own_height(spacing)):
            return None
        return self.command("LF") + self.feed(rows - first, spacing, 0)

    def _by_lines(self, rows: int, spacing: int, height: int) -> bytes | None:
        count = rows // spacing if spacing else 0
        if not count or count * spacing < height:
            return None
        most = max(1, min(self.most_lines, _LONGEST_FEED // spacing))
        whole, rest = divmod(count, most)
        encoded = self.lines(most) * whole if whole else b""
        if rest < _MANY_LINES and (whole or height <= spacing):
            encoded += self.command("LF") * rest
        else:
            encoded += self.lines(rest)
        if self.safe(encoded) is None:
            return None
        return encoded + self._steps(rows - count * spacing)

    def _by_steps(self, rows: int, height: int) -> bytes:
        if not rows:
            return b""
        first = min(rows, self.longest_step)
        return self.step(first) + self._steps(max(0, rows - max(first, height)))

    def _steps(self, rows: int) -> bytes:
        whole, rest = divmod(rows, self.longest_step)
        return self.step(self.longest_step) * whole + (self.step(rest) if rest else b"")
