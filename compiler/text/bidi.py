"""Reading order: the Unicode Bidirectional Algorithm (UAX #9), whose rule numbers the comments give.

python-bidi gives levels only from its older algorithm, which knows neither isolates nor pairs of brackets. Its newer
one gives only the reordered string, which is of no use before lines are broken. The tests compare the two.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from receiptc.core.memo import Memo

FIRST_STRONG_ISOLATE = "\u2068"
POP_ISOLATE = "\u2069"
# These characters steer the order, and print nothing.
CONTROLS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"

_RIGHT_TO_LEFT = re.compile(
    "[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
# Split long paragraphs to check the time limit.
_PARAGRAPH = re.compile(r"\n|.{1,20000}")
_LINE = re.compile("[^\r\n\u2028\u2029]+")
_DEEPEST_LEVEL = 125
_MOST_OPEN_BRACKETS = 63
_ISOLATE_STARTS = frozenset({"LRI", "RLI", "FSI"})
_EMBEDDINGS = frozenset({"LRE", "RLE", "LRO", "RLO"})
_REMOVED = _EMBEDDINGS | {"PDF", "BN"}
_NEUTRALS = _ISOLATE_STARTS | {"PDI", "B", "S", "WS", "ON"}
_OVERRIDES = {"LRO": "L", "RLO": "R"}
# Next to neutral characters, numbers count as right-to-left text.
_STRONG_AS = {"L": "L", "R": "R", "EN": "R", "AN": "R"}
# Neighbours of one of these classes always get one level, so a single character can stand in for them all.
_STAND_IN_BY_CLASS = {"L": "a", "R": "\u05d0", "AL": "\u0627", "EN": "0", "AN": "\u0660"}
_STAND_INS = Memo[int, str](lambda code: _STAND_IN_BY_CLASS.get(unicodedata.bidirectional(chr(code)), chr(code)))
_ALIKE = re.compile("".join(f"{character}+|" for character in _STAND_IN_BY_CLASS.values()) + ".", re.DOTALL)
_LONGEST_KEPT = 200


def has_right_to_left(text: str) -> bool:
    return _RIGHT_TO_LEFT.search(text) is not None


def isolated(value: str) -> str:
    """A value marked so that it keeps its own order, and disturbs none around it. Marks last only for a line."""
    return _LINE.sub(lambda line: FIRST_STRONG_ISOLATE + line[0] + POP_ISOLATE, value)


def level_runs(text: str, right_to_left: bool, check_time: Callable[[], None]) -> list[tuple[int, int]]:
    """Where each run of one level ends, and that level. Odd ones run right to left.

    A paragraph that is not `right_to_left` still runs that way if its first letter does.
    """
    runs: list[tuple[int, int]] = []
    end = 0
    for paragraph in _PARAGRAPH.findall(text):
        check_time()
        # Neither the letters nor the length of a word matter, so the rows of a table have few different outlines.
        stretches = _ALIKE.findall(paragraph.translate(_STAND_INS))
        outline = "".join([stretch[0] for stretch in stretches])
        resolve = _kept_levels if len(outline) <= _LONGEST_KEPT else _paragraph_levels
        for stretch, level in zip(stretches, resolve(outline, right_to_left), strict=True):
            end += len(stretch)
            if runs and runs[-1][1] == level:
                runs.pop()
            runs.append((end, level))
    return runs


def visual_order(levels: Sequence[int]) -> list[int]:
    """The indexes of a line's parts, from left to right (L2)."""
    order = list(range(len(levels)))
    for level in range(max(levels, default=0), 0, -1):
        # Reversing a higher level moves parts only within a stretch of this one, so the stretches stay in place.
        start = 0
        for index, own in enumerate([*levels, 0]):
            if own < level:
                if index - start > 1:
                    order[start:index] = reversed(order[start:index])
                start = index + 1
    return order


def mirrored(text: str) -> str:
    """Unshaped characters of a right-to-left run, from left to right (L4)."""
    return "".join(map(_mirror_image, reversed(text)))


def _mirror_image(character: str) -> str:
    if not unicodedata.mirrored(character):
        return character
    from bidi.mirror import MIRRORED

    return str(MIRRORED.get(character, character))


