"""Filters, counts, order, pages and downloads."""

import csv
import io
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapian import Site, TapianError
from tapian.search import Query, Sort, csv_chunks, facets, item_sets, overview, search
from tests.building import ask, row, sheet, uri_of

# Each cell with the years, or the facet values, that it stands for.
DATES = {
    "西漢五鳳二年": ((-55, -55), {"han", "western-han"}),
    "東漢中平二年": ((185, 185), {"han", "eastern-han"}),
    "唐貞元十六年": ((800, 800), {"tang"}),
    "唐貞元十七年": ((801, 801), {"tang"}),
    "唐開元年間": ((713, 741), {"tang"}),
    "清嘉慶年間": ((1796, 1820), {"qing"}),
    "": (None, set()),
}
SCRIPTS = {"隸書": {"clerical"}, "正書": {"regular"}, "隸書，額篆書": {"clerical", "seal"}, "": set()}
PLACES = {"陝西西安": {"shaanxi"}, "河南偃師": {"henan"}, "河南洛陽": {"henan"}, "河南": {"henan"}, "": set()}

_choose = random.Random(1).choice
ROWS = [
    row(
        str(number),
        f"第{number}號{_choose(['碑', '墓誌'])}",
        金石年代=_choose(list(DATES)),
        书法特征=_choose(list(SCRIPTS)),
        金石出土地点=_choose(list(PLACES)),
        馆藏信息=_choose(["甲圖書館", "乙圖書館", "丙圖書館"]),
        金石材质="石",
    )
    for number in range(90)
]
FILTERS = [
    *[("dynasty", value) for value in ("han", "eastern-han", "tang", "ming")],
    *[("script", value) for value in ("clerical", "seal")],
    *[("place", value) for value in ("henan", "shaanxi")],
]
YEARS = st.none() | st.sampled_from([-56, -55, 185, 186, 712, 713, 741, 742, 1800, 999_999_999])
QUERIES = st.builds(
    Query,
    st.sampled_from(["", "碑"]),
    st.frozensets(st.sampled_from(FILTERS), max_size=3),
    YEARS,
    YEARS,
    st.sampled_from(Sort),
    st.integers(1, 4),
    st.sampled_from([1, 7, 200]),
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("facets")
    site = Site.create(folder / "site")
    site.import_files(sheet(folder, *ROWS))
    return site


@pytest.fixture(scope="module")
def release(site):
    # Small blocks, so that pages and ranges of years begin and end inside them.
    with pytest.MonkeyPatch.context() as patch, site.release() as release:
        patch.setattr(item_sets, "_BLOCK", 8)
        yield release


def years(one):
    return DATES[one["金石年代"]][0]


def matching(query):
    """The rows that a query should find, in its order, worked out one by one."""

    def passes(one):
        has = {
            "dynasty": DATES[one["金石年代"]][1],
            "script": SCRIPTS[one["书法特征"]],
            "place": PLACES[one["金石出土地点"]],
        }
        limits = [year for year in (query.start_year, query.end_year) if year is not None]
        start, end = sorted(limits) if len(limits) == 2 else (query.start_year, query.end_year)
        return (
            query.text in one["题名"]
            and all(has[facet] & query.chosen(facet) for facet, _ in query.filters)
            and (years(one) or not limits)
            and (start is None or years(one)[1] >= start)
            and (end is None or years(one)[0] <= end)
        )

    rows = sorted(filter(passes, ROWS), key=lambda one: one["题名"])
    dated = sorted(filter(years, rows), key=years)
    return (dated[::-1] if query.sort is Sort.DATE_DESCENDING else dated) + [one for one in rows if not years(one)]


def flat(values):
    return {key: one for value in values for key, one in {value.value: value, **flat(value.children)}.items()}


@given(QUERIES)
def test_totals_pages_and_counts_are_those_of_a_pass_over_the_rows(release, query):
    results, expected = search(release, query), [one["题名"] for one in matching(query)]
    assert results.total == len(expected)
    assert [hit.label for hit in results.hits] == expected[(query.page - 1) * query.page_size :][: query.page_size]
    for facet, value in FILTERS:
        alone = replace(
            query, filters=frozenset({pair for pair in query.filters if pair[0] != facet} | {(facet, value)})
        )
        shown = flat(results.facets[facet]).get(value)
        assert (shown.count if shown else 0) == len(matching(alone))
        assert not shown or shown.selected == ((facet, value) in query.filters)
    for start, end, count in results.timeline:
        assert count == len(matching(replace(query, start_year=start, end_year=end)))


def test_dynasties_come_in_order_of_time_with_their_periods_and_both_languages(release):
    han, *later = search(release, Query()).facets["dynasty"]
    assert han.labels == {"zh-hans": "汉", "zh-hant": "漢", "en": "Han"}
    assert [value.value for value in (*han.children, *later)] == ["western-han", "eastern-han", "tang", "qing"]


def test_a_chosen_place_opens_to_the_places_within_it(release):
    assert not flat(search(release, Query()).facets["place"])["henan"].children
    (city,) = flat(search(release, Query().toggled("place", "henan")).facets["place"])["henan"].children
    cells = [one["金石出土地点"] for one in ROWS]
    assert city.count == cells.count("河南洛陽") + cells.count("河南偃師")
    (county,) = flat(search(release, Query().toggled("place", city.value)).facets["place"])[city.value].children
    assert county.labels["en"] == "偃師 (yan shi)"
    assert search(release, Query().toggled("place", county.value)).total == cells.count("河南偃師")


def test_a_long_facet_keeps_its_largest_values_and_the_chosen_one(release, monkeypatch):
    largest, _, smallest = search(release, Query()).facets["holder"]
    assert smallest.count == sum(one["馆藏信息"] == smallest.labels["zh-hant"] for one in ROWS)
    monkeypatch.setattr(facets, "MOST_VALUES", 1)
    results = search(release, Query().toggled("holder", smallest.value))
    assert results.facets["holder"] == (largest, smallest._replace(selected=True))


@pytest.mark.parametrize("value", ["nowhere", "\ud800", "\x00", ""])
def test_an_unknown_value_finds_nothing(release, value):
    assert search(release, Query().toggled("place", value)).total == 0


def test_the_overview_agrees_with_the_store(site, release):
    figures = overview(release)
    assert figures.counts["rubbing"] == len(ROWS)
    assert figures.counts["inscription"] == len(ask(site, "?x a tp:Inscription"))
    assert figures.counts["place"] == len(ask(site, "?x a tp:Place"))
    assert figures.dated == len(list(filter(years, ROWS)))
    assert [span[:2] for span in figures.timeline] == [(year, year + 99) for year in range(-99, 1900, 100)]


def test_an_empty_site_can_be_searched(empty_site):
    empty_site.rebuild()
    with empty_site.release() as release:
        assert search(release, Query("碑", start_year=1, end_year=2)).total == 0
        assert overview(release).timeline == ()


@given(QUERIES)
def test_a_query_survives_its_address(query):
    assert Query.from_parameters([*query.parameters(), ("lang", "en"), ("script", "")]) == query


@pytest.mark.parametrize("pair", [("from", "唐"), ("to", "9" * 5000), ("page", "0"), ("size", "201"), ("sort", "x")])
def test_a_bad_parameter_is_named(pair):
    with pytest.raises(TapianError, match=f"^{pair[0]}: "):
        Query.from_parameters([pair])


def table(chunks):
    data = b"".join(chunks)
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_the_download_holds_every_page_in_order_whichever_thread_asks(release):
    query = Query("碑", sort=Sort.DATE_DESCENDING, page=2, page_size=5)
    chunks = csv_chunks(release, query)
    with ThreadPoolExecutor(1) as other:
        rows = table([other.submit(next, chunks).result(), *chunks])
    assert [one["题名 Title"] for one in rows] == [one["题名"] for one in matching(query)]


def test_the_download_tells_impressions_apart_and_shows_which_are_of_one_stone(empty_site, publish):
    publish(row("1", "九成宮醴泉銘", 版本="宋拓"), row("2", "九成宮醴泉銘", 版本="清拓"))
    with empty_site.release() as release:
        rows = table(csv_chunks(release, Query()))
    assert sorted(one["版本 Impression"] for one in rows) == ["宋拓", "清拓"]
    assert {one["版刻网址 URI of the inscription"] for one in rows} == {uri_of(empty_site, "1", "tp:rubbingOf")}


def test_a_place_is_not_named_twice_in_the_address_of_a_place_within_it(empty_site, publish):
    publish(row("1", "甲碑", 金石所在地="陝西麟遊九成宮碑亭"))
    with empty_site.release() as release:
        (place,) = search(release, Query()).hits[0].places
    assert place.endswith("麟遊九成宮碑亭")


def test_the_download_keeps_text_as_text(empty_site, publish):
    publish(row("1", '=SUM(1,"碑")', 金石年代="秦始皇二十八年", 典藏号="@12"))
    with empty_site.release() as release:
        (one,) = table(csv_chunks(release, Query()))
        assert release.describe(one["网址 URI"])
    assert (one["题名 Title"], one["典藏号 Shelfmark"]) == ('\'=SUM(1,"碑")', "'@12")
    assert (one["起始年 Start year"], one["朝代 Dynasty"]) == ("-218", "秦 Qin")
