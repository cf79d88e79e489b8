import csv
import io
from urllib.parse import unquote_plus

import httpx
import pytest
import schemathesis
from fastapi.responses import HTMLResponse
from hypothesis import given, settings
from rdflib import DCTERMS, RDF, Graph, Namespace, URIRef
from rdflib.query import Result
from schemathesis import GenerationMode

from tapian.query.limits import QueryLimits
from tests.query import rig

SD = Namespace("http://www.w3.org/ns/sparql-service-description#")
BROWSER = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
DIRECT = {"Content-Type": "application/sparql-query"}
CONSTRUCT = "CONSTRUCT WHERE { ?s dcterms:title ?o }"
LIMITS = QueryLimits(query_workers=1, query_length_chars=1000)


def page(request, text):
    return HTMLResponse(f"{len(text)} characters", headers={"Vary": "Accept-Language"})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return rig.write_store(tmp_path_factory.mktemp("store"), rig.RUBBINGS + "<urn:one> { <urn:a> <urn:b> 1 }")


@pytest.fixture(scope="module")
def client(folder):
    with (
        rig.endpoint(folder, LIMITS, query_page=page) as (address, _),
        httpx.Client(base_url=address.removesuffix("/sparql"), timeout=30) as client,
    ):
        yield client


def get(client, query=None, headers=None, **parameters):
    return client.get("/sparql", params=parameters | ({} if query is None else {"query": query}), headers=headers)


def test_get_and_both_posts_give_the_same_answer(client):
    query = 'SELECT ?s (1+1 AS ?n) { ?s dcterms:title "曹全碑"@zh }'
    for response in (
        get(client, query),
        client.post("/sparql", data={"query": query}),
        client.post("/sparql", content=query, headers=DIRECT),
    ):
        (row,) = response.json()["results"]["bindings"]
        assert (row["s"]["value"], row["n"]["value"]) == (f"{rig.BASE}rubbing/1", "2")


@pytest.mark.parametrize(
    "sent",
    ["%e7%a2%91碑", "100%", "%4", "%zz%41", "%25%34%31", "a+b%2B", "a=b;c", r"\\x41\\n", r"\\%41", "%5C%5Cu0041"],
)
def test_a_form_is_unquoted_as_urllib_does_it(client, sent):
    response = client.post("/sparql", content=f"&query=SELECT('{sent}'AS?x){{}}&", headers=FORM)
    assert response.json()["results"]["bindings"][0]["x"]["value"] == unquote_plus(sent).replace("\\\\", "\\")


def test_head_gives_the_headers_of_get(client):
    whole, head = get(client, "ASK {}"), client.head("/sparql", params={"query": "ASK {}"})
    assert (head.status_code, head.content) == (200, b"")
    assert head.headers["content-length"] == str(len(whole.content))


@pytest.mark.parametrize(
    ("media_type", "reader"),
    [
        ("application/sparql-results+json", "json"),
        ("application/json", "json"),
        ("application/sparql-results+xml", "xml"),
        ("text/tab-separated-values", "tsv"),
    ],
)
def test_a_table_comes_in_the_accepted_format(client, media_type, reader):
    response = get(client, rig.TITLES_QUERY, {"Accept": f"text/turtle, {media_type};q=0.5, */*;q=0.1"})
    assert response.headers["content-type"].startswith(media_type)
    assert response.headers["vary"] == "Accept"
    rows = Result.parse(io.BytesIO(response.content), format=reader)
    assert {str(row.rubbing): str(row.title) for row in rows} == rig.TITLES


@pytest.mark.parametrize(
    "media_type",
    [
        "text/turtle",
        "application/n-triples",
        "application/ld+json",
        "application/rdf+xml",
        "application/n-quads",
        "application/trig",
        "text/n3",
    ],
)
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_graph_comes_in_the_accepted_format(client, media_type):
    response = get(client, CONSTRUCT, {"Accept": f"application/sparql-results+json, {media_type};q=0.5"})
    assert response.headers["content-type"].startswith(media_type)
    graph = Graph().parse(data=response.text, format=media_type)
    assert {str(s): str(o) for s, o in graph.subject_objects(DCTERMS.title)} == rig.TITLES


def test_a_download_link_overrides_accept_and_names_a_file(client):
    response = get(client, rig.TITLES_QUERY, BROWSER, format="csv")
    assert response.headers["content-type"] == "text/csv; charset=utf-8"
    assert response.headers["content-disposition"] == 'attachment; filename="results.csv"'
    assert dict(csv.reader(io.StringIO(response.text))) == {"rubbing": "title", **rig.TITLES}
    assert get(client, CONSTRUCT, format="xml").headers["content-disposition"].endswith('results.rdf"')
    assert get(client, CONSTRUCT, format="json").headers["content-disposition"].endswith('results.jsonld"')


def test_a_format_that_does_not_fit_gets_406_and_those_that_do(client):
    for response in (get(client, CONSTRUCT, {"Accept": "text/csv"}), get(client, CONSTRUCT, format="csv")):
        assert response.status_code == 406
        assert "text/turtle" in response.text
    assert get(client, headers={"Accept": "image/png"}).status_code == 406


