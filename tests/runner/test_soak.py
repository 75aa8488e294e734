"""A short run of benchmarks/soak.py."""

import runpy

import pytest
from support import ROOT

SOAK = runpy.run_path(str(ROOT / "benchmarks" / "soak.py"))


def test_every_result_is_true_under_seeded_faults():
    """A slow machine may make more jobs fail, but never makes a result untrue."""
    trials = SOAK["soak"](30, 1, ["wincor-th180", "generic-80", "star-sm", "star-sp300", "star-tsp650ii"], 0.2)
    assert [trial for trial in trials if trial.violation] == []
    assert len({trial.result for trial in trials}) > 2


def test_every_result_is_true_in_series_of_jobs():
    trials = SOAK["soak_series"](8, 1, ["wincor-th180", "generic-80", "star-sp300", "star-tsp650ii"], 0.2)
    assert [trial for trial in trials if trial.violation] == []
    assert len({trial.fault for trial in trials}) > 3


@pytest.mark.parametrize(
    ("facts", "violation"),
    [
        (("printed", 1, 1, False), ""),
        (("printed", 0, 1, False), "misreported"),
        (("not ready", 0, 1, False), "misreported"),
        (("incomplete", 0, 2, False), "doubled"),
        (("sent", 0, 0, True), "lost silently"),
    ],
)
def test_the_soak_notices_an_untrue_result_in_a_series(facts, violation):
    assert SOAK["violation_in_series"](*facts) == violation


@pytest.mark.parametrize(
    ("arrived", "result", "sent", "violation"),
    [
        (b"Tea", "printed", 3, ""),
        (b"Te", "incomplete", 3, ""),
        (b"Te", "sent", 3, "lost silently"),
        (b"TeaTea", "printed", 3, "doubled"),
        (b"Tee", "printed", 3, "corrupted"),
        (b"Ta", "incomplete", 3, "corrupted"),
        (b"T", "not ready", 0, "misreported"),
    ],
)
def test_the_soak_notices_an_untrue_result(arrived, result, sent, violation):
    assert SOAK["violation_of"](b"Tea", arrived, result, sent) == violation
