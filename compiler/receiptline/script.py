"""Places the lines of a ReceiptLine document on a printer's columns."""

import re
from pathlib import Path
from typing import Any

from receiptc.compiler.devices import Cut, OwnCommand
from receiptc.compiler.document import (
    PLAIN,
    Document,
    FixedBorder,
    FixedCell,
    FixedRow,
    Lenient,
    Look,
    Node,
    Rule,
    Side,
    Space,
    restyled,
)
from receiptc.compiler.graphics import Barcode, Picture
from receiptc.compiler.receiptline.settings import LINE, SHARED, Settings
from receiptc.compiler.report import Report
from receiptc.compiler.script.script import Source
from receiptc.compiler.script.strings import printable
from receiptc.compiler.target import Metrics
from receiptc.core.errors import Location
from receiptc.core.units import Length
from receiptc.grammar.receiptline import Column, Stretch, parse

# By ReceiptLine's numbers for them.
_SIDES: tuple[Side, ...] = ("left", "center", "right")
# The width and height of text by the number of carets before it. More than two make both one less than their number.
_SIZES = {0: (1, 1), 1: (2, 1), 2: (1, 2)}


def _look(stretch: Stretch) -> Look:
    _, underline, bold, invert, carets = stretch
    size = _SIZES.get(carets, (carets - 1, carets - 1))
    return restyled(PLAIN, (("underline", int(underline)), ("bold", bold), ("invert", invert), ("size", size)))


class ReceiptLineScript:
    files: tuple[Path, ...] = ()

    def __init__(self, source: Source) -> None:
        self.location = Location(source.name)
        self.lines = parse(source.text, source.name, source.limits)

    def expand(self, data: Any, metrics: Metrics, report: Report) -> Document:
        builder = _Builder(metrics, report)
        for line in self.lines:
            report.check_time()
            builder.add(line)
        last = self.lines[-1][0].location
        builder.close_border(last)
        if not (builder.nodes and isinstance(builder.nodes[-1], Cut)):
            builder.nodes.append(Cut(last))
        return Document(tuple(builder.nodes), {}, self.location)


class _Builder:
    def __init__(self, metrics: Metrics, report: Report) -> None:
        self.columns = metrics.columns
        self.cell = metrics.cell[0]
        self.report = report
        self.settings = Settings()
        self.nodes: list[Node] = []
        # Where the upright lines of the last row stand, and whether a horizontal one is due before the next.
        self.uprights: tuple[int, ...] = ()
        self.rule_due = False

    def add(self, line: list[Column]) -> None:
        first = line[0]
        for column in line:
            if column.fault:
                outcome = "this line is left out" if column.properties is None else "a property is ignored"
                self.report.warn(f"{outcome}: {column.fault}", column.location)
        if first.properties is not None:
            self.properties(first, first.properties)
        elif first.rule == "=":
            self.close_border(first.location)
            self.nodes.append(Cut(first.location))
        elif first.rule and self.settings.border == LINE:
            self.rule_due = True
        elif first.rule and set(self.settings.widths) == {0}:
            self.nodes.append(Space(first.location))
        elif first.rule:
            self.nodes.append(Rule(self.area(0), first.location))
        elif not any(column.fault for column in line):
            self.row(line)

    def gaps(self, count: int) -> int:
        """The characters that the borders of so many columns take."""
        return count + 1 if self.settings.border == LINE else (count - 1) * self.settings.border

    def area(self, align: int) -> Look:
        """The look that puts a rule, image or code within the width of the columns."""
        widths = [width for width in self.settings.widths if width]
        is_fixed = widths and SHARED not in widths
        spare = max(0, self.columns - sum(widths) - self.gaps(len(widths))) if is_fixed else 0
        left = spare * self.settings.align // 2
        return restyled(PLAIN, (("align", _SIDES[align]), ("margin", (Length(left), Length(spare - left)))))

    def properties(self, column: Column, properties: dict[str, str]) -> None:
        location = column.location
        self.settings.update(properties, lambda message, hint: self.report.warn(message, location, hint))
        if self.settings.border != LINE:
            self.close_border(location)
        if "image" in properties:
            source = "data:;base64," + re.sub(r"=.*|[^A-Za-z0-9+/]", "", properties["image"])
            self.nodes.append(Lenient(Picture(self.area(column.align), location, source), location))
        if "code" in properties:
            barcode = Barcode(
                look=self.area(column.align), location=location, **self.settings.symbol(properties["code"])
            )
            self.nodes.append(Lenient(barcode, location))
        if command := properties.get("command"):
            self.command(command, location)

    def command(self, command: str, location: Location) -> None:
        if max(command) > "\xff":
            self.report.warn("this command is left out: it has characters that are not bytes", location)
        else:
            self.nodes.append(OwnCommand(location, "", (command.encode("latin-1"),)))

    def widths(self, line: list[Column]) -> list[tuple[Column, int]]:
        """The columns that are printed, each with its width in characters."""
        given, border = self.settings.widths or (SHARED,) * len(line), self.settings.border
        padded = line + [Column(1, line[0].location)] * (len(given) - len(line))
        most = (self.columns - 1) // 2 if border == LINE else (self.columns + border) // (border + 1)
        kept = [index for index, width in enumerate(given) if width][:most]
        for index, column in enumerate(line):
            # A width of 0 is the documented way to hide a column.
            if column.stretches and index not in kept and (index >= len(given) or given[index]):
                self.report.warn("this column is left out: the line has no room or no width for it", column.location)
        widths = [min(given[index], 2 * self.columns) for index in kept]
        shared = [place for place, width in enumerate(widths) if width == SHARED]
        spare = self.columns - sum(width for width in widths if width != SHARED) - self.gaps(len(kept))
        while spare < len(shared):
            widths[max(reversed(range(len(widths))), key=widths.__getitem__)] -= 1
            spare += 1
        for order, place in enumerate(shared):
            widths[place] = (spare + order) // len(shared)
        return [(padded[index], width) for index, width in zip(kept, widths, strict=True)]

    def fixed_cell(self, column: Column, x: int, width: int) -> FixedCell:
        """`x` and `width` are in characters."""
        texts = [printable(stretch.text, self.report, column.location) for stretch in column.stretches]
        looks = [_look(stretch) for stretch in column.stretches]
        return FixedCell(x * self.cell, width * self.cell, _SIDES[column.align], texts, looks)

    def row(self, line: list[Column]) -> None:
        columns, location = self.widths(line), line[0].location._replace(column=1)
        lined, gap = self.settings.border == LINE, abs(self.settings.border)
        used = sum(width for _, width in columns) + self.gaps(len(columns)) if columns else 0
        x = min((self.columns - used) * self.settings.align // 2, self.columns - 1) + lined
        cells, uprights = [], [(x - 1) * self.cell]
        for column, width in columns:
            cells.append(self.fixed_cell(column, x, width))
            uprights.append((x + width) * self.cell)
            x += width + gap
        if lined and (self.rule_due or not self.uprights):
            self.border(tuple(uprights), location)
        self.uprights, self.rule_due = tuple(uprights) if lined else (), False
        self.nodes.append(FixedRow(cells, location, self.settings.wrap, self.uprights))

    def border(self, below: tuple[int, ...], location: Location) -> None:
        self.nodes.append(FixedBorder(self.uprights, below, location))

    def close_border(self, location: Location) -> None:
        if self.uprights:
            self.border((), location)
        self.uprights, self.rule_due = (), False
