"""What the pages give to their maps and charts."""

import json
from itertools import pairwise

import pytest

from tapian import TapianError
from tapian.chinese.place_points import listings
from tapian.definitions import BUILT_IN
from tapian.site.settings import Settings
from tests.building import ask, uri_of
from tests.web.visitor import asking, path_of, texts, visiting, with_settings


def given(page):
    """What each map of a page is drawn from."""
    return [json.loads(script.text) for script in page.xpath("//figure[contains(@class, 'map')]/script")]


def page_of(site, identifier, path):
    return f"{path_of(uri_of(site, identifier, path))}.html"


def test_each_place_under_the_map_leads_to_as_many_results_as_its_point_has(visitor):
    answer = visitor.get("/search?dynasty=han", accept="application/geo+json")
    assert answer.headers["content-type"] == "application/geo+json"
    counts = {one["properties"]["label"]: one["properties"]["count"] for one in answer.json()["features"]}
    lines = visitor.page("/map?dynasty=han").xpath("//ul[contains(@class, 'places')]//a")
    assert {texts(line, "span/span")[0]: visitor.get(line.get("href")).json()["total"] for line in lines} == counts
    assert counts["合阳县"] == 4  # the three rubbings of 曹全碑 and its facsimile
    assert len(visitor.get("/search?dynasty=han&format=geojson&per=item").json()["features"]) == answer.json()["total"]
    assert visitor.get("/search?format=geojson&per=stone").status_code == 400


def test_a_stone_a_place_and_a_calligrapher_have_a_small_map(examples, visitor):
    (stone,) = given(visitor.page(page_of(examples, "EX016", "tp:rubbingOf/tp:carvedOn")))
    assert {one["properties"]["label"] for one in stone["features"]} == {"合阳县", "西安市"}
    (place,) = given(visitor.page(page_of(examples, "EX016", "tp:rubbingOf/tp:carvedOn/tp:unearthedAt")))
    assert [one["properties"]["precision"] for one in place["features"]] == ["county"]
    (person,) = ask(examples, '?a a tp:Person ; rdfs:label "顏真卿"@zh')
    (works,) = given(visitor.page(f"{path_of(person)}.html"))
    written = ask(examples, f"?a tp:rubbingOf/tp:calligrapher <{person}>")
    assert visitor.get(works["geojson"]).json()["total"] == len(written)


@pytest.mark.parametrize(
    ("query", "heading", "drawn"),
    [
        ("SELECT ?year { VALUES ?year { 700 701 701 703 UNDEF } }", "rows by ?year", ["700: 1", "701: 2", "703: 1"]),
        ("SELECT ?year ?cm { VALUES (?year ?cm) { (-218 90) (0 9) (752 7) } }", "rows by ?year",
         ["250–201 BCE: 1", "50–1 BCE: 1", "751–800: 1"]),
        ("SELECT ?century (COUNT(*) AS ?n) { VALUES ?century { 2 2 8 } } GROUP BY ?century", "?n added up by ?century",
         ["101–200: 2", "701–800: 1"]),
    ],
)  # fmt: skip
def test_an_answer_with_years_has_a_chart(visitor, query, heading, drawn):
    page = visitor.page(asking(query), "en")
    assert texts(page, "//details[@class='drawn']/summary") == [f"Chart: {heading}"]
    assert page.xpath("//details[@class='drawn']//a/@aria-label") == drawn
    assert texts(page, "//details[@class='drawn']/p") == ["Rows that are not drawn: 1"] * ("UNDEF" in query)


def test_a_chart_and_a_map_count_the_rows_that_the_table_leaves_out(visitor):
    numbers = " ".join(map(str, range(30)))
    values = f'VALUES ?a {{ {numbers} }} VALUES ?b {{ {numbers} }} VALUES (?year ?at) {{ (1 "POINT(1 2)") (2 "x") }}'
    page = visitor.page(asking(f"SELECT ?year ?at {{ {values} }}"), "en")
    assert page.xpath("//details[@class='drawn']//a/@aria-label") == ["1: 900", "2: 900"]
    assert [(one["id"], one["properties"]["count"]) for one in given(page)[0]["features"]] == [("1,2", 900)]
    assert not visitor.page(asking("SELECT ?cm { VALUES ?cm { 1 2 } }")).xpath("//details[@class='drawn']")


def test_a_site_without_maps_shows_and_serves_none(examples, tmp_path):
    with visiting(with_settings(examples, tmp_path / "site", "maps = false")) as visitor:
        points = asking('SELECT ?at { VALUES ?at { "POINT(1 2)" } }')
        for path in ("/search", "/vocab/dynasty/han.html", page_of(examples, "EX016", "tp:rubbingOf"), points):
            page = visitor.page(path)
            assert not given(page)
            assert not page.xpath("//a[starts-with(@href, '/map')]")
        for path in ("/map", "/search?view=map", "/static/base-map.json"):
            assert visitor.get(path, accept="text/html").status_code == 404
        assert visitor.get("/search?format=geojson").json()["features"]


@pytest.mark.parametrize(
    "address", ["https://t.example.org/{z}/{x}.png", "https://t.example.org/{z}/{x}/{y}?{key}", "javascript:{z}{x}{y}"]
)
def test_a_tile_address_that_cannot_work_is_refused(address):
    with pytest.raises(TapianError, match="map_tiles"):
        Settings.of({"map_tiles": address})


def test_the_base_map_has_land_under_the_county_seats_and_no_borders():
    layers = json.loads((BUILT_IN / "service/static/base-map.json").read_text())["features"]
    assert [one["id"] for one in layers] == ["land", "rivers", "lakes"]
    mainland = max((rings[0] for rings in layers[0]["geometry"]["coordinates"]), key=len)
    edges = list(pairwise(mainland))
    assert max(abs(a[0] - b[0]) for a, b in edges) < 20  # no coast runs back across the map

    def is_on_it(x, y):
        crossed = [(a, b) for a, b in edges if (a[1] > y) != (b[1] > y)]
        return sum(x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in crossed) % 2 == 1

    seats = {division.name: one.seat for division, one in listings().items()}
    # One outline holds Xi'an, Kashgar and Paris, so no border divides it.
    assert all(is_on_it(*point) for point in (seats["西安市"], seats["喀什市"], seats["曲阜市"], (2.35, 48.86)))
    assert not is_on_it(123, 35)
