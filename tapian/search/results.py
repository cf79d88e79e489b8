"""What a search gives back."""

from collections.abc import Mapping
from typing import NamedTuple

from tapian.model.values import ConceptId


class Hit(NamedTuple):
    """A rubbing, colophon or publication, with all that a list of results shows."""

    path: str
    label: str
    pinyin: str
    date: str  # as written
    start_year: int | None
    end_year: int | None
    dynasty: ConceptId
    people: tuple[str, ...]  # each with the role as written: 顏真卿書
    scripts: tuple[ConceptId, ...]
    materials: tuple[ConceptId, ...]
    types: tuple[ConceptId, ...]
    places: tuple[str, ...]
    holders: tuple[str, ...]
    shelfmark: str
    image: str  # an address, or the path of a scan
    excerpt: str = ""  # the words round a match that the label does not show
    impression: str = ""  # as written
    inscription: str = ""  # its path, which the rubbings of one stone share

    def image_uri(self, base_uri: str) -> str:
        return base_uri + self.image[1:] if self.image.startswith("/") else self.image


class FacetValue(NamedTuple):
    value: str
    labels: Mapping[str, str]  # by zh-hans, zh-hant and en
    count: int  # type: ignore[assignment]
    selected: bool
    children: tuple["FacetValue", ...]


class Span(NamedTuple):
    """A century, and how many items may date from it."""

    start_year: int
    end_year: int
    count: int  # type: ignore[assignment]


class Results(NamedTuple):
    total: int
    hits: tuple[Hit, ...]
    facets: Mapping[str, tuple[FacetValue, ...]]
    timeline: tuple[Span, ...]
    pages: int


class Overview(NamedTuple):
    counts: Mapping[str, int]  # of live resources, by the first part of their paths
    facets: Mapping[str, tuple[FacetValue, ...]]
    timeline: tuple[Span, ...]
    dated: int  # items that have a year
