"""Each layout of authority file, as small files with made-up numbers."""

import sqlite3
import zipfile
from contextlib import closing

import pytest

from tapian.authority.added import add_authority, authorities, consult
from tapian.authority.entities import Entity, EntityKind, read_dynasties
from tapian.authority.matcher import doubts
from tapian.errors import TapianError

TEMPLATE = "https://example.org/{id}"
YAN = Entity(EntityKind.PERSON, "", "顏清臣", years=(752,))
XIAN = Entity(EntityKind.PLACE, "", "西安", places=("陝西",))


@pytest.fixture
def add(empty_site, tmp_path):
    def run(name, content, encoding="utf-8", **flags):
        if content is not None:
            (tmp_path / name).write_text(content, encoding=encoding)
        return add_authority(empty_site, "a", tmp_path / name, **flags)

    return run


@pytest.fixture
def linked(empty_site):
    def run(authority, sought):
        (candidates,) = consult(empty_site, authority, [sought])
        assert not doubts(candidates)
        return candidates[0].entity

    return run


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("id\tname\talt_names\tdynasty\tborn\tdied\n甲 1\t顏真卿\t顏魯公|清臣\t唐\t709\t784\n", "utf-8"),
        ('ID,Name,Aliases,Dynasty,Born,Died\r\n甲 1,"顏真卿","顏魯公;清臣",Tang,709,784\r\n', "utf-8-sig"),
        ("编号,姓名,号,字,朝代,生年,卒年\n甲 1,顏真卿,顏魯公,清臣,唐代,709年,784年\n", "gb18030"),
    ],
)
def test_a_table_is_read_in_any_dress(add, linked, content, encoding):
    found = linked(add("a.txt", content, encoding, uri_template=TEMPLATE), YAN)
    assert found[1:7] == (
        "https://example.org/%E7%94%B2%201",
        "顏真卿",
        ("顏魯公", "清臣"),
        ("dynasty/tang",),
        709,
        784,
    )


def test_a_table_of_places_is_followed_up_through_its_parents(add, linked):
    content = "code,name,parent_code\n1,陕西省,\n2,西安市,1\n3,黑龙江省,\n4,牡丹江市,3\n5,西安区,4\n"
    assert linked(add("a.csv", content, uri_template=TEMPLATE), XIAN).uri == "https://example.org/2"


def write_cbdb(file, dynasty="唐"):
    with closing(sqlite3.connect(file)) as db, db:
        db.executescript(
            """CREATE TABLE BIOG_MAIN (c_personid, c_name, c_name_chn, c_birthyear, c_deathyear, c_index_year, c_dy);
            CREATE TABLE ALTNAME_DATA (c_personid, c_alt_name_chn, c_alt_name_type_code);
            CREATE TABLE DYNASTIES (c_dy, c_dynasty_chn, c_start, c_end);
            INSERT INTO BIOG_MAIN VALUES (7, 'Yan Zhenqing', '顏真卿', 0, 784, NULL, 6), (0, '', '未詳', 0, 0, 0, 0);
            INSERT INTO ALTNAME_DATA VALUES (7, '清臣', 4);"""
        )
        db.execute("INSERT INTO DYNASTIES VALUES (6, ?, 0, 0)", (dynasty,))


@pytest.mark.parametrize(
    ("name", "dynasties"),
    [
        ("漢前", "shang zhou qin"),
        ("秦漢", "qin han"),
        ("贏秦", "qin"),
        ("宋(劉)", "liu-song"),
        ("鄭（王世充）", "zheng"),
        ("吳(楊)", "yang-wu"),
        ("楚(馬)", "ma-chu"),
        ("閩國", "min"),
        ("大順", "dashun"),
        ("大西", "daxi"),
        ("夏", "hu-xia"),
        ("未詳", ""),
    ],
)
def test_cbdb_has_its_own_names_for_dynasties(add, empty_site, tmp_path, name, dynasties):
    write_cbdb(tmp_path / "cbdb.db", name)
    ((candidate,),) = consult(empty_site, add("cbdb.db", None), [YAN])
    assert candidate.entity.dynasties == tuple(f"dynasty/{each}" for each in dynasties.split())


