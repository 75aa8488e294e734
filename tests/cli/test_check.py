import json
import re
import subprocess
import sys

import yaml
from support import ROOT, TH180


def test_all_errors_are_shown_with_their_start_and_end(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "{{ 1 | mony }}"\nqrcode "x"')
    result = cli("check", "a.rcpt", "-p", TH180)
    assert result.err.splitlines()[:3] == [
        "a.rcpt:1:10: error: unknown filter 'mony'",
        '    text "{{ 1 | mony }}"',
        "                 ^~~~",
    ]
    assert (result.status, result.text[:10]) == (1, "2 error(s)")
    first, second = json.loads(cli("check", "a.rcpt", "-p", TH180, "--format", "json").out)
    assert (first["column"], first["start"], first["end"]) == (10, {"line": 1, "column": 14}, {"line": 1, "column": 18})
    assert second["end"] == {"line": 2, "column": 7}


def test_each_template_takes_the_data_beside_it_unless_some_is_given(cli, tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.rcpt").write_text(f'text "{{{{ {name} }}}}"')
        (tmp_path / f"{name}.json").write_text(f'{{"{name}": 1}}')
    assert cli("check", "a.rcpt", "b.rcpt", "-p", TH180).status == 0
    assert cli("check", "a.rcpt", "-d", "b.json", "-p", TH180).status == 1
    # Sample data never reaches a printer unasked.
    assert cli("compile", "a.rcpt", "-p", TH180, "-o", "a.bin").status == 1
    (tmp_path / "a.json").write_text("{")
    result = cli("check", "a.rcpt", "-p", TH180)
    assert (result.err[:10], result.text[:10]) == ("a.json:1:2", "1 error(s)")


def test_a_folder_stands_for_the_users_own_templates_in_it(cli, tmp_path):
    for name in ("a.rcpt", "parts/b.rcpt", ".git/c.rcpt", "venv/lib/site-packages/d.rcpt", "empty/e.txt"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("txet")
    assert "2 error(s) and 0 warning(s) in 2 template(s)" in cli("check", ".", "-p", TH180).text
    for command in ("check", "fmt"):
        assert "has no .rcpt files" in cli(command, "empty").err


def test_the_given_time_holds_with_and_without_other_errors(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('if now() | date("yyyy") == "2001":\n  text "{{ x }}"\n  text "{{ y }}"')
    assert cli("check", "a.rcpt", "-p", TH180).status == 0
    assert cli("check", "a.rcpt", "-p", TH180, "--now", "2001-01-01T10:00").text.startswith("2 error(s)")


def test_html_is_pointed_out_and_never_fails(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "a<br>b"')
    result = cli("check", "a.rcpt", "-p", TH180, "--strict", "--format", "json")
    assert (result.status, json.loads(result.out)) == (0, [])
    assert "a.rcpt:1:8: note: <br> looks like HTML" in result.err


def test_the_pre_commit_hooks(cli, tmp_path):
    hooks = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert [hook["id"] for hook in hooks] == ["receiptc-fmt", "receiptc-check"]
    for text, status in (('text  "{{ name }}"', 0), ('text "', 1)):
        (tmp_path / "part.rcpt").write_text(text)
        for hook in hooks:
            assert re.search(hook["files"], "part.rcpt")
            assert cli(*hook["entry"].split()[1:], "part.rcpt").status == status


def test_the_language_server_says_how_to_get_its_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygls", None)
    assert "needs the extra 'lsp'" in cli("lsp").err


def test_only_the_language_server_loads_its_library(tmp_path):
    (tmp_path / "a.rcpt").write_text("cut\n")
    commands = [["check", "a.rcpt", "-p", TH180], ["fmt", "a.rcpt"], ["schema", "a.rcpt", "--sample"], ["--help"]]
    script = f"import sys, receiptc.cli; assert not any(map(receiptc.cli.main, {commands})); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True).stdout
    assert "receiptc.authoring.schema" in loaded
    assert not re.findall("pygls|lsprotocol", loaded)


def test_compiling_loads_nothing_that_is_for_authors(tmp_path):
    (tmp_path / "a.rcpt").write_text("cut")
    arguments = ["compile", "a.rcpt", "-p", TH180, "-o", "a.bin"]
    script = f"import sys, receiptc.cli; receiptc.cli.main({arguments}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True).stdout
    assert "receiptc.compiler.script.linker" in loaded
    assert not re.findall("authoring|pygls|recovery|checker|spellings|remedies|synonyms", loaded)
