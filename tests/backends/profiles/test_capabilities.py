"""Profiles that are made from escpos-printer-db."""

import json
from importlib.resources import files

import pytest
from support import lines_of

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.capabilities import profile_text

CAPABILITIES = files("escpos") / "capabilities.json"
DATABASE = json.loads(CAPABILITIES.read_bytes())
REFUSED = {
    "raster images": ["AF-240", "OCD-100", "OCD-300"],
    "switched to ESC/POS": ["SP2000", "TSP600", "TUP500"],
    "no print width": ["TEP-200M", "default", "simple"],
    "no 12-dot font": ["TH230", "TH230Plus", "TM-P80-42col", "TM-T20II-42col"],
}
REASONS = {entry: reason for reason, entries in REFUSED.items() for entry in entries}


def imported(tmp_path, entry, database=DATABASE):
    (tmp_path / "p.toml").write_text(profile_text(database, entry), encoding="utf-8")
    return tmp_path / "p.toml"


def renamed(entry, **changes):
    """The database with a copy of an entry under the unknown name X."""
    profiles = DATABASE["profiles"]
    return DATABASE | {"profiles": profiles | {"X": profiles[entry] | {"vendor": "Acme"} | changes}}


@pytest.mark.parametrize("entry", sorted(DATABASE["profiles"].keys() - REASONS.keys()))
def test_an_entry_gives_a_working_profile(tmp_path, entry):
    assert lines_of('text "Tea"\nrow "Total" "2.50" bold\nqr "a"\ncut', imported(tmp_path, entry))[0] == "Tea"


@pytest.mark.parametrize("entry", REASONS)
def test_an_entry_that_would_give_a_wrong_profile_is_refused(cli, tmp_path, entry):
    outcome = cli("printers", entry, "--capabilities", CAPABILITIES, "-o", "p.toml")
    assert outcome.status == 1
    assert REASONS[entry] in outcome.err
    assert not (tmp_path / "p.toml").exists()


def test_a_known_model_is_spared_the_errors_of_the_database(tmp_path):
    # The database gives the TM-T88III QR codes, and has Hebrew for its Central European page.
    profile = load_profile(imported(tmp_path, "TM-T88III"))
    assert (profile.width, profile.dpi) == (512, 180)
    assert "qr" not in profile.symbols
    assert "cp862" not in profile.code_pages.values()


def test_an_unknown_impact_printer_is_refused():
    with pytest.raises(receiptc.ReceiptError, match="impact printer"):
        profile_text(renamed("TM-U220"), "X")


def test_an_entry_decides_width_font_pages_and_devices(tmp_path):
    profile = load_profile(imported(tmp_path, "X", renamed("Sunmi-V2")))
    assert (profile.width, profile.font_small, profile.cutter) == (384, "9x17", "none")
    assert profile.code_pages[13] == "cp857"
    assert "qr" in profile.symbols


def test_the_width_of_the_paper_is_not_taken_for_that_of_the_print(tmp_path):
    assert load_profile(imported(tmp_path, "X", renamed("CT-S651"))).width == 576


def test_what_an_entry_only_inherits_is_not_believed(tmp_path):
    media = {"width": {"pixels": 512}}
    profile = load_profile(imported(tmp_path, "X", renamed("default", media=media)))
    assert profile.symbols == ()
    assert profile.code_pages == load_profile("generic-80").code_pages


def test_a_page_that_is_listed_twice_keeps_its_lower_number(tmp_path):
    pages = load_profile(imported(tmp_path, "X", renamed("POS-5890"))).code_pages
    assert [number for number, page in pages.items() if page == "cp858"] == [19]


def test_a_misspelt_entry_and_a_wrong_file(cli):
    assert "TM-T88V" in cli("printers", "TM-T88", "--capabilities", CAPABILITIES).err
    with pytest.raises(receiptc.ReceiptError, match="not a capabilities file"):
        profile_text({"profiles": {"X": 1}}, "X")
