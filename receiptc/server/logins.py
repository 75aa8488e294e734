"""Tells which polling printer is calling. Star's log in by HTTP Basic, and Epson's by HTTP Digest."""

import base64
import hashlib
import hmac
import time
from urllib.request import parse_http_list

from starlette.requests import Request

from receiptc.core.errors import brief
from receiptc.pipeline.devices import CLOUDPRNT, PROJECT_FILE, plain_mac
from receiptc.server.refusals import Refusal
from receiptc.server.shop import Shop, Station

_REALM = "receiptc"
_NONCE_SECONDS = 300


def same_secret(given: str, expected: str) -> bool:
    """Compares in a time that tells nothing about either."""
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode(errors="replace"))


class Logins:
    """A printer's user name is its device's name, or its MAC address or ID."""

    def __init__(self, shop: Shop, secret: str) -> None:
        self._shop = shop
        self._secret = secret.encode()

    def station_of(self, request: Request, scheme: str, identifier: str) -> Station:
        """The device of this `scheme` that the caller has shown itself to be. `identifier` may be empty."""
        stations = [station for station in self._shop.stations.values() if station.device.scheme == scheme]
        # A Star printer need not give its MAC address in a poll. Then its login tells, or there is only one.
        candidates = [station for station in stations if identifier in ("", station.device.identifier)]
        for station in candidates:
            if station.password and self._has_logged_in(request, station):
                return station
        if len(candidates) == 1 and not candidates[0].password:
            return candidates[0]

        if any(station.password for station in stations):
            challenge = {"WWW-Authenticate": self._challenge(scheme)}
            raise Refusal(401, "the printer is not known, or its user name or password is wrong", headers=challenge)
        raise Refusal(403, f"no device is {scheme}://{brief(identifier)[1:-1]}", f"name it in {PROJECT_FILE}")

    def _has_logged_in(self, request: Request, station: Station) -> bool:
        kind, _, credentials = request.headers.get("authorization", "").partition(" ")
        if kind.lower() == "digest":
            return self._digest_holds(request, station, credentials)
        if kind.lower() != "basic":
            return False
        try:
            pair = base64.b64decode(credentials).decode()
        except ValueError:
            return False
        # A MAC address has colons of its own, so the pair is split by the password's length.
        ending = f":{station.password}"
        return same_secret(pair[-len(ending) :], ending) and _is_user(pair[: -len(ending)], station)

    def _digest_holds(self, request: Request, station: Station, credentials: str) -> bool:
        pairs = (field.partition("=") for field in parse_http_list(credentials))
        fields = {name.strip().lower(): value.strip().strip('"') for name, _, value in pairs}
        user, nonce, uri = fields.get("username", ""), fields.get("nonce", ""), fields.get("uri", "")
        counted = [fields.get(name, "") for name in ("nc", "cnonce", "qop")] if "qop" in fields else []
        expected = _md5(_md5(user, _REALM, station.password), nonce, *counted, _md5(request.method, uri))
        if not (_is_user(user, station) and same_secret(fields.get("response", ""), expected)):
            return False

        period = _period()
        if not any(same_secret(nonce, self._nonce(period + step)) for step in (-1, 0, 1)):
            challenge = {"WWW-Authenticate": self._challenge(station.device.scheme) + ", stale=true"}
            raise Refusal(401, "the login's nonce is too old", headers=challenge)
        return True

    def _challenge(self, scheme: str) -> str:
        if scheme == CLOUDPRNT:
            return f'Basic realm="{_REALM}"'
        return f'Digest realm="{_REALM}", qop="auth", algorithm=MD5, nonce="{self._nonce(_period())}"'

    def _nonce(self, period: int) -> str:
        """It is worked out, not stored, so that every server of a database knows it."""
        return hmac.new(self._secret, str(period).encode(), "sha256").hexdigest()[:32]


def _period() -> int:
    return int(time.time() // _NONCE_SECONDS)


def _is_user(user: str, station: Station) -> bool:
    device = station.device
    return user == device.name or device.identifier == (plain_mac(user) if device.scheme == CLOUDPRNT else user)


def _md5(*parts: str) -> str:
    return hashlib.md5(":".join(parts).encode()).hexdigest()
