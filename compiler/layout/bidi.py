"""Right-to-left text: embedding levels from the Unicode algorithm, and the visual order they give."""

import re
import unicodedata
from collections.abc import Callable, Sequence

# One of many metres is taken in parts, so that the time can be checked between them.
_PARAGRAPH = re.compile(r"\n|.{1,20000}")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc]")
# python-bidi drops characters of these classes or does not know them; a mark in their place keeps the count.
_SKIPPED = frozenset({"BN", "LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI", "B", ""})


def levels_of(text: str, check_time: Callable[[], None]) -> list[int]:
    """The level of each character; odd ones run right to left."""
    if not _RIGHT_TO_LEFT.search(text):
        return [0] * len(text)
    levels = []
    for paragraph in _PARAGRAPH.findall(text):
        check_time()
        levels += [0] if paragraph == "\n" else _paragraph_levels(paragraph)
    return levels


def _paragraph_levels(text: str) -> list[int]:
    from bidi import algorithm

    text = "".join("\u0300" if unicodedata.bidirectional(c) in _SKIPPED else c for c in text)
    storage = algorithm.get_empty_storage()
    storage["base_level"] = algorithm.get_base_level(text)
    storage["base_dir"] = "LR"[storage["base_level"]]
    algorithm.get_embedding_levels(text, storage)
    algorithm.explicit_embed_and_overrides(storage, False)
    algorithm.resolve_weak_types(storage, False)
    algorithm.resolve_neutral_types(storage, False)
    algorithm.resolve_implicit_levels(storage, False)
    return [character["level"] for character in storage["chars"]]


def visual_order(levels: Sequence[int]) -> list[int]:
    order = list(range(len(levels)))
    for level in range(max(levels, default=0), 0, -1):
        for stretch in re.finditer("1+", "".join("01"[levels[index] >= level] for index in order)):
            order[stretch.start() : stretch.end()] = order[stretch.start() : stretch.end()][::-1]
    return order


def mirrored(text: str) -> str:
    """Unshaped characters of a right-to-left run, from left to right."""
    from bidi.mirror import MIRRORED

    return "".join(MIRRORED.get(character, character) for character in reversed(text))
