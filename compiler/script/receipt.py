"""The `receipt` statement, which makes settings for the whole job."""

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.locales import locale_named
from receiptc.compiler.expressions.state import DEFAULT_LOCALE, Expansion, Scope
from receiptc.compiler.script.arguments import Arguments
from receiptc.compiler.script.files import library_folder
from receiptc.compiler.script.step import Step
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax


def compile_receipt(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    """The step that stores a `receipt` statement's attributes in the expansion."""
    is_in_library = arguments.folder == library_folder()

    def receipt(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        _, options = arguments.resolve(scope, look, expansion)
        settings = expansion.settings
        has_begun = bool(out) or out is not expansion.printed
        ignored = expansion.overridden
        if is_in_library and (has_begun or "dir" in settings):
            # A library receipt that is included in another takes that one's direction.
            ignored = ignored | {"dir"}
        for name, value in options.items():
            if name not in ignored:
                settings[name] = value
                if name in ("density", "speed", "pause"):
                    # Only lowering knows whether the printer has these, and has to say where they were asked for.
                    settings[f"{name}_location"] = expansion.traced(statement.location)
        expansion.locale = settings.get("locale", DEFAULT_LOCALE)
        expansion.currency = settings.get("currency", "")
        expansion.digits = settings.get("digits")
        expansion.money_format = None
        expansion.timezone = settings.get("timezone")
        _set_direction(expansion, has_begun, statement.location)

    return receipt


def _set_direction(expansion: Expansion, has_begun: bool, location: Location) -> None:
    settings = expansion.settings
    if "locale" in settings:
        expansion.locale_is_right_to_left = locale_named(expansion.locale).is_right_to_left
    right_to_left = settings.get("dir") == "rtl"
    if settings.get("dir") == "auto":
        right_to_left = expansion.locale_is_right_to_left
    if has_begun and right_to_left != expansion.right_to_left:
        raise ReceiptError(
            "the receipt's direction cannot change once printing has begun",
            location,
            "set dir and locale at the top of the template; for one part, write 'style dir=rtl:' or 'style dir=ltr:'",
        )
    expansion.right_to_left = right_to_left
    settings["right_to_left"] = right_to_left
    settings["locale_is_right_to_left"] = expansion.locale_is_right_to_left
