"""Calibration against printers with hidden quirks, by an owner who reads only their paper."""

import json
import socket
import tomllib
from pathlib import Path
from random import Random

import click
import pytest
from quirky import CAPABLE, QUIRKS, PaperReader, QuirkyPrinter
from support import EXAMPLES

import receiptc
from receiptc.backends.profiles import families, load_profile
from receiptc.calibration import slips
from receiptc.calibration.answers import Dialogue, Journal
from receiptc.calibration.draft import Draft
from receiptc.calibration.record import profile_text
from receiptc.calibration.steps import calibrate
from receiptc.calibration.trials import Trial
from receiptc.rendering import paper_of
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator
from receiptc.runner.identification import probes

OF_EACH_DIALECT = list({load_profile(name).dialect: name for name in families()}.values())


def cafe(printer):
    return receiptc.load(EXAMPLES / "cafe.rcpt").compile(json.loads((EXAMPLES / "cafe.json").read_text()), printer)


def prints_right(job, printer):
    """Whether the printer's paper has the dots of the job's preview, all of them above the cut."""
    paper, preview = printer.print(bytes(job)), paper_of(job)
    assert not preview.diagnostics
    is_whole = paper.inked_rows <= paper.y - paper.profile.cut_distance
    rows = paper.inked_rows
    return is_whole and rows == preview.inked_rows and paper.black[:rows] == preview.black[:rows]


@pytest.fixture
def calibrated(tmp_path):
    """Runs the dialogue, and gives the profile's file."""

    def run(owner, start="generic-80"):
        dialogue = Dialogue(owner, Journal(tmp_path / "answers", "tcp://127.0.0.1"))
        result = calibrate(dialogue, Draft.of(start), language_is_known=False)
        path = tmp_path / "printer.toml"
        path.write_text(profile_text(result, path, "", ""), encoding="utf-8")
        return path

    return run


@pytest.mark.parametrize("kind", QUIRKS)
def test_the_cafe_receipt_prints_right_afterwards_and_is_smaller(calibrated, kind):
    printer = QuirkyPrinter(**QUIRKS[kind])
    path = calibrated(PaperReader(printer))
    assert set(printer.events) <= {"cut"}
    assert load_profile(path).width == printer.profile.width
    assert prints_right(cafe(path), printer)
    # The quirks are real: a profile that knows nothing of them prints wrongly.
    assert prints_right(cafe(f"{CAPABLE},width={printer.profile.width}"), printer) == (kind == "capable")
    if kind in ("capable", "netum", "no symbols"):
        assert len(cafe(path)) < len(cafe(f"generic-80:width={printer.profile.width}")) / 2


def test_each_quirk_is_found(calibrated):
    netum = load_profile(calibrated(PaperReader(QuirkyPrinter(**QUIRKS["netum"]))))
    assert (set(netum.moves), netum.cutter) == ({"align", "tabs", "start", "forward", "margin"}, "none")
    path = calibrated(PaperReader(QuirkyPrinter(**QUIRKS["odd tables"])))
    odd = load_profile(path)
    assert (odd.feed_units, odd.font_small, odd.styles) == (2, "", ("bold", "underline"))
    assert (odd.code_pages, odd.symbols) == ({0: "cp437", 2: "cp850"}, ())
    assert "#   styles: invert" in path.read_text().partition("saw these fail")[2]


@pytest.mark.parametrize("printer", OF_EACH_DIALECT)
def test_a_true_profile_is_confirmed_unchanged_and_no_drawer_opens(calibrated, printer):
    device = QuirkyPrinter(printer)
    owner = PaperReader(device)
    path = calibrated(owner, printer)
    assert set(tomllib.loads(path.read_text())) == {"extends", "description", "basis"}
    assert set(device.events) <= {"cut"}
    assert not [note for paper in owner.papers for note in paper.diagnostics if "wraps" not in note.message]


def test_every_slip_leaves_the_printer_as_after_a_reset(calibrated):
    kind = "no symbols"
    owner = PaperReader(QuirkyPrinter(**QUIRKS[kind]))
    calibrated(owner)
    text = b"Tea\n\x1dv0\x00\x01\x00\x01\x00\xff"
    expected = QuirkyPrinter(**QUIRKS[kind]).print(text).black
    for slip in owner.slips:
        printer = QuirkyPrinter(**QUIRKS[kind])
        printer.print(slip)
        assert printer.print(text).black == expected


@pytest.mark.parametrize("start", ["generic-80", *OF_EACH_DIALECT])
def test_the_first_slip_opens_no_drawer_in_any_dialect(calibrated, start):
    owner = PaperReader(QuirkyPrinter(start), lambda question, answer: "?")
    with pytest.raises(receiptc.ReceiptError):
        calibrated(owner, start)
    (slip,) = owner.slips
    for printer in OF_EACH_DIALECT:
        assert "drawer" not in [event.kind for event in paper_of(slip, printer).events], printer


def test_a_printer_of_another_language_gets_only_the_first_slip(calibrated):
    owner = PaperReader(QuirkyPrinter("star-tsp650ii"))
    with pytest.raises(receiptc.ReceiptError, match="does not seem to take the commands"):
        calibrated(owner)
    assert len(owner.slips) == 1


