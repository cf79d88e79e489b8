"""The cell of an old catalogue that holds makers, script and date, and the columns that hold one name."""

import pytest

from tests.describe.records import cnmarc, codes, row, values


def makers(shares):
    return " ".join(
        f"{one.agent.name if one.agent else '-'}:{'+'.join(role[5:] for role in one.roles)}"
        + (one.script or "").removeprefix("script")
        for one in shares
    )


@pytest.mark.parametrize(
    ("cell", "year"),
    [
        ("韓愈撰 歸登八分書 元和六", 811),
        ("韓愈撰歸登八分書元和六年十月", 811),
        ("唐元和六年（811） 韓愈撰，歸登八分書", 811),
        ("韓愈撰；歸登八分書；811年立", 811),
    ],
)
def test_a_date_among_the_makers_dates_the_stone_and_is_no_person(cell, year):
    description = row(责任者=cell)
    assert makers(description.contributions) == "韓愈:author 歸登:calligrapher/clerical"
    assert values(description, "dates.start_year") == [year]
    assert description.evidence[description.dates[0]].origin == "note"


@pytest.mark.parametrize("cell", ["歐陽詢書 乾隆八年王澍跋", "鄭文寶重刻 淳化四年", "康熙九年進士李光地撰", "李建中書"])
def test_the_year_of_later_work_or_of_a_degree_is_not_the_stones(cell):
    assert row(责任者=cell).dates == []


def test_a_date_among_the_makers_that_gives_no_year_is_reported():
    assert codes(row(责任者="王縉撰 上元二年")) == ["responsibility-unread"]


def test_makers_in_the_cell_for_the_date_are_read():
    assert values(row(金石年代="元和六年 韓愈撰 歸登書"), "contributions.agent.name") == ["韓愈", "歸登"]


@pytest.mark.parametrize(
    ("cells", "shares", "languages"),
    [
        ({"责任者": "契丹字 正書"}, "-:calligrapher/regular", ["language/khitan"]),
        ({"责任者": "（清）和素書滿文"}, "和素:calligrapher", ["language/manchu"]),
        ({"责任者": "國書 正書", "朝代": "清"}, "-:calligrapher/regular", ["language/manchu"]),
        ({"责任者": "國書 行書"}, "-:calligrapher/running", []),
        ({"责任者": "王漢文書"}, "王漢文:calligrapher", []),
    ],
)
def test_a_language_is_a_language_and_no_person(cells, shares, languages):
    description = row(**cells)
    assert (makers(description.contributions), list(description.concepts_of("language"))) == (shares, languages)


@pytest.mark.parametrize(
    ("cells", "shares"),
    [
        ({"责任者": "元結撰；袁滋篆"}, "元結:author 袁滋:calligrapher/seal"),
        ({"责任者": "徐鉉撰並篆"}, "徐鉉:author+calligrapher/seal"),
        ({"责任者": "徐浩書；袁滋篆"}, "徐浩:calligrapher 袁滋:heading-writer"),
        ({"责任者": "袁滋篆", "书者": "徐浩"}, "袁滋:heading-writer 徐浩:calligrapher"),
        ({"责任者": "袁滋篆", "书体": "楷書"}, "袁滋:heading-writer"),
        ({"责任者": "徐浩書；袁滋篆", "题名": "崔公墓誌"}, "徐浩:calligrapher 袁滋:lid-writer"),
    ],
)
def test_a_bare_word_for_seal_script_is_the_text_unless_another_hand_wrote_that(cells, shares):
    assert makers(row(**cells).contributions) == shares


def test_the_same_holds_for_name_fields():
    assert makers(cnmarc("701#0$a袁滋$4篆").contributions) == "袁滋:calligrapher/seal"


@pytest.mark.parametrize(
    ("cell", "on_copy"),
    [
        ("（唐）懷素書；（明）文彭跋；（明）章藻刻", []),
        ("（唐）懷素書；（明）章藻刻；（明）文彭跋", ["文彭"]),
        ("（唐）懷素書；（清）王澍跋；（宋）安民刻", ["王澍"]),
        ("端方（舊藏），王澍（跋），安民（刻）", ["端方", "王澍"]),
    ],
)
def test_a_colophon_listed_before_the_engraver_was_cut_on_the_stone(cell, on_copy):
    assert values(row(责任者=cell), "copy_contributions.agent.name") == on_copy


@pytest.mark.parametrize(
    ("cell", "shares"),
    [
        ("畢沅重刊；王景桓鐫石", "畢沅:sponsor 王景桓:engraver"),
        ("知縣李賢上石", "李賢:sponsor"),
        ("章藻摹勒上石", "章藻:engraver"),
        ("虞世南書 楷書", "虞世南:calligrapher/regular"),
        ("顏真卿小字正書", "顏真卿:calligrapher/regular"),
        ("蔡有鄰隸", "蔡有鄰:calligrapher/clerical"),
        ("雍正御筆", "雍正:calligrapher"),
        ("唐玄宗（李隆基）書", "李隆基:calligrapher"),
        ("中村 不折 書", "中村不折:calligrapher"),
        ("楊, 守敬", "楊守敬:"),
        ("里松清俊", "里松清俊:"),
        ("米芾書 曲阜", "米芾:calligrapher"),
        ("米芾書在襄陽", "米芾:calligrapher"),
        ("蘇軾書 喜雨亭記", "蘇軾:calligrapher"),
        ("門人立", "-:sponsor"),
        ("藤原敏行書", ""),
        ("（明）王世貞監工", ""),
        ("御題御書", ""),
    ],
)
def test_only_people_become_people(cell, shares):
    assert makers(row(责任者=cell).contributions) == shares


@pytest.mark.parametrize("cell", ["『佚名』", "無撰人", "自撰", "王君", "五娘", "比丘尼", "邑子卅人"])
def test_a_word_for_no_name_or_a_form_of_address_in_a_column_of_names_is_nobody(cell):
    assert makers(row(撰者=cell).contributions) == "-:author"


def test_a_column_for_the_calligrapher_may_hold_only_the_script():
    assert makers(row(书者="隸書").contributions) == "-:calligrapher/clerical"


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        *[
            (cell, ["崔敬邕"])
            for cell in ("崔敬邕", "（北魏）崔敬邕", "魏故營州刺史崔敬邕", "崔君諱敬邕", "崔敬邕，博陵人")
        ],
        *[(cell, ["張玄"]) for cell in ("張玄，字黑女", "張玄（字黑女）", "張玄及妻陳氏", "張玄夫婦")],
        ("司馬景和妻孟敬訓", ["孟敬訓"]),
        ("元懷、元羽", ["元懷", "元羽"]),
        *[(cell, []) for cell in ("崔府君", "孟氏", "某", "未詳", "張□", "張玄妻陳氏", "張玄之女", "張玄（？）")],
    ],
)
def test_only_a_full_name_makes_a_person_commemorated(cell, names):
    description = row(志主=cell)
    assert (values(description, "commemorated.name"), description.text("commemorated")) == (names, [cell])
