"""ePOS-Print and the two polling emulators, each against a scripted HTTP server with the manuals' documents."""

import hashlib
import json
import re
import socket
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.runner.emulator.cloudprnt import CloudPrntEmulator
from receiptc.runner.emulator.direct_print import DirectPrintEmulator
from receiptc.runner.emulator.epos import EposEmulator
from receiptc.runner.emulator.faults import Faults

EPSON, STAR = "epson-tm-t20", "star-mc-print3"
JOB = b"\x1b@Tea\n"
XMLNS = 'xmlns="http://www.epson-pos.com/schemas/2011/03/epos-print"'
DOCUMENT = f"<epos-print {XMLNS}><command>1b405465610a</command></epos-print>"
STARPRNT = "application/vnd.star.starprnt"
MAC = "00:11:62:aa:bb:cc"


@pytest.fixture
def server():
    """Gives `answers` in turn, and the last one ever after: a body, (status, headers, body), or None to hang up."""
    script = SimpleNamespace(answers=[], requests=[])

    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
            query = {name: value for name, (value,) in parse_qs(urlsplit(self.path).query, True).items()}
            script.requests.append(
                SimpleNamespace(method=self.command, path=self.path, query=query, headers=self.headers, body=body)
            )
            answer = script.answers.pop(0) if len(script.answers) > 1 else script.answers[0]
            if answer is None:
                return
            status, headers, content = answer if isinstance(answer, tuple) else (200, {}, answer)
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(content.encode())

        do_POST = do_GET = do_DELETE = answer

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as listening:
        Thread(target=listening.serve_forever, args=[0.005], daemon=True).start()
        script.place = f"127.0.0.1:{listening.server_port}"
        yield script
        listening.shutdown()


def response(success="true", code="", status=251658262, job_id=""):
    header = f"<s:Header><parameter {XMLNS}><printjobid>{job_id}</printjobid></parameter></s:Header>" * bool(job_id)
    body = f'<s:Body><response {XMLNS} success="{success}" code="{code}" status="{status}" battery="0"/></s:Body>'
    return f'<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">{header}{body}</s:Envelope>'


def send(server, *answers, **options):
    server.answers = [response(), *answers]
    return receiptc.send(JOB, f"epos://{server.place}", EPSON, **options)


def test_epos_asks_for_status_and_then_sends_the_job_in_hex(server):
    assert str(send(server, response("1", status=0x0F020016))) == "printed 6 bytes; the paper is low"
    question, job = server.requests
    assert f"<s:Body><epos-print {XMLNS}></epos-print></s:Body>" in question.body
    assert f"<s:Body>{DOCUMENT}</s:Body>" in job.body
    assert job.path.startswith("/cgi-bin/epos/service.cgi?devid=local_printer&timeout=")
    assert (job.headers["Content-Type"], job.headers["SOAPAction"]) == ("text/xml; charset=utf-8", '""')


def test_the_printers_own_time_out_follows_the_paper(server):
    server.answers = [response()]
    receiptc.send(b"\x1bd\xff" * 4, f"epos://{server.place}?devid=bar", EPSON, check_status=False)
    (job,) = server.requests
    assert (job.query["devid"], 100_000 < int(job.query["timeout"]) <= 300_000) == ("bar", True)


@pytest.mark.parametrize(
    ("code", "bits", "state"),
    [
        ("EPTR_REC_EMPTY", 252641308, "paper_out"),
        ("EPTR_COVER_OPEN", 0x0F00003C, "cover_open"),
        ("EPTR_CUTTER", 0x0F00081C, "cutter_error"),
        ("EPTR_MECHANICAL", 0x0F00041C, "error"),
        ("EPTR_BATTERY_LOW", 251658268, "error"),
        ("EX_TIMEOUT", 1, "offline"),
        ("SomethingNew", 0, "offline"),
    ],
)
def test_a_fault_before_the_job_is_safe_and_one_during_it_is_not(server, code, bits, state):
    with pytest.raises(receiptc.DeliveryIncomplete, match=code) as during:
        send(server, response("false", code, bits))
    with pytest.raises(receiptc.PrinterNotReady) as before:
        receiptc.send(JOB, f"epos://{server.place}", EPSON)
    assert during.value.status.state == before.value.status.state == state
    assert sum("<command>" in request.body for request in server.requests) == 1


@pytest.mark.parametrize(
    ("answer", "exit_status"),
    [
        (response("false", "DeviceNotFound", 0), 3),
        (response("false", "EX_SPOOLER", 0), 3),
        ((404, {}, ""), 3),
        ((500, {}, ""), 4),
        (None, 4),
        ("<html>", 4),
        ("<html/>", 4),
        (response(status="many"), 4),
    ],
)
def test_only_a_clear_refusal_is_safe_to_repeat(server, answer, exit_status):
    with pytest.raises(receiptc.ReceiptError) as caught:
        send(server, answer)
    assert caught.value.exit_status == exit_status


