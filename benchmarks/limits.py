"""Gives the command line hostile input under a 1 GiB memory cap.

Each run has to end cleanly, within 5 seconds and 512 MiB. Arguments choose the cases whose names contain them.
"""

import base64
import io
import json
import resource
import struct
import subprocess
import sys
import tempfile
import zlib
from functools import partial
from pathlib import Path

from measuring import PRINTER, RECEIPTC, Process
from PIL import Image, ImageDraw

MEMORY_CAP = 1 << 30
SECONDS, MEBIBYTES = 5, 512
LARGEST = (6300, 6300)


def png(width, height, claimed=None, mode="1"):
    file = io.BytesIO()
    Image.new(mode, (width, height)).save(file, "PNG", compress_level=1)
    content = file.getvalue()
    header = b"IHDR" + struct.pack(">II", *claimed or (width, height)) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


def saved(kind, mode, size=LARGEST, turned=False, **options):
    """An image file with a few thin lines in it."""
    image, file = Image.new(mode, size, "white"), io.BytesIO()
    for x in range(0, size[0], 200):
        ImageDraw.Draw(image).line((x, 0, size[0] - x, size[1]), "black", 3)
    if turned:
        options["exif"] = Image.Exif()
        options["exif"][0x0112] = 6
    image.save(file, kind, **options)
    return file.getvalue()


def webp(size, **options):
    return saved("WEBP", "RGBA", size, lossless=True, method=0, **options)


def gif_with_a_huge_frame():
    content = saved("GIF", "L", (8, 8))
    return content.replace(b",\0\0\0\0\x08\0\x08\0", b",\0\0\0\0" + struct.pack("<HH", 11_000, 11_000))


def jpeg_of_many_scans():
    content = saved("JPEG", "L", progressive=True)
    return content[:-2] + (content[content.rindex(b"\xff\xda") :][:60]) * 50_000 + content[-2:]


def jpeg_of_many_tags():
    """Each of its EXIF tags claims the same megabyte."""
    tags = b"".join(struct.pack("<HHII", 1000 + number, 7, 1_000_000, 8) for number in range(5000))
    exif = (b"II*\0\x08\0\0\0" + struct.pack("<H", 5000) + tags).ljust(1_105_000, b"\0")
    segments = [b"\xff\xe1\xfd\xf0Exif\0\0" + exif[start : start + 65_000] for start in range(0, len(exif), 65_000)]
    return b"\xff\xd8" + b"".join(segments) + saved("JPEG", "L", (8, 8))[2:]


def png_of_many_chunks():
    content = png(8, 8)
    return content[:33] + (b"\0\0\0\0prIv" + struct.pack(">I", zlib.crc32(b"prIv"))) * 8_000_000 + content[33:]


def run_length_bmp():
    rows = (b"\x01\x01" * 6300 + b"\0\0") * 6300
    header = struct.pack("<IHHIIiiHHIIiiII", 0, 0, 0, 62, 40, *LARGEST, 1, 8, 1, 0, 0, 0, 2, 0)
    return b"BM" + header + b"\0\0\0\0\xff\x80\xff\0" + rows


def picture(make, attributes=""):
    """A case whose image is made only when it is run."""
    return {"a.rcpt": f'image "a.img" {attributes}', "a.img": make}


def data_uri(make):
    def data():
        return json.dumps({"x": "data:image/png;base64," + base64.b64encode(make()).decode()})

    return {"a.rcpt": "image {{ x }}", "d.json": data}


def field(template, value):
    return {"a.rcpt": template, "d.json": lambda: json.dumps({"x": value()}, ensure_ascii=False)}


def looped(*lines, count=190_000):
    return f"for n in range({count}):\n" + "".join(f"  {line}\n" for line in lines)


def doubled(start, step):
    return f"set x = {start}\n" + looped(f"set x = {step}", count=200)


def yaml_bomb(entry):
    return "a0: &a0 {k: 1}\n" + "".join(f"a{n}: &a{n} {entry.format(f'*a{n - 1}')}\n" for n in range(1, 60))


