"""A command is checked once for each length of its data. That must let no faulty one pass."""

import pytest

from receiptc.backends import commands_for
from receiptc.backends.profiles import load_profile
from receiptc.core.errors import ReceiptError


def commands_of(printer):
    return commands_for(load_profile(printer))


def test_data_of_one_length_is_sent_as_it_is():
    encode = commands_of("wincor-th180").encode
    assert encode("ESC *", 33, 1, b"abc") == b"\x1b*\x21\x01\x00abc"
    assert encode("ESC *", 33, 1, b"xyz") == b"\x1b*\x21\x01\x00xyz"


@pytest.mark.parametrize(
    "arguments", [("ESC *", 33, 1, b"ab"), ("ESC *", 33, 1, b"abcd"), ("ESC *", 34, 1, b"abc"), ("GS k", 73, b"")]
)
def test_a_wrong_length_or_number_is_refused(arguments):
    with pytest.raises(ReceiptError):
        commands_of("wincor-th180").encode(*arguments)


@pytest.mark.parametrize(
    ("arguments", "sound", "faulty"),
    [(("ESC &", 3, 65, 65), b"\x00", b"\x01"), (("ESC D",), b"\x01\x02", b"\x02\x01"), (("GS k", 4), b"AB", b"A\0")],
)
def test_data_whose_content_matters_is_checked_every_time(arguments, sound, faulty):
    encode = commands_of("wincor-th180").encode
    assert sound in encode(*arguments, sound)
    with pytest.raises(ReceiptError):
        encode(*arguments, faulty)


def test_a_command_that_the_model_lacks_is_refused_with_data_too():
    with pytest.raises(ReceiptError, match="does not have"):
        commands_of("clone-80").encode("GS ( L", 48, 112, 48, 1, 1, 49, 8, 1, b"\xff")
