"""Edits in the page and on disk, in real Chromium."""

import re

from PIL import Image
from playwright.sync_api import expect


def expect_receipt(page, text):
    expect(page.locator(".printer:not(.outdated) img")).to_have_attribute("alt", re.compile(re.escape(text)))


def test_source_and_data_are_edited_and_saved(visit, folder):
    page = visit()
    expect_receipt(page, "Hello Ada")
    page.fill("#source textarea", 'text "Welcome {{ name }}"')
    page.fill("#data textarea", '{"name": "Grace"}')
    expect_receipt(page, "Welcome Grace")
    assert "Hello" in (folder / "sale.rcpt").read_text()
    page.click("#source .save")
    expect(page.locator("#source .state")).to_be_empty()
    assert (folder / "sale.rcpt").read_text() == 'text "Welcome {{ name }}"'
    assert "Ada" in (folder / "sale.json").read_text()
    page.keyboard.press("Control+s")
    expect(page.locator("#data .state")).to_be_empty()
    assert (folder / "sale.json").read_text() == '{"name": "Grace"}'


def test_data_can_be_started_in_the_page(visit, folder):
    (folder / "sale.json").unlink()
    page = visit()
    expect(page.locator("#problems")).to_contain_text("name")
    page.fill("#data textarea", '{"name": "Grace"}')
    page.click("#data .save")
    expect(page.locator("#data .state")).to_be_empty()
    assert (folder / "sale.json").read_text() == '{"name": "Grace"}'


def test_edits_on_disk_reach_the_paper(visit, folder):
    page = visit()
    (folder / "sale.json").write_text('{"name": "Eve"}')
    expect_receipt(page, "Hello Eve")
    (folder / "parts").mkdir()
    (folder / "sale.new").write_text('include "parts/top"')
    (folder / "sale.new").replace(folder / "sale.rcpt")
    expect(page.locator("#source textarea")).to_have_value('include "parts/top"')
    expect(page.locator("#problems")).to_contain_text("there is no file")
    (folder / "parts/top.rcpt").write_text('txet "One"')
    expect(page.locator("#problems")).to_contain_text("top.rcpt:1")
    expect(page.locator("#problems code")).to_have_text('txet "One"')
    for word in ("One", "Two"):
        (folder / "parts/top.rcpt").write_text(f'text "{word}"')
        expect_receipt(page, word)


def test_images_and_profiles_are_watched(visit, folder):
    (folder / "art").mkdir()
    (folder / "art/logo.png").write_text("not yet a picture")
    (folder / "sale.rcpt").write_text('image "art/logo.png"')
    (folder / "till.toml").write_text('extends = "wincor-th180"')
    page = visit("sale.rcpt", "-p", "till.toml")
    expect(page.locator("#problems .error")).to_be_visible()
    for height in (80, 160):
        Image.new("1", (80, height)).save(folder / "art/logo.png")
        expect(page.locator("img")).to_have_js_property("naturalHeight", height)
    (folder / "till.toml").write_text("extends = ")
    expect(page.locator("#problems")).to_contain_text("till.toml")
    (folder / "till.toml").write_text('extends = "generic-58"')
    expect(page.locator("img")).to_have_js_property("naturalWidth", 384)


def test_a_change_on_disk_and_unsaved_text_both_survive(visit, folder):
    page, source = visit(), folder / "sale.rcpt"
    page.fill("#source textarea", 'text "Mine"')
    source.write_text('text "Theirs"')
    expect(page.locator("#source .conflict")).to_be_visible()
    page.click("#source .save")
    expect(page.locator("#notice")).to_contain_text("not overwritten")
    assert source.read_text() == 'text "Theirs"'
    expect_receipt(page, "Mine")
    page.click("#source .mine")
    page.click("#source .save")
    expect(page.locator("#notice")).to_have_text("Saved sale.rcpt")
    assert source.read_text() == 'text "Mine"'

    page.fill("#source textarea", 'text "Mine again"')
    source.write_text('text "Theirs again"')
    expect(page.locator("#source .conflict")).to_be_visible()
    page.click("#source .theirs")
    expect_receipt(page, "Theirs")


def test_a_deleted_file_can_be_saved_again(visit, folder):
    page, text = visit(), (folder / "sale.rcpt").read_text()
    (folder / "sale.rcpt").unlink()
    expect(page.locator("#source .state")).to_have_text("not on disk")
    page.click("#source .save")
    expect(page.locator("#source .state")).to_be_empty()
    assert (folder / "sale.rcpt").read_text() == text


def test_a_file_in_a_legacy_code_page_is_named_and_left_alone(visit, folder):
    (folder / "sale.json").write_bytes('{"name": "Zoë"}'.encode("cp1252"))
    page = visit()
    expect(page.locator("#problems li")).to_have_text(re.compile("sale.json:1.*legacy code page"))
    expect(page.locator("#data textarea")).not_to_be_editable()
    (folder / "sale.json").write_bytes('{"name": "Zoë"}'.encode())
    expect_receipt(page, "Hello Zoë")


def test_errors_stand_at_their_line_and_the_last_good_receipt_stays(visit):
    page = visit("sale.rcpt", "-p", "star-sm")
    page.fill("#source textarea", 'text "a"\ntext "b" blod')
    expect(page.locator("#source .lines > :nth-child(2)")).to_have_class("error")
    expect(page.locator("#problems")).to_contain_text("did you mean 'bold'")
    expect(page.locator(".outdated img")).to_have_attribute("alt", re.compile("Hello Ada"))
    expect(page.locator(".outdated img")).to_be_visible()
    expect(page.locator("a.bin")).to_be_hidden()
    page.click("#problems button")
    page.keyboard.type("bold #")
    expect(page.locator("#source textarea")).to_have_value('text "a"\ntext "b" bold #blod')
    expect(page.locator("#problems li")).to_have_count(0)

    page.fill("#source textarea", 'text "c"\n\ndrawer')
    expect(page.locator("#source .lines > :nth-child(3)")).to_have_class("warning")
    expect_receipt(page, "c")
    page.fill("#data textarea", '{\n"name": Ada}')
    expect(page.locator("#data .lines > :nth-child(2)")).to_have_class("error")


def test_keys_indent_and_comment(visit):
    page = visit()
    area = page.locator("#source textarea")
    area.fill("box:")
    page.keyboard.type("\nrule\nfeed")
    steps = [
        ("Control+a", "box:\n  rule\n  feed"),
        ("Tab", "  box:\n    rule\n    feed"),
        ("Shift+Tab", "box:\n  rule\n  feed"),
        ("Control+/", "# box:\n  # rule\n  # feed"),
        ("Control+/", "box:\n  rule\n  feed"),
        ("Control+z", "# box:\n  # rule\n  # feed"),
    ]
    for key, text in steps:
        page.keyboard.press(key)
        expect(area).to_have_value(text)
        assert page.locator("#source .lines > div").all_text_contents() == text.split("\n")
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(area).not_to_be_focused()


def test_text_is_never_taken_for_html(visit, folder):
    markup = "<img id=x src=x>"
    (folder / "sale.json").write_text(f'{{"name": "{markup}"}}')
    (folder / "sale.rcpt").write_text(f'text "{{{{ name }}}}" # {markup}')
    page = visit()
    expect_receipt(page, markup)
    page.click("img", position={"x": 5, "y": 5})
    for part in ("#source .lines", "#data .lines", "#origin-source", "#commands"):
        expect(page.locator(part)).to_contain_text(markup)
    page.fill("#source textarea", 'image "{{ name }}"')
    expect(page.locator("#problems")).to_contain_text(markup)
    expect(page.locator("#x")).to_have_count(0)
