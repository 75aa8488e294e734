"""Gives the command line hostile input under a 1 GiB memory cap. Each run has to end cleanly within 5 seconds."""

import io
import resource
import struct
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

from measuring import PRINTER, RECEIPTC, Process
from PIL import Image

MEMORY, SECONDS = 1 << 30, 5


def png(width, height, claimed=None, mode="1"):
    file = io.BytesIO()
    Image.new(mode, (width, height)).save(file, "PNG", compress_level=1)
    content = file.getvalue()
    header = b"IHDR" + struct.pack(">II", *claimed or (width, height)) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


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
            Path(folder, name).write_bytes(content.encode() if isinstance(content, str) else content)
        first = next(iter(files))
        verb, out = {"a.bin": ("preview", "out.png"), "a.txt": ("asm", "out.bin")}.get(first, ("compile", "out.bin"))
        data = [f"-d{name}" for name in files if name.startswith("d.")]
        command = ["timeout", 4 * SECONDS, RECEIPTC, verb, first, *data, "-p", PRINTER, "-o", out]

        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

        with Process(command, cwd=folder, stderr=subprocess.PIPE, preexec_fn=cap) as process:
            return process, process.stderr.read()


def main(*names):
    failures, usages = 0, []
    for name in names or CASES:
        process, messages = run(CASES[name])
        usages.append(usage := process.usage)
        clean = usage.status in (0, 1) and "Traceback" not in messages and "MemoryError" not in messages
        failures += (failed := not clean or usage.seconds > SECONDS)
        outcome = messages.partition("error: ")[2].partition("\n")[0][:80] if usage.status else "done"
        print(f"{'FAILED' * failed:7}{name:36}{usage.seconds:5.1f} s{usage.mebibytes:5.0f} MiB  {outcome}", flush=True)
    slowest, largest, _ = map(max, zip(*usages, strict=True))
    print(f"{len(usages)} inputs, {failures} failed; at most {slowest:.1f} s and {largest:.0f} MiB")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
