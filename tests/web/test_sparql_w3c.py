"""A runner for W3C's SPARQL 1.1 Protocol tests."""

import http.client
import io
from urllib.parse import quote, urlsplit

import pytest
from rdflib import RDFS, Graph, Namespace
from rdflib.query import Result

from tapian.query.limits import QueryLimits
from tests.query import rig

CNT = Namespace("http://www.w3.org/2011/content#")
HT = Namespace("http://www.w3.org/2011/http#")
MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
TESTS = Namespace("http://www.w3.org/2009/sparql/docs/tests/data-sparql11/protocol/manifest#")
# The suite names its graphs under this host. We move them to a mock, to see that none is fetched.
GRAPH_HOST = "http://kasei.us/"

QUERY_TESTS = """
    query_get query_post_form query_post_direct query_dataset_default_graphs_get query_dataset_default_graphs_post
    query_dataset_named_graphs_get query_dataset_named_graphs_post query_dataset_full query_multiple_dataset
    query_content_type_select query_content_type_ask query_content_type_describe query_content_type_construct
    bad_query_method bad_multiple_queries bad_query_wrong_media_type bad_query_missing_form_type
    bad_query_missing_direct_type bad_query_non_utf8 bad_query_syntax
"""
BAD_UPDATE_TESTS = """
    bad_update_get bad_multiple_updates bad_update_wrong_media_type bad_update_missing_form_type bad_update_non_utf8
    bad_update_syntax bad_update_dataset_conflict
"""
UPDATE_TESTS = """
    update_dataset_default_graph update_dataset_default_graphs update_dataset_named_graphs update_dataset_full
    update_post_form update_post_direct update_base_uri
"""


class Suite:
    def __init__(self, folder, mock):
        self.folder, self.mock = folder, mock
        self.manifest = Graph().parse(folder / "manifest.ttl")

    def moved(self, text):
        escaped = quote(GRAPH_HOST, safe=""), quote(self.mock.address, safe="")
        return str(text).replace(GRAPH_HOST, self.mock.address).replace(*escaped)

    def graphs_as_trig(self):
        files = {
            self.manifest.value(data, RDFS.label): self.manifest.value(data, UT.graph).rpartition("/")[2]
            for data in self.manifest.objects(None, UT.graphData)
        }
        return self.moved("".join(f"<{name}> {{ {(self.folder / f).read_text()} }}" for name, f in files.items()))

    def requests(self, name):
        return list(self.manifest.items(self.manifest.value(self.manifest.value(TESTS[name], MF.action), HT.requests)))

    def send(self, request, address):
        """With http.client, which adds no Content-Type and no Accept of its own."""
        value, parts = self.manifest.value, urlsplit(address)
        listed = self.manifest.items(value(request, HT.headers)) if value(request, HT.headers) else ()
        headers = {str(value(header, HT.fieldName)): str(value(header, HT.fieldValue)) for header in listed}
        content = value(request, HT.body)
        body = content and self.moved(value(content, CNT.chars)).encode(value(content, CNT.characterEncoding))
        path = self.moved(value(request, HT.absolutePath)).replace("/sparql/", parts.path, 1)
        connection = http.client.HTTPConnection(parts.netloc, timeout=30)
        try:
            connection.request(str(value(request, HT.methodName)), path, body, headers)
            response = connection.getresponse()
            return response.status, response.headers.get_content_type(), response.read()
        finally:
            connection.close()

    def check(self, request, status, media_type, body):
        expected = self.manifest.value(request, HT.resp)
        assert f"{status // 100}xx" in {code[-3:] for code in self.manifest.objects(expected, MF.expectedStatus)}, body
        kind = self.manifest.value(expected, MF.expectedFormat)
        if str(kind) == "RDF":
            assert media_type in ("application/rdf+xml", "text/turtle", "application/n-triples")
            Graph().parse(data=body, format=media_type)
        elif kind is not None:
            result = Result.parse(io.BytesIO(body), content_type=media_type)
            assert result.type == {"boolean": "ASK", "tabular": "SELECT"}[str(kind)]
            if (boolean := self.manifest.value(expected, MF.expectedBoolean)) is not None:
                assert result.askAnswer is boolean.value


@pytest.fixture(scope="module")
def suite(shared):
    with rig.Listener() as mock:
        yield Suite(shared / "conformance" / "sparql11-protocol", mock)


@pytest.fixture(scope="module")
def address(suite, tmp_path_factory):
    folder = rig.write_store(tmp_path_factory.mktemp("store"), suite.graphs_as_trig())
    with rig.endpoint(folder, QueryLimits(query_workers=1)) as (address, _):
        yield address


def test_every_test_of_the_manifest_is_accounted_for(suite):
    entries = suite.manifest.items(next(suite.manifest.objects(None, MF.entries)))
    assert set(entries) == {TESTS[name] for name in (QUERY_TESTS + BAD_UPDATE_TESTS + UPDATE_TESTS).split()}


@pytest.mark.parametrize("name", (QUERY_TESTS + BAD_UPDATE_TESTS).split())
def test_the_endpoint_passes(suite, address, name):
    (request,) = suite.requests(name)
    suite.check(request, *suite.send(request, address))
    assert suite.mock.calls == 0


@pytest.mark.parametrize("name", UPDATE_TESTS.split())
def test_an_update_that_the_suite_expects_to_work_is_refused(suite, address, name):
    status, _, body = suite.send(suite.requests(name)[0], address)
    assert (status, body) == (403, b"Updates are refused: the data is read-only.\n")
