"""Cuts an unpunctuated clause into names and roles: 李百藥撰|張師立正書.

Every cut is priced, and the cheapest wins. Where another is nearly as cheap, the clause is ambiguous.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.responsibility.descriptions import describes_person, name_words
from tapian.chinese.responsibility.layout import Clause
from tapian.chinese.responsibility.names import (
    LIKELY,
    POSSIBLE,
    Names,
    holds_plain_role,
    read_names,
    read_vouched,
    surnamed,
)
from tapian.chinese.responsibility.roles import BOUNDARY, Act, role_words
from tapian.chinese.term_lists import WordLists, any_of

LONGEST_CLAUSE = 100
_LONGEST_PHRASE = 60
_MARGIN = 2  # a cut that costs less than this above the best is a rival

# What each feature of a cut costs. The scale is that of names.py, where a lower cost is a likelier name.
_UNREAD, _UNREAD_CHARACTER = 12, 4  # leaving the rest unread is dearer than any plausible name
_LEADING_DATE = 2  # 大曆五年 before the first name
_UNNAMED = 5  # a script with no name before it
_UNNAMED_WITH_MODEL = 2  # 集王羲之書 names its model, so it needs no name before it
_DECLARED_UNKNOWN = 1  # 無書人姓名, a set phrase
_UNKNOWN_WITHOUT_ROLE = 10  # 無姓名 alone
_UNNAMED_AFTER_FAINT_ROLE = 2  # a faint role is a word such as 文, which is often a part of a name
_WEAK_NAME_AFTER_FAINT_ROLE = 5
_NAME_OVER_NOTE, _NAME_OVER_PERSON_NOTE = 2, 8  # a name runs across brackets; （唐） almost always opens a new one
_ROLE_OVER_NOTE = 4
_AFTER_PERSON_NOTE = -2  # a name that follows （唐）
_SPLIT_WORD = 4  # the cut falls inside a known word of two characters
_SHORT_JAPANESE_NAME = 5  # 藤原敏|行書
_PART_AFTER_ROLE = 3  # 書碑陰
_WORST_NAME_BEFORE_FAINT_ROLE = POSSIBLE + 3
_DATE = re.compile(r"[^撰书刻]{0,8}?[\d元一二三四五六七八九十廿卅子丑寅卯辰巳午未申酉戌亥]年(?:.{1,3}月)?(?:.{1,3}日)?")


@dataclass(frozen=True, slots=True)
class Share:
    """A stretch of a clause: names up to `middle`, then a role. With neither, it is a stretch that was not read."""

    start: int
    middle: int
    end: int
    names: Names | None = None
    act: Act | None = None
    declared_unknown: bool = False  # 無姓名

    @property
    def unread(self) -> bool:
        return not (self.names or self.act or self.declared_unknown)


class Cut(NamedTuple):
    cost: int
    shares: tuple[Share, ...]

    @property
    def people(self) -> set[tuple[int, int]]:
        return {span for share in self.shares for span in name_spans(share)}


def name_spans(share: Share) -> list[tuple[int, int]]:
    members = share.names.members if share.names else ()
    return [(share.start + name.start, share.start + name.end) for name in members]


class _Absence:
    """Patterns for the ways of saying that a name is not known."""

    def __init__(self) -> None:
        lists = WordLists("responsibility")
        self._name, self._missing = "(?:姓名|名氏|姓氏|名)", f"[均皆俱多]?{lists.pattern('missing', 'anonymous')}"
        self._lacking = lists.pattern("lacking")
        self.after_role = re.compile(f"{self._lacking}{self._name}|{self._name}{self._missing}")
        self.hint = re.compile(f"[人者名氏]|{self._missing}")

    @cached_property
    def verb(self) -> re.Pattern[str]:
        return re.compile(any_of(word for word in role_words().words if word not in role_words().faint))

    @cached_property
    def phrases(self) -> list[re.Pattern[str]]:
        """Slow to compile, and seldom needed."""
        name, missing, lacking = self._name, self._missing, self._lacking
        roles = f"(?P<roles>(?:{self.verb.pattern}|作){{1,3}}[□■]?)"
        return [
            re.compile(f"{lacking}{roles}(?:[人者]{name}?|{name})(?:{missing})?"),
            re.compile(f"{roles}(?:[人者]{name}?|{name})(?:{missing}|{lacking}{name})"),
            re.compile(f"{roles}[人者]$"),
        ]


@definitions.cached
def _absence() -> _Absence:
    return _Absence()


def cut_clause(clause: Clause) -> tuple[Cut, Cut | None]:
    """The best cut that finds a role, and a rival that names other people, if one is nearly as good."""
    size = len(clause.folded)
    words = role_words()
    if size > LONGEST_CLAUSE or (clause.folded in name_words().terms and clause.folded not in words.words):  # 烏金拓
        return Cut(0, (Share(0, size, size),)), None
    places = (found.start() for found in words.opener.finditer(clause.folded))
    acts = {place: found for place in places if (found := list(words.acts(clause.folded, place)))}
    best: dict[int, list[Cut]] = {0: [Cut(0, ())]}
    for start in range(size):
        for cost, share in _shares(clause, start, acts) if start in best else ():
            for cut in best[start]:
                if (surcharge := _cost_after(clause.folded, cut, share)) is not None:
                    _offer(best.setdefault(share.end, []), Cut(cut.cost + cost + surcharge, (*cut.shares, share)))
    first, *rivals = best[size]
    return first, next((cut for cut in rivals if cut.cost - first.cost < _MARGIN), None)


def _offer(cuts: list[Cut], new: Cut) -> None:
    """Keeps the two cheapest cuts that differ in the people they name."""
    if len(cuts) == 2 and new.cost >= cuts[1].cost:
        return
    cuts.append(new)
    if len(cuts) > 1:
        first, *others = sorted(cuts, key=lambda cut: cut.cost)
        people = first.people
        cuts[:] = [first, *[cut for cut in others if cut.people != people][:1]]


def _cost_after(text: str, cut: Cut, share: Share) -> int | None:
    """What it costs for a share to follow a cut, or None if it may not."""
    if not cut.shares:
        return 0
    last, words = cut.shares[-1], role_words()
    role = text[last.middle : last.end]
    if share.unread:  # 張玉書之墓 has no calligrapher, so only a role that is beyond doubt may come before a remark
        plain = len(role) > 1 or role == "撰" or name_words().remark.match(text, share.start)  # 顏真卿書在三原縣
        return 0 if last.declared_unknown or (last.act and plain) else None
    if not share.names:
        return _UNNAMED_AFTER_FAINT_ROLE if last.act and last.act.faint else 0
    # In 撰文伯元郁書 the 文 may as well open the name.
    weak = share.names.cost > LIKELY and share.middle - share.start > 2
    return _WEAK_NAME_AFTER_FAINT_ROLE if weak and role[-1:] in words.faint else 0


def _shares(clause: Clause, start: int, acts: dict[int, list[Act]]) -> Iterator[tuple[int, Share]]:
    text, size = clause.folded, len(clause.folded)
    yield _UNREAD + _UNREAD_CHARACTER * (size - start), Share(start, size, size)
    if not start and (date := _DATE.match(text)) and date.end() < size and not read_names(date[0]):
        yield _LEADING_DATE, Share(0, date.end(), date.end())
    yield from _unnamed(text, start, acts.get(start, []))
    noted = any(map(describes_person, clause.asides.get(start, ())))
    surname = name_words().japanese.match(text, start)
    shortest = surname.end() + 1 if surname else start + 2
    for middle, found in acts.items():
        if not start < middle <= start + _LONGEST_PHRASE:
            continue
        phrase = text[start:middle]
        emperor = text[middle] == "御" and phrase in name_words().reign_names
        delimited = text[middle] == BOUNDARY or start in clause.asides or emperor
        if not delimited and holds_plain_role(phrase) and phrase not in clause.vouched:
            continue
        names = read_vouched(phrase, delimited, clause.vouched)
        if not names:
            continue
        crossed = [any(map(describes_person, asides)) for asides in _asides(clause, start, middle)]
        notes = sum(_NAME_OVER_PERSON_NOTE if one else _NAME_OVER_NOTE for one in crossed) + _AFTER_PERSON_NOTE * noted
        for act in found:
            cost = names.cost + act.cost + notes + _ROLE_OVER_NOTE * len(_asides(clause, middle, act.end))
            if act.faint and names.cost > _WORST_NAME_BEFORE_FAINT_ROLE * len(names.members):
                continue
            if names.cost > 0 and (length := role_words().cut_word(text, shortest, middle, act.end)):
                if length > 2 or names.cost > LIKELY:
                    continue
                cost += _SPLIT_WORD
            cost += _SHORT_JAPANESE_NAME * _may_take_script(text, start, middle, act)
            yield cost, Share(start, middle, act.end, names, act)
            if part := name_words().part.match(text, act.end):
                yield cost + _PART_AFTER_ROLE, Share(start, middle, part.end(), names, act)


def _may_take_script(text: str, start: int, middle: int, act: Act) -> bool:
    """Most Japanese given names have two characters, and many end in 行 or 正."""
    shaped = name_words().japanese_shape.fullmatch(text, start, middle - 1)
    return bool(shaped) and text[middle : act.end] in ("行书", "正书") and not surnamed(text[start:middle])


def _asides(clause: Clause, start: int, end: int) -> list[list[str]]:
    return [asides for place, asides in clause.asides.items() if start < place < end]


def _unnamed(text: str, start: int, acts: list[Act]) -> Iterator[tuple[int, Share]]:
    absence = _absence()
    for act in acts:
        if act.words[0].manner:
            yield act.cost + (_UNNAMED_WITH_MODEL if act.models else _UNNAMED), Share(start, start, act.end, act=act)
        if not act.faint and (marker := absence.after_role.match(text, act.end)):
            yield act.cost + _DECLARED_UNKNOWN, Share(start, start, marker.end(), act=act, declared_unknown=True)
    if not absence.hint.search(text, start):
        return
    if marker := absence.after_role.match(text, start):
        yield _UNKNOWN_WITHOUT_ROLE, Share(start, start, marker.end(), declared_unknown=True)
    for phrase in absence.phrases:
        if found := phrase.match(text, start):
            verbs = absence.verb.findall(found["roles"]) or ["撰"]
            act = Act(found.end("roles"), tuple(role_words().words[verb] for verb in verbs), plain=True)
            yield _DECLARED_UNKNOWN, Share(start, found.start("roles"), found.end(), act=act, declared_unknown=True)
