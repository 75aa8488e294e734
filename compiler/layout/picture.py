"""Sizes and places images."""

from pathlib import Path

from receiptc.compiler.graphics import Picture
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Dots, Frame, Measure, Region, offset_for
from receiptc.compiler.pictures.planes import Request, planes_of, planes_of_file, size_of, version_of
from receiptc.core.bitmap import Bitmap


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
    )


def measure(context: Context, picture: Picture) -> Measure:
    """An image shrinks to whatever room it gets."""
    request = _request(context, picture, context.metrics.width)
    if picture.width and picture.width.unit == "%":
        # A share of its column says nothing about how wide the column should be.
        request = request._replace(width=None)
    width, _ = size_of(picture.source, request)
    return context.with_margins(Measure(min(width, context.cell), width), picture.look)


def lay_out(context: Context, picture: Picture, region: Region) -> Frame:
    metrics, look = context.metrics, picture.look
    region = context.inset(region, look)
    if (look.color == "red" or picture.colors == 2) and not metrics.two_color:
        context.report.warn(f"{metrics.name} prints one colour; red is printed black", picture.location)
    black, *others = _planes(picture, _request(context, picture, region.width))
    red = others[0] if others else None
    if red is None and look.color == "red" and metrics.two_color:
        black, red = Bitmap(black.width, (0,) * black.height), black
    x = region.left + offset_for(context.side_in(region, look), region.width - black.width)
    return Frame.of(Dots(x - x % metrics.dot_width, black, picture.location, region.edges, red))


def _planes(picture: Picture, request: Request) -> tuple[Bitmap, ...]:
    if isinstance(picture.source, Path):
        return planes_of_file(picture.source, version_of(picture.source), request)
    return planes_of(picture.source, request)
