"""What the other models say of a record, and how a client asks for them."""

import json
import re

import pyoxigraph as ox
import pytest
import rdflib
from lxml import etree, html
from rdflib.compare import isomorphic

from tapian import Site
from tapian.errors import TapianError
from tapian.harvest.models.visible import HarvestGraph
from tapian.harvest.profiles import PROFILES
from tapian.model.namespaces import VOCAB
from tests.building import row, sheet, uri_of
from tests.harvest.sites import BASE, SETTINGS, exported, oai, texts, visiting

AAT = "http://vocab.getty.edu/aat/"
EDM, BF = "http://www.europeana.eu/schemas/edm/", rdflib.Namespace("http://id.loc.gov/ontologies/bibframe/")
LINKED_ART = "https://linked.art/ns/v1/linked-art.json"
IMAGE, MANIFEST = f"{BASE}scans/1.jpg?a=1&b=2", "https://images.example/iiif/1/manifest"
AWKWARD = '</script><b>&amp;"碑"]]>'


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    made = Site.create(folder / "site", **SETTINGS, aggregator="Example Aggregator")
    stele = {
        "金石年代": "唐天寶十一年（752）",
        "责任者": "（唐）岑勛撰；（唐）顏真卿書；（唐）史華刻",
        "版本": "1920年拓",
    }
    more = {"尺寸": "185×97cm", "图像": IMAGE, "IIIF": MANIFEST, "收藏与跋印": "端方舊藏", "语种": "漢文"}
    made.import_files(
        sheet(
            folder,
            row("A", "多寶塔碑", **stele, **more),
            row("B", "泰山刻石", 金石年代="秦始皇二十八年"),
            row("C", AWKWARD),
        )
    )
    return made


@pytest.fixture(scope="module")
def visitor(site):
    with visiting(site) as client:
        yield client


def in_profile(visitor, uri, name):
    return visitor.get(uri, params={"profile": name}).raise_for_status()


def test_dublin_core_tells_the_rubbing_from_the_stone_and_makers_from_owners(site, visitor):
    record = oai(visitor, "GetRecord", metadataPrefix="oai_dc", identifier=uri_of(site, "A"))
    assert texts(record, "date") == ["1920"]
    assert {"唐", "0752"} <= set(texts(record, "coverage"))
    assert (texts(record, "creator"), texts(record, "contributor")) == (["岑勛", "顏真卿"], ["史華"])
    assert texts(record, "language") == ["zho"]


def test_edm_takes_provider_and_rights_from_the_settings_and_is_an_image_only_with_one(site, visitor):
    pictured, plain = (etree.fromstring(in_profile(visitor, uri_of(site, name), "edm").content) for name in "AB")

    def links(root, name):
        return [next(iter(one.attrib.values())) for one in root.iter(f"{{*}}{name}")]

    assert (texts(pictured, "dataProvider"), texts(pictured, "provider")) == (["示例圖書館"], ["Example Aggregator"])
    assert links(pictured, "rights") == [SETTINGS["image_rights"]]
    assert (links(pictured, "isShownBy"), links(pictured, "isReferencedBy")) == ([IMAGE], [MANIFEST])
    assert [root.findtext(f".//{{{EDM}}}type") for root in (pictured, plain)] == ["IMAGE", "TEXT"]
    assert (texts(plain, "language"), links(plain, "isShownAt")) == (["und"], [uri_of(site, "B") + ".html"])


def test_in_linked_art_rubbing_and_stone_carry_one_text(site, visitor):
    rubbing = in_profile(visitor, uri_of(site, "A"), "linked-art").json()
    stone = in_profile(visitor, rubbing["produced_by"]["used_specific_object"][0]["id"], "linked-art").json()
    assert rubbing["carries"][0]["id"] == stone["carries"][0]["id"]
    creation = in_profile(visitor, stone["carries"][0]["id"], "linked-art").json()["created_by"]
    assert [(one["carried_out_by"][0]["_label"]) for one in creation["part"]] == ["岑勛", "顏真卿", "史華"]
    assert creation["part"][1]["classified_as"][0]["id"] == f"{AAT}300025107"
    assert creation["timespan"]["begin_of_the_begin"].startswith("0752-")
    assert rubbing["produced_by"]["timespan"]["end_of_the_end"] == "1920-12-31T23:59:59Z"
    assert [(one["classified_as"][0]["_label"], one["value"]) for one in rubbing["dimension"]] == [
        ("height", 185),
        ("width", 97),
    ]


