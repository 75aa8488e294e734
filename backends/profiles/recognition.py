"""Names the profile for what a printer reports about itself. Nothing here talks to a printer.

A similar name is never enough. Some clones report another maker's model, and a Star printer keeps its name in every
mode, so the caller has to check that the printer answers in the profile's dialect.
"""

import re

from receiptc.backends.profiles.models import all_models, find_model, key_of

# Makers whose printers are known to give their name when asked. Most clones stay silent.
_REPORTED_MAKERS = {
    "Epson": "EPSON",
    "Star": "Star",
    "Wincor Nixdorf": "Wincor Nixdorf",
    "Citizen": "CITIZEN",
    "Fujitsu": "FIT",
}


def recognise(maker: str, model: str) -> str | None:
    """The profile's name for a maker and a model as a printer gives them, or None. The maker may be empty.

    They may come from GS I 66 and 67, from the MFG and MDL of an IEEE 1284 device ID, from Star's version reply, or
    from USB's strings.
    """
    # Star adds its mode in brackets, as in "TSP143 (STR_T-001)", or its version, as in "TSP100IIIWVer1.0".
    label, _, mode = re.sub(r"Ver\.? ?[0-9].*", "", model, flags=re.DOTALL).partition("(")
    # A label as short as "V2" counts only with its maker.
    found = find_model(label) or find_model(f"{maker} {label}")
    if not found or found.evidence == "generic":
        return None
    maker_key = key_of(maker)
    if maker_key and found.maker.without_name(maker_key) == maker_key:
        return None
    if found.maker.name == "Star" and mode and not mode.upper().startswith("STR"):
        return None
    return found.name


def recognise_usb(vendor_id: int, product_id: int) -> str | None:
    """The profile's name for USB ids that only one model has, or None. Most ids are shared by unlike models."""
    for model in all_models():
        if vendor_id in model.maker.usb_vendors and product_id in model.usb_products:
            return model.name
    return None


def usb_maker(vendor_id: int) -> str:
    """The maker that has this USB vendor id, or "". Clones use the ids of their chips' makers."""
    return next((model.maker.name for model in all_models() if vendor_id in model.maker.usb_vendors), "")


def reported_by(name: str) -> tuple[str, str] | None:
    """The maker and the model for an emulator of this built-in printer to report, or None if it should stay silent."""
    model = find_model(name)
    if not model or model.maker.name not in _REPORTED_MAKERS:
        return None
    return _REPORTED_MAKERS[model.maker.name], model.labels[0]
