"""Lengths as templates give them."""

from typing import NamedTuple


class Length(NamedTuple):
    """`unit` is "mm", "dots", "%", or empty for the unit that is natural where the length is used."""

    amount: float
    unit: str = ""
