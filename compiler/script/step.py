"""The function that some statements are compiled to."""

from collections.abc import Callable
from typing import TypeAlias

from receiptc.compiler.document import Look, Node, restyled
from receiptc.compiler.expressions.state import Expansion, Scope

# Runs statements with some variables and an inherited look, and adds what they print to the list.
Step: TypeAlias = Callable[[Scope, Look, list[Node], Expansion], None]

# A statement keeps what it has worked out for this many of the looks that it inherits.
LOOKS_OF_A_STATEMENT = 16
# A block that has taken its margin does not hand it down again.
_INSIDE = (("margin", None),)


def nodes_inside(body: Step, scope: Scope, look: Look, expansion: Expansion) -> list[Node]:
    """Runs the block of a statement that holds other statements."""
    nodes: list[Node] = []
    body(scope, restyled(look, _INSIDE), nodes, expansion)
    return nodes
