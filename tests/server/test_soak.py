"""The soak's judge finds what it is there to find."""

import importlib

import pytest
from support import ROOT


@pytest.mark.parametrize(
    ("paper", "second", "violation"),
    [
        (b"#1#one#2#two", "printed", None),
        (b"#1#one#2#t", "incomplete", None),
        (b"#1#one#2#t", "sent", "lost silently"),
        (b"#1#one#2#t#2#two", "printed", "doubled"),
        (b"#2#two#1#one", "printed", "out of order"),
        (b"#1#one", "queued", "unfinished"),
    ],
)
def test_the_judge(monkeypatch, paper, second, violation):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    soak = importlib.import_module("server_soak")
    counts = soak.judge(paper, {1: b"#1#one", 2: b"#2#two"}, {1: "printed", 2: second})
    assert [name for name in soak.VIOLATIONS if counts[name]] == ([violation] if violation else [])
