"""Runs resvg and pdfium in a child process.

Neither can be interrupted, a small file can make either take any time or memory, and pdfium must not be used by two
threads. A process can be limited and ended, and if it crashes, the till's program does not.
"""

import json
import pickle
import signal
import subprocess
import sys
from time import monotonic
from typing import Any

from receiptc.compiler.pictures import child
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Clock, Limits, charge

# For each pixel that `image_pixels` allows, the child may take this many bytes.
_MEMORY_BYTES = 11
# Room for Python, the libraries and their fonts, which does not shrink with the limit.
_SPARE_BYTES = 200_000_000


def run_apart(work: str, what: str, limits: Limits, clock: Clock, **arguments: Any) -> child.Answer:
    """The answer of the function `work` of child.py. `what` names the kind of file in errors."""
    clock.check()
    seconds = max(0.01, clock.left())
    memory = limits.image_pixels * _MEMORY_BYTES + _SPARE_BYTES
    task = {"work": work, "arguments": arguments, "path": sys.path, "seconds": seconds, "memory": memory}
    too_slow = limits.refusal("seconds", f"the {what} takes too long to draw")
    too_large = limits.refusal("image_pixels", f"the {what} takes too much memory to draw")
    started = monotonic()
    try:
        ended = _run(pickle.dumps(task), seconds)
    except subprocess.TimeoutExpired:
        raise too_slow from None

    heading, _, picture = ended.stdout.partition(b"\n")
    if ended.returncode or not heading:
        charge(monotonic() - started)
        if sys.platform != "win32" and ended.returncode == -signal.SIGPROF:
            raise too_slow
        if b"memory allocation" in ended.stderr:
            raise too_large
        hint = "it may be damaged, or need too much memory; save it anew, or as a PNG"
        raise ReceiptError(f"cannot draw the {what}: its drawing ended with status {ended.returncode}", hint=hint)
    facts = json.loads(heading)
    charge(facts["seconds"])
    if facts.get("out_of_memory"):
        raise too_large
    if "error" in facts:
        raise ReceiptError(f"cannot read the {what}: {facts['error']}", hint="save it anew, or as a PNG")
    return facts, picture


def _run(task: bytes, seconds: float) -> subprocess.CompletedProcess[bytes]:
    if getattr(sys, "frozen", False) or not sys.executable:
        # The executable would be the host program itself.
        hint = "save the picture as a PNG"
        raise ReceiptError("SVG and PDF files need a Python interpreter, and this program has none", hint=hint)
    # Where the child counts its own processor time, waiting has to allow for a busy machine.
    patience = seconds + 1 if sys.platform == "win32" else 10 * seconds + 10
    try:
        return subprocess.run(
            [sys.executable, "-I", "-S", child.__file__],
            input=task,
            capture_output=True,
            timeout=patience,
            check=False,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise ReceiptError(f"cannot start a process to draw the picture: {error.strerror}") from None
