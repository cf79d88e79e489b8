"""An item in BIBFRAME 2: a Work, an Instance and an Item."""

from typing import Any

from tapian.harvest.models.blocks import Block, Object, Property, each, iri
from tapian.harvest.models.crosswalks import caption, making, select, step_of, table
from tapian.rdf.resource import Resource, Text, Value
from tapian.rdf.statements import short_id
from tapian.site.settings import Settings


class _Description:
    def __init__(self) -> None:
        self.blocks: dict[str, Block] = {}

    def _add(self, uri: str, kind: str, properties: list[Property]) -> str:
        # One place or concept may be asked for as two classes.
        self.blocks[f"{uri} {kind}"] = Block(uri, f"bf:{kind}", properties)
        return uri

    def _named(self, thing: Resource, kind: str) -> str:
        kind = next((name for name in ("Organization", "Person") if thing.is_a(f"tp:{name}")), kind)
        return self._add(thing.uri, kind, each("rdfs:label", thing.labels) + each("skos:exactMatch", thing.matches))

    def _object(self, owner: Resource, row: dict[str, Any], value: Value) -> Object:
        kind = row.get("class")
        if isinstance(value, Resource):
            if value.kind == "reference":
                self.blocks[value.uri] = Block(value.uri, "", each("rdfs:label", value.labels))
            if value.kind != "node":
                return self._named(value, kind) if kind else value.uri
            value = value.labels[0]
        if not kind:
            return value
        said: list[Property] = [(row.get("text", "rdfs:label"), value)]
        if "caption" in row and caption(value):
            said.append((row["caption"], Text(caption(value))))
        return self._add(
            f"{owner.uri}#bf-{short_id(kind, value.value, value.language, step_of(value), length=8)}", kind, said
        )

    def rows(self, owner: Resource, name: str) -> list[Property]:
        return [
            (f"bf:{row['property']}", self._object(owner, row, value))
            for row in table("bibframe")[name]
            for value in select(owner, row["from"])
        ]

    def contributions(self, shares: list[Resource]) -> list[Property]:
        properties: list[Property] = []
        for share in shares:
            said = each("rdfs:label", share.labels)
            said += each("bf:agent", [self._named(agent, "Agent") for agent in share.resources("tp:agent")])
            said += each("bf:role", [self._named(role, "Role") for role in share.resources("tp:role")])
            properties.append(("bf:contribution", self._add(share.uri, "Contribution", said)))
        return properties

    def provenance(self, item: Resource, settings: Settings) -> list[Property]:
        """Who gives out the description, and on what terms."""
        said = each("dcterms:license", filter(None, [settings.licence]))
        if settings.institution:
            name = each("rdfs:label", [Text(settings.institution)])
            said.append(("bf:agent", self._add(f"{item.graph.base_uri}dataset#publisher", "Organization", name)))
        return [("bf:adminMetadata", self._add(f"{item.uri}#admin", "AdminMetadata", said))] if said else []


def blocks(item: Resource, settings: Settings) -> list[Block]:
    out, inscription = _Description(), item.inscription
    work = f"{item.uri}#work" if inscription is item else inscription.uri
    instance = f"{item.uri}#instance"
    by_hand = each("rdf:type", [iri("bf:Manuscript")] if item.kind == "colophon" else [])
    of_work = making(inscription)
    of_copy = [share for share in item.resources("tp:contribution") if share not in of_work]
    main = [
        Block(work, "bf:Work", [*by_hand, *out.rows(inscription, "work"), *out.contributions(of_work)]),
        Block(instance, "bf:Instance", [*out.rows(item, "instance"), *out.provenance(item, settings)]),
        Block(item.uri, "bf:Item", [*out.rows(item, "item"), *out.contributions(of_copy), ("bf:itemOf", instance)]),
    ]
    main[0].properties.append(("bf:hasInstance", instance))
    main[1].properties.extend([("bf:instanceOf", work), ("bf:hasItem", item.uri)])
    return [*main, *out.blocks.values()]
