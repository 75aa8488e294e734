"""Encodes Star Graphic Mode, which has only bitmaps. Settings count only while no rows are waiting."""

from collections.abc import Sequence

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialect import Encoder
from receiptc.backends.dialects.star.encoder import drawer_pulse, external_buzzer, head_setting
from receiptc.backends.parts import Devices, Job, Paper, Piece, Rasters
from receiptc.compiler.ir.ops import Action, Beep, Cut, Density, Drawer, Speed
from receiptc.core.bitmap import Bitmap

_NO_CUT, _TO_TEAR_BAR, _FULL_CUT, _PARTIAL_CUT = b"1", b"3", b"9", b"13"
# A row starts with its command and two bytes of length.
_ROW_HEADER = 3


def make_encoder(commands: CommandSet) -> Encoder:
    """The parts that a model has."""
    paper = GraphicPaper(commands)
    return Encoder(
        job=GraphicJob(commands), paper=paper, rasters=GraphicRasters(commands), devices=GraphicDevices(commands, paper)
    )


class GraphicJob(Job):
    """Enters and leaves raster mode, and chooses each cut before its receipt's first row."""

    def reset(self) -> bytes:
        entry = self.command("ESC * r R") + self.command("ESC * r A")
        return entry + self.command("ESC * r P", b"0") + self.command("ESC * r F", _NO_CUT)

    def start_receipt(self, cut: Cut | None) -> bytes:
        if cut is None:
            return self.command("ESC * r E", _NO_CUT)
        if self.profile.cutter == "none":
            return self.command("ESC * r E", _TO_TEAR_BAR)
        return self.command("ESC * r E", _FULL_CUT if cut.full else _PARTIAL_CUT)

    def finish(self, is_cut: bool) -> bytes:
        last_rows = b"" if is_cut else self.command("ESC FF EOT")
        return last_rows + self.command("ESC * r B")


class GraphicPaper(Paper):
    """Skips rows."""

    def feed(self, rows: int, spacing: int, height: int) -> bytes:
        return self.command("ESC * r Y", str(rows).encode()) if rows else b""


class GraphicRasters(Rasters):
    """Each row is a command, and runs from the paper's edge to its last dot."""

    def encode(self, x: int, planes: Sequence[Bitmap], form: str) -> list[Piece]:
        # Rows are too many to check each against the table, and any row is valid.
        opcode = self.commands.table.by_name["b"][0].opcode
        end = x + planes[0].width
        stride, spare = (end + 7) // 8, -end % 8
        encoded = bytearray()
        for row in planes[0].rows:
            data = (row << spare).to_bytes(stride).rstrip(b"\0") or b"\0"
            encoded += opcode + len(data).to_bytes(2, "little") + data
        return [Piece(bytes(encoded))]

    def price(self, x: int, planes: Sequence[Bitmap], form: str) -> int:
        rows, end = planes[0].rows, x + planes[0].width
        # `row & -row` is the last dot of a row. A white row has one byte.
        inked = [(end - (row & -row).bit_length()) // 8 for row in rows if row]
        return (_ROW_HEADER + 1) * len(rows) + sum(inked)


class GraphicDevices(Devices):
    """The cutter, the drawers and the external buzzer."""

    def encode(self, action: Action) -> bytes | None:
        match action:
            case Cut():
                # Ending a document that has no rows does nothing, so it gets a white one.
                return self.feed(action.feed) + self.command("b", b"\0") + self.command("ESC FF EOT")
            # BEL and SUB print the waiting rows first. Unlike ESC * r D, they also work after raster mode has ended.
            case Drawer(number=1) if self.profile.drawers >= 1:
                return drawer_pulse(self.commands, action.pulse) + self.command("BEL")
            case Drawer(number=2) if self.profile.drawers >= 2:
                return self.command("SUB")
            case Density() | Speed():
                return head_setting(self.commands, action)
            case Beep() if self.profile.buzzer:
                return self.command("ESC FF NUL") + external_buzzer(self.commands, action)
        return None
