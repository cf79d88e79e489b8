"""What holds for all the parsers of terms, calligraphy, impressions, measures and places."""

import csv
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.elements import REPEATED
from tapian.chinese.calligraphy import parse_calligraphy
from tapian.chinese.carvings import parse_carving
from tapian.chinese.impressions import parse_impression
from tapian.chinese.losses import parse_loss, read_loss
from tapian.chinese.measures import parse_extent, parse_sizes
from tapian.chinese.places import parse_places, parse_whereabouts
from tapian.chinese.terms import parse_terms
from tapian.model.findings import Parsed
from tests.chinese.steps import count_calls

PARSERS = {
    "terms": partial(parse_terms, scheme_name="material"),
    "calligraphy": parse_calligraphy,
    "impression": parse_impression,
    "extent": parse_extent,
    "sizes": parse_sizes,
    "whereabouts": parse_whereabouts,
    "places": parse_places,
    "carving": lambda text: Parsed(parse_carving(text)),
    "loss": lambda text: Parsed((parse_loss(text), read_loss(text))),
}
PHRASES = """
0 1 20 3.5 1930 三 十 百 点 半 餘 約 共 張 開 行 字 合文 正書 篆 額 碑 蓋 滿 文 高 寬 長 徑 見方 cm in 尺 x 1/2
宋 明 清 乾隆 元年 初 末 間 拓 初拓 石 原 藏 又補 影印 朱 傳 或 拓於
河南 洛陽 縣 市 府 中國 日本 今 出土 現藏 曾歸 移至 博物館 China
直隸 孟縣 龍門 四川 大足 已 佚 毀 於 後 以前 翻刻 本 實為 舊題 曾 上 下 殘 筆意 氏 春
"""
WORDS = [*PHRASES.split(), *"，。；、（）()[]《》“”×+-~?|:,. \n　"]
every_parser = pytest.mark.parametrize("name", PARSERS)


@every_parser
@settings(max_examples=200)
@given(text=st.text(max_size=30) | st.lists(st.sampled_from(WORDS), max_size=12).map("".join))
def test_no_text_raises_and_what_is_quoted_was_written(name, text):
    parsed = PARSERS[name](text)
    quoted = [value.text for value in parsed.values if hasattr(value, "text")]
    assert all(words and words in text for words in quoted)


@every_parser
def test_the_number_of_steps_grows_no_faster_than_the_text(name):
    parser = PARSERS[name]
    for head, unit in REPEATED:
        parser(f"{head}{unit * 199}!")  # loads the tables
        short, long = (count_calls(parser, f"{head}{unit * times}!") for times in (200, 800))
        assert long < 5 * short + 500, unit


def cells(shared, catalogue, *columns):
    with (shared / f"data/catalogues/{catalogue}.csv").open(encoding="utf-8-sig", newline="") as file:
        return [row[column] for row in csv.DictReader(file) for column in columns if row[column]]


@pytest.mark.parametrize(
    ("name", "catalogue", "columns", "share"),
    [
        ("calligraphy", "shanghai", ["书体"], 1),
        ("calligraphy", "shanghai", ["铭文行款"], 0.8),
        ("impression", "shanghai", ["版本"], 0.9),
        ("extent", "shanghai", ["数量"], 0.9),
        ("extent", "taipei", ["數量"], 1),
        ("sizes", "shanghai", ["尺寸"], 1),
        ("sizes", "taipei", ["尺寸"], 1),
        ("whereabouts", "shanghai", ["刻立地点", "出土地点"], 1),
        ("whereabouts", "colbase", ["origin"], 1),
    ],
)
def test_the_cells_of_real_catalogues_are_read(shared, name, catalogue, columns, share):
    texts = cells(shared, catalogue, *columns)
    assert sum(bool(PARSERS[name](text).values) for text in texts) >= share * len(texts) > 0
