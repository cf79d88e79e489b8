import pytest

from tapian.describe import is_header
from tapian.model.description import Kind
from tests.describe.records import codes, links, row, values


@pytest.mark.parametrize(
    "header",
    [
        "題名",
        " 题 名 ",
        "TITLE",
        "Title*",
        "题名（必备）",
        "責任者2",
        "责任者二",
        "责任者(2)",
        "尺寸（cm）",
        "額題拼音",
        "金石年代：公元紀年",
    ],
)
def test_a_header_is_known_however_it_is_written(header):
    assert is_header(header)


@pytest.mark.parametrize("text", ["", "石門頌", "2", "館藏拓片目錄", "漢代", "题名：石門頌"])
def test_a_value_is_no_header(text):
    assert not is_header(text)


def test_an_unknown_column_is_kept_private_and_reported_with_the_nearest_header():
    description = row(題名="石門頌", 典藏号码="D222")
    (finding,) = description.findings
    assert (finding.problem.code, finding.field, finding.value) == ("unmapped-field", "典藏号码", "D222")
    assert finding.detail == "典藏号"
    assert (description.texts, values(description, "private.text")) == ({}, ["D222"])


PEOPLE = ["王升撰；（清）黃錫彤摹"]


@pytest.mark.parametrize(
    "cells",
    [
        "责任者说明= 责任者名称=王升 责任方式=撰 责任者说明=清 责任者名称=黃錫彤 责任方式=摹",
        "责任者名称=王升 责任方式=撰 责任者说明=清 责任者名称=黃錫彤 责任方式=摹",
        "责任者=王升 责任方式=撰 责任者说明= 责任者=黃錫彤 责任方式=摹 责任者说明=清",
        "责任者1=王升 责任者2=黃錫彤 责任方式2=摹 责任方式1=撰 责任者说明2=清",
        "责任者名称=王升 责任者名称=黃錫彤 责任方式=撰 责任方式=摹 责任者说明= 责任者说明=清",
        "责任者：责任者名称=王升 责任者：责任方式=撰 责任者：责任者说明=清 责任者名称=黃錫彤 责任方式=摹",
        "责任者=王升撰 责任者说明= 责任者=黃錫彤摹 责任者说明=清",
        "责任者=王升撰 责任者=（清）黃錫彤摹",
        "责任者=王升撰 责任者说明=清 责任者名称=黃錫彤 责任方式=摹",
    ],
)
def test_names_find_their_notes_and_roles(cells):
    description = row(*[tuple(cell.split("=")) for cell in cells.split()])
    assert values(description, "responsibility") == PEOPLE
    assert [(one.agent.name, one.agent.dynasty) for one in description.contributions] == [
        ("王升", None),
        ("黃錫彤", "dynasty/qing"),
    ]


def test_lists_of_names_and_roles_pair_off_or_are_reported():
    assert values(row(责任者名称="魏徵；歐陽詢", 责任方式="撰；書"), "responsibility") == ["魏徵撰；歐陽詢書"]
    uneven = row(责任者名称="魏徵；歐陽詢", 责任方式="撰；書；刻")
    assert (values(uneven, "contributions.roles"), "unpaired-value" in codes(uneven)) == ([], True)


def test_each_year_goes_to_the_reign_date_that_it_belongs_to():
    description = row(
        ("金石年代：年號紀年", "元代書"),
        ("金石年代：公元紀年", "1271~1370"),
        ("金石年代：年號紀年", "明萬曆二年五月刻"),
        ("金石年代：公元紀年", "1574"),
        ("时代（年号纪年）", "民國二十年十月"),
        ("时代（公元纪年）", "1931"),
    )
    assert values(description, "date") == ["元代書（1271~1370）", "明萬曆二年（1574）五月刻"]
    assert values(description, "covered_time") == ["民國二十年（1931）十月"]


def test_a_year_that_contradicts_its_reign_date_is_reported_under_its_column():
    description = row(年号纪年="北宋淳化四年八月十五日翻刻", 公元纪年="793")
    assert values(description, "findings.field") == ["年号纪年"]


def test_a_year_alone_is_the_date():
    assert values(row(公元纪年="前219"), "dates.start_year") == [-218]
    assert values(row(年号纪年="", 公元纪年="1957"), "dates.start_year") == [1957]


def test_the_title_says_whose_reign_a_date_means():
    assert values(row(題名="後魏某碑", 金石年代="太和十八年"), "dates.start_year") == [494]


def test_a_period_dates_the_stone_only_where_nothing_else_does():
    assert values(row(時代="唐"), "dates.dynasty") == ["dynasty/tang"]
    assert row(時代="唐", 金石年代="").dates == []


def test_pinyin_goes_to_the_title_that_it_names_or_follows():
    named = row(题名="吳文殘碑", 别名="半截碑", 题名拼音="wu wen can bei")
    assert values(named, "titles.pinyin") == ["wu wen can bei", ""]
    following = row(
        ("正题名", "吳文殘碑"), ("题名拼音", "wu wen can bei"), ("别名", "半截碑"), ("题名拼音", "ban jie bei")
    )
    assert values(following, "titles.pinyin") == ["wu wen can bei", "ban jie bei"]


