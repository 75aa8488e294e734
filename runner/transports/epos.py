"""Epson's ePOS-Print: each job is one HTTP request, which the printer answers after printing."""

import http.client
import ssl
import time
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import urlencode
from xml.etree import ElementTree

from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError, brief
from receiptc.runner import epos
from receiptc.runner.status import Delivery, Status, Stopped
from receiptc.runner.transports import network
from receiptc.runner.transports.link import Address, JobLink, Link, Refused

_HEADERS = {
    "Content-Type": "text/xml; charset=utf-8",
    "SOAPAction": '""',
    "If-Modified-Since": "Thu, 01 Jan 1970 00:00:00 GMT",
}
# The printer gives a job no more time than this.
_LONGEST_PRINT_SECONDS = 300
_MOST_ANSWER_BYTES = 1 << 16
# With these HTTP statuses the request has not reached the print service.
_TURNED_AWAY = (301, 302, 307, 308, 401, 403, 404, 405, 413, 501)
_POLL = 0.2


class _Answer(NamedTuple):
    result: epos.Result
    job_id: str


def _read_answer(body: bytes) -> _Answer:
    try:
        root = ElementTree.fromstring(body)
        response = next(element for element in root.iter() if element.tag.rpartition("}")[2] == "response")
        job_id = root.findtext(".//{*}printjobid", "")
        return _Answer(epos.result_of(response), "".join(filter(str.isprintable, job_id.strip()[:64])))
    except (ElementTree.ParseError, StopIteration, ValueError, LookupError):
        raise OSError("the answer is not one of ePOS-Print") from None


def _tls_context(address: Address) -> ssl.SSLContext | None:
    certificate = address.options.get("cafile")
    usual, other = ("on", "off") if certificate else ("off", "on")
    if address.choice("tls", usual, other) == "off":
        return None
    try:
        return ssl.create_default_context(cafile=certificate)
    except (OSError, ValueError):
        raise ReceiptError(
            f"{brief(certificate)} cannot be read as a certificate", hint="name a PEM file with the printer's own"
        ) from None


class EposLink(JobLink):
    asks_printer = True

    def __init__(self, address: Address) -> None:
        super().__init__()
        self._tls = _tls_context(address)
        self._host, self._port = network.host_and_port(address, 443 if self._tls else 80)
        self._device = address.options.get("devid", epos.DEFAULT_DEVICE)

    def _connect(self, timeout: float) -> http.client.HTTPConnection:
        try:
            connection = http.client.HTTPConnection(self._host, self._port)
            line = network.connect(self._host, self._port, timeout)
            connection.sock = self._tls.wrap_socket(line, server_hostname=self._host) if self._tls else line
        except (OSError, http.client.InvalidURL) as error:
            raise Refused(getattr(error, "strerror", None) or str(error) or "the time ran out") from None
        return connection

    def _post(self, message: bytes, timeout: float, printing_seconds: float = 0) -> _Answer:
        """One request. The printer gives up on it first, so that it can still say why."""
        allowed = min(timeout + printing_seconds, _LONGEST_PRINT_SECONDS)
        query = urlencode({"devid": self._device, "timeout": max(1000, round(allowed * 1000))})
        connection = self._connect(timeout)
        try:
            connection.sock.settimeout(allowed + timeout)
            connection.request("POST", f"{epos.SERVICE_PATH}?{query}", message, _HEADERS)
            with connection.getresponse() as response:
                if response.status in _TURNED_AWAY:
                    raise Refused(f"the printer answers HTTP {response.status}; check that ePOS-Print is switched on")
                if response.status != 200:
                    raise OSError(f"the printer answers HTTP {response.status}")
                return _read_answer(response.read(_MOST_ANSWER_BYTES))
        except TimeoutError:
            raise TimeoutError("the printer does not answer") from None
        except http.client.HTTPException:
            raise OSError("the printer gave no whole HTTP answer") from None
        finally:
            connection.close()

    def status(self, timeout: float) -> Status:
        try:
            result = self._post(epos.envelope(epos.print_document(b"")), timeout).result
        except TimeoutError:
            return Status()
        if result.refused:
            raise Refused(result.cause)
        return result.status

    def deliver(self, job: bytes, timeout: float, printing_seconds: Callable[[], float]) -> Delivery:
        seconds = printing_seconds()
        result, job_id = self._post(epos.envelope(epos.print_document(job)), timeout, seconds)
        if result.refused:
            raise Refused(result.cause)
        if result.spooled and job_id:
            result = self._follow(job_id, result, timeout, seconds)
        if result.spooled:
            state = "stopped" if result.bits & epos.SPOOLER_STOPPED else "running"
            return Delivery(len(job), False, Status(), queue_job=job_id, queue_state=state)
        if not result.success:
            stop = Stopped(Status(), result.cause)
            stop.status = result.status
            raise stop
        return Delivery(len(job), result.printed, result.status)

    def _follow(self, job_id: str, result: epos.Result, timeout: float, printing_seconds: float) -> epos.Result:
        """Asks the printer's spooler about a job until it has a result. Whatever goes wrong here, the job is queued."""
        deadline = time.monotonic() + timeout + printing_seconds
        question = epos.envelope(epos.print_document(b""), job_id)
        while result.spooled and not result.bits & epos.SPOOLER_STOPPED and time.monotonic() < deadline:
            time.sleep(_POLL)
            try:
                answer = self._post(question, timeout)
            except OSError:
                break
            # An answer that does not name the job is only the printer's status.
            if answer.job_id != job_id or answer.result.refused:
                break
            result = answer.result
        return result


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    if not profile.speaks_escpos:
        raise ReceiptError(
            f"ePOS-Print takes ESC/POS, which {profile.name} does not speak", hint="choose an Epson printer with -p"
        )
    return EposLink(address)
