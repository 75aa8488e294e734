"""Lays out a paragraph or rule once for each printer, however many receipts have it."""

from collections.abc import Callable, Hashable
from typing import NamedTuple

from receiptc.compiler.document import Look
from receiptc.compiler.layout.old_ir import Line, Op, rows_of
from receiptc.compiler.layout.sheet import Sheet
from receiptc.compiler.text.style import Style
from receiptc.core.errors import Diagnostic

_MOST_FOLDED = 1024
_MOST_OPS = 8


class _Folded(NamedTuple):
    ops: list[Op]
    rows: int
    styles: dict[Look, Style]


_folded: dict[Hashable, _Folded] = {}


def put_folded(sheet: Sheet, content: Hashable, put: Callable[[], None]) -> None:
    """`content` holds all that `put` depends on, besides the printer and the policy for missing characters."""
    key = content, sheet.costs, sheet.document.settings.get("missing")
    if folded := _folded.get(key):
        sheet.use_paper(folded.rows)
        sheet.ops += folded.ops
        sheet.styles.update(folded.styles)
        return
    start, outer_styles, outer_warnings = len(sheet.ops), sheet.styles, sheet.report.warnings
    styles, warnings = dict[Look, Style](), dict[Diagnostic, None]()
    sheet.styles, sheet.report.warnings = styles, warnings
    try:
        put()
    finally:
        outer_styles.update(styles)
        outer_warnings.update(warnings)
        sheet.styles, sheet.report.warnings = outer_styles, outer_warnings
    ops = sheet.ops[start:]
    if not warnings and len(ops) <= _MOST_OPS and all(map(_stands_alone, ops)):
        if len(_folded) >= _MOST_FOLDED:
            _folded.clear()
        _folded[key] = _Folded(ops, sum(map(rows_of, ops)), styles)


def _stands_alone(op: Op) -> bool:
    """What is drawn depends on font files, and on the download characters that the receipt has left."""
    return isinstance(op, Line) and not (op.has_art or op.has_downloads)
