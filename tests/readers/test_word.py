"""Tables in Word documents."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapian.errors import TapianError
from tapian.model.findings import Severity
from tests.readers.documents import cell, docx, paragraph, word_table, word_xml, zipped
from tests.readers.samples import GRID, cells, codes, readings, rows_of

HEAD = ["典藏號", "題名"]


def test_a_table_under_a_heading_is_read_with_its_place():
    found = readings(docx(paragraph("拓片目錄"), word_table(GRID)))
    assert (cells(found), codes(found)) == (rows_of(GRID), ["title-passed-over"])
    assert str(found[-1].location).endswith("catalogue, sheet 1, row 4")


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.text("甲乙碑𠮷<&é", min_size=1, max_size=6), min_size=1, max_size=6), st.integers(1, 6))
def test_any_table_gives_its_rows_wherever_a_page_splits_it(titles, cut):
    grid = [HEAD, *([f"A{number}", title] for number, title in enumerate(titles))]
    assert cells(readings(docx(word_table(grid[:cut]), paragraph(""), word_table(grid[cut:])))) == rows_of(grid)


def test_merged_cells_keep_the_columns_in_line():
    first, further = cell("唐", '<w:vMerge w:val="restart"/>'), cell("", "<w:vMerge/>")
    grid = [["題名", "附註", "金石年代"], ["甲碑", "殘", first], [cell("乙碑", '<w:gridSpan w:val="2"/>'), further]]
    assert cells(readings(docx(word_table(grid))))[1] == (("題名", "乙碑"), ("附註", ""), ("金石年代", "唐"))


@pytest.mark.parametrize(
    ("markup", "findings"),
    [
        ("<w:del><w:r><w:delText>乙</w:delText></w:r></w:del>", []),
        ("<w:moveFrom><w:r><w:t>乙</w:t></w:r></w:moveFrom>", []),
        ("<w:r><w:instrText>XE 乙</w:instrText></w:r>", []),
        ("<w:r><w:ruby><w:rt><w:r><w:t>jia</w:t></w:r></w:rt></w:ruby></w:r>", []),
        ("<w:r><w:rPr><w:vanish/></w:rPr><w:t>乙</w:t></w:r>", ["left-in-document"]),
        ("<w:r><w:drawing/></w:r>", ["left-in-document"]),
        ('<w:r><w:footnoteReference w:id="2"/></w:r>', ["left-in-document"]),
    ],
)
def test_a_cell_gives_the_text_that_word_shows(markup, findings):
    title = f"<w:tc><w:p><w:r><w:t>甲</w:t></w:r>{markup}<w:ins><w:r><w:t>碑</w:t></w:r></w:ins></w:p></w:tc>"
    found = readings(docx(word_table([HEAD, ["A1", title]])))
    assert (cells(found), codes(found)) == ([(("典藏號", "A1"), ("題名", "甲碑"))], findings)


def test_each_card_is_one_record():
    cards = [word_table([["題名", title, "典藏號", title[0]], ["附註", "殘"]]) for title in ("甲碑", "乙碑")]
    expected = [(("題名", title), ("典藏號", title[0]), ("附註", "殘")) for title in ("甲碑", "乙碑")]
    assert cells(readings(docx(*cards))) == expected


def test_a_table_without_a_known_header_is_passed_over_with_a_warning():
    found = readings(docx(word_table([HEAD, ["A1", "甲碑"]]), paragraph("統計"), word_table([["墓誌", "12"]])))
    assert (len(cells(found)), codes(found, Severity.WARNING)) == (1, ["text-passed-over"])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (docx(paragraph("甲碑，唐刻。")), "no table in it"),
        (docx(word_table([["foo", "bar"]])), "no known column header"),
        (docx("<w:tbl>"), "damaged"),
        (docx(word_table([[cell("題名", '<w:gridSpan w:val="9999999"/>')]])), "256 columns"),
        (docx("<w:sdt>" * 70), "64 levels"),
        (zipped({"word/document.xml": '<!DOCTYPE d [<!ENTITY e "x">]>' + word_xml()}), "entities"),
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "WordDocument\0".encode("utf-16-le"), "save it as docx"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_document_that_cannot_be_read_gets_advice(data, cause):
    with pytest.raises(TapianError, match=cause):
        readings(data)
