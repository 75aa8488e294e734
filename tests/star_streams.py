"""Writing streams by hand, and reading what they print."""

import re

from PIL import Image
from support import job_of

import receiptc
from receiptc.backends import table_for
from receiptc.backends.commands.table import UNKNOWN
from receiptc.backends.profiles import load_profile
from receiptc.rendering import paper_of


def stream(spelling):
    """Hex bytes and quoted ASCII, as in "1B 40 'Tea' 0A". "00*3" repeats a byte."""
    parts = re.findall(r"'([^']*)'|([0-9A-F]{2})(?:\*([0-9]+))?|(\S)", spelling)
    assert not any(stray for *_, stray in parts), spelling
    return b"".join(text.encode() + bytes.fromhex(byte) * int(count or 1) for text, byte, count, _ in parts)


def compiled(source, printer, **data):
    """A job that has no warning, and that the virtual printer obeys in full."""
    job = job_of(source, printer, data)
    assert not job.warnings
    assert not paper_of(job).diagnostics
    return bytes(job)


def picture(*rows):
    """An image from rows in which # is black."""
    return Image.frombytes("L", (len(rows[0]), len(rows)), bytes(0 if dot == "#" else 255 for dot in "".join(rows)))


def black(width, height):
    return Image.new("L", (width, height))


def paper(spelling, printer, *faults):
    """What a stream prints. Each of `faults` is the offset of a diagnostic and some of its words."""
    result = paper_of(stream(spelling), printer)
    assert [note.offset for note in result.diagnostics] == [offset for offset, _ in faults], result.diagnostics
    for note, (_, words) in zip(result.diagnostics, faults, strict=True):
        assert words in note.message
    return result


def places(result):
    return [(mark.text, mark.x, mark.y) for mark in result.marks]


def boxes(result):
    return [(mark.x, mark.y, mark.width, mark.height) for mark in result.marks]


def dots(result, width, height, x=0, y=0):
    rows = result.planes()[0].bits()[y : y + height]
    return [row[x : x + width].translate({48: ".", 49: "#"}) for row in rows]


def events(result):
    return [tuple(event) for event in result.events]


def scanned(spelling, printer):
    """The format and text of each symbol in a stream."""
    import zxingcpp
    from PIL import ImageOps

    image = ImageOps.expand(receiptc.render(stream(spelling), printer), 40, 255)
    return [(found.format.name, found.text) for found in zxingcpp.read_barcodes(image)]


def opcodes(printer):
    profile = load_profile(printer)
    commands = table_for(profile).by_name
    return {variants[0].opcode for name, variants in commands.items() if name not in profile.lacks}


def obeys(printer, spelling):
    """Whether the bytes are exactly one command, in range, that the model has."""
    profile = load_profile(printer)
    token, *rest = table_for(profile).decode(stream(spelling))
    return not (rest or token.fault or token.name == UNKNOWN or token.is_lacking(profile))
