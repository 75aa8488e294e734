"""Rules, and the horizontal lines of boxes and tables with their joints."""

from collections.abc import Collection

from receiptc.compiler.document import PLAIN, Element
from receiptc.compiler.layout.atoms import Atom, Kind, atoms_of
from receiptc.compiler.layout.lines import placed, put_line
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.layout.wrapping import lines_for, width_of
from receiptc.compiler.target import Capabilities
from receiptc.compiler.text.codepages import repertoire
from receiptc.core.errors import Location

# Across, down, then the joints: top, middle and bottom, each left, between and right.
_BORDERS = {"single": "─│┌┬┐├┼┤└┴┘", "double": "═║╔╦╗╠╬╣╚╩╝", "ascii": "-|+++++++++"}
_RULES = {"single": "─-", "double": "═=", "dashed": "--", "dotted": ".."}


def _has(profile: Capabilities, character: str) -> bool:
    return not profile.prints_text or character in repertoire(profile)


def border_characters(profile: Capabilities, border: str) -> str:
    # A dot-matrix head cannot stretch box characters to join, so it takes the plain ones.
    characters = _BORDERS[border]
    return characters if _has(profile, characters[0]) and not profile.coarse else _BORDERS["ascii"]


def put_border(
    sheet: Sheet,
    characters: str,
    span: tuple[int, int],
    above: Collection[int],
    below: Collection[int],
    frame: Frame,
    origin: Location,
) -> None:
    """A line between the cells at the two x of `span`, joined to the upright lines at each x `above` and `below`."""
    left, right = span
    cell, text = sheet.plain.advance, ""
    for x in range(left, right + 1, cell):
        row = 1 if x in above and x in below else 2 if x in above else 0 if x in below else None
        text += characters[0] if row is None else characters[2 + 3 * row + (0 if x == left else 2 if x == right else 1)]
    atom = Atom(Kind.OWN, text, sheet.plain, len(text) * cell)
    put_line(sheet, [(left, atom)], PLAIN, frame, origin, joined=bool(below or frame.edges))


def put_rule(sheet: Sheet, rule: Element, frame: Frame) -> None:
    pattern = rule.options.get("style", "single")
    if frame.edges and "style" not in rule.options and rule.look.margin is None:
        (left, upright), (right, _) = frame.edges[-2:]
        characters = next(characters for characters in _BORDERS.values() if characters[1] == upright)
        outer = frame._replace(edges=frame.edges[:-2])
        put_border(sheet, characters, (left, right), (left, right), (left, right), outer, rule.location)
        return
    if pattern in _RULES:
        pattern = _RULES[pattern][not _has(sheet.profile, _RULES[pattern][0])]
    unit = width_of(atoms_of(sheet, ((pattern, rule.look),), rule.location)) or 1
    atoms = atoms_of(sheet, ((pattern * max(1, frame.width // unit), rule.look),), rule.location)
    put_line(sheet, placed(next(lines_for(atoms, frame.width, "clip")), frame.left), rule.look, frame, rule.location)
