"""Sheets as museums, libraries and collectors keep them, from the file to what its records say."""

import io
import json
import tomllib

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tapian.describe import describe, is_header, parse_profile, with_title_advice
from tapian.describe.profiles import NO_PROFILE
from tapian.describe.rows import columns_of
from tapian.errors import TapianError
from tests.describe.records import values
from tests.readers import formats, samples, untidy
from tests.readers.untidy import workbook

SEEDED = settings(derandomize=True, max_examples=60, deadline=None, database=None)


class Sheet:
    def __init__(self, data, profile=None):
        found = samples.readings(data, is_header=lambda text: is_header(text, profile))
        self.readings = list(with_title_advice(found, profile))
        self.rubbings = [describe(record, profile) for record in samples.records(self.readings)]
        self.findings = [finding for one in (*self.readings, *self.rubbings) for finding in one.findings]
        self.codes = [finding.problem.code for finding in self.findings]
        self.titles = [rubbing.title for rubbing in self.rubbings]

    def __getitem__(self, path):
        return [values(rubbing, path) for rubbing in self.rubbings]


# Rows that are no records


def test_a_museums_register_gives_its_two_rubbings_and_accounts_for_every_other_row():
    sheet = Sheet(untidy.REGISTER)
    assert sheet.titles == ["張公墓誌", "李氏墓誌蓋"]
    assert (sheet["dates.start_year"], sheet["extent"]) == ([[744], [744]], [["2張"], ["1張"]])
    assert sheet["size"] == [["高45厘米，寬44.5厘米"], ["高30厘米"]]
    passed = [reading.location.number for reading in sheet.readings if reading.findings and not reading.record]
    assert passed == [1, 2, 4, 5, 6, 9, 10, 11, 12, 13]


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (",合  计,1張", "text-passed-over"),
        ("合計,1種,1張", "text-passed-over"),
        ("唐代小計,,3", "text-passed-over"),
        (",總計,共3種，其中一級品1件", "text-passed-over"),
        ("以上共12種15張,,", "text-passed-over"),
        ("製表人：某,審核：某,", "text-passed-over"),
        ("填表人,王五,2021年5月6日", "text-passed-over"),
        ("（以下空白）,,", "text-passed-over"),
        (",（二）墓誌,", "caption-passed-over"),
        ("第三箱,,", "caption-passed-over"),
        (",造像類,", "caption-passed-over"),
        (",宋（960-1279）,", "caption-passed-over"),
    ],
)
def test_a_row_that_is_no_record_is_passed_over_with_a_warning(row, code):
    sheet = Sheet(f"編號,題名,數量\nB1,丁碑,1張\n{row}\nB2,戊碑,2張\n")
    assert (sheet.titles, sheet.codes[0]) == (["丁碑", "戊碑"], code)


@pytest.mark.parametrize(
    "row",
    [
        "B2,合計碑,1張",
        "B2,總計,1張",
        "7,合計,",
        ",一、丁公碑,",
        ",唐墓誌,",
        ",蘭亭,",
        "B2,唐,",
        "B2,墓誌,3張",
        ",丁碑,共3張",
    ],
)
def test_a_record_is_never_dropped_for_looking_like_something_else(row):
    assert Sheet(f"編號,題名,數量\nB1,丁碑,1張\n{row}\n").titles == ["丁碑", row.split(",")[1]]


@pytest.mark.parametrize("title", ["唐墓誌", "以下為新入藏", "碑陰"])
def test_a_row_that_could_be_a_caption_or_a_title_is_in_doubt(title):
    assert Sheet(f"編號,題名,數量\nB1,丁碑,1張\n,{title},\n").codes == ["row-in-doubt"]


@pytest.mark.parametrize(
    ("text", "titles"), [("一、唐代", ["丁碑"]), ("王氏捐贈", ["丁碑"]), ("戊碑", ["戊碑", "丁碑"])]
)
def test_a_text_merged_across_a_row_is_a_caption_unless_it_names_a_stone(text, titles):
    sheet = Sheet(workbook("A2:C2", 目錄=f"題名,編號,年代\n{text}\n丁碑,B1,唐開元二年"))
    assert (sheet.titles, sheet.codes) == (titles, ["row-in-doubt" if text in titles else "caption-passed-over"])


