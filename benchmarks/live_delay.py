"""Prints the delay from an edit to the new receipt in Chromium."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

EXAMPLES = Path(__file__).parents[1] / "examples"
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
EDITS = 30
# Gives the time of the first frame after every paper has decoded a picture with the word on it.
WHEN_SHOWN = """word => { window.shown = (async () => {
  const images = [...document.images];
  while (!images.every((image) => image.alt.includes(word))) await new Promise((go) => setTimeout(go, 2));
  await Promise.all(images.map((image) => image.decode()));
  await new Promise(requestAnimationFrame);
  return Date.now();
})(); }"""


def delays(page, name, edit):
    for number in range(EDITS):
        word = f"{name}{number}x"
        page.evaluate(WHEN_SHOWN, word)
        start = time.time() * 1000
        edit(word)
        yield page.evaluate("window.shown") - start
        time.sleep(0.2)


def measure(page, source, printers):
    text = (EXAMPLES / source.name).read_text(encoding="utf-8")
    edits = {
        "disk": lambda word: source.write_text(f'{text}text "{word}"', encoding="utf-8"),
        "page": lambda word: page.keyboard.insert_text(f'\ntext "{word}"'),
    }
    for name, edit in edits.items():
        page.press("#source textarea", "Control+End")
        times = sorted(delays(page, name, edit))
        print(f"{printers} printers, edit in {name}: median {statistics.median(times):.0f} ms, slowest {times[-1]:.0f}")


def main():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        source = shutil.copytree(EXAMPLES, Path(scratch, "examples")) / "cafe.rcpt"
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        for printers in (["wincor-th180"], ["wincor-th180", "star-sm", "star-sp300"]):
            command = [sys.executable, "-m", "receiptc", "preview", source, "--no-open", *(f"-p{p}" for p in printers)]
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, browser.new_page() as page:
                try:
                    page.goto(server.stdout.readline().split()[2])
                    page.wait_for_selector("img")
                    measure(page, source, len(printers))
                finally:
                    server.terminate()


if __name__ == "__main__":
    main()
