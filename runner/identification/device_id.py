"""The IEEE 1284 device ID, which a USB printer gives without being sent a byte."""

import re
from typing import NamedTuple

# Office and label printers may answer any stray byte with a sheet.
_OTHER_LANGUAGES = re.compile(r"(?i)PCL|PJL|POSTSCRIPT|PDF|URF|PWG|ESCP[LR2]|BJL|SPL|ZPL|EPL|CPCL")
_RECEIPT_LANGUAGES = re.compile(r"(?i)ESC/?POS|STAR")


class DeviceId(NamedTuple):
    """A field is empty where the printer does not tell."""

    maker: str = ""
    model: str = ""
    languages: str = ""

    @property
    def is_foreign(self) -> bool:
        """Whether it names the language of another kind of printer, and none of ours."""
        return bool(_OTHER_LANGUAGES.search(self.languages)) and not _RECEIPT_LANGUAGES.search(self.languages)


def readable(reported: bytes) -> str:
    """A device's own text, made safe to show on a terminal."""
    return "".join(chr(code) if 32 <= code < 127 else "?" for code in reported.strip(b"\0\r\n ")[:1024])


def parse_device_id(reported: bytes) -> DeviceId:
    """From text such as `MFG:EPSON;CMD:ESC/POS;MDL:TM-T88VII;`. Each key has a short and a long form."""
    fields = {}
    for entry in readable(reported).split(";"):
        key, _, value = entry.partition(":")
        fields[key.strip().upper()] = value.strip()
    return DeviceId(
        maker=fields.get("MFG") or fields.get("MANUFACTURER", ""),
        model=fields.get("MDL") or fields.get("MODEL", ""),
        languages=fields.get("CMD") or fields.get("COMMAND SET", ""),
    )