@pytest.mark.parametrize(
    "row",
    [
        "No.,Title,Date",
        "bh,tm,nd",
        "必填,必填，不可重複,如：唐開元二年",
        "例,某某碑,唐",
        "B0,某某碑,示例",
        "藏品的編號,原石上的題名,刻立的年代",
    ],
)
def test_a_second_header_or_a_row_of_hints_is_no_record(row):
    sheet = Sheet(f"編號,題名,年代\n{row}\nB1,丁碑,唐開元二年\n")
    assert (sheet.titles, sheet["dates.start_year"], len(sheet.codes)) == (["丁碑"], [[714]], 1)


def test_a_first_record_made_of_known_words_is_no_header():
    assert Sheet("題名,語種,類別\n蘭亭,中文,題跋\n").titles == ["蘭亭"]


@pytest.mark.parametrize(
    ("name", "lines", "code"),
    [
        ("統計", "名稱,數量\n造像,7張", "statistics-passed-over"),
        ("Sheet2", "朝代,碑刻,墓誌,合計\n唐,1,2,3", "statistics-passed-over"),
        ("填表說明", "字段,說明\n題名,照原石著錄\n年代,用年號", "guide-passed-over"),
        ("續編", "己碑,洛陽\n庚碑,西安", "sheet-unread"),
    ],
)
def test_a_sheet_without_records_is_passed_over_with_a_warning(name, lines, code):
    sheet = Sheet(workbook(目錄="編號,題名\nB1,丁碑", **{name: lines}))
    assert (sheet.titles, sheet.codes) == (["丁碑"], [code])


def test_a_catalogue_that_is_called_statistics_is_read():
    assert Sheet(workbook(拓片統計表="名稱,數量\n丁碑,1張\n蘭亭,2張")).titles == ["丁碑", "蘭亭"]
    assert Sheet("名稱,數量\n墓誌,1張\n丁碑,1張\n").titles == ["墓誌", "丁碑"]


def test_statistics_below_or_beside_the_records_are_passed_over():
    below = Sheet("編號,題名,年代\nB1,丁碑,唐\n,,\n類別,數量,\n墓誌,3,\n")
    beside = Sheet("編號,題名,,類別,數量\nB1,丁碑,,墓誌,3\n")
    for sheet in (below, beside):
        assert (sheet.titles, sheet["extent"], sheet.codes[-1]) == (["丁碑"], [[]], "statistics-passed-over")


def test_a_sheet_of_withdrawn_rubbings_is_read_with_a_warning():
    assert Sheet(workbook(已註銷="編號,題名\nB1,丁碑")).codes == ["sheet-in-doubt"]


# Headers


@pytest.mark.parametrize("merges", [(), ("A1:A2", "B1:B2", "C1:D1")])
@pytest.mark.parametrize(
    ("upper", "lower", "cells", "expected"),
    [
        ("尺寸", "高,寬", "180,75", {"sheets.height": ["180"], "sheets.width": ["75"]}),
        ("尺寸（mm）", "縱,橫", "1800,750", {"sheets.height": ["180"], "sheets.width": ["75"]}),
        ("年代", "朝代,年號", "唐,天寶三年", {"dates.start_year": [744]}),
        ("書者", "朝代,姓名", "唐,柳公權", {"contributions.agent.dynasty": ["dynasty/tang"], "dates": []}),
        ("責任者", "撰,書", "裴休,柳公權", {"contributions.roles": ["role/author", "role/calligrapher"]}),
        ("出土", "時間,地點", "1956年,陝西西安", {"whereabouts.stay": ["unearthed"], "dates": []}),
        ("原石", "高,寬", "250,110", {"artifact_note": ["原石尺寸：高250，寬110"], "sheets": []}),
    ],
)
def test_a_header_may_have_two_rows(upper, lower, cells, expected, merges):
    sheet = Sheet(workbook(*merges, 目錄=f"編號,題名,{upper},\n,,{lower}\nB1,丁碑,{cells}"))
    assert (sheet.titles, sheet["shelfmark"]) == (["丁碑"], [["B1"]])
    assert {path: sheet[path][0] for path in expected} == expected


