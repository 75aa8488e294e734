"""The characters of rules and leaders. A pattern is a picture, so it keeps its order whatever the direction."""

from receiptc.compiler.document import PLAIN, Look, restyled
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Piece
from receiptc.compiler.layout.lines import pieces_of
from receiptc.compiler.layout.measuring import measure_text
from receiptc.compiler.text.breaking import in_visual_order
from receiptc.core.errors import Location

AS_PICTURE = restyled(PLAIN, (("dir", "ltr"), ("overflow", "clip")))


def pattern_width(context: Context, pattern: str, look: Look, origin: Location) -> int:
    return measure_text(context, [pattern], (look,), AS_PICTURE, origin).natural or 1


def pattern_pieces(context: Context, text: str, look: Look, x: int, origin: Location) -> list[Piece]:
    return pieces_of(in_visual_order(context.atoms([text], [look], AS_PICTURE, origin)), x)
