"""Which entry a record is tied to, and what it takes from it. The expected values are model-labelled."""

import pytest

from tapian.describe import describe
from tapian.model.claims import ClaimPolicy
from tapian.model.source import Row
from tapian.model.values import Origin
from tapian.register.stones import known_stones


def described(title, policy=None, **cells):
    return describe(Row((("题名", title), *cells.items())), policy=policy)


def ties(title, **cells):
    return [f"{one.tie} {known_stones()[one.entry].title}" for one in described(title, **cells).recognitions]


@pytest.mark.parametrize(
    ("title", "stone"),
    [
        ("乙瑛碑", "乙瑛碑"),
        ("百石卒史碑", "乙瑛碑"),
        ("後漢乙瑛碑墨拓本 軸", "乙瑛碑"),
        ("东汉永兴元年乙瑛碑拓片", "乙瑛碑"),
        ("乙瑛碑B", "乙瑛碑"),
        ("乙瑛碑 [A0123-02]", "乙瑛碑"),
        ("T-17 乙瑛碑", "乙瑛碑"),
        ("山東曲阜 乙瑛碑 明拓 “辟”字本", "乙瑛碑"),
        ("Yi Ying bei", "乙瑛碑"),
        ("Han Yi Ying bei ta pian", "乙瑛碑"),
        ("Rubbing of the Stele of Yi Ying (153 CE)", "乙瑛碑"),
        ("Ts'ao Ch'üan pei", "曹全碑"),
        ("Cao Quan Stele 曹全碑", "曹全碑"),
        ("礼器碑并阴", "禮器碑"),
        ("禮器碑（碑陽）", "禮器碑"),
        ("西狭頌 旧拓 剪装本", "西狹頌"),
        ("唐 顔真卿 楷書 多宝塔碑", "多寶塔碑"),
        ("宋拓歐陽率更九成宮醴泉銘冊", "九成宮醴泉銘"),
        ("呉 伝皇象 天発神讖碑", "天發神讖碑"),
        ("魏故使持節東徐州刺史元楨之墓誌銘並序", "元楨墓誌"),
        ("宋故建威將軍劉懷民墓誌銘", "劉懷民墓誌"),
        ("雲峰山刻石(一)–論經書詩", "論經書詩"),
        ("紀泰山銘（二）", "紀泰山銘"),
        ("隋皇甫誕碑", "皇甫誕碑"),
    ],
)
def test_a_title_is_recognised_through_its_dress(title, stone):
    assert ties(title) == [f"same {stone}"]


