"""Which point stands for a result, and the same results as GeoJSON."""

import json

import pytest

from tapian import TapianError
from tapian.model.namespaces import PREFIXES
from tapian.search import Query, search
from tapian.search.as_sparql import as_sparql
from tapian.search.geojson import by_item, by_point
from tapian.search.points import Where, point_id
from tests.building import related, row

pytestmark = pytest.mark.usefixtures("few_definitions")

MENGZHOU = "112.79,34.91"
ROWS = [
    row("A", "甲君墓誌", 金石所在地="河南孟縣出土，現藏陝西西安", 金石年代="唐貞觀二年"),
    row("B", "乙君墓誌", 金石所在地="河南省焦作市孟州市", 金石年代="北魏正光二年"),
    row("C", "丙君墓誌", 金石所在地="山東出土；陝西西安", 金石年代="唐開元三年"),
    row("D", "丁君墓誌", 金石所在地="洛陽；河南洛陽新安縣"),
    row("E", "戊君墓誌"),
]


def points(site, **wish):
    with site.release() as release:
        found = json.loads(by_point(release, Query(**wish)))
    counts = {one["properties"]["label"]: one["properties"]["count"] for one in found["features"]}
    assert sum(counts.values()) + found["without_point"] == found["total"]
    return counts


def titles(site, query):
    with site.release() as release:
        return sorted(hit.label[0] for hit in search(release, query).hits)


def test_a_result_is_at_one_point_of_its_origin_or_of_its_keeper(empty_site, publish):
    publish(*ROWS)
    # 丙 is known to come from Shandong, so Xi'an is not its origin. Of the two places of 丁, the county tells more.
    assert points(empty_site) == {"孟州市": 2, "新安县": 1}
    assert points(empty_site, where=Where.KEEPER) == {"西安市": 1}
    assert points(empty_site, start_year=618) == points(empty_site, text="乙君") == {"孟州市": 1}
    assert titles(empty_site, Query(point=MENGZHOU)) == ["乙", "甲"]
    assert titles(empty_site, Query(point="none")) == ["丙", "戊"]
    assert titles(empty_site, Query(point=MENGZHOU, where=Where.KEEPER)) == []

    with empty_site.release() as release:
        for point in (MENGZHOU, "none"):
            answer = release.store.query(as_sparql(release, Query(point=point)), prefixes=PREFIXES)
            assert sorted(one["title"].value[0] for one in answer) == titles(empty_site, Query(point=point))
        features = json.loads(b"".join(by_item(release, Query())))["features"]
        assert json.loads(b"".join(by_item(release, Query("無此"))))["features"] == []
    assert [one["properties"]["label"][0] for one in features] == list("乙甲丙丁戊")
    assert features[0]["geometry"] == {"type": "Point", "coordinates": [112.79, 34.91]}
    assert features[0]["properties"].items() >= {"start_year": 521, "place": "孟州市", "precision": "county"}.items()
    assert features[2]["geometry"] is None


def test_a_correction_moves_a_result_to_its_new_point(empty_site, publish):
    publish(*ROWS, source="one")
    publish({**ROWS[1], "金石所在地": "山東曲阜"}, {**ROWS[3], "金石所在地": ""}, source="one")
    assert points(empty_site) == {"孟州市": 1, "曲阜市": 1}


def test_a_place_is_called_by_its_characters_where_another_record_has_its_pinyin(empty_site, publish):
    publish(row("A", "甲君墓誌", 金石所在地="Qufu, Shandong"), row("B", "乙君墓誌", 金石所在地="山東曲阜"))
    assert related(empty_site, "tp:locatedAt") == [("乙君墓誌", "曲阜"), ("甲君墓誌", "曲阜")]


@pytest.mark.parametrize(
    ("wkt", "expected"),
    [
        ("POINT(112.79 34.91)", MENGZHOU),
        ("<http://www.opengis.net/def/crs/OGC/1.3/CRS84> Point ( -0.1 51.5 )", "-0.1,51.5"),
        ("<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(34.91 12.79)", ""),
        ("POINT(34.91 112.79)", ""),
        ("POINT(nan nan)", ""),
        ("POLYGON((1 1, 2 2, 1 2, 1 1))", ""),
    ],
)
def test_only_a_longitude_and_a_latitude_in_degrees_are_a_point(wkt, expected):
    assert point_id(wkt) == expected


@pytest.mark.parametrize(("name", "value"), [("where", "there"), ("point", '1,2") }')])
def test_a_parameter_that_cannot_be_read_is_named(name, value):
    with pytest.raises(TapianError, match=f"^{name}: must be"):
        Query.from_parameters([(name, value)])
