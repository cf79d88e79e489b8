import re
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import RdfFormat, Store

from tapian.errors import TapianError
from tapian.query import failures
from tapian.query.engine import run_query
from tapian.query.failures import QueryError
from tapian.query.formats import serialize
from tapian.query.limits import QueryLimits
from tapian.query.syntax import parse_error
from tapian.site.settings import Settings
from tests.query import rig


@pytest.fixture(scope="module")
def store():
    store = Store()
    store.load(rig.RUBBINGS, RdfFormat.TURTLE)
    return store


@pytest.fixture(scope="module")
def mock():
    with rig.Listener() as listener:
        yield listener
    assert listener.calls == 0


def refusal(store, text, **options):
    with pytest.raises(QueryError) as caught:
        run_query(store, text, **options)
    return caught.value


def test_our_prefixes_are_predeclared(store):
    assert {row["rubbing"].value: row["title"].value for row in run_query(store, rig.TITLES_QUERY)} == rig.TITLES


def test_a_query_may_redeclare_a_prefix(store):
    assert not run_query(store, "PREFIX tp: <urn:other:> ASK { ?s a tp:Rubbing }")


def test_a_file_saved_with_a_byte_order_mark_runs(store):
    assert run_query(store, "\ufeffASK {}")


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("", 1, 1, "ends too soon"),
        ("ASK {", 1, 6, "ends too soon"),
        ("SELEC * {}", 1, 1, "did not expect SELEC"),
        ("SELECT * {\n  ?s ?p ?o\n  ?a ?b ?c\n}", 3, 3, "did not expect ?a"),
        ("SELECT * {\r\n  ?s ?p\r\n}\r\nLIMIT 1", 3, 1, "did not expect }"),
        ('ASK { ?s ?p "𠮷金" ； ?a ?b }', 1, 18, "did not expect ；"),
        ("ASK { ?s\u3000?p ?o }", 1, 9, "U+3000"),
        ('ASK { ?s ?p "open }\n', 1, 13, 'did not expect "open'),
        ("ASK {\n?s crm:P1\n?o }", 2, 4, "prefix crm: is not declared"),
        ("ASK { ?service ?p }", 1, 19, "did not expect }"),
        ("ASK { ?s ?p ?o . delete }", 1, 18, "did not expect delete"),
        ("ASK { ?s ?p ?o BIND(1 AS ?o) }", 1, 30, "already in use"),
        ("SELECT ?x {} GROUP BY ?y", 1, 25, "variable that is unbound"),
    ],
)
def test_a_syntax_error_names_the_line_and_column_of_the_fault(store, text, line, column, words):
    error = refusal(store, text)
    assert f"line {line}, column {column}:" in str(error)
    assert words in str(error)
    assert f"第 {line} 行第 {column} 列" in error.message("zh")


def test_an_unknown_function_is_named(store):
    assert "urn:f" in str(refusal(store, "SELECT (<urn:f>(1) AS ?x) {}"))


@pytest.mark.parametrize(
    "update",
    ["CLEAR ALL", "delete where { ?s ?p ?o }", "PREFIX a: <urn:a> # note\nINSERT DATA { a: a: a: }", "LOAD <@>"],
)
def test_updates_are_refused(store, mock, update):
    assert refusal(store, update.replace("@", mock.address)).failure == failures.UPDATE
    assert (len(store), mock.calls) == (10, 0)


def test_the_mock_hears_the_engine_when_it_is_not_guarded(store):
    with rig.Listener() as listener:
        with suppress(OSError, RuntimeError):
            list(store.query(rig.service_spellings(listener.address)[0]))
        assert listener.calls == 1


def test_service_is_refused_however_it_is_spelled(store, mock):
    for text in rig.service_spellings(mock.address) + rig.escaped_service_spellings(mock.address):
        assert refusal(store, text).failure == failures.SERVICE, text
    assert mock.calls == 0


