"""Which one point stands for an item on a map: that of its stone's origin, or that of its keeper."""

import re
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple, Self

from tapian.chinese.place_points import AUTHORITY, COUNTY, PREFECTURE, Coordinates, read_coordinates
from tapian.model.values import ConceptId
from tapian.rdf.resource import Resource, Value

PRECISIONS = (AUTHORITY, COUNTY, PREFECTURE)  # the finest first
NO_POINT = "none"

# GeoSPARQL lets a literal name its reference system. Only the default one has the longitude first.
_WKT = re.compile(r"\s*(?:<[^>]*/CRS84>\s*)?POINT\s*\(\s*(\S+)\s+([^\s)]+)\s*\)\s*", re.IGNORECASE)


class Where(StrEnum):
    ORIGIN = "origin"
    KEEPER = "keeper"

    @property
    def facet(self) -> str:
        """What its points are filed under in the index."""
        return f"point of {self}"


# Groups of properties. Only the first group that names a place counts: a stone known to come from elsewhere
# must not appear to come from where it is now.
STAYS = {
    Where.ORIGIN: (("tp:erectedAt", "tp:unearthedAt"), ("tp:locatedAt",)),
    Where.KEEPER: (("tp:keptAt",),),
}


class MapPoint(NamedTuple):
    id: str  # the longitude and the latitude as published, with a comma between
    precision: ConceptId
    label: str

    @property
    def coordinates(self) -> Coordinates:
        return Coordinates(*map(float, self.id.split(",")))

    @property
    def coarseness(self) -> int:
        return PRECISIONS.index(self.precision) if self.precision in PRECISIONS else len(PRECISIONS)

    def packed(self) -> str:
        return " ".join(self)

    @classmethod
    def unpacked(cls, text: str) -> Self:
        return cls(*text.split(" ", 2))


def point_id(wkt: str) -> str:
    """Empty unless the text is one point in degrees."""
    found = _WKT.fullmatch(wkt)
    return ",".join(found.groups()) if found and read_coordinates(*found.groups()) else ""


def place_point(place: Resource) -> MapPoint | None:
    """It is named after the division whose seat it is, or else after the place."""
    for node in place.resources("geo:hasGeometry"):
        if own_id := point_id(node.text("geo:asWKT")):
            precision = next((one.concept_id for one in node.resources("tp:precision")), "")
            return MapPoint(own_id, precision, node.label if precision in (COUNTY, PREFECTURE) else place.label)
    return None


def item_point(
    where: Where, said: Mapping[str, Sequence[Value]], point_of: Callable[[Resource], MapPoint | None]
) -> MapPoint | None:
    """One at most, so that the counts on a map add up: the first property's, and of its points the finest."""
    for group in STAYS[where]:
        stays = [
            [one for one in said.get(name, ()) if isinstance(one, Resource) and one.kind == "place"] for name in group
        ]
        for places in stays:
            if points := list(filter(None, map(point_of, places))):
                return min(points, key=lambda point: (point.coarseness, point))
        if any(stays):
            break
    return None
