"""`receiptc serve` as a process, for the server's benchmarks."""

import re
import subprocess
import sys
from pathlib import Path

from measuring import RECEIPTC


class ServerProcess:
    """Listens on loopback. Port 0 takes a free one, which `port` then tells."""

    def __init__(self, folder, *options, port=0, log=None):
        command = [RECEIPTC, "serve", str(folder), "--listen", f"127.0.0.1:{port}", *options]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True)
        listening = re.search(r"http://127\.0\.0\.1:(\d+)", self.process.stdout.readline())
        if not listening:
            sys.exit("the server did not start")
        self.port = int(listening[1])

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def stop(self):
        self.process.terminate()
        self.process.communicate()

    def peak_mebibytes(self):
        """The most memory that the server has had, then each of its compilers. Linux only."""
        own = self.process.pid
        children = [pid for path in Path(f"/proc/{own}/task").glob("*/children") for pid in path.read_text().split()]
        statuses = [Path(f"/proc/{pid}/status").read_text() for pid in (own, *children)]
        return [int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024 for status in statuses]
