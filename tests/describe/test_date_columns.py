import pytest

from tapian.chinese.dates.filing import filing_date
from tests.describe.records import row, values


def test_the_columns_of_death_and_burial_give_their_basis():
    made = row(題名="某誌", 卒年="唐開元二十九年", 葬年="天寶元年二月")
    assert values(made, "dates.basis") == ["date-basis/died", "date-basis/buried"]
    assert filing_date(made.dates).start_year == 742


def test_a_cell_keeps_a_basis_of_its_own():
    assert values(row(題名="某誌", 葬年="唐開元二年遷葬"), "date") == ["唐開元二年遷葬"]


@pytest.mark.parametrize("age", ["65", "六十五歲"])
def test_an_age_at_death_is_no_year(age):
    made = row(題名="某誌", 卒年=age)
    assert (made.dates, values(made, "note")) == ([], [f"卒年：{age}"])


@pytest.mark.parametrize("header", ["年代", "金石年代"])
@pytest.mark.parametrize(
    ("period", "date", "year"), [("金", "大安二年", 1210), ("東漢", "永和二年", 137), ("周", "建德二年", 573)]
)
def test_a_period_column_settles_the_era(header, period, date, year):
    assert values(row(("題名", "某碑"), ("時代", period), (header, date)), "dates.start_year") == [year]


def test_a_shared_name_in_the_dynasty_column_takes_the_sense_of_the_date():
    made = row(題名="某碑", 朝代="宋", 年代="元嘉二年")
    assert (values(made, "dates.start_year"), made.dynasty) == ([425], "dynasty/liu-song")


@pytest.mark.parametrize("date", ["", "不詳"])
def test_the_period_serves_where_the_date_is_missing(date):
    assert values(row(題名="某碑", 時代="唐代", 年代=date), "dates.start_year") == [618]


def test_a_lone_place_column_is_where_the_stone_is():
    made = row(題名="某碑", 地點="山東省曲阜市出土")
    assert (values(made, "whereabouts.stay"), made.covered_places) == (["unearthed"], [])


def test_beside_another_place_column_it_is_the_place_that_the_text_speaks_of():
    assert values(row(題名="某碑", 地點="山東曲阜", 出土地點=""), "covered_places.name") == ["曲阜"]
