"""Rewrites an SVG so that it names no file, and refuses what resvg would leave out without a word.

resvg opens any path that an `image` names. So it never sees the user's text, but only what is written anew here from
parsed elements, with each linked picture inside it as a data URI.
"""

import base64
import re
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote
from xml.parsers import expat

from receiptc.compiler.graphics import Finder
from receiptc.compiler.pictures.sources import GZIP_START, content_of, is_svg
from receiptc.compiler.pictures.svg_fonts import family_of, is_shaped, runs_by_face
from receiptc.core.errors import ReceiptError, brief
from receiptc.core.limits import Clock, Limits

_SVG = "http://www.w3.org/2000/svg"
_MOST_ELEMENTS = 200_000
_DEEPEST = 500
_ESCAPES = str.maketrans({character: f"&#{ord(character)};" for character in '&<>"\t\n\r'})
_SHOW_PICTURES = ("image", "feImage")
# Their links are not needed to draw anything.
_LINKS_TO_DROP = ("a", "script", "color-profile", "cursor", "font-face-uri")
_MAY_HOLD_URLS = ("style", "fill", "stroke", "filter", "mask", "clip-path", "marker")
_HOLD_TEXT = ("text", "tspan", "textPath", "a")
_UNKNOWN_TO_RESVG = ("foreignObject", "flowRoot")
_OWN_ELEMENT = re.compile(r"#[^/\\]*")
_OUTSIDE_STYLE = re.compile(r"""@import\b[^;]{0,100}|url\(\s*+["']?+\s*+(?!#|data:)[^)]{0,100}\)""", re.IGNORECASE)
_OWN_FILE_HINT = "put what it names into the SVG itself"


class Svg(NamedTuple):
    """An SVG that needs no other file. `body` is all that follows the start tag of its root element."""

    root: str
    attributes: tuple[tuple[str, str], ...]
    body: str
    # The fonts that its text needs, as `runs_by_face` names them.
    faces: frozenset[str]
    # The files of the PNG, JPEG and other pixel pictures in it.
    rasters: tuple[bytes, ...]

    def text(self, **changes: str) -> str:
        """The document, with other values for some attributes of its root."""
        return _start_tag(self.root, dict(self.attributes) | changes) + self.body


def read_svg(source: Path | bytes, find: Finder | None, limits: Limits, clock: Clock) -> Svg:
    """Without `find`, the SVG may link to no file."""
    folder = source.parent if isinstance(source, Path) else None
    return _Rewriter(_Reading(find, limits, clock), folder, 0).rewrite(content_of(source, limits))


def _start_tag(name: str, attributes: Mapping[str, str]) -> str:
    written = "".join(f' {key}="{value.translate(_ESCAPES)}"' for key, value in attributes.items())
    return f"<{name}{written}>"


def _local(name: str) -> str:
    return name.rpartition(":")[2]


class _Reading:
    """What an SVG shares with those inside it."""

    def __init__(self, find: Finder | None, limits: Limits, clock: Clock) -> None:
        self.find = find
        self.limits = limits
        self.clock = clock
        self.faces: set[str] = set()
        self.rasters: dict[bytes, None] = {}
        self.elements = 0
        self.bytes_left = limits.data_bytes

    def spend(self, count: int) -> None:
        self.bytes_left -= count
        if self.bytes_left < 0:
            raise self.limits.refusal("data_bytes", "the SVG, with all that it links to, is too large")