def test_service_is_refused_when_every_other_spelling_is_taken(store, mock):
    prefixes = " ".join(f"PREFIX trueSER{letter}ICE: <urn:a>" for letter in "ABCDEFGHIJKLMNOPQRSTUWXYZ")
    text = f"{prefixes} PREFIX : <{mock.address}> ASK {{ ?s ?p trueSERVICE:x {{}} }}"
    assert refusal(store, text).failure == failures.SERVICE


GLUE = st.lists(
    st.sampled_from(
        [" ", "\n", "\r", "#", ".", '"', "'''", "\\", "<", ">", "{", "}", "?s ?p ", "?o", "true", "185", "SILENT"]
    ),
    max_size=4,
).map("".join)


@given(GLUE, st.sampled_from(["SERVICE", "service", "Ser\\u0076ice"]), GLUE, GLUE)
def test_nothing_around_the_keyword_lets_a_call_through(store, mock, before, word, between, after):
    with suppress(QueryError):
        run_query(store, f"ASK {{ {before}{word}{between}<{mock.address}> {{ ?a ?b ?c }}{after} }}")
    assert mock.calls == 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('SELECT ("customer service" AS ?x) {}', ["customer service"]),
        ('SELECT ("""\nSERVICE ?at { }""" AS ?x) {}', ["\nSERVICE ?at { }"]),
        ('SELECT ("ser\\u0076ice" AS ?x) {}', ["service"]),
        ("SELECT (1 AS ?x) { # SERVICE ?at { }\n}", ["1"]),
        ("SELECT (1 AS ?service) (2 AS ?SERVICE) (3 AS ?serqice) {}", ["1", "2", "3"]),
        ("PREFIX service: <urn:service:> SELECT (service:service AS ?x) {}", ["urn:service:service"]),
        ('SELECT (LANG("a"@en-service) AS ?x) {}', ["en-service"]),
    ],
)
def test_a_query_that_merely_contains_the_word_runs_as_written(store, text, expected):
    assert [term.value for row in run_query(store, text) for term in row] == expected


def test_parsing_runs_nothing(mock):
    assert parse_error(f"ASK {{ SERVICE <{mock.address}> {{ ?a ?b ?c }} }}", None) is None
    assert mock.calls == 0


def test_from_names_a_graph_of_the_store_and_fetches_nothing(store, mock):
    assert not run_query(store, f"ASK FROM <{mock.address}> {{ ?s ?p ?o }}")
    assert not run_query(store, f"ASK FROM NAMED <{mock.address}> {{ GRAPH ?g {{ ?s ?p ?o }} }}")
    assert not run_query(store, "ASK { ?s ?p ?o }", default_graphs=[mock.address])
    assert mock.calls == 0


@pytest.mark.parametrize(
    ("text", "media_type"),
    [
        ('SELECT ("\\u0001" AS ?x) {}', "application/sparql-results+xml"),
        ('CONSTRUCT { <urn:a> rdfs:label "\\uFFFF" } {}', "application/rdf+xml"),
        ("CONSTRUCT { <urn:a> <urn:b/> 1 } {}", "application/rdf+xml"),
    ],
)
def test_what_xml_cannot_hold_is_an_error_and_not_a_broken_document(store, text, media_type):
    with pytest.raises(QueryError, match="XML cannot hold"):
        serialize(run_query(store, text), media_type)


@pytest.mark.parametrize(
    "setting", [{"query_timeout_s": 0}, {"query_workers": 1.5}, {"query_queue_length": -1}, {"query_memory_mb": "1 GB"}]
)
def test_a_bad_limit_is_named(setting):
    with pytest.raises(TapianError, match=next(iter(setting))):
        Settings.of(setting)


def test_a_worker_loads_no_heavy_package():
    program = "import sys, tapian.query.worker; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert not {"rdflib", "fastapi", "asyncio", "pyshacl", "lxml"} & set(loaded)


def test_the_manual_gives_every_limit_with_its_default():
    manual = (Path(__file__).parents[2] / "docs" / "sparql.md").read_text(encoding="utf-8")
    assert dict(re.findall(r"^\| `(query_\w+)` \| (\d+) \|", manual, re.MULTILINE)) == {
        name: str(default) for name, default in asdict(QueryLimits()).items()
    }