@pytest.mark.parametrize("merges", [(), ("A1:B1", "C1:D1", "E1:F1")])
def test_the_stones_columns_are_kept_apart_from_the_rubbings(merges):
    lines = "基本信息,,原石,,拓片,\n編號,題名,年代,尺寸,年代,尺寸\nB1,丁碑,唐開元二年,240×100cm,清道光,180×75cm"
    sheet = Sheet(workbook(*merges, 目錄=lines))
    assert (sheet["date"], sheet["impression_dates.start_year"]) == ([["唐開元二年"]], [[1821]])
    assert (sheet["sheets.height"], sheet["artifact_note"]) == ([["180"]], [["原石尺寸：240×100cm"]])


def test_the_keeper_of_the_stone_does_not_hold_the_rubbing():
    sheet = Sheet("題名,原石,,拓片,\n,年代,收藏單位,數量,收藏單位\n丁碑,唐,西安碑林博物館,1張,某所\n")
    assert (sheet["holders.name"], sheet["kept_at"]) == ([["某所"]], [["西安碑林博物館"]])


def test_a_tables_only_date_is_the_stones_even_under_a_heading_for_the_rubbing():
    sheet = Sheet("拓片信息,,收藏信息,\n名稱,年代,編號,來源\n丁碑,唐開元二年,B1,捐贈\n")
    assert (sheet["dates.start_year"], sheet.codes[-1]) == ([[714]], "date-taken-for-stones")


def test_a_translation_does_not_make_the_rubbings_date_the_stones():
    sheet = Sheet("題名,拓本年代\nTitle,Date\n丁碑,清\n")
    assert (sheet["dates"], sheet["impression_dates.dynasty"]) == ([[]], [["dynasty/qing"]])


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("數量（張）,高（cm）,寬（cm）", "3,180,75"),
        ("數量/張,宽/mm,高 mm", "3,750,1800"),
        ("數量,單位,尺寸（單位：米）", "3,張,1.8×0.75"),
        ("數量（張）,尺寸（寬×高 cm）", "3張,75*180"),
    ],
)
def test_a_header_may_give_the_unit(headers, cells):
    sheet = Sheet(f"題名,{headers}\n丁碑,{cells}\n")
    (size,) = sheet.rubbings[0].sheets
    assert (sheet["extent"], size.height, size.width, sheet.codes) == ([["3張"]], 180, 75, [])


@pytest.mark.parametrize("gap", [",", ",,"])
def test_tables_side_by_side_give_records_of_their_own(gap):
    sheet = Sheet(
        f"編號,題名,年代{gap}編號,題名,年代\nB1,丁碑,唐開元二年{gap}B3,己碑,明萬曆二年\nB2,戊碑,同上{gap},,\n"
    )
    assert (sheet.titles, sheet["dates.start_year"]) == (["丁碑", "己碑", "戊碑"], [[714], [1574], [714]])


def test_a_sheets_name_or_a_caption_gives_the_dynasty_to_rows_that_need_it():
    sheet = Sheet(
        workbook(唐="題名,年代\n丁碑,天寶三年\n戊碑,\n己碑,明萬曆二年\n二、宋代\n庚碑,\n三、其他\n辛碑,元豐二年")
    )
    assert sheet["dates.start_year"] == [[744], [618], [1574], [960], [1079]]
    assert sheet.codes.count("dynasty-from-heading") == 3


@pytest.mark.parametrize("name", ["宋拓", "清代拓本", "金石", "Sheet1"])
def test_another_name_of_a_sheet_gives_no_dynasty(name):
    assert Sheet(workbook(**{name: "編號,題名\nB1,丁碑"}))["dates"] == [[]]


