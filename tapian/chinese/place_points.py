"""The code and the point of a place, from the gazetteer or from a site's place authorities."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import lexicon_lines
from tapian.chinese.gazetteer import Division, gazetteer
from tapian.chinese.place_identities import Identity
from tapian.errors import TapianError
from tapian.model.values import ConceptId
from tapian.translation import Message

COUNTY, PREFECTURE, AUTHORITY = "precision/county", "precision/prefecture", "precision/authority"
AUTHORITY_POINTS = "vocab/gazetteer/authorities"

_KM_IN_A_DEGREE = 111.2
_FARTHEST_SEAT_KM = 60


class Coordinates(NamedTuple):
    longitude: float
    latitude: float

    def km_from(self, other: "Coordinates") -> float:
        """Close enough over a few hundred kilometres."""
        east = (self.longitude - other.longitude) * math.cos(math.radians(self.latitude))
        return _KM_IN_A_DEGREE * math.hypot(east, self.latitude - other.latitude)


class PlacePoint(NamedTuple):
    coordinates: Coordinates
    precision: ConceptId
    source: str  # the division whose seat it is, or the authority that gives it


class Listing(NamedTuple):
    code: str
    seat: Coordinates | None


def read_coordinates(longitude: str, latitude: str) -> Coordinates | None:
    """None unless both are decimal degrees."""
    try:
        found = Coordinates(float(longitude), float(latitude))
    except ValueError:
        return None
    return found if abs(found.longitude) <= 180 and abs(found.latitude) <= 90 else None


def _coordinates(words: list[str], where: str) -> Coordinates:
    if len(words) != 2 or not (found := read_coordinates(*words)):
        raise TapianError("{where}: must end with a longitude and a latitude, in decimal degrees", where=where)
    return found


@definitions.cached
def listings() -> Mapping[Division, Listing]:
    provinces = dict.fromkeys(gazetteer().provinces.values())
    divisions = {one.address(): one for province in provinces for one in (province, *province.descendants())}
    file = definitions.path("vocab/gazetteer/points.txt")
    return {
        division: Listing(
            words[3],
            _coordinates(words[4:], Message("{file}, line {number}", file=file, number=number)) if words[4:] else None,
        )
        for number, words in lexicon_lines(file)
        if len(words) > 3 and (division := divisions.get(tuple(words[:3])))
    }


def code_of(place: Identity) -> str:
    listing = listings().get(place.area) if place.area and place.is_division else None
    return listing.code if listing else ""


def point_of(place: Identity) -> PlacePoint | None:
    """The seat of the smallest division that holds the place and has one."""
    for division in reversed(place.seat.chain()) if place.seat else ():
        if (listing := listings().get(division)) and listing.seat:
            is_county = division.is_county and not place.in_former_prefecture
            return PlacePoint(listing.seat, COUNTY if is_county else PREFECTURE, division.name)
    return None


@definitions.cached
def nearest_county(point: Coordinates) -> Division | None:
    """By its seat, so near a border it may be the neighbour."""
    seats = ((one.seat, division) for division, one in listings().items() if one.seat and division.is_county)
    near = [(point.km_from(seat), division) for seat, division in seats if abs(seat.latitude - point.latitude) < 1]
    km, division = min(near, key=lambda pair: pair[0], default=(math.inf, None))
    return division if km <= _FARTHEST_SEAT_KM else None


@definitions.cached
def authority_points() -> Mapping[str, PlacePoint]:
    """By the URI that a place is linked to."""
    found = {}
    for file in definitions.files(f"{AUTHORITY_POINTS}/*.txt"):
        # A URI may hold the # that begins a comment in other lists.
        for number, line in enumerate(file.read_text(encoding="utf-8", errors="replace").splitlines(), start=1):
            if line.strip() and not line.startswith("#"):
                uri, *degrees = line.rsplit(maxsplit=2)
                found[uri] = PlacePoint(
                    _coordinates(degrees, Message("{file}, line {number}", file=file, number=number)),
                    AUTHORITY,
                    file.stem,
                )
    return found
