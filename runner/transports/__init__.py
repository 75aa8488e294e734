"""Links to printers, opened from their addresses."""

import os
import posixpath
import re
from collections.abc import Sequence
from importlib import import_module
from urllib.parse import parse_qsl, unquote

from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError, brief, suggest
from receiptc.runner.transports.link import PROTOCOL_OPTIONS, Address, Link

# Each scheme's module and its own options.
_SCHEMES = {
    "tcp": ("network", ()),
    "serial": ("serial_port", ("baud", "parity", "flow", "stop")),
    "usb": ("usb_device", ("serial",)),
    "file": ("device_file", ()),
    "spooler": ("spooler", ()),
    "epos": ("epos", ("devid", "tls", "cafile")),
    "ble": ("bluetooth_le", ("write", "notify")),
}
_POLLING_SCHEMES = ("cloudprnt", "directprint")
_SERIAL_PORT = re.compile(r"(?i)COM\d+$|/dev/(tty|cu\.|rfcomm|pts/|serial/)")
_DEVICE = re.compile(r"(?i)LPT\d:?$|/dev/|\\\\")
_IP_ADDRESS = re.compile(r"\d{1,3}(\.\d{1,3}){3}(:\d{1,5})?")
_EXAMPLES = "write for example tcp://192.168.1.50, serial:///dev/ttyUSB0 or file://out.bin"


def _scheme_of_bare(path: str) -> str:
    """Without a scheme only a device is meant, so that a slip cannot make or overwrite a file."""
    if _SERIAL_PORT.match(path) or _SERIAL_PORT.match(os.path.realpath(path)):
        return "serial"
    if _DEVICE.match(posixpath.normpath(path)) or (os.path.exists(path) and not os.path.isfile(path)):
        return "file"
    hint = f"for a printer on the network, write tcp://{path}" if _IP_ADDRESS.fullmatch(path) else _EXAMPLES
    raise ReceiptError(f"{brief(path)} is neither a device nor a URL", hint=hint)


def parse_address(url: str, protocol_options: Sequence[str] = PROTOCOL_OPTIONS) -> Address:
    """Checks an address and its options, without opening anything."""
    place, _, query = url.partition("?")
    scheme, separator, target = place.partition("://")
    target = unquote(target) if separator else place
    if not target.strip("/") or not target.isprintable():
        raise ReceiptError(f"{brief(url)} names no printer", hint=_EXAMPLES)
    scheme = scheme.lower() if separator else _scheme_of_bare(target)
    if scheme in _POLLING_SCHEMES:
        raise ReceiptError(
            f"a printer at {scheme}:// fetches its jobs from a server, and cannot be sent to",
            hint="name it as a device in receiptc.toml, run 'receiptc serve', and POST the job's data to /print",
        )
    if scheme not in _SCHEMES:
        raise ReceiptError(f"unknown kind of address {brief(scheme + '://')}", hint=suggest(scheme, _SCHEMES))
    options = dict(parse_qsl(query, keep_blank_values=True))
    known = (*_SCHEMES[scheme][1], *protocol_options, "rate")
    for name in options:
        if name not in known:
            raise ReceiptError(f"this address and printer have no option {brief(name)}", hint=suggest(name, known))
    return Address(scheme, target, options)


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    """Connects to an address. Only the module of its scheme is imported."""
    rate = address.number("rate", 0)
    module = import_module(f"{__name__}.{_SCHEMES[address.scheme][0]}")
    link: Link = module.open_link(address, profile, timeout)
    if rate:
        link.rate, link.chunk_size = rate, max(1, min(link.chunk_size, rate // 20))
    return link