UNKNOWN_TITLE = "{},题记名称,何时\nB1,丁公造像记,太和二十二年\nB2,戊公造像记,景明三年\n"


def test_an_unknown_title_column_comes_with_the_profile_that_reads_it():
    advice = Sheet(UNKNOWN_TITLE.format("編號")).findings[0]
    assert tomllib.loads(advice.detail) == {"columns": {"题记名称": "title", "何时": "date"}}
    sheet = Sheet(UNKNOWN_TITLE.format("編號"), parse_profile(advice.detail, "advice"))
    assert (sheet.titles, sheet.codes) == (["丁公造像记", "戊公造像记"], [])


def test_a_file_with_no_known_header_is_refused_with_the_profile_that_reads_it():
    with pytest.raises(TapianError, match="would read it: ") as refusal:
        Sheet(UNKNOWN_TITLE.format("号"))
    profile = parse_profile(str(refusal.value).partition("would read it: ")[2], "advice")
    assert Sheet(UNKNOWN_TITLE.format("号"), profile)["shelfmark"] == [["B1"], ["B2"]]


@pytest.mark.parametrize("headers", ["name,name_zh", "title,題名", "name_pinyin,name_zh"])
def test_the_chinese_title_is_the_title_proper_and_its_pinyin_is_not(headers):
    sheet = Sheet(f"{headers}\nDīng gōng bēi,丁公碑\n")
    assert (sheet["titles.text"], sheet["titles.pinyin"]) == ([["丁公碑"]], [["ding gong bei"]])


def test_pinyin_under_a_known_header_does_not_hide_the_unknown_chinese_title():
    assert Sheet("title,原题\nding gong bei,丁公碑\n").codes[0] == "title-column-unknown"


# Cells


@pytest.mark.parametrize("mark", ["同上", "同前", "〃", "仝上", "″", "ditto"])
def test_a_ditto_takes_the_value_above_but_is_no_id(mark):
    again = f"{mark},{mark},戊碑,{mark},{mark},{mark}\n"
    sheet = Sheet(f"id,編號,題名,書者,出土地,收藏單位\n1,B1,丁碑,柳公權,河南洛陽,某所\n{again}{again}")
    assert (sheet["contributions.agent.name"], sheet["holders.name"]) == ([["柳公權"]] * 3, [["某所"]] * 3)
    assert sheet["whereabouts.place.name"] == [["洛陽"]] * 3
    assert ([one.identifier for one in sheet.rubbings], sheet["shelfmark"]) == (["1", "", ""], [["B1"], [], []])
    assert (sheet.codes.count("ditto-read"), sheet.codes.count("ditto-unread")) == (6, 4)


def test_a_ditto_under_nothing_makes_nothing_and_one_with_a_remark_keeps_it():
    sheet = Sheet("題名,收藏單位,附註\n丁碑,同上,殘\n戊碑,同上,同上，缺一角\n")
    assert (sheet["holders"], sheet["note"]) == ([[], []], [["殘"], ["殘，缺一角"]])


@pytest.mark.parametrize("mark", ["无", "暂无", "不詳", "【不詳】", "未知", "待考", "N/A", "/", "—", "？"])
def test_a_placeholder_makes_nothing(mark):
    sheet = Sheet("id,編號,題名,別名,書者,出土地,收藏單位,關鍵詞,誌主\n" + ",".join([mark] * 9))
    (made,) = sheet.rubbings
    # 不詳 stays as a statement of the place, so that row says something and keeps its only title.
    assert [title.text for title in made.titles] == ([mark] if mark == "不詳" else [])
    assert made.contributions + made.holders + made.keywords + made.commemorated == []
    assert (made.identifier, sheet["shelfmark"], sheet["whereabouts.place.name"]) == ("", [[]], [[]])
    assert (sheet["responsibility"], set(sheet.codes)) == ([[]], {"placeholder"})


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods", "html", "excel_xml"])
def test_a_links_target_is_read_and_what_is_hidden_is_warned_of(form):
    sheet = Sheet(getattr(untidy, f"marked_{form}")())
    assert (sheet.titles, sheet["web_resources.address"]) == (["丁碑", "戊碑"], [[untidy.IMAGE], []])
    hidden = [(one.problem.code, one.field or one.value[:2]) for one in sheet.findings if "hidden" in one.problem.code]
    assert hidden == [("row-hidden", "戊碑"), ("column-hidden", "附註")]


