"""A picture is printed without a template, and is never taken for a stream of commands."""

from PIL import Image, ImageOps

import receiptc

PRINTER = "generic-58"


def test_compile_check_and_preview(cli, tmp_path):
    photo, job, preview = (tmp_path / name for name in ("photo.png", "job.bin", "preview.png"))
    # Its size puts ESC and GS among the file's bytes.
    Image.new("L", (0x1B, 0x1D)).save(photo)
    assert cli("check", photo, "-p", PRINTER).status == 0
    assert cli("compile", photo, "-p", PRINTER, "-o", job).status == 0
    assert job.read_bytes() == bytes(receiptc.load(photo).compile(printer=PRINTER))
    assert cli("preview", photo, "-p", PRINTER, "-o", preview).status == 0
    with Image.open(preview) as paper:
        assert ImageOps.invert(paper.convert("L")).histogram()[255] >= 384 * 412
