"""An Epson printer with the ePOS-Print service, on a loopback port."""

import contextlib
import socket
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler
from typing import Any
from urllib.parse import parse_qs, urlsplit
from xml.etree import ElementTree

from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError
from receiptc.runner import epos
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.ports import listener, url_of
from receiptc.runner.emulator.whole_jobs import WholeJobPrinter
from receiptc.runner.transports.descriptors import is_ready

# Bits that a printer's answers have whatever its state, and that its spooler's lack.
_FIXED_BITS = 0x0F000010
_MOST_REQUEST_BYTES = 4_000_000
_TICK = 0.02
_SENDER_SECONDS = 10


def require_escpos(profile: Profile, service: str) -> None:
    if not profile.speaks_escpos:
        raise ReceiptError(f"{profile.name} cannot use {service}", hint="choose an Epson printer")


def status_bits(faults: Faults) -> int:
    conditions = {
        epos.OFFLINE: faults.stopped,
        epos.COVER_OPEN: faults.cover_open,
        epos.PAPER_LOW: faults.paper_low,
        epos.PAPER_OUT: faults.paper_out,
    }
    return _FIXED_BITS | sum(bit for bit, holds in conditions.items() if holds)


def print_document(printer: WholeJobPrinter, parent: ElementTree.Element, device: str) -> epos.Result:
    """Prints the `<epos-print>` element within `parent`. Of its elements, only `<command>` is known here."""
    if device != epos.DEFAULT_DEVICE:
        return epos.Result(False, "DeviceNotFound", 0)
    document = parent.find(f".//{{{epos.NAMESPACE}}}epos-print")
    if document is None or any(element.tag != f"{{{epos.NAMESPACE}}}command" for element in document):
        return epos.Result(False, "SchemaError", 0)
    try:
        job = b"".join(bytes.fromhex(command.text or "") for command in document)
    except ValueError:
        return epos.Result(False, "SchemaError", 0)
    if printer.print_job(job):
        return epos.Result(True, "", status_bits(printer.faults) | epos.PRINT_COMPLETE)
    code = "EPTR_COVER_OPEN" if printer.faults.cover_open else "EPTR_REC_EMPTY"
    return epos.Result(False, code, status_bits(printer.faults))


class _Request(BaseHTTPRequestHandler):
    server: Any
    timeout = _SENDER_SECONDS

    def do_POST(self) -> None:
        printer: EposEmulator = self.server
        place = urlsplit(self.path)
        length = self.headers.get("Content-Length", "")
        if place.path != epos.SERVICE_PATH:
            self.send_error(404)
        elif not (length.isascii() and length.isdigit() and len(length) < 12):
            self.send_error(411)
        elif int(length) > _MOST_REQUEST_BYTES:
            self._skip(int(length))
            self._answer(epos.Result(False, "RequestEntityTooLarge", 0))
        elif not printer.loses_link(int(length)):
            device = parse_qs(place.query).get("devid", [epos.DEFAULT_DEVICE])[0]
            self._answer(printer.result_for(self.rfile.read(int(length)), device))

    def _skip(self, size: int) -> None:
        """Closing on an unread request would reset the connection before the answer is read."""
        while size > 0 and (piece := self.rfile.read(min(size, 1 << 16))):
            size -= len(piece)

    def _answer(self, result: epos.Result) -> None:
        if self.server.faults.silent:
            # The sender has to give up by itself.
            while not (self.server.stopping or is_ready(self.connection.fileno(), _TICK)):
                pass
            return
        message = epos.envelope(result.as_xml())
        self.send_response(200)
        self.send_header("Content-Type", "text/xml; charset=utf-8")
        self.send_header("Content-Length", str(len(message)))
        self.end_headers()
        self.wfile.write(message)

    def log_message(self, format: str, *arguments: Any) -> None:
        """Jobs are reported, but requests are not."""


class EposEmulator(WholeJobPrinter):
    """Listens on `listen`, and serves one request at a time. `url` is where to send."""

    def __init__(self, profile: Profile, listen: str, on_job: Callable[[bytes], None], faults: Faults) -> None:
        require_escpos(profile, "ePOS-Print")
        super().__init__(on_job, faults)
        self._listener = listener(listen)
        self.url = url_of("epos", self._listener)

    def result_for(self, request: bytes, device: str) -> epos.Result:
        try:
            message = ElementTree.fromstring(request)
        except (ElementTree.ParseError, ValueError, LookupError):
            return epos.Result(False, "SchemaError", 0)
        return print_document(self, message, message.findtext(".//{*}devid", device))

    def serve(self) -> None:
        with self._listener:
            while not self.stopping:
                if is_ready(self._listener.fileno(), _TICK):
                    # A sender that goes away must not stop the printer.
                    with contextlib.suppress(OSError):
                        self._serve_one(*self._listener.accept())

    def _serve_one(self, sender: socket.socket, place: Any) -> None:
        server: Any = self
        with sender:
            _Request(sender, place, server)
