"""Damaged input of every kind: only ReceiptError may escape. RECEIPTC_TEST_ROUNDS makes the run longer."""

import contextlib
import json
import os
import random
import re

import pytest
from documents import Author
from support import EXAMPLES, PRINTERS, ROOT, TH180

import receiptc
from receiptc.backends import table_for
from receiptc.backends.commands.listing import assemble, disassemble
from receiptc.backends.preview.formats import to_text
from receiptc.backends.profiles import load_profile
from receiptc.pipeline.data import parse_data
from receiptc.rendering import paper_of

ROUNDS = int(os.environ.get("RECEIPTC_TEST_ROUNDS", "15"))
FIRST = os.environ.get("RECEIPTC_TEST_SEED", "")
LIMITS = receiptc.Limits(paper_mm=3000, loop_steps=2000)
TOKENS = [
    *"\"'{}[]()<>|\\:=,#^_`~*%-.\n\t\0\r\x1b\u202e\u0301\U0010ffff²٣",
    *["{{", "}}", "\n  ", "0", "1", "-1", "255", "0.001", "99999", "1e999", "none", "true", "[]", '""', "0mm", "100%"],
]
VALUES = [None, "", -1, 0, 1e300, 10**40, 0.5, True, [], {}, [[]], [None], "x" * 500, "\ud800", "\n", "1,5", b"\xff"]


def mutated(text, chance, tokens=TOKENS):
    parts = re.findall(r"(?s)\w+|.", text)
    for _ in range(chance.randint(1, 3)):
        index = chance.randrange(len(parts))
        word = parts[index].isalnum()
        alike = [part for part in parts if part.isalnum() and part.isdigit() == parts[index].isdigit()]
        parts[index : index + chance.randint(0, 1)] = chance.choice(
            [[], [chance.choice(tokens)], [chance.choice(alike if word else parts)]]
        )
    return "".join(parts)


def damaged(data, chance):
    if not isinstance(data, dict | list) or not data or chance.random() < 0.1:
        return chance.choice(VALUES)
    copy, key = data.copy(), chance.choice(list(data) if isinstance(data, dict) else range(len(data)))
    copy[key] = damaged(data[key], chance)
    return copy


@contextlib.contextmanager
def only_receipt_errors(*shown):
    try:
        yield
    except receiptc.ReceiptError as error:
        assert str(error)
    except Exception as error:
        error.add_note(ascii(shown))
        raise


def rounds(name, factor):
    return (random.Random(f"{FIRST}{name} {seed}") for seed in range(ROUNDS * factor))


@pytest.mark.parametrize(
    "path", [*sorted(EXAMPLES.glob("*.rcpt")), EXAMPLES / "tables.receipt"], ids=lambda path: path.name
)
def test_damaged_examples(path):
    data = json.loads((EXAMPLES / "cafe.json").read_bytes())
    for chance in rounds(path.name, 5):
        source, printer = mutated(path.read_text(encoding="utf-8"), chance), chance.choice(PRINTERS)
        with only_receipt_errors(source, printer):
            receiptc.loads(source, name=path.name, folder=EXAMPLES, limits=LIMITS).compile(data, printer)


@pytest.mark.parametrize("printer", PRINTERS)
def test_damaged_random_templates(printer):
    for chance in rounds(printer, 2):
        source = mutated(Author(chance.random(), load_profile(printer)).document() + "\nfeed 1", chance, TOKENS[-14:])
        with only_receipt_errors(source):
            receiptc.loads(source, limits=LIMITS).compile(None, printer)


@pytest.mark.parametrize("path", sorted((ROOT / "stdlib_templates").glob("*.json")), ids=lambda path: path.stem)
def test_damaged_data(path):
    template, sample = receiptc.load(path.with_suffix(".rcpt"), limits=LIMITS), json.loads(path.read_bytes())
    for chance in rounds(path.stem, 2):
        with only_receipt_errors(data := damaged(sample, chance)):
            template.compile(data, TH180)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("d.json", '{"a": [1, 2.5, "x\\n"], "b": {"c": null}}'),
        ("d.toml", 'a = [1, 2.5]\nd = 2026-01-02\n[b]\nc = "x"'),
        ("d.yaml", "a: &x [1, 2.5]\nb:\n  <<: {c: *x}\n  d: !!str 'e'\n  f: |\n    g"),
        ("d.csv", 'Title\na;b\n1,5;"x\ny"\n2;z'),
    ],
)
def test_damaged_data_files(name, text):
    for chance in rounds(name, 20):
        with only_receipt_errors(source := mutated(text, chance)):
            parse_data(source, name, LIMITS)


@pytest.mark.parametrize("printer", PRINTERS)
def test_damaged_streams_and_listings(printer):
    profile = load_profile(printer)
    opcodes = [variants[0].opcode for variants in table_for(profile).by_name.values()]
    good = bytes(receiptc.load(EXAMPLES / "ticket.rcpt").compile(None, printer))[:1500]
    for chance in rounds(printer, 2):
        stream = bytearray(good * (chance.random() < 0.3))
        for _ in range(chance.randint(1, 30)):
            operands = chance.choices(
                [0, 0, 0, 1, 1, 2, 3, 10, 48, 49, 65, 255, chance.randrange(256)], k=chance.randrange(12)
            )
            index = chance.randint(0, len(stream))
            stream[index:index] = chance.choice(opcodes) + bytes(operands)
        with only_receipt_errors(stream := bytes(stream)):
            listing = "\n".join(disassemble(stream, profile))
            assert assemble(listing, profile) == stream
            to_text(paper_of(stream, printer, LIMITS))
        with only_receipt_errors(listing := mutated(re.sub(r"\|.*\|", "||", listing), chance)):
            assemble(listing, profile)
