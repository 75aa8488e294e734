"""The statements that steer a template, and those that join it with other files."""

from collections.abc import Mapping

from receiptc.compiler.script.vocabulary.words import Form

LOGIC: Mapping[str, Form] = {
    "for": Form(
        "for item in items:",
        "Runs its block for each entry of a list. A condition may follow, as in `for item in items if item.qty > 0:`.",
        block=True,
    ),
    "if": Form("if total > 100:", "Runs its block if the condition holds.", block=True),
    "elif": Form("elif total > 10:", "Another condition, which is tried if none above it holds.", block=True),
    "else": Form("else:", "Runs its block if no condition above it holds, or if a loop has no entries.", block=True),
    "set": Form("set total = 0", "Gives a variable a value. One that is set inside a loop lasts after it."),
    "def": Form(
        "def amount(label, value=0):",
        'Defines a component, which a line such as `amount("Tea", 2.50)` prints.',
        block=True,
    ),
    "import": Form('import "std/retail"', "Takes a file's `def`, `set` and `receipt` statements."),
    "include": Form('include "part.rcpt"', "Runs a file in place, with the current variables."),
    "extends": Form('extends "std/retail_sale"', "Prints that file, with this one's blocks in place of its own."),
    "block": Form(
        "block footer:",
        "Names a part that an extending template may replace. In the replacement, `super()` prints the old part.",
        block=True,
    ),
}
# The statements that name a file.
FILE_KEYWORDS = ("import", "include", "extends")
