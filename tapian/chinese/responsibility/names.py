"""Whether the words before a role are a name, and where the name itself lies among them.

A reading has a cost: the lower, the likelier. Costs mean something only against each other.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

from tapian import definitions
from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.folding import fold
from tapian.chinese.responsibility.descriptions import dynasty_length, is_period, name_words
from tapian.chinese.responsibility.roles import role_words

VOUCHED = -4  # by another field of the record
KNOWN = 1
SURNAMED = 4
LIKELY = 6  # the dearest reading that has evidence of its own: a surname, a title, a body's ending
POSSIBLE = 8  # two or three characters with nothing for or against them
_SURNAME_ONLY = 14
_PLAIN_ROLE_INSIDE = 12

UNENCODED = "\ue000"  # stands for an entity such as &KR0738;
_IN_NAME = f"々{HAN_RANGES}\ue000-\uf8ff"  # a name may have a private-use character
_HAN_NAME = re.compile(f"[{_IN_NAME}]+")
_DAMAGED = re.compile(f"[{_IN_NAME}]{{0,3}}[□■〓★×…某][{_IN_NAME}□■〓★×…]{{0,4}}")
_FOREIGN = re.compile(f"[{_IN_NAME}a-zà-ɏа-яぁ-ヺー][{_IN_NAME}a-zà-ɏа-яぁ-ヺー·•‧.' -]{{1,40}}")
_COURTESY = re.compile("(.{2,4})[字号].{2}")


class Form(Enum):
    PERSON = auto()
    BODY = auto()
    ANONYMOUS = auto()  # 佚名
    INCOMPLETE = auto()  # 張□, 李某, a bare surname


@dataclass(frozen=True, slots=True)
class Name:
    """Places in the phrase: what describes the person runs from `lead` to `start`, and the name from there to `end`."""

    lead: int
    start: int
    end: int
    form: Form = Form.PERSON
    trail: int = 0  # the length of a courtesy name after it: 字照鄰

    def shifted(self, by: int) -> "Name":
        return Name(self.lead + by, self.start + by, self.end + by, self.form, self.trail)


@dataclass(frozen=True, slots=True)
class Names:
    members: tuple[Name, ...]
    cost: int
    attributed: bool = False
    and_others: bool = False
    part: int = 0  # the length of a leading 碑陰 or 序

    def shifted(self, by: int, surcharge: int = 0) -> "Names":
        return replace(self, members=tuple(name.shifted(by) for name in self.members), cost=self.cost + surcharge)


@definitions.cached
def read_names(phrase: str, delimited: bool = False) -> Names | None:
    """The likeliest reading of a folded phrase. It is `delimited` if punctuation shows that all of it is names."""
    return min(_qualified(phrase, delimited), key=lambda names: names.cost, default=None)


def read_vouched(phrase: str, delimited: bool, vouched: frozenset[str]) -> Names | None:
    """The same, for a record that gives some names apart: a reading that ends in one of them beats any other."""
    if phrase in vouched:
        return Names((Name(0, 0, len(phrase)),), VOUCHED)
    names = read_names(phrase, delimited)
    if names and phrase[names.members[-1].start : names.members[-1].end] in vouched:
        return replace(names, cost=VOUCHED + KNOWN)
    return names


def holds_plain_role(phrase: str) -> bool:
    """Whether a phrase runs past a word such as 撰, so that it cannot be a name. 陳撰 is one, and 修撰 an office."""
    plain = role_words().plain
    if len(phrase) <= 2 or plain.isdisjoint(phrase):
        return False
    return not plain.isdisjoint(name_words().set_words.sub("", phrase))


def _qualified(phrase: str, delimited: bool) -> Iterator[Names]:
    words = name_words()
    if (others := words.and_others.search(phrase)) and others.start() >= 2:
        if names := read_names(phrase[: others.start()], delimited):
            yield replace(names, and_others=True)
        return
    courtesy = words.courtesy.search(phrase)
    names = read_names(phrase[: courtesy.start()], True) if courtesy else None
    family = (
        phrase.endswith("氏") and phrase[-2:-1] in words.family_names and not words.japanese.match(phrase)
    )  # 曲阜孔氏
    if names and names.members[-1].form is Form.PERSON and not family:
        yield replace(names, cost=min(names.cost, LIKELY * len(names.members)))
        return
    doubt = words.attribution.match(phrase)
    names = read_names(phrase[doubt.end() :], delimited) if doubt else None
    monk = len(phrase) <= 3 or words.prince.fullmatch(phrase)  # 傳燈, 傳慶法師
    if doubt and names and (doubt.end() > 1 or names.cost <= SURNAMED or not monk):
        yield replace(names.shifted(doubt.end()), attributed=True)
        return
    if part := words.part.match(phrase) or words.genre.match(phrase):
        names = read_names(phrase[part.end() :], delimited)
        if names and (part.end() > 1 or (names.cost <= SURNAMED and phrase[0] not in words.surnames)):
            yield replace(names.shifted(part.end(), 2), part=part.end())
    yield from _one(phrase, delimited)
    if len(phrase) >= 4:
        yield from _several(phrase)


def _several(phrase: str) -> Iterator[Names]:
    """Names with a joining word between them, or with nothing: 梁鵠或鍾繇, 太宗高宗, 長孫無忌楊師道."""
    words = name_words()
    for cut in range(2, min(len(phrase) - 1, 5)):
        joiner = words.joiner.match(phrase, cut)
        if not (joiner or len(phrase) > 5 or phrase[:cut] in words.known or words.ruler.fullmatch(phrase, 0, cut)):
            continue  # 高島張輔 could be two Chinese names, so a short phrase divides only after a famous one
        first = read_names(phrase[:cut], False)
        if not first or first.cost > LIKELY or first.part or first.and_others:
            continue
        at = joiner.end() if joiner else cut
        rest = read_names(phrase[at:], False)
        if not rest or rest.cost > (LIKELY + 1) * len(rest.members) or rest.part:
            continue
        if joiner or _plainly_divides(phrase, cut, rest):
            members = first.members + rest.shifted(at).members
            yield Names(
                members,
                first.cost + rest.cost + (0 if joiner else 3),
                first.attributed or bool(joiner and joiner[0] == "或"),
            )


def _plainly_divides(phrase: str, cut: int, rest: Names) -> bool:
    words = name_words()
    opens = phrase[cut] in words.telling or words.compound.match(phrase, cut) or words.ruler.match(phrase, cut)
    famous = rest.cost < SURNAMED and not rest.members[0].start
    return bool(opens or famous or (len(phrase) > 5 and words.ruler.fullmatch(phrase, 0, cut)))


def _one(phrase: str, delimited: bool) -> Iterator[Names]:
    """One person or body, with whatever describes them."""
    words, size = name_words(), len(phrase)
    if phrase in words.anonymous:
        yield Names((Name(0, 0, size, Form.ANONYMOUS),), KNOWN)
        return
    if phrase in words.ranks and size > 1:  # 門人立
        yield Names((Name(0, 0, size, Form.INCOMPLETE),), POSSIBLE)
        return
    if words.organization.fullmatch(phrase) or (words.short_organization.fullmatch(phrase) and not surnamed(phrase)):
        if not re.search(r"[\d/・:,]|^[现原曾今本我该]藏?[馆于在]|^[现原曾今][藏存归]|[于据]", phrase):
            yield Names((Name(0, 0, size, Form.BODY),), LIKELY + _roles_inside(phrase))
        return
    if (courtesy := _COURTESY.fullmatch(phrase)) and surnamed(courtesy[1]):
        yield Names((Name(0, 0, courtesy.end(1), trail=3),), SURNAMED)
    if bare := _bare(phrase, delimited):
        yield Names((Name(0, 0, size, bare[1]),), bare[0])
    if size > 1 and not words.japanese.match(phrase):
        yield from _described(phrase)


def _described(phrase: str) -> Iterator[Names]:
    words, size = name_words(), len(phrase)
    dynasty = dynasty_length(phrase)
    if dynasty and words.ruler.fullmatch(phrase, dynasty):
        yield Names((Name(0, 0, size),), SURNAMED - 2)
    for start, needs_surname in _description_ends(phrase, dynasty):
        name = phrase[start:]
        if name in words.anonymous:
            yield Names((Name(0, start, size, Form.ANONYMOUS),), KNOWN)
        if not (bare := _bare(name, False, titled=not needs_surname)):
            continue
        cost, form = bare
        if needs_surname and (cost > LIKELY or (size == 3 and not _splits_short_name(phrase))):
            continue
        lead = phrase[:start]
        prose = words.never.search(lead) or words.function_word.search(words.set_words.sub("", lead))
        if not prose and _HAN_NAME.fullmatch(lead):
            surcharge = 3 if lead in words.namelike_kin and not needs_surname else 1 if size > 3 else 1 - 2 * start
            yield Names((Name(0, start, size, form),), cost + surcharge + _roles_inside(lead))


def _description_ends(phrase: str, dynasty: int) -> Iterator[tuple[int, bool]]:
    """Where a description may end, and whether only a surname after it would bear that out."""
    words = name_words()
    if dynasty > 1 or (dynasty and phrase[0] in words.bare_dynasties):
        yield dynasty, True
    for at in {0, dynasty}:
        # 陳子傑 and 陳僧榮 are names, where 宋僧西澗 is a monk of the Song.
        title = words.short_title.match(phrase, at)
        if title and not (at and (title[0] in words.namelike_kin or surnamed(phrase))):
            namelike = title[0] in words.namelike_kin and (title[0] in words.surnames or len(phrase) != 3)
            yield title.end(), namelike or (len(phrase) == 2 and title[0] not in words.kin)  # 僧肇 is a whole name
        ruler = (words.ruler if at else words.temple_name).match(phrase, at)
        if ruler and not words.ruler.fullmatch(phrase, ruler.end()) and (at or surnamed(phrase[ruler.end() :])):
            yield ruler.end(), False
        if len(phrase) > at + 3 and (place := words.native_place.match(phrase, at)):
            yield place.end(), True
    if relative := words.relative.match(phrase):  # 皇三從姪延宥
        yield relative.end(), False
    if title := words.title.match(phrase):
        yield title.end(), False
        if place := words.native_place.match(phrase, title.end()):
            yield place.end(), True


def _splits_short_name(phrase: str) -> bool:
    """唐李邕 is a dynasty and a name, but 唐昭明 and 宋高明 are names."""
    words = name_words()
    if phrase in words.known:
        return False
    if phrase[0] in words.namelike_kin:
        return phrase[1] in words.telling
    usual = phrase[0] in words.usual_dynasties and phrase[1] in words.telling
    return usual or phrase[1:] in words.known or phrase[0] not in words.surnames


def surnamed(name: str) -> bool:
    words = name_words()
    if compound := words.compound.match(name):
        return 1 <= len(name) - compound.end() <= 2
    return 2 <= len(name) <= 3 and name[0] in words.surnames


def looks_japanese(name: str) -> bool:
    """巌本一八 has no listed surname, but has the length and the second character of a Japanese name."""
    surname = name_words().japanese_shape.match(name)
    return surname is not None and 2 <= len(name) - surname.end() <= 3 and name[-1] not in role_words().characters


def lacks_surname(name: str, notes: Iterable[str]) -> bool:
    """A relative goes by his given name alone (次子令臣, 長男元亮), which strangers share."""
    words = name_words()
    if not any(note in words.kin or words.relative.fullmatch(note) for note in map(fold, notes)):
        return False
    name = fold(name)
    return not (
        name in words.known or len(name) > 3 or (surnamed(name) and (len(name) > 2 or name[0] in words.telling))
    )


def _bare(name: str, delimited: bool, titled: bool = False) -> tuple[int, Form] | None:
    """The cost of words as one name and nothing else."""
    words, roles = name_words(), role_words()
    if name in words.known:
        return KNOWN, Form.PERSON
    if not name or words.never.search(name) or name in words.terms:
        return None
    inside = _PLAIN_ROLE_INSIDE * sum(character in roles.plain for character in words.set_words.sub("", name))
    if (
        _DAMAGED.fullmatch(name)
        or words.address.fullmatch(name)
        or (len(name) in (2, 3) and name[-1] == "氏" and not titled)
    ):
        return LIKELY + inside + 2 * max(0, len(name) - 3), Form.INCOMPLETE
    if not _HAN_NAME.fullmatch(name):
        return (POSSIBLE + _roles_inside(name), Form.PERSON) if _FOREIGN.fullmatch(name) else None
    if inside and len(name) > 2 and not delimited:
        return None
    if words.ruler.fullmatch(name) and not inside:
        return SURNAMED - 1, Form.PERSON
    if len(name) == 1 and titled:
        return LIKELY + inside, Form.PERSON
    if len(name) == 1 or "氏" in name:
        return None
    if words.compound.fullmatch(name) or words.japanese.fullmatch(name):
        return _SURNAME_ONLY, Form.INCOMPLETE
    cost = _cost_by_shape(name, delimited, titled)
    return None if cost is None else (cost + inside + (name[0] in roles.characters), Form.PERSON)


def _cost_by_shape(name: str, delimited: bool, titled: bool) -> int | None:
    words, size = name_words(), len(name)
    if (japanese := words.japanese.match(name)) and size - japanese.end() <= 4:
        return SURNAMED + 1 + 3 * max(0, size - japanese.end() - 2)
    if not titled and not surnamed(name) and words.scrap_of_date.match(name):
        return None
    odd_end = name[-1] in words.never_last or (name[-1] in words.seldom_last and not (size > 2 and surnamed(name)))
    if odd_end and not (delimited or titled):
        return None
    if surnamed(name):
        return None if not (delimited or titled) and is_period(name) else SURNAMED
    if titled and size <= 3:
        return SURNAMED
    if not delimited and (words.prose.search(name) or is_period(name)):
        return None
    if words.prince.fullmatch(name) and not words.ruler.match(name):
        return LIKELY + _roles_inside(name)
    # A place or an office that no list has may hide the start of a name, or two names may run together.
    hides_name = size > 3 and (name[-2] in words.telling or name[-3] in words.telling or name[-3:] in words.known)
    inside = _roles_inside(words.set_words.sub("--", name)[1:-1]) if size > 3 else 0
    if size > (12 if delimited else 6) or (hides_name and not (delimited and size == 4)) or (inside and not delimited):
        return None
    return POSSIBLE + 3 * min(max(0, size - 3), 1 if delimited else 3) + inside


def _roles_inside(text: str) -> int:
    """What it costs to pass over role words in an office or in a body's name."""
    roles = role_words()
    found = [character for character in name_words().set_words.sub("", text) if character in roles.characters]
    return sum(_PLAIN_ROLE_INSIDE if word in roles.plain else 0 if word in roles.faint else 8 for word in found)
