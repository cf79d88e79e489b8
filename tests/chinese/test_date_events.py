"""Statements with several events or several forms. Expected years are those of any table of chronology."""

import pytest

from tapian.chinese.dates import parse_dates
from tapian.chinese.dates.filing import filing_date


def events(text):
    return [(date.start_year, (date.basis or "/").partition("/")[2]) for date in parse_dates(text).dates]


def span(text):
    (date,) = parse_dates(text).dates
    return date.start_year, date.end_year, date.dynasty and date.dynasty.partition("/")[2]


@pytest.mark.parametrize(
    ("recut", "year"),
    [
        ("清道光六年錢泳重刻", 1826),
        ("明正德五年知縣宋德重刻於縣學", 1510),
        ("清道光六年（1826）王元重鐫", 1826),
        ("元至正四年陳中孚書並重刻", 1344),
        ("北宋元豐二年王某重書", 1079),
        ("清道光六年據宋拓本摹刻", 1826),
        ("清道光六年，據唐貞觀六年本重刻", 1826),
        ("清道光六年錢泳摹刻", 1826),
        ("重刻明正德五年", 1510),
        ("明萬曆間翻", 1573),
        ("清錢泳重刻", 1636),
        ("宋人翻刻", 960),
        ("原碑已佚，宋初王彥超重刻", 960),
    ],
)
def test_the_later_date_is_that_of_the_recut(recut, year):
    assert events(f"東漢光和二年立，{recut}") == [(179, "erected"), (year, "recut")]


@pytest.mark.parametrize("rest", ["後人重刻", "後重刻", "此為翻刻", "翻刻本", "重刻年代不詳", "陳仁錫重刻本"])
def test_a_recut_without_a_date_does_not_take_that_of_its_original(rest):
    assert events(f"東漢光和二年，{rest}") == [(179, "")]


def test_the_first_carving_of_an_old_piece_of_writing_is_no_recut():
    assert events("唐大曆二年書，明萬曆二十年摹刻") == [(767, "written"), (1592, "carved")]


def test_a_recut_before_the_word_for_the_original_is_not_the_rubbing():
    assert not any(date.of_rubbing for date in parse_dates("清道光六年重刻，原碑東漢光和二年").dates)


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("唐開元二十年卒，天寶三載與夫人元氏合葬於北邙", 744),
        ("生於唐開元二年，卒於大曆三年，以四年十月葬", 769),
        ("唐開元二年生，大曆三年卒", 768),
        ("唐開元二年卒，春秋六十有二，三年遷祔", 715),
        ("唐大中三年權厝，咸通二年改葬", 861),
        ("卒年：唐開元二年；葬年：開元五年", 717),
        ("唐上元二年卒，寶應元年葬", 762),
    ],
)
def test_an_epitaph_is_filed_under_its_burial_or_else_the_death(text, year):
    assert filing_date(parse_dates(text).dates).start_year == year


def test_doubt_about_a_maker_is_not_doubt_about_the_date():
    assert [parse_dates(text).dates[0].doubtful for text in ("傳李邕書開元二年", "傳刻於開元二年")] == [False, True]


def test_the_maker_of_a_rubbing_does_not_make_an_ancient_date_the_rubbings():
    assert [(date.of_rubbing, date.basis) for date in parse_dates("西周晚期 吳大澂拓").dates] == [(False, None)]


def test_a_place_with_the_name_of_an_era_is_no_date():
    assert events("唐開元二年葬於長安") == [(714, "buried")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("戰國燕", (-474, -221, "warring-states")),
        ("戰國中山", (-474, -221, "warring-states")),
        ("秦（戰國）", (-474, -221, "warring-states")),
        ("春秋中期・齊國", (-649, -549, "middle-spring-and-autumn")),
        ("西周昭穆時期", (-1045, -770, "western-zhou")),
        ("西周懿王時", (-975, -877, "western-zhou")),
        ("西周成王至康王", (-1045, -770, "western-zhou")),
        ("周幽王二年", (-779, -779, "western-zhou")),
        ("周幽王五十年", (-1045, -770, "western-zhou")),
        ("秦孝公十八年", (-343, -343, "warring-states")),
        ("戰國楚惠王五十六年（前433）", (-432, -432, "warring-states")),
        ("殷墟三期", (-1299, -1045, "late-shang")),
        ("戰國至秦", (-474, -205, None)),
        ("戰國秦漢", (-474, 220, None)),
    ],
)
def test_states_and_rulers_before_the_empire_are_no_later_dynasties(text, expected):
    assert span(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("前73-49", (-72, -48, None)),
        ("公元前一五六至一四一年", (-155, -140, None)),
        ("前5～3世紀", (-499, -200, None)),
        ("前2～後1世紀", (-199, 100, None)),
        ("前202-220", (-201, 220, None)),
        ("前33-公元8", (-32, 8, None)),
        ("明萬曆二年以前", (1368, 1574, "ming")),
        ("清（不早於1850年）", (1850, 1911, "qing")),
        ("明崇禎十七年以後", (1644, None, None)),
        ("無年月，附北魏後", (386, 534, "northern-wei")),
        ("元猴兒年（1296）", (1296, 1296, "yuan")),
        ("後唐天祐十八年", (921, 921, None)),
        ("明永曆三十五年", (1681, 1681, None)),
        ("大順永昌二年", (1645, 1645, "dashun")),
        ("大順二年", (891, 891, "tang")),
        ("南詔嵯耶九年", (897, 897, "nanzhao")),
        ("水德萬歲二年", (912, 912, "later-goguryeo")),
    ],
)
def test_ranges_bounds_and_rare_eras(text, expected):
    assert span(text) == expected


@pytest.mark.parametrize("text", ["伊斯蘭曆六八九年", "越南正和二年", "先秦時期", "西漢中山王時期"])
def test_what_the_tables_do_not_hold_gets_no_year(text):
    assert parse_dates(text).dates == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("AD1930 世紀:20-B 時代:昭和１ 元号:昭和 - 05 年", (1930, 1930, "showa")),
        ("AD1912 世紀:20-A 時代:大正時代 元号:大正 - 元 年", (1912, 1912, "taisho")),
        ("AD1850 世紀:19-B 時代:江戸時代", (1850, 1850, "edo")),
        ("後漢時代 | 2世紀 | 建寧2 | 169", (169, 169, "eastern-han")),
        ("正徳3 | 1713 | 1713", (1713, 1713, "edo")),
        ("北魏時代 | 6世紀", (501, 534, "northern-wei")),
        ("1850-01-01 | 1899-12-31", (1850, 1899, None)),
        ("清時代 | Qing dynasty, 1750", (1636, 1911, "qing")),
    ],
)
def test_of_several_forms_the_most_exact_wins(text, expected):
    assert span(text) == expected


def test_a_stated_year_keeps_the_year_of_a_month_that_was_not():
    reading = parse_dates("唐開元二年（714）閏五月")
    assert [finding.problem.code for finding in reading.findings] == ["date-only-the-year"]
    assert [(date.start_year, date.start_day) for date in reading.dates] == [(714, None)]


def test_forms_that_disagree_are_reported():
    reading = parse_dates("文政3年 | 1821")
    assert [finding.problem.code for finding in reading.findings] == ["date-stated-year-disagrees"]
    assert [(date.start_year, date.doubtful) for date in reading.dates] == [(1820, True)]


@pytest.mark.parametrize("text", ["平成3年5月(購入)", "入手：平成3年"])
def test_an_acquisition_does_not_date_the_stone(text):
    assert (events(text), filing_date(parse_dates(text).dates)) == ([(1991, "collected")], None)