def test_a_link_is_read_only_where_it_is_the_records_own_and_on_the_web():
    book = openpyxl.Workbook()
    book.active.append(["題名", "書者", "圖像", "網址"])
    book.active.append(["丁碑", "柳公權", "看圖", "詳見"])
    targets = ["https://example.org/title", "https://example.org/liu", "file:///D:/a.jpg", "https://example.org/page"]
    for cell, target in zip(book.active[2], targets, strict=True):
        cell.hyperlink = target
    sheet = Sheet(formats.saved(book))
    assert sheet["web_resources.address"] == [[targets[3], targets[0]]]
    assert [one.field for one in sheet.findings if one.problem.code == "link-passed-over"] == ["書者", "圖像"]


@pytest.mark.parametrize("form", ["computed", "uncomputed", "csv"])
def test_a_picture_formula_is_not_published_and_a_link_formula_keeps_its_target(form):
    picture, link = '=_xlfn.DISPIMG("ID_77",1)', '=HYPERLINK("https://example.org/7","打開")'
    grid = [["題名", "圖片", "錄文", "網址"], ["丁碑", picture, picture, link]]
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        cells = book.add_worksheet()
        cells.write_row(0, 0, grid[0])
        cells.write(1, 0, "丁碑")
        for column, shown in enumerate(['=DISPIMG("ID_77",1)', '=DISPIMG("ID_77",1)', "打開"], 1):
            cells.write_formula(1, column, grid[1][column], None, shown if form == "computed" else "")
    sheet = Sheet(formats.delimited(grid) if form == "csv" else target.getvalue())
    assert (sheet["web_resources.address"], sheet["transcription"]) == ([["https://example.org/7"]], [[]])
    assert sheet.codes == ["picture-in-cell", "picture-in-cell", "link-read"]


def test_struck_text_and_comments_are_reported():
    book = openpyxl.Workbook()
    book.active.append(["編號", "題名"])
    book.active.append(["B1", "丁碑"])
    book.active["B2"].font = openpyxl.styles.Font(strike=True)
    book.active["A2"].comment = openpyxl.comments.Comment("已調出", "某")
    assert Sheet(formats.saved(book)).codes == ["struck-through", "extras-passed-over"]


# JSON

PAIR = [{"id": "1", "title": "丁碑"}, {"id": "2", "title": "蘭亭"}]


@pytest.mark.parametrize(
    "value",
    [
        {"title": "某館藏碑", "records": PAIR},
        {"name": "目錄", "export": {"things": PAIR}},
        {"hits": {"hits": [{"_source": record} for record in PAIR]}},
        {"B1": PAIR[0], "B2": PAIR[1]},
        {"唐": PAIR[:1], "宋": PAIR[1:]},
        {"fields": [{"name": "id"}], "facets": [{"name": "唐", "count": 1}], "records": PAIR},
        {"id": [1, 2], "title": ["丁碑", "蘭亭"]},
        {"data": [["id", "title"], [1, "丁碑"], [2, "蘭亭"]]},
        [{"page": 1, "items": PAIR[:1]}, {"page": 2, "items": PAIR[1:]}],
    ],
)
def test_json_that_wraps_its_list_gives_the_list(value):
    sheet = Sheet(json.dumps(value))
    assert [(one.identifier, one.title) for one in sheet.rubbings] == [("1", "丁碑"), ("2", "蘭亭")]


def test_a_damaged_wrapper_is_refused_as_damaged():
    with pytest.raises(TapianError, match="damaged or cut off"):
        Sheet(json.dumps({"total": 2, "records": PAIR})[:-1] + ",}")


