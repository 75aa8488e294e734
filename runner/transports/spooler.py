"""The system's print queue: CUPS, or the Windows spooler. The job goes in raw, and whole."""

import ctypes
import os
import subprocess
import sys
from typing import Any

from receiptc.compiler.profile import Profile
from receiptc.runner.transports.link import Address, Link, Refused


class _DocumentInfo(ctypes.Structure):
    _fields_ = (("name", ctypes.c_wchar_p), ("output_file", ctypes.c_wchar_p), ("data_type", ctypes.c_wchar_p))


def submit_to_windows(winspool: Any, queue: str, job: bytes) -> None:
    handle, written = ctypes.c_void_p(), ctypes.c_ulong()
    if not winspool.OpenPrinterW(queue, ctypes.byref(handle), None):
        raise Refused(f"Windows has no printer '{queue}'")
    try:
        if not winspool.StartDocPrinterW(handle, 1, ctypes.byref(_DocumentInfo("Receipt", None, "RAW"))):
            raise Refused("the queue takes no raw jobs")
        if not winspool.WritePrinter(handle, job, len(job), ctypes.byref(written)) or written.value != len(job):
            winspool.AbortPrinter(handle)
            raise OSError("the queue took only part of the job")
        if not winspool.EndDocPrinter(handle):
            raise OSError("the queue did not close the job")
    finally:
        winspool.ClosePrinter(handle)


def submit_to_cups(queue: str, job: bytes, timeout: float) -> None:
    command = ["lp", "-d", queue, "-o", "raw", "-t", "Receipt"]
    try:
        result = subprocess.run(
            command, input=job, capture_output=True, timeout=timeout, env=os.environ | {"LC_ALL": "C"}
        )
    except OSError as error:
        raise Refused(f"the 'lp' command of CUPS cannot be run ({error.strerror})") from None
    except subprocess.TimeoutExpired:
        raise TimeoutError("CUPS does not answer") from None
    if result.returncode:
        raise Refused(f"CUPS refuses the job for '{queue}' ({result.stderr.decode(errors='replace').strip()})")


class SpoolerLink(Link):
    two_way = False
    chunk_size = 1 << 20

    def __init__(self, queue: str) -> None:
        self.queue = queue
        self.job = bytearray()

    def write(self, data: bytes, timeout: float) -> int:
        self.job += data
        return len(data)

    def drain(self, timeout: float) -> None:
        job, self.job = bytes(self.job), bytearray()
        if not job:
            return
        if sys.platform == "win32":
            submit_to_windows(ctypes.WinDLL("winspool.drv"), self.queue, job)
        else:
            submit_to_cups(self.queue, job, timeout)


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    return SpoolerLink(address.target.strip("/"))
