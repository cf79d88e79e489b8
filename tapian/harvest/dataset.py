"""The description of the dataset as a whole, in VoID and DCAT-AP."""

from urllib.parse import quote

import pyoxigraph as ox

from tapian.harvest import dump_sets
from tapian.harvest.dumps import FORMATS, file_name
from tapian.harvest.models.blocks import Block, Property, each, iri
from tapian.harvest.readiness import shortfall
from tapian.harvest.statistics import Statistics
from tapian.model.namespaces import PREFIXES
from tapian.rdf.resource import Text
from tapian.rdf.statements import short_id
from tapian.release.reading import Release
from tapian.site.settings import Settings

_MEDIA_TYPES = "http://www.iana.org/assignments/media-types/"
_REGISTERED = ("nt", "ttl", "csv")  # JSON lines has no media type at IANA
_CULTURE = "http://publications.europa.eu/resource/authority/data-theme/EDUC"
_SERVICES = {
    "sparql": ("SPARQL", "https://www.w3.org/TR/sparql11-protocol/"),
    "oai": ("OAI-PMH", "http://www.openarchives.org/OAI/2.0/"),
    "activity": ("Change feed", "https://iiif.io/api/discovery/1.0/"),
}
_KEYWORDS = [Text("拓片", "zh"), Text("金石", "zh"), Text("rubbings", "en"), Text("epigraphy", "en")]


def _typed(value: object, datatype: str) -> ox.Literal:
    return ox.Literal(str(value), datatype=ox.NamedNode(iri(f"xsd:{datatype}")))


def _text(name: str, text: str) -> list[Property]:
    return [(name, Text(text))] if text.strip() else []


def _address(name: str, uri: str) -> list[Property]:
    return [(name, uri)] if uri else []


