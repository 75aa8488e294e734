"""Servers and printers for the server's tests. Nothing here waits for a fixed time."""

import contextlib
import itertools
import json
import os
import re
import socket
import socketserver
import subprocess
import sys
import time
from http.client import HTTPConnection
from threading import Thread
from typing import NamedTuple
from urllib.parse import urlsplit

from support import TH180

from receiptc.server.running import Server
from receiptc.server.settings import Settings

PATIENCE = 60
_NUMBERS = itertools.count(1)


def eventually(condition):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


class Answer(NamedTuple):
    status: int
    headers: object
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Client:
    def __init__(self, url, token=""):
        self.url, self.token = url, token

    def request(self, method, path, body=None, **headers):
        """A body that is a dict goes as JSON. Headers are written with underscores."""
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        if self.token:
            headers.setdefault("Authorization", f"Bearer {self.token}")
        with contextlib.closing(HTTPConnection(urlsplit(self.url).netloc, timeout=PATIENCE)) as connection:
            connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body, headers)
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def get(self, path, **headers):
        return self.request("GET", path, **headers)

    def post(self, path, body=None, **headers):
        return self.request("POST", path, body, **headers)

    def print(self, device, word, **headers):
        """Queues one line, and returns the job's id."""
        answer = self.post(f"/print/line?device={device}", {"word": word}, **headers)
        assert answer.status == 202, answer.body
        return answer.json["id"]

    def job(self, job_id):
        return self.get(f"/jobs/{job_id}").json

    def state(self, job_id):
        return self.job(job_id)["state"]

    def ending(self, job_id):
        """The state in which a job ends."""
        eventually(lambda: self.state(job_id) not in ("queued", "sending"))
        return self.state(job_id)

    def device(self, name):
        return next(device for device in self.get("/devices").json["devices"] if device["name"] == name)


def add_device(folder, to, printer=TH180, name=None, **settings):
    name = name or f"device{next(_NUMBERS)}"
    lines = [f"{key} = {json.dumps(value)}\n" for key, value in {"printer": printer, "to": to, **settings}.items()]
    with (folder / "receiptc.toml").open("a") as file:
        file.write(f"[device.{name}]\n{''.join(lines)}")
    return name


def make_shop(folder):
    (folder / "line.rcpt").write_text('text "{{ word }}"\n')
    return folder


class ThreadServer(Client):
    """A whole server in this process."""

    def __init__(self, folder, **settings):
        self.folder = folder
        self.server = Server(Settings(folder, port=0, workers=1, **settings))
        super().__init__(self.server.url, settings.get("token", ""))
        self._thread = Thread(target=self.server.run, daemon=True)
        self._thread.start()

    def add_device(self, *arguments, **settings):
        name = add_device(self.folder, *arguments, **settings)
        self.server.shop.refresh()
        eventually(lambda: name in self.server.shop.stations)
        return name

    def close(self):
        self.server.stop()
        self._thread.join(PATIENCE)


class ProcessServer(Client):
    """`receiptc serve`, as a process that can be killed."""

    def __init__(self, folder, *arguments):
        command = [sys.executable, "-P", "-m", "receiptc", "serve", folder, "--listen", "127.0.0.1:0"]
        command += ["--workers", "1", *arguments]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("RECEIPTC_")}
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment)
        super().__init__(re.search(r"http://\S+", self.process.stdout.readline())[0])

    def close(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


class Sink(socketserver.ThreadingTCPServer):
    """A one-way printer, which keeps each connection's bytes. Until `switch_on` it refuses connections."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), None, bind_and_activate=False)
        self.server_bind()
        self.url = f"tcp://127.0.0.1:{self.server_address[1]}"
        self.streams = []
        self._is_on = False

    def switch_on(self):
        self.server_activate()
        self._is_on = True
        Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def finish_request(self, request: socket.socket, address):
        self.streams.append(stream := bytearray())
        with contextlib.suppress(OSError):
            while more := request.recv(4096):
                stream += more

    @property
    def words(self):
        """The line that each connection brought."""
        return [stream.removeprefix(b"\x1b@").decode().strip() for stream in self.streams if stream]

    def close(self):
        if self._is_on:
            self.shutdown()
        self.server_close()
