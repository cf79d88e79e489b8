"""Cited works are resources, each with the inscriptions that it records."""

import pytest

from tapian import Site
from tests.building import ask, fate, row, sheet, uri_of
from tests.web.visitor import listed, path_of, texts, visiting


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("works")
    made = Site.create(folder / "site")
    rows = [
        row("A", "甲君碑", 金石年代="唐貞觀六年", 著录文献="《示例萃編》2/1；北圖 40/11"),
        row("B", "乙君碑", 金石年代="東漢中平二年", 著录文献="示例萃编卷八"),
        row("C", "丙君碑", 著录文献="未見著錄"),
    ]
    made.import_files(sheet(folder, *rows))
    return made


def test_every_spelling_of_a_title_is_one_work(site):
    assert ask(site, "[ a tp:CitedWork ; rdfs:label ?title ]") == ["北圖", "示例萃編"]
    cited = '[ rdfs:label ?a ; tp:citation [ tp:volume ?b ; tp:inWork/rdfs:label "示例萃編"@zh ] ]'
    assert ask(site, cited) == [("乙君碑", "八"), ("甲君碑", "2")]


def test_a_citation_links_to_the_work_whose_page_lists_what_it_records(site):
    with visiting(site) as visitor:
        (link,) = visitor.page(path_of(uri_of(site, "B"))).xpath("//dl//a[starts-with(@href, '/work/')]")
        page = visitor.page(link.get("href"))
        answer = visitor.page(*page.xpath("//a[starts-with(@href, '/sparql?')]/@href"))
    assert link.text == "示例萃编"
    assert (texts(page, "//h1"), listed(page)) == (["示例萃編"], ["乙君碑", "甲君碑"])
    assert texts(page, "//ol[@class='cards']//span[@class='details']/span[1]") == ["示例萃编卷八", "《示例萃編》2/1"]
    assert texts(answer, "//tbody/tr/td[3]") == ["八", "2"]


@pytest.mark.usefixtures("few_definitions")
def test_a_work_lives_as_long_as_a_record_cites_it(empty_site, publish):
    publish(row("A", "甲君碑", 著录文献="示例錄 1/2"), row("B", "乙君碑", 著录文献="示例录 3/4"))
    (work,) = ask(empty_site, "?x a tp:CitedWork")
    publish(row("A", "甲君碑"))
    assert ask(empty_site, f"<{work}> rdfs:label ?title") == ["示例录"]
    publish(row("B", "乙君碑"))
    assert fate(empty_site, work) == 410
