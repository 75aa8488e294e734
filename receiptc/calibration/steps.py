"""The steps of a calibration. No question can be answered without the paper, and a doubt turns a capability off."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from receiptc.calibration import slips
from receiptc.calibration.answers import NOT_SURE, Dialogue
from receiptc.calibration.draft import Draft
from receiptc.calibration.slips import LETTERS, Pair
from receiptc.calibration.trials import Trial, is_claimed, is_clone, trials_for, usable, with_only
from receiptc.core.errors import ReceiptError

Verdict: TypeAlias = Literal["confirmed", "failed", "unclear", "not tested"]

_CLONE_WIDTHS = (384, 420, 432, 512, 576, 640, 832)
_FAR_BLADE_MM = 30
# How often a question is put before its answer counts as unclear.
_ATTEMPTS = ("", "Please look once more. ")
_PAIRS = (
    "Under each letter the printer tries something, and then prints a picture of how that should look.\n"
    "The two are alike if they show the same things in the same places, at the same size, and nothing else.\n"
    "The typeface, the fine pattern of a code and the gap between the two may differ."
)
_RECEIPT = """
text "Receipt" bold size=2 align=center
table columns=[auto right, *, auto right]:
  row "1" "Tea" "2.50"
  row "12" "Cake" "36.00"
rule
row "TOTAL" "38.50" bold size=1x2
qr "2" module=3 align=center
barcode code128 "A1" height=5mm align=center
barcode code128 "B2" height=5mm
text "Thank you" align=right
"""


class Calibration(NamedTuple):
    """The profile that was found, and what the owner said about each thing that was tried."""

    draft: Draft
    verdicts: dict[str, Verdict]


def calibrate(dialogue: Dialogue, start: Draft, *, language_is_known: bool) -> Calibration:
    """Goes through all steps. It raises ReceiptError if the printer cannot print even the plainest job."""
    # Drawn words could hold any byte, so a printer without characters starts with the bar, whose bytes are safe.
    if not language_is_known and start.profile.prints_text:
        _check_language(dialogue, _plain(start))
    start = _find_width(dialogue, start)
    verdicts: dict[str, Verdict] = {f"width: {start.profile.width}": "confirmed"}

    tried, confirmed = _run_trials(dialogue, start, verdicts)
    passed = usable(start.profile, confirmed)
    if passed != confirmed:
        dialogue.tell("The printer makes barcodes, but was not seen to place them, so they will be sent as pictures.")
    draft = with_only(start, tried, passed)
    if tried:
        verdicts["a whole receipt"] = whole = _check_receipt(dialogue, draft, _plain(start))
        if whole != "confirmed":
            dialogue.tell(
                "The receipt was not confirmed, so the profile gains nothing from these trials.\n"
                "Before you rely on it, compare a real receipt with its preview."
            )
            draft = with_only(start, tried, [trial for trial in passed if is_claimed(start.profile, trial)])
    return Calibration(_find_cutter(dialogue, draft, verdicts), verdicts)


def _all_trials(start: Draft) -> list[Trial]:
    return [trial for trials in trials_for(start.profile).values() for trial in trials]


def _plain(start: Draft) -> Draft:
    """Without anything that is still to be tried."""
    return with_only(start, _all_trials(start), ())


def _reads(dialogue: Dialogue, slip: bytes, question: str, expected: str) -> bool:
    return any(dialogue.ask(slip, attempt + question).strip("\"'.") == expected for attempt in _ATTEMPTS)


def _check_language(dialogue: Dialogue, plain: Draft) -> None:
    dialogue.introduce("\nLanguage. The slip should show a line of three words.")
    if not _reads(
        dialogue, slips.language_slip(plain), "Which word is printed wider than the others?", slips.WIDE_WORD
    ):
        dialogue.forget()
        raise ReceiptError(
            f"the printer does not seem to take the commands of {plain.base}, so nothing more is sent",
            hint="look up its name with 'receiptc printers WORD', and start from that profile with -p",
        )


def _reaches_edge(dialogue: Dialogue, start: Draft) -> bool:
    dialogue.introduce(f"\nPictures, at {start.profile.width} dots. The slip should show a black bar.")
    question = "How many small blocks follow the bar on its right? Write a number, or 0."
    return _reads(dialogue, slips.edge_slip(_plain(start)), question, str(slips.SQUARES))


def _find_width(dialogue: Dialogue, start: Draft) -> Draft:
    """A width counts once a picture has reached its edge. Where that fails, narrower ones are tried."""
    candidates = [start]
    if is_clone(start.profile) and not start.profile.widths and "width" not in start.changes:
        dialogue.introduce("\nWidth. Each arrow starts with a number. Those that are too long run on to a second line.")
        slip = slips.width_slip(_plain(start), _CLONE_WIDTHS)
        question = "What is the largest number whose arrow fits on one line?"
        answers = (dialogue.ask(slip, attempt + question) for attempt in _ATTEMPTS)
        named = next((int(answer) for answer in answers if answer in map(str, _CLONE_WIDTHS)), _CLONE_WIDTHS[0])
        # An arrow proves only whole characters: 42 of them also fit into 504 dots.
        proven = named - named % start.profile.cell[0]
        candidates = [start.changed(width=width) for width in dict.fromkeys([named, proven, _CLONE_WIDTHS[0]])]
    for candidate in candidates:
        if _reaches_edge(dialogue, candidate):
            return candidate
    dialogue.forget()
    raise ReceiptError(
        f"a picture {candidates[-1].profile.width} dots wide was not confirmed, and all further steps need pictures",
        hint=f"if its right end was missing, give a smaller width in dots, with -p {start.base}:width=DOTS; "
        "if there was no bar, start from another profile",
    )


def _letters_in(answer: str, count: int) -> set[str] | None:
    """None if the answer is not a list of this slip's letters."""
    letters = "" if answer == "none" else re.sub(r"\band\b|[\s,;.]", "", answer).upper()
    return set(letters) if answer and set(letters) <= set(LETTERS[:count]) else None


