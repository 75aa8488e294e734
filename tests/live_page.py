"""Steps that the tests of the live preview take in its page."""

import re

from playwright.sync_api import expect


def write(page, role, text):
    """Puts a text in the place of all that the editor of the "source" or the "data" holds."""
    page.press(f"#{role} .cm-content", "Control+a")
    page.keyboard.insert_text(text)


def expect_text(page, role, text):
    # Unlike a string, a pattern is compared with its blanks.
    lines = [re.compile(f"^{re.escape(line)}$") for line in text.split("\n")]
    expect(page.locator(f"#{role} .cm-line")).to_have_text(lines)


def expect_receipt(page, text):
    expect(page.locator(".printer:not(.outdated) img")).to_have_attribute("alt", re.compile(re.escape(text)))


def pick_printer(page, opener, words):
    """Takes the first printer that a search finds."""
    page.click(opener)
    page.keyboard.insert_text(words)
    page.keyboard.press("Enter")
    expect(page.locator("#picker")).to_be_hidden()
