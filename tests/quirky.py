"""Printers with faults that no profile tells of, and an owner who knows only what is on their paper."""

import dataclasses
import re
from itertools import pairwise

from receiptc.backends import machine_class
from receiptc.backends.commands.table import UNKNOWN
from receiptc.backends.preview.paper import Paper
from receiptc.backends.profiles import load_profile
from receiptc.core.limits import DEFAULT_LIMITS

# A clone that does everything. Each quirky one is this, less something.
CAPABLE = "clone-80:moves=absolute+tabs+align+feed,max_size=8,download_glyphs=95"


class QuirkyPrinter:
    """`ignores` and `garbles` pick commands that do nothing, or whose parameters are then read as data."""

    def __init__(self, printer=CAPABLE, ignores=None, garbles=None, forgets_bars=False, **hidden):
        self.profile = dataclasses.replace(load_profile(printer), **hidden)
        self.events = []

        class Firmware(machine_class(self.profile)):
            def obey(self, token):
                if garbles and garbles(token):
                    start = token.offset + 2
                    for part in self.commands.decode(self.stream[start : token.end]):
                        assert part.name == UNKNOWN or part.command is None or len(part.command.opcode) == 1
                        super().obey(part._replace(offset=start + part.offset, end=start + part.end))
                elif not (ignores and ignores(token, self)):
                    super().obey(token)
                if forgets_bars and token.name == "GS k":
                    self.bar_height, self.bar_module, self.hri = 162, 3, "none"

        self.machine = Firmware(self.profile, DEFAULT_LIMITS)

    def print(self, job):
        self.machine.paper = Paper(self.profile, DEFAULT_LIMITS)
        paper = self.machine.run(job)
        self.events += [event.kind for event in paper.events]
        return paper


def _is_doubled_raster(token):
    return token.name == "GS v 0" and token.arguments[0] != 0


QUIRKS = {
    "capable": {},
    # As reported of the Netum NT-5890K.
    "netum": {
        "width": 384,
        "cutter": "none",
        "cut_distance_mm": 15,
        "forgets_bars": True,
        "ignores": lambda token, machine: token.name == "ESC J" or (token.name == "ESC $" and machine.items),
    },
    "no symbols": {"garbles": lambda token: token.name in ("GS ( k", "GS k", "ESC &")},
    "odd tables": {
        "width": 512,
        "feed_units": 2,
        "font_small": "9x24",
        "cut_distance_mm": 26,
        "code_pages": {0: "cp437", 2: "cp850", 16: "cp1251", 17: "cp1252", 19: "cp850"},
        "ignores": lambda token, machine: token.name in ("GS L", "GS B") or token.arguments[:1] == (66,),
    },
    "bare": {
        "garbles": lambda token: token.name in ("GS ( k", "ESC D", "ESC $", "ESC \\", "ESC J", "GS L", "GS W"),
        "ignores": lambda token, machine: token.name in ("HT", "ESC a", "ESC %") or _is_doubled_raster(token),
    },
}


def _lines(paper):
    """The top, bottom and characters of each line of text."""
    rows = {}
    for mark in sorted(mark for mark in paper.marks if mark.is_text):
        rows.setdefault(mark.y, []).append(mark)
    return [(y, y + marks[0].height, "".join(mark.text for mark in marks)) for y, marks in sorted(rows.items())]


def _is_twice_the_same(rows):
    inked = [number for number, row in enumerate(rows) if row]
    if len(inked) < 2 or len(inked) % 2:
        return False
    half = len(inked) // 2
    upper, lower = rows[inked[0] : inked[half - 1] + 1], rows[inked[half] : inked[-1] + 1]
    # No eye sees the single dots that are moved to keep real-time commands out of a picture.
    return len(upper) == len(lower) and sum((a ^ b).bit_count() for a, b in zip(upper, lower, strict=True)) <= 8


class PaperReader:
    """Answers from the last slip alone. `mistake` may change an answer."""

    def __init__(self, printer, mistake=lambda question, answer: answer):
        self._print, self._mistake = printer.print, mistake
        self.slips, self.papers, self.told, self.asked = [], [], [], []

    def hand(self, slip):
        self.slips.append(slip)
        self.papers.append(self._print(slip))

    def tell(self, sentence):
        self.told.append(sentence)

    def ask(self, question):
        self.asked.append(question)
        return self._mistake(question, self._read(question, self.papers[-1]))

    def _read(self, question, paper):
        lines = _lines(paper)
        cuts = [event.row for event in paper.events if event.kind == "cut"]
        if "pairs" in question:
            rules = [line for line in lines if line[2].startswith("===")]
            letters = [
                upper[2].strip("= ")
                for upper, lower in pairwise(rules)
                if _is_twice_the_same(paper.black[upper[1] : lower[0]]) == ("alike" in question)
            ]
            return " ".join(letters) or "none"
        if "wider" in question:
            words = [mark for mark in paper.marks if mark.is_text and mark.text.strip()]
            return max(words, key=lambda mark: mark.width / len(mark.text)).text if len(words) > 1 else "none"
        if "arrow" in question:
            return [text.split()[0] for _, _, text in lines if re.fullmatch(r"\d+ -+>", text)][-1]
        if "blocks" in question:
            row = next(filter(None, paper.black), 0)
            return str(max(0, len(re.findall("1(?:0?1)*", f"{row:b}")) - 1))
        if "itself cut" in question:
            return "yes" if cuts else "no"
        if "last word" in question:
            edge = cuts[0] if cuts else paper.y - paper.profile.cut_distance
            # On a printer that takes only bitmaps, this owner sees that all ink is on the piece.
            if not lines:
                return "walnut" if paper.inked_rows <= edge else ""
            return next((text.split()[-1] for _, bottom, text in reversed(lines) if bottom <= edge), "")
        assert "label" in question
        return 'Acme "POS-80"'
