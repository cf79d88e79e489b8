"""The little that is kept of each record to link it to others, and to merge its stone and its people."""

import json
from typing import Any, NamedTuple, Self

from tapian.model.claims import State
from tapian.model.description import Kind
from tapian.model.elements import Relation
from tapian.model.values import ConceptId, Tie

INSCRIPTION, ARTIFACT, AGENT, PLACE = "/inscription/", "/artifact/", "/agent/", "/place/"  # how their paths begin
MONUMENT = "@"  # how the key of a monument begins, which no title's does


class Stone(NamedTuple):
    """Texts are match keys."""

    title: str
    original: bool  # said to be so
    recut: bool  # or forged
    hints_at_recut: bool
    recut_dated: bool  # whether the date is the recutting's own, and not that of the original
    years: tuple[int, ...]  # first and last
    days: tuple[int, ...]
    dynasty: ConceptId | None
    authors: tuple[str, ...]
    calligraphers: tuple[str, ...]
    places: tuple[tuple[str, ...], ...]  # of origin, each from the outside in
    materials: tuple[ConceptId, ...]
    opening_title: str
    first_words: str  # of the transcription
    entry: ConceptId  # the register's, if the record is of that stone or of a face of it; else empty
    monument: str  # the same for all faces of one stone; empty where the title cannot tell
    faces: tuple[ConceptId, ...]  # those that it is on, unless it is the main text
    is_piece: bool  # a numbered sheet, a piece of a group, or a title with a lost character
    commemorated: tuple[str, ...]

    @property
    def year(self) -> int | None:
        return self.years[0] if self.years and self.years[0] == self.years[1] else None


class PersonMention(NamedTuple):
    """What one record offers for telling a person from a namesake."""

    path: str
    name_key: str
    dynasty: str  # the outermost: 漢 for 東漢
    stated: bool  # whether the record gives the dynasty for the person, or only for the work
    distinction: str  # an authority number or life dates
    year: int | None
    known: str  # who the register says that it is


class Person(NamedTuple):
    """What all the mentions under one minted path add up to."""

    name_key: str
    dynasty: str
    stated: bool
    distinction: str
    first_year: int | None
    last_year: int | None
    known: str
    apart: str  # what sets it apart from others who would have the same path


class NamedEntry(NamedTuple):
    """An entry of the register that a record's title names."""

    entry: ConceptId
    tie: Tie
    state: State
    against: tuple[str, ...]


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
    evidence: tuple[str, ...]  # the origin and the words, for a link that no field states


class MatchKeys(NamedTuple):
    source: str
    kind: Kind
    has_stone: bool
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
    places: tuple[tuple[str, ...], ...]  # the keys of every place that it names, each from the outside in
    organizations: tuple[tuple[str, str], ...]  # the key of each one's name, and its path
    stone: Stone
    links: tuple[StatedLink, ...]
    mentions: tuple[PersonMention, ...]
    entries: tuple[NamedEntry, ...]

    @classmethod
    def from_json(cls, text: str) -> Self:
        *plain, stone, links, mentions, entries = _as_tuples(json.loads(text))
        linked, mentioned = tuple(map(StatedLink._make, links)), tuple(map(PersonMention._make, mentions))
        return cls._make([*plain, Stone._make(stone), linked, mentioned, tuple(map(NamedEntry._make, entries))])

    def to_json(self) -> str:
        return json.dumps(self, ensure_ascii=False, separators=(",", ":"))

    @property
    def names(self) -> set[str]:
        return {*self.codes, *self.titles, self.stone.monument} - {""}

    @property
    def wanted(self) -> set[str]:
        return {key for link in self.links for key in (link.code, link.title) if key}

    @property
    def listed_parts(self) -> set[str]:
        return {link.title for link in self.links if link.relation == Relation.HAS_PART and link.title}

    def is_named_by(self, link: StatedLink) -> bool:
        return link.code in self.codes or (not link.identifier and bool(link.title) and link.title in self.titles)


def _as_tuples(values: list[Any]) -> tuple[Any, ...]:
    return tuple([_as_tuples(value) if type(value) is list else value for value in values])