class _Rewriter:
    """Rewrites one file. `folder` is where its links start, if it has one."""

    def __init__(self, reading: _Reading, folder: Path | None, depth: int) -> None:
        self._reading = reading
        self._folder = folder
        self._depth = depth
        self._root: tuple[str, dict[str, str]] | None = None
        self._open: list[str] = []
        self._written: list[str] = []
        self._style: list[str] = []
        self._references = 0
        # The fonts of the line of text that is being read, and whether it has a shaped script.
        self._line_faces: set[str] = set()
        self._line_is_shaped = False

    def rewrite(self, content: bytes) -> Svg:
        reading = self._reading
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._entity
        parser.AttlistDeclHandler = lambda *_: self._refuse("declares attributes in its DOCTYPE")
        parser.SkippedEntityHandler = lambda name, _: self._refuse(f"uses the undeclared entity {brief(name)}")
        parser.ProcessingInstructionHandler = self._instruction
        try:
            if content.startswith(GZIP_START):
                content = zlib.decompressobj(wbits=31).decompress(content, reading.bytes_left + 1)
            reading.spend(len(content))
            self._references = content.count(b"&")
            parser.Parse(content.lstrip(), True)
        except (expat.ExpatError, zlib.error, ValueError, LookupError) as error:
            raise ReceiptError(f"cannot read the SVG: {error}", hint="use a whole SVG file, in UTF-8") from None
        assert self._root
        self._check_style(re.sub(r"@namespace[^;]*", "", "".join(self._style)))
        name, attributes = self._root
        body = "".join(self._written)
        return Svg(name, tuple(attributes.items()), body, frozenset(reading.faces), tuple(reading.rasters))

    def _refuse(self, what: str, hint: str = "save it as plain SVG") -> None:
        raise ReceiptError(f"the SVG {what}", hint=hint)

    def _entity(self, name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        """Illustrator abbreviates with entities, so plain ones are allowed. Each reference may be to this one."""
        if value is None:
            self._refuse(f"names another file in the entity {brief(name)}", _OWN_FILE_HINT)
        elif is_parameter or "&" in value:
            self._refuse(f"has entities inside the entity {brief(name)}")
        elif len(value) * self._references > self._reading.limits.data_bytes:
            raise self._reading.limits.refusal("data_bytes", "the SVG's entities make it too large")

    def _instruction(self, target: str, _: str) -> None:
        if target == "xml-stylesheet":
            self._refuse("takes its styles from another file", _OWN_FILE_HINT)

    def _check_style(self, style: str) -> None:
        if found := _OUTSIDE_STYLE.search(style):
            self._refuse(f"names another file in {brief(found[0])}", _OWN_FILE_HINT)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        reading, element = self._reading, _local(name)
        reading.clock.check()
        reading.elements += 1
        if reading.elements > _MOST_ELEMENTS:
            self._refuse(f"has over {_MOST_ELEMENTS:,} elements", "simplify it, or save it as a PNG")
        if len(self._open) >= _DEEPEST:
            self._refuse(f"has elements inside others over {_DEEPEST} deep", "simplify it, or save it as a PNG")
        # A `switch` offers something else in its place.
        if element in _UNKNOWN_TO_RESVG and "switch" not in self._open:
            self._refuse(f"has a {element}, which cannot be drawn", "turn its text into plain text, or into paths")
        if element in ("text", "textPath") or "x" in attributes or "y" in attributes:
            self._line_faces, self._line_is_shaped = set(), False
        kept = {}
        for key, value in attributes.items():
            if _local(key) != "href":
                if key.startswith(_MAY_HOLD_URLS):
                    self._check_style(value)
                kept[key] = value
            elif element not in _LINKS_TO_DROP and "metadata" not in self._open:
                kept[key] = self._link(element, value.strip())
        if self._root:
            self._written.append(_start_tag(name, kept))
        elif element == "svg":
            # A drawing that was cut out of a web page often lacks its namespaces.
            namespaces = {"xmlns": _SVG, "xmlns:xlink": "http://www.w3.org/1999/xlink"}
            self._root = name, namespaces | kept
        else:
            self._refuse(f"starts with <{name[:40]}>, and not with <svg>", "use an SVG file")
        self._open.append(element)

    def _end(self, name: str) -> None:
        self._open.pop()
        self._written.append(f"</{name}>")

    def _text(self, text: str) -> None:
        if self._open[-1] == "style":
            self._style.append(text)
        if self._open[-1] not in _HOLD_TEXT or "text" not in self._open:
            self._written.append(text.translate(_ESCAPES))
            return
        for face, run in runs_by_face(text):
            self._reading.clock.check()
            self._reading.faces.add(face)
            self._check_line(face, run)
            written = run.translate(_ESCAPES)
            if face:
                written = f'''<tspan xmlns="{_SVG}" style="font-family:'{family_of(face)}'">{written}</tspan>'''
            self._written.append(written)

    def _check_line(self, face: str, run: str) -> None:
        """resvg shapes a whole line as one script, and so spoils or loses the letters of another."""
        if run.isspace():
            return
        self._line_faces.add(face)
        self._line_is_shaped |= is_shaped(run)
        if self._line_is_shaped and len(self._line_faces) > 1:
            hint = "give each script a <text> of its own, or turn the text into paths"
            self._refuse(f"mixes scripts in a line of text, near {brief(run.strip())}, which cannot be drawn", hint)

    def _link(self, element: str, target: str) -> str:
        """A link to an element of this file as it is, and one to a picture as a data URI."""
        if element != "image" and _OWN_ELEMENT.fullmatch(target):
            return target
        if element not in _SHOW_PICTURES:
            self._refuse(f"names another file in <{element} href={brief(target)}>", _OWN_FILE_HINT)
        reading, folder = self._reading, self._folder
        if target.startswith("data:"):
            content = content_of(target, reading.limits)
        elif reading.find:
            path = reading.find(unquote(target), folder)
            content, folder = content_of(path, reading.limits), path.parent
            reading.spend(len(content))
        else:
            raise ReceiptError(f"the SVG links to {brief(target)}, which is not allowed here", hint=_OWN_FILE_HINT)

        if not is_svg(content):
            reading.rasters[content] = None
            return f"data:{_raster_type(content, target)};base64,{base64.b64encode(content).decode()}"
        if self._depth >= reading.limits.include_depth:
            raise reading.limits.refusal("include_depth", "SVG files are nested too deeply, or in a circle")
        inner = _Rewriter(reading, folder, self._depth + 1).rewrite(content).text().encode()
        # Each level of base64 makes it longer.
        reading.spend(len(inner) // 3)
        return f"data:image/svg+xml;base64,{base64.b64encode(inner).decode()}"


def _raster_type(content: bytes, target: str) -> str:
    """The type is told from the content, so that resvg cannot take for an SVG what was not checked as one."""
    for start, kind in ((b"\x89PNG", "png"), (b"\xff\xd8\xff", "jpeg"), (b"GIF8", "gif"), (b"RIFF", "webp")):
        if content.startswith(start):
            return f"image/{kind}"
    hint = "inside an SVG, use a PNG, JPEG, GIF, WebP or SVG file"
    raise ReceiptError(f"the SVG's picture {brief(target)} is of no known kind", hint=hint)
