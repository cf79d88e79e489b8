"""Wikidata's reconciliation service, as a mock on loopback that garbles dates as the service's source code does."""

import json
from types import SimpleNamespace
from urllib.parse import parse_qs

import pytest
from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse

from tapian import Site, retrying
from tapian.authority import transport
from tapian.authority.added import add_authority, consult
from tapian.authority.entities import Entity, EntityKind
from tapian.authority.matcher import doubts
from tapian.errors import TapianError
from tests.serving import serve

NAME, CENTURY, YEAR = "王子甲", 7, 9
FAILURE = {"status": "error", "message": "invalid query", "details": "Cannot connect to host"}


def cells(person, asked):
    if asked == "P27":
        return [{"id": "Q0", "name": person["dynasty"]}] if "dynasty" in person else []
    if (year := person.get({"P569": "born", "P570": "died"}.get(asked[:4]))) is None:
        return []
    garbled = f"{year:+05d}-00-00".replace("-00", "-01")[1:]
    if asked.endswith("@year"):
        return [{"float": float(garbled[:4])} if person.get("precision", YEAR) >= YEAR else {}]
    return [{"date": f"{garbled}T00:00:00+00:00"}]


@pytest.fixture(scope="module")
def running():
    app, state = FastAPI(), SimpleNamespace()

    @app.api_route("/", methods=["GET", "POST"])
    async def answer(request: Request):
        state.agents.add(request.headers["user-agent"])
        form = {name: json.loads(values[0]) for name, values in parse_qs((await request.body()).decode()).items()}
        if not form:
            spaces = {"identifierSpace": "https://example.org/", "schemaSpace": "http://www.wikidata.org/prop/direct/"}
            return {"name": "Mock", "extend": {}, **spaces}
        if state.failures:
            return state.failures.pop()
        people = {f"Q{number}": person for number, person in enumerate(state.people[:50], 1)}
        if "queries" in form:
            offers = [{"id": number, "name": one.get("name", NAME), "score": 100} for number, one in people.items()]
            return {key: {"result": offers} for key in form["queries"]}
        asked = [each["id"] for each in form["extend"]["properties"]]
        return {"rows": {one: {each: cells(people[one], each) for each in asked} for one in form["extend"]["ids"]}}

    with serve(app) as state.address:
        yield state


@pytest.fixture
def service(running, monkeypatch):
    running.people, running.failures, running.agents, running.waits = [], [], set(), []
    monkeypatch.setattr(retrying, "time", SimpleNamespace(sleep=running.waits.append))
    return running


@pytest.fixture
def offered(service, empty_site):
    def run(*people, year=752, dynasty="tang", site=empty_site):
        service.people = people
        sought = Entity(EntityKind.PERSON, "", NAME, (), (f"dynasty/{dynasty}",), years=(year,), dynasty_is_own=False)
        return consult(site, add_authority(site, "wikidata", service.address), [sought])[0]

    return run


@pytest.mark.parametrize(
    ("person", "held_by"),
    [
        ({"died": -61}, "unsigned year"),
        ({"died": -61, "dynasty": "Han dynasty"}, "unsigned year"),
        ({"born": -105, "died": -61}, "unsigned year"),
        ({"died": -61, "dynasty": "西漢"}, "after death"),
        ({"born": -210, "died": -150}, "after death"),
    ],
)
def test_a_man_who_died_before_the_common_era_is_not_linked_to_a_stone_of_148(offered, person, held_by):
    assert held_by in doubts(offered(person, year=148, dynasty="eastern-han"))


@pytest.mark.parametrize(
    ("person", "year", "dynasty", "life"),
    [
        ({"born": 709, "died": 785}, 752, "tang", (709, 785)),
        ({"died": 785, "dynasty": "Tang dynasty"}, 752, "tang", (None, 785)),
        ({"born": 133, "died": 192, "dynasty": "東漢"}, 175, "eastern-han", (133, 192)),
        ({"born": -280, "died": -208}, -218, "qin", (-279, -207)),
        ({"born": 1733}, 1790, "qing", (1733, None)),
    ],
)
def test_the_sign_is_told_from_the_order_of_the_years_or_the_dynasty(offered, person, year, dynasty, life):
    candidates = offered(person, year=year, dynasty=dynasty)
    assert (doubts(candidates), (candidates[0].entity.start, candidates[0].entity.end)) == ((), life)


def test_a_century_is_not_taken_for_a_year(offered):
    candidates = offered({"born": 701, "died": 800, "precision": CENTURY})
    assert (candidates[0].entity.start, candidates[0].entity.end) == (None, None)
    assert doubts(candidates) == ("slight evidence",)


@pytest.mark.parametrize(("namesakes", "held_by"), [(5, ()), (40, ("rival",)), (80, ("rival",))])
def test_a_list_that_may_have_been_cut_short_may_hide_a_rival(offered, namesakes, held_by):
    assert doubts(offered({"born": 709, "died": 785}, *[{"born": 1950}] * namesakes)) == held_by


@pytest.mark.parametrize("status", [403, 200])
def test_a_failure_with_details_is_tried_again_and_told_if_it_lasts(offered, service, status):
    service.failures = [JSONResponse(FAILURE, status)] * 2
    assert offered({"born": 709, "died": 785})
    assert service.waits == [1, 2]
    service.failures = [JSONResponse(FAILURE, status)] * transport.ATTEMPTS
    with pytest.raises(TapianError, match=r"Cannot connect to host.*goes on where it stopped"):
        offered()


def test_a_plain_refusal_is_final_and_suggests_contact_details(offered, service):
    service.failures = [JSONResponse("no", 403)]
    with pytest.raises(TapianError, match=r"403 Forbidden.*set contact_email"):
        offered()
    assert service.waits == []


def test_every_call_says_how_to_reach_the_site(offered, service, tmp_path):
    site = Site.create(tmp_path / "known", institution_uri="https://library.example/", contact_email="拓@a.example")
    offered({"born": 709}, site=site)
    (agent,) = service.agents
    assert agent.startswith("Tapian/")
    assert agent.endswith(" (https://library.example/; %E6%8B%93@a.example)")
