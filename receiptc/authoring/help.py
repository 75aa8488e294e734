"""The help for each word, as Markdown. Hovering, completion and the reference page all show these texts."""

import json
from collections.abc import Iterable

from receiptc.authoring.outline import Component
from receiptc.compiler.script.vocabulary import FORMS, LOOK
from receiptc.compiler.script.vocabulary.expressions import Term
from receiptc.compiler.script.vocabulary.logic import LOGIC
from receiptc.compiler.script.vocabulary.words import Word

_LONGEST_SAMPLE = 60


def attributes_of(keyword: str) -> dict[str, Word]:
    """A statement's own attributes, then those that it inherits. Any other keyword has none."""
    if keyword not in FORMS:
        return {}
    form = FORMS[keyword]
    return {**form.attributes, **{name: LOOK[name] for name in form.inherits if name not in form.attributes}}


def listed(names: Iterable[str]) -> str:
    """Some words as code, with commas between them."""
    return ", ".join(f"`{name}`" for name in names)


def statement_help(keyword: str) -> str:
    form = FORMS.get(keyword) or LOGIC[keyword]
    paragraphs = [_as_code(form.example), form.help]
    if form.values:
        paragraphs.append("\n".join(f"- *{name}*: {word.help}" for name, word in form.values.items()))
    if attributes := attributes_of(keyword):
        paragraphs.append(f"Attributes: {listed(attributes)}")
    return "\n\n".join(paragraphs)


def word_help(name: str, word: Word) -> str:
    """The help for an attribute."""
    if word.is_flag:
        return f"`{name}`: {word.help}\n\nWrite it alone, or as `{name}=false`."
    values = f"\n\nValues include {listed(word.choices)}." if word.choices else ""
    return f"`{name}`: {word.help}{values}"


def term_help(term: Term) -> str:
    return f"`{term.usage}`\n\n{term.help}"


def component_help(component: Component) -> str:
    usage = _as_code(f"def {component.definition.signature.source}:")
    comment = component.help()
    # Comments line up their columns with blanks, which Markdown would lose.
    return f"{usage}\n\n```text\n{comment}\n```" if comment else usage


def sample_help(value: object) -> str:
    """A value of the sample data, cut short."""
    if isinstance(value, list):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        text = "{" + ", ".join(map(str, value)) + "}"
    elif isinstance(value, str | bool | None):
        text = json.dumps(value, ensure_ascii=False)
    else:
        text = str(value)
    return text if len(text) <= _LONGEST_SAMPLE else text[: _LONGEST_SAMPLE - len("...")] + "..."


def _as_code(example: str) -> str:
    return f"```rcpt\n{example}\n```"
