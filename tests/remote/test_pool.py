import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from tapian import Site, TapianError
from tapian.remote import pool
from tapian.web import create_app
from tests.building import row
from tests.remote.stores import GRAPH, HANG_UP, gate_before, http, push_site, rows, silenced, target_at
from tests.serving import serve, wait_until

TITLES = "SELECT ?title { ?s a tp:Rubbing ; dcterms:title ?title } ORDER BY ?title"
HERE = [["title"], ["多寶塔碑"], ["張遷碑"], ["曹全碑"]]
THERE = [["title"], ["only there"], *HERE[1:]]


def configured(site, **settings):
    file = site.folder / "tapian.toml"
    file.write_text("".join(f"{name} = {value!r}\n" for name, value in settings.items()) + file.read_text())
    return Site(site.folder)


@pytest.fixture
def service(site, store, gate, monkeypatch):
    """Serves the site through the store, which has one rubbing more, so that an answer shows where it came from."""
    monkeypatch.setattr(pool, "_MARKER_TRUSTED_S", 0)
    push_site(site, target_at(store))
    extra = '<urn:x:r> a <https://w3id.org/tapian/ontology#Rubbing> ; <http://purl.org/dc/terms/title> "only there"@zh'
    http.post(f"{store}/update", data={"update": f"INSERT DATA {{ GRAPH <{GRAPH}> {{ {extra} }} }}"})

    @contextmanager
    def start(**limits):
        app = create_app(configured(site, query_endpoint=f"{gate.address}/query", query_graph=GRAPH, **limits))
        with serve(app) as address:
            yield lambda query, **more: http.post(f"{address}/sparql", data={"query": query, "format": "csv", **more})

    return start


def to_queries(answer):
    return lambda seen: None if seen.is_marker else answer


def test_the_store_answers_in_our_formats_and_with_our_prefixes(service):
    with service() as ask:
        assert rows(ask(TITLES)) == THERE
        assert ask("ASK { <urn:x:r> a tp:Rubbing }", format="json").json()["boolean"] is True
        assert '"only there"@zh' in ask(TITLES, format="tsv").text


def test_neither_the_store_nor_any_other_server_gets_a_query_that_reaches_out(service, gate, store):
    with service() as ask, gate_before(store) as other:
        elsewhere = f"{other.address}/query"
        assert ask(f"ASK {{ SERVICE <{elsewhere}> {{ ?s ?p ?o }} }}").status_code == 403
        assert ask(f"LOAD <{elsewhere}>").status_code == 403
        assert ask("DROP ALL").status_code == 403
        assert rows(ask(f"SELECT ?s FROM <{elsewhere}> {{ ?s ?p ?o }}")) == [["s"]]
        assert rows(ask("SELECT ?g { GRAPH ?g { ?s ?p ?o } }")) == [["g"]]
        assert rows(ask(TITLES, **{"default-graph-uri": elsewhere})) == [["title"]]
        assert gate.seen == []
        gate.before = lambda _: (307, {"Location": elsewhere}, b"")
        assert ask(TITLES).status_code == 502
        assert other.seen == []


def test_a_syntax_error_is_placed_in_the_text_as_it_was_written(service):
    with service() as ask:
        answer = ask("SELECT ?s {\n  ?s a tp:Rubbing ?o }")
    assert (answer.status_code, answer.text) == (400, "Syntax error at line 2, column 19: did not expect ?o\n")


def test_the_release_here_answers_until_the_store_has_all_of_it(service, site, publish, store, gate):
    with service() as ask:
        publish(row("D", "禮器碑"))
        assert rows(ask(TITLES)) == [*HERE, ["禮器碑"]]
        with gate_before(store) as breaking:
            breaking.after = lambda seen: HANG_UP if seen.is_data else None
            with pytest.raises(TapianError):
                push_site(site, target_at(breaking.address, chunk=2))
        assert rows(ask(TITLES)) == [*HERE, ["禮器碑"]]
        assert all(seen.is_marker for seen in gate.seen)
        push_site(site, target_at(store))
        assert rows(ask(TITLES)) == [*HERE, ["禮器碑"]]
        assert not gate.seen[-1].is_marker


def test_a_failing_store_gives_502_and_never_part_of_an_answer(service, gate, caplog, monkeypatch):
    monkeypatch.setenv("TAPIAN_QUERY_TOKEN", "sesame")
    cut_off = b'{"head":{"vars":["title"]},"results":{"bindings":[{"title":{"type":"literal","value":"a"}},'
    with service() as ask:
        for fault in (HANG_UP, (200, {}, cut_off), (200, {}, b"<html>"), (401, {}, b"sesame is wrong")):
            gate.before = to_queries(fault)
            assert ask(TITLES).status_code == 502
    assert gate.seen[-1].headers["authorization"] == "Bearer sesame"
    assert "*** is wrong" in caplog.text
    assert "sesame" not in caplog.text


def test_the_limits_hold_for_the_store_too(service):
    with service(query_result_mb=1, query_length_chars=200) as ask:
        assert ask(TITLES + " " * 200).status_code == 413
        assert ask("SELECT * { ?a ?b ?c . ?d ?e ?f }").status_code == 422


def test_a_silent_store_meets_the_deadline(service, gate):
    with service(query_timeout_s=0.5) as ask, silenced(gate):
        assert ask(TITLES).status_code == 504


def test_a_full_queue_turns_queries_away(service, gate):
    go_on = threading.Event()
    gate.before = lambda _: None if go_on.wait(90) else HANG_UP
    with service(query_workers=1, query_queue_length=0) as ask, ThreadPoolExecutor(1) as other:
        first = other.submit(ask, TITLES)
        wait_until(lambda: gate.seen)
        assert ask(TITLES).status_code == 503
        go_on.set()
        assert rows(first.result()) == THERE


@pytest.mark.parametrize(
    "settings",
    [
        {"query_endpoint": "http://me:sesame@127.0.0.1/query"},
        {"query_endpoint": "http://127.0.0.1/query", "query_graph": "no IRI"},
    ],
)
def test_a_bad_setting_stops_the_service_from_starting(site, settings):
    with pytest.raises(TapianError, match="query_") as refusal:
        create_app(configured(site, **settings))
    assert "sesame" not in str(refusal.value)
