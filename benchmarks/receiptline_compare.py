"""Checks that ReceiptLine documents land on the same lines and columns as with the npm package receiptline.

    npm install --prefix PEERS receiptline@4.0.4
    python benchmarks/receiptline_compare.py PEERS/node_modules

Our side is read off the virtual printer's paper. A line is "cut", "picture", or its height with its glyphs, and a
glyph is its column, its width and its character.
"""

import argparse
import json
import random
import re
import subprocess
import tempfile
from collections.abc import Iterator
from itertools import groupby, zip_longest
from pathlib import Path
from typing import NamedTuple, TypeAlias
from unicodedata import east_asian_width

import receiptc
from receiptc.backends.preview.paper import Mark
from receiptc.backends.profiles import load_profile
from receiptc.rendering import paper_of

Glyph: TypeAlias = tuple[float, float, str]
Line: TypeAlias = str | tuple[int, list[Glyph]]

ROOT = Path(__file__).parent.parent
COLUMNS = (24, 32, 35, 42, 48, 69)
CELL_WIDTH, CELL_HEIGHT = 12, 24
BLANK: Line = (1, [])
JOINTS = "┌┬┐├┼┤└┴┘"
WORDS = ("Tea", "Watermelon", "a", "1,234.50", "x-y", "two words", "wide  gap", "crème", "a:b;c", "~", "--", "=")
SIGNS = (*'_"`^ \t', "^^", "^^^", "^^^^", "^^^^^^^^", *(f"\\{sign}" for sign in '\\|{}-=~_"`^nnnq '), r"\x41", r"\x0a")
ODDITIES = ("{", "}", "\\", r"\x4Z", r"\xZ1", "\x01", "{w:4}", "{}", "{w}", r"\x7c", "|", "||")
JAPANESE = ("弁当", "お茶", "ｶﾅ", "１２３円")


class Case(NamedTuple):
    text: str
    columns: int
    encoding: str


def case_of(text: str, columns: int, is_japanese: bool) -> Case:
    # For the package a final newline starts one more line; for us a file is the same with and without it.
    text = text.rstrip("\n")
    # We draw underlined kanji, and a bitmap cannot be read back as text, so they are inverted instead.
    return Case(text.replace("_", "`"), columns, "cp932") if is_japanese else Case(text, columns, "cp437")


def random_line(chance: random.Random, words: tuple[str, ...]) -> str:
    def width() -> str:
        return chance.choice(["*", "*", "0", "1", "2", "3", "7", "10", "16", "30", "200"])

    def cell() -> str:
        kinds = chance.choices([words, SIGNS, ODDITIES], [30, 20, 1], k=chance.randrange(7))
        return chance.choice(["", " "]) + "".join(map(chance.choice, kinds)) + chance.choice(["", " "])

    kind = chance.random()
    if kind < 0.12:
        return chance.choice(["-", "-", "---", "|-|", " - ", "=", ""])
    if kind < 0.4:
        settings = [
            f"width: {chance.choice(' ,').join(width() for _ in range(chance.randint(1, 4)))}",
            f"w:{chance.choice(['auto', width()])}",
            f"border: {chance.choice(['line', 'LINE', 'space', 'none', '0', '1', '2', '02', '3'])}",
            f"a:{chance.choice(['left', 'center', 'right', 'up'])}",
            f"text: {chance.choice(['wrap', 'wrap', 'nowrap'])} ",
            chance.choice(["comment: a\\;b", "", "odd", "colour: red"]),
        ]
        return "{" + ";".join(chance.sample(settings, chance.randint(1, 3))) + "}"
    cells = "|".join(cell() for _ in range(chance.choice([1, 1, 2, 2, 3, 4, 14])))
    return chance.choice(["", "|"]) + cells + chance.choice(["", "|"])


def random_case(seed: int) -> Case:
    chance = random.Random(seed)
    is_japanese = seed % 5 == 0
    text = "\n".join(random_line(chance, (*WORDS[:7], *JAPANESE) if is_japanese else WORDS) for _ in range(12))
    # The language does not say what a backslash before a control character means.
    return case_of(re.sub(r"\\[\t\x01]+", r"\\ ", text), chance.choice(COLUMNS), is_japanese)


def cases_in(paths: list[Path]) -> Iterator[Case]:
    for path in paths:
        for columns in COLUMNS:
            yield case_of(path.read_text(encoding="utf-8"), columns, path.parent.name == "ja")


