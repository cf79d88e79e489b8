"""A site adds an element of its own with files alone. The files are those that docs/extending.md shows."""

import re

import pytest
from fastapi.testclient import TestClient

from tapian import TapianError
from tapian.web import create_app
from tests.building import ask
from tests.commands import ROOT

FILES = dict(
    re.findall(r"`my-site/(\S+)`[^`]*?:\n\n```\w+\n(.*?)```", (ROOT / "docs/extending.md").read_text("utf-8"), re.S)
)
GRADE = "<https://rubbings.example.org/terms#grade>"


def overlay(site, files):
    for name, text in files.items():
        (site.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (site.folder / name).write_text(text, encoding="utf-8")


@pytest.fixture
def graded(empty_site, tmp_path):
    overlay(empty_site, FILES)
    sheet = tmp_path / "rows.csv"
    sheet.write_text(
        "标识符,题名,石质等级\n1,甲碑,一级\n2,乙碑,二等\n3,丙碑,一級\n4,丁碑,一級、二級\n", encoding="utf-8"
    )
    return empty_site, empty_site.import_files(sheet)


def test_the_column_is_published_as_written_and_as_a_concept(graded):
    site, _ = graded
    pattern = (
        f'[] rdfs:label ?a ; {GRADE}/skos:prefLabel ?b ; {GRADE[:-1]}Statement> "二等"@zh FILTER (LANG(?b) = "en")'
    )
    assert ask(site, pattern) == [("乙碑", "second grade")]


def test_the_sites_shape_checks_it(graded):
    _, report = graded
    assert [one.title for one in report.remarks() if one.finding.problem.code == "one-grade"] == ["丁碑"]


def test_it_has_a_row_on_the_page_and_a_facet(graded):
    with TestClient(create_app(graded[0])) as client:
        found = client.get("/search?grade=first&format=json").json()
        assert sorted(hit["label"] for hit in found["results"]) == sorted(["甲碑", "丙碑", "丁碑"])
        assert {one["value"]: one["count"] for one in found["facets"]["grade"]} == {"first": 3, "second": 2}
        assert "<h2>石質等級</h2>" in client.get("/search?format=html&lang=zh-hant").text
        page = client.get(next(hit["uri"] for hit in found["results"] if hit["label"] == "甲碑") + ".html?lang=zh-hant")
        assert re.search(
            r'<dt>石質等級</dt>\s*<dd>\s*<span class="line"><a href="/vocab/stone-grade/first.html"[^>]*>一级',
            page.text,
        )
        assert "/search?grade=first" in client.get("/vocab/stone-grade/first.html").text


def test_a_text_element_can_be_a_facet_too(empty_site, tmp_path):
    elements = """texts.stone_grade = { about = "copy", term = "lib:gradeStatement" }
                  facets.grade = { terms = ["lib:gradeStatement"] }"""
    overlay(empty_site, FILES | {"mapping/elements/local.toml": elements})
    (tmp_path / "rows.csv").write_text("题名,石质等级\n甲碑,上品\n乙碑,下品\n", encoding="utf-8")
    empty_site.import_files(tmp_path / "rows.csv")
    with TestClient(create_app(empty_site)) as client:
        assert [hit["label"] for hit in client.get("/search?grade=上品&format=json").json()["results"]] == ["甲碑"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('texts.a = { about = "stone", term = "tp:note" }', "local.toml: texts.a.about must be 'copy'"),
        ('texts.a = { about = "copy" }', "texts.a.term is missing"),
        ('texts.a = { about = "copy", term = "tp:note", schem = "x" }', "unknown key 'texts.a.schem'"),
        ('texts.a = { about = "copy", term = "nowhere:a" }', "declares the prefix 'nowhere'"),
        ('texts.a = { about = "copy", term = "tp:note", scheme = "x" }', "needs vocab/x.ttl"),
        ('facets.page = { terms = ["tp:note"] }', "a facet cannot be called page"),
    ],
)
def test_a_fault_in_the_table_is_named(empty_site, text, message):
    overlay(empty_site, {"mapping/elements/local.toml": text})
    with pytest.raises(TapianError, match=re.escape(message)):
        empty_site.import_files(ROOT / "examples/catalogue.csv")
