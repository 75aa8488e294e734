"""The slips that calibration prints. Each starts with a reset, and ends at the tear bar with the settings reset."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from receiptc.backends import costs_for, machine_class, table_for
from receiptc.backends.commands.table import TEXT
from receiptc.backends.emit import emit
from receiptc.backends.profiles.profile import Profile
from receiptc.calibration.draft import Draft
from receiptc.calibration.trials import Trial, with_only
from receiptc.compiler.ir.ops import Program, Raster
from receiptc.compiler.passes import optimize
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.template import loads

WIDE_WORD, LAST_WORD = "lemon", "walnut"
SQUARES = 5
# No I, which reads like a 1 or an l.
LETTERS = "ABCDEFGH"
_NAME = "<calibration>"
# An ESC/POS printer reads the parameters of a command that it lacks as data, where these would start another.
_HIDDEN_COMMAND = re.compile(rb"[\x1b\x1c\x1d][ -~]|\x10[\x04\x05\x14]")
_SQUARE_DOTS = 8


class Pair(NamedTuple):
    """A job that depends on what is tried, and a picture of what it should print."""

    job: bytes
    picture: Bitmap


def _compiled(source: str, draft: Draft) -> bytes:
    return bytes(loads(source, name=_NAME).compile(None, draft.printer))


def _bitmap_job(bitmap: Bitmap, draft: Draft) -> bytes:
    """Sends every row in the plainest way, so that the picture depends on nothing that is being tried."""
    costs = costs_for(draft.profile)
    if draft.profile.coarse:
        bitmap = bitmap.thinned()
    program = Program([costs.defused(Raster(0, bitmap, Location(_NAME)))])
    optimize(program, costs, ())
    return emit(program, costs.encoder, DEFAULT_LIMITS).content


def _tear_off(draft: Draft) -> bytes:
    return _compiled("feed 2\ncut", draft.changed(cutter="none"))


def _picture_of(job: bytes, profile: Profile) -> Bitmap | None:
    """What the virtual printer makes of a job, if it can show that faithfully."""
    paper = machine_class(profile)(profile, DEFAULT_LIMITS).run(job)
    if paper.diagnostics or not paper.inked_rows:
        return None
    picture = paper.planes()[0].band(0, paper.inked_rows)
    return picture.slice(0, picture.ink_columns()[1])


def _hides_a_command(job: bytes, profile: Profile) -> bool:
    if not profile.speaks_escpos:
        return False
    for token in table_for(profile).decode(job):
        # Plain bitmaps have been shown to work before any pair is printed.
        is_proven = token.name == TEXT or (token.name == "GS v 0" and token.arguments[0] == 0)
        if not is_proven and _HIDDEN_COMMAND.search(job, token.offset + 1, token.end + 1):
            return True
    return False


def language_slip(draft: Draft) -> bytes:
    """A line with one wide word. It may reach a printer of any dialect, so it has no FS, which opens Star's drawer."""
    plain = draft.changed(kanji_mode=False, double_byte="", cutter="none")
    return _compiled(f'text "apple <size 2x1>{WIDE_WORD}</size> cherry"\nfeed 2\ncut', plain)


def width_slip(draft: Draft, widths: Sequence[int]) -> bytes:
    """For each width a line of text that just fills it. The printer itself wraps those that are too long."""
    cell = draft.profile.cell[0]
    lines = "".join(f"{width} ".ljust(width // cell - 1, "-") + ">\n\n" for width in widths)
    return _compiled(f'raw "{lines.encode().hex(" ")}"', draft) + _tear_off(draft)


def edge_slip(draft: Draft) -> bytes:
    """A bar that ends in squares at the right edge. Its bytes are all 00h or FFh, so they are safe even as text."""
    profile = draft.profile
    squares = "01" * SQUARES
    blocks = "1" * (profile.width // _SQUARE_DOTS - len(squares)) + squares
    bar = Bitmap.from_bits([blocks]).scaled(_SQUARE_DOTS, _SQUARE_DOTS)
    return _bitmap_job(bar, draft) + _tear_off(draft)


def pair_of(source: str, draft: Draft, profile: Profile | None = None) -> Pair | None:
    """None if the template cannot be shown. The picture is drawn by `profile`, if given."""
    try:
        job = _compiled(source, draft)
        picture = _picture_of(job, profile or draft.profile)
    except ReceiptError:
        # A symbol may be too wide for the paper, and a script's font may not be installed.
        return None
    return None if picture is None else Pair(job, picture)


def trial_pair(trial: Trial, start: Draft, trials: Sequence[Trial]) -> Pair | None:
    """The pair for one trial, with all other `trials` off. None if it would prove nothing, or is not safe."""
    plain = with_only(start, trials, ())
    if trial.page:
        return pair_of(trial.source, plain, replace(plain.profile, code_pages={int(trial.value): trial.page}))
    # The move within a line exists only together with the lesser ones.
    needed = [other for other in trials if other.value in ("margin", "start", "forward")] * (trial.value == "absolute")
    pair = pair_of(trial.source, with_only(start, trials, [trial, *needed]))
    without = pair_of(trial.source, plain)
    if not pair or (without and pair.job == without.job) or _hides_a_command(pair.job, plain.profile):
        return None
    return pair


def unlike_pair(draft: Draft) -> Pair:
    """A pair that differs on every printer. Who calls it alike has not looked, or has misread the question."""
    picture = _picture_of(_compiled('text "56789" align=center', draft), draft.profile)
    assert picture is not None
    return Pair(_compiled('text "123"', draft), picture)


def pairs_slip(title: str, pairs: Sequence[Pair], plain: Draft) -> bytes:
    """Each pair under a lettered line. Every part starts with a reset, so that one cannot spoil the next."""
    columns = plain.profile.columns
    blank_line = _compiled("feed 1", plain)
    slip = _compiled(f'text "{title}"', plain)
    for letter, pair in zip(LETTERS, pairs, strict=False):
        slip += _compiled(f'text "{f" {letter} ".center(columns, "=")}"', plain)
        slip += pair.job + blank_line + _bitmap_job(pair.picture, plain)
    return slip + _compiled(f'text "{"=" * columns}"', plain) + _tear_off(plain)


def cut_slip(draft: Draft) -> bytes:
    """Two lines, and the cut that ends every receipt."""
    return _compiled(f'text "The last word is"\ntext "{LAST_WORD}"\ncut', draft) + _compiled("", draft)
