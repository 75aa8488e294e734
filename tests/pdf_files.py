"""Writes small PDF files."""


def pdf_of(*pages, size=(144, 72), page_entries="", catalog_entries=""):
    """Each page is a content stream. /F is Helvetica, and /J a Japanese font that is not inside the file."""
    japanese = (
        "<</Type/Font/Subtype/Type0/BaseFont/HeiseiKakuGo-W5/Encoding/UniJIS-UCS2-H/DescendantFonts[<</Type/Font"
        "/Subtype/CIDFontType0/BaseFont/HeiseiKakuGo-W5/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>"
        "/FontDescriptor<</Type/FontDescriptor/FontName/HeiseiKakuGo-W5/Flags 4>>>>]>>"
    )
    fonts = f"<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>/J{japanese}>>"
    kids = " ".join(f"{3 + 2 * index} 0 R" for index in range(len(pages)))
    objects = [f"<</Type/Catalog/Pages 2 0 R{catalog_entries}>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>"]
    for content in pages:
        box = f"/MediaBox[0 0 {size[0]} {size[1]}]"
        entries = f"{box}/Resources<</Font{fonts}>>/Contents {len(objects) + 2} 0 R{page_entries}"
        objects += [f"<</Type/Page/Parent 2 0 R{entries}>>", f"<</Length {len(content)}>>stream\n{content}\nendstream"]
    text, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{content}\nendobj\n"
    count = len(objects) + 1
    return (
        f"{text}xref\n0 {count}\n{table}trailer<</Size {count}/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n".encode()
    )
