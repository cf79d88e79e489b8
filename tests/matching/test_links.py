import pytest

from tapian import Site
from tests.building import OWN_WORDS, ask, codes, fate, related, row, rubbing, sheet, statements, stones, uri_of

pytestmark = pytest.mark.usefixtures("few_definitions")


@pytest.mark.parametrize(
    ("column", "forward", "back"),
    [
        ("合刻", "tp:carvedWith", "tp:carvedWith"),
        ("附刻", "(tp:appendedTo|tp:hasAppendix)", "(tp:appendedTo|tp:hasAppendix)"),
        ("合拓", "tp:rubbedWith", "tp:rubbedWith"),
        ("合裱", "tp:mountedWith", "tp:mountedWith"),
        ("合订", "tp:boundWith", "tp:boundWith"),
        ("丛编", "tp:partOf", "tp:hasPart"),
        ("子目", "tp:hasPart", "tp:partOf"),
        ("翻刻底本", "tp:recutFrom", "tp:recutAs"),
        ("影印底本", "tp:facsimileOf", "tp:hasFacsimile"),
        ("相关拓片", "tp:relatedRubbing", "tp:relatedRubbing"),
    ],
)
def test_a_relation_column_links_by_identifier_shelfmark_or_title_in_both_directions(
    empty_site, publish, column, forward, back
):
    publish(
        row("A1", "甲一碑", **{column: "B1"}),
        row("A2", "甲二碑", **{column: "D304：2"}),
        row("A3", "甲三碑", **{column: "张大年题记"}),
        row("B1", "乙一碑"),
        row("B2", "乙二碑", 典藏号="D304:2"),
        row("B3", "張大年題記"),
    )
    pairs = {("甲一碑", "乙一碑"), ("甲二碑", "乙二碑"), ("甲三碑", "張大年題記")}
    assert pairs <= set(related(empty_site, forward))
    assert {(b, a) for a, b in pairs} <= set(related(empty_site, back))
    assert ask(empty_site, "?x a tp:Reference") == []


def test_a_missing_target_is_kept_by_its_label_and_links_up_when_it_arrives(empty_site, publish):
    report = publish(row("P1", "始平公造像記", 丛编="龍門二十品"), row("P2", "楊大眼造像記", 丛编="龍門二十品"))
    (reference,) = ask(empty_site, "?x a tp:Reference")
    assert codes(report)["target-missing"] == 2
    assert related(empty_site, "tp:hasPart") == [("龍門二十品", "始平公造像記"), ("龍門二十品", "楊大眼造像記")]

    publish(row("W", "龙门二十品"))
    whole = uri_of(empty_site, "W")
    assert ask(empty_site, "?x a tp:Compilation") == [whole]
    assert fate(empty_site, reference) == (301, whole)

    publish(row("P1", "始平公造像記", 丛编="龍門二十品"), row("P2", "楊大眼造像記", 丛编="龍門二十品"), replace=True)
    assert (fate(empty_site, reference), fate(empty_site, whole)) == (303, 410)


def test_an_ambiguous_target_is_reported_and_not_picked(empty_site, publish):
    report = publish(row("A", "甲碑", 合拓="張大年題記"), row("B", "張大年題記"), row("C", "張大年題記"))
    (remark,) = (one for one in report.remarks() if one.finding.problem.code == "target-ambiguous")
    assert (remark.key, remark.location.number) == ("A", 2)
    assert sorted(remark.finding.detail.split("; ")) == ["張大年題記 (B)", "張大年題記 (C)"]
    assert ask(empty_site, "?x a tp:Rubbing ; tp:rubbedWith [ a tp:Rubbing ]") == []


def test_the_date_in_a_link_tells_namesakes_apart(empty_site, publish):
    publish(
        row("A", "甲碑", 合拓="清光緒二十年張大年題記"),
        row("B", "張大年題記", 金石年代="清光緒二十年"),
        row("C", "張大年題記", 金石年代="清光緒九年"),
    )
    assert uri_of(empty_site, "A", "tp:rubbedWith") == uri_of(empty_site, "B")


def test_a_number_links_only_within_its_source(empty_site, publish):
    publish(row("7", "他館的碑"), source="other")
    publish(rubbing("1", "甲帖", "461$07"))
    assert ask(empty_site, "[] tp:partOf [ a ?kind ]") == ["https://w3id.org/tapian/ontology#Reference"]


