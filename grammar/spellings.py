"""Statements as other languages write them, and how they are written here."""

import re
from typing import NamedTuple


class Respelling(NamedTuple):
    """The `length` characters from `start` on should read `right`."""

    start: int
    length: int
    right: str
    cause: str


JINJA_TAGS = "Jinja's {% %} tags are not part of the language"
# A pattern for a line without its indentation, the right form of its group `wrong`, and the cause.
_STATEMENTS = (
    (r"(?P<wrong>else\s+if|elseif|elsif)\b", "elif", "'else if' is one word here"),
    (r"(?P<wrong>foreach)\b", "for", "unknown statement 'foreach'"),
    (r"(?P<wrong>function|macro|func|fn)\s+\w+\(", "def", "a definition starts with 'def'"),
    (r"(?P<wrong>\{%-?\s*(?P<code>(?:for|if|elif|else)\b.*?)\s*-?%\})$", r"\g<code>:", JINJA_TAGS),
    (r"(?P<wrong>\{%-?\s*(?P<code>set\b.*?)\s*-?%\})$", r"\g<code>", JINJA_TAGS),
    (r"(?P<wrong>//|--|;)", "#", "a comment starts with '#'"),
    (r"(?P<wrong>(?:/\*|<!--|\{#)(?P<text>.*?)\s*(?:\*/|-->|#\}))$", r"#\g<text>", "a comment starts with '#'"),
    (r"(?P<wrong>\}?\s*else\s*\{)$", "else:", "a block starts with ':' and is indented, without braces"),
    (r"(?!set\b)\w.*?(?P<wrong>\s*(?<!\{)\{)$", ":", "a block starts with ':' and is indented, without braces"),
    (r"(?P<wrong>(?P<name>\w+)\s*=(?!=)\s*)", r"set \g<name> = ", "an assignment starts with 'set'"),
    (
        r"""(?:[^"]|"[^"]*")*?\s(?P<wrong>(?P<name>[a-z_]+):\s*)(?=[\w"\[])""",
        r"\g<name>=",
        "an attribute is written as name=value",
    ),
)
_UPDATE = re.compile(r"(?P<name>\w+)\s*(?:(?P<step>\+\+|--)|(?P<operator>[-+*/~%])=(?P<operand>[^#]+?))(?=\s*(?:#|$))")
_LOGIC = re.compile(r"(?:if|elif|else|for|def|set)\b")


def respelt_statement(line: str) -> Respelling | None:
    """The cure for a line that the parser has refused, if it is in the manner of another language."""
    statement = line.strip()[:500]
    indent = len(line) - len(line.lstrip())
    if update := respelt_update(statement):
        return update._replace(start=indent, right=f"set {update.right}")
    for pattern, right, cause in _STATEMENTS:
        found = re.match(pattern, statement)
        if not found or (right.endswith("=") and _LOGIC.match(statement)):
            continue
        return Respelling(indent + found.start("wrong"), len(found["wrong"]), found.expand(right), cause)
    return None


def respelt_update(code: str) -> Respelling | None:
    """The long form of `total += price` or `count++`."""
    found = _UPDATE.match(code[:500])
    if not found:
        return None
    name = found["name"]
    if found["step"]:
        return Respelling(0, found.end(), f"{name} = {name} {found['step'][0]} 1", f"there is no '{found['step']}'")
    operator, operand = found["operator"], found["operand"].strip()
    if not re.fullmatch(r"[\w.]+", operand):
        operand = f"({operand})"
    return Respelling(0, found.end(), f"{name} = {name} {operator} {operand}", f"there is no '{operator}='")
