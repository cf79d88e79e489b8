"""An item's citation for reference managers, and the way by which Zotero finds it."""

import pytest
from lxml import etree

from tapian import Site
from tests.building import row, sheet, uri_of
from tests.web.visitor import path_of, visiting

AWKWARD = "A}b{ 50% \\x_y"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("citing")
    made = Site.create(folder / "site", title="示例拓片")
    stone = {"金石年代": "唐天寶十一年", "责任者": "（唐）王甲撰；（唐）李乙書；（唐）張丙刻"}
    rows = [
        row("A", "甲寺碑", **stone, 版本="1920年拓", 馆藏信息="示例圖書館", 典藏号="D1"),
        row("B", "乙山刻石", 金石年代="秦始皇二十八年", 版本="明拓"),
        row("C", AWKWARD, 典藏号="D3\nER  - "),
        row("BOOK", "示例錄", 资源类型="圖書"),
    ]
    made.import_files(sheet(folder, *rows))
    return made


@pytest.fixture(scope="module")
def reader(site):
    with visiting(site) as visitor:
        yield visitor


@pytest.fixture
def download(site, reader):
    return lambda key, title: reader.get(*reader.page(path_of(uri_of(site, key))).xpath(f"//a[.='{title}']/@href"))


def test_the_steps_of_unapi_lead_from_the_page_to_ris(site, reader):
    page = reader.page(path_of(uri_of(site, "A")))
    (server,) = page.xpath("//link[@rel='unapi-server']/@href")
    (identifier,) = page.xpath("//abbr[@class='unapi-id']/@title")
    assert "ris" in etree.fromstring(reader.get(server).content).xpath("format/@name")
    # Zotero puts the id in the address as it stands.
    assert reader.get(f"{server}?id={identifier}&format=ris").text.split("\r\n") == [
        "TY  - ART",
        "TI  - 甲寺碑",
        "AU  - 王甲",
        "AU  - 李乙",
        "PY  - 1920",
        "M3  - 拓片, 1920年拓",
        "DB  - 示例圖書館",
        "AN  - D1",
        "DP  - 示例拓片",
        "N1  - 唐天寶十一年",
        f"UR  - {uri_of(site, 'A')}",
        "ER  - ",
        "",
    ]


def test_csl_dates_the_copy_and_the_stone_and_makes_no_year_of_a_period(download):
    (exact,), (vague,) = (download(key, "CSL-JSON").json() for key in "AB")
    assert (exact["issued"], exact["original-date"]) == ({"date-parts": [[1920]]}, {"date-parts": [[752]]})
    assert (exact["type"], exact["archive"], exact["archive_location"]) == ("graphic", "示例圖書館", "D1")
    assert (vague["issued"], vague["original-date"]) == ({"literal": "明拓"}, {"literal": "秦始皇二十八年"})
    assert "PY" not in download("B", "RIS").text


def test_bibtex_keeps_each_name_whole(download):
    response = download("A", "BibTeX")
    assert "  author = {{王甲} and {李乙}},\n  year = {1920},\n" in response.text
    assert response.headers["content-disposition"].endswith('.bib"')


def test_text_stays_text(download):
    assert r"{{A\textbraceright{}b\textbraceleft{} 50\% \textbackslash{}x\_y}}" in download("C", "BibTeX").text
    assert sum(line.startswith("ER") for line in download("C", "RIS").text.splitlines()) == 1
    assert download("C", "CSL-JSON").json()[0]["title"] == AWKWARD


def test_a_book_is_cited_as_a_book(download):
    assert download("BOOK", "RIS").text.startswith("TY  - BOOK\r\n")
    assert download("BOOK", "CSL-JSON").json()[0]["type"] == "book"


def test_unapi_has_a_status_for_each_kind_of_request(site, reader):
    item, stone = uri_of(site, "A"), uri_of(site, "A", "tp:rubbingOf")
    expected = {item: 300, f"{item}&format=mods": 406, stone: 404, f"{item}x": 404, f"{item} <": 404, "x": 404}
    assert {asked: reader.get(f"/unapi?id={asked}").status_code for asked in expected} == expected
    assert not reader.page(path_of(stone)).xpath("//link[@rel='unapi-server']")
