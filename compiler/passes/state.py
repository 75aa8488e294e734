"""Follows the printer's state through the job, and sends only the settings that change, in their cheapest form."""

from functools import lru_cache
from typing import NamedTuple

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Feed, Line, Logo, Op, Page, Program, Raster, Raw, Setup, Spacing, Symbol, Validate
from receiptc.compiler.ir.runs import Runs, StyleChange, runs_of
from receiptc.compiler.passes.planning import price
from receiptc.compiler.target import LEFT
from receiptc.compiler.text.style import Style, plain_style

# What prints without being a line. Feeds and the other actions work in any state.
_BLOCKS = (Raster, Symbol, Page, Logo, Validate, Raw)


def run(program: Program, costs: Costs) -> None:
    """Sets the `settings` of runs, symbols and pages, and inserts `Setup` operations."""
    _Tracker(costs, sends_all=False).follow(program)


def run_plain(program: Program, costs: Costs) -> None:
    """Sends all the settings of each new style, and of each symbol."""
    _Tracker(costs, sends_all=True).follow(program)


class _Pen(NamedTuple):
    """All that a change of style depends on."""

    style: Style
    # Whether no thick underline has been set. Some commands turn on whichever was set last.
    thin_underlines: bool
    sends_all: bool


class _Tracker:
    """The state that the operations so far leave the printer in."""

    def __init__(self, costs: Costs, sends_all: bool) -> None:
        self.costs = costs
        self.plain = plain_style(costs.capabilities)
        self.pen = _Pen(self.plain, thin_underlines=True, sends_all=sends_all)
        self.align = LEFT
        self.flipped = False
        self.red = False
        self.symbol_settings = dict(costs.symbol_defaults)
        self.has_margin = False
        # Whether the template's own commands have left the state unknown.
        self.is_stale = False

    def follow(self, program: Program) -> None:
        ops: list[Op] = []
        for op in program.ops:
            if type(op) is Line:
                differs = op.align != self.align or op.flipped != self.flipped or op.red != self.red
                if differs or self.has_margin or self.is_stale:
                    ops.append(self.set_up(op, op.align, op.flipped, op.red))
                if op.runs.only_style is not self.pen.style:
                    self.restyle_line(op, in_page=False)
            else:
                if setup := self.prepare(op):
                    ops.append(setup)
                self.note(op)
            ops.append(op)
        if self.has_margin:
            ops.append(Setup(ops[-1].origin, clears_margin=True))
        program.ops = ops

    def set_up(self, op: Op, align: int, flipped: bool, red: bool) -> Setup:
        """Makes the settings that count only at the start of a line."""
        setup = Setup(op.origin, resumes=self.is_stale)
        if self.is_stale:
            setup.settings = _all_settings(self.plain, self.plain, False, self.costs)
        if self.is_stale or align != self.align:
            setup.align = align
        if self.is_stale or flipped != self.flipped:
            setup.flipped = flipped
        if red != self.red or (self.is_stale and self.costs.capabilities.color_per_line):
            setup.red = red
        if self.minds_margin(op):
            setup.clears_margin = True
            self.has_margin = False
        self.align, self.flipped, self.red, self.is_stale = align, flipped, red, False
        return setup

    def minds_margin(self, op: Op) -> bool:
        """A bitmap or symbol sets its own margin, and a feed works under any."""
        return self.has_margin and not isinstance(op, (Raster, Symbol, Feed, Spacing))

    def prepare(self, op: Op) -> Setup | None:
        """What has to precede an operation that is not a line."""
        if self.is_stale and isinstance(op, Raw):
            return None
        align, flipped, red, needs_plain = self.align, self.flipped, self.red, False
        if isinstance(op, _BLOCKS):
            align = op.align if isinstance(op, Symbol) else LEFT
            flipped = red = False
            # The template's own commands start from the plain style, whatever the optimizer has done.
            if self.pen.style is not self.plain:
                needs_plain = isinstance(op, (Raw, Page)) or self.costs.disturbs(self.pen.style, op)
        is_ready = align == self.align and flipped == self.flipped and red == self.red and not self.is_stale
        if is_ready and not needs_plain and not self.minds_margin(op):
            return None
        setup = self.set_up(op, align, flipped, red)
        if needs_plain:
            setup.settings = self.restyle(self.plain)
        return setup

    def note(self, op: Op) -> None:
        """Plans what is inside an operation that is not a line, and notes what it leaves behind."""
        if isinstance(op, Raw):
            self.is_stale = True
            self.pen = self.pen._replace(thin_underlines=False)
            self.symbol_settings = {}
        elif isinstance(op, Page):
            self.follow_page(op)
        elif isinstance(op, (Raster, Symbol)):
            self.has_margin = self.costs.uses_margins
            if isinstance(op, Symbol):
                self.set_symbol(op)

    def follow_page(self, page: Page) -> None:
        for placed in page.items:
            if isinstance(placed.item, Line):
                self.restyle_line(placed.item, in_page=True)
            else:
                placed.settings = self.restyle(self.plain)
                if isinstance(placed.item, Symbol):
                    self.set_symbol(placed.item)
        # Page mode has a character spacing of its own, so a page starts and ends in the plain style.
        page.settings = self.restyle(self.plain)

    def set_symbol(self, symbol: Symbol) -> None:
        wanted = self.costs.symbol_settings(symbol.code)
        sends_all = self.pen.sends_all or not self.costs.capabilities.keeps_symbol_settings
        made = {} if sends_all else self.symbol_settings
        symbol.settings = tuple(name for name in wanted if made.get(name) != wanted[name])
        self.symbol_settings.update(wanted)

    def restyle(self, new: Style) -> StyleChange | None:
        change, self.pen = _restyled(self.pen, new, False, self.costs)
        return change

    def restyle_line(self, line: Line, in_page: bool) -> None:
        line.runs, self.pen = _with_settings(line.runs, self.pen, in_page, self.costs)


