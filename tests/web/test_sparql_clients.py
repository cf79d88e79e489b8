"""The clients that researchers use all get the same answers."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
import SPARQLWrapper
from rdflib import DCTERMS, Graph, Literal, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from tapian.query.limits import QueryLimits
from tests.query import rig

HERE = Path(__file__).parent
PREFIXES = "PREFIX tp: <https://w3id.org/tapian/ontology#> PREFIX dcterms: <http://purl.org/dc/terms/> "
SELECT = (
    f"{PREFIXES} SELECT ?rubbing ?title ?year "
    "{ ?rubbing dcterms:title ?title OPTIONAL { ?rubbing tp:rubbingOf/tp:year ?year } } ORDER BY ?rubbing"
)
ASK = f'{PREFIXES} ASK {{ ?rubbing dcterms:title "曹全碑"@zh }}'
CONSTRUCT = f"{PREFIXES} CONSTRUCT WHERE {{ ?rubbing dcterms:title ?title }}"
ROWS = [[*pair, year] for pair, year in zip(rig.TITLES.items(), ["185", "752", None], strict=True)]
TRIPLES = {(URIRef(uri), DCTERMS.title, Literal(title, lang="zh")) for uri, title in rig.TITLES.items()}

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = rig.write_store(tmp_path_factory.mktemp("store"))
    with rig.endpoint(folder, QueryLimits(query_workers=1)) as (address, _):
        yield address


@pytest.mark.parametrize(
    ("method", "encoding"), [("GET", "urlencoded"), ("POST", "urlencoded"), ("POST", "postdirectly")]
)
def test_sparqlwrapper(address, method, encoding):
    def answer(query, return_format):
        client = SPARQLWrapper.SPARQLWrapper(address, returnFormat=return_format)
        client.setMethod(method)
        client.setRequestMethod(encoding)
        client.setQuery(query)
        return client.queryAndConvert()

    rows = answer(SELECT, SPARQLWrapper.JSON)["results"]["bindings"]
    assert [[row.get(name, {}).get("value") for name in ("rubbing", "title", "year")] for row in rows] == ROWS
    assert answer(ASK, SPARQLWrapper.XML).getElementsByTagName("boolean")[0].firstChild.data == "true"
    assert set(answer(CONSTRUCT, SPARQLWrapper.XML)) == TRIPLES
    assert set(answer(CONSTRUCT, SPARQLWrapper.JSONLD)) == TRIPLES
    assert set(Graph().parse(data=answer(CONSTRUCT, SPARQLWrapper.TURTLE))) == TRIPLES


@pytest.mark.parametrize(("method", "return_format"), [("GET", "xml"), ("POST", "json"), ("POST_FORM", "xml")])
def test_rdflibs_sparqlstore(address, method, return_format):
    store = SPARQLStore(address, method=method, returnFormat=return_format, context_aware=False)
    assert [[term and str(term) for term in row] for row in store.query(SELECT)] == ROWS
    assert store.query(ASK).askAnswer is True
    assert set(Graph(store).triples((None, DCTERMS.title, None))) == TRIPLES


def test_rdflibs_sparqlstore_with_its_defaults(address):
    graph = Graph(SPARQLStore(address))
    assert set(graph.query(CONSTRUCT)) == TRIPLES
    assert len(graph) == 10


def test_comunica(address):
    if not (shutil.which("node") and (HERE.parent / "node_modules" / "@comunica" / "query-sparql").is_dir()):
        pytest.skip("needs Node.js, and `npm install` in tests/")
    command = ["node", HERE / "comunica.cjs", address, SELECT, ASK, CONSTRUCT]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180)
    assert run.returncode == 0, run.stderr
    answers = json.loads(run.stdout)
    assert (answers["select"], answers["ask"], dict(answers["construct"])) == (ROWS, True, rig.TITLES)
