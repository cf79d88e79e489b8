import pytest

from tapian.chinese.relations import find_relations, parse_targets, split_joint_title
from tapian.model.elements import Relation


def links(note):
    return [
        (link.relation.value, link.title or link.identifier, *([link.date.start_year] if link.date else []))
        for link in find_relations(note).values
    ]


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        (
            "撰人姓名據《全遼文》補。刻于唐天寶十一年四月廿二日《多寶塔感應碑》碑側",
            [("carved_with", "多寶塔感應碑", 752)],
        ),
        (
            "碑陰刻清康熙十五年二月十三日《塔爾布墓碑》，碑側刻金明昌五年二月八日劉仲遊詩，碑陽左上角刻清光緒二十年移碑題記。",
            [("carved_with", "塔爾布墓碑", 1676), ("carved_with", "劉仲遊詩", 1194), ("carved_with", "移碑題記", 1894)],
        ),
        ("刻於多寶塔碑陰", [("carved_with", "多寶塔碑")]),
        ("刻于多宝塔碑碑侧", [("carved_with", "多宝塔碑")]),
        ("刻在曹全碑之陰", [("carved_with", "曹全碑")]),
        ("此為《曹全碑》之碑陰", [("carved_with", "曹全碑")]),
        ("碑陰刻《心經》、《大悲咒》", [("carved_with", "心經"), ("carved_with", "大悲咒")]),
        ("碑陰刻《心經》，失拓", [("carved_with", "心經")]),
        ("與《無量壽經》同刻一石", [("carved_with", "無量壽經")]),
        ("與張大年題記合拓", [("rubbed_with", "張大年題記")]),
        ("與長孫無忌題名合拓", [("rubbed_with", "長孫無忌題名")]),
        ("与《史晨前碑》及《史晨后碑》合裱一册", [("mounted_with", "史晨前碑"), ("mounted_with", "史晨后碑")]),
        ("共八开，与《程夫人塔铭》合装", [("mounted_with", "程夫人塔铭")]),
        ("與D304:2合訂", [("bound_with", "D304:2")]),
        ("與《與郭僕射書》合訂", [("bound_with", "與郭僕射書")]),
        ("據《嶧山碑》翻刻", [("recut_from", "嶧山碑")]),
        ("此碑係錢泳據宋拓本九成宮醴泉銘重刻", [("recut_from", "九成宮醴泉銘")]),
        ("據嶧山碑原石拓本摹刻", [("recut_from", "嶧山碑")]),
        ("原石已佚，翻刻自《嶧山碑》", [("recut_from", "嶧山碑")]),
        ("據北大圖書館藏宋拓《昭仁寺碑》影印", [("facsimile_of", "昭仁寺碑")]),
        ("上海有正書局據《昭仁寺碑》影印", [("facsimile_of", "昭仁寺碑")]),
        ("碑陰刻心經", [("carved_with", "心經")]),
        ("據館藏B3499影印", [("facsimile_of", "B3499")]),
        ("附刻於《曹全碑》之後", [("appended_to", "曹全碑")]),
        ("碑末附刻清乾隆五年王澍跋", [("has_appendix", "王澍跋", 1740)]),
        ("龍門二十品之一", [("part_of", "龍門二十品")]),
        ("合拓：張大年題記；標識：D304：346", [("rubbed_with", "張大年題記")]),
    ],
)
def test_a_set_phrase_gives_a_link(note, expected):
    assert links(note) == expected


@pytest.mark.parametrize(
    "note",
    [
        *["偽刻。", "碑陰失拓。", "碑陰無字", "簽題：趙文敏公壽春堂記", "撰人姓名據《全遼文》補"],
        *["非據《嶧山碑》翻刻", "並非據嶧山碑翻刻", "未與《曹全碑》合拓", "與《曹全碑》不同石", "與曹全碑並非合刻"],
        *["碑陰未刻《心經》", "據《嶧山碑》翻刻之說不確", "舊說據《嶧山碑》翻刻，實非", "原與《曹全碑》合裱"],
        *[
            "碑陰刻題名",
            "碑側刻花紋",
            "碑額刻佛像",
            "碑陰刻宋人題記",
            "碑陰刻捐資人姓名",
            "碑陰刻門生故吏題名",
            "碑陰刻有文字",
        ],
        *["刻於碑陰", "刻於乾隆五年", "刻於泰山之陰", "刻於石碑之側", "與碑陰合拓", "與他碑合裱", "陽額合拓"],
        *["據宋拓本影印", "據北大圖書館藏宋拓本影印", "據原石翻刻", "據舊拓重刻", "據《金石錄》所載重刻"],
        *["正面刻釋迦牟尼像", "背面刻發願文", "碑側刻歷代遊人題記", "著名法帖之一", "與《曹全碑》合拓者另藏"],
        *["另有一本據《嶧山碑》翻刻", "《會稽刻石》據《嶧山碑》翻刻", "漢代名碑之一", "額題“與《甲碑》合刻”"],
    ],
)
def test_a_denial_or_a_phrase_that_names_no_work_gives_no_link(note):
    assert links(note) == []


@pytest.mark.parametrize("note", ["疑據《嶧山碑》翻刻", "或與《曹全碑》同石", "據《嶧山碑》翻刻？", "傳據嶧山碑重刻"])
def test_a_doubted_relation_is_reported_and_not_linked(note):
    parsed = find_relations(note)
    assert parsed.values == ()
    assert [finding.problem.code for finding in parsed.findings] == ["relation-doubtful"]


