"""The catalogue of models: their labels, the search, and the hints for names that it lacks."""

import json
import re
import runpy
import subprocess
import sys

import pytest
from support import ROOT, WORKLOADS, bytes_of, error_of, job_of

import receiptc
from receiptc.backends.profiles import families, is_built_in, load_profile
from receiptc.backends.profiles.behaviours import behaviours_of, distinct_printers
from receiptc.backends.profiles.models import EVIDENCE, all_models, key_of
from receiptc.backends.profiles.search import search

MODELS = all_models()


def test_there_are_a_hundred_models_each_with_a_source():
    assert sum(model.is_model for model in MODELS) >= 100
    assert sorted(model.name for model in MODELS) == receiptc.printers()
    for model in MODELS:
        assert model.evidence in EVIDENCE
        assert re.fullmatch(r".{5,}; untested on hardware", load_profile(model.name).basis), model.name
        assert bool(model.options) != (model.name in families()), model.name


def test_no_two_models_answer_to_one_label():
    owners = {}
    for model in MODELS:
        for label in map(key_of, (model.name, *model.labels)):
            bare = model.maker.without_name(label)
            makers = map(key_of, (model.maker.name, *model.maker.spellings))
            for key in (label, *(maker + bare for maker in makers)):
                assert model.answers_to(key)
                assert owners.setdefault(key, model.name) == model.name


def test_every_model_prints_a_receipt_that_reads_back():
    template = receiptc.loads('text "Tea" bold align=center\nrow "Total" "2.50"\nbarcode ean8 "9638507"\nfeed 1')
    for name in receiptc.printers():
        profile, job = load_profile(name), template.compile(None, name)
        paper = receiptc.render(job)
        assert not job.warnings and not paper.info["diagnostics"], name
        if profile.prints_text:
            heading, total, *_ = filter(None, paper.info["text"].splitlines())
            assert (heading.strip(), total.split()) == ("Tea", ["Total", "2.50"]), name
            assert abs(len(total) - profile.columns) <= 1, name
        else:
            assert paper.convert("L").getextrema()[0] == 0, name


@pytest.mark.parametrize(
    ("label", "name", "dialect", "width"),
    [
        ("TM-m30III", "epson-tm-m30iii", "escpos", 576),
        ("EPSON tm m30Ⅲ:width=420", "epson-tm-m30iii", "escpos", 420),
        ("TM-T88V", "epson-tm-t88v", "escpos", 512),
        ("TSP143IV", "star-tsp100iv", "starline", 576),
        ("Star Micronics TSP 143 III LAN", "star-tsp100", "stargraphic", 576),
        ("SP742", "star-sp700", "sp700", 420),
        ("Sunmi V2", "sunmi-v2", "escpos", 384),
        ("xp-58iih", "xprinter-xp-58iih", "escpos", 384),
        ("Zijiang ZJ-5890K", "zjiang-zj-5890", "escpos", 384),
    ],
)
def test_a_label_in_any_case_and_spacing(label, name, dialect, width):
    profile = load_profile(label)
    assert (profile.name, profile.dialect, profile.width) == (name, dialect, width)
    assert is_built_in(label)


def test_a_profile_may_extend_a_label(tmp_path):
    (tmp_path / "till.toml").write_text('extends = "TM-m10"')
    assert load_profile(tmp_path / "till.toml").width == 420
    assert not is_built_in(str(tmp_path / "till.toml"))


def test_a_label_is_found_by_parsing_one_makers_file():
    script = (
        "from receiptc.backends.profiles import load_profile, models\n"
        "for name in 'epson-tm-t20', 'TSP143IV', 'xp-58iih':\n"
        "    load_profile(name)\n"
        "    print(models._models_in.cache_info().currsize)"
    )
    parsed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert parsed.stdout.split() == ["0", "1", "2"]


