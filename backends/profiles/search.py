"""Finds models by a few words, and says what to do about a name that no model has."""

import re
from collections.abc import Callable, Iterable
from difflib import SequenceMatcher, get_close_matches
from itertools import takewhile

from receiptc.backends.profiles.models import Model, all_models, key_of
from receiptc.backends.profiles.profile import Profile

_MOST_NAMED = 3
_LONGEST_NAME = 80
# Names that share fewer letters than this are not related.
_SHORTEST_START = 2
# Whole names as alike as this differ by a slip of the finger.
_TYPING_SLIP = 0.88
# Two labels of one maker that are less alike than this are not related.
_ALIKE = 0.5


def search(words: str) -> list[Model]:
    """The models in whose maker, name or labels each of the words occurs, in any case and spacing."""
    keys = [key for word in words.split() if (key := key_of(word))]
    if words.strip() and not keys:
        return []
    found = []
    for model in all_models():
        texts = [key_of(text) for text in (model.name, model.title, *model.labels, *model.maker.spellings)]
        if all(any(key in text for text in texts) for key in keys):
            found.append(model)
    return found


def hint_for(name: str, load: Callable[[str], Profile]) -> str:
    """The nearest models of the same maker, and a way on. `load` gives the profile of a model's name.

    Where the nearest models differ in their commands, none is named: the wrong one would print nonsense.
    """
    name = name[:_LONGEST_NAME]
    kin = _kin_of(name)
    if not kin:
        return (
            "`receiptc printers` lists the known models. For a thermal ESC/POS printer that is not among them, "
            "use generic-80 or generic-58"
        )
    maker = kin[0].maker
    key = maker.without_name(key_of(name))
    listing = f"`receiptc printers {maker.name.split()[0]}` lists the known models"
    for start, reason in maker.unsupported.items():
        if key.startswith(key_of(start)):
            return f"{reason}. {listing}"
    start, nearest = _longest_start(key, kin)
    if len(start) < _SHORTEST_START:
        # The name may be the end of a label, as "T88V" is, or have a slip in it.
        nearest = [model for model in kin if _resembles(key, model)]
        if not nearest:
            return listing
    profiles = [load(model.name) for model in nearest]
    if len({(profile.dialect, profile.image_forms[0]) for profile in profiles}) > 1:
        return (
            f"{maker.name}'s models of such names speak different languages, so none is a safe guess. "
            f"`receiptc printers {maker.name if len(start) < _SHORTEST_START else start}` lists them"
        )
    nearest.sort(key=lambda model: -_likeness(key, model))
    named = " or ".join(f"'{model.name}'" for model in nearest[:_MOST_NAMED])
    trial = f"`receiptc printers {nearest[0].name} --test-page` makes a sheet that shows whether it fits"
    return f"did you mean {named}? {trial}, and {listing}"


def _kin_of(name: str) -> list[Model]:
    """The models of one maker that a name may be related to."""
    key, models = key_of(name), all_models()
    if not key:
        return []
    kin = [model for model in models if model.maker.without_name(key) != key]
    if not kin:
        _, kin = _longest_start(key, [model for model in models if _is_of_series(name, model)])
    if not kin and len(key) >= _SHORTEST_START:
        kin = search(name)
    if not kin:
        by_key = {key_of(model.name): model for model in models}
        kin = [by_key[near] for near in get_close_matches(key, by_key, cutoff=_TYPING_SLIP)]
    if not kin:
        return []
    likeliest = max(kin, key=lambda model: _likeness(key, model))
    return [model for model in kin if model.maker.name == likeliest.maker.name]


def _series(name: str) -> set[str]:
    """The letters that start a name: "tm" and "tmt" for TM-T20."""
    starts = (re.match("[a-z]{2,}", text) for text in (name.strip().casefold(), key_of(name)))
    return {start[0] for start in starts if start}


def _is_of_series(name: str, model: Model) -> bool:
    starts = [start for start in model.maker.unsupported if key_of(name).startswith(key_of(start))]
    return bool(starts) or any(_series(name) & _series(label) for label in model.labels)


def _keys(model: Model) -> list[str]:
    return [model.maker.without_name(key_of(label)) for label in (model.name, *model.labels)]


def _likeness(key: str, model: Model) -> float:
    return max(SequenceMatcher(None, key, other).ratio() for other in _keys(model))


def _resembles(key: str, model: Model) -> bool:
    is_part = len(key) >= _SHORTEST_START and any(key in other for other in _keys(model))
    return is_part or _likeness(key, model) >= _ALIKE


def _shared_start(one: str, other: str) -> str:
    pairs = takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))
    return "".join(letter for letter, _ in pairs)


def _longest_start(key: str, models: Iterable[Model]) -> tuple[str, list[Model]]:
    """The longest start that a key shares with a label of these models, and the models that share it."""
    starts = [(_shared_start(key, other), model) for model in models for other in _keys(model)]
    longest = max((start for start, _ in starts), key=len, default="")
    return longest, list({model.name: model for start, model in starts if start == longest}.values())
