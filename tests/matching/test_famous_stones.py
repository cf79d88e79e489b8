"""Catalogues join through the register, and the faces of one stone share it."""

import pytest

from tapian.storage.decisions import Decision
from tests.building import ask, fate, row, statements, stones, uri_of

STONE = "https://w3id.org/tapian/vocab/stone/"

pytestmark = pytest.mark.usefixtures("few_definitions")


def monuments(site):
    found = {}
    for artifact, number in ask(site, "[ tp:rubbingOf/tp:carvedOn ?a ; tp:record/dcterms:identifier ?b ]"):
        found.setdefault(artifact, []).append(number)
    return sorted(found.values())


def test_bare_titles_in_two_sources_are_one_dated_stone_with_evidence(empty_site, publish):
    publish(row("A", "乙瑛碑"), source="north")
    publish(row("B", "漢魯相乙瑛碑墨拓本 軸"), row("C", "百石卒史碑", 版刻="翻刻"), source="south")
    assert stones(empty_site) == [["A", "B"], ["C"]]
    pattern = (
        "[ skos:exactMatch ?a ; rdfs:label ?b ; tp:year ?c ; tp:script script:clerical ; tp:carvedOn/tp:province ?d ]"
    )
    assert ask(empty_site, pattern) == [
        (f"{STONE}yi-ying-bei", "乙瑛碑", "153", "https://w3id.org/tapian/vocab/province/shandong")
    ]
    assert ask(empty_site, "[ tp:property tp:year ; tp:origin ?origin ]") == [
        "https://w3id.org/tapian/vocab/origin/register"
    ]
    assert ask(empty_site, "[ tp:modelledOn ?entry ; tp:year [] ]") == []
    assert ask(empty_site, "[ tp:modelledOn ?entry ]") == [f"{STONE}yi-ying-bei"]


def test_a_stone_that_catalogues_date_in_two_ways_is_filed_under_the_registers_year(empty_site, publish):
    publish(row("A", "孔宙碑", 年代="東漢延熹六年"))
    assert ask(empty_site, "[ tp:year ?year ]") == ["163"]
    publish(row("B", "孔宙碑"))
    assert ask(empty_site, "[ tp:year ?a ; tp:startYear ?b ; tp:date/tp:startYear ?c ]") == [
        ("164", "164", "163"),
        ("164", "164", "164"),
    ]


@pytest.mark.parametrize(
    ("one", "other", "year"),
    [
        ("唐示例寺精舍碑銘並序", "示例寺精舍碑拓本", "唐開元十一年"),
        ("王士元墓誌", "北魏王士元墓志铭", "北魏正光四年"),
    ],
)
def test_other_stones_merge_on_a_distinctive_title_and_the_year(empty_site, publish, one, other, year):
    publish(row("A", one, 年代=year), row("B", other, 年代=year), row("C", other))
    assert stones(empty_site) == [["A", "B"], ["C"]]


@pytest.mark.parametrize(
    "title",
    [
        "亡宮墓誌",
        "王氏墓誌",
        "張君妻李氏墓誌",
        "☐鼎",
        "王□元墓誌",
        "示例山石經殘石",
        "示例山遊山詩（三）",
        "示例寺精舍碑上",
        "舍利塔銘",
        "孔子廟碑",
        "千字文",
    ],
)
def test_stock_titles_and_pieces_of_a_series_never_merge_on_a_year(empty_site, publish, title):
    publish(*[row(number, title, 年代="唐儀鳳三年") for number in "AB"])
    assert stones(empty_site) == [["A"], ["B"]]


@pytest.mark.parametrize(
    "titles",
    [
        ("孔宙碑", "漢孔宙碑陰", "孔宙碑額"),
        ("史晨前碑", "史晨後碑"),
        ("示例寺精舍碑", "示例寺精舍碑陰", "示例寺精舍碑碑側"),
        ("王士元墓誌銘", "王士元墓誌蓋"),
        ("示例寺精舍碑陰", "示例寺精舍碑額"),
    ],
)
def test_the_faces_of_a_stone_are_separate_inscriptions_on_one_artifact(empty_site, publish, titles):
    for number, title in enumerate(titles):
        publish(row(str(number), title))
    assert len(stones(empty_site)) == len(titles)
    assert len(monuments(empty_site)) == 1
    publish(row("0", "另一石"))
    assert ["0"] in monuments(empty_site)


def test_a_face_joins_no_stone_of_a_stock_title_another_date_or_another_source_nor_either_of_two(empty_site, publish):
    publish(
        *[row("A", "王氏墓誌"), row("B", "王氏墓誌蓋")],
        *[row("C", "王士元墓誌", 年代="唐"), row("D", "王士元墓誌蓋", 年代="明")],
        *[row("E", "李伯初墓誌", 年代="唐"), row("F", "李伯初墓誌", 年代="明"), row("G", "李伯初墓誌蓋")],
        row("H", "趙仲達墓誌"),
    )
    publish(row("I", "趙仲達墓誌蓋"), source="other")
    assert len(monuments(empty_site)) == 9


def test_a_numbered_sheet_is_a_part_of_its_whole(empty_site, publish):
    publish(row("A", "示例山遊山詩"), row("B", "示例山遊山詩（一）"), row("C", "示例山遊山詩（二）"))
    assert ask(empty_site, "[ tp:entry [ tp:volume ?a ; tp:part/tp:record/dcterms:identifier ?b ] ]") == [
        ("一", "B"),
        ("二", "C"),
    ]


def test_the_stone_of_a_record_that_turns_out_to_be_a_compilation_leads_to_it(empty_site, publish):
    publish(row("A", "舊拓魏誌"))
    old = [uri_of(empty_site, "A", path) for path in ("tp:rubbingOf", "tp:rubbingOf/tp:carvedOn")]
    publish(row("A", "舊拓魏誌五種", 年代="北魏"))
    assert [fate(empty_site, uri) for uri in old] == [(301, uri_of(empty_site, "A"))] * 2
    assert ask(empty_site, "[ a tp:Compilation ; tp:dateStatement ?date ]") == ["北魏"]


def test_a_record_that_a_curator_parted_from_the_famous_stone_takes_nothing_from_the_register(empty_site, publish):
    publish(row("A", "某碑"), row("B", "某碑"))
    paths = [uri_of(empty_site, one, "tp:rubbingOf").removeprefix("http://localhost:8000") for one in "AB"]
    empty_site.decide([Decision(*paths, "different")])
    dated = "[ tp:record/dcterms:identifier ?number ; tp:rubbingOf [ tp:year 185 ; skos:exactMatch [] ] ]"
    publish(row("A", "曹全碑"))
    assert ask(empty_site, dated) == ["A"]
    publish(row("B", "曹全碑"), row("C", "曹全碑"))
    assert (stones(empty_site), ask(empty_site, dated)) == ([["A"], ["B", "C"]], ["B", "C"])
    before = statements(empty_site)
    empty_site.rebuild()
    assert statements(empty_site) == before
    empty_site.decide([Decision(*paths, None)])
    assert stones(empty_site) == [["A", "B", "C"]]
