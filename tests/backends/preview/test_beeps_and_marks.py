"""Buzzers, label feeds and setup mode on a virtual ESC/POS printer."""

from dataclasses import replace

import pytest
from escpos_streams import EPSON, stream

from receiptc.backends import machine_class
from receiptc.backends.dialects.escpos.commands import TABLE
from receiptc.backends.profiles import load_profile
from receiptc.core.limits import DEFAULT_LIMITS


def printed(spelling):
    profile = replace(load_profile(EPSON), lacks=(), black_mark=True)
    return machine_class(profile)(profile, DEFAULT_LIMITS).run(stream(spelling))


@pytest.mark.parametrize(
    ("spelling", "command", "action"),
    [
        ("1B 28 41 04 00 30 31 03 0A", ("ESC ( A", 48, 49, 3, 10), ("beep", "3 x")),
        ("1B 28 41 03 00 61 01 02", ("ESC ( A", 97, 1, 2), ("beep", "2 x pattern 1")),
        ("1B 28 41 05 00 61 64 02 03 01", ("ESC ( A", 97, 100, 2, 3, 1), ("beep", "2 x")),
        ("1B 42 02 04", ("ESC B", 2, 4), ("beep", "2 x 200 ms")),
        ("1C 28 4C 02 00 41 31", ("FS ( L", 65, 49), ("mark", "")),
        ("1C 28 4C 02 00 42 31", ("FS ( L", 66, 49), ("mark", "")),
        ("1C 28 4C 02 00 43 32", ("FS ( L", 67, 50), ("mark", "")),
        ("1D 0C", ("GS FF",), ("mark", "")),
    ],
)
def test_a_command_is_written_and_obeyed(spelling, command, action):
    assert TABLE.encode(*command) == stream(spelling)
    paper = printed(spelling)
    assert [(event.kind, event.detail) for event in paper.events] == [action]
    assert not paper.diagnostics


def test_a_label_feed_counts_only_at_the_start_of_a_line():
    paper = printed("'a' 1C 28 4C 02 00 43 30 0A")
    assert not paper.events
    assert "inside a line" in paper.diagnostics[0].message


def test_density_is_set_only_in_setup_mode():
    density = "1D 28 45 04 00 05 05 02 00"
    assert "outside setup mode" in printed(density).diagnostics[0].message
    paper = printed(f"1D 28 45 03 00 01 'IN' {density} 1D 28 45 04 00 02 'OUT'")
    assert ([event.kind for event in paper.events], paper.diagnostics) == (["nv_write"], [])


def test_the_stand_in_for_a_stored_logo_is_scaled():
    [plain], [wide] = (printed(f"1D 28 4C 06 00 30 45 20 20 {scale}").marks for scale in ("01 01", "02 01"))
    assert (wide.width, wide.height) == (2 * plain.width, plain.height)


def test_a_label_feed_needs_marked_paper():
    profile = replace(load_profile(EPSON), lacks=())
    paper = machine_class(profile)(profile, DEFAULT_LIMITS).run(stream("1D 0C"))
    assert not paper.events
    assert "black_mark" in paper.diagnostics[0].message
