"""How each family of printers reports its status and confirms a job."""

from receiptc.runner.protocols.base import Protocol
from receiptc.runner.protocols.escpos import EscPosProtocol
from receiptc.runner.protocols.mobile import STATUS_TABLES, MobileProtocol
from receiptc.runner.protocols.sp300 import Sp300Protocol
from receiptc.runner.protocols.star import StarProtocol

# By a profile's option `status`.
PROTOCOLS: dict[str, type[Protocol]] = {
    "none": Protocol,
    "escpos": EscPosProtocol,
    "sp300": Sp300Protocol,
    "star": StarProtocol,
    **dict.fromkeys(STATUS_TABLES, MobileProtocol),
}
