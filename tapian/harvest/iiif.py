"""IIIF documents: a picture's info.json (Image 3, level 0), an item's manifest and the collection (Presentation 3)."""

import mimetypes
from typing import Any

import pyoxigraph as ox

from tapian import definitions
from tapian.errors import TapianError
from tapian.model.namespaces import expand
from tapian.model.pictures import TILE, Picture, Size, manifest_path, stated_size
from tapian.rdf.ontology import terms
from tapian.rdf.resource import Resource, StoreGraph, Text, Value
from tapian.release.cache import cached_by_release
from tapian.release.pictures import first_picture, pictures_of, record_of
from tapian.release.reading import Release
from tapian.site.settings import Settings

Json = dict[str, Any]

IMAGE_CONTEXT = "http://iiif.io/api/image/3/context.json"
PRESENTATION_CONTEXT = "http://iiif.io/api/presentation/3/context.json"
COLLECTION = "/iiif/collection"
COLLECTION_SIZE = 500

# `rights` takes only the statements of these two bodies, and only as they identify them: with http.
_RIGHTS = ("creativecommons.org/licenses/", "creativecommons.org/publicdomain/", "rightsstatements.org/vocab/")


@definitions.cached
def _rules() -> Json:
    rules = definitions.read_toml(file := definitions.path("mapping/iiif.toml"))
    if lacking := sorted({"metadata", "right_to_left", "credit"} - rules.keys()):
        raise TapianError("{file}: lacks {lacking}", file=file, lacking=lacking[0])
    if unknown := [step for path in rules["metadata"] for step in path.split("/") if step not in terms()]:
        raise TapianError("{file}: the ontology has no {unknown}", file=file, unknown=unknown[0])
    return rules


def image_information(release: Release, picture: Picture) -> Json:
    return {
        "@context": IMAGE_CONTEXT,
        **_service(release, picture),
        "protocol": "http://iiif.io/api/image",
        **picture.size._asdict(),
        "maxWidth": max(picture.largest),  # which holds for the height too
        "sizes": [size._asdict() for size in sorted(picture.wholes.values())],
        "tiles": [{"width": TILE, "height": TILE, "scaleFactors": picture.scale_factors}],
    }


def _service(release: Release, picture: Picture) -> Json:
    return {"id": release.uri(picture.path), "type": "ImageService3", "profile": "level0"}


def _image(uri: str, size: Size) -> Json:
    media_type = mimetypes.types_map.get("." + uri.rpartition(".")[2])
    return {"id": uri, "type": "Image", **({"format": media_type} if media_type else {}), **size._asdict()}


def _thumbnail(release: Release, picture: Picture | None) -> Json:
    return {"thumbnail": [_image(release.uri(picture.thumbnail_path), picture.smallest)]} if picture else {}


def _words(*values: Value) -> dict[str, list[str]]:
    """A language map. Viewers take a text in angle brackets for HTML, so such a text gets a space before it."""
    found: dict[str, list[str]] = {}
    for value in values:
        for text in [value] if isinstance(value, Text) else value.labels:
            plain = f" {text.value}" if text.value.startswith("<") else text.value
            found.setdefault(text.language or "none", []).append(plain)
    return found


def _canvas(uri: str, number: int, size: Size, body: Json) -> Json:
    painting = {"id": f"{uri}/painting", "type": "Annotation", "motivation": "painting", "body": body, "target": uri}
    return {
        "id": uri,
        "type": "Canvas",
        "label": {"none": [str(number)]},
        **size._asdict(),
        "items": [{"id": f"{uri}/page", "type": "AnnotationPage", "items": [painting]}],
    }


def _canvases(release: Release, item: Resource) -> list[Json]:
    """A scan's canvas is named by its picture, so that an annotation stays on its leaf when leaves are added."""
    stem, canvases = release.uri(f"/iiif/{record_of(item.uri)}/canvas/"), []
    for number, picture in enumerate(pictures_of(release, item.uri), 1):
        body = _image(release.uri(picture.image_path), picture.largest) | {"service": [_service(release, picture)]}
        canvases.append(_canvas(stem + picture.id, number, picture.size, body) | _thumbnail(release, picture))
    return canvases or [
        _canvas(f"{stem}{number}", number, size, _image(link.uri, size))
        for number, link in enumerate(item.resources("tp:image"), 1)
        if (size := stated_size(link.uri))
    ]


