"""Reads a receipt's data from JSON, TOML, YAML or CSV, and from --set."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from receiptc.core.errors import Location, ReceiptError, brief
from receiptc.core.limits import Limits
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES, decode, locate, read_text

STANDARD_STREAM = "-"
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})(\.[0-9]{1,18})?")


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        seen: set[str] = set()
        twice = next(key for key, _ in pairs if key in seen or seen.add(key))  # type: ignore[func-returns-value]
        raise ReceiptError(f"the key {brief(twice)} is given twice, so one value would be lost", hint="remove one")
    return mapping


def parse_json(text: str, name: str, first_line: int = 1) -> Any:
    whole = Location(name, first_line if first_line > 1 else 0)
    try:
        return json.loads(text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        location = locate(name, text, error.lineno, error.colno)._replace(line=error.lineno + first_line - 1)
        before, rest = text[max(0, error.pos - 30) : error.pos], text[error.pos : error.pos + 30]
        if rest[:1] and rest[0] in CURLY_QUOTES:
            hint = CURLY_QUOTE_HINT
        elif re.search(r"[^\d.]0$", before) and rest[:1].isdigit():
            hint = 'put digits with a leading zero in quotes, as in "0123"'
        elif re.search(r"\d,$", before) and rest[:1].isdigit():
            hint = "write numbers with a decimal point and no grouping, as in 1234.50"
        elif error.msg == "Extra data":
            hint = "for one record a line, use 'receiptc batch'"
        else:
            hint = 'keys and strings take "double quotes", and no comma follows the last item'
        raise ReceiptError(f"this is not valid JSON: {error.msg}", location, hint) from None
    except ReceiptError as error:
        raise error.at(whole) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise ReceiptError("the data is nested too deeply, or has a number that is too long", whole) from None


def parse_data(text: str, name: str, limits: Limits) -> dict[str, Any]:
    """The format follows from the name's ending. A list, and the rows of a CSV file, get the name `rows`."""
    suffix = Path(name).suffix.lower()
    if suffix == ".toml":
        from receiptc.core.toml import parse_toml

        # Its reader is slow, and cannot be stopped on the way.
        if len(text) > limits.source_bytes:
            raise limits.refusal("source_bytes", "the TOML is too large; JSON may be larger", Location(name))
        data: Any = parse_toml(text, name, Decimal)
    elif suffix in (".yaml", ".yml"):
        from receiptc.pipeline.yaml_data import parse_yaml

        data = parse_yaml(text, name, limits)
    elif suffix in (".csv", ".tsv"):
        from receiptc.pipeline.csv_data import all_rows

        data = all_rows(text, name, limits)
    else:
        data = parse_json(text, name)
    if not isinstance(data, dict | list):
        raise ReceiptError("the data has no named fields", Location(name), 'write it as in {"shop": "Corner Roasters"}')
    return {"rows": data} if isinstance(data, list) else data


def sample_beside(template: str | Path) -> Path:
    """Where a template's sample data is kept, whether or not it exists: `sale.json` for `sale.rcpt`.

    Checks, previews and editors use it when they are given no data. What makes a job for a printer never does.
    """
    return Path(template).with_suffix(".json")


def data_files_for(template: str, given: Sequence[str]) -> tuple[str, ...]:
    """The data files to try a template with: those that are given, or else its sample data, if it has any."""
    if given or not template.lower().endswith(".rcpt") or not sample_beside(template).is_file():
        return tuple(given)
    return (str(sample_beside(template)),)


def read_standard_input(limits: Limits, limit: str) -> bytes:
    content = sys.stdin.buffer.read(getattr(limits, limit) + 1)
    if len(content) > getattr(limits, limit):
        raise limits.refusal(limit, "the input is too large", Location("<stdin>"))
    return content


def read_data(names: Iterable[str], limits: Limits) -> dict[str, Any]:
    """Several files, the later replacing the fields of the earlier. Standard input is JSON, or else TOML."""
    data: dict[str, Any] = {}
    for name in names:
        if name == STANDARD_STREAM:
            text = decode(read_standard_input(limits, "data_bytes"), "<stdin>")
            is_toml = re.match(r"\s*(#|[\w.-]+\s*=|\[\[?[A-Za-z_][\w.-]*\]\]?\s*\n)", text)
            data |= parse_data(text, "<stdin>.toml" if is_toml else "<stdin>", limits)
        else:
            data |= parse_data(read_text(Path(name), limits, "data_bytes"), name, limits)
    return data


def _typed(text: str) -> Any:
    """Only what would print the same either way becomes a number, so leading zeros are kept."""
    if number := _PLAIN_NUMBER.fullmatch(text):
        return Decimal(text) if number[1] or text == "-0" else int(text)
    if re.match(r'\[\s*(["\d\[{]|\]$)|\{\s*["}]', text):
        return parse_json(text, "--set")
    return {"true": True, "false": False}.get(text, text)


def with_settings(data: dict[str, Any], settings: Iterable[str]) -> dict[str, Any]:
    """Applies each KEY=VALUE, where dots in the key reach into the data."""
    for setting in settings:
        key, _, value = setting.partition("=")
        *path, last = key.strip().split(".")
        owner: Any = data
        try:
            for name in path:
                owner = owner[int(name)] if isinstance(owner, list) else owner.setdefault(name, {})
            owner[int(last) if isinstance(owner, list) else last] = _typed(value)
        except (AttributeError, TypeError, ValueError, IndexError):
            raise ReceiptError(
                f"--set {key}: the data has no such place", hint="a dot reaches into a mapping, or a list by number"
            ) from None
    return data