def test_those_names_are_known_in_a_table_too_but_xia_keeps_its_usual_sense():
    assert read_dynasties("宋（刘）|夏") == ("dynasty/liu-song", "dynasty/xia")


def test_cbdb_is_read_with_its_aliases_and_its_zero_for_unknown(add, linked, tmp_path):
    write_cbdb(tmp_path / "cbdb.db")
    authority = add("cbdb.db", None)
    found = linked(authority, YAN)
    assert (found.uri, found.start, found.end) == ("https://cbdb.fas.harvard.edu/cbdbapi/person.php?id=7", None, 784)
    assert (authority.entities, authority.licence, found.dynasties) == (1, "CC BY-NC-SA", ("dynasty/tang",))


def test_dila_tei_is_read_with_its_ranges_and_its_dynasty_a_line(add, linked):
    content = """<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><listPerson><person xml:id="X1">
        <persName type="alternative" xml:lang="zho-Hant">顏清臣</persName>
        <persName xml:lang="zho-Hant">顏真卿</persName>
        <birth>+0709-02-14 ~ +0710-02-03<note>1, 2</note></birth><death>+0750-01-01 ~ +0800-01-01</death>
        <note type="dynasty">唐
        武周</note></person></listPerson></body></text></TEI>"""
    found = linked(add("a.xml", content), YAN)
    assert found.uri == "https://authority.dila.edu.tw/person/?fromInner=X1"
    assert found[2:7] == ("顏真卿", ("顏清臣",), ("dynasty/tang", "dynasty/wu-zhou"), 709, None)


def tei_places(places):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><listPlace>{places}</listPlace></body></text></TEI>'


DISTRICTS = tei_places(
    """<place type="country" xml:id="PLA1"><placeName>中國</placeName></place>
    <place xml:id="PLB1"><placeName>陝西省</placeName><location><country key="PLA1">中國</country></location></place>
    <place xml:id="PLC1"><placeName>西安市</placeName><location><place key="PLB1">陝西省</place></location></place>"""
)


@pytest.mark.parametrize("kind", [None, "place"])
def test_dilas_districts_lie_in_one_another(add, linked, kind):
    authority = add("districts.xml", DISTRICTS, kind=kind, uri_template=TEMPLATE)
    found = linked(authority, XIAN)
    assert (authority.entities, found.uri, found.places) == (3, "https://example.org/PLC1", ("陝西省", "中國"))


def test_dilas_places_name_districts_that_are_in_another_file(add, linked):
    place = """<place xml:id="PL01"><placeName xml:lang="zho-Hant">昭陵</placeName>
        <location><place key="PLD1">禮泉縣</place></location><district>中國-陝西省-咸陽市-禮泉縣</district></place>"""
    found = linked(add("a.xml", tei_places(place)), Entity(EntityKind.PLACE, "", "昭陵", places=("禮泉縣", "陝西")))
    assert found.uri == "https://authority.dila.edu.tw/place/?fromInner=PL01"


def viaf_cluster(number, heading, name_type="Personal", date_type="lived"):
    return f"""<v:VIAFCluster xmlns:v="http://viaf.org/viaf/terms#"><v:viafID>{number}</v:viafID>
        <v:nameType>{name_type}</v:nameType><v:mainHeadings><v:data><v:text>Yan, Zhenqing, 709-785</v:text></v:data>
        <v:data><v:text>{heading}</v:text></v:data></v:mainHeadings>
        <v:x400s><v:x400><v:datafield><v:subfield code="a">顏清臣,</v:subfield><v:subfield code="c">唐</v:subfield>
        </v:datafield></v:x400></v:x400s>
        <v:birthDate>709</v:birthDate><v:deathDate>0</v:deathDate><v:dateType>{date_type}</v:dateType>
        </v:VIAFCluster>"""