TEXT = 'text "{{ x }}"'
# The first file is the one that is compiled, previewed or assembled.
CASES = {
    "a huge template": {"a.rcpt": 'text "a"\n' * 2_000_000},
    "the most statements": {"a.rcpt": "feed\n" * 99_000},
    "the most expressions": {"a.rcpt": 'text "{{x|money}}"\n' * 26_000},
    "the most fields in a string": {"a.rcpt": 'text "' + "{{1}}" * 99_000 + '"'},
    "the most cells": {"a.rcpt": "row" + ' "a"' * 120_000},
    "open brackets": {"a.rcpt": "set x = " + "(" * 400_000},
    "open fields": {"a.rcpt": 'text "' + "{{[" * 100_000},
    "deep blocks": {"a.rcpt": "".join(f"{' ' * n}if 1:\n" for n in range(900)) + " " * 900 + "feed"},
    "endless calls": {"a.rcpt": "def f():\n  f()\nf()"},
    "branching calls": {"a.rcpt": "def f(n):\n  if n:\n    f(n - 1)\n    f(n - 1)\nf(35)"},
    "branching includes": {"a.rcpt": 'include "0"', "18.rcpt": "feed"}
    | {f"{n}.rcpt": f'include "{n + 1}"\n' * 9 for n in range(18)},
    "nested loops": {"a.rcpt": looped("for m in range(1000):", "  set x = 1")},
    "a long loop body": {"a.rcpt": looped(*['text "a"'] * 4000)},
    "a loop body that is slow to read": {"a.rcpt": looped(*['text "a"'] * 12_000)},
    "a loop body that is too slow to read": {"a.rcpt": looped(*['text "a"'] * 20_000)},
    "many lines": {"a.rcpt": looped('text "{{ n }} a b c"')},
    "many rows": {"a.rcpt": "table columns=[auto, auto decimal]:\n " + looped(' row "{{ n }} a" "1.5"')},
    "many symbols": {"a.rcpt": looped("barcode aztec \"{{ n }}{{ 'a' * 900 }}\" module=1", count=5000)},
    "many drawn lines": {"a.rcpt": looped('text "شاي {{ n }}" size=1.5')},
    "many images": {"a.rcpt": looped('image "a.png" width={{ n % 500 + 1 }}'), "a.png": png(3000, 3000)},
    "many copies": {"a.rcpt": "receipt copies=255\n" + looped('text "a"', count=1000)},
    "a growing string": {"a.rcpt": doubled("'a'", "x ~ x")},
    "a growing number": {"a.rcpt": doubled("9", "x * x")},
    "a growing list": {"a.rcpt": doubled("[1]", "[x, x]") + 'text "{{ x == x[:] }}"'},
    "a vast power": {"a.rcpt": 'text "{{ 9 ** 9 ** 9 ** 9 }}"'},
    "one long word": {"a.rcpt": "text \"{{ 'a' * 999999 }}\""},
    "one long Arabic word": {"a.rcpt": "text \"{{ 'ش' * 999999 }}\""},
    "piled accents": {"a.rcpt": "text \"a{{ '\u0301\u0323' * 499999 }}\""},
    "changing code pages": {"a.rcpt": "text \"{{ 'Жżσ§' * 19000 }}\""},
    "the largest letters": {"a.rcpt": "text \"{{ 'W' * 99999 }}\" size=32"},
    "an endless feed": {"a.rcpt": "feed 999999999"},
    "an endless page": {"a.rcpt": "page height=49000mm:\n " + looped(" line 0 0 100% 100% thickness=500")},
    "an image that claims 10 gigapixels": {"a.rcpt": 'image "a.png"', "a.png": png(8, 8, (100_000, 100_000))},
    "the largest image": {"a.rcpt": 'image "a.png"', "a.png": png(6300, 6300, mode="RGBA")},
    "the longest image": {"a.rcpt": 'image "a.png" width=100%', "a.png": png(1, 120)},
    "a WebP image of the most pixels": picture(partial(webp, LARGEST)),
    "the largest WebP image that is read": picture(partial(webp, (5200, 5200), turned=True), "colors=2"),
    "a WebP image in a data URI": data_uri(partial(webp, LARGEST)),
    "a PNG image in a data URI": data_uri(partial(saved, "PNG", "RGBA")),
    "an image of escapes in a data URI": field("image {{ x }}", lambda: "data:image/png," + "%00" * 3_300_000),
    "a turned image in two colours": picture(partial(saved, "PNG", "RGBA", turned=True), "colors=2"),
    "a turned, inverted JPEG image": picture(partial(saved, "JPEG", "RGB", turned=True), "invert"),
    "a 16-bit image": picture(partial(saved, "PNG", "I;16")),
    "a progressive JPEG image": picture(partial(saved, "JPEG", "RGB", progressive=True, subsampling=0)),
    "a progressive CMYK image": picture(partial(saved, "JPEG", "CMYK", progressive=True)),
    "a JPEG image of many scans": picture(jpeg_of_many_scans),
    "a JPEG image of many tags": picture(jpeg_of_many_tags),
    "a PNG image of many chunks": picture(png_of_many_chunks),
    "a transparent GIF image": picture(partial(saved, "GIF", "P", transparency=0, disposal=2)),
    "a GIF image with a huge frame": picture(gif_with_a_huge_frame),
    "the largest BMP image": picture(partial(saved, "BMP", "RGB", (6000, 6000))),
    "a run-length BMP image": picture(run_length_bmp),
    "an image one pixel wide": picture(partial(png, 1, 39_000_000), "height=10mm"),
    "an image one pixel high": picture(partial(png, 39_000_000, 1)),
    "a long image that is shrunk a little": picture(partial(saved, "PNG", "L", (600, 66_000))),
    "a long image in two colours": picture(partial(saved, "PNG", "RGB", (600, 66_000)), "colors=2"),
    "a field of line ends": field(TEXT, lambda: "\n" * 4_900_000),
    "a field of short lines": field(TEXT, lambda: "a\n" * 2_400_000),
    "a field of short words": field(TEXT, lambda: "a " * 2_400_000),
    "a field of control characters": field(TEXT, lambda: "\x7f" * 4_900_000),
    "a field of drawn characters": field(TEXT, lambda: "😀" * 2_400_000),
    "a cell field of line ends": field('row "{{ x }}" "1"', lambda: "\n" * 4_900_000),
    "a field as a symbol": field('qr "{{ x }}"', lambda: "a" * 4_900_000),
    "an amount of many digits": field('text "{{ x | money }}"', lambda: "9" * 4_900_000),
    "an amount with a vast exponent": {"a.rcpt": 'text "{{ x | money }}"', "d.json": '{"x": 1e999999}'},
    "an amount with a tiny exponent": {"a.rcpt": 'text "{{ (x + 1) | number }}"', "d.json": '{"x": 1e-999999}'},
    "a long date pattern": field("text \"{{ '2026-03-04' | date(x) }}\"", lambda: "d " * 2_400_000),
    "huge data": {"a.rcpt": TEXT, "d.json": '{"x": "' + "a" * 50_000_000 + '"}'},
    "deep JSON": {"a.rcpt": TEXT, "d.json": "[" * 5_000_000},
    "dense JSON": {"a.rcpt": TEXT, "d.json": "[" + "{},1.5," * 1_400_000 + "1]"},
    "a long number": {"a.rcpt": TEXT, "d.json": '{"x": 1e999999999}'},
    "dense TOML": {"a.rcpt": TEXT, "d.toml": "x = [" + "1," * 4_900_000 + "1]"},
    "deep TOML keys": {"a.rcpt": TEXT, "d.toml": "a." * 200_000 + "a = 1"},
    "dense YAML": {"a.rcpt": TEXT, "d.yaml": "- 1\n" * 2_400_000},
    "YAML aliases": {"a.rcpt": 'text "{{ a59 | sort }}"', "d.yaml": yaml_bomb("[{0}, {0}]")},
    "YAML merges": {"a.rcpt": TEXT, "d.yaml": yaml_bomb("{{<<: [{0}, {0}]}}")},
    "dense CSV": {"a.rcpt": TEXT, "d.csv": "a,b,c,d,e,f,g,h\n" + "1,2,3,4,5,6,7,8\n" * 600_000},
    "wide CSV": {"a.rcpt": TEXT, "d.csv": ",".join(f"c{n}" for n in range(900_000)) + "\n" + "1," * 899_999 + "1"},
    "dense ReceiptLine": {"a.receipt": "a|" * 249_000},
    "many ReceiptLine lines": {"a.receipt": "^a\n" * 160_000},
    "a stream that claims 4 GiB": {"a.bin": bytes.fromhex("1D384CFFFFFFFF3070")},
    "a stream of feeds": {"a.bin": b"\x1bd\xff" * 10_000_000},
    "a stream of resets": {"a.bin": b"\x1b@" * 15_000_000},
    "a stream of text": {"a.bin": b"a" * 31_000_000},
    "a stream that overprints": {"a.bin": b"\x1d!\x77" + b"WWWWW\x1b$\0\0" * 3_000_000},
    "a stream of macros": {"a.bin": b"\x1d:" + b"\x1bE\x01" * 600 + b"\x1d:" + b"\x1d^\xff\0\0" * 9999},
    "the largest raster": {"a.bin": bytes.fromhex("1D763003 0034 FF08") + b"\xaa" * 0x3400 * 0x8FF},
    "a long listing": {"a.txt": "LF\n" * 10_000_000},
}