def suggested(name):
    error = error_of('text "a"', name)
    assert "unknown printer" in str(error)
    assert "`receiptc printers" in error.diagnostic.hint
    return re.findall(r"'([a-z0-9-]+)'", error.diagnostic.hint)


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("TM-T82X", "epson-tm-t82ii"),
        ("T88V", "epson-tm-t88v"),
        ("TSP143IVX", "star-tsp100iv"),
        ("SP742ME", "star-sp700"),
        ("Sunmi V2s", "sunmi-v2"),
        ("XP-Q200", "xprinter-xp-q80k"),
        ("epsn-tm-t20", "epson-tm-t20"),
    ],
)
def test_an_unknown_name_gets_the_nearest_of_its_maker(name, nearest):
    names = suggested(name)
    assert names[0] == nearest
    assert {other.partition("-")[0] for other in names} == {nearest.partition("-")[0]}
    assert {load_profile(other).dialect for other in names} == {load_profile(nearest).dialect}


@pytest.mark.parametrize(
    "name",
    ["TSP143V", "TSP100X", "SP298", "star", "TM-U330", "SRP-275III", "SPP-R200", "XP-365B", "BSC10II", "Zebra", "-"],
)
def test_no_guess_at_another_dialect(name):
    assert suggested(name) == []


def test_search():
    assert [model.name for model in search("m30")] == ["epson-tm-m30", "epson-tm-m30ii", "epson-tm-m30iii"]
    assert [model.name for model in search("star 143 iv")] == ["star-tsp100iv"]
    assert search("") == MODELS
    assert search("?") == []


def test_the_command_searches_and_still_shows_one_printer(cli):
    assert [line.split()[0] for line in cli("printers", "rp3").text.splitlines()[1:4]] == [
        "bixolon-srp-350",
        "bixolon-srp-350iii",
        "bixolon-srp-352iii",
    ]
    assert [model["labels"] for model in json.loads(cli("printers", "munbyn", "--format", "json").out)] == [
        ["ITPP047", "ITPP102"]
    ]
    shown = cli("printers", "TSP100")
    assert 'name = "star-tsp100"' in shown.text
    assert "star-tsp100iv" in shown.err
    assert cli("printers", "zebra").status == 1


def test_a_few_printers_have_every_behaviour():
    distinct = distinct_printers()
    assert set(families()) <= set(distinct)
    assert len(distinct) <= 26
    covered = set().union(*(behaviours_of(load_profile(name)) for name in distinct))
    assert all(behaviours_of(load_profile(name)) <= covered for name in receiptc.printers())


def test_check_takes_the_distinct_printers(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "a"')
    assert f"on {len(distinct_printers())} printer(s)" in cli("check", "a.rcpt").text


@pytest.mark.parametrize(("printer", "most"), [("XP-80C", 5900), ("TM-m30III", 2500)])
def test_the_size_of_the_cafe_receipt(printer, most):
    data = json.loads((WORKLOADS / "cafe.json").read_bytes())
    assert len(receiptc.load(WORKLOADS / "cafe.rcpt").compile(data, printer)) <= most


def test_models_differ_from_their_families():
    # On Rongta's RP326, Epson's Cyrillic page 17 is Greek.
    assert bytes_of('text "Я"', "RP326").endswith(b"\x1bt\x06\xdf\n")
    assert b"\x1bM\x02" in bytes_of('text "a" font=tiny', "TM-m30")
    assert b"\x1d(k" not in bytes_of('qr "a"', "XP-80C")
    assert b"\x1d(k" in bytes_of('qr "a"', "Sunmi V2")
    assert b"\x1dV" not in bytes_of('text "a"\ncut', "TM-P20")
    assert job_of("drawer 1", "Sunmi V2").warnings


def test_the_page_of_models_is_current():
    page = runpy.run_path(str(ROOT / "docs" / "make_models.py"))["page"]()
    assert page == (ROOT / "docs" / "models.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("printer", ["TM-T20:width", "star-sm:384", "generic-80:width:cutter=full"])
def test_an_option_without_a_value_is_not_blamed_on_the_printer(printer):
    with pytest.raises(receiptc.ReceiptError, match=r"option '.*' has no value"):
        receiptc.loads('text "a"').compile({}, printer)