def test_each_identifier_goes_to_its_relation():
    description = row(
        ("合刻", "博博爾代墓碑"),
        ("標識", "D304：2"),
        ("叢編", "龍門二十品"),
        ("標識", ""),
        ("合拓", ""),
        ("合拓標識", "D9"),
    )
    assert sorted(links(description)) == [
        ("carved_with", "博博爾代墓碑", "D304：2"),
        ("part_of", "龍門二十品", description.links[0].identifier),
        ("rubbed_with", "", "D9"),
    ]
    assert description.links[0].identifier in ("", "龍門二十品")
    assert description.identifier == ""


def test_a_link_that_a_column_and_a_note_both_state_is_one():
    description = row(合拓="張大年題記", 標識="D304：346", 拓片附注="與《張大年題記》合拓")
    assert links(description) == [("rubbed_with", "張大年題記", "D304：346")]


@pytest.mark.parametrize("note", ["題名：據舊志", "標識：D1", "來源：不詳", "鈐印：“某某”", "額題：", "碑陰：失拓"])
def test_a_note_that_only_looks_labelled_stays_a_note(note):
    description = row(題名="某碑", 附注=note)
    assert (values(description, "note"), len(description.titles), description.identifier) == ([note], 1, "")


def test_labels_inside_a_transcription_are_part_of_it():
    assert values(row(附注="錄文：某年立。別名：某"), "transcription") == ["某年立。別名：某"]


def test_a_note_that_is_wholly_a_responsibility_is_read_as_one():
    assert values(row(附註="許敬宗撰趙模正書"), "contributions.agent.name") == ["許敬宗", "趙模"]
    assert row(附註="碑在開封府").contributions == []


@pytest.mark.parametrize(
    ("named", "kind"), [("題跋", Kind.COLOPHON), ("图书", Kind.PUBLICATION), ("墓誌", Kind.RUBBING)]
)
def test_the_resource_type_says_what_a_row_describes(named, kind):
    assert row(題名="某", 類別=named).kind is kind


def test_a_composite_cell_is_kept_as_written_beside_its_parts():
    text = "剪裱本，經折裝，1冊（32開，半開12行，行20字），30×20cm（半開墨紙），附楠木匣1只"
    whole = row(載體形態=text)
    parts = row(
        保存形式="剪裱本",
        托裱裝訂="經折裝",
        數量="1冊（32開，半開12行，行20字）",
        尺寸="30×20cm（半開墨紙）",
        附件="附楠木匣1只",
    )
    assert whole.texts.pop("physical_description") == [text]
    assert whole == parts


def test_a_facsimile_edition_in_one_cell_gives_its_note_and_date():
    description = row(版刻與版本="石版影印本（上海有正書局出版，民國五年九月，3 版）")
    assert (description.facsimile, values(description, "facsimile_edition")) == (True, ["石版影印本"])
    assert values(description, "publication_dates.start_year") == [1916]


def test_a_facsimile_edition_that_is_unknown_or_none_makes_no_facsimile():
    assert not row(影印版本="不詳").facsimile
    assert not row(影印版本="無").facsimile


def test_provenance_in_one_cell_gives_seals_and_acquisition_without_the_price():
    description = row(收藏歷史="汪鋈題耑，鈐印：“硯山題記”；1957年購於北京中國書店，購價：人民幣15元。")
    assert values(description, "seals.legend") == ["硯山題記"]
    assert values(description, "acquisition") == ["1957年購於北京中國書店"]
    assert "15元" not in repr(description.texts)


def test_a_credit_line_loses_its_price_but_not_a_makers_dates():
    description = row(credit="柳公権(778-865)筆 / 購於中國書店，15元 / 某某博物館")
    assert values(description, "credit") == ["柳公権(778-865)筆 / 購於中國書店 / 某某博物館"]


def test_holder_and_shelfmark_may_share_a_cell():
    description = row(館藏信息="北京大學圖書館；典藏號：D304：11")
    assert description.texts == {"holder": ["北京大學圖書館"], "shelfmark": ["D304：11"]}


def test_pinyin_beside_a_statement_goes_to_its_one_name():
    description = row(責任者="（清）曾國藩書", 責任者拼音="Zeng Guofan")
    assert [(agent.name, agent.pinyin) for agent in values(description, "contributions.agent")] == [
        ("曾國藩", "zeng guo fan")
    ]


@pytest.mark.parametrize(("text", "year"), [("1998.5", 1998), ("2010-06-12", 2010), ("2010/6/12", 2010)])
def test_a_date_in_digits_under_the_time_of_rubbing_is_that_time(text, year):
    made = row(题名="某碑", 传拓时间=text)
    assert [(date.start_year, date.end_year, date.of_rubbing) for date in made.impression_dates] == [(year, year, True)]
    assert made.dates == []
