"""What a printer does besides printing."""

from collections.abc import Mapping

from receiptc.compiler.script import conversions
from receiptc.compiler.script.vocabulary.words import Form, Word, length, one_of, whole

_TIMES = whole("How often it sounds.", 1, 20)
_SCALES = {"1": (1, 1), "2": (2, 2), "1x1": (1, 1), "2x1": (2, 1), "1x2": (1, 2), "2x2": (2, 2)}

FORMS: Mapping[str, Form] = {
    "cut": Form(
        "cut",
        "Feeds the last line past the blade, and cuts. Without a cutter, it feeds to the tear bar.",
        values={"kind": one_of("A partial cut leaves the receipt hanging.", "partial", "full")},
        attributes={"feed": length("More blank paper before the cut.")},
    ),
    "drawer": Form(
        "drawer 2",
        "Opens a cash drawer.",
        values={"number": whole("Which drawer.", 1, 2)},
        attributes={"pulse": whole("How long its latch is driven, in milliseconds.", 10, 500)},
    ),
    "beep": Form(
        "beep 2",
        "Sounds the buzzer.",
        values={"times": _TIMES},
        attributes={"times": _TIMES, "pattern": whole("Which sound, where the printer has several.", 1, 5)},
    ),
    "logo": Form(
        "logo 1",
        "Prints a logo that `receiptc store-logo` has put in the printer.",
        values={"number": whole("The number that it was stored under.", 1, 255)},
        attributes={"scale": Word(conversions.choice(**_SCALES), "Doubles it, or with `2x1` or `1x2` one side.")},
        required=1,
        inherits=("align",),
    ),
    "mark": Form(
        "mark distance=5mm",
        "Feeds to the next black mark.",
        attributes={"distance": length("How far to feed beyond the mark.")},
    ),
    "form": Form(
        "form lines=33 tabs=[5, 20] bottom=2",
        "Sets up continuous forms.",
        attributes={
            "lines": whole("The length of a form in lines.", 1, 255),
            "inches": whole("The length of a form in inches.", 1, 127),
            "tabs": Word(conversions.several(conversions.whole(1, 255)), "The lines that `vtab` feeds to."),
            "bottom": whole("The blank lines at the end of each form.", 0, 255),
        },
    ),
    "vtab": Form("vtab", "Feeds to the form's next tab."),
    "formfeed": Form("formfeed", "Feeds to the top of the next form."),
    "validate": Form(
        'validate "PAID 12.50"',
        "Prints a line on a slip that the cashier inserts.",
        values={"text": Word(conversions.text, "One short line of ASCII.")},
        required=1,
    ),
    "panel": Form(
        "panel lock",
        "Locks or unlocks the feed button.",
        values={"locked": one_of("Whether the button is ignored.", lock=True, unlock=False)},
        required=1,
    ),
    "command": Form('command "ESC G" 1', "Sends any command of the printer's, by its name in the manual."),
    "raw": Form('raw "1B 47 01"', "Sends bytes as they are, unchecked."),
}
