"""Links to printers, opened from their addresses."""

import re
from importlib import import_module
from urllib.parse import parse_qsl, unquote

from receiptc.compiler.profile import Profile
from receiptc.grammar.errors import ReceiptError, suggest
from receiptc.runner.transports.link import Address, Link

_COMMON = ("rate", "select", "address", "blocks")
# Each scheme's module and its own options.
_SCHEMES = {
    "tcp": ("network", ()),
    "serial": ("serial_port", ("baud", "parity", "flow", "stop")),
    "usb": ("usb_device", ("serial",)),
    "file": ("device_file", ()),
    "spooler": ("spooler", ()),
    "cups": ("spooler", ()),
}


def parse_address(url: str) -> Address:
    scheme, separator, rest = url.partition("://")
    if not separator:
        scheme, rest = "serial" if re.match(r"(?i)COM\d|/dev/(tty|cu\.|rfcomm|pts/|serial/)", url) else "", url
    if scheme and scheme.lower() not in _SCHEMES:
        raise ReceiptError(f"unknown kind of address '{scheme}://'", hint=suggest(scheme, _SCHEMES))
    target, _, query = rest.partition("?")
    options, known = dict(parse_qsl(query, keep_blank_values=True)), (*_SCHEMES[scheme.lower() or "file"][1], *_COMMON)
    for name in options.keys() - set(known):
        raise ReceiptError(f"this address has no option '{name}'", hint=suggest(name, known))
    if not target or "\0" in unquote(target):
        raise ReceiptError(
            f"'{url}' names no printer", hint="write for example tcp://192.168.1.50 or serial:///dev/ttyUSB0"
        )
    return Address(scheme.lower(), unquote(target) if separator else target, options)


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    rate = address.number("rate", 0)
    module = import_module(f"{__name__}.{_SCHEMES[address.scheme or 'file'][0]}")
    link: Link = module.open_link(address, profile, timeout)
    if rate:
        link.rate, link.chunk_size = rate, max(1, min(link.chunk_size, rate // 20))
    return link