def test_a_job_whose_parameters_spell_a_command_is_not_tried():
    start = Draft.of("generic-80")
    for stop, is_tried in (("1a", True), ("1b", False)):
        trial = Trial("tabs", "moves", "tabs", f'raw "1b 44 {stop} 70 00"\nrow "left" "right"')
        assert bool(slips.trial_pair(trial, start, [trial])) == is_tried


@pytest.mark.parametrize("habit", ["?", "yes", "a b"])
def test_an_owner_who_does_not_look_gains_nothing(calibrated, habit):
    owner = PaperReader(QuirkyPrinter(), lambda question, answer: habit if "pairs" in question else answer)
    path = calibrated(owner)
    profile = load_profile(path)
    assert (profile.moves, profile.symbols, profile.styles, profile.code_pages) == ((), (), (), {})
    assert prints_right(cafe(path), QuirkyPrinter(**QUIRKS["bare"]))


def test_an_owner_who_swaps_the_two_lists_gains_nothing(calibrated):
    owner = PaperReader(QuirkyPrinter(**QUIRKS["bare"]))
    ask = owner.ask
    owner.ask = lambda question: ask("pairs alike" if "pairs differ" in question else question.replace("alike", ""))
    assert load_profile(calibrated(owner)).symbols == ()


@pytest.mark.parametrize("kind", ["netum", "odd tables"])
def test_wrong_letters_never_lead_to_a_wrong_receipt(calibrated, kind):
    random = Random(kind)

    def mistake(question, answer):
        return f"{answer} {random.choice('ABCDE')}" if "alike" in question and random.random() < 0.7 else answer

    printer = QuirkyPrinter(**QUIRKS[kind])
    assert prints_right(cafe(calibrated(PaperReader(printer, mistake))), printer)


@pytest.mark.parametrize("answer", ["832", "80 mm"])
def test_a_wrong_width_leads_to_the_narrowest(calibrated, answer):
    owner = PaperReader(QuirkyPrinter(), lambda question, true: answer if "arrow" in question else true)
    assert load_profile(calibrated(owner)).width == 384


def test_a_width_between_the_usual_ones_is_found(calibrated):
    assert load_profile(calibrated(PaperReader(QuirkyPrinter(width=504)))).width == 504


class Counter:
    """A shop's counter: an emulator on a socket, whose paper the owner reads when the command asks."""

    def __init__(self, emulator):
        self.emulator, self.url = emulator, emulator.url
        emulator.device.roll = bytearray()
        self.owner = PaperReader(QuirkyPrinter(**QUIRKS["netum"]))
        self.patience = 1000
        self.agrees = True

    def answer(self, question, **options):
        self.emulator.settle()
        if roll := bytes(self.emulator.device.roll):
            self.emulator.device.roll.clear()
            self.owner.hand(roll)
        self.patience -= 1
        if self.patience < 0:
            raise click.Abort
        return self.owner.ask(question)


@pytest.fixture
def counter(request, monkeypatch):
    printer = getattr(request, "param", "generic-58")
    with Emulator(load_profile(printer), "127.0.0.1:0", lambda job: None, Faults(), pause=60).running() as emulator:
        counter = Counter(emulator)
        monkeypatch.setattr(click, "prompt", counter.answer)
        monkeypatch.setattr(click, "confirm", lambda question, **options: counter.agrees)
        monkeypatch.setattr(probes, "_ANSWER_SECONDS", 0.3)
        yield counter


def test_an_interrupted_run_goes_on_where_it_stopped(cli, counter):
    counter.patience = 8
    outcome = cli("calibrate", "--to", counter.url)
    assert (outcome.status, "kept in printer.toml.answers" in outcome.err) == (130, True)
    assert not Path("printer.toml").exists()

    counter.patience = 1000
    assert cli("calibrate", "--to", counter.url).status == 0
    assert sum("arrow" in question for question in counter.owner.asked) == 1
    assert [path.name for path in Path().iterdir()] == ["printer.toml"]
    assert load_profile("printer.toml").description == 'Acme "POS-80"'
    assert prints_right(cafe("printer.toml"), QuirkyPrinter(**QUIRKS["netum"]))


@pytest.mark.parametrize(
    ("name", "arguments", "complaint"),
    [
        ("printer.toml", (), "already exists"),
        ("printer.toml", ("-p", "printer.toml", "--force"), "will extend this one"),
        ("printer.toml.answers", (), "holds something else"),
    ],
)
def test_no_file_is_replaced_unasked(cli, counter, name, arguments, complaint):
    counter.agrees = False
    Path(name).write_text('extends = "generic-80"')
    outcome = cli("calibrate", "--to", counter.url, *arguments)
    assert (outcome.status, complaint in outcome.err) == (1, True)
    assert (Path(name).read_text(), counter.owner.slips) == ('extends = "generic-80"', [])


@pytest.mark.parametrize("counter", ["star-tsp650ii"], indirect=True)
def test_a_profile_of_another_language_is_refused_before_printing(cli, counter):
    outcome = cli("calibrate", "--to", counter.url, "-p", "generic-80")
    assert (outcome.status, "does not speak" in outcome.err, counter.owner.slips) == (1, True, [])


def test_an_unreachable_printer_leaves_no_file(cli):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        outcome = cli("calibrate", "--to", f"tcp://127.0.0.1:{closed.getsockname()[1]}")
    assert (outcome.status, list(Path().iterdir())) == (3, [])
