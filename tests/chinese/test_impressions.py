import pytest

from tapian.chinese.impressions import parse_impression
from tapian.model.findings import Parsed

# Appendix B of the rules
SONG, NORTHERN_SONG, SOUTHERN_SONG, MING, QING = (960, 1279), (960, 1127), (1127, 1279), (1368, 1644), (1636, 1911)


def dates(text):
    return [date for impression in parse_impression(text).values for date in impression.dates]


def slugs(text):
    found = [each for impression in parse_impression(text).values for each in impression.techniques + impression.inks]
    return " ".join(each.partition("/")[2] for each in found)


@pytest.mark.parametrize(
    ("text", "years", "terms"),
    [
        # The examples of the rules
        ("清道光七年拓", [(1827, 1827)], ""),
        ("宋拓", [SONG], ""),
        ("旧拓", [], "old"),
        ("初拓", [], "first"),
        ("入土前初拓", [], "before-burial"),
        ("宋拓又补明拓", [SONG, MING], ""),
        ("明拓（第 2 行第 1 字未泐）", [MING], ""),
        ("清宣統二年拓，全形拓，朱墨套色拓（周康元拓）", [(1910, 1910)], "full-form vermilion-and-black"),
        ("精拓、乌金拓、蝉翼拓", [], "fine black-gold cicada-wing"),
        ("朱拓、兰拓、绿拓", [], "vermilion blue green"),
        ("石版影印本（上海有正書局出版，民國五年九月，3 版）", [], "lithograph reproduction"),
        ("石版印", [], "lithograph"),
        ("照片", [], "photograph"),
        # The date among the stone's and the owners'
        ("唐原石北宋拓本", [NORTHERN_SONG], ""),
        ("唐刻“宋拓敕字本”", [SONG], ""),
        ("叶奕苞旧藏明拓本", [MING], ""),
        ("断后毁前南宋拓本", [SOUTHERN_SONG], ""),
        ("明水前小扑小纸拓本，附水后本", [MING], ""),
        ("原石明拓", [MING], ""),
        ("诸星杓藏本影印", [], "reproduction"),
        ("民國五年影印宋拓本", [SONG], "reproduction"),
        ("嘉庆元年（1796）黄易监拓批校本", [(1796, 1796)], ""),
        ("明代淡墨精拓本", [MING], "light-ink fine"),
        ("清舊拓", [QING], "old"),
        ("道光七年初拓", [(1827, 1827)], "first"),
        ("乾隆初拓本", [(1736, 1795)], ""),
        ("清乾嘉間拓", [(1736, 1820)], ""),
        ("清康熙、雍正間拓", [(1662, 1735)], ""),
        ("明拓，清補拓", [MING, QING], ""),
        ("拓於1934年", [(1934, 1934)], ""),
        ("清代", [QING], ""),
        # Sentences
        ("此冊係南宋拓本", [SOUTHERN_SONG], ""),
        ("原題唐拓，實係宋拓", [SONG], ""),
        ("清乾隆內府拓", [(1736, 1795)], ""),
        ("同治陳介祺手拓", [(1862, 1874)], ""),
        ("清拓，與明拓無異", [QING], ""),
        ("清拓，明拓本“因”字未損", [QING], ""),
        # Spans with one end
        ("嘉慶之後所拓", [(1796, None)], ""),
        ("明以前拓本", [(None, 1644)], ""),
        ("光緒元年出土後拓", [(1875, None)], ""),
        # Reproductions that are not this copy
        ("宋拓，文明書局曾以珂羅版印行", [SONG], ""),
        ("明拓，另有石印本", [MING], ""),
        ("清拓，附相片二幀", [QING], ""),
    ],
)
def test_an_impression_has_its_years_techniques_and_inks(text, years, terms):
    assert [(date.start_year, date.end_year) for date in dates(text)] == years
    assert slugs(text) == terms
    assert parse_impression(text).findings == ()


def test_the_turn_of_two_dynasties_is_a_span_across_the_turn():
    (date,) = dates("明末清初拓")
    assert 1550 < date.start_year < 1644 < date.end_year < 1725
    assert (date.text, date.basis, date.of_rubbing) == ("明末清初拓", "date-basis/rubbed", True)


@pytest.mark.parametrize(("text", "start", "before"), [("明初拓", 1368, 1460), ("20世纪初拓", 1901, 1935)])
def test_early_in_a_period_is_not_a_first_rubbing(text, start, before):
    (date,) = dates(text)
    assert date.start_year == start
    assert date.end_year < before
    assert slugs(text) == ""


@pytest.mark.parametrize(
    "text",
    [
        "周康元拓",
        "陈介祺拓",
        "王文明拓",
        "王立明拓",
        "唐原石拓本",
        "非宋拓",
        "宋拓或明拓",
        "漢拓",
        "舊稱“宋拓”",
        "清乾隆出土初拓",
    ],
)
def test_names_and_other_events_give_no_date(text):
    assert dates(text) == []


def test_supplied_and_doubtful_dates_say_so():
    flags = [(date.inferred, date.doubtful) for text in ("宋拓", "[宋拓]", "宋拓？", "傳宋拓") for date in dates(text)]
    assert flags == [(False, False), (True, False), (False, True), (False, True)]


def test_an_impossible_year_is_reported():
    parsed = parse_impression("清光緒三十五年拓")
    assert parsed.values[0].dates[0].start_year is None
    assert parsed.findings


def test_a_denied_technique_and_the_colour_of_a_seal_are_not_read():
    assert slugs("非精拓，鈐紅色印") == ""


def test_an_unknown_impression_is_no_fault():
    assert parse_impression("不详") == Parsed()
