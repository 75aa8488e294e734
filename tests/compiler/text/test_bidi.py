"""Reading order, against two other implementations of the Unicode algorithm."""

import random

import pytest
from bidi import get_display

from receiptc.compiler.text import bidi

ALPHABET = [*"ab", *"אב", *"عر", *"12", *"٣٤", *" " * 4, *"+-.,:%$!", *"()[]", "\u200e", "\u200f"]
WRAPPINGS = ["\u2066{}\u2069", "\u2067{}\u2069", "\u2068{}\u2069", "\u202a{}\u202c", "\u202b{}\u202c"]


def levels_of(text, right_to_left):
    levels = []
    for end, level in bidi.level_runs(text, right_to_left, lambda: None):
        levels += [level] * (end - len(levels))
    return levels


def shown(text, right_to_left):
    levels = levels_of(text, right_to_left)
    return "".join(text[index] for index in bidi.visual_order(levels))


def visible(text):
    return "".join(character for character in text if character not in bidi.CONTROLS)


def random_text(dice, depth):
    parts = dice.choices(ALPHABET, k=dice.randint(1, 9))
    for _ in range(dice.randint(0, 2) if depth else 0):
        parts.insert(dice.randint(0, len(parts)), dice.choice(WRAPPINGS).format(random_text(dice, depth - 1)))
    return "".join(parts)


@pytest.mark.parametrize("right_to_left", [False, True])
def test_the_order_is_that_of_the_unicode_bidi_crate(right_to_left):
    dice = random.Random(9)
    for _ in range(1500):
        # The letters at the ends settle the paragraph's direction, and keep blanks from the end of the line.
        text = f"a{random_text(dice, 2)}b"
        expected = get_display(text, base_dir="R" if right_to_left else "L")
        assert visible(shown(text, right_to_left)) == visible(expected), ascii(text)


def test_controls_that_are_never_closed_or_never_opened_do_no_harm():
    dice = random.Random(4)
    for _ in range(500):
        text = "".join(dice.choices([*ALPHABET, *bidi.CONTROLS], k=30))
        assert sorted(shown(text, False)) == sorted(text)
    assert len(levels_of("\u2067\u2066" * 300 + "a", False)) == 601
