import pytest

from tests.describe.records import codes, row, values


@pytest.mark.parametrize(
    ("text", "carving", "years"),
    [
        ("此拓係重刻本", "recut", []),
        ("明覆刻本", "recut", [1368]),
        ("道光八年重刻本", "recut", [1828]),
        ("明據宋拓本摹刻", "recut", [1368]),
        ("宋犖重刻本", "recut", []),
        ("偽刻本", "forged", []),
    ],
)
@pytest.mark.parametrize("column", ["版本", "版刻"])
def test_a_phrase_gives_the_carving_and_dates_the_recutting_and_not_the_rubbing(column, text, carving, years):
    made = row(("題名", "甲"), (column, text))
    assert values(made, "concepts.carving") == [f"carving/{carving}"]
    assert [(date.start_year, date.basis) for date in made.dates] == [(year, "date-basis/recut") for year in years]
    assert made.impression_dates == []
    assert not {"unread-impression", "unknown-term"} & set(codes(made))


@pytest.mark.parametrize(
    "text",
    ["明拓，坊間有翻刻本", "宋拓，重刻本甚多", "宋拓，末頁以翻刻本補", "明拓，翻刻本“之”字完好", "非重刻", "疑係翻刻"],
)
def test_a_recut_that_is_only_spoken_of_is_not_this_copy(text):
    assert values(row(題名="甲", 版本=text), "concepts.carving") == []


@pytest.mark.parametrize("column", ["版本", "版刻与版本"])
@pytest.mark.parametrize(
    ("text", "is_facsimile"),
    [
        ("珂羅版宋拓本", True),
        ("北宋拓，有正書局影印", True),
        ("據宋拓景印", True),
        ("宋拓，曾影印", False),
        ("宋拓曾經石印", False),
        ("宋拓（有影印本）", False),
    ],
)
def test_a_copy_is_a_facsimile_only_if_the_reproduction_is_the_copy(column, text, is_facsimile):
    assert row(("題名", "甲"), (column, text)).facsimile is is_facsimile


def test_a_stone_is_lost_once_and_keeps_the_date_of_its_loss():
    made = row(題名="甲", 存佚="佚", 金石所在地="原在南京，1805年毀於火")
    assert values(made, "losses.date.start_year") == [1805]


def test_an_unknown_holder_owner_source_or_image_gives_nothing_and_is_no_fault():
    made = row(題名="甲", 館藏信息="不詳", 收藏與跋印="未詳", 著錄文獻="不詳", 圖像="無", 存佚="不詳")
    assert made.holders + made.copy_contributions + made.citations + made.web_resources + made.losses == []
    assert set(codes(made)) == {"placeholder"}
