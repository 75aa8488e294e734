"""`/compile` and `/preview`, and how templates are found."""

import asyncio
import json
import os
import signal

import pytest
from server.harness import eventually, make_shop
from support import ROOT, TH180

import receiptc
from receiptc.server import compilers, templates
from receiptc.server.refusals import Refusal
from receiptc.server.settings import Settings
from receiptc.server.worker import Task

ON_TH180 = f"?printer={TH180}"


def test_the_bytes_are_those_of_compile(shared):
    answer = shared.post("/compile/line" + ON_TH180, {"word": "A"})
    assert (answer.status, answer.body) == (200, b"\x1b@A\n")
    assert answer.headers["Content-Type"] == "application/octet-stream"


@pytest.mark.parametrize("name", ["std/kitchen_order", "kitchen_order"])
def test_the_library_is_served(shared, cli, name):
    sample = ROOT / "stdlib_templates" / "kitchen_order.json"
    expected = cli("compile", sample.with_suffix(".rcpt"), "-d", sample, "-p", "star-sm:width=384").out
    assert shared.post(f"/compile/{name}?printer=star-sm:width=384", sample.read_bytes()).body == expected


@pytest.mark.parametrize(
    ("form", "media_type", "start"),
    [
        ("png", "image/png", b"\x89PNG"),
        ("svg", "image/svg+xml", b"<"),
        ("pdf", "application/pdf", b"%PDF"),
        ("html", "text/html; charset=utf-8", b"<!doctype"),
        ("txt", "text/plain; charset=utf-8", b"A\n"),
    ],
)
def test_previews(shared, form, media_type, start):
    answer = shared.post(f"/preview/line{ON_TH180}&format={form}", {"word": "A"})
    assert answer.headers["Content-Type"] == media_type
    assert answer.body.startswith(start)


def test_money_never_passes_through_a_float(shared):
    (shared.folder / "sum.rcpt").write_text('text "{{ a | money }} {{ b }}"')
    answer = shared.post(f"/preview/sum{ON_TH180}&format=txt", b'{"a": 9007199254740993.005, "b": 1.10}')
    assert answer.body == b"$9,007,199,254,740,993.01 1.10\n"


@pytest.mark.parametrize(
    ("body", "complaint", "file"),
    [
        (b'{"wrod": 1}', "word", "line.rcpt"),
        (b'{"word": 1,}', "not valid JSON", "<body>"),
        (b'{"word": 1, "word": 2}', "given twice", "<body>"),
        (b'{"word": "caf\xe9"}', "not valid UTF-8", "<body>"),
        (b"7", "no named fields", "<body>"),
    ],
)
def test_a_fault_in_the_data(shared, body, complaint, file):
    answer = shared.post("/compile/line" + ON_TH180, body)
    (diagnostic,) = answer.json["diagnostics"]
    assert (answer.status, diagnostic["severity"], diagnostic["file"]) == (422, "error", file)
    assert complaint in diagnostic["message"]


def test_a_fault_names_no_place_on_this_machine(shared):
    answer = shared.post("/compile/std/retail_sale" + ON_TH180)
    assert answer.json["diagnostics"][0]["file"].startswith("std/")
    assert str(ROOT.resolve()).encode() not in answer.body


def test_warnings_come_in_a_header(shared):
    answer = shared.post("/compile/line" + ON_TH180, {"word": "\U0010fffd"})
    expected = receiptc.loads('text "{{ word }}"').compile({"word": "\U0010fffd"}, TH180).warnings[0]
    assert json.loads(answer.headers["Receiptc-Warnings"])[0]["message"] == expected.message


def test_only_templates_inside_the_folder_can_be_named(shared, tmp_path):
    outside = tmp_path / "outside.rcpt"
    outside.write_text('text "outside"')
    (shared.folder / "link.rcpt").symlink_to(outside)
    (shared.folder / ".hidden.rcpt").write_text('text "hidden"')
    (shared.folder / "bar").mkdir()
    (shared.folder / "bar" / "tab.rcpt").write_text('include "line"')
    assert shared.post("/compile/bar/tab" + ON_TH180, {"word": "A"}).body == b"\x1b@A\n"

    upwards = os.path.relpath(tmp_path / "outside", shared.folder)
    names = [
        upwards,
        upwards.replace("/", "%2F"),
        f"{tmp_path}/outside",
        "link",
        ".hidden",
        "line%00",
        "std/common",
        "",
    ]
    assert {name: shared.post(f"/compile/{name}{ON_TH180}").status for name in names} == dict.fromkeys(names, 404)
    assert "did you mean 'line'?" in shared.post("/compile/lines" + ON_TH180).json["diagnostics"][0]["hint"]


