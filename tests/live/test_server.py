"""The command line, and what the server lets through."""

import base64
import codecs
import json
import re
import socket
import subprocess
import sys
from http.client import HTTPConnection

import pytest
from PIL import Image
from support import TH180

from receiptc.live.routes import ROUTES


def version_of(live, role="source"):
    return live.call("state")[1]["files"][role]["version"]


def test_the_command_serves_on_loopback_and_opens_the_browser(folder, monkeypatch):
    monkeypatch.setenv("BROWSER", f"{sys.executable} -c 'import sys; print(\"opened\", sys.argv[1])' %s")
    command = [sys.executable, "-m", "receiptc", "preview", str(folder / "sale.rcpt")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            url, port = re.search(r"(http://127\.0\.0\.1:(\d+)/)", process.stdout.readline()).groups()
            assert process.stdout.readline() == f"opened {url}\n"
            connection = HTTPConnection("127.0.0.1", int(port), timeout=30)
            connection.request("GET", "/")
            response = connection.getresponse()
            assert b"<title>receiptc" in response.read()
            assert response.headers["Content-Security-Policy"] == (
                "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
            )
            connection.close()
        finally:
            process.terminate()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("missing.bin", 1, "missing.bin: error: cannot read the file"),
        ("missing.png", 1, "missing.png: error: cannot read the file"),
        ("new.rcpt -o new.png", 1, "hint: `receiptc preview new.rcpt` offers to start it"),
        ("sael.rcpt -o sale.png", 1, "did you mean 'sale.rcpt'?"),
        ("sale.rcpt -d missing.json", 1, "missing.json: error: cannot read the file"),
        ("sale.rcpt -p wincor-th18", 1, "did you mean 'wincor-th180'"),
        ("sale.rcpt -p star-sm --to tpc://127.0.0.1", 1, "did you mean 'tcp'"),
        ("-", 2, "standard input"),
        ("sale.rcpt -d sale.json -d sale.json", 2, "one data file"),
        ("sale.rcpt --to tcp://127.0.0.1", 2, "--to needs -p"),
        ("sale.rcpt --format png", 2, "--format needs -o"),
        ("sale.rcpt -o out.png --port 8000", 2, "belong to the live preview"),
        ("sale.rcpt -o out.gif", 2, "ends in .png"),
        ("sale.rcpt -o out.png -p star-sm -p generic-58", 2, "one printer"),
    ],
)
def test_wrong_arguments_are_refused_before_serving(cli, preview, arguments, status, message):
    outcome = cli("preview", *arguments.split())
    assert (outcome.status, message in outcome.err) == (status, True), outcome.err


def test_a_port_in_use_is_an_error(cli, preview):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("preview", "sale.rcpt", "--port", taken.getsockname()[1])
    assert outcome.status == 1
    assert "cannot listen on port" in outcome.err


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": None},
        {"Origin": "null"},
        {"Origin": "http://shop.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": "shop.example"},
        {"Host": "shop.example:{port}", "Origin": "http://shop.example:{port}"},
    ],
)
def test_other_sites_can_neither_read_nor_write(preview, folder, headers):
    live = preview()
    headers = {name: value and value.format(port=live.address[1]) for name, value in headers.items()}
    save = json.dumps({"role": "source", "text": "drawer", "version": version_of(live)})
    for route in ROUTES:
        assert live.request("POST", route, save, **headers)[0] == 403
    assert "Hello" in (folder / "sale.rcpt").read_text()
    assert live.request("POST", "/save", save)[0] == 200


def test_the_page_is_served_under_loopback_names_only(preview):
    live = preview()
    port = live.address[1]
    assert live.request("GET", "/", Origin=None, Host=f"localhost:{port}")[0] == 200
    assert live.request("GET", "/", Origin=None, Host=f"shop.example:{port}")[0] == 403


@pytest.mark.parametrize("path", ["/sale.rcpt", "/server.py", "/../template.py", "/state", "/__init__.py"])
def test_only_the_pages_own_files_are_served(preview, path):
    assert preview().request("GET", path)[0] == 404


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("/render", "{"),
        ("/render", "[]"),
        ("/render", '{"texts": {"source": 1}, "printers": []}'),
        ("/render", '{"texts": {}, "printers": "star-sm"}'),
        ("/save", '{"role": "../other.rcpt", "text": "", "version": ""}'),
        ("/save", '{"role": "source"}'),
        ("/complete", '{"texts": {}, "line": 0, "column": 1}'),
        ("/hover", '{"texts": {}, "line": "1", "column": 1}'),
        ("/download", '{"texts": {}, "printer": "star-sm", "format": "gif"}'),
    ],
)
def test_malformed_requests_are_refused(preview, route, body):
    assert preview().request("POST", route, body)[0] == 400


