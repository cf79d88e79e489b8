"""An item in schema.org's terms, as JSON-LD for search engines."""

from typing import Any

from tapian.harvest.models.crosswalks import fill, kind_uris, table
from tapian.harvest.models.visible import HarvestGraph
from tapian.rdf.resource import ITEM_KINDS, Resource, Text, Value
from tapian.release.reading import Release
from tapian.site.settings import Settings

CONTEXT = "https://schema.org/"


def _values(name: str, value: Value) -> list[Any]:
    if isinstance(value, Text):
        return [value.value]
    if value.kind in ("concept", "node"):
        return [text.value for text in value.labels]
    if value.kind == "outside" and name != "subjectOf":
        return [value.uri]
    types = [
        kind for known in value.classes for kind in table("schema-org")["types"].get(known.removeprefix("tp:"), [])
    ]
    said = {"@type": types or ["CreativeWork"], "@id": [value.uri], "name": [value.label], "sameAs": value.matches}
    return [_compact(said)]


def _compact(said: dict[str, list[Any]]) -> dict[str, Any]:
    return {name: values if len(values) > 1 else values[0] for name, values in said.items() if any(values)}


def document(item: Resource, settings: Settings) -> dict[str, Any]:
    rules = table("schema-org")
    said: dict[str, list[Any]] = {
        "@context": [CONTEXT],
        "@type": rules["types"][item.kind],
        "@id": [item.uri],
        "url": [f"{item.uri}.html"],
        "additionalType": list(kind_uris(item).values()),
    }
    for name, values in fill(item, rules["properties"]).items():
        said[name] = [one for value in values for one in _values(name, value)]
    if settings.image_rights:
        licensed = {"@type": "ImageObject", "license": settings.image_rights}
        said["image"] = [{**licensed, "contentUrl": address} for address in said.get("image", [])]
    said["sdLicense"] = [settings.licence]
    said["sdPublisher"] = [{"@type": "Organization", "name": settings.institution}] if settings.institution else []
    return _compact(said)


def embedded(release: Release, settings: Settings, uri: str) -> dict[str, Any] | None:
    """What a resource's page tells search engines, if the resource is an item."""
    thing = HarvestGraph(release.store, release.base_uri).resource(uri)
    return document(thing, settings) if thing.kind in ITEM_KINDS else None