@pytest.mark.parametrize("heading", ["顏真卿, 709-785", "顏真卿 (唐)", "顏真卿709-785"])
def test_a_viaf_record_is_read_in_viafs_own_xml(add, linked, heading):
    found = linked(add("viaf.xml", viaf_cluster(1, heading)), YAN)
    assert found[1:7] == ("http://viaf.org/viaf/1", "顏真卿", ("Yan, Zhenqing", "顏清臣"), (), 709, None)


def test_of_a_viaf_search_only_persons_count_and_only_years_that_they_lived(add, empty_site):
    clusters = viaf_cluster(1, "顏真卿", date_type="flourished") + viaf_cluster(2, "顏真卿", "Corporate")
    ((candidate,),) = consult(empty_site, add("viaf.xml", f"<records>{clusters}</records>"), [YAN])
    assert (candidate.entity.uri, candidate.entity.start) == ("http://viaf.org/viaf/1", None)


@pytest.mark.parametrize("name", ["viaf.xml", "viaf", "viaf.rdf"])
def test_rdf_xml_is_read_whatever_its_file_is_called(add, linked, name):
    content = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="http://schema.org/">
        <s:Person rdf:about="https://example.org/yan"><s:name>顏清臣</s:name><s:birthDate>709</s:birthDate></s:Person>
        </rdf:RDF>"""
    assert linked(add(name, content), YAN).uri == "https://example.org/yan"


@pytest.mark.parametrize("zipped", [False, True])
def test_geonames_is_read_with_the_divisions_that_its_codes_name(add, linked, tmp_path, zipped):
    rows = [
        ("1", "Xi’an", "Xi'an", "Sian,西安,西安市", "34.2", "108.9", "P", "PPLA", "CN", "", "26", "", "", ""),
        ("2", "Xi’an", "Xi'an", "西安", "44.5", "129.6", "P", "PPL", "CN", "", "08", "", "", ""),
        ("3", "Shaanxi", "Shaanxi", "陕西,陕西省", "36", "109", "A", "ADM1", "CN", "", "26", "", "", ""),
        ("4", "Heilongjiang Sheng", "", "", "48", "128", "A", "ADM1", "CN", "", "08", "", "", ""),
    ]
    content = "".join("\t".join(row) + "\t0\t\t0\tAsia/Shanghai\t2020-01-01\n" for row in rows)
    with zipfile.ZipFile(tmp_path / "CN.zip", "w") as archive:
        archive.writestr("readme.txt", "About this dump")
        archive.writestr("CN.txt", content)
    authority = add("CN.zip", None) if zipped else add("CN.txt", content)
    assert linked(authority, XIAN).uri == "https://sws.geonames.org/1/"


PREFIXES = """@prefix : <https://example.org/> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
    @prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix gvp: <http://vocab.getty.edu/ontology#> .
    @prefix foaf: <http://xmlns.com/foaf/0.1/> . @prefix schema: <http://schema.org/> .
    @prefix wdt: <http://www.wikidata.org/prop/direct/> . @prefix wd: <http://www.wikidata.org/entity/> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> ."""


@pytest.mark.parametrize(
    "statements",
    [
        """:yan a gvp:PersonConcept; xl:prefLabel :term; skos:altLabel "顏清臣"; foaf:focus :agent .
           :term xl:literalForm "顏真卿"@zh .
           :agent gvp:biographyPreferred [ gvp:estStart "0709"; gvp:estEnd "0785" ] .""",
        """:yan wdt:P31 wd:Q5; rdfs:label "Yan Zhenqing"@en, "顏真卿"@zh; wdt:P1782 "清臣";
           wdt:P569 "0709-01-01T00:00:00Z"; wdt:P27 :tang . :tang rdfs:label "唐朝"@zh .""",
        """:yan schema:name "顏真卿"; schema:alternateName "顏清臣"; schema:birthDate "709" .
           :heading a skos:Concept; skos:prefLabel "顏清臣"; foaf:focus :yan .""",
    ],
    ids=["Getty", "Wikidata", "VIAF"],
)
def test_rdf_is_read_in_each_publishers_manner(add, linked, statements):
    authority = add("a.ttl", PREFIXES + statements)
    found = linked(authority, YAN)
    assert (authority.entities, found.uri, found.name, found.start) == (1, "https://example.org/yan", "顏真卿", 709)