@pytest.mark.parametrize(
    ("source", "printer", "message"),
    [
        ('include "../other"', TH180, "outside the template's folder"),
        ('image "../other.rcpt"', TH180, "outside the template's folder"),
        ('text "a"', "../other.toml", "unknown printer"),
        ('text "a"', "../other.toml:width=384", "unknown printer"),
    ],
)
def test_the_page_cannot_name_a_file_outside_the_folder(preview, tmp_path, source, printer, message):
    (tmp_path / "other.rcpt").write_text('text "private"')
    (tmp_path / "other.toml").write_text('extends = "generic-58"')
    live = preview()
    _, [view] = live.call("render", texts={"source": source}, printers=[printer])
    assert "png" not in view
    assert message in str(live.call("check", texts={"source": source}, printers=[printer]))
    assert message in view["diagnostics"][0]["message"]


def test_a_link_out_of_the_folder_is_neither_read_nor_written(preview, folder, tmp_path):
    outside = tmp_path / "other.json"
    outside.write_text('{"name": "private"}')
    (folder / "sale.json").unlink()
    (folder / "sale.json").symlink_to(outside)
    live = preview()
    assert "private" not in str(live.call("state"))
    _, [view] = live.call("render", texts={}, printers=[TH180])
    assert "leads outside" in view["diagnostics"][0]["message"]
    assert live.call("save", role="data", text="{}", version="")[0] == 422
    assert "private" in outside.read_text()


def test_data_named_outside_the_folder_is_shown_but_not_saved(preview, tmp_path):
    (tmp_path / "order.toml").write_text('name = "Grace"')
    live = preview("sale.rcpt", "-d", "../order.toml")
    assert "Hello Grace" in live.call("render", texts={}, printers=[TH180])[1][0]["text"]
    assert live.call("save", role="data", text="", version=version_of(live, "data"))[0] == 422
    assert "Grace" in (tmp_path / "order.toml").read_text()


def test_a_file_that_changed_on_disk_is_not_overwritten(preview, folder):
    live = preview()
    seen = version_of(live)
    (folder / "sale.rcpt").write_text("rule")
    assert live.call("save", role="source", text="cut", version=seen)[0] == 409
    assert (folder / "sale.rcpt").read_text() == "rule"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
    ],
)
def test_saving_keeps_the_encoding_and_line_ends(preview, folder, mark, encoding, line_end):
    (folder / "sale.rcpt").write_bytes(mark + f"rule{line_end}".encode(encoding))
    live = preview()
    live.call("save", role="source", text='text "é"\n', version=version_of(live))
    assert (folder / "sale.rcpt").read_bytes() == mark + f'text "é"{line_end}'.encode(encoding)


def test_options_of_the_command_line_apply(preview):
    live = preview("sale.rcpt", "--set", "name=Grace", "--strict")
    assert "Hello Grace" in live.call("render", texts={}, printers=[TH180])[1][0]["text"]
    _, [view] = live.call("render", texts={"source": "drawer"}, printers=["star-sm"])
    assert view["diagnostics"][0]["severity"] == "error"


def test_a_template_that_does_not_exist_is_written_only_when_it_is_saved(preview, folder):
    live = preview("drafts/new.rcpt")
    assert version_of(live) == ""
    assert not (folder / "drafts").exists()
    assert live.call("save", role="source", text="cut\n", version="")[0] == 200
    assert (folder / "drafts/new.rcpt").read_text() == "cut\n"


@pytest.mark.parametrize("name", ["photo.png", "invoice.pdf"])
def test_a_picture_is_shown_and_watched_but_never_written(preview, folder, name):
    Image.new("L", (200, 100)).save(folder / name)
    live = preview(name)
    _, state = live.call("state")
    assert (state["language"], state["files"]) == ("picture", {})
    assert "[image]" in live.call("render", texts={}, printers=[TH180])[1][0]["text"]
    assert live.call("save", role="source", text="", version="")[0] == 400
    stamp = live.call("state")[1]["stamp"]
    (folder / name).write_text("no picture")
    assert live.call("state", stamp=stamp)[1]["stamp"] != stamp
    assert live.call("render", texts={}, printers=[TH180])[1][0]["diagnostics"][0]["severity"] == "error"


def test_a_download_is_the_file_that_the_command_line_writes(cli, preview, folder):
    _, file = preview().call("download", texts={}, printer=TH180, format="svg")
    assert cli("preview", "sale.rcpt", "-p", TH180, "-o", "sale.svg").status == 0
    assert (file["type"], base64.b64decode(file["content"])) == ("image/svg+xml", (folder / "sale.svg").read_bytes())


def test_nothing_is_sent_without_a_destination(preview):
    status, answer = preview().call("send", texts={})
    assert (status, "--to" in answer["message"]) == (422, True)
