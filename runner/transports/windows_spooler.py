"""A print queue of Windows, through winspool.drv."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from receiptc.runner.transports.link import Refused

_DWORD = ctypes.c_uint32
_PRINTER_DRIVER_XPS = 0x2
# This computer's own queues, and those that the user has connected to.
_LOCAL_AND_CONNECTED = 0x2 | 0x4
# The PRINTER_STATUS bits that hold jobs back.
_STOPS = {0x1: "paused", 0x2: "error", 0x8: "paper jam", 0x10: "paper out", 0x80: "offline", 0x400000: "door open"}


class _DocumentInfo(ctypes.Structure):
    _fields_ = (("name", ctypes.c_wchar_p), ("output_file", ctypes.c_wchar_p), ("data_type", ctypes.c_wchar_p))


class _DriverInfo(ctypes.Structure):
    """DRIVER_INFO_8, as far as its attributes."""

    _fields_ = (
        ("version", _DWORD),
        ("names_and_files", ctypes.c_void_p * 10),
        ("date", _DWORD * 2),
        ("driver_version", ctypes.c_uint64),
        ("maker_and_setup", ctypes.c_void_p * 8),
        ("attributes", _DWORD),
    )


class _QueueInfo(ctypes.Structure):
    """PRINTER_INFO_4, which Windows fills without asking any printer or server."""

    _fields_ = (("name", ctypes.c_wchar_p), ("server", ctypes.c_wchar_p), ("attributes", _DWORD))


def queue_names(winspool: Any) -> list[str]:
    """The queues that are set up."""
    size, count = _DWORD(), _DWORD()
    results = ctypes.byref(size), ctypes.byref(count)
    if winspool.EnumPrintersW(_LOCAL_AND_CONNECTED, None, 4, None, 0, *results):
        return []
    room = ctypes.create_string_buffer(size.value)
    if not winspool.EnumPrintersW(_LOCAL_AND_CONNECTED, None, 4, room, len(room), *results):
        raise OSError("the spooler does not answer")
    return [queue.name for queue in (_QueueInfo * count.value).from_buffer(room)]


class WindowsQueue:
    def __init__(self, name: str, winspool: Any) -> None:
        self._name = name
        self._winspool = winspool

    @contextmanager
    def _opened(self) -> Iterator[ctypes.c_void_p]:
        handle = ctypes.c_void_p()
        if not self._winspool.OpenPrinterW(self._name, ctypes.byref(handle), None):
            raise Refused(f"Windows has no printer '{self._name}'")
        try:
            yield handle
        finally:
            self._winspool.ClosePrinter(handle)

    def _data_type(self, handle: ctypes.c_void_p) -> str:
        """A version 4 or XPS driver spools nothing of a RAW job (Microsoft's KB 2779300)."""
        size = _DWORD()
        self._winspool.GetPrinterDriverW(handle, None, 8, None, 0, ctypes.byref(size))
        room = ctypes.create_string_buffer(max(size.value, ctypes.sizeof(_DriverInfo)))
        if not self._winspool.GetPrinterDriverW(handle, None, 8, room, len(room), ctypes.byref(size)):
            return "RAW"
        driver = _DriverInfo.from_buffer(room)
        return "XPS_PASS" if driver.version >= 4 or driver.attributes & _PRINTER_DRIVER_XPS else "RAW"

    def submit(self, job: bytes, timeout: float) -> str:
        """Queues the job, and gives its id."""
        winspool, written = self._winspool, _DWORD()
        with self._opened() as handle:
            document = _DocumentInfo("Receipt", None, self._data_type(handle))
            number = winspool.StartDocPrinterW(handle, 1, ctypes.byref(document))
            if not number:
                raise Refused("the queue takes no raw jobs")
            if not winspool.WritePrinter(handle, job, len(job), ctypes.byref(written)) or written.value != len(job):
                winspool.AbortPrinter(handle)
                raise OSError("the queue took only part of the job")
            if not winspool.EndDocPrinter(handle):
                raise OSError("the queue did not close the job")
        return str(number)

    def state(self, timeout: float) -> str:
        """One of "running", "unknown", and "stopped" with its reason."""
        bits, size = _DWORD(), _DWORD()
        try:
            with self._opened() as handle:
                if not self._winspool.GetPrinterW(handle, 6, ctypes.byref(bits), 4, ctypes.byref(size)):
                    return "unknown"
        except Refused:
            return "unknown"
        reasons = [reason for bit, reason in _STOPS.items() if bits.value & bit]
        return f"stopped ({', '.join(reasons)})" if reasons else "running"
