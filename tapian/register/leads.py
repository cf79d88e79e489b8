"""Judges the words that stand before a stone's name in a title: 唐顏真卿書|多寶塔碑."""

import re
from enum import IntEnum, auto

from tapian import definitions
from tapian.chinese.dynasties import dynasty_names, periods
from tapian.chinese.folding import fold, match_key
from tapian.chinese.term_lists import any_of
from tapian.chinese.titles.identity import title_words
from tapian.chinese.titles.names import office_pattern
from tapian.chinese.titles.words import NUMERAL, one_of
from tapian.chinese.vocabulary import concept
from tapian.model.values import outside_in
from tapian.register.people import bearers
from tapian.register.stones import KnownStone

_LONGEST_LEAD = 60


class Lead(IntEnum):
    """The later, the more a record must bear the name out."""

    NONE = auto()
    ITS_OWN = auto()  # the entry's dynasty, date, makers, script or place
    COPYIST = auto()  # 何紹基臨, 宋重刻
    OFFICE = auto()  # 漢武都太守
    UNKNOWN = auto()


def dynasty_words(stone: KnownStone) -> set[str]:
    """The names of the dynasties that ruled when it was made: 唐 for a stone of 武周, too."""
    return {
        name
        for name, named in dynasty_names().items()
        if any(periods()[one].overlaps(*span) for one in named.possible for span in stone.spans[:1])
    }


@definitions.cached
def _own_words(stone: KnownStone) -> re.Pattern[str]:
    words = dynasty_words(stone)
    for name in (share.agent.name for share in stone.makers if share.agent):
        people = bearers(name)
        words |= {name, *(other for person in people for other in (*person.names, person.written.temple_name))}
    for where in filter(None, (stone.origin, stone.keeper)):
        words |= {where.text, *(name for place in outside_in(where.place) for name in (place.name, place.key))}
        words |= {where.keeper.name} if where.keeper else set()
    era = any_of(map(fold, concept(stone.date.era).labels) if stone.date and stone.date.era else ())
    date = f"{era}(?:(?:元|{NUMERAL})[年载](?:闰?(?:正|{NUMERAL})月)?(?:{NUMERAL}日)?)?"
    own = any_of(filter(None, map(match_key, words)))
    neutral = f"{title_words('before_names').pattern}|{one_of('roles', 'scripts', 'originals', 'unearthed')}"
    return re.compile(f"(?:{own}|{date}|{neutral}|[a-z0-9]++年?)*+")


def judge_lead(stone: KnownStone, lead: str) -> Lead:
    if not lead:
        return Lead.NONE
    if len(lead) > _LONGEST_LEAD:
        return Lead.UNKNOWN
    own = _own_words(stone)
    if copyings := list(title_words("copyings").finditer(lead)):
        if own.fullmatch(lead, copyings[-1].end()):
            return Lead.COPYIST
    elif own.fullmatch(lead):
        return Lead.ITS_OWN
    is_office = re.search(f"(?:{office_pattern().pattern}|[令相长丞尉王公侯])$", lead)
    return Lead.OFFICE if is_office else Lead.UNKNOWN
