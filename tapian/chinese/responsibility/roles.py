"""Role phrases (责任方式) such as 奉敕撰並八分書: where one may end, and what it says."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import WordLists, any_of
from tapian.chinese.vocabulary import lineage, scheme
from tapian.model.values import ConceptId, Contribution

AUTHOR = "role/author"
CALLIGRAPHER = "role/calligrapher"
GATHERER = "role/character-gatherer"
BOUNDARY = "/"  # stands for whatever sets a role off from its name: a slash, a space, brackets

_LONGEST_CHAIN = 6
_ADVERB_COSTS = {"adverbs": -2, "namelike_adverbs": 0, "rare_adverbs": 2}


class Word(NamedTuple):
    role: ConceptId
    script: ConceptId | None = None
    manner: bool = False  # says how the text is written, and so may stand without a name: 正書


@dataclass(frozen=True, slots=True)
class Act:
    """One reading of the role phrase that ends at `end`. The lower its cost, the likelier it is."""

    end: int
    words: tuple[Word, ...] = ()
    cost: int = 0
    faint: bool = False  # nothing but one character that ends many names
    plain: bool = False  # cannot be the end of a name
    models: tuple[int, int] | None = None  # where 集王羲之書 names the hands that were drawn on

    @property
    def roles(self) -> tuple[ConceptId, ...]:
        return tuple(dict.fromkeys(word.role for word in self.words))

    @property
    def scripts(self) -> tuple[ConceptId, ...]:
        return tuple(dict.fromkeys(word.script for word in self.words if word.script))


class RoleWords:
    def __init__(self) -> None:
        lists = WordLists("responsibility")
        self.copy_roles = {f"role/{slug}" for slug in lists.words("copy_roles")}
        self.plain = lists.words("plain_roles")
        self.faint = lists.words("faint_roles")
        self.by_code = {fold(code): role.id for role in scheme("role") for code in role.values("skos:notation")}
        self.by_label = {label: roles[0].id for label, roles in scheme("role").by_label.items() if len(roles) == 1}
        self.words = {label: Word(role) for label, role in self.by_label.items() if _is_verb(label)}
        manners = _manners(lists.words("manners"))
        self.words = manners | self.words
        self.characters = frozenset(word for word in self.words if len(word) == 1)
        self._longest = max(map(len, self.words))
        self._initials = {word[0] for word in self.words}
        self._objects = re.compile(lists.pattern("objects"))
        self.joiner = re.compile(f"[/・]?{lists.pattern('joiners')}|・")
        self._adverb = re.compile(lists.pattern(*_ADVERB_COSTS))
        self.adverb_costs = {word: cost for key, cost in _ADVERB_COSTS.items() for word in lists.words(key)}
        self._namelike = lists.words("namelike_manners")
        self.leading = re.compile(lists.pattern("leading_roles"))
        self._gathering = re.compile(rf"集([^撰/・]{{1,20}}?)/?({any_of([*manners, '书', '字'])})")
        openers = [*self.words, *self.adverb_costs, BOUNDARY]
        self.opener = re.compile(any_of({word[0] for word in openers}))

    def acts(self, text: str, start: int) -> Iterator[Act]:
        """Every role phrase that begins at this place in a folded text."""
        chains = [Act(start)]
        for chain in chains:
            if len(chain.words) < _LONGEST_CHAIN and chain.end < len(text):
                longer = list(self._extend(text, chain))
                chains.extend(longer)
                yield from longer

    def whole(self, text: str) -> Act | None:
        """The reading of a folded text that is one role phrase and nothing else."""
        found = (act for act in self.acts(text, 0) if act.end == len(text))
        return min(found, key=lambda act: act.cost, default=None)

    def cut_word(self, text: str, earliest: int, middle: int, end: int) -> int:
        """The length of the word that a name ending at `middle` would take the start of: 歐陽八|分書, 某某奉敕|撰."""
        lengths = (
            last - first
            for first in range(max(earliest, middle - 2), middle)
            if text[first] not in self._namelike or text[first + 1] == "书"
            for last in range(middle + 1, min(end, middle + 3) + 1)
            if text[first:last] in self.words
            or (last == middle + 1 and self.adverb_costs.get(text[first:middle], 0) < 0)
        )
        return max(lengths, default=0)

    def _extend(self, text: str, chain: Act) -> Iterator[Act]:
        at, cost, joined = chain.end, chain.cost, False
        if chain.words and (joiner := self.joiner.match(text, at)):
            at, joined = joiner.end(), True
        elif text[at] == BOUNDARY:
            at, cost = at + 1, cost + (4 if chain.words else 0)
        starts = [(at, cost, joined)]
        if adverb := self._adverb.match(text, at):
            price = self.adverb_costs[adverb[0]]
            starts.append((adverb.end(), cost + price, joined or price < 0))
        for start, price, linked in starts:
            for end, word, models in self._words_at(text, start):
                written = text[start:end]
                link = 0 if linked or not chain.words else self._cost_without_joiner(chain, word, written)
                if link is None:
                    continue
                faint = written in self.faint and start == chain.end and not chain.words
                plain = bool(chain.words) or end - chain.end > 1 or written in self.plain
                total = price + link + faint - 2 * min(len(written) - 1, 1 if models else 3)
                namelike = (start > at and not linked) or (written[0] in self._namelike and len(written) > 2)
                if word.manner and namelike:  # 李克恭正書, 沈幼真行書
                    total += 2
                act = Act(end, (*chain.words, word), total, faint, plain, models or chain.models)
                yield act
                if word.role == AUTHOR and not faint and (thing := self._objects.match(text, end)):
                    yield Act(thing.end(), act.words, total - (len(written) == 1), False, True, act.models)

    def _words_at(self, text: str, start: int) -> Iterator[tuple[int, Word, tuple[int, int] | None]]:
        if text[start : start + 1] not in self._initials:
            return
        for end in range(start + 1, min(start + self._longest, len(text)) + 1):
            if word := self.words.get(text[start:end]):
                yield end, word, None
        if found := self._gathering.match(text, start):
            yield found.end(), Word(GATHERER, self.words.get(found[2], Word("")).script, True), found.span(1)

    def _cost_without_joiner(self, chain: Act, word: Word, written: str) -> int | None:
        """撰書 is one person's work, but in 撰正書 the writer goes unnamed, and in 錢鍾書著 the 書 is no role."""
        previous = chain.words[-1]
        if (
            chain.faint
            or written in self.faint
            or word.role == previous.role
            or (word.manner and CALLIGRAPHER not in lineage(previous.role))
        ):
            return None
        if not chain.plain:
            return 0 if previous.role == CALLIGRAPHER and AUTHOR not in lineage(word.role) else 4
        return 2 if AUTHOR in lineage(word.role) and AUTHOR not in lineage(previous.role) else 1


