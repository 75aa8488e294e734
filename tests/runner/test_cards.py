"""Frames are written out from the manuals of Woosim and Star mobile printers. The card is a test number."""

from threading import Event

import pytest

import receiptc
from receiptc.runner.cards import masked

QUERY = b"\x10\x04\x04"
TRACKS = {
    "1": "B4111111111111111^DOE/JANE^29121010000000123",
    "2": "4111111111111111=29121010000000123",
    "3": "014111111111111111=724724100000000000030300",
    "jis": "a90000000041111111111111110000029120",
}
SIZES = {"1": 76, "2": 37, "3": 104, "jis": 69}
BAD_SWIPE = bytes.fromhex("1b 4d 31 0d 0a")


def frame(layout):
    """Hex, with T1, T2, T3 and Tjis for the tracks."""
    return b"".join(
        TRACKS[word[1:]].encode().ljust(SIZES[word[1:]], b"\0") if word[0] == "T" else bytes.fromhex(word)
        for word in layout.split()
    )


BOTH = frame("02 45 31 31 1c 1c T1 1c T2 1c 03 0d 0a")


@pytest.fixture
def reader(scripted):
    return lambda script, link="tcp": scripted({QUERY: b"0"} | script, link)


def commands(printer):
    return printer.received.replace(QUERY, b"")


@pytest.mark.parametrize(
    ("model", "tracks", "layout"),
    [
        ("star-sm-v1", "1", "02 43 31 31 1c T1 1c 03 0d 0a"),
        ("star-sm-v1", "2", "02 44 31 31 1c T2 03 0d 0a"),
        ("star-sm-v1", "1,2", "02 45 31 31 1c 1c T1 1c T2 1c 03 0d 0a"),
        ("star-sm", "1,2", "02 45 31 31 1c 1c 1c T2 1c 03 0d 0a"),
        ("star-sm", "1,2", "02 45 31 31 1c 1c T1 1c 1c 03 0d 0a"),
        ("star-sm", "jis", "f2 4a 31 31 1c Tjis 1c f3 0d 0a"),
        ("star-sm:card_reader=23", "2", "02 43 31 31 1c T2 1c 03 0d 0a"),
        ("star-sm:card_reader=23", "3", "02 44 31 31 1c T3 03 0d 0a"),
        ("star-sm:card_reader=23", "2,3", "02 45 31 31 1c 1c T2 1c T3 1c 03 0d 0a"),
        ("star-sm:card_reader=23", "2,3", "02 45 31 31 1c 1c 1c T3 1c 03 0d 0a"),
        ("star-sm:card_reader=23", "2,3", "02 45 31 31 1c 1c T2 1c 1c 03 0d 0a"),
        ("woosim-rx:card_reader=123", "1", "02 43 31 31 1c T1 1c 03 0d 0a"),
        ("woosim-rx:card_reader=123", "2", "02 44 31 31 1c T2 03 0d 0a"),
        ("woosim-rx:card_reader=123", "2,1", "02 45 31 31 1c 1c T1 1c T2 1c 03 0d 0a"),
        ("woosim-rx:card_reader=123", "", "02 46 31 31 1c 1c T1 1c T2 1c T3 1c 03 0d 0a"),
        ("woosim-rx:card_reader=123", "3", "02 47 31 31 1c T3 03 0d 0a"),
    ],
)
def test_every_frame_format(reader, model, tracks, layout):
    printer = reader({b"\x1bM.": frame(layout)})
    with receiptc.connect(printer.url, model) as connection:
        card = connection.read_card(tracks)
    assert card.tracks == {word[1:]: TRACKS[word[1:]] for word in layout.split() if word[0] == "T"}
    assert commands(printer) == b"\x1bM" + frame(layout)[1:2]


def test_a_bad_swipe_is_followed_by_a_good_one(reader, link):
    with receiptc.connect(reader({b"\x1bME": BAD_SWIPE + BOTH}, link).url, "star-sm") as connection:
        card = connection.read_card()
    assert list(card.tracks) == ["1", "2"]
    assert "1111" not in repr(card)


