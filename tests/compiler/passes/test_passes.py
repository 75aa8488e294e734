"""What each pass saves, in bytes worked out from the TH180's manual."""

import itertools
import random

from PIL import Image
from support import TH180, bytes_of

from receiptc.backends.profiles import load_profile
from receiptc.compiler.text.codepages import VARIABLE_ASCII, upper_half, usable_pages

RESET = b"\x1b@"


def body(source, data=None, printer=TH180):
    return bytes_of(source, printer, data).removeprefix(RESET)


def test_a_style_is_set_once_for_all_its_lines():
    assert body('style bold:\n  text "a"\n  text "b"\ntext "c"') == b"\x1bE\x01a\nb\n\x1bE\x00c\n"


def test_several_changes_take_one_modes_command():
    assert body('text "a" bold size=2\ntext "b"') == b"\x1b!\x38a\n\x1b!\x00b\n"


def test_the_code_page_is_chosen_for_the_whole_job():
    # A greedy choice takes page 2 for the first letter, and has to switch again for the euro sign.
    stream = body('text "Ø"\ntext "€"')
    assert stream in (b"\x1bt\x10\xd8\n\x80\n", b"\x1bt\x13\x9d\n\xd5\n")


def test_no_plan_has_fewer_switches():
    profile, chance = load_profile("generic-80"), random.Random(5)
    pages = [set(upper_half(profile.code_pages[number])) for number in usable_pages(profile)]
    for _ in range(40):
        text = "".join(chance.choices("Øã€żЖ░ÊœőΣ", k=6))
        assert not set(text) & set(VARIABLE_ASCII)
        choices = [[index for index, page in enumerate(pages) if letter in page] for letter in text]
        fewest = min(len(list(itertools.groupby(plan))) for plan in itertools.product(*choices))
        assert body(f'text "{text}"', printer="generic-80").count(b"\x1bt") <= fewest


def test_a_short_gap_is_spaces_and_a_long_one_a_move():
    assert body('table columns=[3, 3]:\n  row "ab" "c"') == b"ab  c\n"
    assert body('row "Tea" "2.50"') == b"Tea\x1b$\x10\x022.50\n"


def test_a_repeated_gap_gets_a_tab_stop():
    assert body('for n in range(5):\n  row "Tea" "2.50"') == b"\x1bD\x2c\x00" + b"Tea\t2.50\n" * 5


def test_centred_lines_share_one_alignment():
    assert body('style align=center:\n  text "a"\n  text "bcd"') == b"\x1ba\x01a\nbcd\n"


def test_trailing_blanks_go_and_feeds_merge():
    assert body('text "a   "\ntext "  "\nfeed 2\nfeed 3\ntext "b"') == b"a\x1bd\x07b\n"


def test_underlined_blanks_stay():
    assert body('text "a  " underline') == b"\x1b-\x01a  \n"


def test_a_bitmap_is_cropped_and_its_blank_rows_are_fed():
    image = Image.new("1", (400, 100), 1)
    image.paste(0, (200, 40, 207, 41))
    # The vertical unit is half a dot.
    assert body("image {{ x }}", {"x": image}) == bytes.fromhex(
        "1B4A50 1D4CC800 1D7630 00 0100 0100 FE 1B4A76 1D4C0000 1D574002"
    )
