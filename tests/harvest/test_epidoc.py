"""EpiDoc: what it says, its schema, and what Tapian's own reader makes of it."""

import pytest
from lxml import etree

from tapian import Site
from tapian.cli import main
from tapian.describe import describe
from tests.building import ask, row, sheet, uri_of
from tests.harvest.sites import SETTINGS, error_of, exported, listed, oai, oai_pages, texts, visiting
from tests.readers.samples import readings, records
from tests.sizes import spread

TEXT = "君諱□□字<元>&\n□[某]人也"
STONE = {
    "金石年代": "唐貞觀六年",
    "责任者": "（唐）王甲撰；（唐）李乙書",
    "金石出土地点": "河南洛陽出土",
    "金石收藏地点": "現藏示例博物館",
    "材质": "石",
    "书体": "正書",
    "录文": TEXT,
    "著录文献": "《示例錄》2/1",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("epidoc")
    made = Site.create(folder / "site", **SETTINGS)
    rows = [
        row("A", "王士元墓誌", **STONE, 版本="清拓", 馆藏信息="甲圖書館", 典藏号="D1", 图像="https://i.example/1.jpg"),
        row("B", "王士元墓誌", **STONE, 版本="民國拓", 典藏号="D2"),
        row("QIN", "某山刻石拓本", 金石年代="秦始皇二十八年", 金石收藏地点="現藏示例博物館"),
        row("READ", "北魏正光三年王某造像記"),
        row("BARE", '<無題> & "x"', 责任者="張丙"),
        row("BOOK", "示例錄", 资源类型="圖書"),
    ]
    made.import_files(sheet(folder, *rows))
    return made


@pytest.fixture(scope="module")
def visitor(site):
    with visiting(site) as client:
        yield client


def document(visitor, uri):
    return etree.fromstring(visitor.get(uri, params={"profile": "epidoc"}).raise_for_status().content)


def read_back(root):
    (record,) = records(readings(etree.tostring(root, encoding="unicode")))
    return describe(record)


def test_every_inscription_and_every_rubbing_passes_the_schema(catalogue, conformance):
    corpus = etree.fromstring(exported(catalogue, "epidoc"))
    assert len(corpus.findall("{*}TEI")) == len(ask(catalogue, "?x a tp:Inscription"))
    assert conformance.epidoc(corpus) == []
    with visiting(catalogue) as client:
        pages = oai_pages(client, "ListRecords", metadataPrefix="epidoc")
    assert sorted(listed(*pages)) == ask(catalogue, "?x a tp:Rubbing")
    harvested = [one for page in pages for one in page.iter("{*}TEI")]
    assert [complaint for one in spread(harvested, 50) for complaint in conformance.epidoc(one)] == []


def test_bare_and_awkward_records_pass_it_and_a_broken_one_fails(site, conformance):
    content = exported(site, "epidoc")
    assert conformance.epidoc(etree.fromstring(content)) == []
    assert conformance.epidoc(etree.fromstring(content.replace(b'type="edition"', b'type="text"')))


def test_an_inscription_has_all_its_rubbings_and_a_rubbing_only_itself(site, visitor):
    def shelfmarks(uri):
        return sorted(one.text for one in document(visitor, uri).iterfind(".//{*}surrogates//{*}idno"))

    assert shelfmarks(uri_of(site, "A", "tp:rubbingOf")) == ["D1", "D2"]
    assert shelfmarks(uri_of(site, "A")) == ["D1"]


def test_unread_characters_and_line_breaks_are_markup(site, visitor):
    (text,) = document(visitor, uri_of(site, "A")).iterfind(".//{*}div[@type='edition']/{*}ab")
    assert [(etree.QName(one).localname, one.get("quantity")) for one in text] == [
        ("gap", "2"),
        ("lb", None),
        ("gap", "1"),
    ]


def test_a_count_of_lines_is_a_number_wherever_the_record_gave_it(examples):
    with visiting(examples) as client:
        root = document(client, uri_of(examples, "EX017", "tp:rubbingOf"))
    assert root.xpath("//*[local-name() = 'layout']/@writtenLines") == ["20"]


def test_a_year_before_the_era_is_counted_without_a_year_0(site, visitor):
    date = document(visitor, uri_of(site, "QIN")).find(".//{*}origDate")
    assert (date.text, date.get("notBefore"), date.get("notAfter")) == ("秦始皇二十八年", "-0219", "-0219")


def test_a_value_that_no_field_states_says_where_it_was_read(site, visitor):
    root = document(visitor, uri_of(site, "READ"))
    assert root.find(".//{*}origDate").get("notBefore") == "0522"
    assert any("tp:date" in one.text for one in root.iterfind(".//{*}note[@type='evidence'][@subtype='title']"))


def test_the_reader_gets_back_the_stone_and_its_one_copy(site, visitor):
    made = read_back(document(visitor, uri_of(site, "A")))
    assert (made.title, made.text("transcription"), made.text("shelfmark")) == ("王士元墓誌", [TEXT], ["D1"])
    assert {date.start_year for date in made.dates} == {632}
    assert [(one.agent.name, *one.roles) for one in made.contributions] == [
        ("王甲", "role/author"),
        ("李乙", "role/calligrapher"),
    ]
    assert "material/stone" in made.concepts
    assert [script for writing in made.writings for script in writing.scripts] == ["script/regular"]
    assert [one.place.name for one in made.whereabouts if one.stay == "unearthed"] == ["洛陽"]
    assert [one.name for one in made.holders] == ["甲圖書館"]
    assert [(one.work, one.volume, one.pages) for one in made.citations] == [("示例錄", "2", "1")]


def test_the_keeper_of_a_stone_is_never_read_back_as_the_holder_of_a_copy(site, visitor):
    made = read_back(document(visitor, uri_of(site, "QIN")))
    assert made.holders == []
    assert [one.keeper.name for one in made.whereabouts if one.keeper] == ["示例博物館"]
    assert {date.start_year for date in made.dates} == {-218}


def test_an_export_of_the_examples_imports_with_the_same_titles_years_and_texts(examples, empty_site, tmp_path):
    def facts(site):
        pattern = "?i a tp:Inscription ; rdfs:label ?a OPTIONAL { ?i tp:year ?b } OPTIONAL { ?i tp:transcription ?c }"
        return {found[:3] for found in ask(site, pattern)}

    file = tmp_path / "corpus.xml"
    for _ in range(2):  # the second replaces the first, which it knows for an export
        assert main(["export", "--site", str(examples.folder), "--to", "epidoc", "-o", str(file)]) == 0
    assert empty_site.import_files(file).published == len(ask(examples, "?x a tp:Inscription"))
    assert facts(empty_site) == facts(examples)


def test_a_book_is_not_offered_in_epidoc(site, visitor):
    book = uri_of(site, "BOOK")
    assert texts(oai(visitor, "ListMetadataFormats", identifier=book), "metadataPrefix") == ["oai_dc", "edm"]
    assert "epidoc" in texts(oai(visitor, "ListMetadataFormats", identifier=uri_of(site, "A")), "metadataPrefix")
    assert error_of(oai(visitor, "GetRecord", metadataPrefix="epidoc", identifier=book)) == "cannotDisseminateFormat"
    assert visitor.get(book, params={"profile": "epidoc"}).status_code == 404


def test_the_document_has_an_address_of_its_own(site, visitor):
    uri = uri_of(site, "A", "tp:rubbingOf")
    response = visitor.get(uri, headers={"Accept-Profile": "<http://www.tei-c.org/ns/1.0>"})
    assert (response.url, response.headers["content-type"]) == (f"{uri}.xml?profile=epidoc", "application/tei+xml")
    assert ".xml?profile=epidoc" in visitor.get(f"{uri}.html").text
    assert [visitor.get(f"{uri}{end}").status_code for end in (".xml", ".xml?profile=linked-art")] == [404, 404]
