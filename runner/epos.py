"""The documents of Epson's ePOS-Print XML, which Server Direct Print uses too."""

from typing import NamedTuple
from xml.etree import ElementTree

from receiptc.runner.status import Status

NAMESPACE = "http://www.epson-pos.com/schemas/2011/03/epos-print"
SERVICE_PATH = "/cgi-bin/epos/service.cgi"
DEFAULT_DEVICE = "local_printer"
_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"

# The bits of a response's `status`.
NO_RESPONSE = 0x1
PRINT_COMPLETE = 0x2
DRAWER_SIGNAL = 0x4
OFFLINE = 0x8
COVER_OPEN = 0x20
CUTTER_ERROR = 0x800
# Mechanical, unrecoverable, and recovering by itself.
OTHER_ERRORS = 0x400 | 0x2000 | 0x4000
PAPER_LOW = 0x20000
PAPER_OUT = 0x80000
SPOOLER_STOPPED = 0x80000000

# Codes with which a job is turned away whole. After any other, some of it may be on the paper.
_REFUSALS = {
    "SchemaError": "the printer does not understand the request",
    "DeviceNotFound": "the printer has no device of this ID",
    "EX_SPOOLER": "the printer's queue is full",
    "TooManyRequests": "the printer has too many jobs",
    "RequestEntityTooLarge": "the job is too large for the printer",
}
_FAILURES = {
    "EPTR_AUTOMATICAL": "the printer has an error that will pass, such as a hot head",
    "EPTR_BATTERY_LOW": "the battery is empty",
    "EPTR_COVER_OPEN": "the cover is open",
    "EPTR_CUTTER": "the cutter is jammed",
    "EPTR_MECHANICAL": "the printer has a mechanical error",
    "EPTR_REC_EMPTY": "the paper is out",
    "EPTR_UNRECOVERABLE": "the printer has an unrecoverable error",
    "ERROR_WAIT_EJECT": "the printer waits for its paper to be taken",
    "EX_BADPORT": "the service cannot reach the printer's port",
    "EX_TIMEOUT": "the time for printing ran out",
    "JobNotFound": "the printer does not know the job",
    "PrintSystemError": "the printing system has an error",
}
_UNDER_WAY = ("Printing", "JobSpooling")


class Result(NamedTuple):
    """What a `<response>` element says about a job, or about an empty one that asks for status."""

    success: bool
    code: str
    bits: int

    @property
    def spooled(self) -> bool:
        """Whether the job was only queued. A spooler reports success at once, with none of a printer's bits."""
        from_spooler = not self.bits & ~(PRINT_COMPLETE | SPOOLER_STOPPED)
        return self.code in _UNDER_WAY or (self.success and from_spooler)

    @property
    def printed(self) -> bool:
        return self.success and bool(self.bits & PRINT_COMPLETE) and not self.spooled

    @property
    def refused(self) -> bool:
        """Whether it is certain that nothing of the job printed."""
        return not self.success and self.code in _REFUSALS

    @property
    def cause(self) -> str:
        """The code in words."""
        words = _REFUSALS.get(self.code) or _FAILURES.get(self.code) or "the printer reports a failure"
        return f"{words} ({self.code or 'no code'})"

    @property
    def status(self) -> Status:
        bits, code = self.bits, self.code
        named = code in ("EPTR_REC_EMPTY", "EPTR_COVER_OPEN", "EPTR_CUTTER")
        faulty = code.startswith("EPTR_") and not named
        return Status(
            paper_out=bool(bits & PAPER_OUT) or code == "EPTR_REC_EMPTY",
            paper_low=bool(bits & PAPER_LOW),
            cover_open=bool(bits & COVER_OPEN) or code == "EPTR_COVER_OPEN",
            cutter_error=bool(bits & CUTTER_ERROR) or code == "EPTR_CUTTER",
            error=bool(bits & OTHER_ERRORS) or faulty,
            offline=bool(bits & (NO_RESPONSE | OFFLINE | SPOOLER_STOPPED)) or not self.success,
            drawer_signal=bool(bits & DRAWER_SIGNAL),
            raw=bits.to_bytes(4),
        )

    def as_xml(self) -> str:
        success = "true" if self.success else "false"
        attributes = f'success="{success}" code="{self.code}" status="{self.bits}" battery="0"'
        return f'<response xmlns="{NAMESPACE}" {attributes}/>'


def result_of(response: ElementTree.Element) -> Result:
    """Reads a `<response>` element. Raises ValueError if its status is no number."""
    code = "".join(filter(str.isprintable, response.get("code", "")[:40]))
    # Some printers write the highest bit as a sign.
    bits = int(response.get("status") or 0) & 0xFFFFFFFF
    return Result(response.get("success") in ("true", "1"), code, bits)


def print_document(job: bytes) -> str:
    """An `<epos-print>` element with a job's ESC/POS bytes. An empty one asks for status."""
    command = f"<command>{job.hex()}</command>" if job else ""
    return f'<epos-print xmlns="{NAMESPACE}">{command}</epos-print>'


def envelope(body: str, job_id: str = "") -> bytes:
    """A SOAP message, about the job `job_id` if there is one."""
    header = ""
    if job_id:
        parameter = ElementTree.Element("parameter", xmlns=NAMESPACE)
        ElementTree.SubElement(parameter, "printjobid").text = job_id
        header = f"<s:Header>{ElementTree.tostring(parameter, 'unicode')}</s:Header>"
    message = f'<s:Envelope xmlns:s="{_SOAP}">{header}<s:Body>{body}</s:Body></s:Envelope>'
    return b'<?xml version="1.0" encoding="utf-8"?>' + message.encode()
