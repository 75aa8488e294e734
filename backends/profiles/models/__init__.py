"""The catalogue of built-in models: a TOML file for each maker, with a table for each model.

A table's name is the model's profile name. It holds the keys that `Model` describes, and the options in which the model
differs from the one that it extends. A table without `extends` describes a family, whose options are in a file of its
own in the folder above.
"""

import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

_FOLDER = Path(__file__).parent

# How sure a profile is, from most to least. No profile has been tested on hardware.
EVIDENCE = {
    "manual": "The maker's command manual covers this model",
    "maker": "The maker's documents or software give its language and width. The commands are those of its family",
    "database": "A public database gives its width and features. The commands are those of its family",
    "relative": "A source names it as like another model, or gives little more than its name",
    "generic": "It stands for many printers, and uses what most of them get right",
}


class Maker(NamedTuple):
    """The keys at the top of a maker's file."""

    name: str
    # Other names that labels and the printers themselves use.
    spellings: tuple[str, ...]
    usb_vendors: tuple[int, ...]
    # The starts of model names that no profile fits although they look alike, each with the reason.
    unsupported: Mapping[str, str]

    def without_name(self, key: str) -> str:
        """A key without this maker's name at its start."""
        for spelling in sorted(map(key_of, (self.name, *self.spellings)), key=len, reverse=True):
            if key.startswith(spelling):
                return key.removeprefix(spelling)
        return key


class Model(NamedTuple):
    """A built-in printer as its owner knows it."""

    name: str
    maker: Maker
    # What may stand on the printer. The first is its usual name. A very short one has the maker in it.
    labels: tuple[str, ...]
    evidence: str
    # What an owner has to know or to check.
    note: str
    # False for a series, and for another mode or fitting of a model that is counted already.
    is_model: bool
    # The USB product ids that only this model has.
    usb_products: tuple[int, ...]
    # Its layer of the profile, with `extends`. It is empty for a family.
    options: Mapping[str, Any]

    @property
    def title(self) -> str:
        """The maker and the model, as in "Epson TM-m30"."""
        label = self.labels[0]
        if self.evidence == "generic" or label.startswith(self.maker.name):
            return label
        return f"{self.maker.name} {label}"

    def answers_to(self, key: str) -> bool:
        """Whether a key is this model's name, or one of its labels with or without the maker."""
        labels = [key_of(label) for label in (self.name, *self.labels)]
        if key in labels:
            return True
        bare = self.maker.without_name(key)
        return bare != key and bare in map(self.maker.without_name, labels)


def key_of(text: str) -> str:
    """What is left of a name without case, spaces and punctuation. Full-width letters and "Ⅲ" become plain ones."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("+", "plus")
    return "".join(filter(str.isalnum, plain))


def all_models() -> list[Model]:
    """Every entry, maker by maker. This reads the whole catalogue."""
    return [model for path in _files() for model in _models_in(path)]


def find_model(label: str) -> Model | None:
    """The model with this name or label, in any case and spacing."""
    key = key_of(label)
    # No two models share a key, so the order cannot change the answer. It spares parsing the other makers' files.
    for path in sorted(_files(), key=lambda path: not _mentions(path, key)):
        for model in _models_in(path):
            if model.answers_to(key):
                return model
    return None


def _files() -> list[Path]:
    return sorted(_FOLDER.glob("*.toml"))


def _mentions(path: Path, key: str) -> bool:
    return key.startswith(path.stem) or f'"{key}"'.encode() in path.read_bytes().lower().translate(None, b" -")


@cache
def _models_in(path: Path) -> list[Model]:
    tables = tomllib.loads(path.read_text(encoding="utf-8"))
    maker = Maker(
        name=tables.pop("maker"),
        spellings=tuple(tables.pop("spellings", ())),
        usb_vendors=tuple(tables.pop("usb_vendors", ())),
        unsupported=tables.pop("unsupported", {}),
    )
    return [_model(name, maker, table) for name, table in tables.items()]


def _model(name: str, maker: Maker, table: dict[str, Any]) -> Model:
    model = Model(
        name=name,
        maker=maker,
        labels=tuple(table.pop("labels")),
        evidence=table.pop("evidence"),
        note=table.pop("note", ""),
        is_model=table.pop("is_model", True),
        usb_products=tuple(table.pop("usb_products", ())),
        options=table,
    )
    if "extends" in table:
        table["description"] = model.title
        table["basis"] += "; untested on hardware"
    return model
