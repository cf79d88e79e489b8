"""The points of a place authority: kept among the site's definitions, and used to tell namesakes apart."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from tapian.authority.entities import Entity
from tapian.chinese.place_points import AUTHORITY_POINTS, Coordinates, nearest_county
from tapian.translation import Message

_SAME_SEAT_KM = 20


def points_file(site_folder: Path, name: str) -> Path:
    return site_folder / AUTHORITY_POINTS / f"{name}.txt"


def points_text(places: Iterable[Entity]) -> str:
    """Empty if no place has a point."""
    lines = "".join(f"{one.uri} {one.point[0]} {one.point[1]}\n" for one in places if one.point)
    return lines and f"# Written by `tapian authority add`: URI, longitude, latitude.\n{lines}"


def surroundings(place: Entity) -> tuple[str, ...]:
    """The divisions of today around a place's point, the nearest first."""
    county = nearest_county(Coordinates(*place.point)) if place.point else None
    return tuple(one.name for one in reversed(county.chain())) if county else ()


def through_time(rows: Iterable[Entity], remarks: list[str]) -> Iterator[Entity]:
    """A historical gazetteer lists a place again for each period. The first row with its name and seat stands for all.

    A row without a point is left out if a namesake has one, for nothing would tell the two apart.
    """
    by_name: dict[str, list[Entity]] = defaultdict(list)
    for row in rows:
        by_name[row.name].append(row)
    left_out = 0
    for namesakes in by_name.values():
        seats: dict[Coordinates, Entity] = {}
        for row in namesakes:
            point = Coordinates(*row.point) if row.point else None
            if point and all(point.km_from(seat) > _SAME_SEAT_KM for seat in seats):
                seats[point] = row
        yield from seats.values() or namesakes
        left_out += len(namesakes) - len(seats or namesakes)
    if left_out:
        remarks.append(
            Message(
                "Rows that repeat a place for another period, or without its point, are left out: {left_out:,}.",
                left_out=left_out,
            )
        )
