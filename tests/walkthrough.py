"""Follows a page of the manual as its reader would, from the top, in one folder.

| On the page | The walk |
|---|---|
| A block with `title="NAME"` after its language | Saves it as that file |
| A `console` block | Runs each line that starts with `$ `, and compares what it prints with the lines below it |
| `<!-- The printer at HOST: OPTIONS -->` | Starts `receiptc emulate OPTIONS`, which stands in for that host |
| A picture in `images/guides/` | Compares it with the file of the same name that a command has written |

In the output that a page shows, `...` stands for any text. Sizes in bytes are not compared, since the optimizer changes
them. With RECEIPTC_REFRESH_PICTURES=1, the pictures are replaced and not compared; look at them afterwards.
"""

import contextlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image, ImageChops

from receiptc.cli import main

STEPS = re.compile(
    r'^```\w+ title="(?P<name>[^"]+)"\n(?P<content>.*?)^```'
    r"|^```console\n(?P<session>.*?)^```"
    r"|^<!-- The printer at (?P<host>\S+): (?P<options>[^\n]*) -->"
    r"|\]\((?P<picture>images/guides/[^)]+)\)",
    re.MULTILINE | re.DOTALL,
)
ADDRESS = re.compile(r"tcp://[\w.:]+\w")
RECEIPTC = [sys.executable, "-c", "import sys; from receiptc.cli import run; sys.exit(run())"]
PATIENCE = 120


def shows(shown, printed):
    """Whether a command's output is what the page shows."""
    shown, printed = (re.sub(r"[\d,]+ bytes", "N bytes", text) for text in (shown, printed))
    parts = re.split(r"(?m)^\.\.\.\n|\.\.\.", shown)
    return re.fullmatch(".*".join(map(re.escape, parts)), printed, re.DOTALL) is not None


def same_picture(first, second):
    with Image.open(first) as one, Image.open(second) as other:
        return one.size == other.size and not ImageChops.difference(one.convert("RGB"), other.convert("RGB")).getbbox()


class Walk:
    """Works in the current folder. `close` ends its emulators, and they have then saved all their jobs."""

    def __init__(self, page):
        self._page = page
        self._emulators = []
        # The address of the emulator that stands in for each address on the page.
        self._stand_ins = {}

    def follow(self):
        for step in STEPS.finditer(self._page.read_text(encoding="utf-8")):
            if step["name"]:
                Path(step["name"]).write_text(self._redirected(step["content"]), encoding="utf-8")
            elif step["session"]:
                self._run_session(step["session"])
            elif step["host"]:
                self._emulate(step["host"], [*shlex.split(step["options"]), "-o", f"printer-{len(self._emulators)}"])
            else:
                self._compare_picture(self._page.parent / step["picture"])

    def close(self):
        for emulator in self._emulators:
            emulator.terminate()
        for emulator in self._emulators:
            emulator.communicate(timeout=PATIENCE)

    def _redirected(self, text):
        """An address without a stand-in is a KeyError, so that nothing is ever sent to a real host."""
        return ADDRESS.sub(lambda address: self._stand_ins[address[0]], text)

    def _run_session(self, session):
        before, *commands = re.split(r"(?m)^\$ ", session)
        assert not before, f"a console block starts with a command, not with {before!r}"
        for command in commands:
            line, _, shown = command.partition("\n")
            status, printed = self._run(line)
            for address, stand_in in self._stand_ins.items():
                printed = printed.replace(stand_in, address)
            assert shows(shown, printed), f"$ {line}\n{printed}"
            assert bool(status) == ("error: " in shown), f"$ {line}\nexit status {status}"

    def _run(self, line):
        program, *arguments = shlex.split(self._redirected(line))
        if program == "python":
            result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=PATIENCE)
            return result.returncode, result.stderr + result.stdout
        assert program == "receiptc"
        if arguments[0] == "emulate":
            listen = arguments.index("--listen")
            return 0, self._emulate(arguments[listen + 1], arguments[1:listen] + arguments[listen + 2 :])
        terminal = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="", write_through=True)
        with contextlib.redirect_stdout(terminal), contextlib.redirect_stderr(terminal):
            status = main(arguments)
        return status, terminal.buffer.getvalue().decode()

    def _emulate(self, host, options):
        """Starts an emulator on a free port, and gives its greeting."""
        command = [*RECEIPTC, "emulate", *options, "--listen", "127.0.0.1:0"]
        emulator = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self._emulators.append(emulator)
        greeting = emulator.stdout.readline()
        self._stand_ins[f"tcp://{host}"] = ADDRESS.search(greeting)[0]
        return greeting

    def _compare_picture(self, picture):
        if os.environ.get("RECEIPTC_REFRESH_PICTURES"):
            shutil.copy(picture.name, picture)
        assert same_picture(picture.name, picture), f"{picture.name} is outdated; see tests/walkthrough.py"