def _is_verb(label: str) -> bool:
    return not label.isascii() and not label.endswith("者")


def _manners(others: frozenset[str]) -> dict[str, Word]:
    scripts: dict[str, ConceptId | None] = {label: found[0].id for label, found in scheme("script").by_label.items()}
    manners = {}
    for label, script in (dict.fromkeys(others) | scripts).items():
        if len(label) > 1 and not label.isascii() and not label.endswith("文") and label not in others:
            manners[label] = Word(CALLIGRAPHER, script, True)
        if not label.isascii() and not label.endswith("书"):
            manners[f"{label}书"] = Word(CALLIGRAPHER, script, True)
    # A heading's script is not the inscription's, so it is not recorded.
    for label in [*manners, *others]:
        for ending, role in (("额", "role/heading-writer"), ("盖", "role/lid-writer")):
            manners[label + ending] = manners[f"{label}题{ending}"] = Word(role)
        if label.endswith("书"):
            manners[f"{label}丹"] = manners[label]
    manners["隶"] = Word(CALLIGRAPHER, scripts.get("隶书"))  # 楷 and 草 end names too often to stand alone
    return manners


@definitions.cached
def role_words() -> RoleWords:
    return RoleWords()


def concerns_copy(contribution: Contribution) -> bool:
    """Whether this is a share in the copy in hand (a collector's, a rubbing maker's) and not in the inscription."""
    return _of_copy(contribution.roles)


@definitions.cached
def _of_copy(roles: tuple[ConceptId, ...]) -> bool:
    families = role_words().copy_roles
    return bool(roles) and not any(families.isdisjoint(lineage(role)) for role in roles)
