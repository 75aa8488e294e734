"""Text, and the statements that arrange other statements."""

from collections.abc import Mapping
from typing import Any

from receiptc.compiler.script import conversions
from receiptc.compiler.script.conversions import Unfit, several
from receiptc.compiler.script.vocabulary import look
from receiptc.compiler.script.vocabulary.words import Form, Word, flag, length, one_of, whole

_LONGEST_PATTERN = 100


def _pattern(value: Any) -> str:
    text = conversions.text(value)
    if not text.strip() or not text.isprintable() or len(text) > _LONGEST_PATTERN:
        raise Unfit('write single, double, dashed, dotted or a pattern such as "*"')
    return text


_BORDER = one_of("The kind of line around it.", "none", "single", "double", "dashed", "rounded", "ascii")
_VALIGN = one_of("Where content stands in a row that is taller.", "top", "middle", "bottom")
_RULE_STYLE = Word(_pattern, 'A kind of line, or a pattern such as "=*".', ("single", "double", "dashed", "dotted"))

FORMS: Mapping[str, Form] = {
    "text": Form('text "Thank you"', "Prints a paragraph, wrapped at word breaks.", inherits=look.all_but("leader")),
    "row": Form(
        'row "Tea" "2.50"',
        "Prints cells side by side: its strings, or the `cell` statements of its block.",
        attributes={
            "span": Word(several(conversions.whole(1, 255)), "The columns of the first cell, or a list for all cells."),
            "valign": _VALIGN,
        },
        inherits=look.ALL,
    ),
    "cell": Form(
        'cell "Tea" span=2',
        "One cell of a row: a string, or a block of any statements.",
        attributes={"span": whole("How many columns it takes.", 1, 255), "valign": _VALIGN},
        inherits=look.all_but("upside_down", "leader"),
    ),
    "style": Form("style bold:", "Hands its attributes down to its block.", inherits=look.ALL, block=True),
    "box": Form(
        "box:",
        "Puts a border around its block.",
        attributes={
            "border": _BORDER,
            "padding": whole("The blank characters inside the border, at each side.", 0, 20),
            "width": length("By default all the room. A bare number is characters."),
        },
        inherits=look.ALL,
        block=True,
    ),
    "table": Form(
        "table columns=[*, 10 right]:",
        "Gives the rows of its block the same columns.",
        attributes={
            "columns": Word(
                several(conversions.column),
                "For each column a width (`10`, `25%`, `auto`, `*`, `2*`) and an alignment, which may be `decimal`.",
                ("[*, auto right]",),
            ),
            "border": _BORDER,
            "gap": whole("The characters between two columns.", 0, 20),
            "rules": flag("Puts a rule between each two rows."),
        },
        inherits=look.ALL,
        block=True,
    ),
    "rule": Form(
        "rule double",
        "Prints a line across.",
        values={"style": _RULE_STYLE},
        attributes={
            "style": _RULE_STYLE,
            "title": Word(conversions.text, "Text in the line, by default centred.", is_printed=True),
        },
        # A bare word is a pattern here, so no new flag may take one.
        inherits=look.all_but("italic", "strike", "indent", "leader"),
    ),
    "feed": Form("feed 2", "Leaves blank paper.", values={"length": length("Lines, or a length such as `5mm`.")}),
}
