"""Star CloudPRNT and Epson Server Direct Print, with requests as the makers' guides print them."""

import base64
import itertools
import subprocess
from urllib.parse import urlencode
from xml.etree import ElementTree

import pytest
from support import program

from receiptc.backends.profiles import load_profile
from receiptc.runner.emulator.cloudprnt import CloudPrntEmulator
from receiptc.runner.emulator.direct_print import DirectPrintEmulator
from receiptc.runner.emulator.faults import Faults

STARPRNT = "application/vnd.star.starprnt"
EPOS = "http://www.epson-pos.com/schemas/2011/03/epos-print"
NUMBERS = itertools.count(1)


class Star:
    """A printer of Star's developer guide, whose firmware knows no job token."""

    def __init__(self, server, printer="star-mc-print3", **settings):
        self.server = server
        self.mac = f"00:11:e5:06:04:{next(NUMBERS):02x}"
        self.name = server.add_device(f"cloudprnt://{self.mac.upper()}", printer, **settings)

    def poll(self, code="200%20OK", more="", **headers):
        body = f'{{"status": "23 6 0 0 0 0 0 0 0 ", "printerMAC": "{self.mac}", "statusCode": "{code}", {more}'
        return self.server.post("/cloudprnt", body + '"clientAction": null}', **headers)

    def is_offered(self, *arguments):
        return self.poll(*arguments).json["jobReady"]

    def fetch(self, more=""):
        return self.server.get(f"/cloudprnt?uid=Star1&type={STARPRNT}&mac={self.mac}{more}")

    def confirm(self, code="OK", more=""):
        assert self.server.request("DELETE", f"/cloudprnt?uid=Star1&mac={self.mac}&code={code}{more}").status == 200

    def take(self):
        token = self.poll().json["jobToken"]
        assert self.fetch().status == 200
        return token


@pytest.fixture
def star(shared):
    return Star(shared)


@pytest.mark.parametrize("code", ["OK", "200", "200%20OK", "200+OK"])
def test_star_prints(shared, star, code):
    assert star.poll().json == {"jobReady": False}
    assert star.fetch().status == 404
    job = shared.print(star.name, "A")
    offer = star.poll().json
    assert (offer["jobReady"], offer["mediaTypes"], shared.state(job)) == (True, [STARPRNT], "queued")

    expected = shared.post("/compile/line?printer=star-mc-print3", {"word": "A"}).body
    for answer in (star.fetch(), star.fetch(), star.fetch(f"&token={offer['jobToken']}")):
        assert (answer.status, answer.headers["Content-Type"], answer.body) == (200, STARPRNT, expected)
    assert not star.is_offered()
    assert shared.state(job) == "sending"
    star.confirm(code)
    assert shared.state(job) == "printed"
    assert not star.is_offered()


def test_star_confirms_by_get(shared, star):
    job = shared.print(star.name, "A")
    star.take()
    assert shared.get(f"/cloudprnt?mac={star.mac}&code=OK&delete").status == 200
    assert shared.state(job) == "printed"


@pytest.mark.parametrize(
    ("printer", "kind"), [("star-tsp650ii", "line"), ("star-tsp100", "raster"), ("star-sp700", "linematrix")]
)
def test_star_media_types(shared, printer, kind):
    star = Star(shared, printer)
    job = shared.print(star.name, "A")
    assert star.poll().json["mediaTypes"] == [f"application/vnd.star.{kind}"]
    assert star.fetch().status == 415
    star.confirm("510%20Incompatible%20media%20type")
    assert shared.state(job) == "queued"
    assert "510" in shared.job(job)["detail"]


def test_star_never_gets_a_job_again_after_a_paper_fault(shared, star):
    first, second = shared.print(star.name, "first"), shared.print(star.name, "second")
    token = star.take()
    assert not star.is_offered("410%20Out%20of%20paper")
    assert not star.is_offered("420%20Cover%20open")
    assert (shared.state(first), shared.state(second)) == ("incomplete", "queued")
    assert shared.device(star.name)["state"] == "cover_open"
    assert star.fetch().status == star.fetch(f"&token={token}").status == 404
    star.confirm("520", f"&token={token}")
    assert star.is_offered("210%20Paper%20low")
    assert b"second" in star.fetch().body
    assert shared.state(first) == "incomplete"


def test_star_repeats_never_touch_the_next_job(shared, star):
    shared.print(star.name, "first")
    second = shared.print(star.name, "second")
    token = star.take()
    star.confirm()
    assert star.fetch().status == 404
    star.confirm(more="&retry=1")
    assert star.is_offered()
    star.confirm()
    assert star.fetch(f"&token={token}").status == 404
    assert shared.state(second) == "queued"

    assert b"second" in star.fetch().body
    star.confirm(more=f"&token={token}")
    star.confirm(more="&retry=2")
    assert shared.state(second) == "sending"


