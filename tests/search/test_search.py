"""What a reader finds by typing, and in which order."""

import csv
from collections import defaultdict

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tapian import Site
from tapian.search import Query, search
from tests.building import OWN_WORDS, marc, row, rubbing, sheet

ROWS = [
    row("1", "多寶塔碑", 责任者="岑勛撰；顏真卿書", 金石年代="唐天寶十一載", 典藏号="D304:2"),
    row("2", "顏真卿墓誌", 金石年代="清乾隆十年", 典藏号="D304:21"),
    row("3", "重修祠堂記", 录文="維年月日，謹以清酌祭于\n太師顏真卿之靈。" + "嗚呼哀哉" * 10, 金石年代="東漢中平二年"),
    row("4", "曹全碑", 别名="郃陽令碑", 金石年代="清光緒二年", 典藏号="A1", 关键词="黃巾"),
    row("5", "曹全碑陰", 金石年代="東漢中平二年", 附注='Gift of Édouard Chavannes; "NEAR" the gate, C:\\new'),
    row("6", "呂𠮷\ue123造像", 金石刻立地点="陝西西安", 典藏号="K9"),
    row("7", "阿育王寺碑", 附注="與曹全碑同時入藏", 金石年代="秦始皇二十八年", 获得方式="購自琉璃廠，人民幣7351元"),
]


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    site = Site.create(folder / "site", read_from=OWN_WORDS)
    site.import_files(sheet(folder, *ROWS))
    with site.release() as release:
        yield release


def found(release, text):
    numbers = {one["题名"]: one["标识符"] for one in ROWS}
    return "".join(numbers[hit.label] for hit in search(release, Query(text)).hits)


@pytest.mark.parametrize(
    "text",
    [
        "顏真卿",
        "颜真卿",
        "顔眞卿",
        "顏\U000e0100真卿",
        "yan zhen qing",
        "yanzhenqing",
        "Yan Zhenqing",
        "Yan, Zhenqing",
        "Yán Zhēnqīng",
        "yan2 zhen1 qing1",
        "ＹＡＮ　ＺＨＥＮＱＩＮＧ",
    ],
)
def test_a_name_is_found_however_it_is_typed_in_titles_then_names_then_transcriptions(release, text):
    assert found(release, text) == "213"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("曹全碑", "457"),  # the exact title is the latest of the three
        ("caoquanbei", "45"),
        ("郃陽令", "4"),
        ("黄巾", "4"),
        ("顏真卿 多寶", "1"),
        ("顏真卿 曹全", ""),
        ("yan zhen qing duo bao ta", "1"),
        ("duobaota 岑勛", "1"),
        ("zhen yan qing cao", ""),
        ("D304", "12"),
        ("d304：2", "1"),
        ("A1", "4"),  # and not the syllable a of 阿育王
        ("𠮷", "6"),
        ("\ue123造", "6"),
        ("lü", "6"),
        ("xian", "6"),
        ("Xi'an", "6"),
        ("Shaanxi", "6"),
        ("chavannes EDOUARD", "5"),
        ("chav", ""),
        ("祭于太師", "3"),
        ("年月日謹以", "3"),
        ('"NEAR"', "5"),
        ("曹全 OR 顏真卿", ""),
        ("曹全*", "547"),
        ("titles:曹全", ""),
        ("曹全\x00\ud800", "547"),
        ("*", ""),
    ],
)
def test_every_word_must_match_and_none_is_syntax(release, text, expected):
    assert found(release, text) == expected


@pytest.mark.parametrize("text", ["曹全碑郃陽", "令碑曹全", "曹全碑¶cao", "碑cao", "§曹全碑郃"])
def test_a_word_does_not_match_across_two_values(release, text):
    assert found(release, text) == ""


def test_no_text_finds_everything_by_date_with_the_undated_last(release):
    assert found(release, " ") == "7531246"


@given(st.text(st.characters(exclude_categories=()) | st.sampled_from("\"*:^(){}-+ '\x00碑an1")))
@example("碑" * 100_000)
@example("a " * 100_000)
@example("xian" * 10_000)
@example("碑 " * 100_000)
def test_any_text_is_a_query(release, text):
    results = search(release, Query(text))
    assert len(results.hits) == results.total