@pytest.mark.parametrize(
    ("answers", "outcome"),
    [
        ([response(status=2)], "queued 6 bytes; the queue is running"),
        ([response(status=0x80000000, job_id="A1")], "queued 6 bytes as job A1; the queue is stopped"),
        ([response(status=2, job_id="A1"), response(job_id="A0")], "queued 6 bytes as job A1"),
        ([response(status=2, job_id="A1"), (404, {}, "")], "queued 6 bytes as job A1"),
        ([response(status=2, job_id="A1"), response("false", "Printing", 0, "A1"), response(job_id="A1")], "printed"),
        ([response(status=0x0F000014)], "sent 6 bytes"),
    ],
)
def test_a_spoolers_success_is_not_yet_a_print(server, answers, outcome):
    assert str(send(server, *answers)).startswith(outcome)
    assert all("<printjobid>A1</printjobid>" in request.body for request in server.requests[2:])


def test_what_epos_cannot_reach_or_speak(tmp_path):
    with socket.socket() as unlistened:
        unlistened.bind(("127.0.0.1", 0))
        url = f"epos://127.0.0.1:{unlistened.getsockname()[1]}"
        with pytest.raises(receiptc.PrinterNotReady, match="refused"):
            receiptc.send(JOB, url, EPSON, check_status=False)
        with pytest.raises(receiptc.ReceiptError, match="takes ESC/POS"):
            receiptc.send(JOB, url, STAR)
        with pytest.raises(receiptc.ReceiptError, match="cannot be read as a certificate"):
            receiptc.send(JOB, f"{url}?cafile={tmp_path}/missing.pem", EPSON)


def test_the_epos_emulator_prints_and_acts_out_faults():
    jobs = []
    with EposEmulator(load_profile(EPSON), "127.0.0.1:0", jobs.append, Faults()).running() as printer:
        assert receiptc.send(JOB, printer.url, EPSON).printed
        with pytest.raises(receiptc.PrinterNotReady, match="DeviceNotFound"):
            receiptc.send(JOB, printer.url + "?devid=other", EPSON)
        printer.faults.paper_out_after = 3
        with pytest.raises(receiptc.DeliveryIncomplete, match="EPTR_REC_EMPTY"):
            receiptc.send(JOB, printer.url, EPSON)
        assert receiptc.status(printer.url, EPSON).state == "paper_out"
        printer.faults = Faults(drop_after=10)
        with pytest.raises(receiptc.DeliveryIncomplete):
            receiptc.send(JOB, printer.url, EPSON, check_status=False)
        printer.faults = Faults(silent=True)
        assert receiptc.status(printer.url, EPSON, timeout=0.1).state == "unknown"
    assert jobs == [JOB, JOB[:3]]


def polling(kind, printer, server, **settings):
    jobs, troubles = [], []
    url = f"http://{server.place}/poll?shop=1"
    emulator = kind(
        load_profile(printer), url, jobs.append, Faults(), interval=0, on_trouble=troubles.append, **settings
    )
    return emulator, jobs, troubles


def offer(**more):
    return json.dumps({"jobReady": True, "mediaTypes": ["image/png", STARPRNT], "jobToken": "T1"} | more)


STAR_JOB = (200, {"Content-Type": STARPRNT}, JOB.decode())


def test_cloudprnt_polls_fetches_and_confirms(server):
    printer, jobs, troubles = polling(CloudPrntEmulator, STAR, server, identifier=MAC, user="bar", password="pw")
    server.answers = [offer(), STAR_JOB, (500, {}, ""), ""]
    printer.poll()
    poll, fetch, _, confirmation = server.requests
    assert (jobs, troubles) == ([JOB], [])
    assert json.loads(poll.body).items() >= {"printerMAC": MAC, "statusCode": "200%20OK"}.items()
    assert (fetch.method, fetch.query) == ("GET", {"shop": "1", "mac": MAC, "token": "T1", "type": STARPRNT})
    assert confirmation.method == "DELETE"
    assert confirmation.query == {"shop": "1", "mac": MAC, "token": "T1", "code": "200 OK", "retry": "1"}
    assert {request.headers["Authorization"] for request in server.requests} == {"Basic YmFyOnB3"}


