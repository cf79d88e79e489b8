"""Judges the words that stand before a stone's name in a title: 唐顏真卿書|多寶塔碑."""

import re
from collections.abc import Iterator
from enum import IntEnum, auto

from tapian import definitions
from tapian.chinese.dynasties import dynasty_names, periods
from tapian.chinese.folding import fold, match_key
from tapian.chinese.term_lists import any_of
from tapian.chinese.titles.dynasty import dynasty_length
from tapian.chinese.titles.identity import has_only_surnames, title_words
from tapian.chinese.titles.names import office_pattern
from tapian.chinese.titles.words import NUMERAL, listed, one_of
from tapian.chinese.vocabulary import scheme
from tapian.model.values import outside_in
from tapian.register.comparing import has_role
from tapian.register.people import KnownPerson, bearers, known_people
from tapian.register.stones import KnownStone

_LONGEST_LEAD = 60


class Lead(IntEnum):
    """The later, the more a record must bear the name out."""

    NONE = auto()
    ITS_OWN = auto()  # the entry's dynasty, date, makers, script or place; or offices under its dynasty
    COPYIST = auto()  # 何紹基臨, 宋重刻
    OFFICE = auto()  # 武都太守
    UNKNOWN = auto()


@definitions.cached
def dynasty_words(stone: KnownStone) -> frozenset[str]:
    """The names of the dynasties that ruled when it was made: 唐 for a stone of 武周, too. A text is cut under any."""
    if stone.written.kind == "text":
        return frozenset(dynasty_names())
    return frozenset(
        name
        for name, named in dynasty_names().items()
        if any(periods()[one].overlaps(*span) for one in named.possible for span in stone.spans[:1])
    )


@definitions.cached
def _dated_eras() -> list[tuple[int, int, list[str]]]:
    """The first and the last year of each era, and its names in Chinese."""
    return [
        (int(starts[0]), int(ends[0]), [fold(label) for label in era.labels if not label.isascii()])
        for era in scheme("era")
        if (starts := era.values("tp:startYear")) and (ends := era.values("tp:endYear"))
    ]


def _eras(stone: KnownStone) -> Iterator[str]:
    for first, last in stone.spans[:1]:
        yield from (name for start, end, names in _dated_eras() if start <= last and first <= end for name in names)


def _may_have_written(person: KnownPerson, stone: KnownStone) -> bool:
    return any(person.life[0] < last and first <= person.life[1] for first, last in stone.spans[:1])


@definitions.cached
def _own_words(stone: KnownStone) -> re.Pattern[str]:
    words = set(dynasty_words(stone))
    for name in (share.agent.name for share in stone.makers if share.agent):
        people = bearers(name)
        words |= {name, *(other for person in people for other in (*person.names, person.written.temple_name))}
    for where in filter(None, (stone.origin, stone.keeper)):
        words |= {where.text, *(name for place in outside_in(where.place) for name in (place.name, place.key))}
        words |= {where.keeper.name} if where.keeper else set()
    if not any(has_role(share, "role/calligrapher") for share in stone.makers):  # tradition names one for most
        earlier = (one for one in known_people().values() if _may_have_written(one, stone))
        words |= {name for person in earlier for name in person.names}
    date = f"{any_of(_eras(stone))}(?:年间|(?:元|{NUMERAL})[年载](?:闰?(?:正|{NUMERAL})月)?(?:{NUMERAL}日)?)?"
    own = any_of(filter(None, map(match_key, words)))
    making = (role for role in listed("roles") if not title_words("copyings").match(role))
    neutral = f"{title_words('before_names').pattern}|{any_of(making)}|{one_of('scripts', 'originals', 'unearthed')}"
    return re.compile(f"(?:{own}|{date}|{neutral}|[a-z0-9]++年?)*+")


def judge_lead(stone: KnownStone, lead: str, name: str) -> Lead:
    if not lead:
        return Lead.NONE
    if len(lead) > _LONGEST_LEAD:
        return Lead.UNKNOWN
    own = _own_words(stone)
    if own.fullmatch(lead):
        return Lead.ITS_OWN
    if any(own.fullmatch(lead, copying.end()) for copying in title_words("copyings").finditer(lead)):
        return Lead.COPYIST
    # Before 谷府君碑, only the office tells a father from his son.
    if has_only_surnames(name) or not re.search(f"(?:{office_pattern().pattern}|[令相长丞尉王公侯故])$", lead):
        return Lead.UNKNOWN
    dynasty = lead[: dynasty_length(lead)].lstrip("大皇有")
    return Lead.ITS_OWN if dynasty in dynasty_words(stone) else Lead.OFFICE
