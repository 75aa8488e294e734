"""A print queue of CUPS, through its commands `lp` and `lpstat`."""

import os
import re
import subprocess

from receiptc.runner.transports.link import Refused

_JOB_ID = re.compile(r"request id is (\S+)")
# What lp says when it has made no job. After any other failure there may be one.
_REFUSAL = re.compile(
    r"does not exist|no such|not found|unknown (printer|destination)|not accepting|not allowed|forbidden|unauthorized"
    r"|too many active jobs|quota limit|unable to connect|connection refused|scheduler (is )?not (running|responding)",
    re.IGNORECASE,
)


def _run(command: list[str], timeout: float, job: bytes = b"") -> tuple[int, str, str]:
    """The exit status, output and complaint of a command, in English."""
    result = subprocess.run(command, input=job, capture_output=True, timeout=timeout, env=os.environ | {"LC_ALL": "C"})
    return result.returncode, result.stdout.decode(errors="replace"), result.stderr.decode(errors="replace").strip()


def queue_names(timeout: float) -> list[str]:
    """The queues that are set up. `lpstat -e` would also look for printers on the network."""
    try:
        status, output, complaint = _run(["lpstat", "-a"], timeout)
    except OSError as error:
        raise OSError(f"the 'lpstat' command of CUPS cannot be run ({error.strerror})") from None
    except subprocess.TimeoutExpired:
        raise OSError("CUPS does not answer") from None
    if status and "no destinations" not in complaint.lower():
        raise OSError(f"CUPS does not answer ({complaint or f'status {status}'})")
    return re.findall(r"(?m)^(\S+) (?:not )?accepting requests", output)


class CupsQueue:
    def __init__(self, name: str) -> None:
        self._name = name

    def submit(self, job: bytes, timeout: float) -> str:
        """Queues the job, and gives its id."""
        try:
            status, output, complaint = _run(["lp", "-d", self._name, "-o", "raw", "-t", "Receipt"], timeout, job)
        except OSError as error:
            raise Refused(f"the 'lp' command of CUPS cannot be run ({error.strerror})") from None
        except subprocess.TimeoutExpired:
            raise OSError("CUPS does not answer") from None
        queued = _JOB_ID.search(output)
        if status == 0:
            return queued[1] if queued else ""
        if queued:
            raise OSError(f"'lp' failed after it had queued the job as {queued[1]}")
        # Missing the scheduler, lp 2.4 blames a file descriptor.
        if status == 1 and (_REFUSAL.search(complaint) or complaint == "lp: Bad file descriptor"):
            raise Refused(f"CUPS refuses the job for '{self._name}' ({complaint})")
        raise OSError(f"'lp' failed ({complaint or f'status {status}'}), and may have queued the job; see lpstat -o")

    def state(self, timeout: float) -> str:
        """One of "running", "unknown", and "stopped" with its reason."""
        try:
            status, output, _ = _run(["lpstat", "-p", self._name], timeout)
        except (OSError, subprocess.TimeoutExpired):
            return "unknown"
        headline, _, details = output.partition("\n")
        if status == 0 and " disabled since " in headline:
            reason = " ".join(details.split())
            return f"stopped ({reason})" if reason else "stopped"
        return "running" if status == 0 and " enabled since " in headline else "unknown"
