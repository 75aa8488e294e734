"""A dialect is a language of printer commands. Its encoder turns the IR into those commands, part by part."""

from collections.abc import Mapping, Sequence
from dataclasses import field
from functools import lru_cache
from importlib import import_module
from itertools import groupby
from typing import TYPE_CHECKING, Any, cast

from receiptc.backends.parts import Devices, Job, Margins, Pages, Paper, Piece, Rasters, SymbolBytes, Symbols, Text
from receiptc.compiler.ir.ops import GLYPH_CODES, Cut, Raster, Raw
from receiptc.compiler.ir.runs import Move, Runs, StyleChange
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.codepages import Table
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.memo import Memo

if TYPE_CHECKING:
    from receiptc.backends.commands.command_set import CommandSet
    from receiptc.backends.commands.table import CommandTable
    from receiptc.backends.preview.machine import Machine


@dataclass(frozen=True)
class Dialect:
    """A folder under `dialects/`, and what it asks of a profile. Its modules are imported when they are needed."""

    name: str
    image_forms: tuple[str, ...] = ("rows",)
    # The options that differ from `Profile`'s own defaults.
    defaults: Mapping[str, object] = field(default_factory=dict)
    # The options that it has no commands for, with the value that they take whatever a profile says.
    fixed: Mapping[str, object] = field(default_factory=dict)
    # The entries of a list option that it has commands for. A profile's others are dropped.
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # The largest value of a number option that its commands take. A profile's larger one is lowered to it.
    most: Mapping[str, int] = field(default_factory=dict)
    # The options that are fixed as well on a model with `double_byte`.
    fixed_with_double_byte: Mapping[str, object] = field(default_factory=dict)
    # Whether it places bitmaps and symbols in page mode, so that a profile needs a `page_height`.
    needs_pages: bool = False
    # The commands that each feature of a profile takes. profiles/needs.py explains the table.
    needs: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def table(self) -> "CommandTable":
        """`TABLE` of commands.py."""
        return cast("CommandTable", self._module("commands").TABLE)

    def encoder(self, commands: "CommandSet") -> "Encoder":
        """What `make_encoder` of encoder.py makes for one model."""
        return cast(Encoder, self._module("encoder").make_encoder(commands))

    def machine(self) -> "type[Machine]":
        """`MACHINE` of machine.py."""
        return cast("type[Machine]", self._module("machine").MACHINE)

    def _module(self, name: str) -> Any:
        return import_module(f"receiptc.backends.dialects.{self.name}.{name}")


class Encoder:
    """The parts that one model has, and the answers that take several of them. A part that it lacks is None."""

    def __init__(
        self,
        *,
        job: Job,
        paper: Paper,
        rasters: Rasters,
        devices: Devices,
        text: Text | None = None,
        symbols: Symbols | None = None,
        pages: Pages | None = None,
        margins: Margins | None = None,
    ) -> None:
        self.commands = job.commands
        self.profile = job.profile
        self.job = job
        self.paper = paper
        self.rasters = rasters
        self.devices = devices
        self.text = text
        self.symbols = symbols
        self.pages = pages
        self.margins = margins

        self.reset = job.reset()
        # These recur from line to line and from job to job.
        self.feed = lru_cache(maxsize=1024)(paper.feed)
        self.approach = lru_cache(maxsize=1024)(self._approach)
        self.approaches = Memo[Runs, list[bytes]](lambda runs: [self.approach(run.move, run.settings) for run in runs])
        self.cut = lru_cache(maxsize=16)(self._cut)
        self.select = lru_cache(maxsize=256)(self._select)
        self.tab_stops = lru_cache(maxsize=512)(self._tab_stops)
        # These are encoded to learn their price, and then again to be sent. There is room for a job of 500 rows.
        self.symbol = lru_cache(maxsize=1024)(self._symbol)
        self.strip = lru_cache(maxsize=1024)(self._strip)
        self._planes = lru_cache(maxsize=64)(rasters.encode)

    def _approach(self, move: Move | None, change: StyleChange | None) -> bytes:
        """What precedes a run: its move and its settings, in their order."""
        if self.text is None:
            return b""
        move = move or Move()
        jump = self.text.tab() * move.tabs
        if move.x is not None:
            jump = _possible(self.text.jump(move.x))
        elif move.skip:
            jump = _possible(self.text.skip(move.skip))
        settings = b""
        if change:
            settings = b"".join([self.text.setting(name, change.style) or b"" for name in change.names])
        if change and change.after_jump:
            return jump + settings + b" " * move.spaces
        return settings + jump + b" " * move.spaces

    def _cut(self, feed: int, full: bool) -> bytes | None:
        return self.devices.encode(Cut(feed, full, Location("")))

    def _select(self, old: Table, new: Table) -> bytes:
        return self.text.select(old, new) if self.text else b""

    def _tab_stops(self, stops: tuple[int, ...]) -> bytes | None:
        return self.text.tab_stops(stops) if self.text else None

    def _strip(self, bitmap: Bitmap) -> bytes | None:
        return self.text.strip(bitmap) if self.text else None

    def _symbol(self, code: Code) -> SymbolBytes | None:
        encoded = self.symbols.encode(code) if self.symbols else None
        if encoded and self.job.safe(b"".join([*encoded.settings.values(), encoded.data, encoded.body])):
            return encoded
        return None

    def glyphs(self, bitmaps: Sequence[Bitmap]) -> bytes | None:
        """Defines the download characters, with the codes of `GLYPH_CODES`."""
        if self.text is None:
            return None
        encoded = b""
        codes = GLYPH_CODES.encode()
        for _, group in groupby(range(len(bitmaps)), key=lambda index: codes[index] - index):
            indexes = list(group)
            definition = self.text.glyphs(codes[indexes[0]], [bitmaps[index] for index in indexes])
            if definition is None:
                return None
            encoded += definition
        return encoded

    def raster(self, raster: Raster) -> list[Piece] | None:
        """A bitmap on lines of its own."""
        # A form that a pass has chosen must not change the paper.
        if raster.form and not self.rasters.feeds_exactly(raster.form, raster.bitmap.height):
            return None
        return self._planes(raster.x, planes_of(raster), raster.form or self.rasters.forms[0])

    def margin(self, old: int, new: int) -> bytes:
        """Moves the left margin, if it differs."""
        return self.margins.change(old, new) if self.margins and new != old else b""

    def raw(self, raw: Raw) -> bytes:
        """The template's own command or bytes."""
        if raw.name:
            return self.commands.encode(" ".join(raw.name.split()), *raw.arguments)
        return b"".join(part for part in raw.arguments if isinstance(part, bytes))


def planes_of(raster: Raster) -> tuple[Bitmap, ...]:
    """The black plane, and the red one if there is one."""
    return (raster.bitmap, raster.red) if raster.red else (raster.bitmap,)


def _possible(encoded: bytes | None) -> bytes:
    if encoded is None:
        hint = "take 'absolute', 'start' and 'forward' out of the option 'moves'"
        raise ReceiptError("this dialect cannot jump to a position", hint=hint)
    return encoded
