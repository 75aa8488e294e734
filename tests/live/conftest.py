import contextlib
import json
import re
from http.client import HTTPConnection
from threading import Thread

import pytest
from playwright.sync_api import expect, sync_playwright
from support import program

from receiptc.live import server

FLAGS = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)


class Preview:
    def __init__(self, running):
        self.url, self.address = running.url, running.server_address

    def request(self, method, path, body=b"", **headers):
        """A header that is None is left out."""
        headers = {"Origin": self.url.rstrip("/"), **headers}
        with contextlib.closing(HTTPConnection(*self.address, timeout=30)) as connection:
            connection.request(method, path, body, {name: value for name, value in headers.items() if value})
            response = connection.getresponse()
            return response.status, response.read()

    def call(self, route, **request):
        status, body = self.request("POST", f"/{route}", json.dumps(request))
        return status, json.loads(body)


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "shop"
    folder.mkdir()
    (folder / "sale.rcpt").write_text('text "Hello {{ name }}"\ntext "Goodbye"\n')
    (folder / "sale.json").write_text('{"name": "Ada"}\n')
    return folder


@pytest.fixture
def preview(cli, folder, monkeypatch):
    """Runs `receiptc preview` in the folder, with its server on a thread."""
    monkeypatch.chdir(folder)
    with contextlib.ExitStack() as cleanup:
        started = []

        def serve(workspace, port, open_browser):
            running = cleanup.enter_context(server.LiveServer(workspace, port))
            Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
            cleanup.callback(running.shutdown)
            started.append(running)

        def start(*arguments):
            outcome = cli("preview", *arguments or ["sale.rcpt"])
            assert outcome.status == 0, outcome.err
            return Preview(started[-1])

        monkeypatch.setattr(server, "serve", serve)
        yield start


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"), args=FLAGS.split())


def breaks_the_policy(message):
    """Chromium itself tries to keep the colour of text that is typed over. That is refused, and does no harm."""
    is_chromiums_own = message.text.startswith("Applying inline style") and not message.location["url"].endswith(".js")
    return "Content Security Policy" in message.text and not is_chromiums_own


@pytest.fixture
def visit(browser, preview):
    """Opens the preview. Its page must throw nothing, keep to its security policy, and ask no other server."""
    page, faults = browser.new_page(viewport={"width": 1400, "height": 900}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: breaks_the_policy(message) and faults.append(message.text))

    def start(*arguments):
        url = preview(*arguments).url
        own = re.compile(f"{re.escape(url)}|data:")
        page.on("request", lambda request: own.match(request.url) or faults.append(request.url))
        page.goto(url)
        expect(page.locator(".figures").first).not_to_be_empty()
        return page

    yield start
    page.close()
    assert not faults