@pytest.mark.parametrize(
    ("title", "cells", "tie"),
    [
        ("孔宙碑陰", {}, "face 孔宙碑"),
        ("孔宙碑", {"部位": "碑陰"}, "face 孔宙碑"),
        ("孔宙碑：碑額", {}, "face 孔宙碑"),
        ("Kong Zhou bei yin", {}, "face 孔宙碑"),
        ("曹全碑", {"版刻": "翻刻"}, "copy 曹全碑"),
        ("曹全碑", {"版刻": "偽刻"}, "copy 曹全碑"),
        ("曹全碑（翻刻本）", {}, "copy 曹全碑"),
        ("清重刻曹全碑", {}, "copy 曹全碑"),
        ("何紹基臨張遷碑", {"年代": "清同治元年"}, "copy 張遷碑"),
        ("張遷碑 臨本", {}, "copy 張遷碑"),
        ("戲鴻堂法書卷四·九成宮醴泉銘", {}, "copy 九成宮醴泉銘"),
        ("定武本蘭亭敘", {}, "part 蘭亭序"),
        ("嶧山碑", {}, "part 嶧山碑"),
        ("熹平石經周易殘石", {}, "part 熹平石經"),
        ("孔子廟碑", {"年代": "三國魏黃初元年"}, "same 孔羨碑"),
        ("聖教序", {"责任者": "懷仁集王羲之書"}, "same 集王聖教序"),
        ("孔宙碑", {"年代": "延熹六年"}, "same 孔宙碑"),
        ("某碑", {"别名": "曹全碑"}, "same 曹全碑"),
    ],
)
def test_the_tie_says_what_the_record_is_to_the_entry(title, cells, tie):
    assert ties(title, **cells) == [tie]


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("孔子廟碑", {}),
        ("唐孔子廟碑", {}),
        ("曹全碑", {"年代": "清光緒二年"}),
        ("曹全碑", {"年代": "東漢中平三年"}),
        ("唐曹全碑", {}),
        ("曹全碑", {"出土地点": "山東曲阜"}),
        ("多寶塔碑", {"责任者": "柳公權書"}),
        ("多寶塔碑", {"书体": "篆書"}),
        ("重修少林寺碑", {}),
        ("王曹全碑", {}),
        ("吳某縣侯相谷府君碑", {}),
        ("曹全碑跋", {}),
        ("曹全碑（某氏刻本）", {}),
        ("曹全碑 釋文", {}),
        ("曹全碑集聯", {}),
        ("曹全碑", {"附注": "或為翻刻本"}),
        ("曹全碑", {"附注": "吳大澂節臨"}),
        ("Copy after the Cao Quan Stele", {}),
        ("Tang Cao Quan bei", {}),
        ("舍利塔銘", {}),
        ("曹全碑", {"资源类型": "題跋"}),
    ],
)
def test_a_title_that_is_not_one_entrys_alone_or_a_record_that_disagrees_is_tied_to_nothing(title, cells):
    made = described(title, **cells)
    assert (made.recognitions, [one for one in made.evidence.values() if one.origin is Origin.REGISTER]) == ([], [])


def test_a_disagreement_is_reported_with_the_registers_date():
    (finding,) = [
        one for one in described("曹全碑", 年代="中平三年").findings if one.problem.code == "register-disagrees"
    ]
    assert finding.detail == "曹全碑 東漢中平二年（185）: date"


def test_the_register_fills_only_what_is_empty():
    made = described("九成宮醴泉銘", 责任者="欧阳询书", 年代="唐")
    assert [one.agent.name for one in made.contributions] == ["欧阳询", "魏徵"]
    assert [(one.start_year, one.end_year) for one in made.dates] == [(618, 907), (632, 632)]
    assert made.evidence[made.dates[1]].origin is Origin.REGISTER


def test_what_only_looks_like_a_dynasty_in_a_famous_name_is_not_read():
    assert [one.dynasty for one in described("隋皇甫誕碑").dates] == ["dynasty/tang"]


@pytest.mark.parametrize("title", ["孔宙碑陰", "曹全碑（翻刻本）", "蘭亭序", "嶧山碑"])
def test_a_reverse_a_recut_and_a_text_of_many_cuttings_take_no_date_and_no_maker(title):
    made = described(title)
    assert (made.dates, made.contributions) == ([], [])


def test_a_compilation_is_tied_to_each_of_its_stones_and_has_none_of_its_own():
    for title in ("乙瑛碑禮器碑合冊", "乙瑛碑 禮器碑"):
        assert ties(title) == ["gathers 乙瑛碑", "gathers 禮器碑"]
        assert not described(title).has_stone
    assert not described("舊拓魏誌五種").has_stone
    assert described("晉唐小楷九種").has_stone


def test_a_curator_can_refuse_the_entry_or_one_of_its_values_or_overrule_a_disagreement():
    refused = described("曹全碑", ClaimPolicy(accepted={"stone/cao-quan-bei": False}))
    assert (refused.recognitions, refused.dates) == ([], [])
    undated = described("曹全碑", ClaimPolicy(accepted={"date/stone/185": False}))
    assert (len(undated.recognitions), undated.dates) == (1, [])
    overruled = described("曹全碑", ClaimPolicy(accepted={"stone/cao-quan-bei": True}), 年代="中平三年")
    assert (len(overruled.recognitions), [one.start_year for one in overruled.dates]) == (1, [186])
