"""Expected years are those of the rubbing metadata rules and of any table of Chinese chronology."""

import pytest

from tapian import definitions
from tapian.chinese.dates import parse_dates, show_day, show_year


def years(text, **context):
    return [(date.start_year, date.end_year) for date in parse_dates(text, **context).dates]


def codes(reading):
    return [finding.problem.code for finding in reading.findings]


def only(text, **context):
    reading = parse_dates(text, **context)
    assert (reading.status, codes(reading)) == ("ok", [])
    (date,) = reading.dates
    return date


@pytest.mark.parametrize(
    ("text", "stated", "span", "dynasty", "basis"),
    [
        ("北魏孝昌二年正月十八日立", "526", (526, 526), "northern-wei", "erected"),
        ("北魏孝昌二年（526）正月十八日立", "", (526, 526), "northern-wei", "erected"),
        ("民國十七年（1928）陽曆十二月三十一日葬", "", (1928, 1928), "republic", "buried"),
        ("元代書", "1271~1370", (1271, 1370), "yuan", "written"),
        ("元代書（1271~1370）", "", (1271, 1370), "yuan", "written"),
        ("明萬曆二年（1574）五月刻", "", (1574, 1574), "ming", "carved"),
        ("秦始皇廿八年立", "前 219", (-218, -218), "qin", "erected"),
        ("北宋淳化四年八月十五日翻刻", "", (993, 993), "northern-song", "recut"),
        ("元大德四年頒旨", "", (1300, 1300), "yuan", "issued"),
        ("清光緒九年小雪後刻跋", "1883", (1883, 1883), "qing", "added"),
        ("東漢建和二年十一月上旬", "148", (148, 148), "eastern-han", None),
        ("唐朝（618-907）", "", (618, 907), "tang", None),
        ("民國二十年（1931）十月", "", (1931, 1931), "republic", None),
        ("清道光七年拓", "", (1827, 1827), "qing", "rubbed"),
    ],
)
def test_the_examples_of_the_rules_give_their_values(text, stated, span, dynasty, basis):
    date = only(text, stated=stated)
    assert (date.text, date.start_year, date.end_year) == (text, *span)
    assert (date.dynasty, date.basis) == (f"dynasty/{dynasty}", basis and f"date-basis/{basis}")


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("天寶十一載", 752),
        ("清光緒卅一年", 1905),
        ("清道光２１年", 1841),
        ("開元二三年", 735),
        ("開元十有二年", 724),
        ("唐代宗广德二年", 764),
        ("漢安帝元初五年", 118),
        ("元延祐三年", 1316),
        ("元後至元二年", 1336),
        ("大明萬曆歲次甲戌孟夏吉旦立", 1574),
        ("乾隆丙申", 1776),
        ("大明公元1500年", 1500),
        ("聖暦元年", 698),
        ("遼大平六年", 1026),
        ("宋元嘉二年", 425),
        ("後漢建武二年", 26),
        ("唐天授二年", 691),
        ("唐天祐十年", 913),
        ("吳越乾祐三年", 950),
        ("清天命三年", 1618),
        ("高昌延昌十年", 570),
        ("太平天國三年", 1853),
        ("民國前三年", 1909),
        ("民國100年", 2011),
        ("朝鮮世宗二十八年", 1446),
        ("朝鮮崇禎十五年", 1642),
        ("日本貞觀十七年", 875),
        ("推古天皇31年", 623),
        ("正和元(1312)", 1312),
        ("歐陽詢八分武德五年正月", 622),
        ("一九五六年", 1956),
        ("前219", -218),
        ("221 B.C.", -220),
        ("Qing Guangxu 9 [1883]", 1883),
        ("c1928", 1928),
    ],
)
def test_each_way_of_writing_a_year_is_read(text, year):
    date = only(text)
    assert (date.start_year, date.end_year) == (year, year)


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("東晉永和九年三月三日", "353-04-22", "353-04-22"),
        ("建寧二年三月癸卯朔七日己酉", "169-04-21", "169-04-21"),  # 史晨碑
        ("建寧二年三月己酉", "169-04-21", "169-04-21"),
        ("東漢建和二年十一月上旬", "148-11-29", "148-12-08"),
        ("武周天授二年正月一日", "690-12-06", "690-12-06"),
        ("武周聖曆二年臘月十日", "699-01-16", "699-01-16"),
        ("載初元年一月五日", "690-02-19", "690-02-19"),
        ("萬曆二年五月朔", "1574-05-20", "1574-05-20"),
        ("萬曆二年五月望", "1574-06-03", "1574-06-03"),
        ("萬曆二年五月晦", "1574-06-18", "1574-06-18"),
        ("萬曆二年五月初五", "1574-05-24", "1574-05-24"),
        ("萬曆二年端午", "1574-05-24", "1574-05-24"),
        ("宣統三年八月十九日", "1911-10-10", "1911-10-10"),  # the rising at Wuchang
        ("民國元年正月一日", "1912-02-18", "1912-02-18"),
        ("民國元年陽曆一月一日", "1912-01-01", "1912-01-01"),
        ("明治五年十二月二日", "1872-12-31", "1872-12-31"),  # the last day of the old calendar
        ("明治6年1月1日", "1873-01-01", "1873-01-01"),
        ("1928-12-31 00:00:00", "1928-12-31", "1928-12-31"),
        ("1956年2月", "1956-02-01", "1956-02-29"),
    ],
)
def test_dates_are_read_to_the_day(text, first, last):
    date = only(text)
    assert (show_day(date.start_day), show_day(date.end_day)) == (first, last)