def test_a_json_records_own_lists_are_no_records():
    sheet = Sheet(json.dumps({"title": "蘭亭", "creators": [{"name": "王羲之"}], "images": [{"url": untidy.IMAGE}]}))
    assert (sheet["titles.text"], sheet["contributions.agent.name"]) == ([["蘭亭"]], [["王羲之"]])


def test_a_json_record_that_may_be_a_wrapper_is_warned_of():
    sheet = Sheet(json.dumps({"id": "1", "title": "某閣帖", "items": [{"title": "卷一"}, {"title": "卷二"}]}))
    assert (sheet.titles, sheet.codes[0]) == (["某閣帖"], "may-be-several")


# Properties

TITLES = st.lists(
    st.builds(
        str.__add__, st.text("丁戊合計唐一注類", min_size=1, max_size=4), st.sampled_from(["碑", "墓誌", "記", ""])
    ),
    min_size=1,
    max_size=6,
)
CLUTTER = st.sampled_from(["", "合計,3種,4張", "二、宋代,,", "製表：某,,", "編號,題名,數量", ",小 计,2", ",,"])


@SEEDED
@given(TITLES, st.data())
def test_whatever_stands_between_numbered_records_they_are_all_read_and_each_other_row_is_reported(titles, data):
    lines = ["編號,題名,數量"]
    for number, title in enumerate(titles):
        lines += [f"B{number},{title},1張", data.draw(CLUTTER)]
    sheet = Sheet("\n".join(lines) + "\n")
    assert sheet.titles == titles
    accounted = [reading.location.number for reading in sheet.readings if reading.record or reading.findings]
    assert accounted == [number for number, line in enumerate(lines, 1) if line.strip(",")][1:]


@SEEDED
@given(st.lists(st.sampled_from(["某所", "某館", ""]), min_size=1, max_size=8))
def test_writing_dittos_for_repeated_values_changes_nothing(holders):
    marked = [
        "〃" if holder and holder == above else holder for above, holder in zip(["", *holders], holders, strict=False)
    ]
    sheet = Sheet("題名,收藏單位\n" + "".join(f"丁碑,{holder}\n" for holder in marked))
    assert sheet["holders.name"] == [[holder] if holder else [] for holder in holders]


@SEEDED
@given(TITLES, st.lists(st.sampled_from(["data", "result", "payload", "拓片", "v1", None]), min_size=1, max_size=8))
def test_no_wrapping_changes_the_records_of_json(titles, keys):
    value = [{"id": f"B{number}", "題名": title} for number, title in enumerate(titles)]
    for key in keys:
        value = {"status": "ok", key: value} if key else [value]
    assert Sheet(json.dumps(value)).titles == titles


# Cards, units above a table, a museum's whole register, and JSON from web services


def test_cards_on_a_sheet_are_one_record_each_and_what_stands_beside_them_is_reported():
    card = "名称,{},,,（照片）\n时代,唐貞觀二年,尺寸,60×40厘米\n保管处,甲库,书丹人,王大有\n"
    sheet = Sheet(card.format("張公墓誌") + card.format("李公墓誌"))
    assert (sheet.titles, sheet["dates.start_year"]) == (["張公墓誌", "李公墓誌"], [[628], [628]])
    assert (sheet["contributions.agent.name"], sheet.codes.count("text-passed-over")) == ([["王大有"]] * 2, 2)


def test_a_unit_above_the_table_is_that_of_its_measures():
    sheet = Sheet(",,单位：米\n题名,拓片高,宽（厘米）\n張公墓誌,1.5,80\n")
    assert (sheet["sheets.height"], sheet["sheets.width"]) == ([["150"]], [["80"]])


def test_a_sheet_that_sums_up_the_others_gives_no_rubbing():
    summary = "名称,数量（幅）,联络员\n東鄉,1,王大有"
    assert Sheet(workbook(汇总=summary, 東鄉="名称,年代\n張公墓誌,唐")).titles == ["張公墓誌"]


