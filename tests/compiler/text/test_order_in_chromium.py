"""Lines that mix directions come out in the order in which a browser shows them."""

from html import escape

import pytest
from babel.numbers import format_currency
from playwright.sync_api import sync_playwright
from support import CHROMIUM_FLAGS, frame_of, program

from receiptc.compiler.text import bidi

# A line's literal text, with {} for each value, and the values.
LINES = [
    ("هاتف: {}", ["+966 11 000 1234"]),
    ("{} {} x {}", ["0.5", "kg", "30.00"]),
    ("{} {} في {}", ["0.5", "كغ", "30.00"]),
    ("طلب #{} ({})", ["A-17", "Table 4"]),
    ("Order {} for {}: 3 items", ["12", "محمد علي"]),
    ("מע״מ {}% על {}", ["17", "Coca-Cola (1.5 L)"]),
    ("ب {}{} {}", ["AA", "BB", "CC"]),
    ("الإجمالي (VAT 15%) ١٢٣٫٥٠!", []),
    ("التاريخ 2026-03-14 {}", ["19:30"]),
    ("a \u2067ب 1-2\u2069 3 \u2066ج, d\u2069 ه", []),
    ("خصم {}", [format_currency(-4.6, "SAR", locale="ar_SA")]),
    ("Total {}", [format_currency(-4.6, "ILS", locale="he_IL")]),
]
# Each visible character of the element, from left to right.
READ_OUT = """element => {
    const found = [];
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        const node = walker.currentNode;
        for (let index = 0; index < node.length; index++) {
            const range = new Range();
            range.setStart(node, index);
            range.setEnd(node, index + 1);
            const box = [...range.getClientRects()].sort((a, b) => b.width - a.width)[0];
            if (box) found.push([box.left + box.width / 2, node.data[index]]);
        }
    }
    return found.sort((a, b) => a[0] - b[0]).map(entry => entry[1]).join("");
}"""


@pytest.fixture(scope="module")
def page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"), args=CHROMIUM_FLAGS)
        yield browser.new_page()
        browser.close()


def comparable(text):
    """A browser mirrors a bracket's picture and we mirror the character, so both brackets count as one."""
    return "".join(c for c in text.replace(")", "(") if not c.isspace() and c not in bidi.CONTROLS)


def on_paper(text, values, direction):
    source = text.format(*(f"{{{{ values[{number}] }}}}" for number in range(len(values))))
    (line,) = frame_of(f'text "{source}" dir={direction}', "epson-tm-t20", {"values": values}).items
    is_shaped_backward = [piece.atom and piece.atom.face and piece.atom.level % 2 for piece in line.pieces]
    return "".join(
        piece.text[::-1] if backward else piece.text
        for piece, backward in zip(line.pieces, is_shaped_backward, strict=True)
    )


@pytest.mark.parametrize(("direction", "in_html"), [("rtl", "rtl"), ("ltr", "auto")])
def test_the_order_is_chromiums(page, direction, in_html):
    for text, values in LINES:
        html = text.format(*(f"<bdi>{escape(value)}</bdi>" for value in values))
        page.set_content(f'<p dir="{in_html}" style="font: 40px monospace; white-space: pre">{html}</p>')
        assert comparable(on_paper(text, values, direction)) == comparable(page.locator("p").evaluate(READ_OUT)), text
