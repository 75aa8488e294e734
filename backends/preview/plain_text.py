"""A virtual printer's paper as plain text."""

import unicodedata
from collections import defaultdict
from operator import itemgetter

from receiptc.backends.preview.paper import DRAWN, Event, Mark, Paper
from receiptc.backends.profiles.profile import Profile

_IMAGE = "[image]"
# A bitmap among text that is no wider than this many characters is taken for one that had to be drawn.
_WIDEST_DRAWN_CHARACTER = 6
# What comes within this many characters of the paper's edge is kept at that edge.
_NEAR_EDGE = 2


def _columns(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def _wording(mark: Mark, among_text: bool, cell: int) -> str:
    if mark.is_text:
        return mark.text
    if mark.text:
        return f"[{' '.join(mark.text.split())}]"
    if among_text and mark.width <= _WIDEST_DRAWN_CHARACTER * cell:
        return DRAWN
    return _IMAGE


def _first_column(mark: Mark, spare: int, profile: Profile) -> int:
    """Text that takes `spare` columns less than its mark keeps to the edge that it touches, or else to its middle."""
    cell = profile.cell[0]
    column = round(mark.x / cell)
    if mark.x < _NEAR_EDGE * cell:
        return column
    if mark.x + mark.width > profile.width - _NEAR_EDGE * cell:
        return column + spare
    return column + spare // 2


def _is_indented_small_text(mark: Mark, spare: int, profile: Profile) -> bool:
    """Small text takes more columns than its mark. Kept to its middle, it would lose its indent."""
    room_after = profile.width - mark.x - mark.width
    return mark.is_text and spare < 0 and mark.x + profile.cell[0] < room_after


def _line(marks: list[Mark], profile: Profile) -> str:
    cell = profile.cell[0]
    among_text = any(mark.is_text and mark.text.strip() for mark in marks)
    line = ""
    reached = 0
    for mark in sorted(marks):
        text = _wording(mark, among_text, cell)
        spare = round(mark.width / cell) - _columns(text)
        # Text of another size that touches what is before it stays joined to it.
        is_joined = line and mark.x == reached and spare
        if not line and _is_indented_small_text(mark, spare, profile):
            line = " " * round(mark.x / cell)
        elif not is_joined:
            least_gap = 1 if line and mark.x - reached > cell // 2 else 0
            line += " " * max(least_gap, _first_column(mark, spare, profile) - _columns(line))
        line += text
        reached = mark.x + mark.width
    return line.rstrip()


def _in_order(paper: Paper) -> list[tuple[int, Event | list[Mark]]]:
    """The actions and the rows of marks, from the top. At one row, actions come first and keep their order."""
    rows = defaultdict(list)
    for mark in paper.marks:
        rows[mark.y].append(mark)
    # A stored logo has a mark too.
    actions = [(event.row, event) for event in paper.events if event.kind != "logo"]
    return sorted([*actions, *rows.items()], key=itemgetter(0))


def to_text(paper: Paper) -> str:
    """The characters on their columns. Images, symbols and actions are named in brackets."""
    profile = paper.profile
    lines: list[str] = []
    bottom = 0
    for y, entry in _in_order(paper):
        if isinstance(entry, Event):
            wording = f"{entry.kind} {entry.detail}".strip()
            lines.append(f"[{wording}]")
            # The paper between the blade and the head is no blank line of the next receipt.
            bottom = y + profile.cut_distance if entry.kind == "cut" else y
            continue
        line = _line(entry, profile)
        blank_lines = (y - bottom) // profile.line_spacing
        is_next_band = lines and line.strip() == lines[-1].strip() == _IMAGE and blank_lines < 1
        if not is_next_band:
            lines += [""] * blank_lines
            lines.append(line)
        bottom = max(bottom, y + max(mark.height for mark in entry))
    return "".join(f"{line}\n" for line in lines)
