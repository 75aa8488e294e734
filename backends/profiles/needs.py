"""Keeps a profile's options and its `lacks` from contradicting each other. The one that is set later wins.

A dialect's `needs` maps a feature to the commands that it takes. A feature is an option that is on, as in "logos", or
one value of an option, as in "symbols=qr".
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

Needs: TypeAlias = Mapping[str, Sequence[str]]


def _features(name: str, value: object) -> Iterator[str]:
    if value:
        yield name
    for item in value if isinstance(value, list | tuple) else [value]:
        yield f"{name}={item}"


def _excludes(lack: object, command: str) -> bool:
    """The entry "GS ( k" excludes the command "GS ( k =49" too."""
    return command == lack or command.startswith(f"{lack} =")


def lifted(lacks: Sequence[object], options: Mapping[str, object], needs: Needs) -> list[object]:
    """`lacks` without the entries that stand in the way of these options."""
    features = [feature for name, value in options.items() for feature in _features(name, value)]
    commands = [command for feature in features for command in needs.get(feature, ())]
    return [lack for lack in lacks if not any(_excludes(lack, command) for command in commands)]


def without_lacking(options: Mapping[str, Any], needs: Needs) -> dict[str, Any]:
    """The options, with each feature turned off that takes a command in their `lacks`."""
    kept = dict(options)
    for feature, commands in needs.items():
        name, _, choice = feature.partition("=")
        if name not in kept or feature not in _features(name, kept[name]):
            continue
        if not any(_excludes(lack, command) for lack in options.get("lacks", ()) for command in commands):
            continue
        if choice and isinstance(kept[name], tuple):
            kept[name] = tuple(item for item in kept[name] if item != choice)
        else:
            del kept[name]
    return kept
