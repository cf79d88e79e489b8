"""A search and its SPARQL query find the same items."""

from urllib.parse import parse_qsl

import pytest

from tapian import Site
from tapian.definitions import BUILT_IN
from tapian.model.namespaces import PREFIXES
from tapian.search import Query, search
from tapian.search.as_sparql import as_sparql
from tests.web.visitor import texts, visiting


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    made = Site.create(tmp_path_factory.mktemp("as-sparql") / "site")
    made.import_files(BUILT_IN / "examples/catalogue.csv")
    return made


@pytest.fixture(scope="module")
def release(site):
    with site.release() as found:
        yield found


def answered(release, query):
    return [row["item"].value for row in release.store.query(as_sparql(release, query), prefixes=PREFIXES)]


def found(release, query):
    return [release.uri(hit.path) for hit in search(release, query).hits]


def asked(parameters):
    return Query.from_parameters(parse_qsl(f"{parameters}&size=200"))


def test_every_value_of_every_facet_finds_the_same(release):
    def values(tree):
        return [value for one in tree for value in (one.value, *values(one.children))]

    chosen = [(facet, value) for facet, tree in search(release, Query()).facets.items() for value in values(tree)]
    chosen += [("place", value) for value in values(search(release, asked("place=shaanxi")).facets["place"])]
    assert len(chosen) > 40
    for facet, value in chosen:
        query = asked(f"{facet}={value}")
        assert sorted(answered(release, query)) == sorted(found(release, query)), (facet, value)


@pytest.mark.parametrize(
    "parameters",
    [
        "",
        "dynasty=han&dynasty=tang&script=clerical",
        "from=100&to=200",
        "from=700&to=-218",
        "to=0",
        "q=颜真卿",
        "q=顔眞卿 多寶",
        "q=yanzhenqing",
        "q=全字景完",
        "q=例017",
        "q=clerical&place=shaanxi",
    ],
)
def test_words_years_and_facets_find_the_same(release, parameters):
    query = asked(parameters)
    assert sorted(answered(release, query)) == sorted(found(release, query)) != []


@pytest.mark.parametrize("parameters", ["q=例01", "q=...", 'q=") } [碑\\ zz', "dynasty=>}", "holder=nobody", "lost=x"])
def test_what_finds_nothing_gives_a_sound_query_without_an_answer(release, parameters):
    assert answered(release, asked(parameters)) == found(release, asked(parameters)) == []


@pytest.mark.parametrize("sort", ["date", "-date"])
def test_the_answer_begins_where_the_results_do(release, sort):
    query = asked(f"script=seal&sort={sort}")
    years = {release.uri(hit.path): hit.start_year for hit in search(release, query).hits}
    assert [years[uri] for uri in answered(release, query)] == list(years.values())


def test_the_search_page_leads_to_the_query_and_its_answer(site, release):
    with visiting(site) as visitor:
        (link,) = visitor.page("/search?q=曹全&to=200", "en").xpath("//a[.='Open in SPARQL']/@href")
        page = visitor.page(link, "en")
        assert visitor.get("/search/sparql?from=soon").status_code == 400
    assert "?value <= 200" in texts(page, "//textarea")[0]
    assert len(page.xpath("//tbody/tr")) == len(found(release, asked("q=曹全&to=200"))) > 0