@lru_cache(maxsize=4096)
def _with_settings(runs: Runs, pen: _Pen, in_page: bool, costs: Costs) -> tuple[Runs, _Pen]:
    """The runs with their settings, and the pen after them."""
    restyled = []
    for index, run in enumerate(runs):
        change, pen = _restyled(pen, run.style, index > 0 and not in_page, costs)
        restyled.append(run._replace(settings=change) if change else run)
    return runs_of(restyled), pen


def _restyled(pen: _Pen, new: Style, inside_line: bool, costs: Costs) -> tuple[StyleChange | None, _Pen]:
    """The way to a style, and the pen after it."""
    old = pen.style
    if new is old:
        return None, pen
    after = _Pen(new, pen.thin_underlines and new.traits.underline <= 1, pen.sends_all)
    if pen.sends_all:
        return _all_settings(old, new, inside_line, costs), after
    return _cheapest_change(old, new, after.thin_underlines, costs), after


def _change(old: Style, new: Style, names: list[str]) -> StyleChange:
    # A jump is made in whichever style cannot mark the paper on the way, and tabs in the font that they lead to.
    return StyleChange(new, tuple(names), after_jump=not old.shows_blanks and old.cell == new.cell)


def _all_settings(old: Style, new: Style, inside_line: bool, costs: Costs) -> StyleChange:
    names = [name for name in costs.settings if costs.setting(name, new) is not None]
    if len(names) < len(costs.settings):
        # Only a shortcut reaches the others.
        names = [*costs.shortcuts(new, False), *names]
    if inside_line and costs.capabilities.font_per_line:
        names = [name for name in names if name != "font"]
    return _change(old, new, names)


@lru_cache(maxsize=1024)
def _cheapest_change(old: Style, new: Style, thin_underlines: bool, costs: Costs) -> StyleChange:
    def differing(settings: dict[str, object]) -> list[str]:
        return [name for name in costs.settings if settings[name] != new.settings[name]]

    options = [differing(old.settings)]
    for shortcut, effect in costs.shortcuts(new, thin_underlines).items():
        options.append([shortcut, *differing({**old.settings, **effect})])
    names = min(options, key=lambda names: sum(price(costs.setting(name, new)) for name in names))
    return _change(old, new, names)