def _paragraph_levels(text: str, right_to_left: bool) -> list[int]:
    original = [unicodedata.bidirectional(character) or "L" for character in text]
    ends = _isolate_ends(original)
    base = 1 if right_to_left else _base_level(original, ends)
    classes = list(original)
    explicit = _explicit_levels(classes, ends, base)
    levels = list(explicit)
    for sequence in _isolating_runs(classes, explicit, ends, base):
        resolved = [classes[index] for index in sequence.indexes]
        _resolve_weak(resolved, sequence.before)
        _resolve_brackets(resolved, text, sequence)
        _resolve_neutrals(resolved, sequence)
        # I1 and I2
        steps = {"L": 1, "EN": 1, "AN": 1} if sequence.level % 2 else {"R": 1, "EN": 2, "AN": 2}
        for index, kind in zip(sequence.indexes, resolved, strict=True):
            levels[index] += steps.get(kind, 0)
    # What X9 removes, such as a joiner, stays with the character before it.
    for index, kind in enumerate(original):
        if kind in _REMOVED:
            levels[index] = levels[index - 1] if index else base
    # L1
    index = len(text) - 1
    while index >= 0 and original[index] in ("WS", "PDI", *_ISOLATE_STARTS):
        levels[index] = base
        index -= 1
    return levels


_kept_levels = lru_cache(maxsize=256)(_paragraph_levels)


def _isolate_ends(classes: list[str]) -> dict[int, int]:
    """Where each isolate ends, by where it starts (BD9). One that is never closed ends with the paragraph."""
    ends = {}
    starts = []
    for index, kind in enumerate(classes):
        if kind in _ISOLATE_STARTS:
            starts.append(index)
            ends[index] = len(classes)
        elif kind == "PDI" and starts:
            ends[starts.pop()] = index
    return ends


def _first_strong(classes: list[str], start: int, end: int, skipped: dict[int, int]) -> int | None:
    """The level that the first letter asks for, leaving out the `skipped` isolates (P2 and P3)."""
    index = start
    while index < end:
        if classes[index] in ("L", "R", "AL"):
            return 0 if classes[index] == "L" else 1
        index = skipped.get(index, index) + 1
    return None


def _base_level(classes: list[str], ends: dict[int, int]) -> int:
    level = _first_strong(classes, 0, len(classes), ends)
    if level is None:
        # A line that has letters only in its values, such as a label from the data, runs as the first value does.
        level = _first_strong(classes, 0, len(classes), {})
    return level or 0


class _Embedding(NamedTuple):
    level: int
    override: str | None = None
    is_isolate: bool = False


def _explicit_levels(classes: list[str], ends: dict[int, int], base: int) -> list[int]:
    """The levels that the control characters give (X1 to X8). Overrides change `classes`."""
    closings = set(ends.values())
    stack = [_Embedding(base)]
    levels = []
    for index, kind in enumerate(classes):
        if index in closings:
            while not stack.pop().is_isolate:
                pass
        outer = stack[-1]
        levels.append(outer.level)
        if kind == "PDF" and len(stack) > 1 and not outer.is_isolate:
            stack.pop()
        elif kind in _ISOLATE_STARTS or kind in _EMBEDDINGS:
            wants_odd = kind.startswith("R")
            if kind == "FSI":
                wants_odd = _first_strong(classes, index + 1, ends[index], ends) == 1
            level = outer.level + 1 if (outer.level + 1) % 2 == wants_odd else outer.level + 2
            stack.append(_Embedding(min(level, _DEEPEST_LEVEL), _OVERRIDES.get(kind), kind in _ISOLATE_STARTS))
        if outer.override and kind not in _REMOVED:
            classes[index] = outer.override
    return levels


class _Sequence(NamedTuple):
    """Characters that are resolved together, with the directions that count as `before` and `after` them."""

    indexes: list[int]
    level: int
    before: str
    after: str


def _direction(level: int) -> str:
    return "R" if level % 2 else "L"


def _isolating_runs(classes: list[str], levels: list[int], ends: dict[int, int], base: int) -> Iterator[_Sequence]:
    """Runs of one level, each continued after the isolate that ends it (X9 and X10)."""
    kept = [index for index, kind in enumerate(classes) if kind not in _REMOVED]
    runs = [list(run) for _, run in groupby(kept, key=levels.__getitem__)]
    neighbours = [base, *(levels[run[0]] for run in runs), base]
    number_by_start = {run[0]: number for number, run in enumerate(runs)}
    continued = set()
    for first, run in enumerate(runs):
        if first in continued:
            continue
        indexes = list(run)
        last = first
        while (following := number_by_start.get(ends.get(indexes[-1], -1))) is not None:
            continued.add(following)
            indexes += runs[following]
            last = following
        level = levels[indexes[0]]
        level_after = base if indexes[-1] in ends else neighbours[last + 2]
        yield _Sequence(indexes, level, _direction(max(level, neighbours[first])), _direction(max(level, level_after)))