def run(files):
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            content = content() if callable(content) else content
            Path(folder, name).write_bytes(content.encode() if isinstance(content, str) else content)
        first = next(iter(files))
        verb, out = {"a.bin": ("preview", "out.png"), "a.txt": ("asm", "out.bin")}.get(first, ("compile", "out.bin"))
        data = [f"-d{name}" for name in files if name.startswith("d.")]
        printer = f"{PRINTER}:two_color=true" if "a.img" in files else PRINTER
        command = ["timeout", 4 * SECONDS, RECEIPTC, verb, first, *data, "-p", printer, "-o", out]

        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

        with Process(command, cwd=folder, stderr=subprocess.PIPE, preexec_fn=cap) as process:
            return process, process.stderr.read()


def main(*words):
    failures, usages = 0, []
    for name in CASES:
        if words and not any(word in name for word in words):
            continue
        process, messages = run(CASES[name])
        usages.append(usage := process.usage)
        clean = usage.status in (0, 1) and "Traceback" not in messages and "MemoryError" not in messages
        failed = not clean or usage.seconds > SECONDS or usage.mebibytes >= MEBIBYTES
        failures += failed
        outcome = messages.partition("error: ")[2].partition("\n")[0][:80] if usage.status else "done"
        print(f"{'FAILED' * failed:7}{name:38}{usage.seconds:5.1f} s{usage.mebibytes:5.0f} MiB  {outcome}", flush=True)
    slowest, largest, _ = map(max, zip(*usages, strict=True))
    print(f"{len(usages)} inputs, {failures} failed; at most {slowest:.1f} s and {largest:.0f} MiB")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
