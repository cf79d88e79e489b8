from dataclasses import replace

import pytest

from tapian.authority.added import add_authority
from tapian.authority.linking import match, remove_authority
from tapian.chinese.place_identities import Identity
from tapian.chinese.places import parse_whereabouts
from tapian.describe.elements import artifact
from tapian.model.findings import Parsed
from tapian.model.values import Place
from tapian.rdf.nodes import place_path
from tests.building import ask, fate, row, uri_of

TO_PLACE = "tp:rubbingOf/tp:carvedOn/tp:locatedAt"
TEMPLATE = "https://example.org/{id}"
GAZETTEER = """c_addr_id,c_name_chn,c_firstyear,x_coord,y_coord
1,褒城,1912,,
2,褒城,960,106.94,33.19
3,褒城,1644,106.97,33.2
4,褒城,500,114.5,32.5
5,曲阜,960,116.9,35.6
6,某縣,960,35.6,116.9
"""


def point(site, number):
    pattern = "geo:hasGeometry [ a geo:Geometry ; geo:asWKT ?a ; tp:precision/skos:prefLabel ?b ; rdfs:label ?c ]"
    return ask(site, f'<{uri_of(site, number, TO_PLACE)}> {pattern} FILTER (LANG(?b) = "en")')


def test_two_names_of_a_county_are_one_place_with_one_code_and_one_point(empty_site, publish):
    publish(row("A", "甲碑", 所在地="孟縣"), row("B", "乙碑", 所在地="河南省孟州市"), row("C", "丙碑", 所在地="朝陽"))
    uri = uri_of(empty_site, "A", TO_PLACE)
    assert uri == uri_of(empty_site, "B", TO_PLACE)
    assert ask(empty_site, f"<{uri}> rdfs:label ?a ; skos:altLabel ?b ; tp:divisionCode ?c") == [
        ("孟縣", "孟州市", "410883")
    ]
    assert point(empty_site, "A") == [("POINT(112.79 34.91)", "to the county", "孟州市")]
    assert point(empty_site, "C") == []
    as_written = uri.partition("/place/")[0] + place_path(("河南", "孟县"))
    assert fate(empty_site, as_written) == (301, uri)


def test_the_places_of_an_earlier_version_lead_to_those_of_today(empty_site, publish, monkeypatch):
    henan, shaanxi = Place("河南", "河南"), Place("陝西", "陕西")
    earlier = {
        "河南孟縣葛村": Place("葛村", "葛村", Place("孟縣", "孟县", henan)),
        "河南鞏縣石窟寺": Place("鞏縣石窟寺", "巩县石窟寺", henan),
        "直隸正定": Place("直隸正定", "直隶正定"),
        "陝西同州郃陽": Place("郃陽", "郃阳", Place("同州", "同州", shaanxi)),
    }

    def read_as_before(text, stay):
        return Parsed((replace(parse_whereabouts(text, stay).values[0], place=earlier[text]),))

    with monkeypatch.context() as old_version:
        old_version.setattr(artifact, "parse_whereabouts", read_as_before)
        for module in ("rdf.nodes", "pipeline.bindings", "pipeline.locating"):
            old_version.setattr(f"tapian.{module}.identify", lambda keys: Identity(keys, keys))
        for module in ("pipeline.locating", "pipeline.bindings"):
            old_version.setattr(
                f"tapian.{module}.published_chains", lambda keys: [keys[: end + 1] for end in range(len(keys))]
            )
        publish(*(row(text, f"{text}某碑", 所在地=text) for text in earlier))
    before = {text: uri_of(empty_site, text, TO_PLACE) for text in earlier}
    every_place = ask(empty_site, "?place a tp:Place")
    empty_site.rebuild()
    assert {text: fate(empty_site, uri) for text, uri in before.items()} == {
        text: (301, uri_of(empty_site, text, TO_PLACE)) for text in earlier
    }
    assert [uri for uri in every_place if fate(empty_site, uri) in (404, 410)] == []


@pytest.fixture
def gazetteer_file(tmp_path):
    (file := tmp_path / "places.csv").write_text(GAZETTEER, encoding="utf-8")
    return file


def test_a_historical_gazetteer_gives_its_point_to_a_place_that_has_gone(empty_site, publish, gazetteer_file):
    publish(row("A", "甲碑", 所在地="陝西褒城"), row("B", "乙碑", 所在地="山東曲阜"))
    own = point(empty_site, "A"), point(empty_site, "B")
    authority = add_authority(empty_site, "old", gazetteer_file, uri_template=TEMPLATE)
    assert authority.entities == 4
    assert "row 7: no point" in authority.remarks[0]
    assert authority.remarks[1].endswith("left out: 2.")

    match(empty_site)
    assert ask(empty_site, "[ a tp:Place ; skos:exactMatch ?uri ]") == [TEMPLATE.format(id=each) for each in (2, 5)]
    assert point(empty_site, "A") == [("POINT(106.94 33.19)", "as the authority gives it", "old")]
    assert point(empty_site, "B") == own[1]

    remove_authority(empty_site, "old")
    assert point(empty_site, "A") == own[0]
    assert not empty_site.is_stale()
