"""Continuous forms on a virtual Star printer."""

from receiptc.backends.preview.machine import Machine, on


class FormMachine(Machine):
    """The form length, vertical tabs and the bottom margin."""

    # The length of a form after a reset.
    usual_form_lines = 33
    # The unit of ESC C 0.
    form_unit_mm = 25.4

    def reset(self) -> None:
        super().reset()
        self.form_top = self.paper.y
        self.form_length = float(self.usual_form_lines * self.profile.line_spacing)
        self.bottom_margin = 0.0
        self.vertical_stops: list[float] = []

    @property
    def form_row(self) -> float:
        """How far the paper is into the current form."""
        return (self.paper.y - self.form_top) % self.form_length

    @on("ESC C")
    def set_form_length(self, lines: int, units: int = 0) -> None:
        """Starts a form here. Its length is some lines at the current spacing, or else some units of an inch."""
        rows = lines * self.spacing if lines else round(self.profile.rows(self.form_unit_mm * units))
        self.form_top = self.paper.y
        self.form_length = max(1, rows)

    @on("ESC B")
    def set_vertical_tabs(self, lines: bytes) -> None:
        """Sets the vertical stops, in lines at the current spacing."""
        self.vertical_stops = [line * self.spacing for line in lines]

    @on("ESC N", "ESC O")
    def set_bottom_margin(self, lines: int = 0) -> None:
        """Sets the lines to skip at the end of each form, or none."""
        self.bottom_margin = lines * self.spacing

    @on("FF")
    def form_feed(self) -> None:
        """Prints the line, and feeds to the top of the next form."""
        self.advance(self.form_length - self.form_row)

    @on("VT")
    def vertical_tab(self) -> None:
        """Feeds to the next vertical stop, or past the last to the next form. Without stops it does nothing."""
        if not self.vertical_stops:
            return
        row = self.form_row
        ahead = [stop for stop in self.vertical_stops if stop > row]
        self.advance(min([*ahead, self.form_length]) - row)

    def print_line(self) -> int:
        """A line that would start in the bottom margin goes to the next form. Blank feeds run through the margin."""
        rest = self.form_length - self.form_row
        if self.items and rest <= self.bottom_margin < self.form_length:
            self.paper.feed(rest)
        return super().print_line()
