"""Edits in the page and on disk, in real Chromium."""

import re

from live_page import expect_receipt, expect_text, write
from PIL import Image
from playwright.sync_api import expect

from receiptc.compiler.script.files import library_folder


def test_source_and_data_are_edited_and_saved(visit, folder):
    page = visit()
    expect_receipt(page, "Hello Ada")
    write(page, "source", 'text "Welcome {{ name }}"')
    write(page, "data", '{"name": "Grace"}')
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
    page.click("#sample")
    expect_receipt(page, "Hello Name")
    page.click("#data .save")
    expect(page.locator("#data .state")).to_be_empty()
    assert (folder / "sale.json").read_text() == '{\n  "name": "Name"\n}\n'


def test_edits_on_disk_reach_the_paper_and_can_be_undone(visit, folder):
    page = visit()
    (folder / "sale.json").write_text('{"name": "Eve"}')
    expect_receipt(page, "Hello Eve")
    page.click("#notice button")
    expect_receipt(page, "Hello Ada")
    expect(page.locator("#data .state")).to_have_text("edited")
    (folder / "parts").mkdir()
    (folder / "sale.new").write_text('include "parts/top"')
    (folder / "sale.new").replace(folder / "sale.rcpt")
    expect_text(page, "source", 'include "parts/top"')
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
        expect(page.locator(".print img")).to_have_js_property("naturalHeight", height)
    (folder / "till.toml").write_text("extends = ")
    expect(page.locator("#problems")).to_contain_text("till.toml")
    (folder / "till.toml").write_text('extends = "generic-58"')
    expect(page.locator(".print img")).to_have_js_property("naturalWidth", 384)


def test_a_change_on_disk_and_unsaved_text_both_survive(visit, folder):
    page, source = visit(), folder / "sale.rcpt"
    write(page, "source", 'text "Mine"')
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

    write(page, "source", 'text "Mine again"')
    source.write_text('text "Theirs again"')
    expect(page.locator("#source .conflict")).to_be_visible()
    page.click("#source .theirs")
    expect_receipt(page, "Theirs")
    page.press("#source .cm-content", "Control+z")
    expect_receipt(page, "Mine again")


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
    expect(page.locator("#data .cm-content")).to_have_attribute("aria-readonly", "true")
    (folder / "sale.json").write_bytes('{"name": "Zoë"}'.encode())
    expect_receipt(page, "Hello Zoë")


def test_all_errors_are_underlined_and_the_last_good_receipt_stays(visit):
    page = visit("sale.rcpt", "-p", "star-sm")
    # The emoji is one column for the server, and two units for the browser.
    write(page, "source", 'text "😀" blod\nqrcode "a"\ntext "{{ name }}" size=')
    expect(page.locator("#problems .error")).to_have_count(3)
    expect(page.locator("#source .cm-lintRange-error")).to_contain_text(["blod", "qrcode"])
    expect(page.locator(".outdated img")).to_have_attribute("alt", re.compile("Hello Ada"))
    expect(page.locator("a.bin")).to_be_hidden()
    page.get_by_role("button", name="Change to 'bold'").click()
    expect(page.locator("#problems .error")).to_have_count(2)
    page.locator("#problems .problem").first.click()
    page.keyboard.insert_text("# ")
    expect_text(page, "source", 'text "😀" bold\n# qrcode "a"\ntext "{{ name }}" size=')

    write(page, "source", 'text "c"\n\ndrawer')
    expect(page.locator("#source .cm-lintRange-warning")).to_have_text("drawer")
    expect_receipt(page, "c")
    write(page, "data", '{\n"name": Ada}')
    expect(page.locator("#data .cm-lintRange-error")).to_contain_text("Ada")


def test_keys_close_quotes_indent_comment_and_format(visit):
    page = visit()
    write(page, "source", "box:")
    page.keyboard.type('\ntext   "{{ name }}" size=1\n')
    page.keyboard.insert_text("feed 1")
    typed = 'box:\n  text   "{{ name }}" size=1\n  feed 1'
    steps = [
        ("Control+a", typed),
        ("Tab", '  box:\n    text   "{{ name }}" size=1\n    feed 1'),
        ("Shift+Tab", typed),
        ("Control+/", '# box:\n#   text   "{{ name }}" size=1\n#   feed 1'),
        ("Control+/", typed),
        ("Shift+Alt+F", 'box:\n  text "{{ name }}" size=1\n  feed 1\n'),
        ("Control+z", typed),
    ]
    for key, text in steps:
        page.keyboard.press(key)
        expect_text(page, "source", text)


def test_words_are_completed_and_explained(visit):
    page = visit()
    page.locator("#source .cm-line span", has_text="name").hover()
    expect(page.locator(".cm-tooltip-hover code")).to_have_text('"Ada"')
    page.mouse.move(0, 0)
    write(page, "data", '{"guest": "Grace"}')
    write(page, "source", 'text "😀" al')
    expect(page.locator(".cm-completionInfo")).to_contain_text("center")
    page.locator(".cm-completionLabel", has_text=re.compile("^align$")).click()
    page.locator(".cm-completionLabel", has_text="center").click()
    page.keyboard.insert_text('\ntext "{{ gu')
    page.locator(".cm-completionLabel", has_text="guest").click()
    page.keyboard.insert_text(' }}"\ncut')
    expect(page.locator(".cm-completionLabel").first).to_have_text("cut")
    page.keyboard.press("Enter")
    expect_text(page, "source", 'text "😀" align=center\ntext "{{ guest }}"\ncut\n')


def test_a_new_template_is_started_from_the_gallery(visit, folder):
    page = visit("new.rcpt")
    page.get_by_role("button", name="Queue ticket").click()
    expect_receipt(page, "Town Hall")
    assert not (folder / "new.rcpt").exists()
    page.keyboard.press("Control+s")
    expect(page.locator("#notice")).to_have_text("Saved new.rcpt and new.json")
    for suffix in ("rcpt", "json"):
        assert (folder / f"new.{suffix}").read_text() == (library_folder() / f"queue_ticket.{suffix}").read_text()


def test_the_gallery_keeps_the_users_data_unless_asked_and_can_be_undone(visit):
    page = visit()
    page.click("#open-gallery")
    page.get_by_role("button", name="First receipt").click()
    expect(page.locator("#source .state")).to_have_text("edited")
    expect_text(page, "data", '{"name": "Ada"}\n')
    page.click("#notice button")
    page.click("#open-gallery")
    page.check("#replace-data")
    page.get_by_role("button", name="First receipt").click()
    expect_receipt(page, "My Shop")
    page.click("#notice button")
    expect_receipt(page, "Hello Ada")


def test_text_is_never_taken_for_html(visit, folder):
    markup = "<img id=x src=x>"
    (folder / "sale.json").write_text(f'{{"name": "{markup}"}}')
    (folder / "sale.rcpt").write_text(f'text "{{{{ name }}}}" # {markup}')
    page = visit()
    expect_receipt(page, markup)
    page.click(".print img", position={"x": 5, "y": 5})
    for part in ("#source .cm-content", "#data .cm-content", "#origin-source", "#commands"):
        expect(page.locator(part)).to_contain_text(markup)
    page.locator("#source .cm-line span", has_text="name").hover()
    expect(page.locator(".cm-tooltip-hover")).to_contain_text(markup)
    write(page, "source", 'image "{{ name }}"')
    expect(page.locator("#problems")).to_contain_text(markup)
    expect(page.locator("#x")).to_have_count(0)
