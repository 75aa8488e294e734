"""Who may call the server, and what it refuses to start with."""

import pytest
from click.testing import CliRunner
from server.harness import Client, ThreadServer, add_device

from receiptc.cli import serving
from receiptc.server import running


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8400"}, 200),
        ({"Host": "[::1]:8400"}, 200),
        ({"Host": "Print.Example"}, 200),
        ({"Host": "print.example", "Origin": "https://print.example"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "127.0.0.1.other.example"}, 403),
        ({"Host": "other.example", "Origin": "http://other.example"}, 403),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec_Fetch_Site": "cross-site"}, 403),
        ({"Sec_Fetch_Site": "cross-site", "Origin": "https://till.example"}, 200),
    ],
)
def test_host_and_origin(shared, headers, status):
    assert shared.get("/devices", **headers).status == status


def test_only_an_allowed_origin_gets_leave_to_read(shared):
    preflight = shared.request("OPTIONS", "/print/line", Origin="https://till.example")
    assert (preflight.status, preflight.headers["Access-Control-Allow-Origin"]) == (204, "https://till.example")
    assert "Idempotency-Key" in preflight.headers["Access-Control-Allow-Headers"]
    assert shared.get("/jobs/x", Origin="https://till.example").headers["Access-Control-Allow-Origin"]
    refused = shared.request("OPTIONS", "/print/line", Origin="https://other.example")
    assert (refused.status, refused.headers["Access-Control-Allow-Origin"]) == (403, None)


def test_every_route_with_data_needs_the_token(folder, closing, monkeypatch):
    monkeypatch.setenv("BAR_PASSWORD", "for-the-bar")
    add_device(folder, "cloudprnt://00:11:62:aa:bb:cc", "star-mc-print3", password_env="BAR_PASSWORD")
    add_device(folder, "directprint://a", "epson-tm-t88v", password="for-a")
    server = closing(ThreadServer(folder, token="for-tills"))
    stranger = Client(server.url)
    routes = [(min(route.methods - {"HEAD"}), route.path_format) for route in server.server.app.routes]
    for headers in ({}, {"Authorization": "Bearer for-the-bar"}):
        answered = [path for method, path in routes if stranger.request(method, path, **headers).status != 401]
        assert answered == ["/", "/openapi.json", "/health"]
    assert server.get("/devices").status == 200
    assert b"for-" not in server.get("/devices").body
    assert server.post("/cloudprnt", {"statusCode": "200"}).status == 401


def test_the_description_matches_the_routes_and_the_answers(shared):
    description = shared.get("/openapi.json").json
    described = {path: {method.upper() for method in methods} for path, methods in description["paths"].items()}
    assert described == {route.path_format: route.methods - {"HEAD"} for route in shared.server.app.routes}
    device = shared.add_device("file://described.bin")
    error = shared.get("/nothing").json
    job = shared.job(shared.print(device, "A"))
    answers = {"Job": job, "Device": shared.device(device), "Error": error, "Diagnostic": error["diagnostics"][0]}
    schemas = description["components"]["schemas"]
    assert {name: set(schema["properties"]) for name, schema in schemas.items()} == {
        name: set(answer) for name, answer in answers.items()
    }


@pytest.fixture
def refusal(cli, monkeypatch):
    """What `receiptc serve` says when it will not start."""
    monkeypatch.delenv("RECEIPTC_TOKEN", raising=False)
    monkeypatch.delenv("RECEIPTC_DATABASE", raising=False)
    monkeypatch.setattr(running.Server, "run", lambda self: pytest.fail("it started"))
    monkeypatch.setattr(serving.logging, "basicConfig", lambda **options: None)

    def run(*arguments):
        outcome = cli("serve", "--listen", "127.0.0.1:0", *arguments)
        assert outcome.status in (1, 2)
        return outcome.err

    return run


def test_beyond_loopback_it_needs_a_token(refusal, monkeypatch):
    monkeypatch.setattr(running, "_listen", lambda host, port: pytest.fail("it listened"))
    for address in ("0.0.0.0:8400", "[::]:8400", "shop.example:8400"):
        assert "needs a token" in refusal("--listen", address)


@pytest.mark.parametrize(
    ("devices", "complaint"),
    [
        ([("cloudprnt://001162aabbcc", "star-mc-print3", {})], "it has no password"),
        ([("cloudprnt://001162aabbcc", "star-mc-print3", {"password": "token"})], "is the server's token"),
        ([("cloudprnt://001162aabbcc", "star-mc-print3", {"password_env": "NOT_SET_HERE"})], "is not set"),
        ([("cloudprnt://001162aabbcc", "epson-tm-t20", {"password": "a"})], "Star's commands"),
        ([("directprint://a", "star-mc-print3", {"password": "a"})], "Epson's commands"),
        ([("directprint://a", "star-sm", {"password": "a"})], "Epson's commands"),
        ([("directprint://a", "epson-tm-t20", {"password": "a"})] * 2, "the same printer"),
        ([("tpc://127.0.0.1", "epson-tm-t20", {})], "did you mean 'tcp'?"),
        ([("file://x.bin", "nothing", {})], "unknown printer"),
    ],
)
def test_a_device_that_cannot_work_stops_the_start(refusal, folder, devices, complaint):
    for to, printer, settings in devices:
        add_device(folder, to, printer, **settings)
    assert complaint in refusal("--token", "token")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--database", ":memory:"], "would lose the jobs"),
        (["--database", "mysql://user:hidden@127.0.0.1/name"], "cannot be kept in 'mysql'"),
        (["--database", "no/such/folder/jobs"], "cannot open the database"),
        (["--allow-origin", "*"], "write a scheme and a host"),
        (["--listen", "127.0.0.1"], "write HOST:PORT"),
    ],
)
def test_wrong_options(refusal, arguments, complaint):
    assert complaint in refusal(*arguments)


def test_without_the_extra(refusal, monkeypatch):
    monkeypatch.setattr(serving, "find_spec", lambda name: None)
    complaint = refusal()
    assert "extra 'serve'" in complaint
    assert "pip install" in complaint


def test_a_url_is_no_address_to_listen_on(folder):
    result = CliRunner().invoke(serving.serve_command, [str(folder), "--listen", "http://127.0.0.1:0"])
    assert result.exit_code == 2
    assert "write HOST:PORT" in result.output
