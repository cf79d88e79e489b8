"""Writes the resources and nodes that a record's statements point to: agents, places, dates and contributions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from tapian.chinese.folding import match_key
from tapian.chinese.pinyin import normalize_pinyin, pinyin
from tapian.chinese.place_identities import Chain, identify
from tapian.chinese.vocabulary import lineage
from tapian.model.match_keys import PersonMention
from tapian.model.values import Agent, ConceptId, Contribution, HistoricalDate, Place, outside_in, province_of
from tapian.rdf.statements import PINYIN, TRUE, Fragments, concept, integer, literal, prose, short_id
from tapian.rdf.terms import SHORTCUTS
from tapian.register.people import WorkPeriod, known_person

Pair = tuple[str, str | None]  # a predicate and its object; a pair without an object says nothing


UNDATED = WorkPeriod()
# These work when a stone is cut, which for a recut is long after its text was written.
_AT_THE_STONE = {"role/tracer", "role/engraver", "role/sponsor"}
_WRITERS = {"role/author", "role/calligrapher", "role/painter"}


def flag(value: bool) -> str | None:
    return TRUE if value else None


def concepts(predicate: str, ids: Iterable[ConceptId | None]) -> list[Pair]:
    return [(predicate, concept(concept_id)) for concept_id in ids]


@dataclass
class NodeWriter:
    han_language: str = "zh"
    reads_register: bool = False
    known_makers: Mapping[str, str] = field(default_factory=dict)
    fragments: Fragments = field(default_factory=dict)
    mentions: set[PersonMention] = field(default_factory=set)
    organizations: dict[str, str] = field(default_factory=dict)

    def add(self, path: str, *pairs: Pair, node: str = "") -> None:
        self.fragments.setdefault(path, set()).update([(node, name, value) for name, value in pairs if value])

    def text(self, text: str) -> str | None:
        return prose(text, self.han_language) if text else None

    def reading(self, text: str, given: str = "", *, name: bool = False) -> str | None:
        """The pinyin of a Chinese text. The cataloguer's own wins."""
        if given:
            syllables = normalize_pinyin(given)
        elif prose(text, self.han_language).rpartition('"')[2].startswith("@zh"):
            syllables = pinyin(text, name=name)
        else:
            return None
        return literal(syllables, PINYIN) if syllables else None

    def node(self, path: str, kind: str, label: str, *pairs: Pair) -> str:
        """A node of a resource, named by what it says, so that records which say the same thing share it."""
        said = [("rdf:type", f"tp:{kind}"), ("rdfs:label", self.text(label)), *pairs]
        name = f"#{kind.lower()}-{short_id(*sorted([p + o for p, o in said if o]), length=8)}"
        self.add(path, *said, node=name)
        return name

    def date(self, path: str, date: HistoricalDate) -> str:
        return self.node(
            path,
            "Date",
            date.text,
            ("tp:startYear", integer(date.start_year)),
            ("tp:endYear", integer(date.end_year)),
            ("tp:startDay", integer(date.start_day)),
            ("tp:endDay", integer(date.end_day)),
            ("tp:dynasty", concept(date.dynasty)),
            ("tp:era", concept(date.era)),
            ("tp:basis", concept(date.basis)),
            ("tp:inferred", flag(date.inferred)),
            ("tp:doubtful", flag(date.doubtful)),
        )

    def dates(self, path: str, predicate: str, dates: Iterable[HistoricalDate]) -> list[Pair]:
        return [(predicate, self.date(path, date)) for date in dates]

    def agent(self, agent: Agent, active: WorkPeriod = UNDATED, *, is_writer: bool = False) -> str:
        name_key = match_key(agent.name) or agent.name
        if agent.organization:
            path = self.organizations[name_key] = f"/agent/{short_id('organization', name_key)}"
        else:
            dynasty = agent.dynasty or active.dynasty
            outermost = lineage(dynasty)[-1] if dynasty else ""
            distinction = min(agent.authority_ids, default=match_key(agent.life_dates))
            path = person_path(name_key, outermost, distinction)
            # 王羲之 is the calligrapher of many a Tang stone, whose year says nothing of his life.
            contemporary = not active.dynasty or lineage(active.dynasty)[-1] == outermost
            year = active.year if contemporary else None
            listed = known_person(agent, active, is_writer=is_writer) if self.reads_register else None
            known = self.known_makers.get(agent.name) or (listed.id if listed else "")
            stated = agent.dynasty is not None
            self.mentions.add(PersonMention(path, name_key, outermost, stated, distinction, year, known))
        self.add(
            path,
            ("rdf:type", "tp:Organization" if agent.organization else "tp:Person"),
            ("rdfs:label", self.text(agent.name)),
            ("tp:pinyin", self.reading(agent.name, agent.pinyin, name=not agent.organization)),
            ("skos:altLabel", self.text(agent.romanized)),
            ("tp:dynasty", concept(agent.dynasty)),
            ("tp:lifeDates", self.text(agent.life_dates)),
            *[("tp:authorityNumber", literal(number)) for number in agent.authority_ids],
        )
        return path

    def work(self, title: str) -> str | None:
        """A cited work, which is the same under every spelling of its title."""
        if not (key := match_key(title)):
            return None
        path = f"/work/{short_id('work', key)}"
        self.add(
            path, ("rdf:type", "tp:CitedWork"), ("rdfs:label", self.text(title)), ("tp:pinyin", self.reading(title))
        )
        return path

    def contribution(
        self, path: str, share: Contribution, position: int, written: WorkPeriod = UNDATED, cut: WorkPeriod = UNDATED
    ) -> list[Pair]:
        """The pairs that lead to a contribution, and straight to the author, the calligrapher or the engraver."""
        at_the_stone = share.roles and all(_AT_THE_STONE.intersection(lineage(role)) for role in share.roles)
        is_writer = not share.roles or any(_WRITERS.intersection(lineage(role)) for role in share.roles)
        agent = self.agent(share.agent, cut if at_the_stone else written, is_writer=is_writer) if share.agent else None
        node = self.node(
            path,
            "Contribution",
            (share.agent.name if share.agent else "佚名") + share.role_text,
            ("tp:agent", agent),
            ("tp:agentNote", self.text(share.agent.note) if share.agent else None),
            *concepts("tp:role", share.roles),
            ("tp:roleStatement", self.text(share.role_text)),
            ("tp:script", concept(share.script)),
            ("tp:area", self.text(share.part)),
            ("tp:position", integer(position)),
            ("tp:anonymous", flag(agent is None)),
            ("tp:andOthers", flag(share.and_others)),
            ("tp:attributed", flag(share.attributed)),
            ("tp:inferred", flag(share.supplied)),
        )
        shortcuts = [SHORTCUTS[kin] for role in share.roles for kin in lineage(role) if kin in SHORTCUTS]
        return [("tp:contribution", node), *[(name, agent) for name in shortcuts]]

    def place(self, place: Place) -> str:
        """Each level keeps the name that was written. The gazetteer names those that the text leaves out."""
        levels, names, other_names = outside_in(place), dict[Chain, str](), dict[Chain, str]()
        read = tuple(one.key for one in levels)
        for length, level in enumerate(levels, start=1):
            today = identify(read[:length])
            if length > 1 and today == identify(read[: length - 1]):
                continue
            for depth, name in enumerate(today.names, start=1):
                names.setdefault(today.keys[:depth], name)
            names[today.keys] = level.name
            if today.keys[-1] != level.key:
                other_names[today.keys] = today.names[-1]
        for chain, name in names.items():
            self.add(
                place_path(chain),
                ("rdf:type", "tp:Place"),
                ("rdfs:label", self.text(name)),
                ("skos:altLabel", prose(other_names[chain]) if other_names.get(chain) else None),
                ("tp:pinyin", self.reading(name)),
                ("tp:within", place_path(chain[:-1])),
                ("tp:province", concept(province_of(place))),
            )
        return place_path(identify(read).keys)


def person_path(name_key: str, dynasty: str, distinction: str) -> str:
    return f"/agent/{short_id('person', name_key, dynasty, distinction)}"


@lru_cache(maxsize=8192)
def place_path(chain: Chain) -> str:
    return f"/place/{short_id(place_path(chain[:-1]), chain[-1])}" if chain else ""
