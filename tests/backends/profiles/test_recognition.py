"""From what a printer reports to its profile."""

import pytest

import receiptc
from receiptc.backends.profiles.recognition import recognise, recognise_usb, reported_by, usb_maker


@pytest.mark.parametrize(
    ("maker", "model", "name"),
    [
        ("EPSON", "TM-T88VII", "epson-tm-t88vii"),
        ("", "TM-m30II", "epson-tm-m30ii"),
        ("Star", "TSP100IIIWVer1.0", "star-tsp100"),
        ("Star", "TSP143 (STR_T-001)", "star-tsp100u"),
        ("Star", "TSP143IV (STR-001)", "star-tsp100iv"),
        ("Star Micronics Co., Ltd.", "MCP31 (STR-001)", "star-mc-print3"),
        ("J-speed", "XP-58", "xprinter-xp-58"),
        ("SUNMI", "V2", "sunmi-v2"),
        ("", "V2", None),
        ("EPSON", "TM-T88VIII", None),
        ("Acme", "TM-T88V", None),
        ("Star", "TSP654 (ESP-001)", None),
        ("", "POS-80", None),
        ("EPSON", "", None),
        ("", "", None),
    ],
)
def test_only_an_exact_model_of_the_right_maker_is_recognised(maker, model, name):
    assert recognise(maker, model) == name


def test_usb_ids():
    assert recognise_usb(0x0519, 0x0047) == "star-mc-print3"
    # The TSP100III and the TSP100IV share this id, and no language.
    assert recognise_usb(0x0519, 0x0003) is None
    assert recognise_usb(0x04B8, 0x0047) is None
    assert (usb_maker(0x04B8), usb_maker(0x0416)) == ("Epson", "")


def test_what_an_emulator_reports_leads_back_to_its_profile():
    assert reported_by("epson-tm-t88v") == ("EPSON", "TM-T88V")
    assert reported_by("generic-80") is None
    for name in receiptc.printers():
        if report := reported_by(name):
            assert recognise(*report) == name
