"""The commands that features take in both ESC/POS and Woosim's dialect. profiles/needs.py explains the table."""

_BARCODES = ("upca", "upce", "ean13", "ean8", "code39", "itf", "codabar", "code93", "code128")

SHARED_NEEDS = {
    "styles=bold": ("ESC E",),
    "styles=underline": ("ESC -",),
    "styles=invert": ("GS B",),
    "styles=spacing": ("ESC SP",),
    "styles=upside_down": ("ESC {",),
    "moves=absolute": ("ESC $",),
    "moves=start": ("ESC $",),
    "moves=forward": ("ESC \\",),
    "moves=tabs": ("HT", "ESC D"),
    "moves=align": ("ESC a",),
    "moves=feed": ("ESC J",),
    "national_sets": ("ESC R",),
    "inline_images": ("ESC *",),
    "page_height": ("ESC L",),
    **{f"symbols={kind}": (f"GS k ={number}",) for number, kind in enumerate(_BARCODES, 65)},
    "symbols=gs1_128": ("GS k =73",),
    "cutter": ("GS V",),
    "drawers": ("ESC p",),
    "panel_lock": ("ESC c 5",),
}
