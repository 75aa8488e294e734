"""Writes output files so that a failure leaves the old one as it was."""

import os
import re
import stat
import sys
from collections.abc import Iterable
from pathlib import Path

from receiptc.core.errors import Location, ReceiptError


def write_file(path: Path, content: bytes) -> None:
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)
            return
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch = target.with_name(f".{os.urandom(6).hex()}.tmp")
        try:
            scratch.write_bytes(content)
            if target.exists():
                scratch.chmod(stat.S_IMODE(target.stat().st_mode))
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise ReceiptError(
            f"cannot write the file: {getattr(error, 'strerror', None) or error}", Location(str(path)), "check the path"
        ) from None


def write_output(name: str, content: bytes, inputs: Iterable[str | Path] = ()) -> None:
    """To a file, or for "-" to standard output. None of the `inputs` is ever overwritten."""
    if name == "-":
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    elif os.path.isfile(name) and any(os.path.isfile(source) and os.path.samefile(source, name) for source in inputs):
        raise ReceiptError("the output would overwrite an input", Location(name), "choose another name")
    else:
        write_file(Path(name), content)


def file_safe(text: str) -> str:
    return re.sub(r"[^\w.+-]+", "-", text).strip(".-")[:80]


def dependency_rule(target: str, sources: Iterable[str | Path]) -> bytes:
    """A rule as Make and Ninja read it. Each source is also an empty target, so that deleting one breaks nothing."""

    def escaped(path: str | Path) -> str:
        return re.sub(r"([ #:])", r"\\\1", os.fspath(path).replace(os.sep, "/")).replace("$", "$$")

    names = list(dict.fromkeys(map(escaped, sources)))
    return os.fsencode(f"{escaped(target)}: {' '.join(names)}\n" + "".join(f"{name}:\n" for name in names))
