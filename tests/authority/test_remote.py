"""Matching against services on loopback: a mock that misbehaves on request, and a second site."""

import json
from types import SimpleNamespace
from urllib.parse import parse_qs

import pytest
from fastapi import FastAPI, Request, Response

from tapian import Site, retrying
from tapian.authority import transport
from tapian.authority.added import add_authority, consult
from tapian.authority.entities import Entity, EntityKind
from tapian.authority.linking import match
from tapian.authority.matcher import doubts
from tapian.errors import TapianError
from tapian.web import create_app
from tests.building import OWN_WORDS, ask, row, sheet
from tests.serving import serve

MANIFEST = {
    "name": "Mock",
    "identifierSpace": "https://example.org/entity/",
    "schemaSpace": "http://www.wikidata.org/prop/direct/",
    "extend": {},
}
FACTS = {"Lzh": [{"str": "顏真卿"}], "P569@year": [{"float": 709.0}], "P570@year": [{}], "P27": [{"name": "唐朝"}]}


@pytest.fixture(scope="module")
def running():
    app, state = FastAPI(), SimpleNamespace()

    @app.get("/")
    def manifest():
        return state.manifest

    @app.post("/")
    async def answer(request: Request):
        form = {name: json.loads(values[0]) for name, values in parse_qs((await request.body()).decode()).items()}
        if "extend" in form:
            return {"rows": dict.fromkeys(form["extend"]["ids"], FACTS)}
        state.batches.append(form["queries"])
        if state.script and (scripted := state.script.pop(0)):
            return scripted
        offer = {"id": "Q1", "name": "Yan Zhenqing", "score": 100, "match": True}
        return {key: {"result": [offer] * (query["query"] == "顏真卿")} for key, query in form["queries"].items()}

    with serve(app) as state.address:
        yield state


@pytest.fixture
def service(running, monkeypatch):
    running.manifest, running.script, running.batches, running.waits = MANIFEST, [], [], []
    monkeypatch.setattr(retrying, "time", SimpleNamespace(sleep=running.waits.append))
    return running


def people(count):
    return [Entity(EntityKind.PERSON, "", f"名{number}") for number in range(count)]


YAN = Entity(EntityKind.PERSON, "", "顏真卿", years=(752,))


def test_a_services_candidate_is_judged_on_the_facts_that_it_gives(service, empty_site):
    authority = add_authority(empty_site, "mock", service.address)
    alive, unborn = consult(empty_site, authority, [YAN, YAN._replace(years=(650,))])
    assert (alive[0].entity.uri, doubts(alive)) == ("https://example.org/entity/Q1", ())
    assert "before birth" in doubts(unborn)
    assert [query["type"] for batch in service.batches for query in batch.values()] == ["Q5"]


def test_a_services_own_certainty_is_no_evidence(service, empty_site):
    service.manifest = MANIFEST | {"schemaSpace": "https://example.org/unknown"}
    (candidates,) = consult(empty_site, add_authority(empty_site, "mock", service.address), [YAN])
    assert doubts(candidates) == ("slight evidence",)


def test_a_busy_service_is_given_ever_more_time_or_what_it_asks_for(service, empty_site):
    service.script = [Response(status_code=503), Response(status_code=500), Response(None, 429, {"Retry-After": "30"})]
    assert consult(empty_site, add_authority(empty_site, "mock", service.address), [YAN])[0]
    assert service.waits == [1, 2, 30]


def test_a_broken_run_goes_on_where_it_stopped(service, empty_site):
    authority = add_authority(empty_site, "mock", service.address)
    service.script = [None, *[Response(status_code=502)] * transport.ATTEMPTS]
    with pytest.raises(TapianError, match=r"answered 502.*goes on where it stopped"):
        consult(empty_site, authority, people(25))
    service.batches.clear()
    consult(empty_site, authority, people(25))
    consult(empty_site, authority, people(25))
    assert [len(batch) for batch in service.batches] == [10, 5]


def test_a_batch_that_is_too_large_is_halved(service, empty_site):
    service.script = [Response(status_code=413)]
    consult(empty_site, add_authority(empty_site, "mock", service.address), people(10))
    assert [len(batch) for batch in service.batches] == [10, 5, 5]


@pytest.mark.parametrize(("most", "sizes"), [(4, [4, 4, 3]), (500, [10, 1]), (0, [10, 1]), ("many", [10, 1])])
def test_no_batch_is_larger_than_the_manifest_allows(service, empty_site, most, sizes):
    service.manifest = MANIFEST | {"batchSize": most}
    consult(empty_site, add_authority(empty_site, "mock", service.address), people(11))
    assert [len(batch) for batch in service.batches] == sizes


def test_a_silent_service_is_given_up(service, empty_site, monkeypatch):
    class Silence(Response):
        async def __call__(self, scope, receive, send):
            await receive()  # until the client leaves

    authority = add_authority(empty_site, "mock", service.address)
    monkeypatch.setattr(transport, "TIMEOUT_S", 0.05)
    monkeypatch.setattr(transport, "ATTEMPTS", 2)
    service.script = [Silence(), Silence()]
    with pytest.raises(TapianError, match="timed out"):
        consult(empty_site, authority, [YAN])


@pytest.mark.parametrize("answer", [Response("<html>"), {"q0": {}}, {"q0": {"result": [1]}}, Response(status_code=403)])
def test_a_wrong_answer_stops_the_match_and_is_not_remembered(service, empty_site, answer):
    authority = add_authority(empty_site, "mock", service.address)
    service.script = [answer]
    with pytest.raises(TapianError, match=service.address):
        consult(empty_site, authority, [YAN])
    assert consult(empty_site, authority, [YAN])[0]


def test_an_address_that_is_no_service_is_refused(service, empty_site):
    service.manifest = {"hello": "world"}
    with pytest.raises(TapianError, match="not the manifest"):
        add_authority(empty_site, "mock", service.address)


@pytest.mark.parametrize("origins", [OWN_WORDS])
def test_a_second_site_matches_against_the_first(empty_site, publish, tmp_path):
    first = Site.create(tmp_path / "first", base_uri="https://first.example/")
    first.import_files(
        sheet(
            tmp_path,
            row("1", "多寶塔碑", 责任者="顏真卿書", 金石年代="唐天寶十一年", 出土地点="陝西西安"),
            row("2", "某記", 责任者="王士元撰", 金石年代="清乾隆十年"),
        )
    )
    publish(row("A", "勤礼碑", 责任者="颜真卿书；王士元刻", 金石年代="唐大历十四年", 出土地点="陕西省西安市"))
    with serve(create_app(first)) as address:
        add_authority(empty_site, "people", f"{address}/reconcile")
        add_authority(empty_site, "places", f"{address}/reconcile/", kind=EntityKind.PLACE)
        match(empty_site)
    theirs = dict(ask(first, "?a rdfs:label ?b"))
    linked = [(name, theirs[uri]) for name, uri in ask(empty_site, "[ rdfs:label ?a ; tp:match/tp:matchedTo ?b ]")]
    assert linked == [("西安市", "西安"), ("陕西省", "陝西"), ("颜真卿", "顏真卿")]
    assert match(empty_site).withdrawn == 0  # from the cache, for the first site is down now
