"""The filter `in_language`, which fills in the library's labels. A language is read only when it is asked for."""

import re
from collections.abc import Mapping
from enum import Enum
from functools import lru_cache
from pathlib import Path
from typing import Any

from receiptc.compiler.expressions.defaults import default
from receiptc.compiler.expressions.fields import get_field
from receiptc.compiler.expressions.missing import Undefined, field_names
from receiptc.compiler.expressions.state import ABSENT, current
from receiptc.compiler.expressions.values import plain

_TAG = r"(?P<language>[a-z]{2})(?:[-_](?P<script>[a-z]{4}))?(?:[-_](?P<region>[a-z]{2}|[0-9]{3}))?"
# What follows the tag in a value of LANG, as in de_DE.UTF-8 or de_DE@euro.
_POSIX_ENDING = r"(?:\.utf-?8)?(?:@euro)?"
_TRADITIONAL_CHINESE_REGIONS = ("tw", "hk", "mo")


def in_language(labels: Any, language: Any = ABSENT) -> Any:
    """Some labels, with the library's own for all others. By default the language is the field `language`."""
    expansion = current.get()
    labels = default(labels, {})
    if language is ABSENT:
        if "language" in expansion.own_names:
            # A template that reads this field has its own meaning for it, which may be older than ours.
            return labels
        language = expansion.root.find("language")
    tag = plain(language) if isinstance(language, str | Enum) else None
    path = _file_for(tag) if isinstance(tag, str) else None
    if path is None:
        return labels
    expansion.report.files[path] = None
    merged = dict(_built_in(path))
    for name in field_names(labels):
        words = get_field(labels, name)
        if words is not None and not isinstance(words, Undefined):
            merged[name] = words
    return merged


def _file_for(tag: str) -> Path | None:
    """The labels for a tag such as "de" or "pt-BR". Anything else may be a field that means something else."""
    parts = re.fullmatch(_TAG + _POSIX_ENDING, tag.strip().lower())
    if not parts:
        return None
    name = parts["language"]
    is_traditional = parts["script"] == "hant" or (
        not parts["script"] and parts["region"] in _TRADITIONAL_CHINESE_REGIONS
    )
    if name == "zh" and is_traditional:
        name = "zh-Hant"
    path = Path(__file__).resolve().parents[2] / "stdlib_templates" / "labels" / f"{name}.toml"
    return path if path.is_file() else None


@lru_cache(maxsize=32)
def _built_in(path: Path) -> Mapping[str, str]:
    """This cache owns the labels of each language that was used."""
    import tomllib

    return tomllib.loads(path.read_text(encoding="utf-8"))
