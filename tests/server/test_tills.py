"""The examples of docs/tills.md, as they stand there but for the server's port."""

import os
import re
import subprocess

import pytest
from server.harness import PATIENCE, ThreadServer, add_device
from support import ROOT, TH180, program

import receiptc

PAGE = (ROOT / "docs" / "tills.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_curl_and_node(folder, sink, closing):
    program("curl")
    add_device(folder, sink.switch_on().url, name="kitchen", check_status=False)
    server = closing(ThreadServer(folder, token="token"))

    def run(tag, *command):
        (code,) = re.findall(rf"(?ms)^```{tag}\n(.*?)^```", PAGE)
        environment = os.environ | {"RECEIPTC_TOKEN": "token", "no_proxy": "127.0.0.1"}
        script = code.replace("http://127.0.0.1:8400", server.url)
        return subprocess.check_output(command, input=script, env=environment, text=True, timeout=PATIENCE)

    for _ in range(2):
        shown = run("bash", program("bash"), "-e")
        assert "Ribeye steak" in shown
        assert '"id"' in shown
    assert run("js", program("node"), "--input-type=module") == "sent \n"
    steak, risotto = (receiptc.render(bytes(stream), TH180).info["text"] for stream in sink.streams)
    assert "Ribeye steak" in steak
    assert "Mushroom risotto" in risotto
