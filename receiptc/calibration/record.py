"""Writes a calibration as a profile, together with what its owner said, so that it can be passed on."""

import datetime
import json
import os
from importlib import metadata
from pathlib import Path

from receiptc.calibration.steps import Calibration, Verdict

_HEADINGS: dict[Verdict, str] = {
    "confirmed": "The owner confirmed on paper",
    "failed": "The owner saw these fail",
    "unclear": "The answers were unclear, so the careful choice was taken",
    "not tested": "These could not be tried, and are as inherited",
}


def _quoted(text: str) -> str:
    return json.dumps("".join(filter(str.isprintable, text)), ensure_ascii=False)


def _base_from(base: str, output: Path) -> str:
    """A file is named from the folder of the profile that extends it."""
    if not base.endswith(".toml") or os.path.isabs(base):
        return base
    return Path(os.path.relpath(base, output.parent)).as_posix()


def profile_text(calibration: Calibration, output: Path, label: str, reported: str) -> str:
    """The file for `output`. `label` is the name on the printer, and `reported` the one that it gave itself."""
    draft, verdicts = calibration
    confirmed = sum(verdict == "confirmed" for verdict in verdicts.values())
    basis = (
        f"calibrated by its owner on {datetime.date.today()} with receiptc {metadata.version('receiptc')}; "
        f"{confirmed} of {len(verdicts)} checks confirmed on paper"
    )
    lines = [
        f"extends = {_quoted(_base_from(draft.base, output))}",
        f"description = {_quoted(label or 'A calibrated printer')}",
        f"basis = {_quoted(basis)}",
        *draft.toml_lines(),
        "",
        f"# The printer calls itself {_quoted(reported)}." if reported else "# The printer did not give its name.",
    ]
    for kind, heading in _HEADINGS.items():
        if names := [name for name, verdict in verdicts.items() if verdict == kind]:
            lines += [f"# {heading}:", *(f"#   {name}" for name in names)]
    lines.append("# All else is inherited and was not tried, such as drawers, the buzzer and stored logos.")
    return "\n".join(lines) + "\n"