@pytest.mark.parametrize("origins", [OWN_WORDS])
def test_inscriptions_carved_together_share_one_artifact_as_long_as_a_record_says_so(empty_site, publish):
    publish(
        row("A", "多寶塔感應碑", 金石年代="唐天寶十一載"),
        row("B", "劉仲遊詩", 金石年代="金明昌五年", 金石附注="刻于《多寶塔感應碑》碑側"),
    )
    assert ask(empty_site, "[ a tp:Artifact ; rdfs:label ?label ]") == ["多寶塔感應碑"]
    assert stones(empty_site) == [["A"], ["B"]]
    publish(row("B", "劉仲遊詩"))
    assert len(ask(empty_site, "?x a tp:Artifact")) == 2


def test_parts_keep_their_volume_and_order_whichever_end_states_them(empty_site, publish):
    publish(
        row(
            "W",
            "三希堂法帖",
            子目="卷1/1 薦季直表（三國魏）鍾繇書\n卷1/2 快雪帖（晉）王羲之書\n卷2/1 袁生帖（晉）王羲之書",
        ),
        row("P", "快雪帖", 丛编="三希堂法帖"),
    )
    entries = ask(empty_site, "[] tp:entry [ tp:position ?a ; tp:volume ?b ; tp:part/rdfs:label ?c ]")
    assert [(volume, title) for _, volume, title in entries] == [("1", "薦季直表"), ("1", "快雪帖"), ("2", "袁生帖")]
    assert uri_of(empty_site, "P", "tp:partOf") == uri_of(empty_site, "W")
    assert len(ask(empty_site, "[] tp:entry ?entry")) == 3


def test_a_listed_part_is_not_its_namesake_in_another_compilation(empty_site, publish):
    publish(row("W", "三希堂法帖", 子目="千字文"), row("V", "墨妙軒法帖"), row("P", "千字文", 丛编="墨妙軒法帖"))
    assert uri_of(empty_site, "P", "tp:partOf") == uri_of(empty_site, "V")


def test_upward_and_downward_marc_links_meet(empty_site, publish):
    publish(
        rubbing("W", "東書堂法帖", "463$1001P2", hierarchy="1"),
        rubbing("P1", "東都帖", "461$1001W$12001 $a東書堂法帖$v卷一", level="a", hierarchy="2"),
        rubbing("P2", "江叔帖", level="a", hierarchy="2"),
    )
    assert related(empty_site, "tp:hasPart") == [("東書堂法帖", "東都帖"), ("東書堂法帖", "江叔帖")]
    assert ask(empty_site, "[] tp:entry/tp:volume ?volume") == ["一"]


def test_recuts_of_one_title_link_to_the_original_and_not_to_each_other(empty_site, publish):
    recut = {"版刻": "翻刻", "翻刻底本": "九成宮醴泉銘"}
    publish(row("R1", "九成宮醴泉銘", **recut), row("R2", "九成宮醴泉銘", **recut))
    assert ask(empty_site, "[] tp:recutFrom ?x . ?x a tp:Inscription") == []
    publish(row("O", "九成宮醴泉銘", 版刻="原刻"))
    assert set(ask(empty_site, "[] tp:recutFrom ?x")) == {uri_of(empty_site, "O", "tp:rubbingOf")}


def test_a_link_to_a_stone_is_not_ambiguous_when_its_rubbings_are_merged(empty_site, publish):
    stone = {"金石年代": "唐貞觀六年四月", "责任者": "魏徵撰；歐陽詢書"}
    report = publish(
        row("O1", "九成宮醴泉銘", **stone),
        row("O2", "九成宮醴泉銘", **stone),
        row("R", "秦刻本", 翻刻底本="九成宮醴泉銘"),
    )
    assert "target-ambiguous" not in codes(report)
    assert related(empty_site, "tp:recutFrom") == [("秦刻本", "九成宮醴泉銘")]


def test_a_facsimile_shows_the_stone_of_its_rubbing(empty_site, publish):
    publish(row("F", "昭仁寺碑", 影印版本="珂羅版影印本", 影印底本="B3499"), row("R", "昭仁寺碑", 典藏号="B3499"))
    assert stones(empty_site) == [["F", "R"]]


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param([row("A", "妙義造像記", 合刻="造像記"), row("B", "造像記")], id="a title that names only a kind"),
        pytest.param(
            [row("A", "甲碑", 金石所在地="四川廣元", 合刻="乙山碑"), row("B", "乙山碑", 金石所在地="河南洛陽")],
            id="another place",
        ),
        pytest.param([row("A", "洛神賦", 丛编="洛神賦"), row("B", "洛神賦", 丛编="洛神賦")], id="a fellow part"),
        pytest.param(
            [row("A", "甲帖", 子目="千字文"), row("B", "乙帖", 子目="千字文"), row("C", "千字文")],
            id="a part that two wholes list",
        ),
        pytest.param(
            [row("A", "甲帖", 相关拓片="宋紹興元年蘭亭序"), row("B", "蘭亭序", 金石年代="清乾隆十年翻刻")],
            id="a recut of another date",
        ),
    ],
)
def test_a_title_does_not_link_where_something_speaks_against_it(publish, rows):
    assert codes(publish(*rows))["target-missing"] == sum(
        len(one.keys() & {"合刻", "丛编", "子目", "相关拓片"}) for one in rows
    )


