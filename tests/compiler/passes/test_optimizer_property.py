"""On every printer, the optimizer changes no dot and no action, and never makes a job longer."""

import os

import pytest
from documents import OPTIONS, Author
from support import PRINTERS

import receiptc
from receiptc.backends import costs_for
from receiptc.backends.profiles import load_profile
from receiptc.compiler.ir.verify import verify
from receiptc.compiler.passes import optimize
from receiptc.rendering import paper_of

DOCUMENTS = int(os.environ.get("RECEIPTC_TEST_ROUNDS", "15"))


def check(source, printer):
    """False if the template asks for what cannot fit this paper."""
    template = receiptc.loads(source)
    try:
        plain = template.compile(None, printer, optimize=False)
    except receiptc.ReceiptError as error:
        assert "real-time" not in error.message
        assert error.location.line
        return False
    small = template.compile(None, printer)
    profile, _, program = template._lowered(None, printer)
    verify(program, profile)
    optimize(program, costs_for(profile))
    verify(program, profile, planned=True)
    before, after = paper_of(plain), paper_of(small)
    assert before.diagnostics == []
    assert after.diagnostics == []
    assert after.planes() == before.planes()
    assert after.events == before.events
    assert small.warnings == plain.warnings
    assert len(small) <= len(plain)
    return True


@pytest.mark.parametrize("printer", [name + options for name in PRINTERS for options in OPTIONS.get(name, [""])])
def test_optimized_output_is_the_same_on_paper(printer):
    compiled = 0
    for seed in range(DOCUMENTS):
        source = Author(f"{printer} {seed}", load_profile(printer)).document()
        try:
            compiled += check(source, printer)
        except Exception as error:
            error.add_note(f"seed {seed}:\n{source}")
            raise
    assert compiled > DOCUMENTS // 2
