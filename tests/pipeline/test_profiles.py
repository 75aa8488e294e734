"""Users' own profiles."""

import pytest
from support import EXAMPLES, PRINTERS, bytes_of, error_of, lines_of

import receiptc
from receiptc.backends.profiles import load_profile


def test_a_profile_extends_another_and_is_read_again_when_it_changes(tmp_path):
    (tmp_path / "base.toml").write_text('extends = "generic-80"\nwidth = 240\n[code_pages]\n7 = "cp1251"')
    till = tmp_path / "till.toml"
    till.write_text('extends = "base.toml"')
    assert bytes_of('text "Я"', till).endswith(b"\x1bt\x07\xdf\n")
    assert lines_of("rule dashed", till) == ["-" * 20]
    till.write_text('extends = "base.toml"\nwidth = 120')
    assert lines_of("rule dashed", till) == ["-" * 10]
    assert lines_of("rule dashed", f"{till}:width=360") == ["-" * 30]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('extends = "generic-80"\nwidht = 384', "did you mean 'width'"),
        ('extends = "generic-80"\nwidth = "wide"', "write a number"),
        ('extends = "generic-80"\ncutter = "ful"', "did you mean 'full'"),
        ('extends = "generic-80"\ncode_pages = { 1 = "klingon" }', "codec names"),
        ('extends = "generic-8"', "did you mean 'generic-80'"),
        ('extends = "till.toml"', "circle"),
        ("width = 384", "extends"),
        ("width =", "not valid TOML"),
    ],
)
def test_faults_in_a_profile(tmp_path, text, cause):
    (tmp_path / "till.toml").write_text(text)
    message = str(error_of('text "a"', tmp_path / "till.toml"))
    assert "till.toml" in message
    assert cause in message


@pytest.mark.parametrize("printer", PRINTERS)
def test_a_shown_profile_is_a_working_file_and_claims_no_hardware_test(cli, tmp_path, printer):
    assert "untested on hardware" in load_profile(printer).basis
    cli("printers", printer, "-o", "copy.toml")
    template = receiptc.load(EXAMPLES / "ticket.rcpt")
    assert bytes(template.compile(None, tmp_path / "copy.toml")) == bytes(template.compile(None, printer))
