"""The `receipt` statement, which makes settings for the whole job."""

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.formats import is_right_to_left
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script.arguments import Arguments
from receiptc.compiler.script.step import Step
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax


def compile_receipt(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    def receipt(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        options = arguments.resolve(scope, look, expansion)[1]
        expansion.settings.update({name: value for name, value in options.items() if name not in expansion.overridden})
        expansion.locale = expansion.settings.get("locale", expansion.locale)
        expansion.currency = expansion.settings.get("currency", "")
        has_begun = bool(out) or out is not expansion.printed
        _set_direction(expansion, has_begun, statement.location)

    return receipt


def _set_direction(expansion: Expansion, has_begun: bool, location: Location) -> None:
    settings = expansion.settings
    if "locale" in settings:
        expansion.locale_is_right_to_left = is_right_to_left(expansion.locale)
    direction = settings.get("dir", "ltr")
    right_to_left = expansion.locale_is_right_to_left if direction == "auto" else direction == "rtl"
    if has_begun and right_to_left != expansion.right_to_left:
        raise ReceiptError(
            "the receipt's direction cannot change once printing has begun",
            location,
            "set dir and locale at the top of the template; for one part, write 'style dir=rtl:' or 'style dir=ltr:'",
        )
    expansion.right_to_left = right_to_left
    settings["right_to_left"] = right_to_left
    settings["locale_is_right_to_left"] = expansion.locale_is_right_to_left
