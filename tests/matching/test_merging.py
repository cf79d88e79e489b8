import csv

import openpyxl
import pytest

from tapian import TapianError
from tapian.reporting.review_sheet import export_review, import_review
from tests.building import OWN_WORDS, ask, fate, row, stones, uri_of

pytestmark = pytest.mark.usefixtures("few_definitions")

CAO_QUAN = {"金石年代": "東漢中平二年十月"}
TWO_SIZES = row("A", "曹全碑", 尺寸="182×84厘米"), row("B", "曹全碑", 尺寸="180×83厘米")
ONE_DAY = {"金石年代": "北魏孝昌二年四月八日"}
PREFACE = {"金石年代": "東晉永和九年三月三日", "责任者": "王羲之撰並書"}


@pytest.fixture
def origins():
    return OWN_WORDS


def test_rubbings_of_one_stone_share_an_inscription_across_sources_and_scripts(empty_site, publish):
    publish(row("late", "曹全碑", 版本="清道光七年拓", **CAO_QUAN), source="north")
    publish(row("early", "曹全碑墨拓本", 版本="明拓", 金石年代="东汉中平二年十月"), source="south")
    found = ask(empty_site, "[ tp:rubbingOf/tp:year 185 ; tp:earliestImpressionYear ?a ; tp:record/tp:source ?b ]")
    assert found == [("1368", "south"), ("1827", "north")]
    assert stones(empty_site) == [["early", "late"]]
    assert len(ask(empty_site, "[ a tp:Inscription ; rdfs:label ?label ]")) == 1
    assert len(ask(empty_site, "?x a tp:Artifact")) == 1


@pytest.mark.parametrize(
    ("one", "other"),
    [
        pytest.param(row("A", "曹全碑"), row("B", "曹全碑"), id="a title alone"),
        pytest.param(
            row("A", "重修文廟碑", 金石年代="清乾隆十年"),
            row("B", "重修文廟碑", 金石年代="清乾隆十年"),
            id="title and year",
        ),
        pytest.param(row("A", "造像記", **ONE_DAY), row("B", "造像記", **ONE_DAY), id="a common title on one day"),
        pytest.param(row("A", "張君墓誌", **ONE_DAY), row("B", "張君墓誌", **ONE_DAY), id="a bare surname"),
        pytest.param(row("A", "蘭亭序", **PREFACE), row("B", "蘭亭序", **PREFACE), id="a text that was often cut"),
        pytest.param(row("A", "曹全碑", **CAO_QUAN), row("B", "曹全碑", 版刻="翻刻", **CAO_QUAN), id="a recut"),
        pytest.param(
            row("A", "曹全碑", 版刻="翻刻", **CAO_QUAN),
            row("B", "曹全碑", 版刻="翻刻", **CAO_QUAN),
            id="undated recuts",
        ),
        pytest.param(
            row("A", "曹全碑", 金石刻立地点="陝西合陽", **CAO_QUAN),
            row("B", "曹全碑", 金石刻立地点="山東曲阜", **CAO_QUAN),
            id="two places",
        ),
        pytest.param(
            row("A", "司馬德墓誌", 首题="唐故王府君夫人司馬氏墓誌銘並序", **ONE_DAY),
            row("B", "司馬德墓誌", 首题="大唐故李公妻河內司馬氏墓誌銘", **ONE_DAY),
            id="two opening titles",
        ),
        pytest.param(row("A", "重修關帝廟碑", **CAO_QUAN), row("B", "重修關帝廟碑", **CAO_QUAN), id="a local occasion"),
        pytest.param(row("A", "曹全碑：碑陽", **CAO_QUAN), row("B", "曹全碑：碑陰", **CAO_QUAN), id="two faces"),
        pytest.param(row("A", "曹全碑", **CAO_QUAN), row("B", "曹全碑", 版刻="偽刻", **CAO_QUAN), id="a forgery"),
        pytest.param(
            row("A", "曹全碑", **CAO_QUAN),
            row("B", "曹全碑", 金石附注="原石已佚，清乾隆間重刻", **CAO_QUAN),
            id="a recut by its note",
        ),
        pytest.param(
            row("A", "張遷碑", **CAO_QUAN),
            row("B", "張遷碑", 影印底本="A", **ONE_DAY),
            id="a facsimile of another date",
        ),
    ],
)
def test_stones_stay_apart_without_conclusive_evidence(empty_site, publish, one, other):
    publish(one, other)
    assert stones(empty_site) == [["A"], ["B"]]