def test_only_built_in_profiles_and_devices_can_be_named(shared):
    own = shared.folder / "own.toml"
    own.write_text('extends = "generic-58"')
    queries = [f"printer={own}", "printer=own.toml", "printer=own.toml:width=384", f"printer={TH180}:extends=own"]
    queries += ["printer=nothing", "", f"printer={TH180}&to=file://x", f"printer={TH180}&printer={TH180}"]
    statuses = {query: shared.post(f"/compile/line?{query}", {"word": "A"}).status for query in queries}
    assert statuses == dict.fromkeys(queries, 400)

    assert shared.post(f"/compile/line?printer={TH180}:styles=bold+invert", {"word": "A"}).status == 200

    device = shared.add_device("file://own.bin", "own.toml")
    assert shared.post(f"/preview/line?device={device}&format=txt", {"word": "A" * 33}).body == b"A" * 32 + b"\nA\n"
    job = shared.print(device, "A")
    assert shared.job(job)["printer"] == "own.toml"
    assert shared.get(f"/jobs/{job}/preview?format=txt").body == b"A\n"


def test_a_template_is_loaded_again_only_after_an_edit(folder, monkeypatch):
    loads = []
    monkeypatch.setattr(templates, "load", lambda path, **options: loads.append(path) or receiptc.load(path, **options))
    (folder / "outer.rcpt").write_text('include "line"')
    served = templates.Templates(Settings(folder))

    def compiled():
        return bytes(served.compile("outer", {"word": "A"}, TH180))

    monkeypatch.setattr(templates, "_SETTLING_SECONDS", 3600)
    assert (compiled(), compiled(), len(loads)) == (b"\x1b@A\n", b"\x1b@A\n", 2)
    (folder / "line.rcpt").write_text("")
    with pytest.raises(Refusal, match="being saved"):
        compiled()
    make_shop(folder)
    monkeypatch.setattr(templates, "_SETTLING_SECONDS", 0)
    assert (compiled(), compiled(), len(loads)) == (b"\x1b@A\n", b"\x1b@A\n", 4)
    (folder / "line.rcpt").write_text('text "{{ word }}B"')
    assert compiled() == b"\x1b@AB\n"
    (folder / "line.rcpt").write_text("txet")
    with pytest.raises(receiptc.ReceiptError):
        compiled()


def test_an_edit_of_the_devices_is_picked_up_and_a_mistake_is_not(shared, caplog):
    name = shared.add_device("file://x.bin")
    project = shared.folder / "receiptc.toml"
    good = project.read_text()
    with project.open("a") as file:
        file.write('[device.broken]\nprinter = "nothing"\nto = "file://y.bin"\n')
    eventually(lambda: "the devices stay as they were" in caplog.text)
    assert shared.device(name)["to"].endswith("x.bin")
    project.write_text(good + '[device.later]\nprinter = "star-sm"\nto = "file://y.bin"\n')
    eventually(lambda: shared.post("/compile/line?device=later", {"word": "A"}).status == 200)


def test_a_compile_that_hangs_or_dies_holds_up_no_other(folder, monkeypatch):
    monkeypatch.setattr(compilers, "_SLOW_SECONDS", 0.01)

    quick = Task(TH180, b'{"word": "A"}', "line")

    async def scenario():
        pool = compilers.Compilers(Settings(folder, workers=1))
        await pool.start()
        (first,) = pool._idle
        first._process.send_signal(signal.SIGSTOP)
        hanging = asyncio.ensure_future(pool.run(quick))
        await asyncio.sleep(0)
        assert (await pool.run(quick)).content == b"\x1b@A\n"
        assert not hanging.done()

        first._process.kill()
        with pytest.raises(Refusal, match="stopped without an answer"):
            await hanging
        assert (await pool.run(quick)).content == b"\x1b@A\n"
        await pool.close()

    asyncio.run(scenario())


def test_an_unknown_printer_gets_no_guess_at_another_dialect(shared):
    (diagnostic,) = shared.post("/compile/line?printer=star-tsp100v", {"word": "A"}).json["diagnostics"]
    assert "none is a safe guess" in diagnostic["hint"]


def test_a_wrong_method_is_told_the_right_one(shared):
    answer = shared.get(f"/compile/line{ON_TH180}")
    assert (answer.status, answer.json["diagnostics"][0]["hint"]) == (405, "this path takes POST")
