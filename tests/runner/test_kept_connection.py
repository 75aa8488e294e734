"""Jobs without status on a connection that is kept: the link may show a loss only later."""

from threading import Event

import pytest
from support import TH180

import receiptc
from receiptc.runner.transports.descriptors import is_ready
from receiptc.runner.transports.network import NetworkLink


@pytest.fixture
def after_a_loss(scripted):
    """A connection whose first job was reported as sent, after which the printer reset the link."""
    reported = Event()
    printer = scripted({b"Tea": lambda match: reported.wait(60) and "reset"})
    connection = receiptc.connect(printer.url, TH180)
    assert connection.send(b"Tea\n", check_status=False).sent == 4
    reported.set()
    assert is_ready(connection._channel.link.connection.fileno(), 60)
    yield connection
    connection.close()


@pytest.mark.parametrize(
    "step",
    [
        lambda connection: connection.send(b"Coffee\n", check_status=False),
        lambda connection: connection.send(b"Coffee\n"),
        lambda connection: connection.status(),
        lambda connection: connection.identity(),
        lambda connection: connection.close(),
    ],
)
def test_whatever_comes_next_reports_the_loss(after_a_loss, step):
    with pytest.raises(receiptc.DeliveryIncomplete) as caught:
        step(after_a_loss)
    assert (caught.value.sent, caught.value.total) == (4, 4)


def test_the_loss_is_noted_on_the_callers_own_error(after_a_loss):
    with pytest.raises(KeyError) as caught, after_a_loss:
        raise KeyError("order")
    assert "all 4 bytes were sent, but" in caught.value.__notes__[0]


def test_a_job_that_fails_names_the_unheard_ones_before_it(scripted):
    with receiptc.connect(scripted({b"Coffee": "reset"}).url + "rate=2000", TH180) as connection:
        connection.send(b"Tea\n", check_status=False)
        with pytest.raises(receiptc.DeliveryIncomplete, match="the 4 bytes sent earlier without status may be lost"):
            connection.send(b"Coffee\n" * 20_000, check_status=False)


def test_an_answer_shows_that_earlier_jobs_arrived(emulated):
    device = emulated(TH180)
    with receiptc.connect(device.url, TH180) as connection:
        connection.send(b"Tea\n", check_status=False)
        assert connection.status().ready
        device.faults.drop_after = 1
        with pytest.raises(receiptc.PrinterNotReady):
            connection.send(b"Coffee\n")


def test_an_interrupted_write_counts_as_sent(scripted, monkeypatch, cli, tmp_path):
    write = NetworkLink.write

    def interrupted(link, data, timeout):
        write(link, data, timeout)
        raise KeyboardInterrupt

    monkeypatch.setattr(NetworkLink, "write", interrupted)
    (tmp_path / "tea.bin").write_bytes(b"Tea\n")
    assert cli("send", "tea.bin", "-p", TH180, "--to", scripted({}).url, "--no-status").status == 4