def test_a_record_that_could_be_either_of_two_stones_joins_neither(empty_site, publish):
    stone = {"金石年代": "清乾隆十年五月三日", "责任者": "張照書"}
    publish(row("A", "重修文廟碑", 金石刻立地点="山東曲阜", **stone), row("C", "重修文廟碑", **stone))
    assert stones(empty_site) == [["A", "C"]]
    publish(row("B", "重修文廟碑", 金石刻立地点="河南洛陽", **stone))
    assert stones(empty_site) == [["A"], ["B"], ["C"]]


def test_a_facsimile_joins_its_one_model_even_a_recut_but_never_two(empty_site, publish):
    publish(
        row("A", "蘭亭序", 版刻="翻刻"),
        row("B", "蘭亭序"),
        row("F", "蘭亭序", 影印底本="A"),
        row("G", "蘭亭二種", 影印底本="A；B"),
    )
    assert stones(empty_site) == [["A", "F"], ["B"]]  # G gathers two stones, and has none of its own


def test_a_merged_uri_redirects_and_outlives_the_record_that_minted_it(empty_site, publish):
    publish(row("A", "曹全碑"), row("B", "曹全碑"))
    minted = {uri_of(empty_site, number, "tp:rubbingOf"): number for number in "AB"}
    first, second = sorted(minted)
    publish(row("A", "曹全碑", **CAO_QUAN), row("B", "曹全碑", **CAO_QUAN))
    assert (fate(empty_site, first), fate(empty_site, second)) == (303, (301, first))
    publish(row(minted[second], "曹全碑", **CAO_QUAN), replace=True)
    assert (fate(empty_site, first), fate(empty_site, second)) == ((301, second), 303)


def people(site):
    return ask(site, "[ a tp:Person ; rdfs:label ?name ]")


def test_one_person_is_one_uri_across_scripts_and_a_change_of_dynasty(empty_site, publish):
    publish(
        row("A", "西林道場碑", 责任者="歐陽詢撰", 金石年代="隋大業十三年"),
        row("B", "化度寺碑", 责任者="欧阳询书", 金石年代="唐貞觀五年"),
        row("C", "九成宮醴泉銘", 责任者="（唐）歐陽詢書"),
        row("D", "千字文", 责任者="歐陽詢書"),
    )
    assert people(empty_site) == ["歐陽詢"]
    assert ask(empty_site, "[ a tp:Person ; skos:altLabel ?name ]") == ["欧阳询"]


def test_the_standard_traditional_spelling_is_the_label(empty_site, publish):
    publish(*[row(name, "甲碑", 责任者=f"（唐）{name}書") for name in ("颜真卿", "顏真卿", "顔真卿", "魏征", "魏徵")])
    assert people(empty_site) == ["顏真卿", "魏徵"]


def test_namesakes_of_different_dynasties_stay_apart(empty_site, publish):
    publish(
        row("A", "甲碑", 责任者="（漢）王升撰"),
        row("B", "乙碑", 责任者="（清）王升撰"),
        row("C", "丙碑", 责任者="太宗撰", 金石年代="唐貞觀十年"),
        row("D", "丁碑", 责任者="太宗撰", 金石年代="北宋淳化三年"),
    )
    assert people(empty_site) == ["太宗", "太宗", "王升", "王升"]


def test_the_tracer_of_a_recut_lived_when_it_was_cut(empty_site, publish):
    publish(
        row("A", "壽春堂記", 责任者="趙孟頫書；黃錫彤重摹", 金石年代="元延祐三年書；清光緒九年翻刻"),
        row("B", "甲帖", 责任者="（元）趙孟頫書；（清）黃錫彤書"),
    )
    assert people(empty_site) == ["趙孟頫", "黃錫彤"]


@pytest.fixture
def review(empty_site, tmp_path):
    """Exports the sheet and returns its rows; given a word, writes it in the first row and imports the sheet."""

    def run(word=None):
        file = tmp_path / "review.csv"
        export_review(empty_site, file)
        with file.open(encoding="utf-8-sig", newline="") as text:
            header, *rows = csv.reader(text)
        if word:
            rows[0][0] = word
            with file.open("w", encoding="gb18030", newline="") as text:
                csv.writer(text).writerows([header, *rows])
            import_review(empty_site, file)
        return [dict(zip(header, cells, strict=True)) for cells in rows]

    return run


