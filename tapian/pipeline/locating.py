"""Gives a place its code and its point. This is done once for the place, and not for each record that names it."""

from collections.abc import Iterable

from tapian.chinese.place_identities import Identity, identify, published_chains
from tapian.chinese.place_points import COUNTY, PlacePoint, authority_points, code_of, point_of
from tapian.model.namespaces import expand
from tapian.rdf.nodes import NodeWriter, place_path
from tapian.rdf.statements import Statement, concept, literal
from tapian.storage.transaction import Transaction


def _identity(transaction: Transaction, path: str) -> Identity | None:
    named = (chain for record in transaction.fragments.records(path, 1) for chain in transaction.keys(record).places)
    return next((identify(one) for chain in named for one in published_chains(chain) if place_path(one) == path), None)


def _best_point(place: Identity, linked: Iterable[str]) -> PlacePoint | None:
    """A division of today keeps its own seat. For any other place, an authority knows better than its surroundings."""
    own = point_of(place)
    if own and place.is_division and (own.precision == COUNTY or not (place.area and place.area.is_county)):
        return own
    return next((authority_points()[uri] for uri in sorted(linked) if uri in authority_points()), own)


def location(transaction: Transaction, path: str, linked: Iterable[str]) -> set[Statement]:
    """`linked` are the place's URIs in authorities."""
    if not (place := _identity(transaction, path)):
        return set()
    out, code = NodeWriter(), code_of(place)
    out.add(path, ("tp:divisionCode", literal(code) if code else None))
    if point := _best_point(place, linked):
        longitude, latitude = (f"{degrees:.5f}".rstrip("0").rstrip(".") for degrees in point.coordinates)
        node = out.node(
            path,
            "Point",
            point.source,
            ("rdf:type", "geo:Geometry"),
            ("geo:asWKT", f'"POINT({longitude} {latitude})"^^<{expand("geo:wktLiteral")}>'),
            ("tp:precision", concept(point.precision)),
        )
        out.add(path, ("geo:hasGeometry", node))
    return out.fragments[path]
