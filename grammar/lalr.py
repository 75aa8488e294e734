"""Builds a Lark parser, keeping its tables in the user's own cache folder."""

import sys
from pathlib import Path
from typing import Any

from lark import Lark

from receiptc.core.cache import private_folder
from receiptc.core.limits import Clock


def build_parser(grammar: str, **options: Any) -> Lark:
    """The parser of a grammar file in this folder."""
    text = Path(__file__).with_name(grammar).read_text(encoding="utf-8")
    try:
        return Lark(text, parser="lalr", cache=_cache_file(grammar), **options)
    except OSError:
        return Lark(text, parser="lalr", **options)


def parse_in_time(parser: Lark, text: str, clock: Clock) -> Any:
    """Lark's tree of a text, with the time limit checked at each token."""
    steps = parser.parse_interactive(text)
    last_token = None
    for token in steps.iter_parse():
        last_token = token
        clock.check()
    return steps.feed_eof(last_token)  # type: ignore[no-untyped-call]


def _cache_file(grammar: str) -> str | bool:
    folder = private_folder()
    if folder is None:
        return False
    return str(folder / f"{grammar}.{sys.implementation.cache_tag}")
