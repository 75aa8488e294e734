"""The bytes between two runs of text: the change of style, and the way across the gap."""

from functools import lru_cache

from receiptc.backends.speller import Speller
from receiptc.compiler.ir import Move, Moves, Restyles
from receiptc.compiler.text.style import Style

_MOST_KEPT = 10_000


class Joints(dict[tuple[int, int, Style, Style], bytes]):
    """By the position reached, the position wanted, and the two styles. Each is spelt when it is first needed."""

    def __init__(self, speller: Speller, restyles: Restyles | None, moves: Moves | None) -> None:
        self.speller = speller
        self.restyles = restyles
        self.moves = moves

    def __missing__(self, key: tuple[int, int, Style, Style]) -> bytes:
        if len(self) > _MOST_KEPT:
            self.clear()
        position, x, old, new = key
        spelt = self[key] = self.restyle(old, new, position > 0) if x == position else self.cross(*key)
        return spelt

    def restyle(self, old: Style, new: Style, midline: bool) -> bytes:
        return spell_settings(self.speller, self.restyles(old, new) if self.restyles else None, new, midline)

    def cross(self, position: int, x: int, old: Style, new: Style) -> bytes:
        move = self.moves((position, x, old if position else None, new)) if self.moves else None
        if move is None and self.speller.profile.on_grid:
            move = Move(0, (x - position) // new.cell[0], new.blank)
        jump = b"\t" * move.tabs if move else self.speller.absolute(x)
        through, spaces = (move.style, b" " * move.spaces) if move and move.spaces else (new, b"")
        change = self.restyle(old, through, position > 0)
        # Jumps are made in whichever style cannot mark the paper on the way.
        first = change + jump if old.shows_blanks or old.cell != through.cell else jump + change
        return first + spaces + (self.restyle(through, new, True) if through is not new else b"")


joints_for = lru_cache(maxsize=64)(Joints)


def spell_settings(speller: Speller, names: tuple[str, ...] | None, style: Style, midline: bool) -> bytes:
    """Some settings of a style, or without `names` all of them."""
    if names is None:
        fixed = "font" if midline and speller.profile.font_per_line else ""
        names = tuple(name for name in speller.settings if name != fixed)
    return b"".join([speller.setting(name, style) or speller.setting("modes", style) or b"" for name in names])
