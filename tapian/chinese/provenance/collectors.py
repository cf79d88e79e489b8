"""Who owned a copy, wrote on it and sealed it (收藏与跋印): 汪鋈題耑，鈐印：“硯山題記”."""

import re
from dataclasses import dataclass, field, replace

from tapian import definitions
from tapian.chinese.enclosures import QUOTED, masked, split_outside
from tapian.chinese.folding import fold, match_key
from tapian.chinese.numerals import INTEGER
from tapian.chinese.responsibility import parse_responsibility
from tapian.chinese.responsibility.names import surnamed
from tapian.chinese.responsibility.problems import UNREAD
from tapian.chinese.term_lists import WordLists
from tapian.chinese.vocabulary import lineage
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import Agent, Contribution, Seal

UNREAD_HISTORY = Problem.named("collectors-unread")

_QUOTED = re.compile(QUOTED)
_OWNER_AND_STUDIO = re.compile(r"(\w{1,2}[^\W氏])\w\w[堂斋阁楼轩室庐](?=[旧收]?藏$)")  # 繆荃孫藝風堂舊藏
_LONGEST_LEGEND = 40
_WRITERS = {"role/author", "role/calligrapher"}


class _Words:
    def __init__(self) -> None:
        lists = WordLists("provenance")
        place, having, sealing = lists.pattern("place_words"), lists.pattern("having"), lists.pattern("sealing")
        count = f"(?:[各共凡]?(?:{INTEGER}|[数多两]){lists.pattern('piece_counters')})"
        self.lead = re.compile(f"(?:{place}{{0,4}}{having})")
        self.passing = re.compile(f"{place}?({lists.pattern('passing')})于?")
        self.tail = re.compile(f"(?:{count}|(?<=[藏跋校])本|于{place}{{1,3}})$")
        self.sealing = re.compile(f"{sealing}:?|(?<![影石重翻缩])印:")
        self.seal_after = re.compile(f'[”」』’"] ?(?:{lists.pattern("seal_kinds")}|{INTEGER}){{0,4}}[印章]')
        self.denial = re.compile(f"{place}{{0,4}}(?:[无未不缺]|没有)")
        self.elsewhere = re.compile(f"{place}{{1,4}}{having}?")
        self.filler = re.compile(f"(?:{place}|{having}|{sealing}|{count}|{lists.pattern('seal_kinds')}|[印章: ])*+")
        self.name_end = re.compile(f"(?:{having}|{sealing}|[印章的之: ]){{0,4}}$")


@definitions.cached
def _words() -> _Words:
    return _Words()


def parse_collectors(text: str) -> Parsed[Contribution | Seal]:
    """A seal has an owner only where its sentence names one person, or its legend holds the name of one."""
    history = _History()
    for sentence in split_outside(text, r"[;。\n\r|]"):
        history.read(sentence)
    agents = {match_key(agent.name): agent for agent in history.agents(history.values)}
    values = [_with_owner(value, agents) if isinstance(value, Seal) else value for value in history.values]
    return Parsed(tuple(dict.fromkeys(values)), tuple(dict.fromkeys(history.findings)))


def _with_owner(seal: Seal, agents: dict[str, Agent]) -> Seal:
    if not agents:
        return seal
    key = match_key(seal.legend)[:_LONGEST_LEGEND]
    stretches = {key[start : start + size] for start in range(len(key)) for size in (2, 3, 4)}
    named = [agents[stretch] for stretch in stretches if stretch in agents]
    return replace(seal, owner=named[0]) if len(named) == 1 else seal


