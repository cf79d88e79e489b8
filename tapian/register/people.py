"""The register's people, and whether a name in a record means one of them."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.dynasties import periods, split_dynasty, whole_dynasty_name
from tapian.chinese.folding import fold, match_key
from tapian.chinese.pinyin import pinyin
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.vocabulary import lineage
from tapian.english.romanisation import letters, syllable_count
from tapian.english.words import plain
from tapian.errors import TapianError
from tapian.model.values import Agent, ConceptId
from tapian.register import PEOPLE
from tapian.register.files import WrittenPerson, read_entries

UNLISTED = "maker "  # opens the id of a famous stone's maker who has no entry

_LONGEST_LIFE = 90
_CHILDHOOD = 7
_DELAY_IN_CUTTING = 30
_RECKONING = 2  # ages in 歲, and lunar years, put life dates out by this much
_ALWAYS = 10_000
_LIFE = re.compile(r"\D*?(?:(\d{3,4})\D*?)?[-~–—]\D*(\d{3,4})?\D*")

Span = tuple[int, int]


class WorkPeriod(NamedTuple):
    """When a work was made, which is also when its makers were active unless the record says otherwise."""

    dynasty: ConceptId | None = None
    year: int | None = None


@dataclass(frozen=True, eq=False)
class KnownPerson:
    id: ConceptId
    written: WrittenPerson
    file: Path

    @property
    def name(self) -> str:
        return self.written.name

    @functools.cached_property
    def dynasties(self) -> tuple[ConceptId, ...]:
        """The one that the person is usually filed under comes last."""
        found = [named.alone if (named := whole_dynasty_name(one)) else () for one in self.written.dynasties]
        if not found or any(len(ids) != 1 for ids in found):
            raise TapianError(
                "{file}: [{slug}] dynasties must each name one dynasty, such as 北魏, not {dynasties}",
                file=self.file,
                slug=self.id.partition("/")[2],
                dynasties=list(self.written.dynasties),
            )
        return tuple(ids[0] for ids in found)

    @property
    def born(self) -> int | None:
        return _astronomical(self.written.born)

    @property
    def died(self) -> int | None:
        return _astronomical(self.written.died)

    @functools.cached_property
    def life(self) -> Span:
        """The years in which the person may have been alive."""
        reigns = [_reign(one) for one in self.dynasties]
        first = self.died - _LONGEST_LIFE if self.died is not None else min(start for start, _ in reigns) - _CHILDHOOD
        last = self.born + _LONGEST_LIFE if self.born is not None else max(end for _, end in reigns)
        return first if self.born is None else self.born, last if self.died is None else self.died

    @property
    def derived_names(self) -> list[str]:
        """The 字 and 號 after the surname: 王逸少."""
        words, name = name_words(), self.name
        length = 2 if words.compound.match(fold(name)) else int(fold(name[0]) in words.surnames)
        others = (*self.written.courtesy_names, *self.written.art_names)
        return [name[:length] + other for other in others if length and len(other) == 2]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([self.name, *self.written.aliases, *self.derived_names]))


def _astronomical(year: int | None) -> int | None:
    return year and year + (year < 0)


def _reign(dynasty: ConceptId) -> Span:
    start, end, _ = periods()[dynasty]
    return -_ALWAYS if start is None else start, _ALWAYS if end is None else end


@definitions.cached
def known_people() -> Mapping[ConceptId, KnownPerson]:
    entries = (KnownPerson(f"{PEOPLE}/{slug}", one, file) for slug, one, file in read_entries("people", WrittenPerson))
    return {entry.id: entry for entry in entries}


def name_key(name: str) -> str:
    return match_key(name) if HAN.search(name) else letters(name)


@definitions.cached
def _bearers() -> Mapping[str, dict[KnownPerson, bool]]:
    """Who bears each name, and whether it is enough with no date beside it."""
    found: dict[str, dict[KnownPerson, bool]] = defaultdict(dict)
    for person in known_people().values():
        written = person.written
        for name in (*person.derived_names, written.temple_name):
            found[name_key(name)][person] = False
        # Two syllables spell many names: Wei Shu is 韋述 and 韋紓.
        for name in written.romanised:
            found[name_key(name)][person] = written.unmistakable and sum(map(syllable_count, plain(name).split())) != 2
        found[name_key(written.name)][person] = written.unmistakable
        for name in written.aliases:
            found[name_key(name)][person] = written.unmistakable or len(name) > 2
    found.pop("", None)
    return dict(found)


def bearers(name: str) -> list[KnownPerson]:
    return list(_bearers().get(name_key(name), ()))


@definitions.cached
def known_person(agent: Agent, work: WorkPeriod, *, is_writer: bool = False) -> KnownPerson | None:
    """The one entry that a name means. A writer's work may bear any date: that of an old text, or of a late cutting."""
    key = name_key(agent.name)
    found = [
        person
        for person, is_enough in _bearers().get(key, {}).items()
        if _fits(person, agent, work, is_enough=is_enough, is_writer=is_writer)
    ]
    return found[0] if len(found) == 1 and not agent.organization else None


