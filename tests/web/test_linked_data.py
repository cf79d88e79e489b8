"""Every URI answers, its forms say the same, and long lists come in pages."""

import json
from urllib.parse import urldefrag, urljoin

import pyoxigraph as ox
import pytest
import rdflib

from tapian import Site
from tapian.model.namespaces import TP, VOCAB
from tapian.web.linked_data import paging
from tapian.web.pages import listings
from tests.building import ask, row, sheet, uri_of
from tests.sizes import spread
from tests.web.visitor import listed, path_of, visiting

SYNTAXES = {"ttl": "turtle", "nt": "nt", "rdf": "xml", "jsonld": "json-ld"}

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def minted(site):
    with site.release() as release:
        terms = {term for quad in release.store for term in (quad.subject, quad.object)}
    named = {term.value for term in terms if isinstance(term, ox.NamedNode)}
    return sorted({urldefrag(uri).url for uri in named if uri.startswith(site.settings.base_uri)})


def graph(visitor, path, suffix):
    response = visitor.get(f"{path}.{suffix}")
    assert response.status_code == 200
    if suffix == "jsonld":
        # With the context written out, a reader has nothing to fetch.
        assert isinstance(json.loads(response.text)["@context"], dict)
    return rdflib.Graph().parse(data=response.content, format=SYNTAXES[suffix])


def assert_forms_agree(visitor, path):
    first, *others = (graph(visitor, path, suffix) for suffix in SYNTAXES)
    assert len(first) > 1
    assert all(set(first) == set(other) for other in others), path
    return first


@pytest.mark.slow
def test_every_uri_of_the_jinshilu_dereferences(shared, tmp_path):
    site = Site.create(tmp_path / "site")
    site.import_files(shared / "data/catalogues/jinshilu.csv")
    uris = minted(site)
    assert sum("/rubbing/" in uri for uri in uris) == 1390
    samples = (spread(uris, 400), "text/turtle"), (uris[::40], "text/html"), (uris[::80], "application/ld+json")
    with visiting(site) as visitor:
        for some, accept in samples:
            redirects = visitor.get_all(list(map(path_of, some)), accept)
            assert {status for status, _, _ in redirects} == {303}
            documents = visitor.get_all([location for _, location, _ in redirects], accept)
            answers = zip(some, documents, strict=True)
            assert [uri for uri, (status, _, body) in answers if status != 200 or uri not in body] == []


@pytest.mark.slow
def test_no_link_in_the_pages_of_the_examples_is_dead(visitor, examples):
    starts = ["/", "/search", "/sparql", "/ontology.html", "/vocab/index.html", "/vocab/script/seal.html"]
    links, anchors = set(), {}
    for path in [*starts, *(path_of(uri) + ".html" for uri in minted(examples))]:
        page = visitor.page(path)
        anchors[path] = set(page.xpath("//@id"))
        found = page.xpath("//@href | //@action | //script/@src")
        # The switch of language leads back to the page that was just read.
        alike = [] if path in starts else page.xpath("//nav[@class='languages']/a/@href")
        links |= {urljoin(path, link) for link in set(found) - set(alike) if "://" not in link}
    assert len(links) > 500
    targets = set(map(urldefrag, links - {"/sparql#answer"}))  # where the form leads, once it is filled
    assert [(path, name) for path, name in targets if path in anchors and name not in anchors[path] | {""}] == []
    for path in spread(sorted({path for path, _ in targets} - set(anchors)), 250):
        assert visitor.get(path, accept="text/html").status_code == 200, path


def test_the_four_forms_of_each_kind_of_resource_are_isomorphic(visitor, examples):
    uris = minted(examples)
    sample = [*uris[::12], *{uri.split("/")[3]: uri for uri in uris}.values()]
    assert len({uri.split("/")[3] for uri in sample}) == 10
    for uri in sample:
        assert (rdflib.URIRef(uri), rdflib.RDFS.label, None) in assert_forms_agree(visitor, path_of(uri))


def test_the_forms_agree_on_text_that_each_syntax_must_escape(empty_site, publish):
    publish(row("A", '<b>&amp; "𠀀" \\ ]]>', 录文="一\r\n二\t三\u2028四", 尺寸="26.50×14cm", 金石年代="秦始皇二十八年"))
    with visiting(empty_site) as visitor:
        for uri in minted(empty_site):
            assert_forms_agree(visitor, path_of(uri))