def test_a_leap_month_follows_its_month_and_a_season_holds_both():
    second, leap, third, spring = (only(f"開元二年{part}") for part in ("二月", "閏二月", "三月", "春"))
    assert (second.end_day + 1, leap.end_day + 1) == (leap.start_day, third.start_day)
    assert (spring.start_day, spring.end_day) == (only("開元二年").start_day, third.end_day)
    assert only("開元二年閏月").start_day == only("開元二年後二月").start_day == leap.start_day


def test_a_regime_whose_calendar_is_unknown_gets_no_days():
    assert only("高昌延昌十年三月一日").start_day is None


@pytest.mark.parametrize(
    ("text", "span"),
    [
        ("北宋", (960, 1127)),
        ("西周晚期", (-876, -770)),
        ("唐開元年間", (713, 741)),
        ("唐開元十□年三月", (713, 741)),
        ("唐貞觀中", (627, 649)),
        ("明末清初", (1589, 1691)),
        ("清末民初", (1856, 1919)),
        ("明代中后期", (1459, 1644)),
        ("明中叶前拓本", (1368, 1553)),
        ("元初", (1271, 1290)),
        ("宋至元", (960, 1370)),
        ("清乾嘉間", (1736, 1820)),
        ("明嘉靖、萬曆間", (1522, 1620)),
        ("開元二至五年", (714, 717)),
        ("北魏正光六年至东魏武定元年（525—543）", (525, 543)),
        ("貞観元～15年(627～641)", (627, 641)),
        ("明治時代・19世紀", (1868, 1900)),
        ("明治～大正時代・19～20世紀", (1868, 1926)),
        ("公元前3世紀", (-299, -200)),
        ("20世紀30年代", (1930, 1939)),
        ("前206-8年", (-205, 8)),
        ("1850--1911", (1850, 1911)),
        ("1920-38", (1920, 1938)),
        ("[between 1850 and 1911]", (1850, 1911)),
        ("19--?", (1900, 1999)),
        ("1900年以前", (None, 1900)),
        ("[not before 1850]", (1850, None)),
    ],
)
def test_periods_and_ranges_give_spans_of_years(text, span):
    date = only(text)
    assert (date.text, date.start_year, date.end_year) == (text, *span)


@pytest.mark.parametrize(
    ("text", "inferred", "doubtful"),
    [
        ("[唐]", True, False),
        ("清[乾隆二年]", True, False),
        ("清乾隆二十[一]年", True, False),
        ("明天啓元年[1621]", False, False),
        ("唐?", False, True),
        ("約清乾隆二年", False, True),
        ("[192-?]", True, True),
    ],
)
def test_brackets_and_doubt_are_kept(text, inferred, doubtful):
    date = only(text)
    assert (date.inferred, date.doubtful) == (inferred, doubtful)


def test_a_supplied_digit_belongs_to_its_number():
    assert years("清乾隆二十[一]年") == [(1756, 1756)]


def test_later_events_continue_the_era_and_year_of_earlier_ones():
    dates = parse_dates("開元二年五月卒，十月葬；明年正月立").dates
    assert [(date.text, date.start_year, date.basis.partition("/")[2]) for date in dates] == [
        ("開元二年五月卒", 714, "died"),
        ("十月葬", 714, "buried"),
        ("明年正月立", 715, "erected"),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("江戸時代・19c、原本=①永仁3年(1295);②嘉暦元年(1326)9月7日", [(1801, True), (1295, False), (1326, False)]),
        (
            "原碑:朝鮮・三国時代　採拓:中国・民国時代 原碑:414年　採拓:1934年頃 | 414; 1934",
            [(414, False), (1934, True)],
        ),
        ("唐貞觀六年立，宋拓", [(632, False), (960, True)]),
    ],
)
def test_the_rubbings_dates_are_told_from_the_stones(text, expected):
    assert [(date.start_year, date.of_rubbing) for date in parse_dates(text).dates] == expected


@pytest.mark.parametrize(
    ("text", "candidates"),
    [("唐上元二年", [675, 761]), ("貞觀五年", [631, 1105]), ("元至元二年", [1265, 1336]), ("康熙壬寅", [1662, 1722])],
)
def test_a_repeated_name_gives_candidates_and_no_year(text, candidates):
    reading = parse_dates(text)
    assert (reading.status, codes(reading), years(text)) == ("ambiguous", ["date-ambiguous"], [(None, None)])
    assert [date.start_year for date in reading.candidates] == candidates