def test_star_loses_a_confirmation(shared):
    star = Star(shared, timeout=0.05)
    first, second = shared.print(star.name, "first"), shared.print(star.name, "second")
    token = star.take()
    assert shared.ending(first) == "incomplete"
    assert shared.device(star.name)["state"] == "offline"
    assert not star.is_offered("200%20OK", '"printingInProgress": true, ')
    assert star.is_offered()
    star.confirm(more=f"&token={token}&retry=3")
    assert (shared.state(first), shared.state(second)) == ("printed", "queued")


def test_star_tries_a_failed_download_again_but_not_for_ever(shared, star):
    job = shared.print(star.name, "A")
    states, earlier = [], "none"
    for _ in range(3):
        token = star.take()
        star.confirm("520%20Timeout", f"&token={earlier}")
        assert not star.is_offered("520%20Timeout")
        star.confirm("520%20Timeout", f"&token={token}")
        states.append(shared.state(job))
        earlier = token
    assert states == ["queued", "queued", "incomplete"]


def test_star_cannot_decode(shared, star):
    job = shared.print(star.name, "A")
    star.take()
    star.confirm("511%20Media%20decoding%20error")
    assert shared.state(job) == "incomplete"


def basic(user, password):
    return "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode()


def test_star_logs_in(shared):
    star, other = Star(shared, password="pass:word"), Star(shared, password="other")
    shared.print(star.name, "A")
    assert star.poll().headers["WWW-Authenticate"] == 'Basic realm="receiptc"'
    wrong = [basic(star.name, "wrong"), basic(other.name, "other"), basic("x", "pass:word"), "Basic !", "Digest ="]
    assert [star.poll(Authorization=login).status for login in wrong] == [401] * 5
    for user in (star.name, star.mac):
        assert star.poll(Authorization=basic(user, "pass:word")).json["jobReady"]
    assert star.fetch().status == 401
    # Only the status code is required in a poll.
    assert shared.post("/cloudprnt", {"statusCode": "200"}, Authorization=basic(star.name, "pass:word")).json[
        "jobReady"
    ]


def test_star_requests_that_make_no_sense(shared, star):
    assert shared.post("/cloudprnt", {"printerMAC": star.mac}).status == 400
    assert shared.post(f"/cloudprnt?mac={star.mac}", b"[").status == 400
    assert shared.post("/cloudprnt", {"printerMAC": "00:00:00:00:00:00", "statusCode": "200"}).status in (401, 403)
    assert shared.request("HEAD", f"/cloudprnt?mac={star.mac}").status == 405
    assert shared.get(f"/cloudprnt-setting.json?mac={star.mac}").status == 404


class Epson:
    def __init__(self, server, **settings):
        self.server = server
        self.id = f"shop{next(NUMBERS)}"
        self.name = server.add_device(f"directprint://{self.id}", "epson-tm-t88v", **settings)

    def call(self, kind, **fields):
        return self.server.post("/direct-print", urlencode({"ConnectionType": kind, "ID": self.id, **fields}))

    def take(self):
        """The job's id and its bytes, or None."""
        answer = self.call("GetRequest")
        assert (answer.status, answer.headers["Content-Type"]) == (200, "text/xml; charset=utf-8")
        if not answer.body:
            return None
        request = ElementTree.fromstring(answer.body)
        assert (request.tag, request.get("Version")) == ("PrintRequestInfo", "2.00")
        assert request.findtext("ePOSPrint/Parameter/devid") == "local_printer"
        command = request.find(f"ePOSPrint/PrintData/{{{EPOS}}}epos-print").findtext(f"{{{EPOS}}}command", "")
        return request.findtext("ePOSPrint/Parameter/printjobid"), bytes.fromhex(command)

    def report(self, *arguments):
        answer = self.call("SetResponse", ResponseFile=result(*arguments))
        assert (answer.status, answer.body) == (200, b"")


def result(ticket, attributes='success="true" code="" status="251658262"'):
    return f"""<?xml version="1.0" encoding="utf-8"?>
<PrintResponseInfo Version="2.00"><ePOSPrint>
<Parameter><devid>local_printer</devid><printjobid>{ticket}</printjobid></Parameter>
<PrintResponse><response xmlns="{EPOS}" {attributes} battery="0"/></PrintResponse></ePOSPrint></PrintResponseInfo>"""


@pytest.fixture
def epson(shared):
    return Epson(shared)


