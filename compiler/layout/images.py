"""Sizes and places images."""

from pathlib import Path
from typing import Any, cast

from receiptc.compiler.document import Element
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.pictures.planes import Request, planes_of, planes_of_file
from receiptc.core.bitmap import Bitmap
from receiptc.core.source import unreadable


def put_image(sheet: Sheet, image: Element, frame: Frame) -> None:
    profile, options = sheet.profile, dict(image.options)
    source, red = options.pop("source"), image.look.color == "red"
    if (red or options.get("colors") == 2) and not profile.two_color:
        sheet.report.warn(f"{profile.name} prints one colour; red is printed black", image.location)
        red, options["colors"] = False, 1
    request = Request(cast(Any, profile), sheet.report.limits, frame.width, image.look.invert, **options)
    if isinstance(source, Path):
        try:
            status = source.stat()
        except OSError as error:
            raise unreadable(source, error) from None
        planes = planes_of_file(source, (status.st_mtime_ns, status.st_size), request)
    else:
        planes = planes_of(source, request)
    if red and len(planes) == 1:
        planes = Bitmap(planes[0].width, (0,) * planes[0].height), planes[0]
    x = frame.x_for(planes[0].width, image.look.align)
    sheet.raster(x - x % profile.dot_width, planes[0], frame, image.location, *planes[1:])
