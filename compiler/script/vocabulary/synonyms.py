"""What people write for a statement or an attribute before they know its name. These are only ever hints."""

from collections.abc import Collection

from receiptc.compiler.script.vocabulary import FORMS, LOOK
from receiptc.compiler.script.vocabulary.logic import LOGIC
from receiptc.compiler.symbols import KINDS
from receiptc.core.errors import did_you_mean, suggest
from receiptc.grammar.syntax_errors import NO_BLOCK_END

STATEMENTS = {
    "qr": "qrcode qr_code qr-code",
    "text": "print println echo write writeln p paragraph label heading h1 h2 h3",
    "image": "img picture pic bitmap photo",
    "rule": "hr divider separator ruler hline",
    "feed": "br newline nl lf linefeed blank space spacer skip",
    "row": "tr columns cols",
    "cell": "td th col column",
    "box": "frame border div",
    "drawer": "cashdrawer cash_drawer cashdraw open_drawer kick pulse",
    "beep": "buzzer buzz bell sound",
    "cut": "cutter papercut cut_paper",
    "set": "let var const assign",
    "for": "foreach each repeat loop",
    "elif": "elseif elsif",
    "def": "function macro func fn",
    "import": "use require load",
}
ATTRIBUTES = {
    "align": "alignment justify text-align text_align",
    "bold": "b strong weight font-weight emphasis",
    "italic": "i em",
    "underline": "u",
    "invert": "inverse inverted reverse negative inv",
    "strike": "strikethrough strikeout",
    "size": "scale font_size font-size fontsize zoom",
    "module": "size scale cell module_size",
    "width": "size",
    "ec": "level error_correction correction ecc",
    "hri": "text caption label",
    "columns": "cols widths",
    "span": "colspan",
    "locale": "lang language",
    "timezone": "tz zone",
}
# Statements of other languages that have no one word here.
_ADVICE = {
    "while": "loop over a list, or count as in 'for number in range(3):'",
    "break": "loop over only the entries that you want, as in 'for item in items[:3]:'",
    "continue": "loop over only the entries that you want, as in 'for item in items if item.qty > 0:'",
    "return": "a 'def' prints and gives nothing back; to leave a part out, put it under 'if'",
    "pass": "for a block that prints nothing, write 'feed 0'",
    "switch": "write 'if' and 'elif'",
    "unless": "write 'if not'",
}
_BLOCK_ENDS = ("end", "endif", "endfor", "enddef", "endblock", "endmacro", "endtable", "fi", "done")


def suggest_statement(keyword: str) -> str:
    """The hint for a statement that does not exist."""
    word = keyword.lower()
    for right, others in STATEMENTS.items():
        if word in others.split():
            return did_you_mean(right)
    if word in _BLOCK_ENDS:
        return NO_BLOCK_END
    if word in _ADVICE:
        return _ADVICE[word]
    if word in KINDS and word not in FORMS:
        return did_you_mean(f"barcode {word}")
    if word in LOOK["align"].choices:
        return f'write text "..." align={word}, or put several statements under: style align={word}:'
    if word in LOOK:
        return "it is an attribute: write it after the string of a 'text', or after 'style' for a block"
    return suggest(keyword, [*FORMS, *LOGIC])


def suggest_component(name: str, components: Collection[str]) -> str:
    """The hint for a call that has no `def`."""
    keyword = next((right for right, others in STATEMENTS.items() if name in others.split()), name)
    nearest = suggest(name, components)
    if name in FORMS or (keyword in FORMS and not nearest.startswith("did")):
        return f"'{keyword}' is a statement, which takes no brackets, as in: {FORMS[keyword].example}"
    return nearest or "define it with 'def', or import the file that does"


def suggest_attribute(name: str, attributes: Collection[str]) -> str:
    """The hint for an attribute that is none of a statement's `attributes`."""
    for right, others in ATTRIBUTES.items():
        if right in attributes and name.lower() in others.split():
            return did_you_mean(right)
    return suggest(name, attributes)
