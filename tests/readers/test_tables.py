"""Spreadsheets as people lay them out, and as Excel leaves them."""

import datetime
import io

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf.table import CoveredTableCell

from tapian.model.findings import Severity
from tapian.model.source import Location
from tests.readers import formats
from tests.readers.samples import cells, codes, readings

TWO = [(("id", "1"), ("题名", "甲碑")), (("id", "2"), ("题名", "乙碑"))]


def filled(found):
    return [tuple(cell for cell in row if cell[1]) for row in cells(found)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("馆藏拓片目录\n\nid,题名\n1,甲碑\n\n,\n2,乙碑", ["title-passed-over"]),
        ("题名,\nid,题名\n1,甲碑\n2,乙碑\n", ["title-passed-over"]),
        ("目录,\nid,题名\n1,甲碑\n目录,\nid,题名\n2,乙碑\n", ["title-passed-over", "header-row", "header-row"]),
        ("id,题名\n1,甲碑\n\ufeffid,题名\n2,乙碑\n合计,2\n", ["header-row", "text-passed-over"]),
        (' id , 题名\u3000\r 1 , "甲碑" \r2,\u200b乙碑\xa0\r', []),
        ("id,题名\n1,甲碑\n2,乙碑\n制表人：某,注：待核\n", ["text-passed-over"]),
        (",id,题名\n,1,甲碑\n,2,乙碑\n", []),
        ("id,题名\n1,甲碑,\n2,乙碑,\n", []),
        ("id，题名\n1，甲碑\n2，乙碑\n", []),
        ("| id | 题名 |\n|---|---|\n| 1 | 甲碑 |\n| 2 | 乙碑 |\n", []),
        ('id,题名\n="1",甲碑\n="2",乙碑\n', []),
        (
            '{"total": 2, "records": [{"id": 1.0, "题名": "甲碑"}, {"id": 2, "题名": ["乙碑", null]}]}',
            ["wrapper-passed-over"],
        ),
    ],
)
def test_ordinary_layouts_give_the_same_rows(text, expected):
    found = readings(text)
    assert (filled(found), codes(found)) == (TWO, expected)


def test_a_row_is_numbered_as_a_spreadsheet_would_number_it():
    found = readings('目录\nid,题名\n1,"甲\n碑"\n\n2,乙碑\n')
    assert [reading.location[1:3] for reading in found if reading.record] == [("row", 3), ("row", 5)]


def test_qualifiers_may_stand_under_their_elements():
    found = readings("题名,责任者,,典藏号\n,责任者名称,责任方式,\n甲碑,王升,撰,D1\n")
    assert cells(found) == [(("题名", "甲碑"), ("责任者名称", "王升"), ("责任方式", "撰"), ("典藏号", "D1"))]


def test_cells_without_a_header_are_kept_and_ragged_rows_reported():
    found = readings("id,,题名\n1,注,甲碑\n2,,乙,碑\n3\n")
    assert filled(found) == [
        (("id", "1"), ("(column B)", "注"), ("题名", "甲碑")),
        (("id", "2"), ("题名", "乙"), ("(column D)", "碑")),
        (("id", "3"),),
    ]
    assert [codes([reading]) for reading in found] == [[], ["ragged-row"], ["ragged-row"]]


def test_an_unclosed_quote_swallows_no_row():
    found = readings('id,题名\n1,"甲碑\n2,乙碑\n3,"丙,碑"\n4,"丁"碑\n')
    assert [dict(row)["题名"] for row in cells(found)] == ['"甲碑', "乙碑", "丙,碑", '"丁"碑']
    assert codes(found) == ["stray-quote"]


def test_two_stray_quotes_around_whole_rows_are_a_violation():
    found = readings('id,题名,尺寸\n1,"甲碑,9\n2,乙碑,8\n3,丙碑",7\n4,丁碑,6\n')
    assert (codes(found, Severity.VIOLATION), len(cells(found))) == (["rows-in-quotes"], 1)
    assert "乙碑".encode() in found[0].damaged


