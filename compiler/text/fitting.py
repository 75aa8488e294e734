"""Makes a drawn glyph fit its line without cutting anything off."""

from itertools import pairwise

from receiptc.core.bitmap import Bitmap

# Where the baseline lies in a cell, as a share of its height.
BASELINE = 19 / 24


def _squeezed(rows: tuple[int, ...], count: int) -> tuple[int, ...]:
    """`rows` run from the baseline outward. The most alike neighbours merge until `count` are left."""
    if any(rows[count:]):
        kept = list(rows)
        while not kept[-1]:
            kept.pop()
        while len(kept) > max(count, 1):
            differences = [(row ^ next_row).bit_count() for row, next_row in pairwise(kept)]
            index = differences.index(min(differences))
            kept[index : index + 2] = [kept[index] | kept[index + 1]]
        rows = tuple(kept)
    return rows[:count] + (0,) * (count - len(rows))


def fitted(bitmap: Bitmap, baseline: int, above: int, below: int) -> Bitmap:
    """A bitmap whose baseline is under row `baseline`, brought to `above` rows over it and `below` under it."""
    upper = _squeezed(bitmap.rows[:baseline][::-1], above)
    return Bitmap(bitmap.width, upper[::-1] + _squeezed(bitmap.rows[baseline:], below))
