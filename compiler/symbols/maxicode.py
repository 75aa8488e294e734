"""The address that a MaxiCode holds in modes 2 and 3. zxing-cpp makes modes 4 and 5, but takes no address.

Those two differ from mode 4 only in the primary message: twenty code words around the bullseye, with an error
correction of their own. So the symbol is made in mode 4 with a filler there, and those hexagons are drawn anew.
"""

import re
from typing import TYPE_CHECKING

from receiptc.core.errors import ReceiptError, brief

if TYPE_CHECKING:
    from PIL.Image import Image

PLAIN_MODE = 4
ADDRESS_MODES = (2, 3)
_POSTCODES = {
    2: ("[0-9]{1,9}", "up to 9 digits"),
    3: (r"""[0-9A-Z "#$%&'()*+,\-./:]{1,6}""", "up to 6 capitals and digits"),
}
_USA = 840
# Each of these takes one code word, so together they fill the primary message of mode 4.
FILLER = b"A" * 9
_CHECK_WORDS = 10
# Code words have six bits, and are numbers of the Galois field with this polynomial.
_FIELD_POLYNOMIAL = 0b1000011
# The hexagons, in pixels at this scale. Odd rows are shifted by half a step.
SCALE = 4
_HEXAGON = (18, 20)
_STEP_ACROSS, _STEP_DOWN = 20, 17
_COLUMNS = 30
# Where the bits of each code word of the primary message lie, the highest first, as row * 30 + column.
_PLACES = (
    (469, 529, 317, 316, 347, 346),
    (673, 672, 703, 702, 647, 676),
    (283, 282, 313, 312, 370, 610),
    (618, 379, 378, 409, 408, 439),
    (705, 704, 559, 589, 588, 619),
    (458, 518, 640, 701, 675, 674),
    (285, 284, 315, 314, 310, 340),
    (531, 289, 288, 319, 349, 348),
    (456, 486, 517, 516, 471, 470),
    (369, 368, 399, 398, 429, 428),
    (549, 548, 579, 578, 609, 608),
    (649, 648, 679, 678, 709, 708),
    (639, 638, 669, 668, 699, 698),
    (279, 278, 309, 308, 339, 338),
    (381, 380, 411, 410, 441, 440),
    (561, 560, 591, 590, 621, 620),
    (547, 546, 577, 576, 607, 606),
    (367, 366, 397, 396, 427, 426),
    (291, 290, 321, 320, 351, 350),
    (651, 650, 681, 680, 711, 710),
)


def address(postcode: str, country: int, service: int, mode: int) -> tuple[int, str]:
    """The mode, which is chosen by the postcode if it is 0, and the primary message as `Code.primary` has it."""
    postcode = postcode.upper()
    mode = mode or (2 if postcode.isdecimal() else 3)
    pattern, allowed = _POSTCODES[mode]
    if not re.fullmatch(pattern, postcode):
        hint = f"it takes {allowed}; leave out spaces and hyphens"
        raise ReceiptError(f"mode {mode} of maxicode cannot hold the postcode {brief(postcode)}", hint=hint)
    if mode == 3:
        postcode = postcode.ljust(6)
    elif country == _USA and len(postcode) == 5:
        # A ZIP code without its extension has zeros in that place.
        postcode += "0000"
    return mode, f"{postcode}{country:03}{service:03}"


def _primary_words(mode: int, primary: str) -> list[int]:
    """The ten code words of an address, and the ten that protect them."""
    postcode, country, service = primary[:-6], int(primary[-6:-3]), int(primary[-3:])
    if mode == 2:
        packed = len(postcode) << 30 | int(postcode)
    else:
        packed = 0
        for character in postcode:
            # In code set A, the capitals count from 1, and the other characters are as in ASCII.
            packed = packed << 6 | ord(character) % 64
    bits = service << 50 | country << 40 | packed << 4 | mode
    words = [bits >> shift & 63 for shift in range(0, 60, 6)]
    return words + _check_words(words)


def _product(left: int, right: int) -> int:
    product = 0
    for bit in range(6):
        if right >> bit & 1:
            product ^= left
        left <<= 1
        if left & 64:
            left ^= _FIELD_POLYNOMIAL
    return product


def _check_words(words: list[int]) -> list[int]:
    """Reed-Solomon error correction: the remainder after dividing the words by the generator polynomial."""
    generator, root = [1], 1
    for _ in range(_CHECK_WORDS):
        root = _product(root, 2)
        generator = [high ^ _product(low, root) for high, low in zip([*generator, 0], [0, *generator], strict=True)]
    remainder = words + [0] * _CHECK_WORDS
    for start in range(len(words)):
        factor = remainder[start]
        for index, coefficient in enumerate(generator, start):
            remainder[index] ^= _product(coefficient, factor)
    return remainder[len(words) :]


def draw_address(large: "Image", mode: int, primary: str) -> None:
    """Replaces the primary message of a symbol that starts with `FILLER`, and was drawn at `SCALE` with ink as 255."""
    # The last hexagon of the first row is black in every symbol.
    hexagon = large.crop((large.width - _HEXAGON[0], 0, large.width, _HEXAGON[1]))
    for word, places in zip(_primary_words(mode, primary), _PLACES, strict=True):
        for bit, place in zip(f"{word:06b}", places, strict=True):
            row, column = divmod(place, _COLUMNS)
            x = column * _STEP_ACROSS + row % 2 * _STEP_ACROSS // 2
            large.paste(255 * int(bit), (x, row * _STEP_DOWN), hexagon)