@pytest.mark.parametrize(
    ("text", "context", "year"),
    [
        ("唐太和三年", {}, 829),
        ("太和二十年", {}, 496),
        ("唐肅宗上元二年", {}, 761),
        ("上元二年乙亥", {}, 675),
        ("上元二年", {"stated": "675"}, 675),
        ("太和三年", {"dynasty": "dynasty/northern-wei"}, 479),
        ("貞觀五年", {"title": "唐故某府君墓誌"}, 631),
        ("嘉慶二年", {}, 1797),
        ("開元二年", {"title": "宋故某府君墓誌", "dynasty": "dynasty/song"}, 714),
    ],
)
def test_context_chooses_among_meanings_and_never_overrules(text, context, year):
    assert only(text, **context).start_year == year


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("貞元三年", "金剛經"),
        ("大定元年", "周公祠碑"),
        ("至德二年", "陳君墓誌"),
        ("太和三年", "魏文德墓誌"),
        ("貞觀五年", "唐儉碑"),
    ],
)
def test_a_title_that_opens_with_a_name_or_a_word_settles_nothing(text, title):
    assert parse_dates(text, title=title).status == "ambiguous"


def test_a_title_that_is_not_conclusive_says_that_it_settled_the_date():
    reading = parse_dates("貞觀六年", title="唐九成宮醴泉銘")
    assert (reading.dates[0].start_year, codes(reading)) == (632, ["date-settled-by-title"])


def test_a_japanese_statement_does_not_assume_a_chinese_era():
    assert parse_dates("江戸時代・19世紀、原本:嘉慶2年").status == "ambiguous"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("康熙六十二年", "date-no-such-year"),
        ("開元二年閏五月", "date-no-such-month"),
        ("開元二年十三月", "date-no-such-month"),
        ("民國十七年十二月三十一日", "date-no-such-day"),
        ("1928-02-30", "date-no-such-day"),
        ("開元五年至二年", "date-backwards"),
        ("清永樂三年", "date-era-of-another-dynasty"),
    ],
)
def test_an_impossible_date_keeps_its_text_and_gets_no_year(text, code):
    reading = parse_dates(text)
    assert (reading.status, codes(reading)) == ("impossible", [code])
    assert [(date.text, date.start_year, date.start_day) for date in reading.dates] == [(text, None, None)]


@pytest.mark.parametrize(
    ("text", "stated", "year", "code"),
    [
        ("北宋淳化四年（793）八月十五日翻刻", "", 993, "date-stated-year-disagrees"),
        ("北宋淳化四年", "793", 993, "date-stated-year-disagrees"),
        ("東晉永和九年甲寅", "", 353, "date-cycle-disagrees"),
        ("建寧二年三月七日庚戌", "", 169, "date-cycle-disagrees"),
        ("北宋紹興二十七年", "", 1157, "date-dynasty-disagrees"),
    ],
)
def test_a_disagreement_is_reported_and_the_reign_date_is_doubtful(text, stated, year, code):
    reading = parse_dates(text, stated=stated)
    assert (codes(reading), reading.dates[0].start_year, reading.dates[0].doubtful) == ([code], year, True)


def test_a_day_at_the_end_of_the_lunar_year_may_state_its_western_year():
    assert only("宣統三年十二月二十五日（1912）").start_year == 1911


def test_a_stated_year_confirms_a_count_past_the_end_of_an_era():
    reading = parse_dates("北齊武平九年（578）")
    assert (reading.dates[0].start_year, codes(reading)) == (578, ["date-past-end-of-era"])


def test_a_stated_year_serves_where_the_text_gives_none():
    assert years("不詳", stated="61") == [(61, 61)]


def test_a_bare_year_gets_a_dynasty_only_from_its_record():
    assert [only("1750", dynasty=each).dynasty for each in (None, "dynasty/qing", "dynasty/tang")] == [
        None,
        "dynasty/qing",
        None,
    ]


@pytest.mark.parametrize(
    "text", ["李元禮書", "長安出土地不明者", "300字", "距今三百年", "太宗三年", "夭寶三年", "43831"]
)
def test_text_that_only_looks_like_a_date_is_reported(text):
    reading = parse_dates(text)
    assert (reading.status, reading.dates, len(reading.findings)) == ("unparsed", (), 1)


@pytest.mark.parametrize("text", ["", "不详", "[n.d.]"])
def test_saying_that_the_date_is_unknown_is_no_fault(text):
    assert parse_dates(text).findings == ()


def test_years_before_the_common_era_are_shown_as_catalogues_write_them():
    assert [show_year(year) for year in (-218, 0, 1)] == ["前219", "前1", "1"]


def test_a_site_adds_an_era_without_python(tmp_path):
    (tmp_path / "vocab").mkdir()
    (tmp_path / "vocab/era.local.ttl").write_text(
        """@prefix tp: <https://w3id.org/tapian/ontology#> .
        @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
        <https://w3id.org/tapian/vocab/era/japan-fukutoku> skos:prefLabel "福德"@zh-hant ;
            tp:dynasty <https://w3id.org/tapian/vocab/dynasty/japan> ; tp:startYear 1490 ; tp:endYear 1492 .""",
        encoding="utf-8",
    )
    with definitions.using(definitions.overlay_in(tmp_path)):
        assert years("福德二年") == [(1491, 1491)]
    assert years("福德二年") == []
