"""Sizes and places images."""

from pathlib import Path
from typing import Any

from receiptc.compiler.graphics import Picture
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Dots, Frame, Measure, Region, offset_for
from receiptc.compiler.pictures.planes import Request, printed, size_of, with_links
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import brief


def _request(context: Context, picture: Picture, room: int) -> Request:
    return Request(
        context.metrics,
        context.report.limits,
        room,
        invert=picture.look.invert,
        width=picture.width,
        height=picture.height,
        dither=picture.dither,
        threshold=picture.threshold,
        colors=picture.colors if context.metrics.two_color else 1,
        gamma=picture.gamma,
        page=picture.page,
        trim=picture.trim,
    )


def measure(context: Context, picture: Picture) -> Measure:
    """An image shrinks to whatever room it gets."""
    request = _request(context, picture, context.metrics.width)
    if picture.width and picture.width.unit == "%":
        # A share of its column says nothing about how wide the column should be.
        request = request._replace(width=None)
    width, _ = size_of(_source(context, picture), request)
    return context.with_margins(Measure(min(width, context.cell), width), picture.look)


def lay_out(context: Context, picture: Picture, region: Region) -> Frame:
    metrics, look = context.metrics, picture.look
    region = context.inset(region, look)
    if (look.color == "red" or picture.colors == 2) and not metrics.two_color:
        context.report.warn(f"{metrics.name} prints one colour; red is printed black", picture.location)
    dots = printed(_source(context, picture), _request(context, picture, region.width))
    if dots.is_illegible:
        hint = "leave out its margins with trim, or make the PDF for narrow paper"
        context.report.warn(f"the PDF's text is too small to read on {metrics.name}", picture.location, hint)
    if dots.lost_letters:
        message = f"the PDF holds no font for {brief(dots.lost_letters)}, so some of its text may be missing"
        context.report.warn(message, picture.location, "save the PDF with its fonts embedded")
    black, *others = dots.planes
    red = others[0] if others else None
    if red is None and look.color == "red" and metrics.two_color:
        black, red = Bitmap(black.width, (0,) * black.height), black
    x = region.left + offset_for(context.side_in(region, look), region.width - black.width)
    return Frame.of(Dots(x - x % metrics.dot_width, black, picture.location, region.edges, red))


def _source(context: Context, picture: Picture) -> Any:
    """The picture's source. The files that an SVG links to are noted among the job's."""
    context.report.check_time()
    find = picture.find
    if find is None:
        return with_links(picture.source, None, context.report.limits)

    def noting(name: str, beside: Path | None) -> Path:
        path = find(name, beside)
        context.report.files[path] = None
        return path

    return with_links(picture.source, noting, context.report.limits)
