"""The receipts in the page, in real Chromium."""

import re

import pytest
from live_page import expect_receipt, pick_printer, write
from PIL import Image
from playwright.sync_api import expect
from support import TH180

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.rendering import render_file
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator


def job_in(folder, printer, name="Ada"):
    return receiptc.load(folder / "sale.rcpt").compile({"name": name}, printer)


def click_on_paper(page, down):
    """Near the left edge, at a share of the paper's length."""
    image = page.locator(".print img").first
    expect(image).to_have_js_property("complete", True)
    image.click(position={"x": 10, "y": image.bounding_box()["height"] * down})


def test_printers_and_widths_are_found_stand_side_by_side_and_outlast_a_reload(visit):
    page = visit("sale.rcpt", "-p", "star-sm:width=384")
    images = page.locator(".print img")
    expect(images).to_have_js_property("naturalWidth", 384)
    page.select_option(".width", "832")
    expect(images).to_have_js_property("naturalWidth", 832)
    page.reload()
    expect(images).to_have_js_property("naturalWidth", 832)
    page.click(".model")
    expect(page.locator("#models li")).to_have_count(len(receiptc.printers()))
    page.keyboard.insert_text("no such printer")
    expect(page.locator("#models")).not_to_contain_text("Epson")
    expect(page.locator("#models")).to_contain_text("generic-80")
    page.keyboard.press("Escape")
    pick_printer(page, ".model", "EPSON tm-t88v")
    expect(images).to_have_js_property("naturalWidth", 512)
    pick_printer(page, "#add", "th180")
    page.reload()
    expect(page.locator(".model")).to_have_text(["Epson TM-T88V", "Wincor Nixdorf TH180"])
    expect(images.first).to_have_js_property("naturalWidth", 512)
    expect(images.nth(1)).to_have_js_property("naturalWidth", 576)
    first, second = (image.bounding_box() for image in images.all())
    assert first["y"] == second["y"]
    assert first["x"] + first["width"] < second["x"]
    page.locator(".remove").first.click()
    expect(images).to_have_js_property("naturalWidth", 576)
    page.click("#zoom")
    expect(images).to_have_js_property("clientWidth", 576)


def test_a_warning_names_the_printer_that_it_is_about(visit, folder):
    (folder / "sale.rcpt").write_text("drawer")
    page = visit("sale.rcpt", "-p", TH180, "-p", "star-sm")
    expect(page.locator("#problems li")).to_contain_text("(star-sm)")


@pytest.mark.parametrize("printer", [TH180, "star-sp300"])
def test_a_click_shows_the_source_line_and_its_bytes(visit, printer):
    page = visit("sale.rcpt", "-p", printer)
    click_on_paper(page, 0.7)
    expect(page.locator("#origin")).to_contain_text("sale.rcpt:2")
    expect(page.locator("#source .chosen")).to_have_text('text "Goodbye"')
    expect(page.locator("#commands")).to_contain_text("47 6F 6F 64 62 79 65")
    expect(page.locator("#commands")).not_to_contain_text("Hello")
    paper, frame = page.locator(".print img").bounding_box(), page.locator(".highlight").bounding_box()
    assert frame["y"] < paper["y"] + 0.7 * paper["height"] < frame["y"] + frame["height"]
    write(page, "data", '{"name": "Grace"}')
    expect(page.locator("#inspector")).to_be_hidden()


def test_the_line_under_the_caret_is_framed_on_the_paper(visit, folder):
    (folder / "sale.rcpt").write_text('text "Top"\nfor n in [1, 2, 3]:\n  text "{{ n }}"')
    page = visit()
    page.press("#source .cm-content", "Control+End")
    expect(page.locator(".highlight")).to_have_count(3)
    page.keyboard.press("Control+Home")
    expect(page.locator(".highlight")).to_have_count(1)


