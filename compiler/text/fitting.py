"""Makes a drawn glyph fit its line without cutting anything off."""

from receiptc.core.bitmap import Bitmap

# Where the baseline lies in a cell, as a share of its height.
BASELINE = 19 / 24
# Dots under a letter, as of the Arabic yeh, make another letter of it. They are lost if they touch it.
_GAP_WEIGHT = 20


def _harms(rows: list[int], inner_row: int, gap_weight: int) -> list[int]:
    """For each two neighbours, how many dots change if they merge. One that alone parts two strokes counts for more."""
    harms = []
    for before, first, second, after in zip([inner_row, *rows], rows, rows[1:], [*rows[2:], 0], strict=False):
        closed_gaps = (before & ~first & second) | (first & ~second & after)
        harms.append((first ^ second).bit_count() + gap_weight * closed_gaps.bit_count())
    return harms


def _squeezed(rows: tuple[int, ...], count: int, inner_row: int = 0, gap_weight: int = 0) -> tuple[int, ...]:
    """The most alike neighbours merge until `count` are left.

    `rows` run from the baseline outward, and `inner_row` lies on the baseline's other side.
    """
    if any(rows[count:]):
        kept = list(rows)
        while not kept[-1]:
            kept.pop()
        while len(kept) > max(count, 1):
            harms = _harms(kept, inner_row, gap_weight)
            index = harms.index(min(harms))
            kept[index : index + 2] = [kept[index] | kept[index + 1]]
        rows = tuple(kept)
    return rows[:count] + (0,) * (count - len(rows))


def fitted(bitmap: Bitmap, baseline: int, above: int, below: int) -> Bitmap:
    """A bitmap whose baseline is under row `baseline`, brought to `above` rows over it and `below` under it."""
    upper = _squeezed(bitmap.rows[:baseline][::-1], above)
    lower = _squeezed(bitmap.rows[baseline:], below, bitmap.rows[baseline - 1], _GAP_WEIGHT)
    return Bitmap(bitmap.width, upper[::-1] + lower)
