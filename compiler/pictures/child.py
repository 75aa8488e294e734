"""The program that draws an SVG or a PDF in a process of its own. isolation.py starts it, and says why.

It reads one pickled task from standard input. It writes a line of JSON, and after that a picture if it made one. It
imports nothing of receiptc, which would take longer than most drawings do.
"""

import json
import pickle
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, TypeAlias

Answer: TypeAlias = tuple[dict[str, Any], bytes]

# The margins of a page are looked for in a picture with this many pixels along its longer side.
_PROBE_PIXELS = 1200
# So many characters of a page tell the size of its text.
_SAMPLES = 100
_FIRST_BEYOND_GREEK = 0x400
# From this level on, a pixel counts as blank paper.
BLANK = 243
_INK_AS_ONE = bytes(level < BLANK for level in range(256))


def _confine(seconds: float, memory: int) -> None:
    """Has the system end this process when it passes a limit. Windows has neither means, and macOS only the first."""
    if sys.platform == "win32":
        return
    import resource

    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, memory)):
        with suppress(ValueError, OSError):
            resource.setrlimit(limit, (most, most))


def draw_svg(**options: Any) -> Answer:
    """A PNG file. The options are resvg's."""
    import resvg_py

    # No file lies below this one, so that a link that reached resvg would still lead nowhere.
    return {}, bytes(resvg_py.svg_to_bytes(skip_system_fonts=True, resources_dir=__file__, **options))


def _open_pdf(content: bytes, font_folders: Sequence[str]) -> Any:
    import ctypes

    import pypdfium2
    from pypdfium2 import raw

    # pdfium starts anew, to take fonts that a file lacks from these folders and not from the system's.
    folders = (ctypes.c_char_p * (len(font_folders) + 1))(*(folder.encode() for folder in font_folders), None)
    settings = raw.FPDF_LIBRARY_CONFIG(version=2)
    settings.m_pUserFontPaths = ctypes.cast(folders, type(settings.m_pUserFontPaths))
    raw.FPDF_DestroyLibrary()
    raw.FPDF_InitLibraryWithConfig(settings)
    document = pypdfium2.PdfDocument(content)
    # Without this, what was typed into a form would be left out.
    document.init_forms()
    return document


def _pixels(page: Any, box: Sequence[float], size: Sequence[int], mode: str = "L") -> bytes:
    """A part of a page, given in points from its top left corner, as bytes of grey for mode L, or else of BGR."""
    import pypdfium2
    from pypdfium2 import raw

    left, top, right, bottom = box
    width, height = size
    across, down = width / (right - left), height / (bottom - top)
    bitmap = pypdfium2.PdfBitmap.new_native(width, height, raw.FPDFBitmap_Gray if mode == "L" else raw.FPDFBitmap_BGR)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
    place = [round(n) for n in (-left * across, -top * down, page.get_width() * across, page.get_height() * down)]
    flags = raw.FPDF_ANNOT | raw.FPDF_PRINTING
    raw.FPDF_RenderPageBitmap(bitmap, page, *place, 0, flags)
    if page.formenv:
        raw.FPDF_FFLDraw(page.formenv, bitmap, page, *place, 0, flags)
    return bytes(bitmap.buffer)


def _inked_box(page: Any) -> list[float] | None:
    """The part of a page that is not blank."""
    page_width, page_height = page.get_size()
    scale = _PROBE_PIXELS / max(page_width, page_height)
    width, height = max(1, round(page_width * scale)), max(1, round(page_height * scale))
    ink = _pixels(page, (0, 0, page_width, page_height), (width, height)).translate(_INK_AS_ONE)
    if 1 not in ink:
        return None
    top, bottom = ink.index(1) // width, ink.rindex(1) // width + 1
    rows = [row for y in range(top, bottom) if 1 in (row := ink[y * width : (y + 1) * width])]
    left, right = min(row.index(1) for row in rows), max(row.rindex(1) for row in rows) + 1
    across, down = page_width / width, page_height / height
    return [left * across, top * down, right * across, bottom * down]


def _letters_without_font(text: Any) -> set[str]:
    """The letters that pdfium's own fonts lack, and whose font is not inside the file."""
    from pypdfium2 import raw

    found = set()
    for index in range(text.count_chars()):
        code = raw.FPDFText_GetUnicode(text, index)
        if not _FIRST_BEYOND_GREEK <= code <= sys.maxunicode or not chr(code).isalpha():
            continue
        font = raw.FPDFTextObj_GetFont(raw.FPDFText_GetTextObject(text, index))
        # A Type 3 font is drawn by the file itself, and is known by having no name. The length counts a final zero.
        has_name = raw.FPDFFont_GetBaseFontName(font, None, 0) > 1
        if has_name and not raw.FPDFFont_GetIsEmbedded(font):
            found.add(chr(code))
    return found


def _text_heights(text: Any) -> list[float]:
    """The sizes of some characters. Text may be turned, so each is the longer side of the character's box."""
    count = text.count_chars()
    boxes = (text.get_charbox(index, loose=True) for index in range(0, count, count // _SAMPLES + 1))
    return [side for left, bottom, right, top in boxes if (side := max(right - left, top - bottom))]


def measure_pdf(content: bytes, font_folders: Sequence[str], page: int, trim: bool) -> Answer:
    """The number of pages, and the part to print of the one asked for, or of each if that is 0."""
    document = _open_pdf(content, font_folders)
    boxes, heights = [], []
    characters: set[str] = set()
    for index in range(len(document)):
        if page in (0, index + 1):
            sheet = document[index]
            boxes.append((index, _inked_box(sheet) if trim else [0, 0, *sheet.get_size()]))
            text = sheet.get_textpage()
            characters |= _letters_without_font(text)
            heights += _text_heights(text)
    facts = {
        "pages": len(document),
        "boxes": boxes,
        "letters_without_font": sorted(characters),
        "text_height": sorted(heights)[len(heights) // 2] if heights else 0,
    }
    return facts, b""


def draw_pdf(content: bytes, font_folders: Sequence[str], parts: Sequence[Any], mode: str) -> Answer:
    """The pixels of parts of pages, one after the other. A part is an index, a box and a size in pixels."""
    document = _open_pdf(content, font_folders)
    return {}, b"".join(_pixels(document[index], box, size, mode) for index, box, size in parts)


def _main() -> None:
    task = pickle.load(sys.stdin.buffer)
    sys.path[:] = task["path"]
    _confine(task["seconds"], task["memory"])
    work: Any = {"draw_svg": draw_svg, "measure_pdf": measure_pdf, "draw_pdf": draw_pdf}[task["work"]]
    try:
        facts, picture = work(**task["arguments"])
    except MemoryError:
        facts, picture = {"out_of_memory": True}, b""
    except BaseException as error:
        # A panic of resvg's is no Exception.
        facts, picture = {"error": str(error)}, b""
    sys.stdout.buffer.write(json.dumps(facts | {"seconds": time.process_time()}).encode() + b"\n")
    sys.stdout.buffer.write(picture)
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    _main()
