import pytest

from tapian.chinese.place_names import read_place
from tapian.english import parse_english_impression, parse_english_places, parse_english_scripts
from tapian.model.values import Stay


def keys(place):
    return [*keys(place.parent), (place.key, place.province)] if place else []


@pytest.mark.parametrize(
    ("english", "chinese"),
    [
        ("Shandong, Tai'an, Jing shi yu", "山東泰安經石峪"),
        ("Qufu, Shandong, China", "山東曲阜"),
        ("China--Henan Sheng--Luoyang Shi", "河南洛陽"),
        ("Ch'ü-fu, Shantung", "山東曲阜"),
        ("Loyang, Honan", "河南洛陽"),
        ("Gong County, Henan Province", "河南鞏縣"),
        ("Taiyuan, Shanxi", "山西太原"),
        ("Xi'an, Shanxi", "陝西西安"),
        ("Shensi", "陝西"),
        ("Suzhou (Jiangsu)", "江蘇蘇州"),
        ("Luoyang", "洛陽"),
        ("Shimen 石門, Shaanxi", "陝西石門"),
    ],
)
def test_a_romanised_place_is_the_place_of_its_characters(english, chinese):
    (where,) = parse_english_places(english).values
    assert keys(where.place) == keys(read_place(chinese).place)


@pytest.mark.parametrize("text", ["Suzhou", "Probably Henan", "Henan or Shandong", "Henan, Shandong", "Shelf 3"])
def test_an_ambiguous_place_is_reported(text):
    parsed = parse_english_places(text)
    assert not parsed.values
    assert parsed.findings


def test_a_cell_of_places_may_tell_of_several_stays():
    found, kept = parse_english_places("Unearthed at Heyang, Shaanxi; now in the Xi'an Beilin Museum").values
    assert (found.stay, kept.stay, kept.keeper.name) == (Stay.UNEARTHED, Stay.KEPT, "Xi'an Beilin Museum")


def test_a_bare_name_takes_the_stay_of_its_column():
    assert parse_english_places("Anyang, Henan", Stay.UNEARTHED).values[0].stay is Stay.UNEARTHED


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("kai shu", [("", "regular")]),
        ("K'ai-shu.", [("", "regular")]),
        ("Lishu 隸書", [("", "clerical")]),
        ("xing kai", [("", "running-regular")]),
        ("Clerical", [("", "clerical")]),
        ("running and cursive", [("", "running"), ("", "cursive")]),
        ("zheng shu; heading in zhuan shu", [("", "regular"), ("碑額", "seal")]),
        ("possibly clerical", []),
        ("unknown", []),
    ],
)
def test_a_cell_of_scripts(text, expected):
    writings = parse_english_scripts(text).values
    assert [(each.part, script.partition("/")[2]) for each in writings for script in each.scripts] == expected


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("Qing Jiaqing period", (1796, 1820)),
        ("Minguo ta ben", (1912, 1949)),
        ("Ming rubbing", (1368, 1644)),
        ("Rubbing made between 1880 and 1900.", (1880, 1900)),
        ("19th century", (1801, 1900)),
    ],
)
def test_a_cell_dates_the_impression(text, years):
    ((date,),) = (each.dates for each in parse_english_impression(text).values)
    assert (date.start_year, date.end_year, date.of_rubbing) == (*years, True)


@pytest.mark.parametrize("text", ["Eastern Han", "Facsimile of a Song rubbing", "carved in 1617"])
def test_the_date_of_something_else_is_no_impression(text):
    parsed = parse_english_impression(text)
    assert not parsed.values
    assert parsed.findings
