"""What calibration tries on a printer, and the profile that follows from the trials that it passes."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from receiptc.backends import table_for
from receiptc.backends.profiles.profile import Profile
from receiptc.calibration.draft import Draft, Setting
from receiptc.compiler.symbols import CLASSIC
from receiptc.compiler.text.codepages import UNDEFINED, upper_half, usable_pages
from receiptc.pipeline.checkup import page_command, sample_for

_ROW = 'row "left" "right"'
_MOVES = {
    "align": 'text "middle" align=center\ntext "right" align=right',
    "tabs": _ROW,
    "start": 'text "right" align=right',
    "forward": _ROW,
    "absolute": _ROW,
    "margin": 'qr "1" module=2 align=right\ntext "left"',
    "feed": 'text "top"\nfeed 11mm\ntext "middle"\nfeed 4\ntext "bottom"',
}
# The option's value "absolute" also stands for these.
_LESSER_MOVES = ("margin", "start", "forward")
_STYLES = ("bold", "underline", "overline", "invert", "upside_down")
_CLONE_SYMBOLS = (*CLASSIC, "code128", "qr")
_CLONE_PAGES = {19: "cp858"}
_SHOWN_LETTERS = 10
# What each option is without any of its trials.
_OFF: Mapping[str, Setting] = {"font_small": "", "max_size": 2, "download_glyphs": 0}


class Trial(NamedTuple):
    """One capability: `option` gains `value`, which a job of the template `source` depends on."""

    name: str
    option: str
    value: str | int
    source: str
    # Where the same value is tried in two ways, the feed units of this one.
    feed_units: int = 0
    # For a code page, whose number is the `value`: its codec.
    page: str = ""


def is_clone(profile: Profile) -> bool:
    """Whether the printer may well do more than its profile says."""
    return profile.dialect == "escpos" and not profile.confirms


def _move_trials(profile: Profile) -> Iterator[Trial]:
    for move, source in _MOVES.items():
        is_implied = profile.dialect == "escpos" and profile.can_move(move)
        if is_clone(profile) or is_implied or move in profile.moves:
            yield Trial(f"moves: {move}", "moves", move, source)
    if is_clone(profile) and not profile.set_motion_units:
        units = 3 - profile.feed_units
        yield Trial(f"moves: feed, at {units} units a row", "moves", "feed", _MOVES["feed"], feed_units=units)


def _look_trials(profile: Profile) -> Iterator[Trial]:
    clone = is_clone(profile)
    # A picture cannot imitate the double strokes and closed lines of a dot-matrix head.
    for style in ("upside_down",) if profile.coarse else _STYLES:
        if style in profile.styles:
            yield Trial(f"styles: {style}", "styles", style, f'text "plain"\ntext "{style}" {style}')
    if profile.font_small:
        digits = "1234567890" * 3
        yield Trial("font_small", "font_small", profile.font_small, f'text "{digits}" font=small')
    if largest := 8 if clone else profile.max_size * (profile.max_size > 2):
        yield Trial(f"max_size: {largest}", "max_size", largest, f'text "Ab" size={largest}x3')
    if glyphs := profile.download_glyphs or 95 * clone:
        yield Trial("download_glyphs", "download_glyphs", glyphs, 'text "₱1 ₱2 ₱3 ₱4 ₱5 ₱6"')
    if clone or "doubled" in profile.image_forms:
        source = 'qr "1" module=4\nbarcode code39 "1" module=3 height=4mm hri=none'
        yield Trial("image_forms: doubled", "image_forms", "doubled", source)


def _symbol_trials(profile: Profile) -> Iterator[Trial]:
    for kind in dict.fromkeys([*profile.symbols, *(_CLONE_SYMBOLS if is_clone(profile) else ())]):
        # The text of GS1 fields makes the compiler draw the symbol, which would prove nothing.
        size = " height=6mm" * (kind in (*CLASSIC, "code128", "gs1_128")) + " hri=none" * (kind == "gs1_128")
        yield Trial(f"symbols: {kind}", "symbols", kind, f'barcode {kind} "{sample_for(kind)}" align=center{size}')


def _page_trials(profile: Profile) -> Iterator[Trial]:
    if not (command := page_command(profile)):
        return
    pages = {number: profile.code_pages[number] for number in usable_pages(profile)}
    if is_clone(profile):
        pages |= {number: page for number, page in _CLONE_PAGES.items() if number not in profile.code_pages}
    places = Counter(place for page in pages.values() for place in enumerate(upper_half(page), 128))
    for number, page in sorted(pages.items()):
        letters = [
            (places[code, shown], code)
            for code, shown in enumerate(upper_half(page), 128)
            if shown != UNDEFINED and (shown.isalpha() or shown == "€")
        ]
        if not letters:
            continue
        # Those that the fewest other pages have in the same place show best which page is on.
        codes = bytes(code for _, code in sorted(letters)[:_SHOWN_LETTERS])
        line = table_for(profile).encode(command, number) + codes + b"\n"
        yield Trial(f"code_pages: {number} {page}", "code_pages", number, f'raw "{line.hex(" ")}"', page=page)


def trials_for(profile: Profile) -> dict[str, list[Trial]]:
    """By topic: all that the profile claims and paper can show, and for a clone what it may also have."""
    if not profile.prints_text:
        return {}
    return {
        "placing": list(_move_trials(profile)),
        "text and pictures": list(_look_trials(profile)),
        "barcodes": list(_symbol_trials(profile)),
        "letters": list(_page_trials(profile)),
    }


def is_claimed(profile: Profile, trial: Trial) -> bool:
    """Whether the profile already has what the trial tries."""
    if trial.option == "moves":
        return profile.can_move(str(trial.value)) and not trial.feed_units
    current = getattr(profile, trial.option)
    return bool(current == trial.value if trial.option in _OFF else trial.value in current)


def usable(profile: Profile, passed: Sequence[Trial]) -> list[Trial]:
    """The trials that passed, less those that depend on one that did not."""
    moves = {trial.value for trial in passed if trial.option == "moves"}
    # ESC/POS places a symbol by the margin or by alignment.
    if profile.dialect == "escpos" and not moves >= {"margin", "align"}:
        return [trial for trial in passed if trial.option != "symbols"]
    return list(passed)


def _listed(profile: Profile, option: str, tried: Sequence[Trial], passed: Collection[Trial]) -> tuple[str, ...]:
    values = {str(trial.value) for trial in tried}
    untried = [value for value in getattr(profile, option) if value not in values]
    return (*untried, *dict.fromkeys(str(trial.value) for trial in tried if trial in passed))


def _settled_moves(moves: tuple[str, ...], tried: Sequence[Trial]) -> tuple[str, ...]:
    """`absolute` holds only if none of the moves that it stands for has failed."""
    lesser = {trial.value for trial in tried if trial.value in _LESSER_MOVES}
    dropped = _LESSER_MOVES if "absolute" in moves and lesser <= set(moves) else ("absolute",)
    return tuple(move for move in moves if move not in dropped)


def with_only(start: Draft, tried: Sequence[Trial], passed: Collection[Trial]) -> Draft:
    """The draft that has the `passed` trials, and none of the others that were `tried`."""
    profile = start.profile
    feeds = [trial for trial in passed if trial.value == "feed"]
    if len(feeds) > 1:
        # No printer has two feed units.
        passed, feeds = [trial for trial in passed if trial not in feeds], []
    changes: dict[str, Setting] = {"feed_units": feeds[0].feed_units} if feeds and feeds[0].feed_units else {}
    for option in dict.fromkeys(trial.option for trial in tried):
        own = [trial for trial in tried if trial.option == option]
        if option in _OFF:
            changes[option] = own[0].value if own[0] in passed else _OFF[option]
        elif option == "moves":
            changes[option] = _settled_moves(_listed(profile, option, own, passed), own)
        elif option != "code_pages":
            changes[option] = _listed(profile, option, own, passed)
    if is_clone(profile) and changes.get("symbols"):
        # Some clones forget a barcode's settings after printing it, and repeating them costs little.
        changes["keeps_symbol_settings"] = False

    failed_pages = {trial.value for trial in tried if trial.page and trial not in passed}
    pages = {number: page for number, page in profile.code_pages.items() if number not in failed_pages}
    pages |= {int(trial.value): trial.page for trial in passed if trial.page}
    return replace(start.changed(**changes), code_pages=None if pages == profile.code_pages else pages)
