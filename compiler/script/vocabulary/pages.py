"""Pages, and what is placed on them."""

from collections.abc import Mapping

from receiptc.compiler.script.vocabulary import look
from receiptc.compiler.script.vocabulary.words import Form, flag, length, one_of

_DIRECTION = one_of("The way that lines run. Positions count from where they start.", right=0, up=1, left=2, down=3)
_THICKNESS = length("How thick the line is.")
_X = length("The distance from the left edge.")
_Y = length("The distance from the top edge.")

FORMS: Mapping[str, Form] = {
    "page": Form(
        "page height=40mm:",
        "An area whose `at`, `line` and `rect` statements are placed freely.",
        attributes={
            "width": length("By default all the room."),
            "height": length("Without one, the page grows to fit."),
            "direction": _DIRECTION,
        },
        inherits=look.ALL,
        block=True,
    ),
    "at": Form(
        "at 10mm 5mm:",
        "Puts its block at a point of a page.",
        values={"x": _X, "y": _Y},
        required=2,
        attributes={"width": length("By default all the room up to the edge."), "direction": _DIRECTION},
        inherits=look.all_but("upside_down"),
        block=True,
    ),
    "line": Form(
        "line 0 0 100% 0",
        "Draws a line between two points of a page.",
        values={"x1": _X, "y1": _Y, "x2": _X, "y2": _Y},
        required=4,
        attributes={"thickness": _THICKNESS},
    ),
    "rect": Form(
        "rect 0 0 40mm 10mm",
        "Draws a rectangle on a page.",
        values={"x": _X, "y": _Y, "width": length("Its width."), "height": length("Its height.")},
        required=4,
        attributes={"thickness": _THICKNESS, "fill": flag("Fills it with ink.")},
    ),
}
