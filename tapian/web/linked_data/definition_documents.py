"""The definitions that a site works by: /ontology, /vocab/, /shapes and /context.jsonld."""

import functools
from collections.abc import Callable
from typing import Annotated

import pyoxigraph as ox
from fastapi import APIRouter, HTTPException, Path, Request, Response

from tapian import definitions
from tapian.model.namespaces import TP, VOCAB
from tapian.rdf.ontology import ontology_triples
from tapian.rdf.shapes import shapes
from tapian.release.cache import cached_by_release
from tapian.release.reading import Release
from tapian.web.context import ContextParameter
from tapian.web.linked_data import paging
from tapian.web.linked_data.paging import term
from tapian.web.linked_data.representations import (
    MEDIA_TYPES,
    RESPONSES,
    Address,
    Page,
    named,
    paged_rdf,
    see_other,
    written,
)
from tapian.web.pages import definition_pages
from tapian.web.pages.resource import resource_page

router = APIRouter(tags=["Definitions"], responses=RESPONSES, default_response_class=Response)

_ONTOLOGY, _SHAPES = TP.removesuffix("#"), TP.replace("ontology#", "shapes")
_INDEX = "index"
_TYPE, _SCHEME, _IN_SCHEME = map(term, ("rdf:type", "skos:ConceptScheme", "skos:inScheme"))

_Suffix = Annotated[str, Path(json_schema_extra={"enum": list(MEDIA_TYPES)})]


def _negotiated(
    request: Request, address: Address, uri: str, page: Callable[[], Response], rdf: Callable[[str], bytes]
) -> Response:
    if not address.suffix:
        return see_other(request, address)
    if address.suffix not in MEDIA_TYPES:
        raise HTTPException(404)
    is_page = address.suffix == "html"
    response = page() if is_page else Response(rdf(address.suffix), media_type=MEDIA_TYPES[address.suffix])
    response.headers.update(address.headers(uri))
    return response


@router.get("/ontology", summary="Look up the ontology")
def ontology(request: Request, context: ContextParameter) -> Response:
    return see_other(request, Address(context, "/ontology"))


@router.get("/ontology/{version}", summary="Look up the ontology by the IRI of a version")
def ontology_version(request: Request, context: ContextParameter, version: str) -> Response:
    """An earlier version leads to the current one, which has all its terms."""
    ways = map(term, ("owl:versionIRI", "owl:backwardCompatibleWith"))
    if not any(ox.Triple(named(_ONTOLOGY), way, named(f"{_ONTOLOGY}/{version}")) in ontology_triples() for way in ways):
        raise HTTPException(404)
    return ontology(request, context)


@router.get("/ontology.{suffix}", summary="Read the ontology")
def ontology_document(request: Request, context: ContextParameter, suffix: _Suffix) -> Response:
    address = Address(context, "/ontology", suffix)
    return _negotiated(request, address, _ONTOLOGY, lambda: definition_pages.ontology(request, address), _ontology_rdf)


@definitions.cached
def _ontology_rdf(suffix: str) -> bytes:
    return written(ontology_triples(), suffix)


@router.get("/shapes", summary="Look up the SHACL shapes")
def shapes_uri(request: Request, context: ContextParameter) -> Response:
    return see_other(request, Address(context, "/shapes"))


@router.get("/shapes.{suffix}", summary="Read the SHACL shapes")
def shapes_document(request: Request, context: ContextParameter, suffix: _Suffix) -> Response:
    address = Address(context, "/shapes", suffix)
    return _negotiated(request, address, _SHAPES, lambda: definition_pages.rules(request, address), _shapes_rdf)


@definitions.cached
def _shapes_rdf(suffix: str) -> bytes:
    triples = [
        ox.Triple(ox.BlankNode(key[2:]) if key.startswith("_:") else ox.NamedNode(key), ox.NamedNode(predicate), value)
        for key, said in list(shapes().described.items())
        for predicate, values in list(said.items())
        for value in values
    ]
    return written(triples, suffix)


@router.get("/context.jsonld", summary="Read the JSON-LD context")
def context() -> Response:
    return Response(definitions.path("ontology/context.jsonld").read_bytes(), media_type=MEDIA_TYPES["jsonld"])


@router.get("/vocab", include_in_schema=False)
@router.get("/vocab/", summary="Look up the list of vocabularies")
def vocabularies(request: Request, context: ContextParameter) -> Response:
    return see_other(request, Address(context, f"/vocab/{_INDEX}"))


@router.get("/vocab/{scheme}/", include_in_schema=False)
@router.get("/vocab/{scheme}", summary="Look up a vocabulary, whole, or with `index` the list of them")
def vocabulary(request: Request, context: ContextParameter, scheme: str) -> Response:
    address = Address.read(context, f"/vocab/{scheme}")
    name, release = address.path.removeprefix("/vocab/"), context.release
    rdf = functools.partial(_vocabulary_rdf, release, name)
    if name == _INDEX:
        return _negotiated(request, address, VOCAB, lambda: definition_pages.schemes(request, address), rdf)
    subject = named(VOCAB + name)
    if ox.Quad(subject, _TYPE, _SCHEME) not in release.store:
        raise HTTPException(404)
    return _negotiated(request, address, subject.value, lambda: definition_pages.scheme(request, address, name), rdf)


@cached_by_release
def _vocabulary_rdf(release: Release, name: str, suffix: str) -> bytes:
    store = release.store
    if name == _INDEX:
        subjects = {quad.subject for quad in store.quads_for_pattern(None, _TYPE, _SCHEME)}
    else:
        scheme = named(VOCAB + name)
        subjects = {scheme, *(quad.subject for quad in store.quads_for_pattern(None, _IN_SCHEME, scheme))}
    quads = [quad for subject in subjects for quad in store.quads_for_pattern(subject, None, None)]
    return written(sorted(quads, key=lambda quad: (str(quad.subject).rstrip(">"), str(quad))), suffix)


@router.get("/vocab/{scheme}/{slug}", summary="Look up a concept, with the links to it")
def concept(request: Request, context: ContextParameter, scheme: str, slug: str, page: Page = 1) -> Response:
    address = Address.read(context, f"/vocab/{scheme}/{slug}", page)
    subject = named(VOCAB + address.path.removeprefix("/vocab/"))
    if not paging.exists(context.release.store, subject):
        raise HTTPException(404)
    if not address.suffix:
        return see_other(request, address)
    return resource_page(request, address, subject) if address.suffix == "html" else paged_rdf(address, subject)
