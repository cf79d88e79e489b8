"""The standards' own examples and word lists, pasted as a cataloguer would."""

import pytest

from tests.describe.records import cnmarc, codes, row, values


@pytest.mark.parametrize(
    "history",
    [
        "汪鋈題耑，鈐印：“硯山題記”，“後東坡十四丙子而生”；陸和九釋文",
        "鈐「八千卷樓」、「千元十駕」印",
        "有“十萬卷樓”朱文印",
        "吳雲二百蘭亭齋舊藏",
    ],
)
def test_the_numbers_in_a_seal_or_a_studio_are_no_price(history):
    description = row(題名="某碑", 收藏与跋印=history)
    assert (values(description, "collectors"), description.private) == ([history], [])


@pytest.mark.parametrize("price", ["購價五十元", "五十元購於慶雲閣", "三百購自博古齋", "標“售價五十元”"])
def test_a_price_beside_a_seal_or_a_shop_is_still_private(price):
    description = row(題名="某碑", 收藏与跋印=f"鈐印：“十二硯齋”，{price}")
    assert values(description, "seals.legend")[0] == "十二硯齋"
    assert not {"五", "百"} & set(values(description, "collectors")[0])


@pytest.mark.parametrize(
    ("written", "price"),
    [
        ("三百錢博古齋購", "三百錢"),
        ("二十吊慶雲閣購得", "二十吊"),
        ("印：“售價五十元”", "印：“售價五十元”"),
        ("鈐“五十元”印", "鈐“五十元”印"),
    ],
)
def test_a_price_that_looks_like_a_studio_or_a_seal_is_private(written, price):
    assert values(row(題名="某碑", 获得方式=written), "private.text") == [price]


def test_a_calendar_named_in_the_value_pairs_its_dates():
    texts = ["年號紀年：元代書", "公元紀年：1271~1370", "年號紀年：明萬曆二年五月刻", "公元紀年：1574"]
    description = row(("題名", "某碑"), *(("金石年代", text) for text in texts))
    assert values(description, "dates.text") == ["元代書（1271~1370）", "明萬曆二年（1574）五月刻"]


def test_a_year_named_in_the_value_is_checked_against_its_reign_date():
    description = row(("題名", "某碑"), ("金石年代", "年號紀年：北宋淳化四年翻刻"), ("金石年代", "公元紀年：793"))
    assert (values(description, "dates.start_year"), codes(description)) == ([993], ["date-stated-year-disagrees"])


@pytest.mark.parametrize("province", ["陝西", "山西", "江西", "廣西", "西藏"])
def test_a_province_named_for_the_west_is_a_place_of_finding(province):
    description = row(題名="某碑", 金石所在地=f"{province}出土")
    assert values(description, "whereabouts.place.name") == [province]
    assert values(description, "whereabouts.stay") == ["unearthed"]


@pytest.mark.parametrize(
    ("written", "title"),
    [("金石萃編：160卷", "金石萃編"), ("語石：十卷", "語石"), ("拓片：一門手藝", "拓片：一門手藝")],
)
def test_a_count_of_volumes_is_no_part_of_a_books_title(written, title):
    assert cnmarc(f"2001#$a{written}", leader="nvm0").title == title


def test_seller_and_collector_come_in_one_order_from_any_fields():
    owned, bought = "張仁蠡藏拓", "1957年購於北京中國書店"
    descriptions = [
        row(題名="某碑", 收藏与跋印=owned, 获得方式=bought),
        cnmarc("2001#$a某碑", f"310##$a{bought}", f"317##$a{owned}"),
        cnmarc("2001#$a某碑", f"317##$a{owned}", f"317##$a{bought}"),
        cnmarc("2001#$a某碑", f"317##$a{owned}。{bought}"),
    ]
    assert [values(one, "copy_contributions.agent.name") for one in descriptions] == [["北京中國書店", "張仁蠡"]] * 4


@pytest.mark.parametrize(
    ("word", "slug"),
    [("鼎", "ding"), ("簋", "gui"), ("買地券", "land-deed"), ("墓幢", "tomb-pillar"), ("边款", "seal-side")],
)
def test_everyday_names_of_artifacts_are_terms(word, slug):
    assert row(題名="某", 金石类型=word).concepts_of("artifact-type") == [f"artifact-type/{slug}"]


@pytest.mark.parametrize("code", ["syr", "syc"])
def test_either_code_of_syriac_is_read(code):
    assert cnmarc("2001#$a景教碑", f"1010#$achi$a{code}").concepts_of("language") == [
        "language/chinese",
        "language/syriac",
    ]
