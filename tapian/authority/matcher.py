"""The one matcher: scores the candidates for a name, and says when the best of them is beyond doubt."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tapian.authority import evidence, names
from tapian.authority.entities import Entity, EntityKind
from tapian.authority.evidence import DYNASTY, LIFE_DATES, POSTHUMOUS, YEARS
from tapian.authority.names import ALIAS, NAME, PINYIN, RULER, SIMILAR, Agreement
from tapian.chinese.term_lists import term_lists

NUMBER, OFFERED = "number", "offered"
# Why a candidate that nothing contradicts is still not linked.
RIVAL, SLIGHT, UNSIGNED = "rival", "slight evidence", "unsigned year"

MOST_CANDIDATES = 100  # of one name; where there are this many, some may not have been seen

_FOUND_BY = {RULER: 75, NAME: 75, NUMBER: 75, ALIAS: 67, PINYIN: 67, SIMILAR: 55, OFFERED: 40}
_FOR = {DYNASTY: 11, NUMBER: 300}  # a name with its number outweighs all else
_FOR_ANY_OTHER = 14
_AGAINST = {POSTHUMOUS: 15}
_AGAINST_ANY_OTHER = 30
_CLOSE = 10


class Candidate(NamedTuple):
    entity: Entity
    weight: float
    agreeing: tuple[str, ...]  # the first says how it was found
    against: tuple[str, ...]
    key: str  # the name that both have
    caveats: tuple[str, ...] = ()  # what the authority may have left out or garbled

    @property
    def score(self) -> int:
        return max(0, min(100, round(self.weight)))

    @property
    def is_named(self) -> bool:
        return self.agreeing[0] not in (SIMILAR, OFFERED)

    @property
    def is_possible(self) -> bool:
        return set(self.against) <= {POSTHUMOUS}


def rank(sought: Entity, entities: Sequence[Entity], *, vouched: Iterable[str] = ()) -> list[Candidate]:
    """The entities that agree by name or number, the best first. One whose URI is `vouched` for needs neither."""
    ours, offered = names.forms(sought) if entities else {}, set(vouched)
    found = []
    for entity in entities:
        name = names.agreement(sought, ours, entity)
        points = evidence.points(sought, entity)
        if not set(sought.numbers).isdisjoint(entity.numbers):
            # Files number their records alike, so a number with another's name is no proof.
            points += [evidence.Point(NUMBER, True)] if name else [evidence.Point(NAME, False)] if ours else []
            name = name or Agreement(NUMBER)
        if name := name or (Agreement(OFFERED) if entity.uri in offered else None):
            agreeing = [point.name for point in points if point.agrees]
            against = [point.name for point in points if not point.agrees]
            weight = weigh(name.way, name.likeness, agreeing, against)
            found.append(Candidate(entity, weight, (name.way, *agreeing), tuple(against), name.key))
    return best_first(found)


def weigh(way: str, likeness: float, agreeing: Iterable[str], against: Iterable[str]) -> float:
    weight = _FOUND_BY[way] * likeness + sum(_FOR.get(point, _FOR_ANY_OTHER) for point in agreeing)
    return weight - sum(_AGAINST.get(point, _AGAINST_ANY_OTHER) for point in against)


def best_first(candidates: Iterable[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: (-candidate.weight, candidate.entity.uri))


def is_clear(candidates: Sequence[Candidate]) -> bool:
    """Whether the first has the whole name, nothing against it, and no rival close behind."""
    if not 0 < len(candidates) < MOST_CANDIDATES or not candidates[0].is_named or candidates[0].against:
        return False
    return len(candidates) == 1 or candidates[0].weight - candidates[1].weight >= _CLOSE


def doubts(candidates: Sequence[Candidate]) -> tuple[str, ...]:
    """What keeps the first from being published as a link without a curator; nothing if it is safe."""
    best = candidates[0]
    if NUMBER in best.agreeing[1:]:
        return ()
    if best.against:
        return best.against
    rivalled = len(candidates) >= MOST_CANDIDATES or any(other.is_possible for other in candidates[1:])
    found = (*best.caveats, *([RIVAL] if rivalled else []), *([] if _is_borne_out(best) else [SLIGHT]))
    return tuple(dict.fromkeys(found))


def _is_borne_out(candidate: Candidate) -> bool:
    """The commoner a name may be, the more must bear it out."""
    way, *support = candidate.agreeing
    if not candidate.is_named or not support:
        return False
    if candidate.entity.kind is not EntityKind.PERSON:
        return way != PINYIN
    key = candidate.key
    if len(key) < 2 or any(mark in key for mark in term_lists("authorities")["names"]["incomplete"]):
        return False
    if LIFE_DATES in support or way == RULER:
        return True
    if way == PINYIN or key.isascii():
        return False
    # A dynasty lasts long enough for many to bear one name of two characters, or one 字.
    return (way == NAME or len(key) > 2) if YEARS in support else (way == NAME and len(key) > 2)
