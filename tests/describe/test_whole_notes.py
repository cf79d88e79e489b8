"""What a record publishes when its title, its fields and its note are read together."""

import pytest

from tapian.chinese.dates.filing import filing_date
from tapian.chinese.place_names import read_place
from tests.describe.records import row


def described(title, note="", **cells):
    return row(題名=title, 附注=note, **cells)


def year(made):
    filed = filing_date(made.dates)
    return filed and filed.start_year


def places(made):
    return [one.place.name for one in made.whereabouts if one.place]


@pytest.mark.parametrize(
    ("title", "note", "expected"),
    [
        ("隋某寺碑", "貞觀中立", None),
        ("唐某寺碑", "貞觀中立", 627),
        ("漢某君碑", "縣學諸生集資重刻", None),
        ("漢某君碑", "世有翻刻", -205),
        ("漢某君碑", "實王大年偽造", None),
        ("漢某君碑", "或疑偽刻，非也", -205),
        ("漢某君碑", "清の乾隆5年に知県の王大年が重刻したもの。", 1740),
        ("某寺碑", "正書　開元十年三月　山西永濟", 722),
        ("李氏墓誌", "開元九年卒，開元十二年與夫合葬", 724),
        ("李氏墓誌", "開元九年卒，越三年始克營葬", None),
        ("李氏墓誌", "開元9年3月に没し、開元10年2月に葬られた。", 722),
    ],
)
def test_the_year_that_is_published(title, note, expected):
    assert year(described(title, note)) == expected


def test_the_period_of_the_rubbing_is_not_that_of_the_stone():
    assert year(described("清拓唐少林寺碑", 時代="清")) == 618
    assert year(described("清拓某寺碑", 時代="清")) is None
    assert year(described("清拓某寺碑", 時代="清康熙十年")) == 1671


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("正書。山西永濟。", ["永濟"]),
        ("在湖南永州朝陽岩", ["朝陽岩"]),
        ("在山西永濟任職", []),
        ("正書。山西永濟人。", []),
        ("1920年、陝西省西安で出土した。", ["西安"]),
        ("妻の墓誌は、陝西省西安で出土した。", []),
    ],
)
def test_places(note, expected):
    assert places(described("某君碑", note)) == expected


def test_a_japanese_value_keeps_its_own_words():
    made = described("某君碑", "碑文は隷書である。")
    assert [one.scripts for one in made.writings] == [("script/clerical",)]
    assert made.writings[0].text in "碑文は隷書である"


def test_a_stone_that_is_kept_somewhere_is_of_stone():
    assert "material/stone" in described("張盛墓誌", "石藏河南博物院").concepts


def test_the_faces_that_a_copy_lists():
    assert set(described("某寺碑", "拓片含陽及陰").concepts_of("face")) == {"face/front", "face/reverse"}


@pytest.mark.parametrize(
    ("title", "expected"),
    [("唐故李府君（文遠）墓誌銘", ["李文遠"]), ("李府君（殘）墓誌", []), ("某先生紀念碑", [])],
)
def test_the_person_commemorated(title, expected):
    assert [one.name for one in described(title).commemorated] == expected


def test_a_maker_whom_the_stone_only_claims():
    (share,) = described("某寺碑", 責任者="題(唐)虞世南撰").contributions
    assert (share.agent.name, share.attributed) == ("虞世南", True)


def test_the_prefecture_of_today_wins_over_an_implied_one():
    assert read_place("山東肥城縣（今濟南市長清區）").place.parent.name == "濟南市"
