"""Plans the code pages and national sets of the whole job, for the fewest bytes of switching."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TypeAlias

from receiptc.compiler.ir import Action, Line, Page, Program, Raw, lines_of, texts_of
from receiptc.compiler.ir.old_costs import CostModel
from receiptc.compiler.profile import Profile
from receiptc.compiler.text.codepages import (
    DOUBLE_BYTE,
    UNKNOWN,
    VARIABLE_ASCII,
    Table,
    distinct,
    encode_prefix,
    neighbours,
    starting_table,
    usable_pages,
)

# The characters that every table has.
_ALWAYS = bytes(code for code in range(32, 127) if chr(code) not in VARIABLE_ASCII)
# The tables switched to so far, the last first, as a linked list.
_Path: TypeAlias = "tuple[Table, _Path] | None"


def run(program: Program, costs: CostModel) -> Program:
    tables: list[Table] = []
    texts: list[str] = []
    start = starting_table(costs.profile)
    for op in program.ops:
        if type(op) is Line:
            for _, _, text, _, _ in op.runs:
                texts.append(text)
        elif type(op) is Page:
            texts += texts_of(lines_of(op))
        elif type(op) is Action:
            texts.append(op.text)
        elif type(op) is Raw:
            tables += _plan("".join(texts), start, costs)
            texts, start = [], Table(UNKNOWN, UNKNOWN if costs.profile.national_sets else 0)
    return program._replace(tables=(*tables, *_plan("".join(texts), start, costs)))


@lru_cache(maxsize=1 << 16)
def _has(profile: Profile, table: Table, character: str) -> bool:
    return not encode_prefix(profile, table, character)[1]


@lru_cache(maxsize=256)
def _single_switch(costs: CostModel, start: Table, needed: frozenset[str]) -> list[Table] | None:
    text = "".join(needed)
    for table in (start, *neighbours(costs.profile, start)):
        if not encode_prefix(costs.profile, table, text)[1]:
            return [] if table == start else [table]
    return None


def _worthwhile(profile: Profile, tables: Iterable[Table], needed: frozenset[str]) -> list[Table]:
    """Without the tables that another does all the work of."""
    kept: dict[frozenset[str], Table] = {}
    for table in tables:
        kept.setdefault(frozenset(character for character in needed if _has(profile, table, character)), table)
    return [table for has, table in kept.items() if not any(has < other for other in kept)]


def _plan(text: str, start: Table, costs: CostModel) -> list[Table]:
    """Any plan can put each switch off until a character needs it, so only such plans are searched."""
    text = text.encode().translate(None, _ALWAYS).decode()
    profile, needed = costs.profile, distinct(text)
    if (simple := _single_switch(costs, start, needed)) is not None:
        return simple
    pages = _worthwhile(profile, (Table(page, 0) for page in usable_pages(profile)), needed)
    pages += [Table(DOUBLE_BYTE, 0)] * bool(profile.double_byte)
    nationals = _worthwhile(profile, (Table(UNKNOWN, number) for number in range(profile.national_sets)), needed)
    best: dict[Table, tuple[int, _Path]] = {start: (0, None)}
    previous = ""
    for character in text:
        if character == previous:
            continue
        previous = character
        lacking = [table for table in best if not _has(profile, table, character)]
        for table, (cost, path) in [(table, best.pop(table)) for table in lacking]:
            options = [table._replace(page=p.page) for p in pages] + [
                table._replace(national=n.national) for n in nationals
            ]
            options = [new for new in options if _has(profile, new, character)]
            for new in options or [Table(p.page, n.national) for p in pages for n in nationals]:
                total = cost + len(costs.select(table, new))
                if _has(profile, new, character) and (new not in best or total < best[new][0]):
                    best[new] = total, (new, path)
    path, plan = min(best.values(), key=lambda entry: entry[0])[1], []
    while path:
        plan.append(path[0])
        path = path[1]
    return plan[::-1]