def test_skos_places_lie_in_their_broader_concepts_even_in_a_circle(add, linked):
    statements = ':a skos:prefLabel "西安市"; skos:broader :b . :b skos:prefLabel "陝西省"; skos:broader :a .'
    assert linked(add("a.ttl", PREFIXES + statements, kind="place"), XIAN).uri == "https://example.org/a"


def test_a_romanized_name_finds_a_han_name_and_the_reverse(add, linked):
    authority = add("a.csv", "id,name,born\n1,顏真卿,709\n2,Ouyang Xun,557\n", uri_template=TEMPLATE)
    assert linked(authority, Entity(EntityKind.PERSON, "", "Yan, Zhenqing", start=709)).name == "顏真卿"
    assert linked(authority, Entity(EntityKind.PERSON, "", "歐陽詢", start=557)).name == "Ouyang Xun"


def test_names_are_filed_again_when_the_site_learns_a_variant(add, linked, empty_site):
    authority = add("a.csv", "id,name,born\n1,顏\ue000卿,709\n", uri_template=TEMPLATE)
    (empty_site.folder / "vocab/lexicon").mkdir(parents=True)
    (empty_site.folder / "vocab/lexicon/variants.local.txt").write_text("真\ue000", encoding="utf-8")
    with empty_site.definitions():
        assert linked(authority, YAN._replace(name="顏真卿")).uri == "https://example.org/1"


@pytest.mark.parametrize(
    ("name", "content", "flags", "message"),
    [
        ("a.csv", "id,name\n1,甲\n", {}, "row 2: '1' is no URI; give --uri-template"),
        ("a.csv", "id,name\n1,甲\n", {"uri_template": "https://example.org/"}, "with {id} in it"),
        ("a.csv", "id,name\n1,甲\n,乙\n", {"uri_template": TEMPLATE}, "row 3: the id is empty"),
        ("a.csv", "id,name\n1,甲\n1,乙\n", {"uri_template": TEMPLATE}, "two records have the URI"),
        ("a.csv", "name,born\n甲,1\n", {}, "no column for the id"),
        ("a.csv", "id,name\n", {}, "holds no records"),
        ("a.csv", "just,words\n1,2\n", {}, "neither a table"),
        ("a.xml", "<TEI><listPerson><person>", {}, "not well-formed"),
        ("a.xml", "<TEI><listPerson></listPerson></TEI>", {"kind": "place"}, "holds persons"),
        ("a.xml", "<TEI></TEI>", {"kind": "place"}, "holds no place with an xml:id"),
        ("a.xml", "<TEI></TEI>", {}, "holds no person with an xml:id"),
        pytest.param("a.xml", DISTRICTS, {}, "ids like PLA1; give --uri-template", id="districts"),
        ("a.ttl", "<a> <b>", {}, "not readable as Turtle"),
        ("a.db", "SQLite format 3\0", {}, "not readable as CBDB"),
        ("missing.csv", None, {}, "No such file"),
    ],
)
def test_a_bad_file_is_refused_and_the_earlier_authority_stays(add, empty_site, name, content, flags, message):
    earlier = add("good.csv", "id,name\n1,甲\n", uri_template=TEMPLATE)
    with pytest.raises(TapianError, match=message):
        add(name, content, **flags)
    assert authorities(empty_site) == [earlier]
    assert [file.name for file in (empty_site.folder / "authorities").iterdir()] == ["a.sqlite"]


def test_a_name_cannot_lead_out_of_the_folder(empty_site):
    with pytest.raises(TapianError, match="letters, digits"):
        add_authority(empty_site, "../catalogue", "a.csv")
