"""The statement that makes settings for the whole job."""

from collections.abc import Mapping
from datetime import tzinfo
from typing import Any

from receiptc.compiler.expressions.amounts import MOST_DIGITS
from receiptc.compiler.expressions.locales import currency_named, locale_named, timezone_named
from receiptc.compiler.script import conversions
from receiptc.compiler.script.vocabulary.look import LOOK
from receiptc.compiler.script.vocabulary.words import Form, Word, flag, one_of, whole
from receiptc.compiler.target import DENSITY_STEPS, SPEEDS
from receiptc.core.units import Length


def _locale(value: Any) -> str:
    return locale_named(conversions.text(value)).name


def _currency(value: Any) -> str:
    return currency_named(conversions.text(value))


def _timezone(value: Any) -> tzinfo:
    if isinstance(value, tzinfo):
        return value
    return timezone_named(conversions.text(value))


def _density(value: Any) -> int:
    word = conversions.text(value).strip().removeprefix("+")
    if word not in map(str, range(-DENSITY_STEPS, DENSITY_STEPS + 1)):
        raise conversions.Unfit(f"write a whole number from -{DENSITY_STEPS} to {DENSITY_STEPS}")
    return int(word)


def _landscape(value: Any) -> bool | Length:
    if isinstance(value, str) and value.endswith(("mm", "dots")):
        return conversions.length(value)
    try:
        return conversions.flag(value)
    except conversions.Unfit:
        raise conversions.Unfit("write landscape alone, or the length of its lines, as in landscape=120mm") from None


FORMS: Mapping[str, Form] = {
    "receipt": Form(
        'receipt locale="de_DE" currency="EUR"',
        "Makes settings for the whole job.",
        attributes={
            "locale": Word(_locale, "How amounts, numbers and dates are written, as in `de_DE`."),
            "currency": Word(_currency, "The code of the currency, as in `EUR`. By default that of the locale."),
            "digits": whole("The decimal places of amounts. By default those of the currency.", 0, MOST_DIGITS),
            "timezone": Word(_timezone, "The zone that times with an offset are shown in, as in `Europe/Berlin`."),
            "dir": LOOK["dir"],
            "missing": one_of("What becomes of a character that the printer lacks.", "draw", "transliterate", "error"),
            "copies": whole("How often the receipt prints. The drawer opens once.", 1, 255),
            "pause": whole("The seconds that the printer waits between two copies.", 0, 25),
            "density": Word(_density, "Lighter or darker print, from -3 to 3, in steps of about 10%."),
            "speed": one_of("The top speed. Slower print is more even.", *SPEEDS),
            "one_way": flag("A dot-matrix head prints in one direction, so that columns are straighter."),
            "landscape": flag("Lines run along the paper. A length such as `120mm` says how far.", _landscape),
            "upside_down": flag("Prints the last line first, turned by 180 degrees."),
        },
    ),
}
