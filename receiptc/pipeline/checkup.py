"""A sheet on which each line can only look right if one profile option is right."""

from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.text.codepages import UNDEFINED, upper_half, usable_pages

SAMPLES = {
    "upca": "03600029145", "upce": "0123456", "ean13": "400638133393", "ean8": "9638507", "code39": "TEST-39",
    "itf": "12345678", "codabar": "A12345B", "code93": "TEST93", "code128": "Test 128", "gs1_128": "(10)ABC",
    "databar_expanded": "(10)ABC", "databar_expanded_stacked": "(01)09501101530003(10)ABC",
}  # fmt: skip
_PAGE_COMMANDS = {"escpos": "ESC t", "impact": "ESC t", "woosim": "ESC t", "starline": "ESC GS t", "sp700": "ESC GS t"}
# No printer has this size, so the text is drawn, though at the usual size.
_DRAWN = "size=0.99"


def sample_for(kind: str) -> str:
    return SAMPLES.get(kind, "0950110153000" if kind.startswith("databar") else "TEST")


def page_command(profile: Profile) -> str:
    """The name of the command that selects a code page, if the printer obeys one."""
    if profile.dialect == "starline" and profile.double_byte:
        return ""
    return _PAGE_COMMANDS.get(profile.dialect, "")


def _code_page_lines(profile: Profile) -> list[str]:
    command = page_command(profile)
    if profile.double_byte and not command:
        return []
    lines = []
    for number in usable_pages(profile):
        name = profile.code_pages[number]
        letters = [
            (code, shown) for code, shown in enumerate(upper_half(name), 128) if shown != UNDEFINED and shown.isalpha()
        ]
        # Scripts that run right to left, or need the CJK fonts to be drawn, cannot be compared in this way.
        letters = [(code, shown) for code, shown in letters if shown < "\u0530"]
        if chosen := letters[:: max(1, len(letters) // 6)][:6]:
            lines += [f'text "{number} {name}"']
            lines += [f'command "{command}" {number}'] if command else []
            lines += [
                f'raw "{bytes(code for code, _ in chosen).hex(" ")} 0a"',
                f'text "{"".join(shown for _, shown in chosen)}" {_DRAWN}',
            ]
    return lines


def checkup_source(profile: Profile) -> str:
    """It opens no drawer, and writes no memory."""
    lines = ['text "{{ printer.name }}" bold', 'text "If a check fails, change the option in brackets."']

    def check(option: str, expectation: str, *statements: str) -> None:
        if statements:
            lines.extend(["rule", f'text "[{option}] {expectation}"', *statements])

    check("width", "A whole frame, as wide as the paper allows:", "page height=4mm:", "  rect 0 0 100% 100%")
    for font, (width, _) in profile.fonts.items():
        ruler = ("1234567890" * 20)[: profile.width // width - 1] + "|"
        check(f"font_{font}", "One full line that ends in |:", f'text "{ruler}" font={font}')
    check("size_order", "Wide, then tall:", 'text "<size 2x1>WIDE</size> <size 1x2>TALL</size>"')
    styles = [name for name in ("bold", "underline", "overline", "invert", "upside_down") if name in profile.styles]
    check(
        "styles",
        "Each looks as it says:",
        *(f'text "{name}" {name}' for name in styles),
        *['text "red" color=red'] * profile.two_color,
    )
    check(
        "moves",
        "The bars line up:",
        "table columns=[*, 6]:",
        *(f'  row "{"-" * n}" "|"' for n in range(1, 6)),
        f'  row "" "|" {_DRAWN}',
    )
    check("code_pages", "In each pair both lines are the same:", *_code_page_lines(profile))
    if profile.download_glyphs:
        sign = "€" if profile.coarse else "₱"
        check("download_glyphs", "The same sign twice:", f'text "{sign}"', f'text "{sign}" {_DRAWN}')
    check(
        "band_rows",
        "One unbroken slanted line:",
        "style upside_down:",
        "  page height=35mm:",
        "    line 0 0 50% 100% thickness=3",
    )
    for kind in profile.symbols:
        if not (kind == "maxicode" and profile.width < 240):
            check("symbols", f"A {kind} that scans:", f'barcode {kind} "{sample_for(kind)}" align=center')
    check("cut_distance_mm", "The cut or tear comes just below this line.", "cut")
    return "\n".join(lines) + "\n"
