"""YAML, read so that 0123 stays digits, NO stays a word and 12:30 stays a time."""

import re
from decimal import Decimal
from typing import Any

import yaml

from receiptc.core.errors import Location, ReceiptError, brief
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES, locate

_TAG = "tag:yaml.org,2002:"
_SCALARS = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"0|-?[1-9][0-9]{0,99}",
    "float": r"-?(?:0|[1-9][0-9]*)\.[0-9]+",
    "merge": r"<<",
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def __init__(self, text: str, name: str, limits: Limits) -> None:
        super().__init__(text)
        self.text, self.file_name, self.limits = text, name, limits
        self.check_time = Clock(limits, "the YAML takes too long to read; JSON is much faster", Location(name)).check

    def place(self, mark: Any) -> Location:
        return locate(self.file_name, self.text, mark.line + 1, mark.column + 1) if mark else Location(self.file_name)

    def fetch_more_tokens(self) -> None:
        self.check_time()
        super().fetch_more_tokens()

    def flatten_mapping(self, node: Any) -> None:
        self.check_time()
        if not hasattr(node, "checked"):
            node.checked, seen = True, set()
            for key, _ in node.value:
                if isinstance(key.value, str) and key.value in seen and key.value != "<<":
                    raise ReceiptError(
                        f"the key {brief(key.value)} is given twice, so one value would be lost",
                        self.place(key.start_mark),
                        "remove one",
                    )
                seen.add(key.value if isinstance(key.value, str) else None)
        super().flatten_mapping(node)
        if len(node.value) > self.limits.loop_steps:
            raise self.limits.refusal("loop_steps", "merged keys grow too many", self.place(node.start_mark))

    def text_of(self, node: Any) -> str:
        value = str(self.construct_scalar(node))
        if not node.style and len(value) > 1 and value[0] in CURLY_QUOTES and value[-1] in CURLY_QUOTES:
            hint = f"{CURLY_QUOTE_HINT}, or put straight ones around these to print them"
            raise ReceiptError(
                "it is unclear whether these curly quotes are part of the text", self.place(node.start_mark), hint
            )
        return value


for _name, _pattern in _SCALARS.items():
    _Loader.add_implicit_resolver(_TAG + _name, re.compile(f"(?:{_pattern})$"), None)
_Loader.add_constructor(_TAG + "float", lambda loader, node: Decimal(node.value))
_Loader.add_constructor(_TAG + "str", _Loader.text_of)


def parse_yaml(text: str, name: str, limits: Limits) -> Any:
    # YAML forbids tabs in indentation, but people type them.
    text = re.sub(r"(?m)^[ \t]*\t[ \t]*", lambda blanks: blanks[0].replace("\t", "  "), text)
    loader = None
    try:
        loader = _Loader(text, name, limits)
        return loader.get_single_data()
    except yaml.YAMLError as error:
        place = loader.place(getattr(error, "problem_mark", None)) if loader else Location(name)
        cause = getattr(error, "problem", None) or getattr(error, "reason", "")
        raise ReceiptError(
            f"this is not valid YAML: {cause}", place, 'put text with : or # in "quotes", and check the indentation'
        ) from None
    except (RecursionError, ValueError, ArithmeticError, LookupError, AttributeError, TypeError):
        raise ReceiptError("the YAML is nested too deeply, or a tagged value is malformed", Location(name)) from None
