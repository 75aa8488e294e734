"""The receipts in the page, in real Chromium."""

import re

import pytest
from PIL import Image
from playwright.sync_api import expect
from support import TH180

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator


def job_in(folder, printer, name="Ada"):
    return receiptc.load(folder / "sale.rcpt").compile({"name": name}, printer)


def click_on_paper(page, down):
    """Near the left edge, at a share of the paper's length."""
    image = page.locator("img").first
    page.wait_for_function("document.querySelector('img').complete")
    image.click(position={"x": 10, "y": image.bounding_box()["height"] * down})


def test_printers_and_widths_are_picked_and_stand_side_by_side(visit):
    page = visit("sale.rcpt", "-p", "star-sm:width=384")
    images = page.locator("img")
    expect(images).to_have_js_property("naturalWidth", 384)
    page.select_option(".width", "832")
    expect(images).to_have_js_property("naturalWidth", 832)
    assert sorted(page.locator(".model option").all_text_contents()) == receiptc.printers()
    page.select_option(".model", "epson-tm-t88v")
    expect(images).to_have_js_property("naturalWidth", 512)
    page.click("#add")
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
    paper, frame = page.locator("img").bounding_box(), page.locator(".highlight").bounding_box()
    assert frame["y"] < paper["y"] + 0.7 * paper["height"] < frame["y"] + frame["height"]
    page.fill("#data textarea", '{"name": "Grace"}')
    expect(page.locator("#inspector")).to_be_hidden()


def test_the_line_under_the_caret_is_framed_on_the_paper(visit, folder):
    (folder / "sale.rcpt").write_text('text "Top"\nfor n in [1, 2, 3]:\n  text "{{ n }}"')
    page = visit()
    page.press("#source textarea", "Control+End")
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
    for kind in ("bin", "png"):
        with page.expect_download() as download:
            page.click(f"a.{kind}")
        assert download.value.suggested_filename == f"sale.star-sp300.{kind}"
        files[kind] = download.value.path()
    assert files["bin"].read_bytes() == bytes(job)
    with Image.open(files["png"]) as downloaded:
        assert downloaded.tobytes() == picture.tobytes()


def test_a_byte_stream_is_shown_with_its_listing(visit, folder):
    (folder / "till.bin").write_bytes(b"\x1b@One\n\x1bE\x01Two\n")
    page = visit("till.bin", "-p", TH180)
    expect(page.locator("img")).to_have_attribute("alt", "One\nTwo\n")
    expect(page.locator("textarea")).not_to_be_editable()
    click_on_paper(page, 0.7)
    expect(page.locator(".chosen")).to_contain_text("000009  54 77 6F")
    (folder / "till.bin").write_bytes(b"Three\n\x1dv0\x00\x10")
    expect(page.locator("img")).to_have_attribute("alt", "Three\n")
    expect(page.locator("#problems")).to_contain_text("byte 6")
    expect(page.locator(".lines > .warning")).to_contain_text("1D 76 30")


def test_a_receiptline_document_has_no_data(visit, folder):
    (folder / "menu.receipt").write_text("Tea | 2.00")
    page = visit("menu.receipt")
    expect(page.locator("img")).to_have_attribute("alt", re.compile("^Tea +2.00"))
    expect(page.locator("textarea")).to_have_count(1)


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
        page.fill("#data textarea", "{}")
        page.click("#send")
        expect(page.locator("#notice.bad")).to_contain_text("name")
        page.fill("#data textarea", '{"name": "Grace"}')
        page.select_option(".model", "star-sp300")
        page.dblclick("#send")
        expect(page.locator("#notice")).to_contain_text("printed")
        emulator.settle()
    [received] = jobs
    assert received.count(bytes(job_in(folder, TH180, "Grace"))) == 1
