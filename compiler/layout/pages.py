"""Lays out `page:` for the printer's page mode, or as one bitmap."""

from collections.abc import Callable, Iterator

from receiptc.compiler.document import Element, Node
from receiptc.compiler.layout.old_ir import Feed, Line, Page, Placed, Raster, Rectangle, Symbol, rows_of
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.lengths import across, down
from receiptc.core.bitmap import Bitmap, compose, turn_into
from receiptc.core.errors import ReceiptError
from receiptc.core.units import Length

PutNode = Callable[[Sheet, Node, Frame], None]


def put_page(sheet: Sheet, page: Element, frame: Frame, put_node: PutNode) -> None:
    profile, options = sheet.profile, page.options
    if frame.in_page:
        raise ReceiptError("a page cannot stand inside a page", hint="use 'at' to place its parts")
    width = across(profile, options.get("width", Length(100, "%")), frame.width)
    if not 0 < width <= frame.width:
        raise ReceiptError(
            f"the page is {width} dots wide, but there are {frame.width}", hint="give its width in % or leave it out"
        )
    height = down(profile, options["height"], 0) if "height" in options else None
    sheet.expect(height or 0)
    if height == 0:
        raise ReceiptError("the page has no height", hint="give it in mm or dots")
    x = frame.x_for(width, page.look.align)
    if profile.page_height and not (
        frame.edges or frame.flipped or profile.two_color or (height or 0) > profile.page_height
    ):
        canvas = _Canvas(sheet, width, height, False, put_node)
        items = canvas.fill(page)
        if canvas.height <= profile.page_height:
            safe = (p._replace(item=sheet.printable(p.item)) if isinstance(p.item, Raster) else p for p in items)
            sheet.add(Page(x, width, canvas.height, tuple(safe), page.location))
            return
    canvas = _Canvas(sheet, width, height, True, put_node)
    items = canvas.fill(page)
    sheet.expect(canvas.height)
    rasters = [(y, item) for y, item, _ in items if isinstance(item, Raster)]
    black = compose(width, canvas.height, ((raster.x, y, raster.bitmap) for y, raster in rasters))
    reds = [(raster.x, y, raster.red) for y, raster in rasters if raster.red]
    sheet.raster(x, black, frame, page.location, compose(width, canvas.height, reds) if reds else None)