def test_a_decision_merges_outlives_a_new_import_and_can_be_undone(empty_site, publish, review):
    rows = row("A", "龍藏寺碑", 责任者="張公禮撰", 金石年代="隋開皇六年"), row("B", "龙藏寺碑", 责任者="张公礼撰")
    publish(*rows)
    suggestion, *_ = review("相同")
    assert suggestion["For 相符之处"] == "title 题名; author 撰者"
    assert "隋開皇六年" in suggestion["About A 甲的情况"] + suggestion["About B 乙的情况"]
    assert stones(empty_site) == [["A", "B"]]

    publish(rows[0], replace=True)
    publish(rows[1] | {"题名": "隋龍藏寺碑"})
    assert stones(empty_site) == [["A", "B"]]

    assert review("undo")[0]["State 状态"] == "decided: same 已定为相同"
    assert stones(empty_site) == [["A"], ["B"]]
    assert review()[0]["State 状态"] == "suggested 待审"


def test_deciding_against_a_merge_takes_out_that_record_alone(empty_site, publish, review):
    publish(*[row(number, "曹全碑", **CAO_QUAN) for number in "ABCD"])
    leaving = review("different")[0]["URI of A 甲的URI"]
    assert sorted(map(len, stones(empty_site))) == [1, 3]
    assert len(ask(empty_site, f"?x tp:rubbingOf <{leaving}>")) == 1
    assert "suggested 待审" not in [one["State 状态"] for one in review()]


def test_two_people_can_be_decided_to_be_one(empty_site, publish, review):
    publish(row("A", "蘭亭序", 责任者="（晉）王羲之書"), row("B", "聖教序", 责任者="王羲之書", 金石年代="唐咸亨三年"))
    assert people(empty_site) == ["王羲之", "王羲之"]
    review("same")
    assert people(empty_site) == ["王羲之"]


def test_a_bad_row_refuses_the_whole_sheet_and_names_its_place(empty_site, publish, review, tmp_path):
    publish(*TWO_SIZES)
    with pytest.raises(TapianError, match=r"review\.csv, row 2: the decision must be .* not 'perhaps'"):
        review("perhaps")
    file = tmp_path / "review.csv"
    file.write_bytes(file.read_bytes().replace(b"perhaps", b"same"))
    publish(row("B", "曹全碑", 版刻="翻刻"))
    with pytest.raises(TapianError, match="row 2: a recut is never merged with its original"):
        import_review(empty_site, file)


def test_a_recut_that_only_its_original_names_cannot_be_decided_the_same(empty_site, publish, review):
    publish(row("A", "嶧山碑", 翻刻为="嶧山刻石", 尺寸="1×2厘米"), row("B", "嶧山刻石", 别名="嶧山碑", 尺寸="2×2厘米"))
    with pytest.raises(TapianError, match="row 2: these cannot be merged"):
        review("same")
    with pytest.raises(TapianError, match="holds decisions that were not imported"):
        review()


def test_a_rollback_keeps_the_decisions_made_while_that_release_stood(empty_site, publish, review):
    publish(*TWO_SIZES)
    review("different")
    publish(row("C", "張遷碑"))
    empty_site.rollback()
    assert [one["State 状态"] for one in review()] == ["decided: different 已定为不同"]


def test_the_workbook_keeps_a_title_as_text_and_comes_back(empty_site, publish, tmp_path):
    publish(*(one | {"题名": "=1+1曹全碑"} for one in TWO_SIZES))
    file = tmp_path / "review.xlsx"
    assert export_review(empty_site, file) == 1
    workbook = openpyxl.load_workbook(file)
    assert (workbook.active["D2"].value, workbook.active["D2"].data_type) == ("=1+1曹全碑", "s")
    workbook.active["A2"] = "same 相同"
    workbook.save(file)
    assert import_review(empty_site, file).decided == 1
    assert stones(empty_site) == [["A", "B"]]


def test_the_two_long_zang_si_rows_of_shanghai_are_merged_or_suggested(empty_site, shared, review):
    empty_site.import_files(shared / "data/catalogues/shanghai.csv")
    pairs = [(one["A 甲"], one["B 乙"]) for one in review()]
    assert ("龙藏寺碑", "龙藏寺碑") in pairs


@pytest.mark.parametrize(("name", "rows"), [("jinshilu", 1390), ("taipei", 64)])
@pytest.mark.slow
def test_no_two_stones_of_a_real_catalogue_are_merged(empty_site, shared, name, rows):
    empty_site.import_files(shared / f"data/catalogues/{name}.csv")
    assert len(ask(empty_site, "?x a tp:Rubbing")) == len(ask(empty_site, "?x a tp:Inscription")) == rows
