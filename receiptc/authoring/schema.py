"""The data that a template reads, as a JSON Schema and as a sample."""

from typing import Any

from receiptc.authoring.draft import Draft
from receiptc.authoring.sampling import make_sample
from receiptc.authoring.shapes import Kind, Shape
from receiptc.authoring.survey import shape_of

_DIALECT = "https://json-schema.org/draft/2020-12/schema"
# Text that is spelt as a number counts as one, and a number can be printed as text.
_TYPES: dict[Kind, list[str]] = {
    "record": ["object"],
    "mapping": ["object"],
    "list": ["array"],
    "number": ["number", "string"],
    "date": ["string"],
    "text": ["string", "number", "boolean"],
}
_DESCRIPTIONS = {"number": "A number, or text that is spelt as one.", "date": "A date or a time."}


def schema_of(draft: Draft) -> dict[str, Any]:
    """A JSON Schema. It requires only the fields that every run needs, and allows any others."""
    schema = _schema(shape_of(draft))
    return {"$schema": _DIALECT, "title": f"Data for {draft.source.path and draft.source.path.name}", **schema}


def sample_of(draft: Draft) -> dict[str, Any]:
    """Made-up data to start from."""
    return make_sample(draft).data


def _kinds(shape: Shape) -> list[Kind]:
    kinds = [kind for kind in _TYPES if kind in shape.kinds]
    # What is calculated with and also printed is a number.
    if "text" in kinds and ("number" in kinds or "date" in kinds):
        kinds.remove("text")
    return kinds


def _schema(shape: Shape) -> dict[str, Any]:
    schema: dict[str, Any] = {}
    kinds = _kinds(shape)
    types = list(dict.fromkeys(name for kind in kinds for name in _TYPES[kind]))
    if types and not shape.is_any_kind:
        if shape.key is not None and not shape.is_required:
            types.append("null")
        schema["type"] = types if len(types) > 1 else types[0]
    if len(kinds) == 1 and kinds[0] in _DESCRIPTIONS:
        schema["description"] = _DESCRIPTIONS[kinds[0]]
    if shape.default not in (None, ""):
        schema["default"] = shape.default
    if shape.fields or shape.parent is None:
        schema["properties"] = {name: _schema(field) for name, field in shape.fields.items()}
    if required := [name for name, field in shape.fields.items() if field.is_required]:
        schema["required"] = required
    if shape.entry and "list" in kinds:
        schema["items"] = _schema(shape.entry)
    if shape.entry and "mapping" in kinds:
        schema["additionalProperties"] = _schema(shape.entry)
    return schema