@pytest.mark.parametrize(
    "answer",
    [frame("02 45 31 31 1c 1c T2 1c T3 1c 03 0d 0a"), BOTH[:20] + BOTH[21:], b"\x02E11\x1c\x1c\x1c\x1c\x03\r\n"],
)
def test_a_wrong_reader_or_a_lost_byte_gives_no_card_and_shows_no_data(reader, cli, answer):
    outcome = cli("card", "-p", "star-sm", "--to", reader({b"\x1bME": answer}).url, "--reveal")
    assert (outcome.status, outcome.text) == (1, "")
    assert "swipe again" in outcome.err
    assert "1111" not in outcome.err


def test_the_command_masks_unless_asked(reader, cli):
    command = ("card", "-p", "woosim-rx", "--to", reader({b"\x1bME": BOTH}).url)
    assert cli(*command).text.splitlines() == [
        "track 1: *************1111***************************",
        "track 2: ************1111******************",
    ]
    assert cli(*command, "--reveal").text == f"track 1: {TRACKS['1']}\ntrack 2: {TRACKS['2']}\n"


@pytest.mark.parametrize("track", ["B3782 822463 10005^DOE^29121010000000123", TRACKS["jis"], "1234"])
def test_digits_that_are_not_the_cards_number_stay_hidden(track):
    assert masked(track) == "*" * len(track)


def test_a_time_out_cancels_the_reader(reader, cli):
    printer = reader({b"\x1bME": BAD_SWIPE})
    outcome = cli("card", "-p", "star-sm", "--to", printer.url, "--wait", 0.05)
    assert (outcome.status, commands(printer)) == (3, b"\x1bME\x04")
    assert "no card was swiped" in outcome.err


def test_another_thread_cancels_the_reader(reader):
    cancel = Event()
    printer = reader({b"\x1bMD": lambda match: cancel.set()})
    with receiptc.connect(printer.url, "star-sm") as connection:
        assert connection.read_card([2], wait=3600, cancel=cancel) is None
    assert commands(printer) == b"\x1bMD\x04"


def test_smart_card_mode_passes_every_byte_and_is_left_after_an_error(reader):
    printer = reader({b"\x02ask\x03": bytes(range(256))}, "pty")
    with receiptc.connect(printer.url, "woosim-rx") as connection:
        with pytest.raises(FileNotFoundError), connection.smart_card() as exchange:
            assert exchange(b"\x02ask\x03") == bytes(range(256))
            with pytest.raises(receiptc.ReceiptError, match="would end smart-card mode"):
                exchange(b"~\x04~")
            raise FileNotFoundError
        assert connection.status().ready
    assert commands(printer) == b"\x1bN\x02ask\x03~\x04~"


def test_secured_reader_commands_carry_their_length_high_byte_first(reader, cli):
    printer = reader({b"\x1bMS\x01\x02a{258}": b"\x06", b"\x1bMC": b"secret"})
    model = "woosim-rx:card_reader=secured"
    outcome = cli("card", "-p", model, "--to", printer.url, "--secured", "61" * 258, "--secured", "")
    assert outcome.text == "1 bytes; --reveal shows them\n6 bytes; --reveal shows them\n"
    assert commands(printer) == b"\x1bMS\x01\x02" + b"a" * 258 + b"\x1bMC\x1bMX"


def test_a_silent_reader_is_a_failure(reader, cli):
    printer = reader({})
    assert cli("card", "-p", "woosim-rx", "--to", printer.url, "--smart", "01", "--wait", 0.05).status == 3
    assert commands(printer) == b"\x1bN\x01~\x04~"


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("wincor-th180", [], "has no card reader"),
        ("star-sm", ["--tracks", "3"], "cannot read the tracks '3'"),
        ("star-sm-v1", ["--tracks", "jis"], "cannot read the tracks 'jis'"),
        ("woosim-rx", ["--tracks", "jis"], "cannot read the tracks 'jis'"),
        ("woosim-m37702:card_reader=23", ["--tracks", "jis"], "cannot read the tracks 'jis'"),
        ("star-sm", ["--smart", "01"], "does not have the command"),
        ("woosim-rx", ["--secured", "01"], "card_reader=secured"),
        ("woosim-rx:card_reader=secured", [], "format of its own"),
    ],
)
def test_what_the_reader_lacks_is_never_sent(reader, cli, model, options, message):
    printer = reader({})
    outcome = cli("card", "-p", model, "--to", printer.url, *options)
    assert (outcome.status, printer.received) == (1, b"")
    assert message in outcome.err