@dataclass(slots=True)
class _History:
    values: list[Contribution | Seal] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    _owner: Agent | None = None
    _sealing: bool = False  # a list of legends has begun

    @staticmethod
    def agents(values: "list[Contribution | Seal]") -> list[Agent]:
        return [value.agent for value in values if isinstance(value, Contribution) and value.agent]

    def read(self, sentence: str) -> None:
        self._owner, self._sealing = None, False
        pending: list[str] = []
        for clause in split_outside(sentence, ","):
            if self._is_of_seals(clause):
                self._read_people(pending)
                self._read_seals(clause)
            else:
                self._sealing = False
                pending.append(clause)
        self._read_people(pending)

    def _is_of_seals(self, clause: str) -> bool:
        hidden = masked(clause)
        listed = self._sealing and _QUOTED.match(hidden)
        return bool(listed or _words().sealing.search(hidden) or _words().seal_after.search(hidden))

    def _read_people(self, clauses: list[str]) -> None:
        if not clauses:
            return
        parsed = parse_responsibility("，".join(map(_plain_statement, clauses)))
        found: list[Contribution | Seal] = [_on_the_copy(contribution) for contribution in parsed.values]
        self.values += found
        self.findings += [
            UNREAD_HISTORY.found(finding.value) if finding.problem is UNREAD else finding for finding in parsed.findings
        ]
        # In 甲藏，乙跋，鈐印… the seal could be either's.
        named = set(self.agents(found))
        self._owner = named.pop() if len(named) == 1 and not parsed.findings else None
        clauses.clear()

    def _read_seals(self, clause: str) -> None:
        words, hidden = _words(), masked(clause)
        if words.denial.match(hidden):
            return
        self._sealing = True
        quotes = list(_QUOTED.finditer(hidden))
        verb = words.sealing.search(hidden)
        if not quotes and verb:
            self._name_owner(clause[: verb.start()])
            legends = split_outside(clause[verb.end() :], r"[、\s]") if verb[0].endswith(":") else []
            self.values += [Seal(legend, self._owner) for legend in legends if _may_be_legend(legend)]
        start = 0
        for quote in quotes:
            self._name_owner(clause[start : quote.start()])
            self.values.append(Seal(clause[quote.start() + 1 : quote.end() - 1].strip(), self._owner))
            start = quote.end()

    def _name_owner(self, words_before: str) -> None:
        """Reads what stands before a legend: nothing of note, a place in the album, or a person."""
        words = _words()
        for piece in split_outside(words_before, f"{words.sealing.pattern}|(?<=印)[、及]|^、"):
            folded = fold(piece)
            if words.elsewhere.fullmatch(folded) and folded not in ("并", "又", "及"):
                self._owner = None
            elif not words.filler.fullmatch(folded):
                end = words.name_end.search(folded)
                self._read_people([piece[: end.start() if end else None].rstrip("並并")])


def _may_be_legend(text: str) -> bool:
    return len(text) <= _LONGEST_LEGEND and not re.search(
        "不[详清可辨]|模糊|漫漶|^无$|^若干|^[\\d多数].?[方枚]", fold(text)
    )


def _plain_statement(clause: str) -> str:
    """Rewords 後有翁方綱跋二則 and 曾歸端方 as a name followed by a role."""
    words = _words()
    if quote := _QUOTED.search(masked(clause)):  # what a label or a colophon says
        clause = clause[: quote.start()].rstrip("：:曰云 ")
    folded = fold(clause)
    if (owner := _OWNER_AND_STUDIO.match(folded)) and surnamed(owner[1]):
        return f"（{clause[owner.end(1) : owner.end()]}）{clause[: owner.end(1)]}{clause[owner.end() :]}"
    if passing := words.passing.match(folded):
        name = re.sub("(?:所有|所藏|收藏)$", "", clause[passing.end() :]).lstrip("：:")
        return f"{name}（藏）"
    lead, tail = words.lead.match(folded), words.tail.search(folded)
    return clause[lead.end() if lead else 0 : tail.start() if tail else None]


def _on_the_copy(contribution: Contribution) -> Contribution:
    """Whoever wrote anything in a copy's history wrote a colophon, not the inscription."""
    roles = ("role/colophon-writer" if _WRITERS.intersection(lineage(role)) else role for role in contribution.roles)
    return replace(contribution, roles=tuple(dict.fromkeys(roles)))
