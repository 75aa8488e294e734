"""The fonts of an SVG's text. They come as Python packages, so that a drawing has the same dots on every machine."""

import unicodedata
from collections.abc import Iterable
from pathlib import Path

from receiptc.compiler.text import fonts

SANS, MONOSPACE = "Noto Sans", "DejaVu Sans Mono"
# The numbers of a font's family name, and of the name that takes its place if there is one.
_FAMILY_NAME, _TYPOGRAPHIC_FAMILY_NAME = 1, 16
# Blanks, marks and joiners stay with the letter before them.
_FOLLOWERS = ("Zs", "Cc", "Cf", "Mn", "Mc", "Me")


def _sans_file(name: str = "NotoSans[wght].ttf") -> str:
    return str(Path(fonts.face_for("A")).with_name(name))


def runs_by_face(text: str) -> list[tuple[str, str]]:
    """Text in runs, each with the file of the font that it needs, which is empty if the usual ones do.

    resvg looks for other fonts itself, but gives up on scripts that join their letters.
    """
    if text.isascii():
        return [("", text)]
    sans = _sans_file()
    runs: list[tuple[str, list[str]]] = []
    faces: dict[str, str] = {}
    for character in text:
        if unicodedata.category(character) in _FOLLOWERS:
            face = runs[-1][0] if runs else ""
        elif character in faces:
            face = faces[character]
        else:
            face = faces[character] = "" if fonts.covers(sans, character) else fonts.face_for(character)
        if not runs or runs[-1][0] != face:
            runs.append((face, []))
        runs[-1][1].append(character)
    return [(face, "".join(characters)) for face, characters in runs]


def family_of(face: str) -> str:
    """The name by which an SVG asks for the font in a file."""
    names = fonts.font_of(face).face
    return str(names.get_name(_TYPOGRAPHIC_FAMILY_NAME) or names.get_name(_FAMILY_NAME))


def font_files(faces: Iterable[str]) -> list[str]:
    """The files to give resvg for the faces that `runs_by_face` has found."""
    usual = [_sans_file(), _sans_file("NotoSans-Italic[wght].ttf"), fonts.monospace()]
    return list(dict.fromkeys([*usual, *sorted(filter(None, faces))]))