def test_in_a_register_of_all_objects_those_of_other_kinds_are_pointed_out():
    sheet = Sheet("类别,名称,件数\n,承前页,6\n拓片,張公墓誌,1\n陶器,灰陶罐,1\n,总计,贰件\n")
    assert (sheet.titles, sheet.codes.count("other-object")) == (["張公墓誌", "灰陶罐"], 1)
    assert sheet["extent"] == [["1件"]] * 2
    assert "other-object" not in Sheet("类别,名称\n铜器,毛公鼎\n墓誌,張公墓誌\n").codes


@pytest.mark.parametrize(
    "fields",
    [
        {"名称": [{"text": "張公墓誌", "type": "text"}], "年代": {"@value": "唐貞觀二年", "@language": "zh"}},
        {"metadata": [{"code": "f1", "label": "题名", "value": "張公墓誌"}, {"key": "date", "value": "唐貞觀二年"}]},
    ],
)
def test_a_wrapped_value_is_read_and_an_accounts_name_or_a_pictures_size_is_not(fields):
    aside = {"创建人": {"id": "u1", "name": "王大有"}, "image": {"id": "i1", "width": 2400, "height": 3600}}
    (rubbing,) = Sheet(json.dumps([{"fields": aside | fields}])).rubbings
    assert ([title.text for title in rubbing.titles], values(rubbing, "dates.start_year")) == (["張公墓誌"], [628])
    assert (rubbing.identifier, rubbing.sheets) == ("", [])


@pytest.mark.parametrize(
    ("header", "like"),
    [
        ("3、拓片名称（照首题填写）", "题名"),
        ("名稱 Item", "题名"),
        ("dc.title[zh_TW]", "题名"),
        ("原碑所在地", "所在地"),
        ("原碑大小", "原石尺寸"),
        ("拓片宽度（cm）", "宽（cm）"),
        ("原石来源", "no such column"),
        ("dc.date.accessioned", "no such column"),
    ],
)
def test_a_header_is_known_through_its_dress(header, like):
    assert columns_of([header], NO_PROFILE) == columns_of([like], NO_PROFILE)


@pytest.mark.parametrize("header", ["书者", "撰文人/书写人"])
def test_a_role_that_a_cell_states_is_no_part_of_a_name(header):
    sheet = Sheet(f"题名,{header}\n張公墓誌,王大有撰\n李公墓誌,撰文：王大有 书丹：李大成\n")
    assert sheet["contributions.agent.name"] == [["王大有"], ["王大有", "李大成"]]


def test_a_makers_name_is_not_the_title_that_a_record_lacks_and_a_size_has_its_own_unit():
    record = {"label_x": "張公墓誌", "creators": [{"name": "王大有", "role": "撰"}]}
    sheet = Sheet(json.dumps([record | {"size": {"height": 490, "width": 480, "unit": "mm"}}]))
    assert (sheet.titles, sheet["contributions.agent.name"], sheet["sheets.height"]) == ([""], [["王大有"]], [["49"]])
    assert "title-column-unknown" in sheet.codes


@pytest.mark.parametrize("name", ["遼金", "宋金", "金元", "明清"])
def test_a_sheet_of_two_dynasties_does_not_give_one_of_them_to_every_row(name):
    (dynasty,) = Sheet(workbook(**{name: "名称,备注\n張公墓誌,殘"}))["dates.text"]
    assert dynasty in ([], [name])


def test_a_size_on_a_card_is_no_name():
    assert Sheet("名称,張公墓誌\n撰文,,书丹,\n尺寸,28×45厘米,原石尺寸,高63、宽51\n").titles == ["張公墓誌"]


def test_a_rubbing_whose_only_title_is_a_placeholder_is_not_lost():
    sheet = Sheet("题名,首题,索书号\n－,,A1\n无,張公墓誌,A2\n")
    assert (sheet["titles.text"][0], "无" in sheet["titles.text"][1]) == (["－"], False)
