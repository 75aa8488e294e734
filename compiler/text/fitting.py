"""Makes a drawn glyph fit its line without cutting anything off."""

from receiptc.core.bitmap import Bitmap

# Where the baseline lies in a cell, as a share of its height.
BASELINE = 19 / 24


def _squeezed(rows: list[int], count: int) -> list[int]:
    """`rows` run from the baseline outward. The most alike neighbours merge until `count` are left."""
    while rows and not rows[-1]:
        rows.pop()
    while len(rows) > max(count, 1):
        index = min(range(len(rows) - 1), key=lambda i: (rows[i] ^ rows[i + 1]).bit_count())
        rows[index : index + 2] = [rows[index] | rows[index + 1]]
    return (rows + [0] * count)[:count]


def fitted(bitmap: Bitmap, baseline: int, above: int, below: int) -> Bitmap:
    """A bitmap whose baseline is under row `baseline`, brought to `above` rows over it and `below` under it."""
    upper = _squeezed(list(bitmap.rows[:baseline][::-1]), above)
    return Bitmap(bitmap.width, (*upper[::-1], *_squeezed(list(bitmap.rows[baseline:]), below)))