def _stretches(classes: list[str], wanted: frozenset[str]) -> list[range]:
    """The places where classes of the `wanted` kinds follow each other."""
    found = []
    start = 0
    for is_wanted, members in groupby(classes, key=wanted.__contains__):
        end = start + len(list(members))
        if is_wanted:
            found.append(range(start, end))
        start = end
    return found


def _resolve_weak(classes: list[str], before: str) -> None:
    # W1 to W3: marks follow their base, and digits after Arabic letters are Arabic numbers.
    previous = strong = before
    for index, kind in enumerate(classes):
        if kind == "NSM":
            kind = "ON" if previous in _ISOLATE_STARTS or previous == "PDI" else previous
        previous = kind
        if kind in ("L", "R", "AL"):
            strong = kind
        elif kind == "EN" and strong == "AL":
            kind = "AN"
        classes[index] = "R" if kind == "AL" else kind
    if "EN" in classes or "AN" in classes:
        _join_numbers(classes)
    # W6 and W7: other separators are neutral, and digits after left-to-right letters run as those do.
    strong = before
    for index, kind in enumerate(classes):
        if kind in ("L", "R"):
            strong = kind
        elif kind in ("ES", "ET", "CS"):
            classes[index] = "ON"
        elif kind == "EN" and strong == "L":
            classes[index] = "L"


def _join_numbers(classes: list[str]) -> None:
    """Separators inside a number, and signs such as % beside one, become part of it (W4 and W5)."""
    for index in range(1, len(classes) - 1):
        neighbour = classes[index - 1]
        joins = (classes[index], neighbour) in (("ES", "EN"), ("CS", "EN"), ("CS", "AN"))
        if joins and classes[index + 1] == neighbour:
            classes[index] = neighbour
    for signs in _stretches(classes, frozenset({"ET"})):
        if "EN" in classes[max(0, signs.start - 1) : signs.stop + 1]:
            classes[signs.start : signs.stop] = ["EN"] * len(signs)


def _bracket_pairs(classes: list[str], text: str, indexes: list[int]) -> list[tuple[int, int]]:
    """BD16"""
    pairs = []
    closers: list[str] = []
    openings: list[int] = []
    for place, kind in enumerate(classes):
        if kind != "ON":
            continue
        character = text[indexes[place]]
        if unicodedata.category(character) == "Ps" and unicodedata.mirrored(character):
            if len(closers) == _MOST_OPEN_BRACKETS:
                break
            closers.append(_mirror_image(character))
            openings.append(place)
        elif character in closers:
            while closers.pop() != character:
                openings.pop()
            pairs.append((openings.pop(), place))
    return sorted(pairs)


def _resolve_brackets(classes: list[str], text: str, sequence: _Sequence) -> None:
    """Both brackets of a pair take one direction, from what is inside them and before them (N0)."""
    embedding = _direction(sequence.level)
    for opening, closing in _bracket_pairs(classes, text, sequence.indexes):
        inside = {_STRONG_AS[kind] for kind in classes[opening + 1 : closing] if kind in _STRONG_AS}
        if not inside:
            continue
        direction = embedding
        if embedding not in inside:
            earlier = (classes[place] for place in range(opening - 1, -1, -1))
            direction = next((_STRONG_AS[kind] for kind in earlier if kind in _STRONG_AS), sequence.before)
        classes[opening] = classes[closing] = direction


def _resolve_neutrals(classes: list[str], sequence: _Sequence) -> None:
    """Blanks and signs between two stretches of one direction take it, and others the embedding's (N1 and N2)."""
    for neutrals in _stretches(classes, _NEUTRALS):
        before = _STRONG_AS[classes[neutrals.start - 1]] if neutrals.start else sequence.before
        after = _STRONG_AS[classes[neutrals.stop]] if neutrals.stop < len(classes) else sequence.after
        direction = before if before == after else _direction(sequence.level)
        classes[neutrals.start : neutrals.stop] = [direction] * len(neutrals)
