"""The ESC/POS commands that each feature of a profile takes. profiles/needs.py explains the table."""

from receiptc.backends.dialects.thermal.needs import SHARED_NEEDS

_KANJI = ("FS &", "FS .")
_QR, _PDF417, _STACKED = ("GS ( k =49",), ("GS ( k =48",), ("GS ( k =51",)

NEEDS = {
    **SHARED_NEEDS,
    "font_small": ("ESC M =1",),
    "font_tiny": ("ESC M =2",),
    "styles=rotate": ("ESC V",),
    "styles=smooth": ("GS b",),
    "two_color": ("GS ( N", "GS ( L"),
    "kanji_mode": ("FS .",),
    "double_byte": _KANJI,
    "double_byte=shift_jis": (*_KANJI, "FS C"),
    "download_glyphs": ("ESC &", "ESC %"),
    "set_motion_units": ("GS P",),
    "moves=margin": ("GS L", "GS W"),
    "page_height": ("ESC L", "GS v 0"),
    "image_forms=rows": ("GS v 0",),
    "image_forms=doubled": ("GS v 0",),
    "image_forms=stripes": ("ESC *",),
    "symbols=databar": ("GS k =75",),
    "symbols=databar_truncated": ("GS k =76",),
    "symbols=databar_limited": ("GS k =77",),
    "symbols=databar_expanded": ("GS k =78",),
    "symbols=databar_stacked": _STACKED,
    "symbols=databar_stacked_omni": _STACKED,
    "symbols=qr": _QR,
    "symbols=microqr": (*_QR, "GS ( k =49 =65"),
    "symbols=pdf417": _PDF417,
    "symbols=pdf417_truncated": _PDF417,
    "symbols=maxicode": ("GS ( k =50",),
    "buzzer_command=ESC p": ("ESC p =3",),
    "buzzer_command=ESC ( A 97": ("ESC ( A =97",),
    "buzzer_command=ESC ( A 48": ("ESC ( A =48",),
    "buzzer_command=ESC B": ("ESC B",),
    "black_mark": ("FS ( L",),
    "job_settings=density": ("GS ( K =49",),
    "job_settings=speed": ("GS ( K =50",),
    "stored_settings": ("GS ( E",),
    "pauses": ("GS :", "GS ^"),
    "macro_bytes": ("GS :", "GS ^"),
}
