"""What the routes answer for the editor, the gallery and the print button."""

import base64

from support import TH180

TILL = f'[device.till]\nprinter = "{TH180}"\nto = "file://till.bin"\n'


def test_the_released_files_are_still_served(preview):
    live = preview()
    for name in ("style.css", "app.js", "editor.js", "paper.js", "syntax.js"):
        assert live.request("GET", f"/{name}")[0] == 200


def test_the_bundle_comes_with_its_licences(preview):
    status, licences = preview().request("GET", "/codemirror-licences.txt")
    assert status == 200
    assert b"@codemirror/view" in licences and b"Permission is hereby granted" in licences


def test_errors_in_the_data_and_the_source_come_together(preview):
    texts = {"source": 'txet "a"\ntext "{{ name }}" blod', "data": "{"}
    _, problems = preview().call("check", texts=texts, printers=[TH180])
    places = [(problem["file"], problem["line"]) for problem in problems]
    assert places == [("sale.json", 1), ("sale.rcpt", 1), ("sale.rcpt", 2)]


def test_with_strict_each_warning_is_an_error(preview):
    _, problems = preview("sale.rcpt", "--strict").call("check", texts={"source": "drawer"}, printers=["star-sm"])
    assert [problem["severity"] for problem in problems] == ["error"]


def test_an_error_in_another_file_leads_to_the_statement_that_uses_it(preview, folder):
    (folder / "top.rcpt").write_text('text "{{ nobody }}"')
    _, [problem] = preview().call("check", texts={"source": 'rule\ninclude "top"'}, printers=[TH180])
    assert problem["file"].endswith("top.rcpt")
    assert problem["call"]["start"] == {"line": 2, "column": 1}


def test_a_note_comes_with_the_paper(preview):
    _, [view] = preview().call("render", texts={"source": 'text "a<br>b"'}, printers=[TH180])
    assert (view["diagnostics"], [note["severity"] for note in view["notes"]]) == ([], ["note"])


def test_broken_data_does_not_stop_completion(preview):
    _, found = preview().call("complete", texts={"source": "ru", "data": "{"}, line=1, column=3)
    assert "rule" in [item["label"] for item in found["items"]]


def test_a_search_finds_the_users_own_profile_first(preview, folder):
    (folder / "my-th180.toml").write_text(f'extends = "{TH180}"')
    assert preview("sale.rcpt", "-p", "my-th180.toml").call("printers", words="TH180")[1] == ["my-th180.toml", TH180]


def test_the_gallery_has_the_receipts_that_new_lists(cli, preview):
    live = preview()
    listed = [line.split()[0] for line in cli("new").text.splitlines()]
    assert [start["name"] for start in live.call("gallery")[1]] == ["first_receipt", *listed]
    assert base64.b64decode(live.call("gallery-picture", name="first_receipt")[1]["png"]).startswith(b"\x89PNG")
    assert live.call("gallery-picture", name="../sale")[0] == 422


def test_a_device_of_the_command_line_is_offered_once_and_one_that_polls_never(preview, folder):
    (folder / "receiptc.toml").write_text(f'{TILL}[device.far]\nprinter = "{TH180}"\nto = "directprint://far"')
    live = preview("sale.rcpt", "--device", "till")
    assert [each["label"] for each in live.call("state")[1]["destinations"]["offered"]] == ["till"]
    for name in ("far", "file://other.bin"):
        status, answer = live.call("send", texts={}, device=name)
        assert (status, "has no device" in answer["message"]) == (422, True)


def test_printing_tells_the_warnings_for_the_devices_printer(preview, folder):
    (folder / "van").mkdir()
    (folder / "van/receiptc.toml").write_text(TILL.replace(TH180, "star-sm"))
    (folder / "van/sale.rcpt").write_text('text "Tea"\ndrawer')
    _, answer = preview("van/sale.rcpt").call("send", texts={}, device="till")
    assert ["drawer" in warning for warning in answer["warnings"]] == [True]
    assert b"Tea" in (folder / "van/till.bin").read_bytes()


def test_a_faulty_project_file_is_named_and_stops_nothing_else(preview, folder):
    (folder / "receiptc.toml").write_text("[device.till]")
    status, state = preview().call("state")
    assert (status, state["destinations"]["error"]["message"]) == (200, "the device 'till' has no 'printer'")
