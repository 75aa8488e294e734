"""Device statements, and what becomes of them on a printer that lacks the device."""

from receiptc.compiler.document import Element
from receiptc.compiler.layout.old_ir import Action, Raw, converted
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.lengths import down
from receiptc.core.errors import ReceiptError
from receiptc.core.units import Length

KEYWORDS = ("cut", "drawer", "beep", "logo", "mark", "form", "vtab", "formfeed", "validate", "panel", "raw")
# Without these the receipt is still true, so they are left out with a warning.
_DISPENSABLE = {"drawer": "such cash drawer", "beep": "buzzer", "panel": "panel lock"}
_NEEDED = {"logo": "such stored logo", "mark": "black-mark sensor", "validate": "slip validation"}


def _values(sheet: Sheet, element: Element) -> tuple[int, ...]:
    options = element.options
    match element.keyword:
        case "drawer":
            return options.get("number", 1), options.get("pulse", 0)
        case "beep":
            return options.get("times", 1), options.get("pattern", 0)
        case "logo":
            return options["number"], element.look.align
        case "mark":
            return (down(sheet.profile, options["distance"], 0),) if "distance" in options else ()
        case "panel":
            return (options["locked"],)
        case "form":
            tabs = options.get("tabs", ())
            if list(tabs) != sorted(set(tabs)) or len(tabs) > 16:
                raise ReceiptError("a form has up to 16 tabs, in rising order", hint="write them as in tabs=[5, 20]")
            if "lines" in options and "inches" in options:
                raise ReceiptError("a form has one length", hint="give lines or inches")
            return options.get("lines", 0), options.get("inches", 0), options.get("bottom", -1), *tabs
    return ()


def _cut(sheet: Sheet, element: Element) -> None:
    profile, origin = sheet.profile, element.location
    kind = element.options.get("kind", "full" if profile.cutter == "full" else "partial")
    if profile.cutter not in ("none", "both", kind):
        sheet.report.warn(f"{profile.name} makes only {profile.cutter} cuts", origin, "write just 'cut'")
        kind = profile.cutter
    extra = down(profile, element.options.get("feed", Length(0)), profile.line_spacing, profile.line_spacing)
    sheet.use_paper(extra + profile.cut_distance)
    # One operation, so that the feed stays with the cut when a receipt is turned upside down.
    sheet.add(Action("cut", (extra, kind == "full"), origin))


def put_device(sheet: Sheet, element: Element, frame: Frame) -> None:
    keyword, origin, name = element.keyword, element.location, sheet.profile.name
    if keyword == "cut":
        _cut(sheet, element)
        return
    if keyword == "raw":
        raw = Raw(element.options["name"], element.options["arguments"], origin)
        sheet.costs.raw(converted(raw))
        sheet.add(raw)
        return
    text = element.options.get("text", "")
    if len(text) > sheet.profile.slip_columns or not (text.isascii() and text.isprintable()):
        raise ReceiptError(
            f"a slip line is up to {sheet.profile.slip_columns} ASCII characters",
            hint="shorten it, and spell out other signs",
        )
    action = Action(keyword, _values(sheet, element), origin, text)
    hint = "choose by printer with 'if', or set the profile's option if this model has it"
    if keyword == "logo" and (frame.flipped or frame.edges):
        raise ReceiptError("a stored logo cannot be turned or framed", hint="print it with 'image' instead")
    if sheet.costs.action(converted(action)) is not None:
        if "pulse" in element.options and action.values[0] in sheet.profile.fixed_pulses:
            sheet.report.warn(f"drawer {action.values[0]} of {name} has a fixed pulse", origin, "leave pulse out")
        if keyword == "logo" and element.look.align and not sheet.costs.aligns_symbols:
            sheet.report.warn(f"{name} cannot align a stored logo", origin, "store it as wide as the paper")
        sheet.add(action)
    elif keyword in _DISPENSABLE:
        sheet.report.warn(f"{name} has no {_DISPENSABLE[keyword]}; '{keyword}' is left out", origin, hint)
    else:
        raise ReceiptError(f"{name} has no {_NEEDED.get(keyword, 'forms')}", hint=hint)