def test_a_date_leads_a_recut_to_the_recut_that_it_was_cut_from(empty_site, publish):
    publish(
        row("O", "嶧山碑", 金石年代="秦始皇二十八年"),
        row("S", "嶧山碑", 金石年代="北宋淳化四年翻刻", 翻刻底本="嶧山碑"),
        row("Y", "嶧山碑", 金石年代="元至元二十九年翻刻", 翻刻底本="宋淳化四年嶧山碑"),
    )
    assert ask(empty_site, "[ tp:year ?a ; tp:recutFrom/tp:year ?b ]") == [("1292", "993"), ("993", "-218")]


def test_the_title_settles_a_number_that_two_records_have_and_queries_one_that_it_contradicts(empty_site, publish):
    report = publish(
        row("5", "曹全碑"),
        row("6", "張遷表頌", 典藏号="5"),
        row("A", "甲碑", 合裱="張遷表頌；標識：5"),
        row("B", "乙碑", 合裱="石門銘；標識：6"),
    )
    assert uri_of(empty_site, "A", "tp:mountedWith") == uri_of(empty_site, "6")
    assert codes(report)["target-title-differs"] == 1


def test_the_order_of_records_and_of_imports_does_not_matter(empty_site, publish, tmp_path):
    rows = [
        row("A", "甲碑", 合刻="乙碑", 丛编="W"),
        row("B", "乙碑", 金石年代="唐開元十年五月", 责任者="李邕書"),
        row("C", "乙碑", 金石年代="唐開元十年五月", 责任者="（唐）李邕書"),
        row("W", "唐碑集拓", 子目="丙碑"),
        row("D", "丙碑", 翻刻底本="乙碑"),
    ]
    publish(*rows)
    other = Site.create(tmp_path / "other")
    for one in reversed(rows):
        other.import_files(sheet(tmp_path, one))
    assert statements(other) == statements(empty_site)


@pytest.mark.parametrize(
    ("code", "rows"),
    [
        ("part-cycle", [row("A", "甲帖", 丛编="B"), row("B", "乙帖", 丛编="C"), row("C", "丙帖", 丛编="A")]),
        ("recut-cycle", [row("A", "甲碑", 翻刻底本="B"), row("B", "乙碑", 翻刻底本="A")]),
        (
            "recut-older-than-model",
            [row("A", "甲碑", 金石年代="北宋淳化四年翻刻", 翻刻底本="B"), row("B", "乙碑", 金石年代="明萬曆二年")],
        ),
        (
            "rubbing-older-than-stone",
            [row("A", "甲碑", 金石年代="明萬曆二年"), row("B", "甲碑", 版本="宋拓", 影印底本="A")],
        ),
        ("leader-at-odds", [rubbing("A", "甲帖", "461$0B", hierarchy="0"), rubbing("B", "乙帖", hierarchy="1")]),
        ("leader-at-odds", [rubbing("A", "甲帖", level="a", hierarchy="2")]),
    ],
)
def test_records_that_contradict_each_other_are_reported_and_still_published(publish, code, rows):
    report = publish(*rows)
    assert code in codes(report)
    assert report.published == len(rows)
    assert codes(publish(*rows))[code] == codes(report)[code]


def test_sound_records_raise_none_of_those_findings(publish):
    report = publish(
        rubbing("W", "乙帖", "210$d北宋淳化三年", "205$a明拓", hierarchy="1"),
        rubbing("P", "甲帖", "461$0W", level="a", hierarchy="2"),
        rubbing("R", "丙帖", "210$d明萬曆二年翻刻", "305$a據《乙帖》翻刻"),
    )
    contradictions = {
        "part-cycle",
        "recut-cycle",
        "recut-older-than-model",
        "rubbing-older-than-stone",
        "leader-at-odds",
    }
    assert not contradictions & codes(report).keys()


def test_a_record_that_is_part_of_itself_is_held_back(publish):
    report = publish(rubbing("A", "甲帖", "461$0A"), rubbing("B", "乙帖"))
    assert (report.held_back, report.published) == (1, 1)
