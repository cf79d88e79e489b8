"""The results of a query by their points, and as GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from tapian.release.reading import Release
from tapian.search.engine import Selection, read_hit
from tapian.search.point_sets import PointSet, point_sets
from tapian.search.points import MapPoint
from tapian.search.query import Query

Feature = dict[str, Any]

_FEATURES_A_CHUNK = 500
_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


class Located(NamedTuple):
    point: MapPoint
    pinyin: str
    items: int


class Spread(NamedTuple):
    """Where the results are. Each is at one point, or at none."""

    points: list[Located]  # the fullest first
    total: int

    @property
    def without_point(self) -> int:
        return self.total - sum(one.items for one in self.points)


def spread(release: Release, query: Query) -> Spread:
    items = Selection(release, query).items
    points = [
        Located(point, pinyin, count)
        for point, pinyin, members in point_sets(release, query.where).by_id.values()
        if (count := items.intersection_cardinality(members))
    ]
    return Spread(sorted(points, key=lambda one: -one.items), len(items))


def feature(own_id: str, point: MapPoint | None, **properties: object) -> Feature:
    geometry = point and {"type": "Point", "coordinates": point.coordinates}
    precision = point and point.precision.partition("/")[2]
    return {"type": "Feature", "id": own_id, "geometry": geometry, "properties": {**properties, "precision": precision}}


def by_point(release: Release, query: Query) -> bytes:
    """A feature for each point, with the number of results there."""
    found = spread(release, query)
    features = [
        feature(point.id, point, label=point.label, pinyin=pinyin, count=count) for point, pinyin, count in found.points
    ]
    totals = {"total": found.total, "without_point": found.without_point}
    return _json({"type": "FeatureCollection", **totals, "features": features}).encode()


def by_item(release: Release, query: Query) -> Iterator[bytes]:
    """A feature for each result, in the query's order. Each chunk may be asked for by another thread."""
    selection = Selection(release, query)
    sets: dict[int, PointSet] = {
        number: one
        for one in point_sets(release, query.where).by_id.values()
        for number in selection.items & one.members
    }

    def of_item(number: int) -> str:
        hit, point = read_hit(release.index, number, []), sets[number].point if number in sets else None
        properties = {
            "uri": release.uri(hit.path),
            "label": hit.label,
            "inscription": hit.inscription and release.uri(hit.inscription),
            "impression": hit.impression,
            "date": hit.date,
            "start_year": hit.start_year,
            "end_year": hit.end_year,
            "dynasty": hit.dynasty.partition("/")[2],
            "people": "；".join(hit.people),
            "holders": "；".join(hit.holders),
            "shelfmark": hit.shelfmark,
            "place": point and point.label,
        }
        return _json(feature(release.uri(hit.path), point, **properties))

    numbers, comma = selection.in_order(), ""
    yield b'{"type":"FeatureCollection","features":['
    while chunk := list(islice(numbers, _FEATURES_A_CHUNK)):
        yield (comma + ",".join(map(of_item, chunk))).encode()
        comma = ","
    yield b"]}"
