"""The check of the IR's invariants finds each kind of fault, and the samples keep them all."""

import json

import pytest
from ir_text import program_of
from support import EXAMPLES, PRINTERS, TH180

import receiptc
from receiptc.backends import costs_for
from receiptc.backends.profiles import load_profile
from receiptc.compiler.ir.verify import InvalidProgram, verify
from receiptc.compiler.passes import PASSES, optimize

PROFILE = load_profile(TH180)
LINE = "program\nline height=24 advance=30"
RUN = "\n  run x={} width=12 content='a' style=({})".format


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (LINE, "has a run"),
        (LINE + RUN(0, "") + RUN(6, ""), "without overlapping"),
        (LINE + RUN(570, ""), "within its room"),
        (LINE + " align=center" + RUN(0, "") + RUN(24, ""), "without gaps"),
        (LINE + RUN(0, "overline"), "style that the printer has"),
        ("program\nline height=24 advance=12" + RUN(0, ""), "at least a line's height"),
        ("program\nraster x=575 bitmap=<2x1>\n  | ##", "within its room"),
        ("program\nsymbol x=0 height=9 code=(kind='pdf417' data='A' module=2)", "kind of symbol"),
        ("program\npage x=0 width=576 height=2000", "fits into the printer"),
    ],
)
def test_a_broken_rule_is_named(text, rule):
    with pytest.raises(InvalidProgram, match=rule):
        verify(program_of(text, PROFILE), PROFILE)


def test_an_operation_may_not_stand_twice():
    program = program_of(LINE + RUN(0, ""), PROFILE)
    program.ops *= 2
    with pytest.raises(InvalidProgram, match="twice"):
        verify(program, PROFILE)


@pytest.mark.parametrize(("run", "rule"), [(RUN(24, ""), "has a move"), (RUN(0, "bold"), "has its settings")])
def test_a_planned_program_says_how_each_run_is_reached(run, rule):
    program = program_of(LINE + run, PROFILE)
    with pytest.raises(InvalidProgram, match=rule):
        verify(program, PROFILE, planned=True)
    optimize(program, costs_for(PROFILE), ())
    verify(program, PROFILE, planned=True)


@pytest.mark.parametrize("passes", [PASSES, ()], ids=["optimized", "plain"])
@pytest.mark.parametrize("printer", PRINTERS)
def test_the_examples_keep_the_rules(printer, passes):
    for name in ("cafe", "ticket"):
        data = EXAMPLES / f"{name}.json"
        template = receiptc.load(EXAMPLES / f"{name}.rcpt")
        profile, _, program = template._lowered(json.loads(data.read_bytes()) if data.exists() else None, printer)
        verify(program, profile)
        optimize(program, costs_for(profile), passes)
        verify(program, profile, planned=True)
