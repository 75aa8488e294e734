"""Device statements, and what becomes of them on a printer that lacks the device."""

from receiptc.compiler import devices
from receiptc.compiler.document import Document
from receiptc.compiler.ir import ops
from receiptc.compiler.ir.ops import Action, Op
from receiptc.compiler.layout.frame import DeviceItem
from receiptc.compiler.lengths import down
from receiptc.compiler.lower.job import Job, Mode
from receiptc.compiler.lower.native import ALIGNMENTS
from receiptc.core.errors import Location, ReceiptError

# Without these the receipt is still true, so they are left out with a warning. Each has its statement's keyword.
_DISPENSABLE: dict[type, tuple[str, str]] = {
    ops.Drawer: ("such cash drawer", "drawer"),
    ops.Beep: ("buzzer", "beep"),
    ops.Panel: ("panel lock", "panel"),
}
_NEEDED: dict[type, str] = {
    ops.Logo: "such stored logo",
    ops.FindMark: "black-mark sensor",
    ops.Validate: "slip validation",
}
_HINT = "choose by printer with 'if', or set the profile's option if this model has it"
_MOST_FORM_TABS = 16


def lower_device(job: Job, item: DeviceItem, mode: Mode) -> list[Op]:
    device, name = item.device, job.capabilities.name
    if isinstance(device, devices.Cut):
        return [_cut(job, device, item.advance - job.capabilities.cut_distance)]
    if isinstance(device, devices.OwnCommand):
        raw = ops.Raw(device.name, device.arguments, device.location)
        job.costs.raw(raw)
        return [raw]
    action = _action(job, item)
    if job.costs.action(action) is not None:
        _warn_of_limits(job, action)
        return [action]
    if type(action) not in _DISPENSABLE:
        raise ReceiptError(f"{name} has no {_NEEDED.get(type(action), 'forms')}", hint=_HINT)
    lacking, keyword = _DISPENSABLE[type(action)]
    job.report.warn(f"{name} has no {lacking}; '{keyword}' is left out", device.location, _HINT)
    return []


def job_settings(job: Job, document: Document) -> list[Action]:
    """What `receipt` asks of the mechanism. Each copy starts with these, since its reset undoes them."""
    settings, origin, capabilities = document.settings, document.location, job.capabilities
    actions: list[Action] = []
    # A head that has only one way to print needs no warning.
    if settings.get("one_way") and job.costs.action(ops.OneWay(origin)) is not None:
        actions.append(ops.OneWay(origin))
    for name, kind in (("density", ops.Density), ("speed", ops.Speed)):
        if settings.get(name) is None:
            continue
        action = kind(settings[name], _origin_of(name, document))
        if name in capabilities.job_settings and job.costs.action(action) is not None:
            actions.append(action)
            continue
        hint = _HINT
        if name in capabilities.stored_settings:
            hint = f"store it in the printer once, with 'receiptc store-settings --{name} {settings[name]}'"
        job.report.warn(f"{capabilities.name} cannot set a {name} for one job; it is left out", action.origin, hint)
    return actions


def pause(job: Job, document: Document) -> list[Action]:
    """What stands between two copies."""
    seconds = document.settings.get("pause")
    if not seconds:
        return []
    action = ops.Pause(seconds, _origin_of("pause", document))
    if job.costs.action(action) is not None:
        return [action]
    message = f"{job.capabilities.name} cannot pause between copies; they follow at once"
    job.report.warn(message, action.origin, "send one copy at a time")
    return []


def _origin_of(setting: str, document: Document) -> Location:
    origin: Location = document.settings.get(f"{setting}_location", document.location)
    return origin


def _cut(job: Job, cut: devices.Cut, feed: int) -> ops.Cut:
    """The feed is part of the cut, so that the two stay together when a receipt is turned upside down."""
    cutter = job.capabilities.cutter
    kind = cut.kind or ("full" if cutter == "full" else "partial")
    if cutter not in ("none", "both", kind):
        job.report.warn(f"{job.capabilities.name} makes only {cutter} cuts", cut.location, "write just 'cut'")
        kind = cutter
    return ops.Cut(feed, kind == "full", cut.location)


def _action(job: Job, item: DeviceItem) -> Action:
    device, origin = item.device, item.origin
    match device:
        case devices.Drawer():
            return ops.Drawer(device.number, device.pulse, origin)
        case devices.Beep():
            return ops.Beep(device.times, device.pattern, origin)
        case devices.StoredLogo():
            return ops.Logo(device.number, ALIGNMENTS[item.side], origin, device.scale)
        case devices.Mark():
            return ops.FindMark(down(job.capabilities, device.distance, 0) if device.distance else None, origin)
        case devices.Panel():
            return ops.Panel(device.locked, origin)
        case devices.Form():
            return _form(device)
        case devices.VerticalTab():
            return ops.VerticalTab(origin)
        case devices.FormFeed():
            return ops.FormFeed(origin)
    assert isinstance(device, devices.Validate)
    return _slip_line(job, device)


def _form(form: devices.Form) -> ops.Form:
    if list(form.tabs) != sorted(set(form.tabs)) or len(form.tabs) > _MOST_FORM_TABS:
        message = f"a form has up to {_MOST_FORM_TABS} tabs, in rising order"
        raise ReceiptError(message, hint="write them as in tabs=[5, 20]")
    if form.lines and form.inches:
        raise ReceiptError("a form has one length", hint="give lines or inches")
    return ops.Form(form.lines, form.inches, form.bottom, form.tabs, form.location)


def _slip_line(job: Job, slip: devices.Validate) -> ops.Validate:
    columns, text = job.capabilities.slip_columns, slip.text
    if len(text) > columns or not (text.isascii() and text.isprintable()):
        message = f"a slip line is up to {columns} ASCII characters"
        raise ReceiptError(message, hint="shorten it, and spell out other signs")
    return ops.Validate(text, slip.location)


def _warn_of_limits(job: Job, action: Action) -> None:
    name = job.capabilities.name
    if isinstance(action, ops.Drawer) and action.pulse and action.number in job.capabilities.fixed_pulses:
        job.report.warn(f"drawer {action.number} of {name} has a fixed pulse", action.origin, "leave pulse out")
    if isinstance(action, ops.Logo) and action.scale != (1, 1) and not job.capabilities.scales_logos:
        job.report.warn(f"{name} cannot scale a stored logo", action.origin, "store it in the size that is wanted")
    if isinstance(action, ops.Logo) and action.align and not job.costs.aligns_symbols:
        job.report.warn(f"{name} cannot align a stored logo", action.origin, "store it as wide as the paper")
