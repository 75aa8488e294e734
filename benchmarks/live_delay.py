"""Prints the delay from an edit to the new receipt in Chromium, which has to be on the PATH."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[1]
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
EDITS = 30
TARGET_MILLISECONDS = 100
# A template from the library takes longer to read, since it imports the library's components.
CASES = [
    ("examples/cafe.rcpt", ["wincor-th180"]),
    ("stdlib_templates/retail_sale.rcpt", ["wincor-th180"]),
    ("examples/cafe.rcpt", ["wincor-th180", "star-sm", "star-sp300"]),
]
# Gives the time of the first frame after every paper has decoded a picture with the word on it.
WHEN_SHOWN = """word => { window.shown = (async () => {
  const images = [...document.querySelectorAll(".print img")];
  while (!images.every((image) => image.alt.includes(word))) await new Promise((go) => setTimeout(go, 2));
  await Promise.all(images.map((image) => image.decode()));
  await new Promise(requestAnimationFrame);
  return Date.now();
})(); }"""


def delay(page, word, edit):
    """The milliseconds from the start of `edit` until the word is shown."""
    page.evaluate(WHEN_SHOWN, word)
    start = time.time() * 1000
    edit()
    shown = page.evaluate("window.shown")
    time.sleep(0.2)
    return shown - start


def edits_on_disk(page, source):
    text = source.read_text(encoding="utf-8")
    for number in range(EDITS):
        word = f"disk{number}x"
        yield delay(page, word, lambda word=word: source.write_text(f'{text}text "{word}"', encoding="utf-8"))


def keystrokes(page, source):
    """Presses one key at a time, inside the string of a new last line."""
    page.press("#source .cm-content", "Control+End")
    word = "key"
    delay(page, word, lambda: page.keyboard.insert_text(f'\ntext "{word}"'))
    page.keyboard.press("ArrowLeft")
    for _ in range(EDITS):
        word += "x"
        yield delay(page, word, lambda: page.keyboard.press("x"))


def measure(page, source, printers):
    for name, edits in {"On disk": edits_on_disk, "A keystroke": keystrokes}.items():
        times = list(edits(page, source))
        median = statistics.median(times)
        verdict = ""
        if edits is keystrokes and len(printers) == 1:
            verdict = f" target of {TARGET_MILLISECONDS} ms {'met' if median <= TARGET_MILLISECONDS else 'MISSED'}"
        print(f"| `{source.name}` | {len(printers)} | {name} | {median:.0f} ms | {max(times):.0f} ms |{verdict}")


def main():
    print("| Template | Printers | Edit | Median | Slowest |\n|---|---|---|---|---|")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        for name, printers in CASES:
            with tempfile.TemporaryDirectory() as scratch:
                source = shutil.copytree((ROOT / name).parent, Path(scratch, "copy")) / Path(name).name
                options = ["--no-open", *(f"-p{printer}" for printer in printers)]
                command = [sys.executable, "-m", "receiptc", "preview", source, *options]
                with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, browser.new_page() as page:
                    try:
                        page.goto(server.stdout.readline().split()[2])
                        page.wait_for_selector(".print img")
                        measure(page, source, printers)
                    finally:
                        server.terminate()


if __name__ == "__main__":
    main()
