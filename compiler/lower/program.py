"""The table of all kinds of item, and the lowering of a whole receipt."""

from collections.abc import Mapping
from itertools import groupby

from receiptc.compiler.costs import Costs
from receiptc.compiler.document import Document
from receiptc.compiler.ir.ops import Action, Feed, Line, Op, Program, Raster, Raw, rows_of
from receiptc.compiler.layout import frame as items
from receiptc.compiler.layout.frame import Flipped, Frame
from receiptc.compiler.lower import bands, devices, lines, page_mode, raster
from receiptc.compiler.lower.job import Job, Lower, Mode, one_by_one
from receiptc.compiler.report import Report
from receiptc.compiler.target import Capabilities
from receiptc.compiler.text.missing import MissingCharacters

_ON_THE_ROLL = Mode()


def lower(frame: Frame, document: Document, costs: Costs, missing: MissingCharacters, report: Report) -> Program:
    """The program that prints a document's frame, before any optimizing."""
    job = Job(_KINDS, costs, missing, report)
    ops = job.lower(frame.items, _ON_THE_ROLL)
    if costs.capabilities.lead_in:
        _add_lead_in(ops, costs.capabilities)
    ops[:0] = devices.job_settings(job, document)
    copies = document.settings.get("copies", 1)
    between_copies = devices.pause(job, document) if copies > 1 else []
    return Program(ops, tuple(job.glyphs.bitmaps), copies, between_copies=between_copies)


def _lower_flipped(job: Job, flipped: Flipped, mode: Mode) -> list[Op]:
    """The last line comes first. An action stays where it is, so that a cut still follows its own receipt."""
    upright = job.lower(flipped.frame.items, Mode(mode.into, not mode.flipped))
    ops: list[Op] = []
    for is_fixed, group in groupby(upright, key=lambda op: isinstance(op, Action | Raw)):
        members = list(group)
        ops += members if is_fixed else reversed(members)
    return ops


def _add_lead_in(ops: list[Op], capabilities: Capabilities) -> None:
    """The feed gear has play, which a first line has to take up; else two passes of the head would not meet."""
    missing_rows = capabilities.line_spacing
    for index, op in enumerate(ops):
        if isinstance(op, Action | Feed):
            missing_rows -= rows_of(op)
            continue
        takes_two_passes = isinstance(op, Raster) or (isinstance(op, Line) and op.height > capabilities.cell[1])
        if missing_rows > 0 and takes_two_passes:
            ops.insert(index, Feed(missing_rows, op.origin))
        return


_KINDS: Mapping[type, Lower] = {
    items.TextLine: lines.lower_lines,
    items.Blank: one_by_one(raster.lower_blank),
    items.Dots: one_by_one(raster.lower_dots),
    items.CodeBox: one_by_one(raster.lower_code),
    items.DeviceItem: one_by_one(devices.lower_device),
    items.Flipped: one_by_one(_lower_flipped),
    items.Beside: one_by_one(bands.lower_beside),
    items.PageBox: one_by_one(page_mode.lower_page),
}
