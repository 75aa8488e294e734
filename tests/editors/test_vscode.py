"""The TextMate grammar under VS Code's own engine, and the extension under its packer. Both come from npm."""

import json
import os
import subprocess
import zipfile
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, program

from receiptc.compiler.script.vocabulary import FORMS, LOOK, expressions
from receiptc.compiler.script.vocabulary.logic import LOGIC
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.grammar.lexer import Lexer
from receiptc.grammar.source_text import SourceText

pytestmark = pytest.mark.slow


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def extension():
    """The extension's folder. Tests use no network, so its packages have to be there already."""
    folder = ROOT / "editors" / "vscode"
    if not (folder / "node_modules").is_dir():
        give_up = pytest.fail if os.environ.get("RECEIPTC_TEST_EVERYTHING") else pytest.skip
        give_up("run 'npm ci --ignore-scripts' in editors/vscode")
    return folder


def scopes_of(extension, templates):
    script = Path(__file__).with_name("scopes.js")
    tokens = json.loads(run(program("node"), script, extension, input=json.dumps(templates)))
    return [[(text, scope.removesuffix(".rcpt")) for text, scope in template] for template in tokens]


def words_of_the_vocabulary():
    """A line for each word, the word, and how its scope starts."""
    cases = [(form.example, keyword, "keyword.other") for keyword, form in FORMS.items()]
    cases += [(form.example, keyword, "keyword.control") for keyword, form in LOGIC.items()]
    cases += [(f"text {name}=1", name, "entity.other.attribute-name") for name in LOOK]
    cases += [(f'text "a</{name}>"', f"</{name}>", "entity.name.tag") for name in expressions.TAGS]
    cases += [(f'text "{{{{ a | {name} }}}}"', name, "support.function.filter") for name in expressions.FILTERS]
    cases += [(f"if a is not {name}:", name, "support.function.test") for name in expressions.TESTS]
    cases += [(f"set a = b {name}", name, "keyword.operator.word") for name in expressions.OPERATORS]
    cases += [(f"set a = {name}", name, "constant.language") for name in expressions.CONSTANTS]
    return cases


TRICKY = [
    ('text "#4 😀" # why', "# why", "comment"),
    ('text "a <br> b"', "a <br> b", "string"),
    ('text "\\q"', "\\q", "invalid"),
    ('text "{{ {"a": "}}"}.a }}" bold', "bold", "support.constant"),
    ('text "{{ item.\ncut', "cut", "keyword.other"),
    ('text "never closed\ncut', "cut", "keyword.other"),
    ("table columns=[*,\n  auto]:\n  rule", "auto", "support.constant"),
    ("table columns=[*, 10:\n  rule", "rule", "keyword.other"),
    ('set a = {\n  "k": text\n}\ncut', "text", "variable"),
    ("def text(a):", "text", "entity.name.function"),
    ("formfeed", "formfeed", "keyword.other"),
]
# What the compiler's own lexer calls a token, and how its scope starts.
SCOPES = {"KEYWORD": "keyword", "TAG": "entity.name.tag", "ESCAPE": "constant.character", "COMMENT": "comment"}


def test_the_grammar_colours_as_the_compiler_reads(extension):
    cases = words_of_the_vocabulary() + TRICKY
    for (line, word, scope), tokens in zip(cases, scopes_of(extension, [case[0] for case in cases]), strict=True):
        assert any(text == word and found.startswith(scope) for text, found in tokens), (line, tokens)

    paths = [*EXAMPLES.glob("*.rcpt"), *(ROOT / "stdlib_templates").rglob("*.rcpt")]
    templates = [path.read_text(encoding="utf-8") for path in paths]
    for template, tokens in zip(templates, scopes_of(extension, templates), strict=True):
        lexed = list(Lexer(SourceText(template, "a"), DEFAULT_LIMITS).tokens())
        for kind, scope in SCOPES.items():
            scopes = ("keyword.other", "keyword.control.import") if kind == "KEYWORD" else scope
            coloured = [text for text, found in tokens if found.startswith(scopes)]
            assert coloured == [token for token in lexed if token.type == kind]


def test_the_extension_packs(extension, tmp_path):
    run(program("npm"), "run", "package", "--", "--out", tmp_path / "receiptc.vsix", cwd=extension)
    with zipfile.ZipFile(tmp_path / "receiptc.vsix") as package:
        names = package.namelist()
    needed = ["extension.js", "syntaxes/rcpt.tmLanguage.json", "language-configuration.json"]
    assert {f"extension/{name}" for name in needed} <= set(names)
    assert "extension/node_modules/vscode-languageclient/package.json" in names
    assert not [name for name in names if "vsce" in name or "textmate" in name]
