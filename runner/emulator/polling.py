"""What the printers that poll a server share: the interval, and HTTP with credentials."""

import base64
import http.client
import urllib.error
import urllib.request
from collections.abc import Callable, Mapping
from typing import ClassVar, NamedTuple
from urllib.parse import quote, urlencode, urlsplit

from receiptc.core.errors import ReceiptError, brief
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.whole_jobs import WholeJobPrinter

_REQUEST_SECONDS = 30


class Reply(NamedTuple):
    body: bytes
    media_type: str


def _checked_url(url: str) -> str:
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not parts.username
    except ValueError:
        usable = False
    if not usable:
        raise ReceiptError(
            f"{brief(url)} is not a server's URL",
            hint="write for example http://127.0.0.1:8400/cloudprnt, and give credentials apart from it",
        )
    return url


class PollingPrinter(WholeJobPrinter):
    """Asks `url` for jobs every `interval` seconds, or once for each call of `poll`.

    `identifier` is the printer's MAC address or ID, and also its user name unless `user` is given. `on_trouble` is told
    when the server cannot be reached or its answer is of no use; the printer goes on polling.
    """

    # Whether the password goes with every request, or only in answer to a challenge.
    volunteers_password: ClassVar[bool] = False

    def __init__(
        self,
        url: str,
        on_job: Callable[[bytes], None],
        faults: Faults,
        *,
        identifier: str,
        user: str = "",
        password: str = "",
        interval: float = 5,
        on_trouble: Callable[[str], None] = lambda trouble: None,
    ) -> None:
        super().__init__(on_job, faults)
        self.url = _checked_url(url)
        self.identifier = identifier
        self.interval = interval
        self._user = user or identifier
        self._password = password
        self._on_trouble = on_trouble

    def exchange(self) -> bool:
        """One round with the server. True if the next should follow at once. Raises OSError or ValueError."""
        raise NotImplementedError

    def poll(self) -> bool:
        """Asks once, prints what the server offers, and reports the result. True if the next poll is due at once."""
        try:
            return self.exchange()
        except (OSError, ValueError) as error:
            self._on_trouble(str(error))
            return False

    def serve(self) -> None:
        while not self.stopping:
            if not self.poll():
                self.rest(self.interval)

    def _opener(self) -> urllib.request.OpenerDirector:
        """Like a printer, it knows no proxy and follows no redirection."""
        opener = urllib.request.OpenerDirector()
        opener.add_handler(urllib.request.HTTPHandler())
        if self.url.lower().startswith("https"):
            opener.add_handler(urllib.request.HTTPSHandler())
        opener.add_handler(urllib.request.HTTPDefaultErrorHandler())
        opener.add_handler(urllib.request.HTTPErrorProcessor())
        if self._password and not self.volunteers_password:
            passwords = urllib.request.HTTPPasswordMgrWithDefaultRealm()
            passwords.add_password(None, self.url, self._user, self._password)
            opener.add_handler(urllib.request.HTTPDigestAuthHandler(passwords))
            opener.add_handler(urllib.request.HTTPBasicAuthHandler(passwords))
        return opener

    def request(
        self, method: str, query: Mapping[str, str] | None = None, body: bytes | None = None, media_type: str = ""
    ) -> Reply:
        """Raises OSError unless the server answers with success. `query` is added to the URL's own."""
        url = self.url
        if query:
            url += ("&" if "?" in url else "?") + urlencode(query, quote_via=quote)
        request = urllib.request.Request(url, body, method=method)
        if media_type:
            request.add_header("Content-Type", media_type)
        if self._password and self.volunteers_password:
            credentials = base64.b64encode(f"{self._user}:{self._password}".encode()).decode()
            request.add_header("Authorization", f"Basic {credentials}")
        try:
            with self._opener().open(request, timeout=_REQUEST_SECONDS) as response:
                content = response.read(DEFAULT_LIMITS.stream_bytes)
                if response.length:
                    raise OSError(f"the answer to {method} broke off, or is too large")
                return Reply(content, response.headers.get_content_type())
        except urllib.error.HTTPError as error:
            error.close()
            raise OSError(f"the server answers {method} with HTTP {error.code}") from None
        except urllib.error.URLError as error:
            raise OSError(f"the server cannot be reached: {error.reason}") from None
        except http.client.HTTPException:
            raise OSError(f"the server gave no whole answer to {method}") from None
