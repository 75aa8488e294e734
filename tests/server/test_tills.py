"""The examples of docs/tills.md, as they stand there but for the server's port."""

import os
import re
import shutil
import subprocess

import pytest
from server.harness import PATIENCE, ThreadServer, add_device, eventually
from support import ROOT, TH180, program

import receiptc

PAGE = (ROOT / "docs" / "tills.md").read_text(encoding="utf-8")


@pytest.fixture
def run(folder, sink, closing):
    """Runs the page's example in one language against a server, and returns what it writes."""
    add_device(folder, sink.switch_on().url, name="kitchen", check_status=False)
    server = closing(ThreadServer(folder, token="token"))

    def run(tag, *command):
        (code,) = re.findall(rf"(?ms)^```{tag}\n(.*?)^```", PAGE)
        environment = os.environ | {"RECEIPTC_TOKEN": "token", "no_proxy": "127.0.0.1"}
        script = code.replace("http://127.0.0.1:8400", server.url)
        return subprocess.check_output(command, input=script, env=environment, text=True, timeout=PATIENCE)

    return run


@pytest.mark.slow
def test_curl_and_node(run, sink):
    program("curl")
    for _ in range(2):
        shown = run("bash", program("bash"), "-e")
        assert "Ribeye steak" in shown
        assert '"id"' in shown
    assert run("js", program("node"), "--input-type=module") == "sent \n"
    steak, risotto = (receiptc.render(bytes(stream), TH180).info["text"] for stream in sink.streams)
    assert "Ribeye steak" in steak
    assert "Mushroom risotto" in risotto


@pytest.mark.slow
def test_php(run, sink):
    php = shutil.which("php")
    if not php or "curl" not in subprocess.check_output([php, "-m"], text=True).split():
        pytest.skip("PHP with its curl extension is not installed")
    assert re.fullmatch(r"[0-9a-f]+ queued\n", run("php", php))
    eventually(lambda: sink.streams and b"Green salad" in sink.streams[0])