def _compare(dialogue: Dialogue, title: str, pairs: Sequence[Pair], plain: Draft) -> list[Verdict]:
    """A verdict for each pair. The owner sorts all pairs both ways, so that one slip of the finger confirms nothing."""
    # A pair that cannot be alike goes among them, at a place that differs from slip to slip.
    place = sum(title.encode()) % (len(pairs) + 1)
    slip = slips.pairs_slip(title, [*pairs[:place], slips.unlike_pair(plain), *pairs[place:]], plain)
    count = len(pairs) + 1
    letters = LETTERS[:place] + LETTERS[place + 1 : count]
    verdicts: list[Verdict] = ["unclear"] * len(pairs)
    for attempt in _ATTEMPTS:
        answer = dialogue.ask(slip, f"{attempt}Which pairs are alike? Write their letters, or none.")
        if answer == NOT_SURE:
            break
        alike = _letters_in(answer, count)
        unlike = _letters_in(
            dialogue.ask(slip, "Which pairs differ, then?" if attempt else "And which pairs differ?"), count
        )
        if alike is not None and unlike is not None and LETTERS[place] in unlike - alike:
            verdicts = [_verdict(letter in alike, letter in unlike) for letter in letters]
            if "unclear" not in verdicts:
                return verdicts
        dialogue.introduce(
            f"Each letter from A to {LETTERS[count - 1]} belongs in one list, and at least one pair differs."
        )
    dialogue.introduce("")
    dialogue.tell("What is still unclear is left off, which costs bytes but prints right.")
    return verdicts


def _verdict(is_alike: bool, is_unlike: bool) -> Verdict:
    if is_alike == is_unlike:
        return "unclear"
    return "confirmed" if is_alike else "failed"


def _run_trials(dialogue: Dialogue, start: Draft, verdicts: dict[str, Verdict]) -> tuple[list[Trial], list[Trial]]:
    """The trials that were printed, and those of them that passed."""
    everything, plain = _all_trials(start), _plain(start)
    sheets: list[tuple[str, list[tuple[Trial, Pair]]]] = []
    for topic, trials in trials_for(start.profile).items():
        verdicts |= dict.fromkeys((trial.name for trial in trials), "not tested")
        shown = [(trial, pair) for trial in trials if (pair := slips.trial_pair(trial, start, everything))]
        # One letter of each slip is taken by the pair that always differs.
        needed = -(-len(shown) // (len(LETTERS) - 1))
        sheets += [(topic, shown[first::needed]) for first in range(needed)]

    tried: list[Trial] = []
    for number, (topic, shown) in enumerate(sheets, 1):
        title = f"{number} of {len(sheets)}: {topic}"
        dialogue.introduce(f"\nSlip {title}." + (f"\n{_PAIRS}" if number == 1 else ""))
        found = _compare(dialogue, title, [pair for _, pair in shown], plain)
        verdicts |= {trial.name: verdict for (trial, _), verdict in zip(shown, found, strict=True)}
        tried += [trial for trial, _ in shown]
    tried.sort(key=everything.index)
    return tried, [trial for trial in tried if verdicts[trial.name] == "confirmed"]


def _check_receipt(dialogue: Dialogue, draft: Draft, plain: Draft) -> Verdict:
    """What works alone may still fail together."""
    if not (pair := slips.pair_of(_RECEIPT, draft)):
        return "not tested"
    dialogue.introduce("\nA whole receipt, with all that was confirmed.")
    return _compare(dialogue, "a whole receipt", [pair], plain)[0]


def _find_cutter(dialogue: Dialogue, draft: Draft, verdicts: dict[str, Verdict]) -> Draft:
    profile = draft.profile
    trying = draft.changed(cutter="partial") if is_clone(profile) and profile.cutter == "none" else draft
    dialogue.introduce("\nCutting. If the printer does not cut this slip, tear it off without feeding more paper.")
    if trying.profile.cutter != "none":
        question = "Did the printer itself cut the paper, wholly or nearly? Write yes or no."
        slip = slips.cut_slip(trying)
        answers = (dialogue.ask(slip, attempt + question) for attempt in _ATTEMPTS)
        said = next((answer[0] for answer in answers if answer in ("y", "yes", "n", "no")), "")
        verdicts["cutter"] = _verdict(said == "y", said == "n")
        draft = {"y": trying, "n": draft.changed(cutter="none")}.get(said, draft)

    question = "What is the last word that is whole on the piece in your hand?"
    if _reads(dialogue, slips.cut_slip(trying), question, slips.LAST_WORD):
        verdicts["cut_distance_mm"] = "confirmed"
        return draft
    # Feeding too far only costs paper.
    last_answer = dialogue.ask(slips.cut_slip(trying), _ATTEMPTS[-1] + question)
    verdicts["cut_distance_mm"] = "failed" if last_answer.isalpha() else "unclear"
    return draft.changed(cut_distance_mm=max(_FAR_BLADE_MM, profile.cut_distance_mm))