def test_epson_prints_one_job_at_a_time(shared, epson):
    assert epson.take() is None
    first, second = shared.print(epson.name, "first"), shared.print(epson.name, "second")
    ticket, content = epson.take()
    assert len(ticket) <= 30
    assert content == shared.post("/compile/line?printer=epson-tm-t88v", {"word": "first"}).body
    assert epson.take() is None
    epson.report(ticket)
    assert b"second" in epson.take()[1]
    epson.report(ticket)
    assert (shared.state(first), shared.state(second)) == ("printed", "sending")


def test_epson_without_paper_spoils_only_one_job(shared, epson):
    paper_out = 'success="false" code="EPTR_REC_EMPTY" status="252641308"'
    first, second = shared.print(epson.name, "first"), shared.print(epson.name, "second")
    epson.report(epson.take()[0], paper_out)
    for answer in ([paper_out], [paper_out], []):
        assert shared.device(epson.name)["state"] == "paper_out"
        ticket, content = epson.take()
        assert content == b""
        epson.report(ticket, *answer)
    assert (shared.state(first), shared.state(second)) == ("incomplete", "queued")
    assert b"second" in epson.take()[1]


@pytest.mark.parametrize(
    ("attributes", "state"),
    [
        ('success="true" code="" status="2"', "sent"),
        ('success="false" code="EX_SPOOLER" status="0"', "queued"),
        ('success="false" code="EX_TIMEOUT" status="1"', "incomplete"),
        ('success="false" code="SchemaError" status="0"', "incomplete"),
    ],
)
def test_epson_results(shared, epson, attributes, state):
    job = shared.print(epson.name, "A")
    epson.report(epson.take()[0], attributes)
    assert shared.state(job) == state


def test_epson_results_unencoded_or_without_an_id(shared, epson):
    first, second = shared.print(epson.name, "A"), shared.print(epson.name, "B")
    shared.post("/direct-print", f"ConnectionType=SetResponse&ID={epson.id}&ResponseFile={result(epson.take()[0])}")
    epson.take()
    bare = f'<response xmlns="{EPOS}" success="true" code="" status="251658262" battery="0"/>'
    epson.call("SetResponse", ResponseFile=f'<PrintResponseInfo Version="1.00">{bare}</PrintResponseInfo>')
    assert (shared.state(first), shared.state(second)) == ("printed", "printed")


def test_epson_tells_its_status(shared, epson):
    status = '<statusmonitor Version="1.00"><printerstatus devicename="local_printer" asbstatus="0x0F00003C"/>'
    assert epson.call("SetStatus", Status=status + "</statusmonitor>").status == 200
    assert shared.device(epson.name)["state"] == "cover_open"
    assert epson.call("SetStatus", Status=status).status == 400
    assert epson.call("SetStatus", Status="<!DOCTYPE a><a/>").status == 400
    assert epson.call("Other").status == 400


def test_epson_logs_in_by_digest(shared):
    epson = Epson(shared, password="secret")
    assert epson.call("GetRequest").headers["WWW-Authenticate"].startswith("Digest ")

    def status(login):
        form = f"ConnectionType=GetRequest&ID={epson.id}"
        command = [program("curl"), "-s", "--noproxy", "*", "-w", "%{http_code}", "--digest", "-u", login, "-d", form]
        return subprocess.run([*command, f"{shared.url}/direct-print"], capture_output=True, text=True).stdout[-3:]

    assert [status(f"{epson.id}:secret"), status(f"{epson.id}:wrong"), status("x:secret")] == ["200", "401", "401"]


@pytest.mark.parametrize(
    ("kind", "printer", "to", "route"),
    [
        (CloudPrntEmulator, "star-mc-print3", "cloudprnt://00:11:62:aa:bb:cc", "cloudprnt"),
        (DirectPrintEmulator, "epson-tm-t88v", "directprint://emulated", "direct-print"),
    ],
)
def test_an_emulator_that_runs_out_of_paper(shared, kind, printer, to, route):
    device = shared.add_device(to, printer, password="secret")
    jobs = [shared.print(device, word) for word in ("first " * 20, "second", "third")]
    paper = []
    login = {"identifier": to.partition("://")[2], "password": "secret", "on_trouble": pytest.fail}
    emulator = kind(load_profile(printer), f"{shared.url}/{route}", paper.append, Faults(paper_out_after=50), **login)
    for _ in range(3):
        emulator.poll()
    assert list(map(shared.state, jobs)) == ["incomplete", "queued", "queued"]
    emulator.faults = Faults()
    for _ in range(4):
        emulator.poll()
    assert list(map(shared.state, jobs)) == ["incomplete", "printed", "printed"]
    assert [word in job for word, job in zip((b"first", b"second", b"third"), paper, strict=True)] == [True] * 3
