"""A Star printer that polls a CloudPRNT server."""

import json
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError
from receiptc.runner.emulator import replies
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.polling import PollingPrinter

DEFAULT_MAC = "00:11:62:00:00:01"
_MEDIA_TYPES = {
    "starline": ("application/vnd.star.starprnt", "application/vnd.star.line"),
    "stargraphic": ("application/vnd.star.raster",),
    "sp300": ("application/vnd.star.linematrix",),
    "sp700": ("application/vnd.star.linematrix",),
}
_OK, _WRONG_TYPE, _NOT_DOWNLOADED = "200 OK", "510 Incompatible media type", "520 Download timeout"
_CONFIRMATION_ATTEMPTS = 5


def _status_code(faults: Faults) -> str:
    if faults.cover_open:
        return "420 Cover open"
    if faults.paper_out:
        return "410 Out of paper"
    return "210 Paper low" if faults.paper_low else _OK


class CloudPrntEmulator(PollingPrinter):
    """Polls with POST, fetches with GET and confirms with DELETE. Its keywords are those of PollingPrinter.

    Like a real one, it does not confirm a job that a paper fault stopped, and fetches it again if it is still offered.
    """

    volunteers_password = True

    def __init__(
        self,
        profile: Profile,
        url: str,
        on_job: Callable[[bytes], None],
        faults: Faults,
        *,
        identifier: str = DEFAULT_MAC,
        **settings: Any,
    ) -> None:
        if profile.dialect not in _MEDIA_TYPES:
            raise ReceiptError(f"{profile.name} cannot use CloudPRNT", hint="choose one of Star's desktop printers")
        super().__init__(url, on_job, faults, identifier=identifier, **settings)
        self._profile = profile
        self._media_types = _MEDIA_TYPES[profile.dialect]
        self._unique_id = ""
        # The token of a job that a fault stopped, and the results that the next poll owes the server.
        self._stopped_job = ""
        self._action_results: list[dict[str, Any]] = []

    def exchange(self) -> bool:
        offer = self._post_status()
        actions = offer.get("clientAction")
        if actions and isinstance(actions, list):
            self._action_results = [self._act(action) for action in actions if isinstance(action, dict)]
            return True
        if not offer.get("jobReady") or self.faults.stopped:
            return False
        token = str(offer.get("jobToken") or "")
        code = self._fetch_and_print(offer.get("mediaTypes"), token)
        if code is None:
            self._stopped_job = token
            return True
        if self.faults.silent:
            return False
        self._confirm(code, token, by_get=offer.get("deleteMethod") == "GET")
        return code == _OK

    def _post_status(self) -> dict[str, Any]:
        poll = {
            "status": replies.star_status(self.faults, 0).hex(" "),
            "printerMAC": self.identifier,
            "uniqueID": self._unique_id or None,
            "statusCode": quote(_status_code(self.faults)),
            "jobToken": self._stopped_job or None,
            "printingInProgress": False,
            "clientAction": self._action_results or None,
        }
        reply = self.request("POST", body=json.dumps(poll).encode(), media_type="application/json")
        self._action_results = []
        if not self.faults.stopped:
            self._stopped_job = ""
        try:
            offer = json.loads(reply.body or b"{}")
        except ValueError:
            offer = None
        if not isinstance(offer, dict):
            raise ValueError("the server's answer is not one of CloudPRNT")
        return offer

    def _act(self, action: dict[str, Any]) -> dict[str, Any]:
        request, profile = str(action.get("request")), self._profile
        if request == "SetID":
            self._unique_id = str(action.get("options") or "")
        print_width = profile.width / profile.positions(1)
        results = {
            "ClientType": f"receiptc emulator of {profile.name}",
            "ClientVersion": "1.0.0",
            "Encodings": "; ".join(self._media_types),
            "GetPollInterval": f"{self.interval:g}",
            "SetID": self._unique_id,
            "PageInfo": {
                "paperWidth": "58" if print_width <= 54 else "80" if print_width <= 76 else "112",
                "printWidth": f"{print_width:.4g}",
                "horizontalResolution": f"{profile.positions(1):.4g}",
                "verticalResolution": f"{profile.rows(1):.4g}",
            },
        }
        return {"request": request, "result": results.get(request)}

    def _naming(self, token: str) -> dict[str, str]:
        """The parameters that say who asks, and about which job."""
        names = {"uid": self._unique_id, "mac": self.identifier, "token": token}
        return {name: value for name, value in names.items() if value}

    def _fetch_and_print(self, offered: object, token: str) -> str | None:
        """The code to confirm the job with, or None if a fault of the printer stopped it."""
        usable = [kind for kind in self._media_types if isinstance(offered, list) and kind in offered]
        if not usable:
            return _WRONG_TYPE
        try:
            job = self.request("GET", self._naming(token) | {"type": usable[0]})
        except OSError as error:
            self._on_trouble(str(error))
            return _NOT_DOWNLOADED
        if self.loses_link(len(job.body)):
            return _NOT_DOWNLOADED
        if job.media_type not in self._media_types:
            return _WRONG_TYPE
        return _OK if self.print_job(job.body) else None

    def _confirm(self, code: str, token: str, by_get: bool) -> None:
        query = self._naming(token) | {"code": code}
        if by_get:
            query["delete"] = ""
        for attempt in range(1, _CONFIRMATION_ATTEMPTS + 1):
            try:
                self.request("GET" if by_get else "DELETE", query)
                return
            except OSError:
                if attempt == _CONFIRMATION_ATTEMPTS or self.stopping:
                    raise
            query["retry"] = str(attempt)
            self.rest(self.interval)
