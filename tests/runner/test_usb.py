"""The real pyusb, over a stand-in for libusb."""

import errno
from types import SimpleNamespace

import libusb_package
import pytest
import usb.backend
import usb.core
from support import TH180

import receiptc
from receiptc.runner.transports.usb_device import plugged_in

URL, JOB = "usb://04b8:0e15", b"\x1b@Tea\n" * 1000
PRINTER, VENDOR, BULK, INTERRUPT = 7, 0xFF, 2, 3


class Descriptor(SimpleNamespace):
    def __getattr__(self, name):
        return 0


class Bus(usb.backend.IBackend):
    """Devices whose first interface is the vendor's own, and whose second prints."""

    def __init__(self):
        self.devices = ["first"]
        self.interfaces = [(VENDOR, [(0x01, BULK)]), (PRINTER, [(0x83, INTERRUPT), (0x02, BULK), (0x81, BULK)])]
        self.log, self.written, self.replies = [], {}, b""
        self.busy, self.write_error = 0, None

    def enumerate_devices(self):
        return self.devices

    def get_device_descriptor(self, device):
        return Descriptor(idVendor=0x04B8, idProduct=0x0E15, bNumConfigurations=1, iSerialNumber=3)

    def get_configuration_descriptor(self, device, configuration):
        return Descriptor(bNumInterfaces=len(self.interfaces), bConfigurationValue=1)

    def get_interface_descriptor(self, device, interface, alternative, configuration):
        if alternative:
            raise IndexError
        kind, endpoints = self.interfaces[interface]
        return Descriptor(bInterfaceNumber=interface, bInterfaceClass=kind, bNumEndpoints=len(endpoints))

    def get_endpoint_descriptor(self, device, endpoint, interface, alternative, configuration):
        address, kind = self.interfaces[interface][1][endpoint]
        return Descriptor(bEndpointAddress=address, bmAttributes=kind, wMaxPacketSize=64)

    def open_device(self, device):
        return device

    def close_device(self, device):
        pass

    def get_configuration(self, device):
        return 1

    def ctrl_transfer(self, device, kind, request, value, index, buffer, timeout):
        text = device.encode("utf-16-le") if value & 0xFF else b"\x09\x04"
        memoryview(buffer)[: 2 + len(text)] = bytes([2 + len(text), 3]) + text
        return 2 + len(text)

    def is_kernel_driver_active(self, device, interface):
        return not self.log

    def detach_kernel_driver(self, device, interface):
        self.log.append(f"detach {interface}")

    def attach_kernel_driver(self, device, interface):
        self.log.append(f"attach {interface}")

    def claim_interface(self, device, interface):
        if self.busy:
            self.busy -= 1
            raise usb.core.USBError("Resource busy", errno=errno.EBUSY)
        self.log.append(f"claim {interface}")

    def release_interface(self, device, interface):
        self.log.append(f"release {interface}")

    def bulk_write(self, device, endpoint, interface, data, timeout):
        assert timeout > 0
        if self.write_error:
            raise usb.core.USBError("It failed", errno=self.write_error)
        taken = bytes(data[:1000])
        self.written[device, endpoint] = self.written.get((device, endpoint), b"") + taken
        if taken.startswith(b"\x10\x04"):
            self.replies += b"\x12"
        elif taken.startswith(b"\x1d(H"):
            self.replies += b"\x37\x22" + taken[-4:] + b"\0"
        return len(taken)

    def bulk_read(self, device, endpoint, interface, buffer, timeout):
        assert (endpoint, timeout > 0) == (0x81, True)
        reply, self.replies = self.replies, b""
        if not reply:
            raise usb.core.USBTimeoutError("Operation timed out", errno=errno.ETIMEDOUT)
        memoryview(buffer)[: len(reply)] = reply
        return len(reply)


@pytest.fixture
def bus(monkeypatch):
    bus = Bus()
    monkeypatch.setattr(libusb_package, "get_libusb1_backend", lambda: bus)
    return bus


def test_the_endpoints_come_from_the_descriptors(bus):
    bus.busy = 2
    assert receiptc.send(JOB, URL, TH180).printed
    assert list(bus.written) == [("first", 0x02)]
    assert bus.written["first", 0x02][23:-11] == JOB
    assert bus.log == ["detach 1", "claim 1", "release 1", "attach 1"]


def test_a_printer_without_a_way_back_is_only_sent_to(bus):
    bus.interfaces = [(PRINTER, [(0x03, BULK)])]
    assert not receiptc.send(JOB, URL, TH180).printed
    assert bus.written == {("first", 0x03): JOB}


def test_one_of_several_is_chosen_by_its_serial_number(bus):
    bus.devices = ["first", "second"]
    with pytest.raises(receiptc.PrinterNotReady, match="several are plugged in"):
        receiptc.send(JOB, URL, TH180)
    receiptc.send(JOB, URL + "?serial=second", TH180)
    assert list(bus.written) == [("second", 0x02)]
    with pytest.raises(receiptc.PrinterNotReady, match="not plugged in"):
        receiptc.send(JOB, "usb://04b8:0202", TH180)


def test_a_device_that_stays_busy_gets_its_driver_back(bus):
    bus.busy = 10**9
    with pytest.raises(receiptc.PrinterNotReady, match="another program"):
        receiptc.send(JOB, URL, TH180, timeout=0.02)
    assert bus.log == ["detach 1", "attach 1"]


@pytest.mark.parametrize(
    ("code", "error"), [(errno.ETIMEDOUT, receiptc.PrinterNotReady), (errno.ENODEV, receiptc.DeliveryIncomplete)]
)
def test_a_first_write_that_fails_may_have_gone_out_unless_it_timed_out(bus, code, error):
    bus.write_error = code
    with pytest.raises(error):
        receiptc.send(JOB, URL, TH180, check_status=False)


def test_usb_gives_the_device_id_by_the_class_request(cli, bus, monkeypatch):
    def control(device, kind, request, value, index, buffer, timeout):
        assert (kind, request, value, index) == (0xA1, 0, 0, 0x0100)
        reply = b"\x00\x1bMFG:Acme;CMD:PCL;MDL:L-1;"
        memoryview(buffer)[: len(reply)] = reply
        return len(reply)

    monkeypatch.setattr(bus, "ctrl_transfer", control)
    assert "says: Acme L-1" in cli("identify", "--to", "usb://04b8:0e15").text
    assert bus.written == {}


def test_listing_claims_no_printer(bus):
    assert plugged_in() == [(0x04B8, 0x0E15, "", "", "first")]
    assert (bus.log, bus.written) == ([], {})