@pytest.mark.parametrize("ending", ['3,丙碑,"长', "3,丙", '3,丙碑,"长\n二'])
def test_a_last_row_that_breaks_off_is_a_violation(ending):
    found = readings("id,题名,尺寸\n1,甲碑,9\n2,乙碑,8\n" + ending)
    assert (codes(found, Severity.VIOLATION), len(cells(found))) == (["cut-off"], 2)


def test_a_broken_json_line_costs_no_other():
    found = readings('{"id": "1", "题名": "甲碑"}\n{"id": "9", "题名": \n{"id": "2", "题名": "乙碑"}\n{"id": "3"')
    assert (cells(found), codes(found)) == (TWO, ["damaged-record", "cut-off"])


@pytest.mark.parametrize(
    ("value", "kept", "code"),
    [
        ("1.23457E+11", True, "digits-lost"),
        ("18-Jan", True, "retyped-as-date"),
        ("1月18日", True, "retyped-as-date"),
        ("1:02", True, "retyped-as-date"),
        ("???", True, "lost-characters"),
        ("#REF!", False, "error-value"),
    ],
)
def test_what_excel_retyped_before_saving_as_csv_is_reported(value, kept, code):
    found = readings(f"题名,典藏号\n甲碑,{value}\n")
    assert (dict(filled(found)[0]).get("典藏号"), codes(found)) == (value if kept else None, [code])
    assert found[0].findings[0].field == "典藏号"


def test_a_question_mark_in_a_code_page_may_be_a_lost_character():
    found = readings("題名,責任者\n壽春堂記,趙孟?書\n石門頌,王升(?)\n".encode("cp950"))
    assert [codes([reading]) for reading in found] == [["lost-characters"], []]


@pytest.mark.parametrize("save", [formats.xlsx, formats.xls, formats.ods])
def test_numbers_read_as_typed_and_every_sheet_with_a_header_is_read(save):
    numbers = [1.0, 123456789012, 26.5, 0.1 + 0.2, -219, 1234567890123456789]
    sheets = [["说明"]], [], [[], ["", "id"], *(["", n] for n in numbers)], [["题名"], ["甲碑"]]
    found = readings(save(*sheets))
    assert [row[0][1] for row in cells(found)] == [
        "1",
        "123456789012",
        "26.5",
        "0.3",
        "-219",
        "1234567890123460000",
        "甲碑",
    ]
    assert codes(found) == ["sheet-passed-over", "digits-lost"]
    assert found[1].location._replace(file="") == Location("", "row", 3, "Sheet3")


def test_xlsx_times_dates_errors_formats_merges_and_hidden_sheets():
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["题名", "典藏号"])
        sheet.merge_range(1, 0, 2, 0, "甲碑")
        sheet.write_column(3, 0, ["乙碑", "丙碑"])
        sheet.write(1, 1, datetime.time(1, 2), book.add_format({"num_format": "h:mm"}))
        sheet.write(2, 1, datetime.date(2024, 1, 18), book.add_format({"num_format": "d-mmm"}))
        sheet.write(3, 1, 123, book.add_format({"num_format": '"D"000000'}))
        sheet.write_formula(4, 1, "=NA()", None, "#N/A")
        lists = book.add_worksheet()
        lists.write_column(0, 0, ["书体", "隶书"])
        lists.hide()
        choices = book.add_worksheet()
        choices.write_column(0, 0, ["篆书", "隶书"])
        choices.hide()
    found = readings(target.getvalue())
    assert [[value for _, value in row] for row in filled(found)] == [
        ["甲碑", "1:02"],
        ["甲碑", "2024-01-18"],
        ["乙碑", "D000123"],
        ["丙碑"],
    ]
    assert codes(found) == ["retyped-as-date", "retyped-as-date", "merged-cell", "error-value", "sheet-hidden"]


def test_a_formula_that_was_never_computed_is_reported():
    book = openpyxl.Workbook()
    book.active.append(["题名", "典藏号"])
    book.active.append(["甲碑", '="D"&1'])
    assert [(f.problem.code, f.value) for f in readings(formats.saved(book))[0].findings] == [("error-value", '="D"&1')]