def test_the_dataset_of_the_request_replaces_that_of_the_store(client):
    def count(pattern, **dataset):
        response = get(client, f"SELECT * {{ {pattern} }}", **{f"{kind}-graph-uri": v for kind, v in dataset.items()})
        return len(response.json()["results"]["bindings"])

    assert [count("?s ?p ?o"), count("?s ?p ?o", default=""), count("?s ?p ?o", default="urn:one")] == [10, 10, 1]
    assert count("?s ?p ?o", named="urn:one") == 0
    assert count("GRAPH ?g { ?s ?p ?o }", named="urn:one") == 1
    assert count("GRAPH ?g { ?s ?p ?o }", default="urn:one") == 0


def test_relative_iris_resolve_against_the_site(client):
    (row,) = get(client, "SELECT (<rubbing/1> AS ?s) {}").json()["results"]["bindings"]
    assert row["s"]["value"] == client.base_url.join("/rubbing/1")


@pytest.mark.parametrize("media_type", ["text/turtle", "application/rdf+xml", "application/ld+json"])
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_without_a_query_the_service_describes_itself(client, media_type):
    graph = Graph().parse(data=get(client, headers={"Accept": media_type}).text, format=media_type)
    service = graph.value(predicate=SD.endpoint, object=URIRef(str(client.base_url.join("/sparql"))))
    assert (service, RDF.type, SD.Service) in graph
    assert list(graph.objects(service, SD.supportedLanguage)) == [SD.SPARQL11Query]
    assert (service, SD.resultFormat, URIRef("http://www.w3.org/ns/formats/SPARQL_Results_CSV")) in graph


def test_a_browser_gets_the_query_page(client):
    assert get(client, headers=BROWSER).text == "0 characters"
    response = get(client, "ASK {}", BROWSER)
    assert (response.text, response.headers["vary"]) == ("6 characters", "Accept-Language, Accept")


def test_an_error_is_plain_text_in_the_readers_language(client):
    english, chinese = (get(client, "ASK {\n<b> }", {"Accept-Language": tag}) for tag in ("en-GB", "zh-TW"))
    assert (english.status_code, english.headers["content-type"]) == (400, "text/plain; charset=utf-8")
    assert "line 2, column 5" in english.text
    assert "第 2 行第 5 列" in chinese.text
    assert "Accept-Language" in chinese.headers["vary"]


@pytest.mark.parametrize(
    ("address", "headers", "body", "status", "words"),
    [
        ("", FORM, "update=CLEAR+ALL", 403, "read-only"),
        ("", {"Content-Type": "application/sparql-update"}, "CLEAR ALL", 403, "read-only"),
        ("", DIRECT, "CLEAR ALL", 403, "read-only"),
        ("", FORM, "", 400, "exactly one query"),
        ("?query=ASK{}", DIRECT, "ASK {}", 400, "exactly one query"),
        ("", DIRECT, 'ASK { ?s ?p "曹全碑" }'.encode("gb18030"), 400, "UTF-8"),
        ("", FORM, "query=ASK{?s?p'%B2%DC'}", 400, "UTF-8"),
        ("?default-graph-uri=no+iri", DIRECT, "ASK {}", 400, "'no iri'"),
        ("?format=pdf", DIRECT, "ASK {}", 400, "csv"),
        ("", FORM, "a&" * 2000, 400, "parameters"),
        ("", DIRECT, "ASK {}".ljust(1001), 413, "1000 characters"),
        ("", FORM, "query=ASK{}&other=" + "x" * 40_000, 413, "1000 characters"),
        ("", {"Content-Type": "application/json"}, "{}", 415, "application/sparql-query"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_request_is_told_its_fault(client, address, headers, body, status, words):
    response = client.post(f"/sparql{address}", content=body, headers=headers)
    assert response.status_code == status
    assert words in response.text


def test_another_method_is_told_the_allowed_ones(client):
    response = client.put("/sparql")
    assert (response.status_code, set(response.headers["allow"].split(", "))) == (405, {"GET", "HEAD", "POST"})


def test_each_query_runs_on_the_store_of_its_request(folder, tmp_path):
    releases = [folder, rig.write_store(tmp_path, "<urn:a> <urn:b> 1 .")]
    with rig.endpoint(None, LIMITS, store_for=lambda _: releases.pop(0)) as (address, _):
        asking = {"query": "ASK { ?s a ?type }"}
        answers = [httpx.get(address, params=asking, timeout=60).json()["boolean"] for _ in range(2)]
    assert answers == [True, False]


@pytest.mark.parametrize("method", ["GET", "POST"])
@pytest.mark.parametrize("mode", GenerationMode)
@pytest.mark.slow
def test_schemathesis_finds_no_server_error_and_no_undocumented_answer(client, method, mode):
    operation = schemathesis.openapi.from_url(str(client.base_url.join("/openapi.json")))["/sparql"][method]
    checks = schemathesis.checks
    checks.load_all_checks()

    @settings(max_examples=25)
    @given(operation.as_strategy(generation_mode=mode))
    def run(case):
        case.call_and_validate(
            checks=[checks.not_a_server_error, checks.status_code_conformance, checks.content_type_conformance]
        )

    run()
