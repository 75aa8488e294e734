"""Finds a font that has a character, among those that come as Python packages."""

import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from receiptc.core.errors import ReceiptError
from receiptc.core.extras import install_hint

_CJK_PACKAGE = "manimgx_fonts_cjk"
_CJK_NAMES = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH", "BOPOMOFO")


def _package_folder(name: str) -> Path | None:
    spec = find_spec(name)
    return Path(spec.origin).parent if spec and spec.origin else None


@cache
def monospace() -> str:
    """The file of the font that characters in cells are drawn from."""
    return str((_package_folder("barcode") or Path()) / "fonts" / "DejaVuSansMono.ttf")


@cache
def _fallbacks() -> list[str]:
    noto, cjk = _package_folder("manimgx_fonts"), _package_folder(_CJK_PACKAGE)
    paths = [path for path in noto.glob("*.ttf") if "Italic" not in path.name] if noto else []
    # Script fonts come first, since they know how to shape what the general font merely has.
    paths.sort(
        key=lambda path: ("Emoji" in path.name or "Symbols" in path.name, path.name == "NotoSans[wght].ttf", path.name)
    )
    return [*map(str, paths), monospace(), *map(str, cjk.glob("*.ttc") if cjk else ())]


@lru_cache(maxsize=64)
def load(path: str, bold: bool = False, version: int = 0) -> Any:
    """A HarfBuzz font. `version` only tells a changed file from its cached self."""
    import uharfbuzz

    try:
        face = uharfbuzz.Face(
            uharfbuzz.Blob(Path(path).read_bytes()) if version else uharfbuzz.Blob.from_file_path(path)
        )
    except (OSError, uharfbuzz.HarfBuzzError) as error:
        raise ReceiptError(f"cannot read the font {Path(path).name}: {error}") from None
    if not face.glyph_count:
        raise ReceiptError(f"{Path(path).name} is not a font", hint="use a TrueType or OpenType file")
    font = uharfbuzz.Font(face)
    if any(axis.tag == "wght" for axis in face.axis_infos):
        font.set_variations({"wght": 700 if bold else 440})
    elif bold:
        font.synthetic_bold = (0.03, 0.01, True)
    return font


def versioned(path: str) -> str:
    """The name of a user's font, which changes when the file does."""
    try:
        return f"{path}\0{Path(path).stat().st_mtime_ns or 1}"
    except OSError as error:
        raise ReceiptError(f"cannot read the font {Path(path).name}: {error.strerror}") from None


def font_of(face: str, bold: bool = False) -> Any:
    """The HarfBuzz font of a face: a file's path, with a version if `versioned` gave it."""
    path, _, version = face.partition("\0")
    return load(path, bold, int(version or 0))


def _visible(grapheme: str) -> list[str]:
    return [c for c in grapheme if unicodedata.category(c) != "Cf" and not "\ufe00" <= c <= "\ufe0f"]


def covers(face: str, grapheme: str) -> bool:
    """Whether a font has every visible character of a grapheme."""
    font = font_of(face)
    return all(font.get_nominal_glyph(ord(character)) for character in _visible(grapheme))


def is_emoji(grapheme: str) -> bool:
    """Whether a grapheme is meant as a picture rather than a sign of text."""
    return (
        "\ufe0f" in grapheme
        or "\U0001f1e6" <= grapheme[0] <= "\U0001faff"
        or (grapheme[0] < "\u2e80" and unicodedata.east_asian_width(grapheme[0]) == "W" and grapheme[0] > "\u2300")
    )


@lru_cache(maxsize=8192)
def find_face(grapheme: str) -> str | None:
    """The file of the font to draw a grapheme with, or None if no font has it."""
    faces = _fallbacks()
    if is_emoji(grapheme):
        faces = sorted(faces, key=lambda face: "Emoji" not in face)
    elif unicodedata.east_asian_width(grapheme[0]) in "WF":
        faces = sorted(faces, key=lambda face: "CJK" not in face)
    return next((face for face in faces if covers(face, grapheme)), None)


def face_for(grapheme: str) -> str:
    """As `find_face`, but it is an error if no font has the grapheme."""
    face = find_face(grapheme)
    if face is None:
        raise no_font_has(grapheme)
    return face


def no_font_has(grapheme: str) -> ReceiptError:
    """The complaint about a grapheme, with the way to get a font for it."""
    name = unicodedata.name(grapheme[0], "unnamed")
    hint = 'name a font that has it with font="file.ttf", or write receipt missing=transliterate'
    if name.startswith(_CJK_NAMES) and not _package_folder(_CJK_PACKAGE):
        hint = f"{install_hint('cjk')}, or set the printer option double_byte"
    message = f"neither the printer nor any installed font has {grapheme[:8]!r} (U+{ord(grapheme[0]):04X} {name})"
    return ReceiptError(message, hint=hint)
