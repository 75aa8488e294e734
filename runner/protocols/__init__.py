"""How each family of printers reports its status and confirms a job."""

from receiptc.compiler.profile import Profile
from receiptc.runner.channel import Channel
from receiptc.runner.protocols.base import Protocol
from receiptc.runner.protocols.escpos import EscPosProtocol
from receiptc.runner.protocols.mobile import STATUS_BITS, MobileProtocol
from receiptc.runner.protocols.sp300 import Sp300Protocol
from receiptc.runner.protocols.star import StarProtocol
from receiptc.runner.transports.link import Address

_PROTOCOLS: dict[str, type[Protocol]] = {
    "none": Protocol,
    "escpos": EscPosProtocol,
    "sp300": Sp300Protocol,
    "star": StarProtocol,
    **dict.fromkeys(STATUS_BITS, MobileProtocol),
}


def protocol_for(profile: Profile, channel: Channel, address: Address) -> Protocol:
    return _PROTOCOLS[profile.status](profile, channel, address)
