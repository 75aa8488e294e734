"""An Epson printer that polls a server by Server Direct Print."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from receiptc.backends.profiles.profile import Profile
from receiptc.runner import epos
from receiptc.runner.emulator.epos import print_document, require_escpos, status_bits
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.polling import PollingPrinter

DEFAULT_ID = "printer"


class DirectPrintEmulator(PollingPrinter):
    """Asks with GetRequest, answers with SetResponse, and reports a new status with SetStatus.

    Its keywords are those of PollingPrinter. It takes jobs even while it cannot print, and then reports their failure.
    """

    def __init__(
        self,
        profile: Profile,
        url: str,
        on_job: Callable[[bytes], None],
        faults: Faults,
        *,
        identifier: str = DEFAULT_ID,
        **settings: Any,
    ) -> None:
        require_escpos(profile, "Server Direct Print")
        super().__init__(url, on_job, faults, identifier=identifier, **settings)
        self._reported_bits: int | None = None
        # Results that the server has not taken yet.
        self._response = ""

    def _post(self, kind: str, **fields: str) -> bytes:
        form = urlencode({"ConnectionType": kind, "ID": self.identifier, **fields})
        return self.request("POST", body=form.encode(), media_type="application/x-www-form-urlencoded").body

    def exchange(self) -> bool:
        self._report_results()
        self._report_status()
        answer = self._post("GetRequest")
        if answer.strip() and not self.loses_link(len(answer)):
            response = self._print_all(answer)
            if not self.faults.silent:
                self._response = response
                self._report_results()
        return False

    def _report_results(self) -> None:
        if self._response:
            self._post("SetResponse", ResponseFile=self._response)
            self._response = ""

    def _report_status(self) -> None:
        bits = status_bits(self.faults)
        if bits != self._reported_bits:
            status = f'<printerstatus devicename="{epos.DEFAULT_DEVICE}" asbstatus="0x{bits:08X}"/>'
            # A server need not know this request, so it is not repeated and cannot hold up the jobs.
            self._reported_bits = bits
            try:
                self._post("SetStatus", Status=f'<statusmonitor Version="1.00">{status}</statusmonitor>')
            except OSError as error:
                self._on_trouble(str(error))

    def _print_all(self, answer: bytes) -> str:
        """Prints the jobs of a `<PrintRequestInfo>`, and gives the `<PrintResponseInfo>` for them."""
        try:
            request = ElementTree.fromstring(answer)
        except (ElementTree.ParseError, LookupError):
            request = None
        if request is None or request.tag != "PrintRequestInfo":
            raise ValueError("the server's answer is not one of Server Direct Print")
        has_job_ids = request.get("Version", "1.00") != "1.00"
        results = ""
        for job in request.iterfind("ePOSPrint"):
            device = job.findtext("Parameter/devid", "")
            result = print_document(self, job, device).as_xml()
            if has_job_ids:
                job_id = job.findtext("Parameter/printjobid", "")
                names = f"<devid>{escape(device)}</devid><printjobid>{escape(job_id)}</printjobid>"
                result = f"<ePOSPrint><Parameter>{names}</Parameter><PrintResponse>{result}</PrintResponse></ePOSPrint>"
            results += result
        version = "2.00" if has_job_ids else "1.00"
        return f'<PrintResponseInfo Version="{version}">{results}</PrintResponseInfo>'
