"""Other bodies' schemas and shapes, loaded without the network. Each check returns its complaints."""

import json
from functools import cached_property

import pyshacl
import rdflib
from jsonschema import Draft202012Validator
from lxml import etree
from rdflib import OWL, RDF, RDFS, SH
from referencing import Registry
from referencing.jsonschema import DRAFT202012

_LINKED_ART = {
    "HumanMadeObject": "object",
    "LinguisticObject": "text",
    "Person": "person",
    "Group": "group",
    "Place": "place",
}
_IMPORT = '<import namespace="{}" schemaLocation="{}"/>'


class _LocalXml(etree.Resolver):
    def __init__(self, file):
        self.file = file

    def resolve(self, url, _, context):
        return self.resolve_filename(str(self.file), context) if url.endswith("xml.xsd") else None


def shacl_complaints(data, shapes):
    """Warnings count too."""
    _, report, _ = pyshacl.validate(data, shacl_graph=shapes, inplace=True)
    return [
        f"{report.value(result, SH.focusNode)} {report.value(result, SH.resultPath)}: "
        f"{report.value(result, SH.resultMessage)}"
        for result in report.objects(None, SH.result)
    ]


class Conformance:
    def __init__(self, folder):
        self.folder = folder

    def _schema(self, *files):
        parser = etree.XMLParser(no_network=True)
        parser.resolvers.add(_LocalXml(self.folder / "oai-pmh/xml.xsd"))
        paths = [self.folder / file for file in files]
        imports = [_IMPORT.format(etree.parse(path).getroot().get("targetNamespace"), path.as_uri()) for path in paths]
        text = f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{"".join(imports)}</schema>'
        return etree.XMLSchema(etree.fromstring(text, parser))

    @cached_property
    def _xml_schemas(self):
        # Two sets, since each format has a schema of its own for the namespace of Dublin Core.
        return {
            "oai_dc": self._schema("oai-pmh/OAI-PMH.xsd", "oai-pmh/oai_dc.xsd"),
            "edm": self._schema("oai-pmh/OAI-PMH.xsd", "edm/xsd/EDM.xsd"),
        }

    def xml(self, root, prefix="oai_dc"):
        """For an OAI-PMH response, or a record by itself."""
        schema = self._xml_schemas[prefix]
        return [] if schema.validate(root) else [error.message for error in schema.error_log]

    @cached_property
    def _epidoc(self):
        return etree.RelaxNG(file=str(self.folder / "epidoc/tei-epidoc-9.8.rng"))

    def epidoc(self, root):
        return [] if self._epidoc.validate(root) else [error.message for error in self._epidoc.error_log]

    @cached_property
    def _edm_shapes(self):
        shapes = rdflib.Graph().parse(self.folder / "edm/shacl/edm_ext_shacl_shapes.ttl")
        # The shapes get their constraints from their classes, by OWL.
        for shape, kind in list(shapes.subject_objects(RDF.type)):
            for restriction in list(shapes.transitive_objects(kind, RDFS.subClassOf)):
                if name := shapes.value(restriction, OWL.onProperty):
                    shapes.add((shape, name, shapes.value(restriction, OWL.hasValue)))
        return shapes

    def edm_shapes(self, *records):
        data = rdflib.Graph().parse(self.folder / "edm/shacl/edm_ext_class_definitions.ttl")
        # Europeana checks each record by itself. A host of its own keeps it apart, and one run is far quicker.
        for number, record in enumerate(records):
            data.parse(data=record.replace(b"//localhost:8000/", b"//record-%d.example/" % number), format="xml")
        return shacl_complaints(data, self._edm_shapes)

    def dcat_ap(self, graph):
        return shacl_complaints(graph, rdflib.Graph().parse(self.folder / "dcat-ap-3.0.0/shapes.ttl"))

    @cached_property
    def _linked_art(self):
        schemas = {file.stem: json.loads(file.read_bytes()) for file in self.folder.glob("linked-art/schema/*.json")}
        registry = Registry().with_resources(
            (f"https://linked.art/api/1.0/schema/{name}.json", DRAFT202012.create_resource(schema))
            for name, schema in schemas.items()
        )
        return {
            kind: Draft202012Validator(schemas[name], registry=registry.crawl()) for kind, name in _LINKED_ART.items()
        }

    def linked_art(self, document):
        # The API requires `_links`, but its schemas describe only the graph, and allow no other key.
        graph = {key: value for key, value in document.items() if key != "_links"}
        errors = self._linked_art[document["type"]].iter_errors(graph)
        return [f"{error.json_path}: {error.message[-200:]}" for error in errors]

    def defined_in(self, *files):
        return {str(term) for file in files for term in rdflib.Graph().parse(self.folder / file).subjects(RDF.type)}

    def load_context(self, url, _=None):
        """A document loader for PyLD."""
        file = {
            "https://linked.art/ns/v1/linked-art.json": "linked-art/context/linked-art.json",
            "https://linked.art/ns/v1/record-types.json": "linked-art/context/record-types.json",
            "http://iiif.io/api/discovery/1/context.json": "iiif/discovery-1-context.json",
            "https://www.w3.org/ns/activitystreams": "iiif/activitystreams.jsonld",
        }[url]
        return {"contextUrl": None, "documentUrl": url, "document": json.loads((self.folder / file).read_bytes())}