def reads_from_the_right(item: Resource) -> bool:
    mountings = {one.concept_id for one in item.resources("tp:mounting/skos:broader*")}
    return not mountings.isdisjoint(_rules()["right_to_left"])


def _metadata(item: Resource) -> list[Json]:
    rows = []
    for path in _rules()["metadata"]:
        if value := _words(*item.follow(path)):
            term = terms()[path.rpartition("/")[2]]
            rows.append({"label": _words(*term.texts("rdfs:label")), "value": value})
    return rows


def _terms_of_use(settings: Settings) -> Json:
    found: Json = {}
    credits = [settings.institution] if settings.institution else []
    if (address := settings.image_rights.partition("://")[2]).startswith(_RIGHTS):
        found["rights"] = f"http://{address}"
    elif settings.image_rights:
        credits.append(settings.image_rights)
    if credits:
        label = {language: [text] for language, text in _rules()["credit"].items()}
        found["requiredStatement"] = {"label": label, "value": _words(*map(Text, credits))}
    return found


def _reference(release: Release, item: Resource) -> Json:
    return {
        "id": release.uri(manifest_path(record_of(item.uri))),
        "type": "Manifest",
        "label": _words(item),
        **_thumbnail(release, first_picture(release, item.uri)),
    }


def manifest(release: Release, settings: Settings, record: str) -> Json | None:
    """None unless a published item names this manifest."""
    graph = StoreGraph(release.store, release.base_uri)
    naming = graph.pointing("tp:iiifManifest", release.uri(manifest_path(record)))
    if not (item := next((one for one in naming if record_of(one.uri) == record), None)):
        return None
    if not (canvases := _canvases(release, item)):
        return None
    metadata = _metadata(item)
    return {
        "@context": PRESENTATION_CONTEXT,
        **_reference(release, item),
        **({"metadata": metadata} if metadata else {}),
        **_terms_of_use(settings),
        "viewingDirection": "right-to-left" if reads_from_the_right(item) else "left-to-right",
        "homepage": [{"id": f"{item.uri}.html", "type": "Text", "label": _words(item), "format": "text/html"}],
        "seeAlso": [{"id": f"{item.uri}.jsonld", "type": "Dataset", "format": "application/ld+json"}],
        "partOf": [{"id": release.uri(COLLECTION), "type": "Collection"}],
        "items": canvases,
    }


@cached_by_release
def _items_with_manifests(release: Release) -> list[str]:
    quads = release.store.quads_for_pattern(None, ox.NamedNode(expand("tp:iiifManifest")), None)
    named = ((str(quad.subject)[1:-1], str(quad.object)[1:-1]) for quad in quads)
    return sorted(item for item, uri in named if uri == release.uri(manifest_path(record_of(item))))


def collection(release: Release, settings: Settings, part: int | None = None) -> Json | None:
    """All manifests; or, where they are many, the numbered parts that list them. None for a part that is not there."""
    items, graph = _items_with_manifests(release), StoreGraph(release.store, release.base_uri)
    parts = range(1, -(-len(items) // COLLECTION_SIZE) + 1)

    def named(number: int | None) -> Json:
        label = (settings.title or "Tapian") + (f" ({number})" if number else "")
        uri = release.uri(f"{COLLECTION}/{number}" if number else COLLECTION)
        return {"id": uri, "type": "Collection", "label": _words(Text(label))}

    if part is not None and part not in parts:
        return None
    if part is None and len(parts) > 1:
        members = list(map(named, parts))
    else:
        start = ((part or 1) - 1) * COLLECTION_SIZE
        members = [_reference(release, graph.resource(uri)) for uri in items[start : start + COLLECTION_SIZE]]
    return {"@context": PRESENTATION_CONTEXT, **named(part), **_terms_of_use(settings), "items": members}