def test_xls_errors_and_merges():
    book = xlwt.Workbook()
    sheet = book.add_sheet("目录")
    sheet.write(0, 0, "题名")
    sheet.write_merge(0, 0, 1, 2, "责任者")
    sheet.write_merge(1, 2, 0, 0, "甲碑")
    sheet.row(1).set_cell_error(1, "#REF!")
    sheet.write(2, 2, "王升")
    found = readings(formats.saved(book))
    assert filled(found) == [(("题名", "甲碑"),), (("题名", "甲碑"), ("责任者", "王升"))]
    assert codes(found) == ["error-value", "merged-cell"]


def test_ods_and_html_merges_and_shown_zeros():
    padded = formats.ods_cell("007", valuetype="float", value=7)
    grid = [["题名", "id"], [formats.ods_cell("甲碑", numberrowsspanned=2), padded], [CoveredTableCell(), "8"]]
    page = "<table><tr><th>题名<th>id<tr><td rowspan=2>甲碑<td>007<tr><td>8</table>"
    expected = [(("题名", "甲碑"), ("id", "007")), (("题名", "甲碑"), ("id", "8"))]
    assert cells(readings(formats.ods(grid))) == cells(readings(page)) == expected


UPRIGHT = """元素,修饰词,著录内容
资源类型,,拓片
题名,,{0}
,额题,{0}额
责任者,,
,责任者名称,王升
,责任方式,撰
责任者,责任者名称,李某
{1}馆藏信息,,某
续,,馆
,典藏号,D1
"""


@pytest.mark.parametrize("pause", ["", "\n", "\n续 实例 1\n\n", "（续）,,\n元素,修饰词,著录内容\n"])
@pytest.mark.parametrize("between", ["", "\n", "\n实例 2\n"])
def test_the_upright_layout_gives_a_row_for_each_record(pause, between):
    found = readings(UPRIGHT.format("甲碑", pause) + between + UPRIGHT.format("乙碑", pause))
    rest = (("责任者名称", "王升"), ("责任方式", "撰"), ("责任者名称", "李某"), ("馆藏信息", "某馆"), ("典藏号", "D1"))
    assert filled(found) == [(("资源类型", "拓片"), ("题名", t), ("额题", t + "额"), *rest) for t in ("甲碑", "乙碑")]
    assert codes(found) == []


def test_a_record_in_a_column_is_located_by_its_column():
    found = readings("id,1,2\n题名,甲碑,乙碑\n")
    assert (cells(found), [reading.location[1:3] for reading in found]) == (TWO, [("column", 2), ("column", 3)])


def test_values_that_look_like_headers_do_not_turn_a_table_upright():
    found = readings("题名,附註,尺寸\n额题,甲,1\n版本,乙,2\n丙碑,丙,3\n丁碑,丁,4\n")
    assert [row[0] for row in cells(found)] == [("题名", title) for title in ("额题", "版本", "丙碑", "丁碑")]


def test_rows_numbered_like_tags_are_not_taken_for_marc():
    found = readings("id|题名\n" + "".join(f"{n:03}|甲碑\n" for n in range(1, 30)))
    assert cells(found) == [(("id", f"{n:03}"), ("题名", "甲碑")) for n in range(1, 30)]


def test_labelled_lines_above_a_header_do_not_turn_a_table_upright():
    found = readings("题名,某馆目录\n责任者,某馆\n版本,第二版\nid,题名,尺寸\n1,甲碑,\n2,乙碑,\n")
    assert (filled(found), codes(found)) == (TWO, ["title-passed-over"] * 3)


def test_a_name_may_repeat_down_the_side_of_records_in_columns():
    found = readings("题名,甲碑,乙碑\nid,1,2\n题名,丙碑,\n")
    assert filled(found) == [(("题名", "甲碑"), ("id", "1"), ("题名", "丙碑")), (("题名", "乙碑"), ("id", "2"))]


def test_an_empty_cell_keeps_its_place_under_its_header():
    expected = [(("责任者名称", "甲"), ("责任者名称", "乙"), ("责任方式", "撰"), ("责任方式", ""))]
    assert cells(readings("责任者名称,责任者名称,责任方式,责任方式,\n甲,乙,撰,,\n")) == expected
    assert cells(readings('{"责任者名称": ["甲", "乙"], "责任方式": ["撰", null]}')) == expected