def test_figures_and_downloads(visit, folder):
    (folder / "sale.rcpt").write_text('text "{{ name }}"\nfeed 50mm\nqr "a"')
    page, job = visit("sale.rcpt", "-p", "star-sp300"), job_in(folder, "star-sp300")
    picture = receiptc.render(job)
    size, length, seconds = re.fullmatch(r"(.+) bytes · (.+) mm · (.+) s", page.inner_text(".figures")).groups()
    assert (size, seconds) == (f"{len(job):,}", f"{len(job) * 10 / 9600:.2f}")
    # The picture is at true proportions, and 66 mm wide.
    assert int(length) == pytest.approx(66 * picture.height / picture.width, abs=2)
    files = {}
    for kind in ("bin", "png", "svg"):
        with page.expect_download() as download:
            page.click(f".downloads .{kind}")
        assert download.value.suggested_filename == f"sale.star-sp300.{kind}"
        files[kind] = download.value.path()
    assert files["bin"].read_bytes() == bytes(job)
    assert files["svg"].read_bytes() == render_file(job, "svg")
    with Image.open(files["png"]) as downloaded:
        assert downloaded.tobytes() == picture.tobytes()


def test_a_byte_stream_is_shown_with_its_listing(visit, folder):
    (folder / "till.bin").write_bytes(b"\x1b@One\n\x1bE\x01Two\n")
    page = visit("till.bin", "-p", TH180)
    expect(page.locator(".print img")).to_have_attribute("alt", "One\nTwo\n")
    expect(page.locator(".cm-content")).to_have_attribute("aria-readonly", "true")
    click_on_paper(page, 0.7)
    expect(page.locator(".chosen")).to_contain_text("000009  54 77 6F")
    (folder / "till.bin").write_bytes(b"Three\n\x1dv0\x00\x10")
    expect(page.locator(".print img")).to_have_attribute("alt", "Three\n")
    expect(page.locator("#problems")).to_contain_text("byte 6")
    expect(page.locator(".cm-line:has(.cm-lintRange-warning)")).to_contain_text("1D 76 30")


def test_a_receiptline_document_has_no_data(visit, folder):
    (folder / "menu.receipt").write_text("Tea | 2.00")
    page = visit("menu.receipt")
    expect(page.locator(".print img")).to_have_attribute("alt", re.compile("^Tea +2.00"))
    expect(page.locator(".cm-content")).to_have_count(1)


def test_a_picture_has_no_editor(visit, folder):
    Image.new("1", (100, 50)).save(folder / "photo.png")
    page = visit("photo.png")
    expect_receipt(page, "[image]")
    expect(page.locator(".cm-content")).to_have_count(0)
    (folder / "photo.png").write_text("no picture")
    expect(page.locator("#problems .error")).to_be_in_viewport()


def test_a_narrow_window_shows_the_whole_width_of_the_paper(visit):
    page = visit("sale.rcpt", "-p", "star-sm:width=832")
    page.set_viewport_size({"width": 380, "height": 700})
    for part in (".paper", "a.png", "#add", "#source .save"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)


def test_the_button_sends_the_text_in_the_page_for_the_printer_of_the_command_line(visit, folder):
    jobs, faults = [], Faults(paper_out=True)
    with Emulator(load_profile(TH180), "127.0.0.1:0", jobs.append, faults).running() as emulator:
        page = visit("sale.rcpt", "-p", TH180, "--to", emulator.url)
        page.click("#send")
        expect(page.locator("#notice.bad")).to_contain_text("paper")
        faults.paper_out = False
        write(page, "data", "{}")
        page.click("#send")
        expect(page.locator("#notice.bad")).to_contain_text("name")
        write(page, "data", '{"name": "Grace"}')
        pick_printer(page, ".model", "sp300")
        page.dblclick("#send")
        expect(page.locator("#notice")).to_contain_text("printed")
        emulator.settle()
    [received] = jobs
    assert received.count(bytes(job_in(folder, TH180, "Grace"))) == 1


def test_the_button_prints_on_a_device_as_soon_as_it_is_named(visit, folder):
    jobs, page = [], visit()
    expect(page.locator("#send")).to_be_hidden()
    with Emulator(load_profile("star-sm"), "127.0.0.1:0", jobs.append, Faults()).running() as emulator:
        (folder / "receiptc.toml").write_text(
            f'[device.till]\nprinter = "{TH180}"\nto = "file://till.bin"\n'
            f'[device.van]\nprinter = "star-sm"\nto = "{emulator.url}"\n'
        )
        page.select_option("#device", "van")
        page.click("#send")
        expect(page.locator("#notice")).to_contain_text("van: ")
        emulator.settle()
    assert [bytes(job_in(folder, "star-sm")) in received for received in jobs] == [True]
    assert not (folder / "till.bin").exists()
