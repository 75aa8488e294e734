"""The `receipt` statement, which makes settings for the whole job."""

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script.arguments import Arguments
from receiptc.compiler.script.step import Step
from receiptc.grammar import syntax


def compile_receipt(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    def receipt(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        options = arguments.resolve(scope, look, expansion)[1]
        expansion.settings.update({name: value for name, value in options.items() if name not in expansion.overridden})
        expansion.locale = expansion.settings.get("locale", expansion.locale)
        expansion.currency = expansion.settings.get("currency", "")

    return receipt
