"""What a reader asks for, and its form in an address."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self, TypeVar

from tapian.errors import TapianError
from tapian.model.elements import facets
from tapian.search.points import NO_POINT, Where

PAGE_SIZE, LARGEST_PAGE_SIZE = 20, 200

VIEWS = LIST, WALL, MAP = ("list", "wall", "map")

_POINT_ID = re.compile(rf"{NO_POINT}|[-+.0-9eE]{{1,30}},[-+.0-9eE]{{1,30}}")
_NUMBERS = {"from": "start_year", "to": "end_year", "page": "page", "size": "page_size"}

Choice = TypeVar("Choice", bound=StrEnum)


class Sort(StrEnum):
    RELEVANCE = "relevance"
    DATE = "date"
    DATE_DESCENDING = "-date"


@dataclass(frozen=True, slots=True)
class Query:
    text: str = ""
    filters: frozenset[tuple[str, str]] = frozenset()  # facet and value: any value of one facet, and every facet
    start_year: int | None = None
    end_year: int | None = None
    sort: Sort = Sort.RELEVANCE
    page: int = 1
    page_size: int = PAGE_SIZE
    view: str = LIST  # how a page shows the results
    where: Where = Where.ORIGIN  # which point stands for a result
    point: str = ""  # only the results at the point of this id, or those without one

    def __post_init__(self) -> None:
        if unknown := sorted(facet for facet, _ in self.filters if facet not in facets()):
            raise TapianError(
                "{unknown!r} is no facet; there are {names}", unknown=unknown[0], names=", ".join(facets())
            )
        if self.view not in VIEWS:
            raise TapianError("view: must be one of {names}", names=", ".join(VIEWS))
        if self.point and not _POINT_ID.fullmatch(self.point):
            raise TapianError(
                "point: must be a longitude and a latitude, such as 112.79,34.91, or {no_point}", no_point=NO_POINT
            )
        if self.page < 1:
            raise TapianError("page: must be 1 or more")
        if not 1 <= self.page_size <= LARGEST_PAGE_SIZE:
            raise TapianError("size: must be from 1 to {largest_page_size}", largest_page_size=LARGEST_PAGE_SIZE)

    @classmethod
    def from_parameters(cls, parameters: Iterable[tuple[str, str]]) -> Self:
        """Read the parameters of an address. Empty ones, as a form sends them, and unknown ones are passed over."""
        pairs = [(name, value.strip()) for name, value in parameters if value.strip()]
        given = dict(pairs)
        sort, where = _choice("sort", Sort, given), _choice("where", Where, given)
        numbers = {field: _number(name, given[name]) for name, field in _NUMBERS.items() if name in given}
        filters = frozenset(pair for pair in pairs if pair[0] in facets())
        view, point = given.get("view", LIST), given.get("point", "")
        return cls(given.get("q", ""), filters, sort=sort, view=view, where=where, point=point, **numbers)

    def parameters(self) -> list[tuple[str, str]]:
        """The shortest parameters that `from_parameters` reads as this query."""
        plain = Query()
        named = {"q": "text", "sort": "sort", "view": "view", "where": "where", "point": "point", **_NUMBERS}
        pairs = [(name, getattr(self, field), getattr(plain, field)) for name, field in named.items()]
        return [(name, str(value)) for name, value, default in pairs if value != default] + sorted(self.filters)

    def chosen(self, facet: str) -> set[str]:
        return {value for name, value in self.filters if name == facet}

    def toggled(self, facet: str, value: str) -> Self:
        """The first page of this query with a value chosen, or no longer chosen."""
        return replace(self, filters=self.filters ^ {(facet, value)}, page=1)


def _choice(name: str, choices: type[Choice], given: Mapping[str, str]) -> Choice:
    """The first of the choices is the default."""
    try:
        return choices(given.get(name, next(iter(choices))))
    except ValueError:
        raise TapianError("{name}: must be one of {names}", name=name, names=", ".join(choices)) from None


def _number(name: str, text: str) -> int:
    if not re.fullmatch(r"[-+]?\d{1,9}", text):
        raise TapianError("{name}: must be a whole number of up to 9 digits", name=name)
    return int(text)
