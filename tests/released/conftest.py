import json
import subprocess
import sys

import pytest

_SCRIPT = """
import json, runpy, sys
for arguments in json.loads(sys.argv[1]):
    sys.argv = ["receiptc", *arguments]
    try:
        runpy.run_module("receiptc", run_name="__main__")
    except SystemExit as end:
        if end.code:
            raise
    print("<end of command>", flush=True)
"""


@pytest.fixture(scope="session")
def run_each():
    """Runs command lines that must succeed, and gives their outputs. They share one process, to save its start."""

    def run(*command_lines):
        lines = json.dumps(command_lines, default=str)
        result = subprocess.run([sys.executable, "-c", _SCRIPT, lines], capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout.split("<end of command>")[:-1]

    return run
