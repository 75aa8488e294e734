"""Lengths in a printer's own units."""

from receiptc.compiler.target import Metrics
from receiptc.core.units import Length


def across(profile: Metrics, length: Length, whole: int, natural: int = 0) -> int:
    """A horizontal length in positions. A bare number counts `natural` positions each, or else dots."""
    amount, unit = length
    if unit == "mm":
        return round(profile.positions(amount))
    if unit == "%":
        return int(whole * amount / 100)
    return round(amount * (natural if natural and not unit else profile.dot_width))


def down(profile: Metrics, length: Length, whole: int, natural: int = 1) -> int:
    amount, unit = length
    if unit == "mm":
        return round(profile.rows(amount))
    return round(amount * (whole / 100 if unit == "%" else 1 if unit else natural))
