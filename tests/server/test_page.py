"""The page of devices and jobs, in Chromium."""

import pytest
from playwright.sync_api import expect, sync_playwright
from server.harness import ThreadServer, add_device, eventually
from support import program

FLAGS = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)


@pytest.mark.slow
def test_the_page(folder, sink, closing):
    add_device(folder, sink.switch_on().url, name="till", check_status=False)
    add_device(folder, "cloudprnt://00:11:62:aa:bb:cc", "star-mc-print3", name="bar", password="for-the-bar")
    (folder / "<b>.rcpt").write_text('text "B"')
    server = closing(ThreadServer(folder, token="token"))
    sent = server.print("till", "A")
    assert server.ending(sent) == "sent"
    waiting = server.post("/print/%3Cb%3E?device=bar").json["id"]

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program("chromium"), args=FLAGS.split()).new_page()
        faults = []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.goto(server.url)
        for token, notice in (("wrong", "That token is wrong."), ("token", "")):
            page.fill("#token", token)
            page.press("#token", "Enter")
            expect(page.locator("#notice")).to_have_text(notice)

        expect(page.locator("#devices li").nth(1)).to_contain_text("1 waiting")
        expect(page.locator("#job-title")).to_have_text("<b> on bar: queued")
        expect(page.locator("#paper")).to_have_js_property("naturalWidth", 576)
        page.click("#cancel")
        expect(page.locator(f"[data-id='{waiting}'] .state")).to_have_text("cancelled")

        page.click(f"[data-id='{sent}']")
        expect(page.locator("#job-facts")).to_contain_text(sent)
        page.click("#reprint")
        expect(page.locator("#jobs li").first).to_contain_text("line (reprint)")
        eventually(lambda: sink.words == ["A", "A"])
        page.select_option("#filter", "cancelled")
        expect(page.locator("#jobs li")).to_have_count(1)
        assert not faults
