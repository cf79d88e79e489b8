"""The items of one release by their points, so that a map costs by its points and not by its items."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from pyroaring import BitMap

from tapian.chinese.pinyin import pinyin
from tapian.release.cache import cached_by_release
from tapian.release.reading import Release
from tapian.search.points import MapPoint, Where


class PointSet(NamedTuple):
    point: MapPoint
    pinyin: str
    members: BitMap


class PointSets(NamedTuple):
    by_id: Mapping[str, PointSet]
    located: BitMap


@cached_by_release
def point_sets(release: Release, where: Where) -> PointSets:
    """Where a city and a district have one seat, their point has both names and the coarser precision."""
    together: defaultdict[str, dict[MapPoint, BitMap]] = defaultdict(dict)
    for value, members in release.index.execute(
        "SELECT value, members FROM search_value WHERE facet = ? ORDER BY value", (where.facet,)
    ):
        point = MapPoint.unpacked(value)
        together[point.id][point] = BitMap.deserialize(members)
    by_id = {}
    for own_id, members_of in together.items():
        points = sorted(members_of, key=lambda point: -point.coarseness)
        labels = list(dict.fromkeys(point.label for point in points))
        readings = "; ".join(pinyin(label) for label in labels if not label.isascii())
        merged = points[0]._replace(label="；".join(labels))
        by_id[own_id] = PointSet(merged, readings, BitMap.union(BitMap(), *members_of.values()))
    return PointSets(by_id, BitMap.union(BitMap(), *[one.members for one in by_id.values()]))
