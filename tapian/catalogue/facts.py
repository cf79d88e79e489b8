"""The little that the catalogue must know of a record to link it to others and to merge its stone."""

import json
import unicodedata
from typing import Any, NamedTuple, Self

from tapian.catalogue.stones import Stone, stone_of, title_key
from tapian.chinese.folding import match_key
from tapian.model.description import Description, Kind
from tapian.model.elements import Element, Relation, TitleKind
from tapian.model.values import Link, WebResourceKind
from tapian.rdf.nodes import Mention

_OTHER_NAMES = (TitleKind.ALTERNATIVE_TITLE, TitleKind.UNIFORM_TITLE, TitleKind.OTHER_TITLE)


def code_key(code: str) -> str:
    """The same for D304：2 and D304: 2."""
    return "".join(unicodedata.normalize("NFKC", code).split())


class StatedLink(NamedTuple):
    relation: Relation
    label: str
    identifier: str
    uri: str
    volume: str
    position: int | None
    years: tuple[int, ...]
    code: str  # the keys to look the target up by
    title: str

    @classmethod
    def of(cls, link: Link) -> Self:
        date = link.date
        years = (date.start_year, date.end_year) if date else ()
        code = link.uri or link.identifier
        return cls(
            link.relation,
            link.title or link.identifier or link.uri or link.text,
            link.identifier if link.identifier != link.title else "",
            link.uri,
            link.volume,
            link.position,
            () if None in years else years,  # type: ignore[arg-type]
            f"#{code_key(code)}" if code else "",
            title_key(link.title) if link.title else "",
        )


class Facts(NamedTuple):
    source: str
    kind: Kind
    label: str
    han_language: str
    identifier: str  # a key that is a code begins with "#"; any other is a title
    codes: tuple[str, ...]
    titles: tuple[str, ...]  # the title proper comes first
    holder: str
    facsimile: bool
    level: str | None
    hierarchy: str | None
    impression_years: tuple[int, ...]  # the last year of each date of rubbing
    stone: Stone
    links: tuple[StatedLink, ...]
    mentions: tuple[Mention, ...]

    @classmethod
    def of(cls, description: Description, source: str, mentions: frozenset[Mention]) -> Self:
        codes = [
            description.identifier,
            *description.text(Element.SHELFMARK),
            *description.text(Element.ACCESSION_NUMBER),
            *[page.address for page in description.web_resources if page.kind is WebResourceKind.PAGE],
        ]
        titles = [description.title, *[title.text for title in description.titles if title.kind in _OTHER_NAMES]]
        return cls(
            source,
            description.kind,
            description.title,
            description.han_language,
            f"#{code_key(description.identifier)}" if description.identifier else "",
            tuple(dict.fromkeys(f"#{code_key(code)}" for code in codes if code)),
            tuple(dict.fromkeys(map(title_key, titles))),
            holder_key(description),
            description.facsimile,
            description.level,
            description.hierarchy,
            tuple(date.end_year for date in description.impression_dates if date.end_year is not None),
            stone_of(description),
            tuple(map(StatedLink.of, description.links)),
            tuple(sorted(mentions, key=repr)),
        )

    @classmethod
    def from_json(cls, text: str) -> Self:
        *plain, stone, links, mentions = _as_tuples(json.loads(text))
        return cls._make(
            [*plain, Stone._make(stone), tuple(map(StatedLink._make, links)), tuple(map(Mention._make, mentions))]
        )

    def to_json(self) -> str:
        return json.dumps(self, ensure_ascii=False, separators=(",", ":"))

    @property
    def names(self) -> set[str]:
        return {*self.codes, *self.titles} - {""}

    @property
    def wanted(self) -> set[str]:
        return {key for link in self.links for key in (link.code, link.title) if key}

    @property
    def listed_parts(self) -> set[str]:
        return {link.title for link in self.links if link.relation == Relation.HAS_PART and link.title}

    def is_named_by(self, link: StatedLink) -> bool:
        return link.code in self.codes or (not link.identifier and bool(link.title) and link.title in self.titles)


def holder_key(description: Description) -> str:
    return match_key(description.holders[0].name) if description.holders else ""


def _as_tuples(values: list[Any]) -> tuple[Any, ...]:
    return tuple([_as_tuples(value) if type(value) is list else value for value in values])
