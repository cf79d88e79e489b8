"""The register as the service offers it: pages, search and reconciliation."""

import json
import re
import shutil
import subprocess
from contextlib import ExitStack

import lxml.html
import pytest
from fastapi.testclient import TestClient
from rdflib import Graph

from tapian import Site
from tapian.web import create_app
from tests.building import row, sheet, uri_of
from tests.commands import ROOT
from tests.serving import serve

STONE, PERSON = "https://w3id.org/tapian/vocab/stone/", "https://w3id.org/tapian/vocab/person/"
ROWS = [
    row("1", "禮器碑", 版本="清光緒拓", 典藏号="late"),
    row("2", "漢禮器碑並陰", 典藏号="undated"),
    row("3", "韓敕碑", 版本="明拓", 典藏号="early"),
    row("4", "禮器碑", 版刻="翻刻", 版本="宋拓", 典藏号="recut"),
    row("5", "禮器碑陰", 典藏号="reverse"),
    row("6", "某寺碑", 责任者="太宗書", 年代="唐貞觀十年"),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("register")
    made = Site.create(folder / "site")
    made.import_files(sheet(folder, *ROWS))
    return made


@pytest.fixture(scope="module")
def client(site):
    with TestClient(create_app(site)) as made:
        yield made


def page(client, path):
    response = client.get(path, params={"lang": "en"})
    assert response.status_code == 200
    return lxml.html.fromstring(response.text)


def test_an_entrys_page_lists_its_rubbings_oldest_first_then_its_faces_then_recuts(client):
    found = page(client, "/vocab/stone/li-qi-bei.html")
    lists = {
        section.xpath("string(h2/text())").strip(): [
            one.text_content().split()[-1] for one in section.find_class("details")
        ]
        for section in found.find_class("listing")
    }
    assert list(lists.items()) == [
        ("Rubbings", ["early", "late", "undated"]),
        ("Rubbings of its other faces", ["reverse"]),
        ("Recuts, forgeries and copies", ["recut"]),
    ]
    assert all(words in found.text_content() for words in ("東漢永壽二年", "山東曲阜", "金石錄"))


def test_a_rubbing_a_person_and_the_schemes_lead_to_entries(client, site):
    person = uri_of(site, "6", "tp:rubbingOf/tp:calligrapher")
    for path, entry in [
        (uri_of(site, "1"), "stone/li-qi-bei"),
        (uri_of(site, "4"), "stone/li-qi-bei"),
        (person, "person/li-shimin"),
        ("/vocab/stone", "stone/yi-ying-bei"),
        ("/vocab/person", "person/wang-xizhi"),
        ("/vocab/person/ouyang-xun", "stone/jiu-cheng-gong-li-quan-ming"),
    ]:
        assert any(f"/vocab/{entry}.html" in href for href in page(client, f"{path}.html").xpath("//a/@href")), path


def test_an_entry_is_data_too(client):
    graph = Graph().parse(data=client.get("/vocab/stone/yi-ying-bei", headers={"Accept": "text/turtle"}).text)
    assert [
        int(year) for (year,) in graph.query("SELECT ?y { ?s <https://w3id.org/tapian/ontology#knownYear> ?y }")
    ] == [153]


@pytest.mark.parametrize(
    ("text", "total", "entries"),
    [
        ("韩敕碑", 5, [f"{STONE}li-qi-bei"]),
        ("李世民", 1, [f"{PERSON}li-shimin"]),
        ("百石卒史碑", 0, [f"{STONE}yi-ying-bei"]),
        ("某寺", 1, []),
    ],
)
def test_search_knows_the_aliases_and_names_the_entry(client, text, total, entries):
    found = client.get("/search", params={"q": text, "format": "json"}).json()
    assert (found["total"], [one["uri"] for one in found["register"]]) == (total, entries)


def matches(client, text, kind=None, **hints):
    query = {"query": text, "type": kind, "properties": [{"pid": pid, "v": value} for pid, value in hints.items()]}
    found = client.post("/reconcile", data={"queries": json.dumps({"q": query})}).json()["q"]["result"]
    return [one["id"] for one in found if one["match"]]


@pytest.mark.parametrize(
    ("text", "kind", "hints", "expected"),
    [
        ("漢魯相乙瑛碑墨拓本 軸", "KnownStone", {}, [f"{STONE}yi-ying-bei"]),
        ("百石卒史碑", None, {}, [f"{STONE}yi-ying-bei"]),
        ("Yi Ying bei", "KnownStone", {}, [f"{STONE}yi-ying-bei"]),
        ("乙瑛碑", "KnownStone", {"year": 1745}, []),
        ("乙瑛碑", "Concept", {}, []),
        ("翻刻乙瑛碑", "KnownStone", {}, []),
        ("孔宙碑陰", "KnownStone", {}, []),
        ("孔子廟碑", "KnownStone", {}, []),
        ("孔子廟碑", "KnownStone", {"year": 220}, [f"{STONE}kong-xian-bei"]),
        ("王右軍", "KnownPerson", {}, [f"{PERSON}wang-xizhi"]),
        ("蘇東坡", None, {}, [f"{PERSON}su-shi"]),
    ],
)
def test_any_library_can_identify_its_stones_and_people(client, text, kind, hints, expected):
    assert matches(client, text, kind, **hints) == expected


def test_an_alias_finds_the_sites_own_stone_and_person_and_leads_on_to_the_entry(client, site):
    person = uri_of(site, "6", "tp:rubbingOf/tp:calligrapher")
    assert matches(client, "李世民") == matches(client, "唐太宗", "Person") == [person]
    stone = uri_of(site, "1", "tp:rubbingOf")
    assert matches(client, "韓明府孔子廟碑", "Inscription", year=156) == [stone]
    asked = {"ids": [stone, f"{STONE}li-qi-bei"], "properties": [{"id": "knownStone"}, {"id": "year"}]}
    rows = client.post("/reconcile", data={"extend": json.dumps(asked)}).json()["rows"]
    assert rows[stone]["knownStone"] == [{"id": f"{STONE}li-qi-bei", "name": "禮器碑"}]
    assert rows[f"{STONE}li-qi-bei"]["year"] == [{"int": 156}]


def test_the_cookbook_joins_two_sites_through_the_register_with_comunica(tmp_path):
    comunica = ROOT / "tests/node_modules/.bin/comunica-sparql"
    if not (shutil.which("node") and comunica.exists()):
        pytest.skip("needs Node.js, and `npm install` in tests/")
    query = re.search(r"```rq\n(.*?)```", (ROOT / "docs/cookbook.md").read_text(encoding="utf-8"), re.S)[1]
    endpoints = []
    with ExitStack() as stack:
        for name, titles in (("north", ["百石卒史碑", "曹全碑"]), ("south", ["漢魯相乙瑛碑墨拓本 軸", "張遷碑"])):
            made = Site.create(tmp_path / name, base_uri=f"https://{name}.example.org/")
            made.import_files(sheet(tmp_path, *[row(title, title) for title in titles]))
            address = stack.enter_context(serve(create_app(made)))
            query = query.replace(f"https://{name}.example.org", address)
            endpoints.append(f"{address}/sparql")
        (tmp_path / "both.rq").write_text(query, encoding="utf-8")
        command = [comunica, *endpoints, "--file", tmp_path / "both.rq"]
        run = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180)
    assert json.loads(run.stdout) == [
        {"entry": f"{STONE}yi-ying-bei", "northTitle": '"百石卒史碑"@zh', "southTitle": '"漢魯相乙瑛碑墨拓本 軸"@zh'}
    ], run.stderr
