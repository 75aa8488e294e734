"""Makes up data for a template, and tries it."""

from collections.abc import Iterator, Set
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from receiptc.authoring.diagnosing import DEFAULT_PRINTERS, diagnose
from receiptc.authoring.draft import Draft
from receiptc.authoring.findings import Finding
from receiptc.authoring.shapes import SAMPLE_KEY, Shape
from receiptc.authoring.survey import shape_of
from receiptc.backends.profiles import load_profile
from receiptc.compiler.report import Report
from receiptc.compiler.script.checker import Checker, Faults
from receiptc.compiler.script.script import Script
from receiptc.core.errors import Location

_SAMPLE_TIME = "2026-01-31T12:30:00"
# Trying a field takes a run of the whole template, so of thousands of fields only some are tried.
_MOST_CANDIDATES = 200


class Sample(NamedTuple):
    """Made-up data. `left_out` has the paths of some optional fields, and `findings` what is still wrong."""

    data: dict[str, Any]
    left_out: list[str]
    findings: list[Finding]


def make_sample(draft: Draft) -> Sample:
    """Data with a value for each field that the template reads, and one entry in each list.

    A template may check a field in ways that no made-up value meets, as with a signature or the till's own total.
    Such a field is left out if it is optional.
    """
    root = shape_of(draft)
    left_out = _unfit_fields(root, _Runner(draft))
    data = _value(root, set(left_out))
    findings = [finding for finding in diagnose(replace(draft, data=data)) if finding.severity != "note"]
    return Sample(data, [shape.path() for shape in left_out], findings)


class _Runner:
    """Runs one template over one set of data after another, without laying it out."""

    def __init__(self, draft: Draft) -> None:
        self._limits = draft.limits
        self._faults = Faults()
        self._script = Script(draft.source, partial(Checker, self._faults))

    def complaints(self, data: dict[str, Any]) -> set[Location | None]:
        """The places of all errors and warnings. Their messages may quote a sum, which changes with the data."""
        report = Report(self._limits)
        self._script.expand(data, load_profile(DEFAULT_PRINTERS[0]), report)
        return {error.location for error in self._faults.take()} | {warning.location for warning in report.warnings}


def _unfit_fields(root: Shape, runner: _Runner) -> list[Shape]:
    """Optional fields without which the template has fewer complaints, and no new ones."""
    complaints = runner.complaints(_value(root, set()))
    if not complaints:
        return []
    candidates = list(_optional_fields(root))[:_MOST_CANDIDATES]
    # The field that cures the most goes first, since the fields inside a record may only be wrong together.
    candidates.sort(key=lambda shape: len(runner.complaints(_value(root, {shape}))))
    unfit: list[Shape] = []
    for shape in candidates:
        remaining = runner.complaints(_value(root, {*unfit, shape}))
        if remaining < complaints:
            unfit.append(shape)
            complaints = remaining
        if not complaints:
            break
    return unfit


def _optional_fields(shape: Shape) -> Iterator[Shape]:
    """Those that differ from their defaults. A record follows its fields, so that as little as can be is left out."""
    for inner in filter(None, (*shape.fields.values(), shape.entry)):
        yield from _optional_fields(inner)
        if inner.key is not None and not inner.is_required and _value(inner, set()) != (inner.default or ""):
            yield inner


def _value(shape: Shape, left_out: Set[Shape]) -> Any:
    if "list" in shape.kinds and shape.entry:
        return [_value(shape.entry, left_out)]
    if shape.fields or shape.entry or shape.parent is None:
        entry = {SAMPLE_KEY: _value(shape.entry, left_out)} if shape.entry else {}
        return entry | {name: _value(field, left_out) for name, field in shape.fields.items() if field not in left_out}
    if shape.example is not None:
        return shape.example
    if "date" in shape.kinds:
        return _SAMPLE_TIME
    if shape.default or shape.default is False:
        return shape.default
    if "number" in shape.kinds:
        # What may be left out is often taken off the rest, as a discount is.
        return 10 if shape.is_required else 1
    if not shape.kinds:
        if shape.is_any_kind and not shape.is_required:
            return None
        # A number can be printed, counted with, sorted by and tested.
        return 1 if shape.guess is None else shape.guess
    name = next(place.key for place in shape.lineage() if place.key is not None)
    return name.replace("_", " ").capitalize()
