"""What a statement is compiled to."""

from collections.abc import Callable
from typing import TypeAlias

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.state import Expansion, Scope

# Runs a statement with some variables and an inherited look, and adds what it prints to the list.
Step: TypeAlias = Callable[[Scope, Look, list[Node], Expansion], None]
