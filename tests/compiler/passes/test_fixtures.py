"""Each pass turns the IR before into the IR after. fixtures/ has a file for each pass, to be checked by reading.

A case is a line "== PRINTER: what it shows", the program before, a line "-- after", and the program after.
"""

import re
from importlib import import_module
from pathlib import Path

import pytest
from ir_text import program_of

from receiptc.backends import costs_for
from receiptc.backends.profiles import load_profile
from receiptc.compiler.ir.dump import dump
from receiptc.compiler.ir.verify import verify
from receiptc.compiler.passes import PASSES

FILES = sorted(Path(__file__).with_name("fixtures").glob("*.txt"))
CASE = re.compile(r"(?ms)^== (\S+): (.*?)\n(.*?)^-- after\n(.*?)(?=^==|\Z)")
CASES = [
    pytest.param(path.stem, printer, before, after, id=f"{path.stem}: {title}")
    for path in FILES
    for printer, title, before, after in CASE.findall(path.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize(("name", "printer", "before", "after"), CASES)
def test_a_pass_makes_the_program_after(name, printer, before, after):
    profile = load_profile(printer)
    program = program_of(before, profile)
    verify(program, profile)
    import_module(f"receiptc.compiler.passes.{name}").run(program, costs_for(profile))
    verify(program, profile)
    assert dump(program).strip() == after.strip()


def test_each_pass_has_cases():
    assert {step.name.replace(" ", "_") for step in PASSES} <= {case.values[0] for case in CASES}
