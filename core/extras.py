"""What to tell a user who needs an optional package. The extras themselves are listed in pyproject.toml."""

import re
import sys
from importlib.util import find_spec

from receiptc.core.errors import Location, ReceiptError


def _requirements_of(extra: str) -> list[str]:
    """The packages of an extra, as the installed receiptc declares them."""
    from importlib import metadata

    try:
        declared = metadata.requires("receiptc") or []
    except metadata.PackageNotFoundError:
        return []
    in_extra = re.compile(rf"""extra == ["']{re.escape(extra)}["']""")
    requirements = []
    for line in filter(in_extra.search, declared):
        requirement = line.partition(";")[0].strip()
        if others := re.fullmatch(r"receiptc\[(.*)\]", requirement):
            for other in others[1].split(","):
                requirements += _requirements_of(other)
        else:
            requirements.append(requirement)
    return list(dict.fromkeys(requirements))


def install_command(extra: str) -> str:
    """A shell command that adds an extra to the Python that is running, from any folder.

    It names the extra's own packages, so it needs neither a checkout nor an index that has receiptc.
    """
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    requirements = _requirements_of(extra) or [f"receiptc[{extra}]"]
    packages = " ".join(f'"{requirement}"' for requirement in requirements)
    if find_spec("pip"):
        return f"{python} -m pip install {packages}"
    # Environments that uv or pipx made have no pip of their own.
    from shutil import which

    if which("uv"):
        return f"uv pip install --python {python} {packages}"
    return f"{python} -m ensurepip && {python} -m pip install {packages}"


def install_hint(extra: str) -> str:
    """The hint for an error or warning that an extra would cure."""
    return f"install the extra '{extra}' with: {install_command(extra)}"


def missing_extra(extra: str, purpose: str, location: Location | None = None) -> ReceiptError:
    """The error for something that needs an extra. `purpose` starts the message, as in "printing over USB"."""
    return ReceiptError(f"{purpose} needs the extra '{extra}', which is not installed", location, install_hint(extra))
