"""Cells that are easily misread, and the coded data of maps."""

import pytest

from tapian.rdf.emit import emit
from tapian.rdf.validation import validate
from tests.describe.records import cnmarc, codes, row, values


@pytest.mark.parametrize(
    ("title", "date", "years"),
    [
        ("晋唐小楷九种", "晋唐", (265, 907)),
        ("唐宋名人帖", "唐宋間", (618, 1279)),
        ("唐宋名人帖", "618-1279", (618, 1279)),
        ("唐宋名人帖", "唐、宋", (618, 1279)),
        ("殘碑", "唐或宋", (618, 1279)),
    ],
)
def test_a_date_across_two_dynasties_gives_neither_to_the_work_or_its_people(title, date, years):
    description = row(题名=title, 金石年代=date, 责任者="王榮書")
    assert [(one.start_year, one.end_year) for one in description.dates] == [years]
    assert "/vocab/dynasty/" not in str(emit(description).fragments)
    assert "/vocab/dynasty/" in str(emit(row(题名=title, 金石年代="唐", 责任者="王榮書")).fragments)


@pytest.mark.parametrize(
    ("cell", "dynasties"),
    [
        ("清端方拓", ["qing"]),
        ("清黃易手拓", ["qing"]),
        ("民國周希丁拓", ["republic"]),
        ("明王世貞拓", ["ming"]),
        ("宋翻明拓", ["ming"]),
        *((name, []) for name in ("宋伯魯拓", "唐蘭拓", "金農拓", "清華大學拓", "清涼寺拓")),
        *((model, []) for model in ("明翻宋拓本", "宋拓本翻刻", "據宋拓本重刻")),
    ],
)
def test_an_impression_has_the_dynasty_before_its_maker_but_not_a_surname_or_its_models(cell, dynasties):
    description = row(版本=cell)
    assert values(description, "impression_dates.dynasty") == [f"dynasty/{slug}" for slug in dynasties]
    assert description.concepts_of("ink") == []


@pytest.mark.parametrize("cell", ["178+40×89cm", "178×89+25cm"])
def test_a_sum_within_one_dimension_is_reported_and_not_read_as_a_sheet(cell):
    description = row(尺寸=cell)
    assert (description.sheets, codes(description)) == ([], ["unread-size"])


@pytest.mark.parametrize(
    ("cell", "keeper"), [("中央研究院歷史語言研究所藏", "中央研究院歷史語言研究所"), ("開封博物館藏石", "開封博物館")]
)
def test_an_institution_keeps_its_whole_name_and_its_stones(cell, keeper):
    assert [(one.stay, one.keeper.name) for one in row(金石所在地=cell).whereabouts] == [("kept", keeper)]


def test_a_sentence_about_a_find_is_no_place():
    description = row(金石所在地="清乾隆五十一年黃易得於山東嘉祥")
    assert (description.whereabouts, codes(description)) == ([], ["unread-place"])


def test_the_codes_of_a_map_are_published_in_words_and_unknown_ones_are_withheld():
    description = cnmarc("120##$ab#qi###xx", "124##$bd$cab", "131##$gme")
    assert values(description, "cartographic_data") == ["色彩：多色；地形表示法：写景法", "资料形式：地图"]
    assert [(one.field, one.detail) for one in description.findings] == [
        ("120 $a", "q"),
        ("124 $c", "ab"),
        ("131 $g", "me"),
    ]
    assert values(description, "private.field") == ["120 $a", "124 $c", "131 $g"]


def test_repeated_fields_of_an_ordinary_rubbing_draw_no_warning_from_the_shapes():
    repeats = {
        "205##$a": ("原刻", "原石", "清拓", "朱拓"),
        "215##$a": ("1張$c整幅$d100×50cm", "1冊$c經折裝$d30×15cm", "2張$c卷軸"),
        "225##$a": ("甲叢帖", "乙叢帖"),
        "306##$a": ("碑已斷", "有穿"),
        "310##$a": ("托裱；1957年購", "線裝；1960年入藏"),
        "316##$a": ("有蟲蛀", "邊殘"),
        "317##$a": ("端方舊藏", "羅振玉跋"),
        "330##$a": ("君諱全", "字景完"),
    }
    lines = [head + text for head, texts in repeats.items() for text in texts]
    description = cnmarc("001 R1", "2001#$a曹全碑$b拓片", *lines)

    def repeated():
        found = validate([emit(description).fragments])[0]
        return [one.problem.code for one in found if one.problem.code.endswith("-repeated")]

    assert repeated() == []
    description.texts["extent"] = ["1張", "1冊"]
    assert repeated() == ["extent-repeated"]


@pytest.mark.parametrize(("note", "public"), [("1957年以15元購入", "1957年購入"), ("有蟲蛀，售價大洋三元", "有蟲蛀")])
def test_a_price_in_a_general_note_is_private(note, public):
    assert values(row(附注=note), "note") == [public]


def test_a_work_that_is_only_pointed_to_makes_no_link():
    assert row(附注="與其妻墓誌合拓").links == []


def test_a_volume_within_a_series_is_kept_whole():
    (citation,) = row(著录文献="《石刻史料新編》第1輯第2冊，頁1024").citations
    assert (citation.volume, citation.pages) == ("第1輯第2冊", "1024")
