"""Page mode on a virtual Star Line Mode or StarPRNT printer."""

from typing import NamedTuple

from receiptc.backends.commands.fields import signed
from receiptc.backends.commands.table import TEXT, Token
from receiptc.backends.dialects.star.machine_later import LaterMachine
from receiptc.backends.dialects.starline import commands
from receiptc.backends.preview.machine import Item, on
from receiptc.backends.preview.paper import Mark
from receiptc.core.bitmap import Bitmap, compose, turn_into

_USUAL_PAGE_ROWS = 938
# For a model whose profile does not use page mode, though another program may.
_LONGEST_PAGE_ROWS = 2400
# Of the 24 rows of a character, 20 stand above the baseline and a sixth hangs below it.
_FIRST_BASELINE = 20
_DESCENT_SHARE = 6
_NOT_IN_PAGES = ("VT", "FF", "ESC FS p", "ESC * r A", "ESC d")


class Area(NamedTuple):
    """The part of the page that things are placed in."""

    x: int
    y: int
    width: int
    height: int


class ModeSettings(NamedTuple):
    """What standard mode and page mode each keep for themselves."""

    line_spacing: float
    character_spacing: int
    stops: list[int]


def _dot_count(bitmap: Bitmap) -> int:
    return sum(row.bit_count() for row in bitmap.rows)


