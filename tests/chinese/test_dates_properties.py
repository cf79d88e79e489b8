import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapian.chinese.dates import parse_dates, show_year
from tapian.chinese.dates.names import names
from tapian.chinese.dynasties import dynasty_of_title
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import concept, scheme
from tests.chinese.steps import count_calls

WORDS = """
    唐 宋 元 明 清 魏 日本 朝鮮 民國 明治 令和 大明 太宗 文帝 開元 太和 上元 至元 天授 始皇 建武 乾嘉
    年 載 月 日 元年 正月 閏 臘月 二 十 廿 三十 〇 □ 0 1 12 31 99 526 1928 2100 1928-12-31 19-- 世紀 年代 c
    前 後 公元 甲子 癸丑 朔 晦 望 下旬 春 夏 重陽 明年 初 中 末 間 時代 陽曆 農曆 立 拓 葬 原本 約 或
    ? ~ - 至 ( ) [ ] ； ， : | . 某 between and before Guangxu
    春秋 戰國 西周 周 秦 宣王 楚 惠王 卒 生 於 重刻 摹刻 據 本 附 人 元号: 時代: 世紀: 回曆 天祐 大順 後人 以
"""
PIECES = WORDS.split()
statements = st.lists(st.sampled_from([*PIECES, " "]), max_size=12).map("".join)


@settings(max_examples=800)
@given(statements | st.text(max_size=30), statements, st.just("") | statements)
def test_no_text_raises_and_every_date_makes_sense(text, title, stated):
    reading = parse_dates(text, title=title, stated=stated)
    dynasty_of_title(title, reading.dates)
    assert bool(reading.dates) == (reading.status != "unparsed")
    assert reading.findings or reading.status in ("ok", "unparsed")
    for date in reading.dates + reading.candidates:
        assert date.text
        assert date.text in text or date.text in stated
        for start, end in ((date.start_year, date.end_year), (date.start_day, date.end_day)):
            assert start is None or end is None or start <= end


def calls(text):
    return count_calls(parse_dates, text, title=text, stated=text)


@settings(max_examples=30)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join))
def test_four_times_the_text_takes_about_four_times_the_work(unit):
    calls(unit * 40)  # loads the tables
    assert calls(unit * 160) <= 6 * calls(unit * 40)


def test_every_era_is_found_under_its_dynasty_by_every_name():
    missed = []
    for era in scheme("era"):
        dynasty, start = concept(era.values("tp:dynasty")[0]), int(era.values("tp:startYear")[0])
        for prefix in (label for label in dynasty.labels if not label[0].isascii()):
            for name in (label for label in era.labels if not label[0].isascii()):
                reading = parse_dates(f"{prefix}{name}元年")
                if start not in [date.start_year for date in reading.dates + reading.candidates]:
                    missed.append(f"{prefix}{name}")
    assert missed == []


@pytest.mark.parametrize("short", ["漢", "晉", "魏", "宋", "遼"])
def test_every_era_is_found_under_the_short_name_of_its_dynasty(short):
    dynasties = names()[fold(short)].dynasty.possible
    eras = {era for name in names().values() for era in name.eras if not era.regime.lineage.isdisjoint(dynasties)}
    missed = []
    for era in eras:
        text = f"{short}{concept(era.id).preferred['zh-hant']}元年（公元{show_year(era.start)}）"
        reading = parse_dates(text)
        if reading.findings or [date.start_year for date in reading.dates] != [era.start]:
            missed.append(text)
    assert eras
    assert missed == []
