import pytest

from tapian.chinese.dates import DateStatus, parse_dates
from tapian.english import parse_english_dates
from tapian.english.romanisation import wade_giles


def only(text, **context):
    (date,) = parse_english_dates(text, **context).dates
    return date


@pytest.mark.parametrize(
    ("text", "start", "end", "dynasty"),
    [
        ("Tang Kaiyuan 14 nian [726] 9 yue ke", 726, 726, "tang"),
        ("Ch'ing Ch'ien-lung 22", 1757, 1757, "qing"),
        ("Kuang-hsü 3", 1877, 1877, "qing"),
        ("2nd yr. of Zhongping, Eastern Han Dynasty (185)", 185, 185, "eastern-han"),
        ("twenty-first year of Guangxu", 1895, 1895, "qing"),
        ("Qing Guangxu er shi san nian", 1897, 1897, "qing"),
        ("Bei Wei Zhengguang yuan nian", 520, 520, "northern-wei"),
        ("Min guo 24 [1935]", 1935, 1935, "republic"),
        ("Qianlong dingchou", 1757, 1757, "qing"),
        ("Wuping era (570-76)", 570, 576, "northern-qi"),
        ("Dali era (766-79)", 766, 779, "tang"),
        ("Ming dynasty (1368–1644), Wanli period (1573–1620)", 1573, 1620, "ming"),
        ("Sui, between 590 and 600", 590, 600, "sui"),
        ("Jin dynasty, 1180", 1180, 1180, "jurchen-jin"),
        ("Eastern Han dynasty, 56", 56, 56, "eastern-han"),
        ("Northern Sung", 960, 1127, "northern-song"),
        ("Tang, 7th century", 618, 700, "tang"),
        ("Northern Zhou (北周)", 557, 581, "northern-zhou"),
        ("Dated 1872 (Meiji 5)", 1872, 1872, "meiji"),
        ("Qin dynasty, 219 B.C.", -218, -218, "qin"),
        ("770-476 BCE", -769, -475, None),
        ("206 B.C.-A.D. 220", -205, 220, None),
        ("5th century BC", -499, -400, None),
        ("18th-19th cent.", 1701, 1900, None),
        ("[192-]", 1920, 1929, None),
        ("1930s", 1930, 1939, None),
        ("not before 1852", 1852, None, None),
    ],
)
def test_a_date_gives_its_years_and_dynasty(text, start, end, dynasty):
    date = only(text)
    assert (date.start_year, date.end_year, date.dynasty) == (start, end, dynasty and f"dynasty/{dynasty}")
    assert not date.doubtful


def test_a_romanised_day_is_the_day_of_the_chinese_date():
    (chinese,) = parse_dates("唐永徽四年十月十五日").dates
    for text in ("Tang Yonghui 4 nian 10 yue 15 ri", "15th day of the 10th month of the 4th year of Yonghui"):
        assert (only(text).start_day, only(text).era) == (chinese.start_day, chinese.era)


@pytest.mark.parametrize("text", ["Jin dynasty", "Tianbao era", "Later Han", "Yongping 2 nian"])
def test_homophones_give_no_year(text):
    reading = parse_english_dates(text)
    assert reading.status is DateStatus.AMBIGUOUS
    assert reading.dates[0].start_year is None


def test_the_dynasty_of_the_record_settles_homophones():
    assert only("Tianbao 3", dynasty="dynasty/northern-qi").start_year == 552


@pytest.mark.parametrize("text", ["Sui dynasty?", "ca. 700", "Tang Zhenguan 6 [650]", "Tang, 1850"])
def test_doubt_and_contradiction_are_marked(text):
    assert only(text).doubtful


@pytest.mark.parametrize("text", ["Tang Zhenguan 40 nian", "Song Lian", "120 cm", "1911-1644", "see file"])
def test_what_is_no_date_is_reported(text):
    reading = parse_english_dates(text)
    assert not reading.dates
    assert [finding.problem.code for finding in reading.findings] == ["date-unreadable"]


def test_an_unknown_date_is_no_fault():
    assert not parse_english_dates("[n.d.]").findings


@pytest.mark.parametrize("text", ["Ming dynasty (rubbing)", "Ming ta ben", "Rubbing: Ming"])
def test_a_date_may_be_the_rubbings(text):
    assert (only(text).of_rubbing, only(text).start_year) == (True, 1368)


def test_beside_the_date_of_an_original_the_other_date_is_the_rubbings():
    dates = parse_english_dates("Meiji era, 1875; original: Tang dynasty, 752").dates
    assert [(date.start_year, date.of_rubbing) for date in dates] == [(1875, True), (752, False)]


def test_wade_giles_is_derived_from_pinyin():
    spelled = [wade_giles(each) for each in ["qian", "long", "zhi", "xue", "ren", "guo", "duo", "ci", "zhang", "you"]]
    assert spelled == ["ch'ien", "lung", "chih", "hsueh", "jen", "kuo", "to", "tz'u", "chang", "yu"]