class PageMachine(LaterMachine):
    """Collects what is placed in a page, and prints it together."""

    in_page = False

    def reset(self) -> None:
        super().reset()
        if self.in_page:
            self._note_unprinted_page("a reset discards the page")
        self.in_page = False
        self.direction = 0
        self.other_mode = ModeSettings(self.spacing, 0, [])
        self._clear_page()

    def _clear_page(self) -> None:
        self.area = Area(0, 0, self.profile.width, _USUAL_PAGE_ROWS)
        self.baseline: float = _FIRST_BASELINE
        # The dots reach down to the lowest area that holds any.
        self.page = Bitmap(self.profile.width, ())
        self.page_marks: list[Mark] = []
        self.is_page_printed = False

    def obey(self, token: Token) -> None:
        """Some commands do not count in page mode."""
        if self.in_page and token.name in _NOT_IN_PAGES:
            self.paper.note(token.offset, f"{token.name} is ignored in page mode")
        else:
            super().obey(token)

    def finish(self) -> None:
        """A page that no command has printed stays in the buffer."""
        super().finish()
        self._note_unprinted_page("the stream ends before its page is printed")

    def _note_unprinted_page(self, message: str) -> None:
        if self.page_marks and not self.is_page_printed:
            self.note(message)

    @on("ESC GS P")
    def page_function(self, function: int, *values: int) -> None:
        """Carries out one function of page mode. The area and the direction may be set before entering it."""
        if function == commands.ENTER_PAGE:
            self._enter_page()
        elif function == commands.PAGE_AREA:
            self._set_area(*values)
        elif function == commands.PAGE_DIRECTION:
            self.direction = values[0] % 48
            self._move_to_corner()
        elif self.in_page:
            self._function_inside_page(function, *values)
        elif function != commands.LEAVE_PAGE:
            self.note("this ESC GS P is ignored outside page mode")

    def _function_inside_page(self, function: int, rows: int = 0) -> None:
        if function == commands.PAGE_ROW:
            self._move_baseline(rows)
        elif function == commands.PAGE_STEP:
            self._move_baseline(self.baseline + signed(rows))
        elif function == commands.CLEAR_PAGE:
            self._clear_area()
        if function in (commands.PRINT_PAGE, commands.END_PAGE):
            self._print_page()
        if function in (commands.LEAVE_PAGE, commands.END_PAGE):
            self._note_unprinted_page("ESC GS P 1 discards the page")
            self._swap_mode()
            self._clear_page()

    def _enter_page(self) -> None:
        if not self.in_page and self.at_line_start():
            self._swap_mode()
            self._move_to_corner()

    def _swap_mode(self) -> None:
        entered = self.other_mode
        self.other_mode = ModeSettings(self.spacing, self.style.traits.spacing, self.stops)
        self.spacing = entered.line_spacing
        self.restyle(spacing=entered.character_spacing)
        self.stops = entered.stops
        self.in_page = not self.in_page
        self.x = 0

    def _set_area(self, x: int, y: int, width: int, height: int) -> None:
        most_width = self.profile.width - x
        most_height = (self.profile.page_height or _LONGEST_PAGE_ROWS) - y
        if most_width <= 0 or most_height <= 0:
            self.note("ESC GS P 3 is ignored: the area starts outside the page")
            return
        self.area = Area(x, y, min(width, most_width), min(height, most_height))
        self._move_to_corner()

    def _move_to_corner(self) -> None:
        if self.in_page:
            self.x = 0
            self.baseline = _FIRST_BASELINE

    def _move_baseline(self, row: float) -> None:
        depth = self.area.width if self.direction % 2 else self.area.height
        if 0 <= row <= depth:
            self.baseline = row
        else:
            self.note("this ESC GS P is ignored: the position is outside the page area")

    @property
    def room(self) -> int:
        """In a page, a line is as long as the area is in the current direction."""
        if not self.in_page:
            return super().room
        return self.area.height if self.direction % 2 else self.area.width

    def advance(self, rows: float) -> None:
        """In a page, a feed only moves the position."""
        if self.in_page:
            self.x = 0
            self.baseline += rows
        else:
            super().advance(rows)

    def print_block(self, bitmap: Bitmap, label: str, red: Bitmap | None = None, turns: bool = True) -> None:
        """In a page, symbols and images stand on the baseline."""
        if self.in_page:
            self.buffer(Item(self.x, bitmap, bitmap.height, False, label, self.token.offset, self.token.end))
        else:
            super().print_block(bitmap, label, red, turns)

    def buffer(self, item: Item) -> None:
        """In a page, things go straight to their place, and what leaves the area is lost."""
        if not self.in_page:
            super().buffer(item)
            return
        area = self.area
        is_text = self.token.name == TEXT
        descent = item.bitmap.height // _DESCENT_SHARE if is_text else 0
        top = int(self.baseline) + descent - item.bitmap.height
        x, y, bitmap = turn_into(self.x, top, item.bitmap, self.direction, area.width, area.height)
        left = max(0, x)
        upper = max(0, y)
        width = max(0, min(area.width, x + bitmap.width) - left)
        height = max(0, min(area.height, y + bitmap.height) - upper)
        visible = compose(width, height, [(x - left, y - upper, bitmap)])
        if _dot_count(visible) < _dot_count(bitmap):
            self.note("this is clipped at the edge of the page area")
        mark = Mark(area.x + left, area.y + upper, width, height, item.start, item.end, item.text, is_text)
        self.page = compose(self.profile.width, self._page_rows, [(0, 0, self.page), (mark.x, mark.y, visible)])
        self.page_marks.append(mark)
        self.is_page_printed = False
        self.x += item.bitmap.width

    @property
    def _page_rows(self) -> int:
        return max(self.page.height, self.area.y + self.area.height)

    def _clear_area(self) -> None:
        x, y, width, height = self.area
        hole = compose(self.profile.width, self.page.height, [(x, y, Bitmap.solid(width, height))])
        rows = (row & ~erased for row, erased in zip(self.page.rows, hole.rows, strict=True))
        self.page = Bitmap(self.profile.width, tuple(rows))
        self.page_marks = [
            mark for mark in self.page_marks if not (x <= mark.x < x + width and y <= mark.y < y + height)
        ]

    def _print_page(self) -> None:
        paper = self.paper
        paper.stamp(0, 0, self.page)
        paper.marks += [mark._replace(y=mark.y + int(paper.y)) for mark in self.page_marks]
        paper.feed(self._page_rows)
        self.is_page_printed = True