class _Canvas:
    """Coordinates count from the corner where a direction starts, along and then across its lines."""

    def __init__(self, sheet: Sheet, width: int, height: int | None, drawn: bool, put_node: PutNode) -> None:
        self.sheet = sheet
        self.width = width
        self.height = height or 1
        self.grows = height is None
        self.drawn = drawn
        self.put_node = put_node

    def fill(self, page: Element) -> list[Placed]:
        items: list[Placed] = []
        for node in page.children:
            try:
                if not isinstance(node, Element) or node.keyword not in ("at", "line", "rect"):
                    raise ReceiptError(
                        "only 'at', 'line' and 'rect' stand directly in a page", hint="put this under 'at X Y:'"
                    )
                direction = node.options.get("direction", page.options.get("direction", 0))
                if direction and self.grows:
                    raise ReceiptError("a page with turned content needs a height", hint="write page height=40mm:")
                self.sheet.report.check_time()
                items += self.block(node, direction) if node.keyword == "at" else self.shape(node, direction)
            except ReceiptError as error:
                raise error.at(node.location) from None
        return items

    def extent(self, direction: int) -> tuple[int, int]:
        """The page's size as a direction sees it."""
        aspect = self.sheet.profile.aspect
        return (int(self.height * aspect), int(self.width / aspect)) if direction % 2 else (self.width, self.height)

    def point(self, x: Length, y: Length, direction: int) -> tuple[int, int]:
        if self.grows and y.unit == "%":
            raise ReceiptError("a page needs a height for positions in %", hint="write page height=40mm:")
        width, height = self.extent(direction)
        return across(self.sheet.profile, x, width), down(self.sheet.profile, y, height)

    def claim(self, right: int, bottom: int, direction: int) -> None:
        if self.grows:
            self.sheet.expect(bottom)
            self.height = max(self.height, bottom)
        width, height = self.extent(direction)
        if right > width or bottom > height:
            raise ReceiptError(
                f"this reaches to {right}, {bottom} dots, outside the page of {width} by {height}",
                hint="move it, or enlarge the page",
            )

    def block(self, node: Element, direction: int) -> Iterator[Placed]:
        sheet = self.sheet
        x, y = self.point(node.options["x"], node.options["y"], direction)
        whole = self.extent(direction)[0]
        width = across(sheet.profile, node.options["width"], whole) if "width" in node.options else whole - x
        self.claim(x + max(width, 1), y, direction)
        frame = sheet.inset(Frame(x, width, in_page=True, drawn=self.drawn, turned=bool(direction)), node.look)
        mark = sheet.mark()
        for child in node.children:
            self.put_node(sheet, child, frame)
        for op in sheet.rewind(mark):
            if not isinstance(op, Line | Raster | Symbol | Feed):
                raise ReceiptError("device statements cannot stand inside a page", op.origin, "move it after the page")
            if not isinstance(op, Feed):
                self.claim(x, y + (op.height if isinstance(op, Line) else rows_of(op)), direction)
                yield self.upright(y, op, direction) if isinstance(op, Raster) else Placed(y, op, direction)
            y += rows_of(op)

    def upright(self, y: int, raster: Raster, direction: int) -> Placed:
        """Bitmaps are turned here, since the manuals do not say that page mode turns them."""
        x, planes = raster.x, [plane for plane in (raster.bitmap, raster.red) if plane]
        if direction % 2 and self.sheet.profile.coarse:
            # Half dots along the line become rows, and rows become half dots.
            aspect = self.sheet.profile.aspect
            planes = [
                Bitmap.from_bits([_whole_dots(row) for row in plane.bits() for row in (row, "0" * plane.width)])
                for plane in planes
            ]
            x, y = int(x / aspect), int(y * aspect)
            x = min(x, self.height - planes[0].width)
            if x < 0:
                self.claim(self.extent(direction)[0] + 1, y, direction)
        turned = [turn_into(x, y, plane, direction, self.width, self.height) for plane in planes]
        return Placed(
            turned[0][1], raster._replace(x=turned[0][0], bitmap=turned[0][2], red=turned[1][2] if raster.red else None)
        )

    def shape(self, node: Element, direction: int) -> Iterator[Placed]:
        profile, options = self.sheet.profile, node.options
        thick = max(1, down(profile, options.get("thickness", Length(1 if profile.coarse else 2)), 0))
        if thick > self.width:
            raise ReceiptError("the line is thicker than the page is wide", hint="lower its thickness")
        if node.keyword == "rect":
            x, y = self.point(options["x"], options["y"], direction)
            size = self.point(options["width"], options["height"], direction)
            size, thick = (max(1, size[0]), max(1, size[1])), max(*size, 1) if options.get("fill") else thick
        else:
            x, y = self.point(options["x1"], options["y1"], direction)
            end = self.point(options["x2"], options["y2"], direction)
            self.claim(max(x, end[0]), max(y, end[1]) + thick * self.grows, direction)
            limit = [side - thick for side in self.extent(direction)]
            if x != end[0] and y != end[1]:
                start, end = ((min(px, limit[0]), min(py, limit[1])) for px, py in ((x, y), end))
                yield self.upright(*_slanted(start, end, thick, node), direction)
                return
            size = max(thick, abs(end[0] - x)), max(thick, abs(end[1] - y))
            x, y = max(0, min(x, end[0], limit[0])), max(0, min(y, end[1], limit[1]))
        self.claim(x + size[0], y + size[1], direction)
        rectangle = Rectangle(x, *size, thick)
        if direction or self.drawn or not self.sheet.costs.draws_rectangles or thick > 127:
            for left, top, bar in rectangle.bars():
                yield self.upright(y + top, Raster(left, bar, node.location), direction)
        else:
            yield Placed(y, rectangle)


def _whole_dots(row: str) -> str:
    return "".join("01"["1" in row[index : index + 2]] for index in range(0, len(row), 2))


def _slanted(start: tuple[int, int], end: tuple[int, int], thick: int, node: Element) -> tuple[int, Raster]:
    left, top = max(0, min(start[0], end[0])), max(0, min(start[1], end[1]))
    run, rise = abs(end[0] - start[0]), abs(end[1] - start[1])
    falls_right = (end[0] > start[0]) == (end[1] > start[1])
    rows = []
    for y in range(rise + thick):
        # A square nib inks this row from the place where its bottom reaches it until its top leaves it.
        first = max(0, int((y - thick + 0.5) * run / rise + 0.5)) if rise else 0
        last = min(run, max(first, int((y + 0.5) * run / rise + 0.5) - 1)) if y < rise else run
        rows.append((1 << last - first + thick) - 1 << (run - last if falls_right else first))
    return top, Raster(left, Bitmap(run + thick, tuple(rows)), node.location)
