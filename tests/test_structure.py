"""Imports point one way."""

import ast

import pytest
from support import ROOT

LAYERS = ["core", "grammar", "compiler", "backends", "runner", "receiptc"]


def imported(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def layer_of(module):
    package, inner, *_ = *module.split("."), ""
    return -1 if package != "receiptc" else LAYERS.index(inner if inner in LAYERS else "receiptc")


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_layer_imports_nothing_above_it(layer):
    imports = [(path.name, module) for path in (ROOT / layer).rglob("*.py") for module in imported(path)]
    assert imports
    assert [entry for entry in imports if layer_of(entry[1]) > LAYERS.index(layer)] == []
