"""Line breaks in scripts without spaces. The divisions into words and syllables here are model-labelled."""

from itertools import accumulate

import pytest
from support import frame_of

from receiptc.compiler.text import words

# A space parts two words, and a hyphen two syllables of a word.
SENTENCES = [
    "ต้ม-ยำ กุ้ง น้ำ ข้น ใส่ เห็ด ฟาง และ มะ-เขือ-เทศ เสิร์ฟ พร้อม ข้าว หอม มะ-ลิ",
    "ขอบ-คุณ ที่ ใช้ บ-ริ-การ ก-รุ-ณา เก็บ ใบ-เสร็จ ไว้ เป็น หลัก-ฐาน",
    "สง-วน สิทธิ์ วิ-เคราะห์ รส-ชาติ ประ-เทศ ไทย หมู กรอบ เพราะ อ-ร่อย",
    "ຂອບ-ໃຈ ທີ່ ມາ ອຸດ-ໜູນ ພົບ ກັນ ໃໝ່",
    "សូម អរ-គុណ សម្រាប់ ការ ទិញ ទំ-និញ",
    "ဝယ်-ယူ အား-ပေး မှု အ-တွက် ကျေး-ဇူး တင် ပါ-သည်",
]


@pytest.fixture
def without_dictionary(monkeypatch):
    monkeypatch.setattr(words, "_dictionary", lambda: None)


def ends(parts):
    return set(accumulate(map(len, parts)))


def line_texts(text, width):
    frame = frame_of(f'text "{{{{ text }}}}" margin=[0, {576 - width}dots]', "epson-tm-t20", {"text": text})
    return ["".join(piece.text for piece in line.pieces) for line in frame.items]


@pytest.mark.parametrize("sentence", SENTENCES)
def test_with_the_dictionary_lines_break_between_words(sentence):
    parts = sentence.replace("-", "").split()
    for width in (150, 190, 230):
        lines = line_texts("".join(parts) * 8, width)
        assert len(lines) > 3
        assert "".join(lines) == "".join(parts) * 8
        # The dictionary takes some compounds for two words, and those end with a syllable.
        assert ends(lines) <= ends(sentence.replace("-", " ").split() * 8)
    assert len(set(words.word_breaks("".join(parts))) & ends(parts)) >= len(parts) // 2


def test_the_dictionary_keeps_a_word_of_several_syllables_whole():
    assert all(line.startswith("ประเทศ") for line in line_texts("ประเทศ" * 12, 170))


@pytest.mark.parametrize("sentence", SENTENCES)
def test_without_it_no_line_breaks_inside_a_syllable(sentence, without_dictionary):
    syllables = sentence.replace("-", " ").split()
    text = "".join(syllables)
    assert set(words.syllable_breaks(text)) <= ends(syllables)
    lines = line_texts(text * 8, 230)
    assert len(lines) > 3
    assert ends(lines) <= ends(syllables * 8)


@pytest.mark.parametrize("mark", "。、」ょッー々…!,")
def test_a_japanese_line_does_not_start_with_a_closing_mark(mark):
    assert line_texts(f"あいうえ{mark}お", 96) == ["あいう", f"え{mark}お"]


@pytest.mark.parametrize("mark", "「（(￥")
def test_a_japanese_line_does_not_end_with_an_opening_mark(mark):
    assert line_texts(f"あいう{mark}えお", 96) == ["あいう", f"{mark}えお"]