def test_cloudprnt_fetches_a_job_again_after_a_paper_fault(server):
    printer, jobs, _ = polling(CloudPrntEmulator, STAR, server)
    server.answers = [offer(), STAR_JOB, offer(), offer(deleteMethod="GET"), STAR_JOB, ""]
    printer.faults.paper_out_after = 3
    printer.poll()
    printer.poll()
    printer.faults.paper_out = False
    printer.poll()
    assert [request.method for request in server.requests] == ["POST", "GET", "POST", "POST", "GET", "GET"]
    assert json.loads(server.requests[2].body)["statusCode"].startswith("410")
    assert "delete" in server.requests[-1].query
    assert jobs == [JOB[:3], JOB]


@pytest.mark.parametrize(
    ("answers", "code"), [([offer(mediaTypes=["image/png"])], "510"), ([offer(), (404, {}, "")], "520")]
)
def test_cloudprnt_gives_up_a_job_that_it_cannot_get(server, answers, code):
    printer, jobs, _ = polling(CloudPrntEmulator, STAR, server)
    server.answers = [*answers, ""]
    printer.poll()
    assert (jobs, server.requests[-1].method, server.requests[-1].query["code"][:3]) == ([], "DELETE", code)


def test_cloudprnt_answers_client_actions_before_it_prints(server):
    printer, jobs, _ = polling(CloudPrntEmulator, STAR, server)
    server.answers = [offer(clientAction=[{"request": "PageInfo"}, {"request": "SetID", "options": "Bar"}]), "{}"]
    assert printer.poll()
    printer.poll()
    poll = json.loads(server.requests[1].body)
    assert (jobs, poll["uniqueID"], poll["clientAction"][0]["result"]["printWidth"]) == ([], "Bar", "72")


def print_request(*documents):
    jobs = "".join(
        f"<ePOSPrint><Parameter><devid>local_printer</devid><printjobid>J{number}</printjobid></Parameter>"
        f"<PrintData>{document}</PrintData></ePOSPrint>"
        for number, document in enumerate(documents)
    )
    return f'<?xml version="1.0" encoding="utf-8"?><PrintRequestInfo Version="2.00">{jobs}</PrintRequestInfo>'


def test_direct_print_reports_each_job_and_keeps_a_result_until_it_is_taken(server):
    printer, jobs, troubles = polling(DirectPrintEmulator, EPSON, server, identifier="bar")
    documents = f"<epos-print {XMLNS}/>", '<epos-print xmlns=""/>', DOCUMENT, DOCUMENT
    server.answers = ["", print_request(*documents), None, ""]
    printer.faults.paper_out_after = 3
    printer.poll()
    printer.poll()
    forms = [parse_qs(request.body) for request in server.requests]
    kinds = ["SetStatus", "GetRequest", "SetResponse", "SetResponse", "SetStatus", "GetRequest"]
    assert [(*form["ConnectionType"], *form["ID"]) for form in forms] == [(kind, "bar") for kind in kinds]
    assert re.findall(r'<printjobid>(\w+)<.*?success="(\w+)" code="(\w*)"', forms[3]["ResponseFile"][0]) == [
        ("J0", "true", ""),
        ("J1", "false", "SchemaError"),
        ("J2", "false", "EPTR_REC_EMPTY"),
        ("J3", "false", "EPTR_REC_EMPTY"),
    ]
    assert 'asbstatus="0x0F080018"' in forms[4]["Status"][0]
    assert (jobs, len(troubles)) == ([JOB[:3]], 1)


def test_direct_print_answers_a_digest_challenge(server):
    def md5(text):
        return hashlib.md5(text.encode()).hexdigest()

    printer, _, troubles = polling(DirectPrintEmulator, EPSON, server, identifier="bar", password="pw")
    server.answers = [(401, {"WWW-Authenticate": 'Digest realm="shop", nonce="N", qop="auth"'}, ""), ""]
    printer.poll()
    given = dict(re.findall(r'(\w+)="?([^",]+)', server.requests[1].headers["Authorization"]))
    expected = md5(f"{md5('bar:shop:pw')}:N:{given['nc']}:{given['cnonce']}:auth:{md5('POST:/poll?shop=1')}")
    assert (given["response"], troubles) == (expected, [])


@pytest.mark.parametrize(("kind", "model"), [(CloudPrntEmulator, STAR), (DirectPrintEmulator, EPSON)])
@pytest.mark.parametrize(
    "answer", ["<html>", "[]", None, (401, {"WWW-Authenticate": 'Digest realm="a", nonce="b"'}, "")]
)
def test_a_polling_printer_outlasts_a_useless_server(server, kind, model, answer):
    printer, jobs, troubles = polling(kind, model, server, password="wrong")
    server.answers = [answer]
    assert (printer.poll(), jobs, bool(troubles)) == (False, [], True)