@pytest.mark.parametrize("separator", ["\n", " ", "；", "，", ""])
@pytest.mark.parametrize(
    ("relation", "words", "identifier", "title", "year"),
    [
        (Relation.CARVED_WITH, "清康熙十二年五月博博爾代墓碑（在編記錄之碑陰）", "D304：2", "博博爾代墓碑", 1673),
        (Relation.RUBBED_WITH, "清光緒二十年張大年題記（與在編記錄合拓）", "D304：346", "張大年題記", 1894),
        (Relation.PART_OF, "北魏龍門二十品（在編記錄所屬叢拓名）", "D305", "龍門二十品", 386),
        (Relation.FACSIMILE_OF, "昭仁寺碑（在編記錄據北大圖書館藏宋拓本影印）", "B3499", "昭仁寺碑", None),
    ],
)
def test_the_rules_examples_give_the_titles_that_the_rules_display(relation, words, identifier, title, year, separator):
    (link,) = parse_targets(f"{words}{separator}標識：{identifier}", relation).values
    assert (link.relation, link.title, link.identifier) == (relation, title, identifier)
    assert (link.date and link.date.start_year) == year


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("D304：2", [("", "D304：2")]),
        ("D304:2、D304:3；B3499", [("", "D304:2"), ("", "D304:3"), ("", "B3499")]),
        ("善2741", [("善2741", "善2741")]),
        ("曹全碑、《張遷碑》", [("曹全碑", ""), ("張遷碑", "")]),
        ("曹全碑（D12）；D13 張遷碑", [("曹全碑", "D12"), ("張遷碑", "D13")]),
        ("曹全碑\n標識：D12\n張遷碑\n標識：D13", [("曹全碑", "D12"), ("張遷碑", "D13")]),
        ("瞻近、龍保二帖", [("瞻近、龍保二帖", "")]),
        ("佛頂尊勝陀羅尼經幢（房山）", [("佛頂尊勝陀羅尼經幢（房山）", "")]),
        ("崇禎七年進士題名碑", [("崇禎七年進士題名碑", "")]),
        ("唐儉碑", [("唐儉碑", "")]),
        ("無", []),
        ("—", []),
    ],
)
def test_a_cell_names_targets_by_title_or_identifier(cell, expected):
    assert [(link.title, link.identifier) for link in parse_targets(cell, Relation.RUBBED_WITH).values] == expected


@pytest.mark.parametrize("cell", ["三希堂法帖卷三", "《三希堂法帖》卷三", "三希堂法帖（卷三）", "三希堂法帖；第三卷"])
def test_a_part_keeps_its_volume(cell):
    (link,) = parse_targets(cell, Relation.PART_OF).values
    assert (link.title, link.volume) == ("三希堂法帖", "三")


def test_an_address_and_a_label_are_read_from_the_cell():
    (link,) = parse_targets("翻刻底本：嶧山碑 https://example.org/rubbing/1", Relation.RELATED_RUBBING).values
    assert (link.relation, link.title, link.uri) == (Relation.RECUT_FROM, "嶧山碑", "https://example.org/rubbing/1")


def test_a_remark_without_a_target_is_reported():
    parsed = parse_targets("（在編記錄之碑陰）", Relation.CARVED_WITH)
    assert (parsed.values, [finding.value for finding in parsed.findings]) == ((), ["（在編記錄之碑陰）"])


@pytest.mark.parametrize(
    ("title", "works"),
    [
        ("妙义造像记·侯三娘造像记", ("妙义造像记", "侯三娘造像记")),
        ("上尊號碑・受禪表", ("上尊號碑", "受禪表")),
        ("保羅·馬丁墓碑·利瑪竇墓碑", ("保羅·馬丁墓碑", "利瑪竇墓碑")),
        *[
            (title, ())
            for title in ("曹全碑", "馬可·波羅紀念碑", "曹全碑·碑陰", "曹全碑·碑陰題名", "禮記·學記", "唐·多寶塔碑")
        ],
        *[(title, ()) for title in ("淳化閣帖·十七帖", "九成宮醴泉銘·宋拓本", "開成石經·周易殘石", "曹全碑·", "")],
    ],
)
def test_a_title_is_joint_only_if_each_side_of_the_dot_names_a_work(title, works):
    assert split_joint_title(title) == works


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("本刻屬「龍門四品」之一", [("part_of", "龍門四品")]),
        ("即龍門二十品之第三品", [("part_of", "龍門二十品")]),
        ("選自《停雲館帖》卷四", [("part_of", "停雲館帖")]),
        ("與《楊大眼造像記》同紙", [("rubbed_with", "楊大眼造像記")]),
        ("碑側有《吳充題名》", [("carved_with", "吳充題名")]),
        ("刻在無字碑之陰", [("carved_with", "無字碑")]),
        *[
            (note, [])
            for note in ("收入《石刻史料新編》第二冊", "後收入《停雲館帖》", "為清代著名叢帖之一", "非龍門四品之一")
        ],
        *[(note, []) for note in ("碑陰有題名，《金石萃編》著錄", "碑陰有字見《隸續》", "碑額有《漢故某君碑》")],
    ],
)
def test_a_collection_or_a_neighbour_is_linked_but_not_a_book_that_records_the_stone(note, expected):
    assert links(note) == expected
