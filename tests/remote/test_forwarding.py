import re

import pyoxigraph as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapian.model.namespaces import PREFIXES
from tapian.remote.forwarding import forwardable

BASE = "http://localhost:8000/sparql"
# No test here runs a query that names another server: these are only rewritten or parsed.
ELSEWHERE = "<http://example.org/sparql>"

DATA = ox.Store()
DATA.update(
    """INSERT DATA {
        <urn:a> a tp:Rubbing ; dcterms:title "曹全碑"@zh, "it's \\"service\\"" .
        <urn:a> tp:year -218 ; tp:calligrapher <urn:b> .
        <urn:b> tp:year 1.5 ; rdfs:label "a\\\\u0022b"
    }""",
    prefixes=PREFIXES,
)


def answers(results):
    return bool(results) if isinstance(results, ox.QueryBoolean) else sorted(map(repr, results))


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { ?s a tp:Rubbing; tp:calligrapher/tp:year ?from. }",
        "select ?service ?graph{?service dcterms:title ?graph FILTER(CONTAINS(?graph,'service'))} # SERVICE <x> {}",
        'ASK { ?s dcterms:title "曹全碑"@ZH, """it\'s "service\\"""" }',
        "PREFIX tp: <http://purl.org/dc/terms/> PREFIX : <urn:> SELECT ?题名 { :a tp:title ?题名 }",
        "SELECT (COUNT(*) AS ?n) (SUM(?y*2-1) AS ?m) { [] tp:year ?y FILTER(?y < 2 && xsd:integer(?y) >= -218) }",
        'ASK { ?s rdfs:label "a\\\\u0022b" ; tp:year "1.5"^^xsd:decimal, 1.5. }',
        "SELECT * WHERE { ?s ^tp:calligrapher|!(a|tp:year) ?o }",
        'SELECT (IRI("x") AS ?relative) {}',
    ],
)
def test_a_rewritten_query_means_the_same_without_our_prefixes(query):
    expected = answers(DATA.query(query, prefixes=PREFIXES, base_iri=BASE))
    assert expected
    assert answers(DATA.query(forwardable(query, BASE))) == expected


@pytest.mark.parametrize(
    "query",
    [
        f"ASK {{ SERVICE {ELSEWHERE} {{}} }}",
        f"ASK {{ SERVICESILENT{ELSEWHERE}{{}} }}",
        f"ASK {{ ?s ?p trueSERVICE{ELSEWHERE}{{}} }}",
        "PREFIX : <http://example.org/> ASK { SERVICE:x {} }",
        f"ASK {{ FILTER(1<2)SERVICE#>\n{ELSEWHERE} {{}} }}",
        f"ASK {{ \\u0053ERVICE {ELSEWHERE} {{}} }}",
        f"ASK {{ # a comment\rSERVICE {ELSEWHERE} {{}} }}",
        f"ASK FROM {ELSEWHERE} {{}}",
        "ASK { GRAPH ?g { ?s ?p ?o } }",
        "DESCRIBE <urn:a>",
        "CONSTRUCT WHERE { ?s ?p ?o }",
        "CLEAR ALL",
        "ASK {} ; CLEAR ALL",
        "INSERT DATA { <urn:a> a <urn:b> }",
        'DEFINE get:soft "soft" ASK {}',
        "ASK { FILTER(bif:length('x')) }",
        "ASK { ?s <bif:contains> 'x' }",
        "PREFIX b: <bif:> ASK { ?s b:contains 'x' }",
        "ASK { FILTER(<http://www.openlinksw.com/schemas/bif#length>('x')) }",
        "ASK { <relative> ?p ?o }",
        "ASK { ?s skos:broader* ?o }",
        "ASK { ?s (skos:broader|a)+ ?o }",
        "ASK " + "{" * 30 + "}" * 30,
        "ASK { {}" + " UNION {}" * 500 + "}",
        "ASK { ?s ?p '\ud800' }",
        "ASK { ?s ?p 'open }",
        "PREFIX",
        "",
    ],
    ids=lambda query: ascii(query[:50]),
)
def test_what_is_not_a_plain_query_stays_here(query):
    assert forwardable(query, BASE) is None


def test_comments_and_escapes_never_reach_the_other_parser():
    query = 'ASK { ?s ?p "\\u0022 x" } #\\u000A hidden'
    assert forwardable(query) == 'ASK { ?s ?p "\\" x" }'


@given(st.text(st.sampled_from("\"'\\uU02#{} \n\r\x00碑𠮷")))
def test_any_text_in_a_string_stays_that_text(text):
    rewritten = forwardable(f"SELECT ({ox.Literal(text)} AS ?text) {{}}")
    # The standard has code point escapes decoded before parsing; Oxigraph decodes them inside strings.
    decoded_first = re.sub(r"\\u([0-9A-Fa-f]{4})", lambda found: chr(int(found[1], 16)), rewritten)
    for reading in (rewritten, decoded_first):
        assert [row["text"].value for row in DATA.query(reading)] == [text]
