"""The commands that each feature of a Woosim or Star mobile profile takes. profiles/needs.py explains the table."""

from receiptc.backends.dialects.thermal.needs import SHARED_NEEDS

NEEDS = {
    **SHARED_NEEDS,
    "image_forms=bands": ("ESC X 2",),
    "run_length": ("ESC X 3",),
    # PDF417 needs no command to select it, since a reset does.
    "symbols=datamatrix": ("GS Z =1",),
    "symbols=qr": ("GS Z =2",),
    "symbols=micropdf417": ("GS Z =3",),
    "symbols=pdf417_truncated": ("GS Z =4",),
    "symbols=maxicode": ("GS Z =5",),
    **{f"symbols=databar{kind}": ("GS 1",) for kind in ("", "_truncated", "_limited", "_expanded", "_stacked")},
    "symbols=databar_stacked_omni": ("GS 1",),
    "logos": ("ESC f",),
    "black_mark": ("ESC P", "ESC z ESC y"),
}