def _fits(person: KnownPerson, agent: Agent, work: WorkPeriod, *, is_enough: bool, is_writer: bool) -> bool:
    life, dates = person.life, list(_life_dates_agree(person, agent.life_dates))
    if not all(dates) or (agent.dynasty and not _lived_under(person, agent.dynasty)):
        return False
    is_romanised = not HAN.search(agent.name)
    cut = (work.year, work.year) if work.year is not None else _reign(work.dynasty) if work.dynasty else None
    if is_enough and is_writer:
        return True
    if cut and cut[1] < life[0] + _CHILDHOOD:
        return False
    if dates:
        return True
    if name_key(agent.name) == name_key(person.written.temple_name):  # most dynasties had a 太宗
        dynasty = agent.dynasty or work.dynasty
        return dynasty is not None and any(
            dynasty in lineage(one) or one in lineage(dynasty) for one in person.dynasties
        )
    if cut and cut[0] > life[1] + (_RECKONING if is_romanised else _DELAY_IN_CUTTING):
        return agent.dynasty is not None and _reign(agent.dynasty)[1] < cut[0]  # the record says that he is of old
    # Many names sound alike, so a spelling needs a year of the person's life.
    return is_enough or (work.year is not None if is_romanised else bool(cut or agent.dynasty))


def _lived_under(person: KnownPerson, dynasty: ConceptId) -> bool:
    start, end = _reign(dynasty)
    is_dated = person.born is not None or person.died is not None
    is_akin = any(lineage(one)[-1] == lineage(dynasty)[-1] for one in person.dynasties)
    return is_akin or (is_dated and start <= person.life[1] and person.life[0] <= end)


def _life_dates_agree(person: KnownPerson, text: str) -> Iterator[bool]:
    found = _LIFE.fullmatch(fold(text)) if "前" not in text else None
    for given, own in zip(found.groups() if found else (), (person.born, person.died), strict=False):
        if given:
            yield abs(int(given) - own) <= _RECKONING if own else person.life[0] <= int(given) <= person.life[1]


def maker_of(name: str, spans: Sequence[Span]) -> KnownPerson | None:
    """The entry of a maker whom a stone's entry names."""
    found = [person for person in bearers(name) if match_key(person.name) == match_key(name)]
    found = [person for person in found if all(person.life[0] < last for _, last in spans)]
    return found[0] if len(found) == 1 else None


def is_same_name(one: str, other: str) -> bool:
    """Whether two names may be one maker's: 太宗 and 李世民, 釋懷仁 and 懷仁, Li Yan and 李儼."""
    if not HAN.search(one):
        return letters(one) == letters(pinyin(other, name=True)) or not set(bearers(one)).isdisjoint(bearers(other))
    first, second = (match_key(split_dynasty(name)[1] if len(name) > 3 else name) for name in (one, other))
    return first in second or second in first or not set(bearers(one)).isdisjoint(bearers(other))