def glyphs_of(mark: Mark) -> Iterator[Glyph]:
    cells = [2 if east_asian_width(character) in "WF" or character == "□" else 1 for character in mark.text]
    x, scale = mark.x / CELL_WIDTH, mark.width / CELL_WIDTH / sum(cells)
    for character, count in zip(mark.text, cells, strict=True):
        yield x, count * scale, character
        x += count * scale


def ours(case: Case, folder: Path) -> list[Line]:
    """The printer has no space between lines, so that its rows count them."""
    profile = folder / f"{case.columns}-{case.encoding}.toml"
    kanji = 'double_byte = "shift_jis"' * (case.encoding == "cp932")
    # Text that is both inverted and underlined would otherwise be drawn, and could not be read back.
    styles = json.dumps([*load_profile("epson-tm-t20").styles, "inverse_underline"])
    options = f"width = {case.columns * CELL_WIDTH}\nline_spacing = 24\nstyles = {styles}\n{kanji}"
    profile.write_text(f'extends = "epson-tm-t20"\n{options}')
    job = receiptc.loads(case.text, name="document.receipt").compile(printer=profile)
    paper = paper_of(job)
    assert not paper.diagnostics, paper.diagnostics
    cuts = [event.row for event in paper.events if event.kind == "cut"]
    lines: list[Line] = []
    bottom = 0
    for top, group in groupby(sorted(paper.marks, key=lambda mark: mark.y), key=lambda mark: mark.y):
        marks = list(group)
        while cuts and cuts[0] <= top:
            lines += [BLANK] * ((cuts[0] - bottom) // CELL_HEIGHT) + ["cut"]
            bottom = cuts.pop(0) + paper.profile.cut_distance
        lines += [BLANK] * ((top - bottom) // CELL_HEIGHT)
        glyphs = [glyph for mark in marks if mark.is_text for glyph in glyphs_of(mark)]
        lines.append((marks[0].height // CELL_HEIGHT, glyphs) if glyphs else "picture")
        bottom = top + max(mark.height for mark in marks)
    return lines


def comparable(lines: list[Line]) -> list[Line]:
    """Without what paper does not show: spaces, the height of each blank line, and where one picture ends."""
    result: list[Line] = []
    for line in lines:
        if isinstance(line, str):
            result += [line] * (line == "cut" or result[-1:] != ["picture"])
            continue
        height, glyphs = line
        if any(character in JOINTS for _, _, character in glyphs):
            glyphs = [(x, width, "+") for x, width, character in glyphs if character in JOINTS]
        # In Japanese, the package shows a backslash as the yen sign.
        inked = sorted(
            (x, width, character.replace("¥", "\\")) for x, width, character in glyphs if not character.isspace()
        )
        result += [(height, inked)] if inked else [BLANK] * height
    while result[-1:] in ([BLANK], ["cut"]):
        result.pop()
    return result


def compare(title: str, cases: list[Case], modules: Path, folder: Path) -> int:
    """Prints the first differences and a summary, and tells how many cases differ."""
    command = ["node", str(Path(__file__).with_suffix(".js")), str(modules)]
    answers = json.loads(subprocess.check_output(command, input=json.dumps(cases).encode()))
    lines = differing = 0
    for case, answer in zip(cases, answers, strict=True):
        pairs = list(zip_longest(comparable(answer), comparable(ours(case, folder))))
        lines += len(pairs)
        if difference := next((pair for pair in pairs if pair[0] != pair[1]), None):
            differing += 1
            if differing <= 4:
                print(f"{case!r:.700}\n  theirs {difference[0]!s:.300}\n  ours   {difference[1]!s:.300}")
    print(f"{title}: {len(cases):,} layouts, {lines:,} lines; {differing} layouts differ")
    return differing


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("node_modules", type=Path)
    parser.add_argument("--random", type=int, default=5000, metavar="N", help="how many random documents")
    arguments = parser.parse_args()
    own = [*ROOT.glob("examples/*.receipt"), *ROOT.glob("tests/compiler/receiptline/*.receipt")]
    groups = {
        "its examples": list(cases_in(sorted(arguments.node_modules.glob("receiptline/example/data/*/*.receipt")))),
        "our documents": list(cases_in(sorted(own))),
        "random documents": [random_case(seed) for seed in range(arguments.random)],
    }
    with tempfile.TemporaryDirectory() as folder:
        differing = sum(compare(title, cases, arguments.node_modules, Path(folder)) for title, cases in groups.items())
    return 1 if differing else 0


if __name__ == "__main__":
    raise SystemExit(main())