@pytest.mark.parametrize("steps", [(), ("tp:rubbingOf",)])
def test_a_page_and_its_linked_art_record_lead_to_each_other(site, visitor, steps):
    uri = uri_of(site, "A", *steps)
    page = visitor.get(f"{uri}.html")
    (link,) = html.fromstring(page.text).findall("head/link[@rel='describedby']")
    assert link.get("type") == f"application/ld+json;profile='{LINKED_ART}'"
    assert f'<{link.get("href")}>; rel="describedby"; type="{link.get("type")}"' in page.headers["link"]
    record = visitor.get(link.get("href")).json()
    links = record["_links"]
    assert (record["@context"], record["id"], links["self"]["href"]) == (LINKED_ART, uri, uri)
    assert links["curies"] == [{"name": "la", "href": "https://linked.art/api/rels/1/{rel}", "templated": True}]
    assert all(re.fullmatch(r"v1\.0\.[^.]+", links[f"la:{of}Version"]["name"]) for of in ("model", "api"))
    assert links["alternate"] == {"href": str(page.url), "type": "text/html"}
    assert visitor.get(links["collection"]["href"]).json()["type"] == "OrderedCollection"


@pytest.mark.parametrize("path", ["/vocab/dynasty/tang.html", "/ontology.html"])
def test_a_page_without_a_linked_art_record_names_none(visitor, path):
    page = visitor.get(path).raise_for_status()
    assert 'rel="describedby"' not in page.text + page.headers["link"]


def test_provenance_and_rights_are_statements_of_the_types_that_linked_art_names(site, visitor):
    def types(described):
        return {one["content"]: one["classified_as"][0]["id"] for one in described["referred_to_by"]}

    rubbing = in_profile(visitor, uri_of(site, "A"), "linked-art").json()
    assert types(rubbing)["端方舊藏"] == f"{AAT}300435438"
    image = rubbing["representation"][0]["digitally_shown_by"][0]
    assert types(image) == {SETTINGS["image_rights"]: f"{AAT}300435434"}


def test_a_year_before_the_common_era_is_astronomical(site, visitor):
    text = in_profile(visitor, uri_of(site, "B", "tp:rubbingOf"), "linked-art").json()
    assert text["created_by"]["timespan"]["begin_of_the_begin"].startswith("-0218-")  # 219 BCE


def test_in_bibframe_the_copies_of_an_inscription_are_instances_of_one_work(examples):
    graph = rdflib.Graph().parse(data=exported(examples, "bibframe"), format="nt")
    copies = [rdflib.URIRef(uri_of(examples, name)) for name in ("EX016", "EX017", "EX018")]
    (work,) = {graph.value(copy, BF.itemOf / BF.instanceOf) for copy in copies}
    assert "曹全碑" in map(str, graph.objects(work, BF.title / BF.mainTitle))
    assert str(graph.value(copies[1], BF.shelfMark / rdflib.RDF.value)) == "例017"


@pytest.mark.parametrize("name", PROFILES)
def test_images_and_manifests_carry_through(site, visitor, name):
    text = in_profile(visitor, uri_of(site, "A"), name).text.replace("&amp;", "&")
    assert IMAGE in text
    assert MANIFEST in text


def test_a_page_holds_schema_org_and_a_title_stays_text_in_every_model(site, visitor):
    def embedded(name):
        (script,) = html.fromstring(visitor.get(uri_of(site, name) + ".html").text).xpath("//head/script[@type]")
        return json.loads(script.text)

    assert embedded("A")["image"] == {"@type": "ImageObject", "license": SETTINGS["image_rights"], "contentUrl": IMAGE}
    assert [one["name"] for one in embedded("A")["creator"]] == ["岑勛", "顏真卿"]
    assert embedded("C")["name"] == AWKWARD
    for name in "dc", "edm", "bibframe":
        graph = rdflib.Graph().parse(data=in_profile(visitor, uri_of(site, "C"), name).content, format="xml")
        assert AWKWARD in map(str, graph.objects())