@pytest.mark.parametrize(
    ("path", "subject"),
    [
        ("/ontology", f"{TP}rubbingOf"),
        ("/ontology/0.1.0", f"{TP}Rubbing"),
        ("/ontology/0.2.0", f"{TP}Rubbing"),
        ("/vocab/", f"{VOCAB}script"),
        ("/vocab/script", f"{VOCAB}script/clerical"),
        ("/vocab/script/", f"{VOCAB}script"),
        ("/vocab/dynasty/qin", f"{VOCAB}dynasty/qin"),
    ],
)
def test_the_definitions_are_negotiated_like_any_resource(visitor, path, subject):
    document = visitor.get(path, accept="text/turtle").headers["location"].removesuffix(".ttl")
    assert (rdflib.URIRef(subject), rdflib.RDF.type, None) in assert_forms_agree(visitor, document)
    assert visitor.page(path).xpath("//h1")


def test_the_shapes_are_served_whole(visitor, pytestconfig):
    def canonical(documents, suffix):
        syntax = ox.RdfFormat.from_extension(suffix)
        dataset = ox.Dataset(quad for text in documents for quad in ox.parse(text, syntax, rename_blank_nodes=True))
        dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
        return set(dataset)

    files = canonical([file.read_bytes() for file in (pytestconfig.rootpath / "shapes").glob("*.ttl")], "ttl")
    assert len(files) > 500
    for suffix in SYNTAXES:
        assert canonical([visitor.get(f"/shapes.{suffix}").content], suffix) == files


def test_the_context_names_our_terms(visitor):
    response = visitor.get("/context.jsonld")
    assert response.headers["content-type"] == "application/ld+json"
    assert "rubbingOf" in response.json()["@context"]


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    """A holder of 46 rubbings, 45 of them parts of the other, which are listed against the order of their keys."""
    folder = tmp_path_factory.mktemp("crowded")
    site = Site.create(folder / "site")
    rows = [row(f"P{number}", f"第{number}帖", 馆藏信息="示例圖書館") for number in range(1, 46)]
    listing = "\n".join(f"第{number}帖" for number in range(45, 0, -1))
    site.import_files(sheet(folder, row("W", "淳化閣帖", 馆藏信息="示例圖書館", 子目=listing), *rows))
    return site


@pytest.fixture
def small_pages(monkeypatch):
    monkeypatch.setattr(paging, "PAGE_SIZE", 20)
    monkeypatch.setattr(listings, "PAGE_SIZE", 20)
    monkeypatch.setattr(listings, "MOST_SORTED", 30)


@pytest.mark.usefixtures("small_pages")
@pytest.mark.parametrize("step", ["tp:heldBy", "tp:record/^tp:record"], ids=["holder", "compilation"])
def test_the_pages_of_a_resource_in_rdf_add_up_to_all_that_is_said_of_it(crowded, step):
    uri, pages = uri_of(crowded, "W", step), []
    with visiting(crowded) as visitor:
        following = uri
        while following:
            response = visitor.get(following.removeprefix("http://localhost:8000"), True, accept="text/turtle")
            pages.append(rdflib.Graph().parse(data=response.content))
            following = pages[-1].value(rdflib.URIRef(uri), rdflib.RDFS.seeAlso)
            assert ("next" in response.links, "prev" in response.links) == (bool(following), len(pages) > 1)
        assert visitor.get(f"{path_of(uri)}.ttl?page={len(pages) + 1}").status_code == 404
    everything = crowded.graph()
    expected = {one for one in everything if uri in (urldefrag(str(one[0])).url, str(one[2]))}
    assert len(pages) == 3
    assert {one for page in pages for one in page if one[1] != rdflib.RDFS.seeAlso} == expected


def all_listed(visitor, path):
    names = []
    while path:
        page = visitor.page(path)
        names.append(listed(page))
        path = next(iter(page.xpath("//a[@rel='next']/@href")), None)
    return names


@pytest.mark.usefixtures("small_pages")
def test_the_pages_of_a_holder_list_each_holding_once(crowded):
    with visiting(crowded) as visitor:
        pages = all_listed(visitor, path_of(uri_of(crowded, "W", "tp:heldBy")))
    assert list(map(len, pages)) == [20, 20, 6]
    assert sorted(name for page in pages for name in page) == ask(crowded, "[] dcterms:title ?title")


@pytest.mark.usefixtures("small_pages")
def test_the_pages_of_a_compilation_keep_its_order(crowded):
    with visiting(crowded) as visitor:
        pages = all_listed(visitor, path_of(uri_of(crowded, "W")))
    assert [name for page in pages for name in page] == [f"第{number}帖" for number in range(45, 0, -1)]