class _Description:
    def __init__(self, release: Release, settings: Settings) -> None:
        self.release, self.settings = release, settings
        self.uri = release.uri("/dataset")
        self.blocks: list[Block] = []
        self.licence = _address(
            "dcterms:license", settings.licence and self.add(settings.licence, "dcterms:LicenseDocument")
        )

    def add(self, name: str, kind: str, *properties: Property) -> str:
        uri = self.uri + name if name.startswith("#") else name
        self.blocks.append(Block(uri, kind, list(properties)))
        return uri

    def identity(self) -> list[Property]:
        """What the catalogue and its one dataset both say."""
        settings = self.settings
        (first,) = self.release.index.execute("SELECT min(time) FROM release").fetchone()
        said = _text("dcterms:title", settings.title) + _text("dcterms:description", settings.description)
        if settings.institution.strip():
            name, home = _text("foaf:name", settings.institution), _address("foaf:homepage", settings.institution_uri)
            said.append(("dcterms:publisher", self.add("#publisher", "foaf:Agent", *name, *home)))
        return [
            *said,
            *self.licence,
            ("dcterms:issued", _typed(first, "dateTime")),
            ("dcterms:modified", _typed(self.release.manifest.time, "dateTime")),
        ]

    def contact(self) -> list[Property]:
        if not self.settings.contact_email.strip():
            return []
        address = "mailto:" + quote(self.settings.contact_email.strip(), safe="@+")
        name = _text("vcard:fn", self.settings.institution)
        return [("dcat:contactPoint", self.add("#contact", "vcard:Kind", *name, ("vcard:hasEmail", address)))]

    def _media_type(self, name: str) -> str:
        return self.add(_MEDIA_TYPES + name, "dcterms:MediaType")

    def distributions(self) -> list[Property]:
        dumps = dump_sets.current(self.release)
        said: list[Property] = []
        for form, (title, media_type) in FORMATS.items():
            address = self.release.uri(dumps.path(file_name(form)))
            about: list[Property] = [
                ("dcterms:title", Text(title, "en")),
                ("dcat:accessURL", self.release.uri("/dumps/")),
                ("dcat:downloadURL", address),
                ("dcat:compressFormat", self._media_type("application/gzip")),
                *each("dcat:mediaType", [self._media_type(media_type)] if form in _REGISTERED else []),
                *self.licence,
            ]
            if measure := dumps.measures.get(form):
                algorithm = self.add(iri("spdx:checksumAlgorithm_sha256"), "spdx:ChecksumAlgorithm")
                checksum = ("spdx:algorithm", algorithm), ("spdx:checksumValue", _typed(measure.sha256, "hexBinary"))
                about.append(("dcat:byteSize", _typed(measure.size, "decimal")))
                about.append(("spdx:checksum", self.add(f"#{form}-checksum", "spdx:Checksum", *checksum)))
            said.append(("dcat:distribution", self.add(f"#{form}", "dcat:Distribution", *about)))
            said += each("void:dataDump", [address] if form in ("nt", "ttl") else [])
        return said

    def services(self) -> list[str]:
        return [
            self.add(
                f"#{name}",
                "dcat:DataService",
                ("dcterms:title", Text(title, "en")),
                ("dcat:endpointURL", self.release.uri(f"/{name}")),
                ("dcterms:conformsTo", self.add(standard, "dcterms:Standard")),
                ("dcat:servesDataset", self.uri),
                *self.licence,
            )
            for name, (title, standard) in _SERVICES.items()
        ]

    def counts(self, counted: Statistics) -> list[Property]:
        totals = {
            "void:triples": sum(counted.properties.values()),
            "void:entities": counted.entities,
            "void:classes": len(counted.classes),
            "void:properties": len(counted.properties),
        }
        said: list[Property] = [(name, _typed(number, "integer")) for name, number in totals.items()]
        for kind, unit, tally in (("class", "entities", counted.classes), ("property", "triples", counted.properties)):
            for term, number in tally.items():
                part = (f"void:{kind}", term), (f"void:{unit}", _typed(number, "integer"))
                said.append((f"void:{kind}Partition", self.add(f"#{kind}-{short_id(term)}", "void:Dataset", *part)))
        for predicate, spaces in counted.links.items():
            for space, number in spaces.items():
                target = self.add(f"#target-{short_id(space)}", "void:Dataset", ("void:uriSpace", Text(space)))
                linkset = self.add(
                    f"#links-{short_id(predicate, space)}",
                    "void:Linkset",
                    ("void:subjectsTarget", self.uri),
                    ("void:objectsTarget", target),
                    ("void:linkPredicate", predicate),
                    ("void:triples", _typed(number, "integer")),
                )
                said.append(("void:subset", linkset))
        used = [PREFIXES[prefix].removesuffix("#") for prefix in ("tp", "skos", "dcterms", "rdfs")]
        return said + each("void:vocabulary", used)


def describe_dataset(release: Release, settings: Settings) -> list[Block]:
    out = _Description(release, settings)
    identity, home = out.identity(), out.add(release.base_uri, "foaf:Document")
    example = release.index.execute("SELECT path FROM item WHERE NOT deleted ORDER BY path DESC LIMIT 1").fetchall()
    theme = out.add(_CULTURE, "skos:Concept", ("skos:prefLabel", Text("Education, culture and sport", "en")))
    dataset: list[Property] = [
        ("rdf:type", iri("void:Dataset")),
        *identity,
        *_text("rdfs:comment", shortfall(settings, "DCAT-AP")),
        *out.contact(),
        ("dcat:version", Text(str(release.manifest.number))),
        ("dcat:landingPage", home),
        ("dcat:theme", theme),
        *each("dcat:keyword", _KEYWORDS),
        *out.distributions(),
        ("void:sparqlEndpoint", release.uri("/sparql")),
        ("void:uriSpace", Text(release.base_uri)),
        *each("void:exampleResource", [release.uri(path) for (path,) in example]),
        *out.counts(dump_sets.statistics_of(release)),
    ]
    catalogue = [*identity, ("foaf:homepage", home), ("dcat:dataset", out.uri), *each("dcat:service", out.services())]
    return [
        Block(release.uri("/.well-known/void"), "void:DatasetDescription", [("foaf:primaryTopic", out.uri)]),
        Block(f"{out.uri}#catalogue", "dcat:Catalog", catalogue),
        Block(out.uri, "dcat:Dataset", dataset),
        *out.blocks,
    ]
