"""What we give out, held to the schemas of those who take it. Each schema is also shown a broken output.

The validators are slow, so they get a spread of each catalogue. In the full run they get all of it.
"""

import re

import pyoxigraph as ox
import pytest
import rdflib
from lxml import etree
from pyld import jsonld

from tapian.harvest.models.blocks import NAMESPACES
from tests.harvest.sites import edm_records, exported, json_lines, listed, oai, oai_pages, visiting
from tests.sizes import spread


def terms_used(quads, namespace):
    return {term.value for quad in quads for term in (quad.predicate, quad.object) if term.value.startswith(namespace)}


@pytest.mark.parametrize("prefix", ["oai_dc", "edm"])
@pytest.mark.slow
def test_every_response_passes_the_schemas_of_oai_pmh_and_its_format(catalogue, conformance, prefix):
    with visiting(catalogue) as client:
        records = oai_pages(client, "ListRecords", metadataPrefix=prefix)
        responses = [
            *records,
            *oai_pages(client, "ListIdentifiers", metadataPrefix=prefix),
            *(oai(client, verb) for verb in ("Identify", "ListSets", "ListMetadataFormats", "Shout")),
            oai(client, "GetRecord", metadataPrefix=prefix, identifier=listed(*records)[0]),
        ]
    assert len(set(listed(*records))) == catalogue.releases()[-1].records
    assert [complaint for root in responses for complaint in conformance.xml(root, prefix)] == []


@pytest.mark.parametrize(
    ("prefix", "sound", "broken"),
    [
        ("oai_dc", "<setSpec>default", "<setSpec>de fault"),
        ("oai_dc", "dc:coverage", "dc:spatial"),
        ("edm", "<edm:type>TEXT", "<edm:type>RUBBING"),
        ("edm", "edm:aggregatedCHO", "edm:isShownAt"),
    ],
)
def test_a_broken_response_fails_them(client, conformance, prefix, sound, broken):
    text = client.get("/oai", params={"verb": "ListRecords", "metadataPrefix": prefix}).text
    assert conformance.xml(etree.fromstring(text.replace(sound, broken).encode()), prefix)


def test_the_bulk_files_pass_the_same_schemas(examples, conformance):
    dublin_core, edm = etree.fromstring(exported(examples, "dc")), edm_records(examples)
    assert len(dublin_core) == len(edm) == 44
    assert not any(conformance.xml(record) for record in dublin_core)
    assert not any(conformance.xml(etree.fromstring(record), "edm") for record in edm)


def test_edm_passes_europeanas_shapes_without_a_warning(catalogue, conformance):
    records = edm_records(catalogue)
    with_image = [record for record in records if b"edm:isShownBy" in record]
    assert conformance.edm_shapes(*spread(records, 6), *with_image[:1]) == []


@pytest.mark.parametrize(
    ("sound", "broken", "complaint"),
    [
        (rb'<edm:rights rdf:resource="([^"]*)"/>', rb"<edm:rights>\1</edm:rights>", "resource reference"),
        (rb">TEXT<", rb">IMAGE<", "edm:isShownBy or edm:object"),
    ],
)
def test_broken_edm_fails_them(examples, conformance, sound, broken, complaint):
    assert complaint in " ".join(conformance.edm_shapes(re.sub(sound, broken, edm_records(examples)[0])))


def test_linked_art_passes_its_schemas_and_refers_only_to_records_that_exist(catalogue, conformance):
    content = exported(catalogue, "linked-art")
    documents = json_lines(content)
    assert {one["type"] for one in documents} == {"HumanMadeObject", "LinguisticObject", "Person", "Group", "Place"}
    assert [complaint for one in spread(documents, 40) for complaint in conformance.linked_art(one)] == []
    referred = re.findall(r'"type": "(\w+)", "id": "(http://localhost[^"]*)"', content.decode())
    assert set() < set(referred) <= {(one["type"], one["id"]) for one in documents}


@pytest.mark.parametrize("change", [{"carries": [{"type": "Person", "id": "https://a.example/"}]}, {"rubbed_from": []}])
def test_broken_linked_art_fails_them(examples, conformance, change):
    rubbing = json_lines(exported(examples, "linked-art"))[-1]
    assert not conformance.linked_art(rubbing)
    assert conformance.linked_art(rubbing | change)


def test_linked_art_expands_to_terms_of_cidoc_crm_and_loses_no_key(examples, conformance):
    def keys(value):
        if isinstance(value, dict):
            return [*value, *keys(list(value.values()))]
        return [key for member in value for key in keys(member)] if isinstance(value, list) else []

    documents = spread(json_lines(exported(examples, "linked-art")), 8)
    expanded = jsonld.expand(documents, {"documentLoader": conformance.load_context})
    properties = [key for key in keys(expanded) if key[0] != "@"]
    graphs = [one | {"_links": None} for one in documents]
    assert len(properties) == len([key for key in keys(graphs) if key not in ("@context", "id", "type", "_links")])
    crm = {key for key in properties if "cidoc-crm.org" in key}
    assert set() < crm <= conformance.defined_in("cidoc-crm/CIDOC_CRM_v7.1.3.rdf")


def test_bibframe_uses_only_terms_that_exist(catalogue, conformance):
    used = terms_used(ox.parse(exported(catalogue, "bibframe"), ox.RdfFormat.N_TRIPLES), NAMESPACES["bf"])
    assert len(used) > 30
    assert used <= conformance.defined_in("bibframe/bibframe.rdf")


@pytest.mark.slow
def test_the_dataset_passes_dcat_ap_and_uses_only_terms_of_void_that_exist(catalogue, conformance):
    with visiting(catalogue) as client:
        turtle = client.get("/dataset.ttl").content
    graph = rdflib.Graph().parse(data=turtle, format="turtle")
    assert conformance.dcat_ap(graph) == []
    assert (
        set()
        < terms_used(ox.parse(turtle, ox.RdfFormat.TURTLE), NAMESPACES["void"])
        <= conformance.defined_in("void/void.ttl")
    )
    graph.remove((None, rdflib.DCAT.accessURL, None))
    assert len(conformance.dcat_ap(graph)) == 4


def test_the_feed_reads_as_activity_streams(client, conformance):
    (page,) = jsonld.expand(client.get("/activity/page/1").json(), {"documentLoader": conformance.load_context})
    streams = "https://www.w3.org/ns/activitystreams#"
    activities = page[f"{streams}items"][0]["@list"]
    assert {one["@type"][0] for one in activities} == {f"{streams}Create"}
    assert {one[f"{streams}object"][0]["@type"][0].rpartition("/")[2] for one in activities} == {
        "E22_Human-Made_Object",
        "E33_Linguistic_Object",
    }
