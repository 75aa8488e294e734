import socket
import threading

import pytest
from escpos_streams import EPSON, actions, block, clean, dots, stream
from PIL import Image
from support import TH180, bytes_of


@pytest.fixture
def store(cli, tmp_path):
    """Stores an image, and gives the outcome and the bytes."""

    def run(image, *arguments, printer=TH180):
        image.save(tmp_path / "logo.png")
        outcome = cli("store-logo", "logo.png", *arguments, "-p", printer, "-o", "logo.bin")
        return outcome, (tmp_path / "logo.bin").read_bytes() if (tmp_path / "logo.bin").exists() else None

    return run


def from_bytes(data, stride):
    return Image.frombytes("1", (8 * stride, len(data) // stride), data, "raw", "1;I")


def test_bytes_and_wear_warning(store):
    outcome, content = store(Image.new("1", (10, 2)), 2)
    assert outcome.status == 0
    assert content == stream("1B 40 1D 28 4C 0F 00 30 43 30 20 21 01 0A 00 02 00 31 FF C0 FF C0")
    assert "wears out" in outcome.err
    assert "ten times a day" in outcome.err


@pytest.mark.parametrize("printer", [TH180, EPSON])
def test_the_logo_statement_prints_what_was_stored(store, printer):
    _, content = store(Image.new("1", (10, 2)), 200, printer=printer)
    paper = clean(content + bytes_of("logo 200 align=right", printer), printer)
    assert dots(paper) == block(566, 0, 10, 2)
    assert actions(paper) == [("nv_write", "")]


def test_two_colours(store):
    image = Image.new("RGB", (8, 1), "black")
    image.paste("red", (4, 0, 8, 1))
    _, content = store(image, printer=f"{TH180}:two_color=true")
    assert content == stream("1B 40 1D 28 4C 0E 00 30 43 30 20 20 02 08 00 01 00 31 F0 32 0F")


def test_a_large_logo_has_four_bytes_of_length(store):
    _, content = store(Image.new("1", (576, 1000)))
    assert content == stream("1B 40 1D 38 4C 4B 19 01 00 30 43 30 20 20 01 40 02 E8 03 31") + b"\xff" * 72_000


def test_a_real_time_command_in_the_image_costs_one_moved_dot(store):
    outcome, content = store(from_bytes(stream("FF 10 14 01"), 2))
    assert content.endswith(stream("31 FF 08 14 01"))
    assert "1 of the image's dots moved" in outcome.err


def test_a_real_time_command_in_the_length_costs_a_white_row(store):
    """With 11 bytes of parameters, 59 by 2,239 bytes would have the length 10 04 02 00."""
    _, content = store(Image.new("1", (472, 2239)))
    assert stream("10 04 02") not in content
    assert content.endswith(b"\x31" + b"\xff" * 59 * 2239 + bytes(59))


@pytest.mark.parametrize(
    ("size", "number", "printer", "message"),
    [
        ((8, 2305), 1, TH180, "at most 2304"),
        ((8, 8), 1, "generic-80", "cannot store logos in generic-80"),
        ((8, 8), 1, "star-sm", "cannot store logos in star-sm"),
        ((8, 8), 3, f"{TH180}:logos=2", "has no logo 3"),
    ],
)
def test_refusals_write_nothing(store, size, number, printer, message):
    outcome, content = store(Image.new("1", size), number, printer=printer)
    assert (outcome.status, content) == (1, None)
    assert message in outcome.err


def test_a_missing_image_and_a_missing_destination(cli):
    missing = cli("store-logo", "absent.png", "-p", TH180, "-o", "logo.bin")
    assert missing.status == 1
    assert "absent.png" in missing.err
    assert cli("store-logo", "absent.png", "-p", TH180).status == 2


def test_sending_to_a_printer(cli, store):
    _, content = store(Image.new("1", (10, 2)))
    received = []
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)

        def receive():
            with server.accept()[0] as link, link.makefile("rb") as file:
                received.append(file.read())

        thread = threading.Thread(target=receive)
        thread.start()
        url = f"tcp://127.0.0.1:{server.getsockname()[1]}"
        outcome = cli("store-logo", "logo.png", "-p", TH180, "--to", url, "--no-status")
        thread.join()
    assert (outcome.status, received) == (0, [content])
    assert "wears out" in outcome.err