def test_a_match_that_the_hit_does_not_show_comes_with_its_words_as_written(release):
    hits = search(release, Query("yanzhenqing")).hits
    assert [hit.excerpt for hit in hits] == ["", "", "維年月日，謹以清酌祭于 太師顏真卿之靈。" + "嗚呼哀哉" * 5 + "嗚…"]
    assert search(release, Query("gate")).hits[0].excerpt.endswith('"NEAR" the gate, C:\\new')


@pytest.mark.parametrize("origins", [OWN_WORDS])
def test_a_hit_holds_what_a_list_shows(empty_site, publish):
    fields = "210$d唐天寶十一載", "701$a岑勛$4撰", "701$a顏真卿$4書", "905$a示例圖書館$s甲12"
    publish(rubbing("1", "多寶塔碑", *fields, "856$uhttps://example.org/1.jpg"))
    with empty_site.release() as release:
        (hit,) = search(release, Query("塔")).hits
        assert release.describe(release.uri(hit.path))
    assert hit[1:8] == ("多寶塔碑", "duo bao ta bei", "唐天寶十一載", 752, 752, "dynasty/tang", ("岑勛撰", "顏真卿書"))
    assert (hit.holders, hit.shelfmark, hit.image) == (("示例圖書館",), "甲12", "https://example.org/1.jpg")


@pytest.mark.parametrize(("published", "total"), [((), 0), (("price", "unmapped"), 1)])
def test_private_values_are_found_only_where_the_site_publishes_them(tmp_path, published, total):
    site = Site.create(tmp_path / "site", publish=published)
    site.import_files(sheet(tmp_path, ROWS[-1]), source="sheet")
    site.import_files(marc(tmp_path, rubbing("8", "張遷碑", "987$a庫房鑰匙")))
    with site.release() as release:
        assert [search(release, Query(text)).total for text in ("琉璃廠", "7351", "鑰匙")] == [1, total, total]


@pytest.fixture(scope="module")
def jinshilu(shared, tmp_path_factory):
    """The rows of the file, and a function from text to the rows that it finds."""
    file = shared / "data/catalogues/jinshilu.csv"
    site = Site.create(tmp_path_factory.mktemp("jinshilu") / "site", read_from=OWN_WORDS)
    site.import_files(file)

    def entries(text):
        first = search(release, Query(text, page_size=200))
        pages = [search(release, Query(text, page=page, page_size=200)) for page in range(2, first.pages + 1)]
        return {(hit.shelfmark, hit.label) for page in (first, *pages) for hit in page.hits}

    with site.release() as release, file.open(encoding="utf-8-sig") as lines:
        yield list(csv.DictReader(lines)), entries


def holding(rows, *words):
    return {(row["典藏號"], row["題名"]) for row in rows for cell in row.values() for word in words if word in cell}


@pytest.mark.slow
def test_jinshilu_gives_the_same_entries_for_a_name_in_either_script(jinshilu):
    rows, entries = jinshilu
    assert entries("颜真卿") == entries("顏真卿") == holding(rows, "顔真卿") != set()


@pytest.mark.slow
def test_jinshilu_gives_those_entries_for_the_pinyin_and_one_that_sounds_the_same(jinshilu):
    rows, entries = jinshilu
    assert entries("yan zhen qing") == entries("yanzhenqing") == holding(rows, "顔真卿", "顔貞卿")


@pytest.mark.slow
def test_jinshilu_gives_woodblock_variants_for_the_standard_form(jinshilu):
    rows, entries = jinshilu
    assert holding(rows, "孔子庿")
    assert entries("孔子廟") == holding(rows, "孔子庿", "孔子廟")


@pytest.mark.slow
def test_jinshilu_gives_every_title_that_holds_a_character(jinshilu):
    rows, entries = jinshilu
    titles = defaultdict(set)
    for one in rows:
        for character in one["題名"]:
            if character.isalpha() and not character.isascii():
                titles[character].add((one["典藏號"], one["題名"]))
    assert len(titles) > 1000
    assert [character for character, expected in titles.items() if not expected <= entries(character)] == []
