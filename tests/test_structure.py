"""The import rules of docs/architecture.md. Imports inside functions and for type checking count too."""

import ast
from functools import cache
from graphlib import TopologicalSorter

import pytest
from support import ROOT

from receiptc.backends.profiles import MADE_BY

LAYERS = ["core", "grammar", "compiler", "backends", "runner", "receiptc"]
# Each part of the source, and what it must not import.
FORBIDDEN = {
    "compiler.expressions": ["compiler.script", "compiler.document", "compiler.layout", "compiler.ir"],
    "compiler.script": ["compiler.layout", "compiler.lower", "compiler.ir"],
    "compiler.receiptline": ["compiler.layout", "compiler.lower", "compiler.ir"],
    "compiler.text": ["compiler.document", "compiler.layout", "compiler.lower", "compiler.ir"],
    "compiler.layout": ["compiler.ir", "compiler.costs", "compiler.lower", "compiler.passes", "compiler.script"],
    "compiler.lower": ["compiler.passes", "compiler.script"],
    "compiler.ir": ["compiler.document", "compiler.layout", "compiler.lower", "compiler.passes"],
    "compiler.passes": ["compiler.document", "compiler.layout", "compiler.lower"],
    "backends": ["compiler.document", "compiler.devices", "compiler.layout", "compiler.lower", "compiler.script"],
    "backends.preview": ["backends.dialects"],
}


def name_of(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    parts = parts if parts[0] == "receiptc" else ("receiptc", *parts)
    return ".".join(part for part in parts if part != "__init__")


@cache
def imports():
    """The project's own modules that each of its modules imports."""
    paths = [path for layer in LAYERS for path in (ROOT / layer).rglob("*.py") if "node_modules" not in path.parts]
    modules = {name_of(path): path for path in paths}
    graph = {}
    for module, path in modules.items():
        named = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                named |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                members = [f"{node.module}.{alias.name}" for alias in node.names]
                named |= {member if member in modules else node.module for member in members}
        graph[module] = named & modules.keys()
    return graph


def is_within(module, part):
    return f"{module}.".startswith(f"receiptc.{part}.")


def layer_of(module):
    return next((number for number, layer in enumerate(LAYERS) if is_within(module, layer)), len(LAYERS))


def test_no_layer_imports_one_above_it():
    edges = [(module, other) for module, others in imports().items() for other in others]
    assert len(edges) > 500
    assert [(module, other) for module, other in edges if layer_of(other) > layer_of(module)] == []


@pytest.mark.parametrize("part", FORBIDDEN)
def test_a_part_keeps_to_what_it_may_know(part):
    edges = [(module, other) for module, others in imports().items() for other in others if is_within(module, part)]
    assert edges
    assert [edge for edge in edges if any(is_within(edge[1], other) for other in FORBIDDEN[part])] == []


def test_the_cache_of_profiles_knows_all_the_code_that_makes_them():
    # What dialect.py imports is for encoders and virtual printers.
    seen, waiting = {"receiptc.backends.dialect"}, ["receiptc.backends.profiles.options"]
    while waiting:
        module = waiting.pop()
        seen.add(module)
        waiting += imports()[module] - seen
    packages = {module if module in MADE_BY else module.rpartition(".")[0] for module in seen}
    assert packages - {"receiptc.core"} <= set(MADE_BY)


def test_there_is_no_import_cycle():
    # A cycle raises an error that names its modules.
    assert len(list(TopologicalSorter(imports()).static_order())) == len(imports())
