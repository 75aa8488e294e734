"""Weighs what a printer says about itself. A profile is named only where nothing speaks against it."""

import contextlib
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.profile import Profile
from receiptc.backends.profiles.recognition import recognise
from receiptc.core.errors import ReceiptError
from receiptc.runner.channel import Channel
from receiptc.runner.connection import checked_wait, unreachable
from receiptc.runner.identification.device_id import DeviceId, parse_device_id
from receiptc.runner.identification.probes import Answers, Family, Interview
from receiptc.runner.protocols.mobile import STATUS_TABLES
from receiptc.runner.transports import open_link, parse_address
from receiptc.runner.transports.link import Address
from receiptc.runner.transports.usb_device import EPSON_VENDOR

LANGUAGES: dict[Family, str] = {
    "escpos": "ESC/POS",
    "star": "one of Star's desktop languages",
    "mobile": "the language of Woosim and Star mobile printers",
    "sp300": "the language of Star's older dot-matrix printers",
}
# Bluetooth ports, pseudo-terminals and USB's own serial class work at any speed.
_SPEEDLESS_PORT = re.compile(r"/dev/(rfcomm|pts/|ttyACM)")
_NO_WAY_BACK = "this link carries no answers from the printer"


@dataclass(frozen=True)
class Identity:
    """`profile` is empty if we cannot tell, and `doubt` then says why."""

    profile: str = ""
    doubt: str = ""
    # The profile that fits the name which the printer gave, where that name could not be trusted.
    claimed: str = ""
    family: Family = ""
    maker: str = ""
    model: str = ""
    stopped: bool = False
    is_silent: bool = False
    # Whether it is some other kind of printer, to which nothing should be sent.
    is_foreign: bool = False

    @property
    def reported(self) -> str:
        """The maker and model in the printer's own words."""
        return f"{self.maker} {self.model}".strip()


def family_of(profile: Profile) -> Family:
    """How a printer of this profile answers the first questions."""
    if profile.speaks_escpos:
        return "escpos"
    if profile.dialect == "woosim" or profile.status in STATUS_TABLES:
        return "mobile"
    return "sp300" if profile.status == "sp300" or profile.dialect == "sp300" else "star"


def _cannot_answer(address: Address) -> bool:
    """Opening a path where there is no device would make a file."""
    if address.scheme != "file":
        return address.scheme in ("spooler", "epos")
    return not address.target.startswith("/dev/") and not os.path.exists(address.target)


def identify(url: str, timeout: float, expected: Profile | None = None) -> Identity:
    """Asks the printer at an address. A serial port without a speed gets that of the `expected` printer."""
    address = parse_address(url)
    if _cannot_answer(address):
        return Identity(doubt=_NO_WAY_BACK)
    try:
        link = open_link(address, expected or load_profile("generic-80"), checked_wait(timeout))
        try:
            if link.is_serial and not expected:
                _require_speed(address)
            return _examine(Channel(link, timeout), address)
        finally:
            with contextlib.suppress(OSError):
                link.close()
    except OSError as error:
        raise unreachable(url, error) from None


def _require_speed(address: Address) -> None:
    if "baud" not in address.options and not _SPEEDLESS_PORT.match(os.path.realpath(address.target)):
        raise ReceiptError(
            "the port's speed is needed, since at a wrong one the questions could print",
            hint="add it to the address, as in ?baud=9600; the printer's self-test sheet shows it",
        )


def _examine(channel: Channel, address: Address) -> Identity:
    link = channel.link
    device = parse_device_id(link.device_id())
    if device.is_foreign:
        doubt = f"it speaks {device.languages}, so it is no receipt printer; nothing was sent to it"
        return Identity(doubt=doubt, maker=device.maker, model=device.model, is_foreign=True)
    if not link.two_way:
        return replace(_claim(Answers(), device), doubt=_NO_WAY_BACK)

    interview = Interview(channel, address)
    answers = interview.ask()
    identity = replace(_claim(answers, device), is_silent=not (answers.family or answers.heard))
    doubt = _missing_answer(answers, identity) or _contradiction(identity, link.usb_vendor, interview.echoes_marks)
    channel.drain()
    return replace(identity, doubt=doubt) if doubt else replace(identity, profile=identity.claimed, claimed="")


def _claim(answers: Answers, device: DeviceId) -> Identity:
    """The printer's own answer counts before the device ID, which may be that of an interface card."""
    maker, model = (answers.maker, answers.model) if answers.model else (device.maker, device.model)
    claimed = recognise(maker, model) if model else None
    return Identity(claimed=claimed or "", family=answers.family, maker=maker, model=model, stopped=answers.stopped)


def _missing_answer(answers: Answers, identity: Identity) -> str:
    if answers.heard:
        return f"its answer is not that of a receipt printer: {answers.heard[:12].hex(' ')}"
    if not answers.family:
        return "it does not answer"
    if answers.stopped:
        return "it has stopped, perhaps for paper or an open cover, and gives its name only when it is ready"
    if not identity.model:
        return "it does not give its name"
    return "" if identity.claimed else "no profile is known by the name that it gives"


def _contradiction(identity: Identity, usb_vendor: int | None, echoes_marks: Callable[[], bool]) -> str:
    profile = load_profile(identity.claimed)
    if family_of(profile) != identity.family:
        return f"it is set to another language than {profile.name} takes"
    if identity.family != "escpos":
        return ""
    claims_epson = profile.name.startswith("epson-")
    if claims_epson and usb_vendor not in (None, EPSON_VENDOR):
        return f"its USB vendor ID {usb_vendor:04x} is not Epson's, and clones give Epson's names"
    if profile.confirms:
        return "" if echoes_marks() else "it does not confirm a job as that model does, so it may be a clone"
    if claims_epson and usb_vendor is None:
        return "clones give this name too, and nothing that this model answers tells it from them"
    return ""
