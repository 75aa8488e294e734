"""The real bleak client over a stand-in for its back end, which leads to an emulated printer. No radio is used."""

import asyncio
import functools
import sys
import threading
from types import SimpleNamespace

import pytest
from support import job_of

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.runner.emulator.device import Device
from receiptc.runner.emulator.faults import Faults

bleak = pytest.importorskip("bleak")
from bleak.backends.characteristic import BleakGATTCharacteristic  # noqa: E402
from bleak.backends.service import BleakGATTService, BleakGATTServiceCollection  # noqa: E402
from bleak.exc import BleakDeviceNotFoundError, BleakError  # noqa: E402

EPSON, URL = "epson-tm-t20", "ble://66:22:aa:bb:cc:dd"
JOB = bytes(job_of('for n in range(30):\n  text "Tea number {{ n }}"\ncut', EPSON))


def whole(short):
    return f"0000{short}-0000-1000-8000-00805f9b34fb"


@pytest.fixture
def radio(monkeypatch):
    radio = SimpleNamespace(offers={whole("2af1"): ["write"], whole("2af0"): ["notify"]}, writes=[], hangs=False)
    radio.device = Device(load_profile(EPSON), Faults(), lambda job: None, 0)
    radio.device.roll = bytearray()

    class Backend:
        is_connected, notify = False, None

        def __init__(self, address, **settings):
            self.address, self.services = address, BleakGATTServiceCollection()
            self.services.add_service(service := BleakGATTService(None, 1, whole("18f0")))
            for handle, (uuid, properties) in enumerate(radio.offers.items(), 2):
                self.services.add_characteristic(
                    BleakGATTCharacteristic(None, handle, uuid, properties, lambda: 20, service)
                )

        async def connect(self, *arguments, **settings):
            if self.address != "66:22:AA:BB:CC:DD":
                raise BleakDeviceNotFoundError(self.address, "the device was not found")
            self.is_connected = True

        async def disconnect(self):
            self.is_connected = False

        async def start_notify(self, characteristic, callback, **settings):
            self.notify = callback

        async def write_gatt_char(self, characteristic, data, response):
            radio.writes.append((characteristic.uuid, len(data), response))
            radio.device.receive(bytes(data))
            if radio.hangs:
                await asyncio.sleep(3600)
            if radio.device.dropped:
                self.is_connected = False
                if response:
                    raise BleakError("disconnected")
            if self.notify and radio.device.outbox:
                self.notify(radio.device.outbox)
                radio.device.outbox = bytearray()

    monkeypatch.setattr(bleak, "BleakClient", functools.partial(bleak.BleakClient, backend=Backend))
    threads = set(threading.enumerate())
    yield radio
    assert set(threading.enumerate()) <= threads


def test_a_job_goes_in_acknowledged_pieces_and_is_confirmed(radio):
    assert receiptc.send(JOB, URL, EPSON).printed
    assert radio.device.roll == JOB
    assert max(radio.writes) == (whole("2af1"), 100, True)
    radio.device.faults.paper_out = True
    assert receiptc.status(URL, EPSON).paper_out


def test_a_printer_without_answers_is_only_sent_to(radio):
    radio.offers = {whole("ff02"): ["write-without-response"]}
    assert not receiptc.send(JOB, URL, EPSON).printed
    assert radio.device.roll == JOB
    assert max(radio.writes) == (whole("ff02"), 20, False)


def test_unknown_characteristics_are_listed_and_can_be_named(radio):
    radio.offers = {whole("abc1"): ["write"], whole("abc2"): ["notify"]}
    with pytest.raises(receiptc.PrinterNotReady, match=whole("abc1")):
        receiptc.send(JOB, URL, EPSON)
    assert radio.writes == []
    assert receiptc.send(JOB, f"{URL}?write=ABC1&notify={whole('abc2')}", EPSON).printed


@pytest.mark.parametrize("kind", ["write", "write-without-response"])
@pytest.mark.parametrize("lost_at", [150, len(JOB) - 1])
def test_a_lost_link_is_reported(radio, kind, lost_at):
    radio.offers[whole("2af1")] = [kind]
    radio.device.faults.drop_after = lost_at
    with pytest.raises(receiptc.DeliveryIncomplete) as caught:
        receiptc.send(JOB, URL, EPSON, check_status=False)
    assert caught.value.sent >= lost_at


def test_a_write_that_is_never_acknowledged_may_have_arrived(radio):
    radio.hangs = True
    with pytest.raises(receiptc.DeliveryIncomplete, match="at most 100 of"):
        receiptc.send(JOB, URL, EPSON, check_status=False, timeout=2)


@pytest.mark.parametrize(
    ("url", "exit_status", "message"),
    [
        ("ble://66:22:aa:bb:cc:00", 3, "not found"),
        ("ble://printer", 1, "not a Bluetooth address"),
        (f"{URL}?write=xyz", 1, "not valid for 'write'"),
    ],
)
def test_a_wrong_address(radio, cli, url, exit_status, message):
    outcome = cli("status", "-p", EPSON, "--to", url)
    assert (outcome.status, message in outcome.err) == (exit_status, True)


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "bleak", None)
    with pytest.raises(receiptc.ReceiptError, match="needs the extra 'ble'"):
        receiptc.send(JOB, URL, EPSON)
