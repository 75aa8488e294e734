"""Bluetooth Low Energy, through bleak. That is asyncio only, so each link has a thread with an event loop."""

import asyncio
import contextlib
import queue
import re
import time
from collections.abc import Coroutine
from threading import Thread
from typing import Any, NamedTuple

from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError, brief
from receiptc.core.extras import missing_extra
from receiptc.runner.transports.link import STALLED, Address, Link, PartlyWritten

_UUID = r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"
# macOS hides a device's address behind a UUID.
_DEVICE = re.compile(rf"([0-9a-f]{{2}}:){{5}}[0-9a-f]{{2}}|{_UUID}", re.IGNORECASE)
_ACKNOWLEDGED_BYTES = 100
# What the radio may still hold of writes that are not acknowledged.
_RADIO_SECONDS = 0.3
_GONE = "the printer closed the connection"


class _Characteristics(NamedTuple):
    """The UUIDs to write jobs to, and to get answers from. Without the second, the link is one-way."""

    write: str
    notify: str = ""


def _whole(uuid: str) -> str:
    return f"0000{uuid}-0000-1000-8000-00805f9b34fb" if len(uuid) == 4 else uuid


_KNOWN = (
    # Most clones; Epson's and Star's mobile printers; two more kinds of clone.
    _Characteristics(_whole("2af1"), _whole("2af0")),
    _Characteristics("49535343-8841-43f4-a8d4-ecbe34729bb3", "49535343-1e4d-4bd9-ba61-23c647249616"),
    _Characteristics("bef8d6c9-9c21-4c9e-b632-bd58c1009f9f"),
    _Characteristics(_whole("ff02")),
)


def _uuid_option(address: Address, name: str) -> str:
    uuid = _whole(address.options.get(name, "").lower())
    if name in address.options and not re.fullmatch(_UUID, uuid):
        raise ReceiptError(
            f"{brief(address.options[name])} is not valid for '{name}'", hint="write a UUID, or its four hex digits"
        )
    return uuid


class BluetoothLink(Link):
    def __init__(self, bleak: Any, device: str, chosen: _Characteristics, baud: int, timeout: float) -> None:
        self._timeout = timeout
        self._client: Any = None
        self._answers: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._loop = asyncio.new_event_loop()
        self._thread = Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        try:
            # bleak has the time-out once to find the device, and once to connect.
            self._run(self._connect(bleak, device, chosen), 2 * timeout)
        except BaseException:
            self.close()
            raise
        self._acknowledged = "write" in self._outward.properties
        if self._acknowledged:
            self.chunk_size = _ACKNOWLEDGED_BYTES
        else:
            # Nothing holds such writes back, so they keep to the speed of the printer's own serial port.
            self.chunk_size = self._outward.max_write_without_response_size
            self.rate = baud / 10

    def _run(self, step: Coroutine[Any, Any, Any], timeout: float) -> None:
        future = asyncio.run_coroutine_threadsafe(step, self._loop)
        try:
            future.result(timeout)
        except OSError:
            raise
        except Exception as error:
            # Each of bleak's back ends lets its system's own errors through.
            raise OSError(str(error) or type(error).__name__) from None
        finally:
            future.cancel()

    async def _connect(self, bleak: Any, device: str, chosen: _Characteristics) -> None:
        self._client = bleak.BleakClient(device, timeout=self._timeout)
        try:
            await self._client.connect()
        except FileNotFoundError:
            raise OSError("this computer's Bluetooth service is not running") from None
        offered = {each.uuid.lower(): each for each in self._client.services.characteristics.values()}
        candidates = [chosen] if chosen.write else _KNOWN
        found = next((candidate for candidate in candidates if candidate.write in offered), None)
        if found is None or (chosen.notify and chosen.notify not in offered):
            raise OSError(f"choose its characteristics with ?write=UUID&notify=UUID from: {', '.join(offered)}")
        self._outward = offered[found.write]
        inward = offered.get(chosen.notify or found.notify)
        self.two_way = inward is not None
        if inward is not None:
            await self._client.start_notify(inward, lambda sender, data: self._answers.put(bytes(data)))

    def _check_connected(self) -> None:
        if not self._client.is_connected:
            raise ConnectionResetError(_GONE)

    def write(self, data: bytes, timeout: float) -> int:
        self._check_connected()
        try:
            self._run(self._client.write_gatt_char(self._outward, data, response=self._acknowledged), timeout)
        except TimeoutError:
            raise PartlyWritten(STALLED) from None
        except OSError as error:
            raise PartlyWritten(str(error)) from None
        return len(data)

    def read(self, timeout: float) -> bytes:
        try:
            return self._answers.get(timeout=max(timeout, 0))
        except queue.Empty:
            self._check_connected()
            return b""

    def linger(self, timeout: float) -> None:
        if not self._acknowledged:
            time.sleep(_RADIO_SECONDS)
            self._check_connected()

    def close(self) -> None:
        if self._client:
            with contextlib.suppress(OSError):
                self._run(self._client.disconnect(), self._timeout)
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    device = address.target.strip("/")
    if not _DEVICE.fullmatch(device):
        raise ReceiptError(f"{brief(device)} is not a Bluetooth address", hint="write it as in ble://66:22:AA:BB:CC:DD")
    chosen = _Characteristics(_uuid_option(address, "write"), _uuid_option(address, "notify"))
    try:
        import bleak
    except ImportError:
        raise missing_extra("ble", "printing over Bluetooth LE") from None
    return BluetoothLink(bleak, device.upper(), chosen, profile.baud, timeout)
