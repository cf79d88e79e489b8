"""An item in the Europeana Data Model, as data providers deliver it."""

from tapian.harvest.models.blocks import NAMESPACES, XSI, Block, Object, Property, declarations, each, element, escape
from tapian.harvest.models.crosswalks import captioned, fill, iso_year, kind_labels, kind_uris, table
from tapian.model.namespaces import VOCAB
from tapian.rdf.resource import Resource, Text, Value
from tapian.site.settings import Settings

NAMESPACE = NAMESPACES["rdf"]
SCHEMA = "http://www.europeana.eu/schemas/edm/EDM.xsd"

_UNDETERMINED = Text("und")  # ISO 639-2
_ROOT = f"<rdf:RDF {declarations('rdf', 'dc', 'dcterms', 'edm', 'ore', 'owl', 'skos')} {XSI} "


class _Context:
    """Gathers the people, places, times and concepts that a record names."""

    def __init__(self) -> None:
        self.blocks: dict[str, Block] = {}

    def refer(self, value: Value) -> Object:
        if isinstance(value, Text):
            return value
        if value.uri not in self.blocks and (block := self._describe(value)):
            self.blocks[value.uri] = block
        by_name = value.kind in ("node", "reference") and value.uri not in self.blocks
        return value.labels[0] if by_name and value.labels else value.uri

    def _describe(self, thing: Resource) -> Block | None:
        names = each("skos:prefLabel", thing.labels)
        names += each("skos:altLabel", thing.texts("skos:altLabel") + thing.texts("tp:pinyin"))
        same = each("owl:sameAs", thing.matches)
        if thing.kind == "agent":
            return Block(thing.uri, "edm:Agent", names + each("dc:date", thing.texts("tp:lifeDates")) + same)
        if thing.kind == "place":
            within = each("dcterms:isPartOf", map(self.refer, thing.resources("tp:within")))
            return Block(thing.uri, "edm:Place", names + within + same)
        ends = {"edm:begin": thing.number("tp:startYear"), "edm:end": thing.number("tp:endYear")}
        span: list[Property] = [(name, Text(iso_year(year))) for name, year in ends.items() if year is not None]
        if (span and thing.kind == "node") or thing.uri.startswith(f"{VOCAB}dynasty/"):
            return Block(thing.uri, "edm:TimeSpan", names + span + same)
        if thing.kind == "concept":
            return Block(thing.uri, "skos:Concept", names + each("skos:exactMatch", thing.matches))
        return None


def _provided_object(item: Resource, context: _Context) -> Block:
    filled = fill(item, table("edm")["object"])
    filled["dc:description"] = [captioned(value) for value in filled.get("dc:description", [])]
    # Europeana takes an IMAGE only with an image, and a TEXT only with a language.
    is_image = bool(item["tp:image"]) and item.kind != "publication"
    if not is_image and not filled.get("dc:language"):
        filled["dc:language"] = [_UNDETERMINED]
    properties = each("dc:type", [*kind_labels(item), *kind_uris(item).values()])
    for name in sorted(filled, key=lambda name: name.startswith("edm:")):
        properties += each(name, map(context.refer, filled[name]))
    return Block(item.uri, "edm:ProvidedCHO", [*properties, ("edm:type", Text("IMAGE" if is_image else "TEXT"))])


def blocks(item: Resource, settings: Settings) -> list[Block]:
    """The settings must name an institution and the rights in the images."""
    context = _Context()
    images, manifests, pages = (
        [one.uri for one in item.resources(step)] for step in ("tp:image", "tp:iiifManifest", "tp:webPage")
    )
    page = next(iter(pages), f"{item.uri}.html")
    aggregation: list[Property] = [
        ("edm:aggregatedCHO", item.uri),
        ("edm:dataProvider", Text(settings.institution)),
        *each("edm:hasView", images[1:]),
        ("edm:isShownAt", page),
        *each("edm:isShownBy", images[:1]),
        ("edm:provider", Text(settings.aggregator or settings.institution)),
        ("edm:rights", settings.image_rights),
    ]
    views = [
        Block(uri, "edm:WebResource", each("dcterms:isReferencedBy", manifests if uri in (images or [page]) else []))
        for uri in dict.fromkeys([*images, page])
    ]
    provided = _provided_object(item, context)
    return [
        provided,
        *views,
        *context.blocks.values(),
        Block(f"{item.uri}#aggregation", "ore:Aggregation", aggregation),
    ]


def xml(item: Resource, settings: Settings) -> str:
    lines = [f'{_ROOT}xsi:schemaLocation="{NAMESPACE} {SCHEMA}">']
    for uri, kind, properties in blocks(item, settings):
        lines += [f'  <{kind} rdf:about="{escape(uri)}">', *(f"    {element(*one)}" for one in properties)]
        lines.append(f"  </{kind}>")
    return "\n".join([*lines, "</rdf:RDF>\n"])
