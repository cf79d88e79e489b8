import csv

import pytest

from scripts import derive_points
from tapian import definitions
from tapian.chinese.folding import lexicon_lines
from tapian.chinese.place_identities import identify
from tapian.chinese.place_names import known_names, read_place
from tapian.chinese.place_points import Coordinates, code_of, listings, nearest_county, point_of
from tapian.errors import TapianError
from tapian.matching.stone_keys import place_keys


def today(text):
    return identify(place_keys(read_place(text).place))


@pytest.mark.parametrize(
    ("names", "code"),
    [
        ("孟縣|孟州|河南省焦作市孟州市|河南省新鄉地區孟縣|河南懷慶府孟縣|Mengzhou, Henan", "410883"),
        ("盩厔|周至縣|陝西西安府盩厔縣|陝西咸陽盩厔", "610124"),
        ("郃陽|陝西合陽|陝西同州郃陽縣", "610524"),
        ("鄠縣|陝西戶縣|西安市鄠邑區", "610118"),
        ("直隸房山|河北省房山縣|北京市房山區", "110111"),
        ("四川大足|重慶市大足區", "500111"),
        ("江南句容|江蘇句容縣", "321183"),
        ("西安|Xi'an, Shaanxi", "610100"),
        ("龍門|河南龍門石窟|洛陽伊闕|洛陽市洛龍區龍門石窟", ""),
        ("龍門古陽洞|河南古陽洞", ""),
        ("雲岡|山西雲岡石窟|大同市雲岡區雲岡石窟", ""),
        ("響堂山|河北響堂山石窟|邯鄲響堂寺", ""),
        ("泰山|山東泰山|山東泰安泰山", ""),
        ("昭陵|陝西醴泉昭陵|咸陽昭陵", ""),
        ("西安碑林|陝西碑林", ""),
        ("褒城|陝西漢中褒城縣", ""),
    ],
)
def test_one_place_has_one_identity_under_all_its_names(names, code):
    (place,) = set(map(today, names.split("|")))
    assert code_of(place) == code
    assert point_of(place)


@pytest.mark.parametrize(
    "pair",
    [
        "褒城 漢中",
        "吳縣 蘇州",
        "西安府 西安",
        "同州 陝西大荔",
        "龍門 陝西韓城龍門",
        "昭陵 瀋陽昭陵",
        "西安碑林 西安市碑林區",
    ],
)
def test_a_part_a_former_prefecture_or_a_namesake_is_another_place(pair):
    assert len({today(text).keys for text in pair.split()}) == 2


@pytest.mark.parametrize(
    ("text", "seat", "precision"),
    [
        ("山東省濟寧市嘉祥縣紙坊鎮武翟山村北", "嘉祥县", "county"),
        ("河南鞏縣石窟寺", "巩义市", "county"),
        ("山西猗氏", "临猗县", "county"),
        ("龍門", "洛龙区", "county"),
        ("山西河津龍門", "河津市", "county"),
        ("洛陽", "洛阳市", "prefecture"),
        ("褒城", "汉中市", "prefecture"),
        ("長安懷德坊", "西安市", "prefecture"),
        ("陝西同州某寺", "大荔县", "prefecture"),
        ("陝西同州石門", "大荔县", "prefecture"),
        ("北京某寺", "北京", "prefecture"),
    ],
)
def test_a_point_is_the_nearest_known_seat_and_says_how_close_that_is(text, seat, precision):
    point = point_of(today(text))
    assert (point.source, point.precision) == (seat, f"precision/{precision}")


@pytest.mark.parametrize(
    "text",
    ["朝陽", "碑林", "石門", "直隸", "陝西", "山東某村", "河北省新華區", "山東某縣天柱山", "陝西咸陽周至", "日本奈良"],
)
def test_an_ambiguous_or_unknown_name_or_a_whole_province_gets_no_point(text):
    assert point_of(today(text)) is None


def test_a_romanised_name_that_two_places_of_the_province_share_gets_no_point():
    assert point_of(identify(("河北", "weixian"))) is None  # 魏縣 and 威縣


def test_the_keys_of_an_identity_give_that_identity_again():
    """Or else one URI could have two points. This also reads every line of every province's lists."""
    places = [*map(today, known_names()), *(identify(tuple(each.key for each in one.chain())) for one in listings())]
    assert [place for place in places if identify(place.keys) != place] == []


def overlay(folder, name, text):
    (folder / name).parent.mkdir(parents=True)
    (folder / name).write_text(text, encoding="utf-8")
    return definitions.using(definitions.overlay_in(folder))


def test_a_site_may_add_an_older_name_and_is_told_of_an_unknown_division(tmp_path):
    with overlay(
        tmp_path, "vocab/gazetteer/older-names.toml", '[renamed]\n"河南" = "甲縣=孟州市"\n"山東" = "乙縣=丙縣"'
    ):
        assert today("河南甲縣").keys == today("孟縣").keys
        with pytest.raises(TapianError, match=r"older-names\.toml: '丙縣' is not one city or county of 山东"):
            today("山東曲阜")


def test_a_site_may_have_fewer_divisions_than_the_older_names_speak_of(tmp_path):
    with overlay(tmp_path, "vocab/lexicon/divisions.txt", "henan 焦作市 孟州市\n"):
        assert code_of(today("河南孟縣")) == "410883"


def test_every_listed_division_is_in_the_gazetteer():
    assert len(listings()) == len(list(lexicon_lines(definitions.path("vocab/gazetteer/points.txt"))))


def test_a_point_leads_back_to_its_county_and_one_at_sea_to_none():
    assert [nearest_county(Coordinates(117.0, 35.6)).name, nearest_county(Coordinates(125, 30))] == ["曲阜市", None]


def test_the_points_agree_with_wikidata_but_for_those_that_the_manual_explains(shared):
    with (shared / "data/authorities/county_points.tsv").open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t")
        witness = {row["code"]: Coordinates(float(row["longitude"]), float(row["latitude"])) for row in rows}
    far = [one.name for one, (code, seat) in listings().items() if seat and seat.km_from(witness[code]) > 30]
    manual = (definitions.BUILT_IN / "docs/places.md").read_text(encoding="utf-8")
    assert [name for name in far if name not in manual] == []


def test_the_script_follows_a_renamed_county_to_its_point_but_not_a_divided_one(tmp_path):
    tables = {
        "now": "code\tname\tlevel\tparent_code\n410800\t甲市\t2\t410000\n"
        "410881\t乙州市\t3\t410800\n410802\t丁区\t3\t410800\n",
        "changes": "代码,二级行政区,名称,级别,启用时间,变更/弃用时间,新代码\n410800,甲市,甲市,地级,1981,,\n"
        "410821,甲市,乙县,县级,1981,2019,410881\n410881,甲市,乙州市,县级,2019,,\n"
        "410822,甲市,丙县,县级,1981,2019,410802;410803\n410802,甲市,丁区,县级,2019,,\n410803,甲市,戊区,县级,2019,,\n",
        "points": "adcode,name,longitude,latitude\n410800000000,甲市,113.2,35.2\n"
        "410821000000,乙县,112.789,34.9\n410822000000,丙县,113,35\n",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert list(derive_points.lines(*(tmp_path / name for name in tables))) == [
        "henan 甲市 - 410800 113.20 35.20",
        "henan 甲市 乙州市 410881 112.79 34.90",
        "henan 甲市 丁区 410802",
    ]
