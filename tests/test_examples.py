"""All that is in examples/ works."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
import threading
import urllib.error
import urllib.request
from itertools import product
from wsgiref.simple_server import make_server

import pytest
from scanning import scan
from support import EXAMPLES, PRINTERS, TH180, program

import receiptc

CAFE = json.loads((EXAMPLES / "cafe.json").read_bytes())
SYMBOLS = {
    "cafe.rcpt": 2,
    "kitchen.rcpt": 0,
    "label.rcpt": 1,
    "multilingual.rcpt": 0,
    "ticket.rcpt": 1,
    "tables.receipt": 1,
}
# These are slower or plainer, so they are scanned on three papers only. A MaxiCode is found only when it stands alone.
SYMBOLS_ON_THREE_PAPERS = {
    "graphics.rcpt": 4,
    "kassenbon.rcpt": 1,
    "menu.rcpt": 0,
    "parking.rcpt": 1,
    "supermarket.rcpt": 1,
    "tea.rcpt": 0,
}
ALL_SYMBOLS = SYMBOLS | SYMBOLS_ON_THREE_PAPERS


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(EXAMPLES, tmp_path / "examples", ignore=shutil.ignore_patterns("build", "__pycache__"))


def test_no_example_is_left_out():
    assert {path.name for path in EXAMPLES.iterdir() if path.suffix in (".rcpt", ".receipt")} == set(ALL_SYMBOLS)


@pytest.mark.parametrize(
    ("name", "printer"),
    [*product(SYMBOLS, PRINTERS), *product(SYMBOLS_ON_THREE_PAPERS, ["generic-58", TH180, "star-sp300"])],
)
def test_each_example_prints_cleanly_and_its_symbols_scan(name, printer):
    sample = (EXAMPLES / name).with_suffix(".json")
    job = receiptc.load(EXAMPLES / name).compile(json.loads(sample.read_bytes()) if sample.exists() else None, printer)
    assert len(scan(job)) == ALL_SYMBOLS[name]


def test_the_project_file(cli, copy):
    assert cli("build", copy).status == 0
    assert len(list(copy.glob("build/*.bin"))) == 3 * len(ALL_SYMBOLS)


def test_the_makefile_rebuilds_when_the_logo_changes(copy):
    def make(*options):
        return subprocess.run(
            [program("make"), f"RECEIPTC={sys.executable} -m receiptc", *options], cwd=copy
        ).returncode

    assert make() == 0
    assert (copy / "build" / "cafe.bin").read_bytes() == bytes(
        receiptc.load(copy / "cafe.rcpt").compile(CAFE, "epson-tm-t20")
    )
    assert make("--question") == 0
    later = (copy / "build" / "cafe.bin").stat().st_mtime + 10
    os.utime(copy / "logo.png", (later, later))
    assert make("--question") == 1


def test_the_snapshot_test_passes_and_can_fail(copy):
    def status():
        return subprocess.run([sys.executable, "-m", "pytest", "-q", "test_snapshot.py"], cwd=copy).returncode

    assert status() == 0
    (copy / "cafe.json").write_text(json.dumps(CAFE | {"order": "other"}))
    assert status() == 1


def test_the_web_handler():
    spec = importlib.util.spec_from_file_location("web", EXAMPLES / "web.py")
    spec.loader.exec_module(web := importlib.util.module_from_spec(spec))
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with make_server("127.0.0.1", 0, web.application) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/"
        try:
            assert CAFE["order"].encode() in browser.open(url, json.dumps(CAFE).encode()).read()
            with pytest.raises(urllib.error.HTTPError) as refusal:
                browser.open(url, b"{}")
            assert b"'order' is not defined" in refusal.value.read()
        finally:
            server.shutdown()
