"""A laid-out receipt as the steps that another library's user would write: lines, symbols, pictures and feeds."""

import base64
import io
from dataclasses import replace

from PIL import ImageOps

from receiptc.backends import costs_for
from receiptc.compiler.devices import Cut
from receiptc.compiler.layout.frame import Beside, Blank, CodeBox, DeviceItem, Dots, Piece, TextLine
from receiptc.compiler.lower.drawn import draw_line
from receiptc.compiler.lower.job import Job
from receiptc.compiler.report import Report
from receiptc.compiler.symbols import shapes
from receiptc.compiler.text.missing import MissingCharacters
from receiptc.compiler.text.style import plain_style
from receiptc.core.limits import DEFAULT_LIMITS


def flattened(items):
    """No peer sets a symbol beside text, so the cells of such a row follow each other."""
    for item in items:
        if isinstance(item, Beside):
            yield from flattened(part.item for part in item.parts)
        else:
            yield item


def pieces_with_edges(line, profile):
    style = line.form.edge_style or plain_style(profile)
    edges = [Piece(edge.x, style.advance, edge.character, style) for edge in line.edges]
    return sorted([*line.pieces, *edges], key=lambda piece: piece.x)


def steps_of(frame, profile):
    """Each step is a dictionary with a `kind`. Actions other than the cut are left out, in the peers' favour."""
    steps = []
    for item in flattened(frame.items):
        match item:
            case TextLine() if any(piece.atom or not piece.style.native for piece in item.pieces):
                steps.append(_drawn_line(item, profile))
            case TextLine():
                steps.append(_line(item, profile))
            case CodeBox():
                steps.append(_symbol(item, profile))
            case Dots():
                steps.append(picture(_in_whole_dots(item.black, profile)))
            case Blank():
                steps += [{"kind": "feed"}] * (item.advance // profile.line_spacing)
            case DeviceItem():
                steps += [{"kind": "cut"}] if isinstance(item.device, Cut) else []
            case _:
                raise ValueError(f"there is no step for a {type(item).__name__}")
    return steps


def picture(ink):
    """`ink` is an image whose set pixels print. The step holds a PNG."""
    file = io.BytesIO()
    ImageOps.invert(ink.convert("L")).save(file, "PNG")
    return {"kind": "picture", "png": base64.b64encode(file.getvalue()).decode()}


def _in_whole_dots(bitmap, profile):
    return bitmap.to_image().convert("L").reduce((profile.dot_width, 1)).point(bool, "1")


def _drawn_line(line, profile):
    """No peer draws text, so its user would make a picture of the line, as wide as its text."""
    report = Report(DEFAULT_LIMITS)
    job = Job({}, costs_for(profile), MissingCharacters("draw", profile, report), report)
    return picture(_in_whole_dots(draw_line(job, line, line.pieces).black, profile))


def _line(line, profile):
    """The printer aligns a line where it can. Each span has the `spaces` before it, and its `column`."""
    side = "left" if line.edges else line.form.side
    pieces = pieces_with_edges(line, profile)
    if side != "left":
        pieces = [replace(piece, x=piece.x - pieces[0].x) for piece in pieces]
    spans = []
    reached = 0
    for piece in pieces:
        style, traits = piece.style, piece.style.traits
        spaces = max(0, round((piece.x - reached) / style.advance))
        reached += spaces * style.advance + piece.width
        look = {
            "wide": int(traits.size[0]),
            "tall": int(traits.size[1]),
            "small": traits.font != "normal",
            "bold": traits.bold,
            "underline": bool(traits.underline),
            "invert": traits.invert,
        }
        text = piece.text.replace("\xa0", " ")
        spans.append({"spaces": spaces, "column": piece.x // profile.cell[0], "text": text, "look": look})
    return {"kind": "line", "side": side, "spans": spans}


def _symbol(box, profile):
    code = box.code
    if code.kind not in profile.symbols:
        return picture(shapes.drawn(code, profile).to_image())
    step = {"data": code.data, "module": code.module}
    if code.kind == "qr":
        return step | {"kind": "qr", "level": code.ec}
    return step | {"kind": "barcode", "type": code.kind, "height": code.bar_height, "caption": code.hri != "none"}
