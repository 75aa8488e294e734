"""The fonts of an SVG's text. They come as Python packages, so that a drawing has the same dots on every machine."""

import re
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from receiptc.compiler.text import fonts

SANS, MONOSPACE = "Noto Sans", "DejaVu Sans Mono"
# The numbers of a font's family name, and of the name that takes its place if there is one.
_FAMILY_NAME, _TYPOGRAPHIC_FAMILY_NAME = 1, 16
# Hebrew points, the scripts from Arabic to Burmese, and Khmer.
_SHAPED = re.compile("[\u0591-\u05c7\u0600-\u109f\u1780-\u17ff]")


def _sans_file(name: str = "NotoSans[wght].ttf") -> str:
    return str(Path(fonts.face_for("A")).with_name(name))


def runs_by_face(text: str) -> list[tuple[str, str]]:
    """Text in runs, each with the file of the font that it needs, which is empty if the usual ones do.

    resvg looks for other fonts itself, but gives up at the first difficulty, and then draws empty boxes.
    """
    if text.isascii():
        return [("", text)]
    faces = {character: _face_for(character) for character in dict.fromkeys(text)}
    # Digits and punctuation beside a shaped script come from its font, if that has them.
    shaped = next((face for character, face in faces.items() if is_shaped(character)), "")
    for character in faces:
        if shaped and not character.isalpha() and (character.isspace() or fonts.covers(shaped, character)):
            faces[character] = shaped
    return [(face, "".join(run)) for face, run in groupby(text, faces.__getitem__)]


def _face_for(character: str) -> str:
    if character.isspace() or character.isascii() or fonts.covers(_sans_file(), character):
        return ""
    return fonts.face_for(character)


def is_shaped(text: str) -> bool:
    """Whether some text has letters that join or change places, as in Arabic, Thai and the scripts of India."""
    return bool(_SHAPED.search(text))


def family_of(face: str) -> str:
    """The name by which an SVG asks for the font in a file."""
    names = fonts.font_of(face).face
    return str(names.get_name(_TYPOGRAPHIC_FAMILY_NAME) or names.get_name(_FAMILY_NAME))


def font_files(faces: Iterable[str]) -> list[str]:
    """The files to give resvg for the faces that `runs_by_face` has found."""
    usual = [_sans_file(), _sans_file("NotoSans-Italic[wght].ttf")]
    return list(dict.fromkeys([*usual, *sorted(filter(None, faces)), fonts.monospace()]))
