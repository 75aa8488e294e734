"""Lengths in a printer's own units."""

from receiptc.compiler.target import Metrics
from receiptc.core.units import Length


def across(metrics: Metrics, length: Length, whole: int, natural: int = 0) -> int:
    """A horizontal length in positions. `whole` is 100%, and a bare number counts `natural` each, or else dots."""
    amount, unit = length
    if unit == "mm":
        return round(metrics.positions(amount))
    if unit == "%":
        return int(whole * amount / 100)
    if natural and not unit:
        return round(amount * natural)
    return round(amount * metrics.dot_width)


def down(metrics: Metrics, length: Length, whole: int, natural: int = 1) -> int:
    """A vertical length in rows. `whole` is 100%, and a bare number counts `natural` rows each."""
    amount, unit = length
    if unit == "mm":
        return round(metrics.rows(amount))
    if unit == "%":
        return round(amount * (whole / 100))
    if unit == "dots":
        return round(amount)
    return round(amount * natural)