@pytest.mark.parametrize("name", ["dc", "edm", "bibframe"])
def test_every_format_of_a_profile_is_the_same_graph(site, visitor, name):
    first, *others = (
        rdflib.Graph().parse(data=in_profile(visitor, f"{uri_of(site, 'A')}.{suffix}", name).text, format=syntax)
        for suffix, syntax in (("rdf", "xml"), ("ttl", "turtle"), ("nt", "nt"), ("jsonld", "json-ld"))
    )
    assert len(first) > 15
    assert all(isomorphic(first, other) for other in others)


@pytest.mark.parametrize(
    ("headers", "document"),
    [
        ({"Accept-Profile": f"<{EDM}>"}, ".rdf?profile=edm"),
        ({"Accept-Profile": f"<{EDM}>;q=0.4, <{BF}>;q=0.5", "Accept": "text/turtle"}, ".ttl?profile=bibframe"),
        ({"Accept-Profile": "<https://other.example/a,b>, <http://schema.org>;q=0.1"}, ".jsonld?profile=schema"),
        ({"Accept": f'application/ld+json;profile="{LINKED_ART}"'}, ".jsonld?profile=linked-art"),
        ({"Accept-Profile": f"<https://w3id.org/tapian/ontology>, <{EDM}>;q=0.9", "Accept": "text/turtle"}, ".ttl"),
        ({"Accept-Profile": f"<{EDM}>;q=0", "Accept": "text/turtle"}, ".ttl"),
        ({"Accept-Profile": "<https://other.example/>", "Accept": "text/turtle"}, ".ttl"),
    ],
)
def test_a_uri_leads_to_the_profile_that_the_client_prefers(site, visitor, headers, document):
    uri = uri_of(site, "A")
    response = visitor.get(uri, headers=headers)
    assert response.url == uri + document
    assert "Accept-Profile" in response.history[0].headers["vary"]
    assert ("content-profile" in response.headers) == ("profile" in document)


def test_a_profile_that_is_not_on_offer_is_refused_with_the_reason(site, visitor):
    rubbing, stone = uri_of(site, "A"), uri_of(site, "A", "tp:rubbingOf/tp:carvedOn")
    refusals = {
        f"{rubbing}?profile=mods": "bibframe",
        f"{stone}?profile=edm": "colophon",
        f"{rubbing}.ttl?profile=schema": ".jsonld",
    }
    for address, hint in refusals.items():
        response = visitor.get(address)
        assert (response.status_code, hint in response.text) == (404, True)
    assert visitor.get(f"{rubbing}?profile=schema", headers={"Accept": "text/turtle"}).status_code == 406


def test_a_record_says_nothing_that_could_change_without_its_datestamp(examples):
    with examples.release() as release:
        for (path,) in release.index.execute("SELECT path FROM item").fetchall():
            uri, stamped = release.uri(path), ox.Store()
            stamped.extend(release.describe_item(uri))
            for named in {quad.object.value for quad in stamped if isinstance(quad.object, ox.NamedNode)}:
                if named.startswith((VOCAB, f"{BASE}reference/")):
                    stamped.extend(release.describe(named))
            for profile in PROFILES.values():
                whole, alone = (
                    profile.write(HarvestGraph(store, BASE).resource(uri), examples.settings, profile.suffixes[0])
                    for store in (release.store, stamped)
                )
                assert whole == alone


def test_a_misspelt_step_in_a_sites_crosswalk_is_named(empty_site, publish):
    file = empty_site.folder / "mapping/out/dublin-core.toml"
    file.parent.mkdir(parents=True)
    file.write_text('[elements]\ntitle = ["inscription/headTitel"]\n')
    publish(row("A", "石門頌"))
    with pytest.raises(TapianError, match="headTitel"):
        exported(empty_site, "dc")
