"""Compares what a record says of its stone with an entry of the register."""

from collections.abc import Iterable
from typing import NamedTuple

from tapian.chinese.characters import HAN
from tapian.chinese.dates.filing import DEATH, STONE, event_of
from tapian.chinese.dynasties import periods
from tapian.chinese.faces import is_main_text
from tapian.chinese.vocabulary import lineage
from tapian.model.values import ConceptId, Contribution, HistoricalDate, Stay, Whereabouts, Writing, province_of
from tapian.register.people import is_same_name
from tapian.register.stones import KnownStone

Span = tuple[int, int]

_LATEST_MEMORIAL = 100  # years after a death
_ORIGINS = (Stay.ERECTED, Stay.UNEARTHED, Stay.UNSPECIFIED)
# Catalogues call one hand by either of two neighbouring names.
_NEIGHBOURING_SCRIPTS = [
    {f"script/{name}" for name in pair}
    for pair in (("regular", "running"), ("running", "cursive"), ("early", "seal"), ("seal", "clerical"))
]
_TELLING_ROLES = {"author": "role/author", "calligrapher": "role/calligrapher"}


class Comparison(NamedTuple):
    agreeing: frozenset[str]
    against: tuple[str, ...]


def compare(stone: KnownStone, values: Iterable[object]) -> Comparison:
    """Silence on a point is neither for nor against. Of several values on one point, one that agrees is enough."""
    verdicts: dict[str, bool] = {}
    for value in values:
        for point, agrees in _points(stone, value):
            verdicts[point] = agrees or verdicts.get(point, False)
    agreeing = frozenset(point for point, agrees in verdicts.items() if agrees)
    return Comparison(agreeing, tuple(sorted(verdicts.keys() - agreeing)))


def _points(stone: KnownStone, value: object) -> Iterable[tuple[str, bool]]:
    match value:
        case HistoricalDate(start_year=int(start), end_year=int(end)) if event_of(value) == STONE:
            yield from _of_time(stone, (start, end))
        case HistoricalDate(start_year=int(start)) if event_of(value) == DEATH and stone.spans:
            if not any(start <= last and first <= start + _LATEST_MEMORIAL for first, last in stone.spans):
                yield "date", False
        case Contribution():
            yield from _of_maker(stone, value)
            yield from _of_scripts(stone, [value.script] if value.script and is_main(value) else [])
        case Writing() if is_main_text(value.part, ()):
            yield from _of_scripts(stone, value.scripts)
        case Whereabouts() if value.stay in _ORIGINS:
            # A place with no word beside it may be where the stone is now.
            own = [stone.origin, stone.keeper if value.stay is Stay.UNSPECIFIED else None]
            if stone.origin and (province := province_of(value.place)):
                yield "place", province in {province_of(one.place) for one in own if one}
        case str() if value.startswith("script/"):
            yield from _of_scripts(stone, [value])
        case str() if (period := periods().get(value)) and period.start is not None and period.end is not None:
            yield from _of_time(stone, (period.start, period.end))


def is_main(share: Contribution) -> bool:
    return is_main_text(share.part, (), share.roles)


def overlap(one: Span, other: Span) -> bool:
    """The last year of one dynasty is the first of the next, which does not make them meet."""
    shared = min(one[1], other[1]) - max(one[0], other[0])
    return shared > 0 or (shared == 0 and (one[0] == one[1] or other[0] == other[1]))


def _of_time(stone: KnownStone, span: Span) -> Iterable[tuple[str, bool]]:
    if not stone.spans:
        return
    overlapping = [own for own in stone.spans if overlap(own, span)]
    yield "date" if span[0] == span[1] else "dynasty", bool(overlapping)
    if span[0] == span[1] and span in overlapping:
        yield "year", True


def _of_maker(stone: KnownStone, share: Contribution) -> Iterable[tuple[str, bool]]:
    if not share.agent or not is_main(share):
        return
    for point, family in _TELLING_ROLES.items():
        own = [one.agent.name for one in stone.makers if one.agent and is_main(one) and has_role(one, family)]
        if own and has_role(share, family):
            agrees = any(is_same_name(share.agent.name, name) for name in own)
            if agrees or HAN.search(share.agent.name):  # a spelling may be that of another of his names
                yield point, agrees


def has_role(share: Contribution, family: ConceptId) -> bool:
    return any(family in lineage(role) for role in share.roles)


def _of_scripts(stone: KnownStone, scripts: Iterable[ConceptId]) -> Iterable[tuple[str, bool]]:
    for script in scripts:
        if stone.script and script != "script/mixed":
            pair = {lineage(script)[-1], lineage(stone.script)[-1]}
            yield "script", len(pair) == 1 or pair in _NEIGHBOURING_SCRIPTS
