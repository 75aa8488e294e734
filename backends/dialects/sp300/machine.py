"""A virtual SP300."""

import re

from receiptc.backends.dialects.sp300.commands import TABLE
from receiptc.backends.dialects.sp300.machine_head import ImpactMachine
from receiptc.backends.preview.characters import decode_text
from receiptc.backends.preview.machine import on
from receiptc.compiler.text.codepages import Table

_IBM_SETS = {"ESC 7": "ibm1", "ESC 6": "ibm2"}
_BLOCKS_OR_OTHERS = re.compile(rb"(?P<blocks>[\xb0-\xdf\xf4\xf5]+)|[^\xb0-\xdf\xf4\xf5]+")


class Sp300Machine(ImpactMachine):
    """Adds the code tables of its DIP switches, the styles that exclude each other, and slips."""

    commands = TABLE
    has_seen_cr = False

    def reset(self) -> None:
        super().reset()
        self.table = Table(0, 0)
        self.charset = self.profile.charset

    def text(self, data: bytes) -> None:
        """Double height works neither upside down nor on IBM's block graphics."""
        style = self.style
        token = self.token
        is_tall = style.traits.size[1] > 1
        if is_tall and self.flipped:
            self.note("double height does not work upside down")
        for part in _BLOCKS_OR_OTHERS.finditer(data):
            is_block = part["blocks"] and self.charset in _IBM_SETS.values()
            if is_tall and (self.flipped or is_block):
                self.resize(tall=1)
            self.token = token._replace(offset=token.offset + part.start())
            super().text(part[0])
            self.style = style
        self.token = token

    def highlight(self, is_on: bool) -> None:
        """Highlighting is red on a two-colour model. It ends underline, overline and upside-down printing."""
        if self.profile.two_color:
            self.restyle(red=is_on)
        else:
            self.restyle(invert=is_on)
        if is_on:
            self.restyle(underline=0, overline=False)
            self.flipped = False

    def set_underline(self, n: int) -> None:
        """An underline ends highlighting."""
        super().set_underline(n)
        if n % 48:
            self.highlight(False)

    def set_overline(self, n: int) -> None:
        """An overline ends highlighting."""
        super().set_overline(n)
        if n % 48:
            self.highlight(False)

    def switch_flipped(self) -> None:
        """Upside-down printing ends highlighting."""
        super().switch_flipped()
        if self.flipped:
            self.highlight(False)

    @on(*_IBM_SETS)
    def select_ibm_set(self) -> None:
        """Switches between the IBM sets, if the DIP switches select one."""
        if self.charset not in _IBM_SETS.values():
            self.note(f"{self.token.name} is ignored unless the DIP switches select an IBM set (the option charset)")
            return
        self.charset = _IBM_SETS[self.token.name]
        if self.charset != self.profile.charset:
            self.note(f"the preview goes on drawing the characters of charset={self.profile.charset}")

    @on("ENQ", "ETX")
    def control_link(self) -> None:
        """These leave no mark, except under IBM set 2."""
        if self.charset == "ibm2":
            self.note(f"{self.token.name} prints as a character while IBM set 2 is selected")

    @on("CR")
    def carriage_return(self) -> None:
        """Feeds a line, and says at the first one that this depends on a switch."""
        if not self.has_seen_cr:
            self.note("each CR feeds a line, unless DIP switch 1-3 is on")
        self.has_seen_cr = True
        self.line_feed()

    @on("ESC d")
    def cut_paper(self, n: int) -> None:
        """Cuts at once, without feeding."""
        self.cut(full=n % 48 == 0)

    @on("GS")
    def print_slip(self, text: bytes) -> None:
        """The line goes on a slip that the operator inserts, so the roll shows nothing of it."""
        self.finish_line()
        if not self.profile.validation:
            self.note(f"{self.profile.name} has no slip validation")
            return
        letters = decode_text(self.profile, self.table, text, False)
        self.paper.event("slip", "".join(letter.character for letter in letters))


MACHINE = Sp300Machine
