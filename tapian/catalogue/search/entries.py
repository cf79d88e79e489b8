"""Reads from an item's published statements what it is found by, filed under and shown with."""

import functools
import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from tapian.catalogue.database import column
from tapian.catalogue.documents import compose
from tapian.catalogue.search.results import Hit
from tapian.catalogue.search.tokens import BETWEEN, phrase
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import concept, lineage
from tapian.model.namespaces import VOCAB
from tapian.rdf import terms

# Beside the facets: the centuries of the timeline; the names that a pinyin stands for; and the people and places
# that an item takes from another record of its stone, whose changes do not move the item's own datestamp.
CENTURY, READING, BORROWED = "century", "reading", "borrowed"
LANGUAGES = ("zh-hans", "zh-hant", "en")

_TITLES = (*[predicate for _, predicate in terms.TITLES.values()], "tp:pinyin", "tp:titlePinyin")
_CODES = tuple(terms.TEXTS[element][1] for element in sorted(terms.CODES))
_NOT_TEXT = {*_TITLES, *_CODES, "rdfs:label", "skos:altLabel", "tp:rights", "tp:creditLine", "tp:address"}
_CONCEPTS = {"tp:dynasty": "dynasty", "tp:script": "script", "tp:material": "material", "tp:artifactType": "type"}
_STONE = ("/inscription/", "/artifact/")
_REMEMBERED = 20_000

_TEXT = re.compile(r'\n\t([^\t]+)\t"(.*)"(?:@[-a-z0-9]+)?$', re.MULTILINE)
_LINK = re.compile(rf'\n\t([^\t]+)\t(?:<{re.escape(VOCAB)}|"(?=-?[0-9]+"\^)|<|(?=[/#]))([^">\n]+)')
_NODE_LABEL = re.compile(r'\n(#[^\t]+)\trdfs:label\t"(.*)"')
_POSITION = re.compile(r'\n(#contribution[^\t]+)\ttp:position\t"([0-9]+)')
_NAMED = re.compile(r"\t(/(?:agent|place)/.+)")


class Value(NamedTuple):
    """Something that items are filed under."""

    facet: str
    value: str
    parent: str = ""
    labels: str = ""  # JSON, by language
    position: int = 0  # where the values of a facet have an order of their own


class Entry(NamedTuple):
    hit: Hit
    titles: str  # each of these four holds values joined by BETWEEN
    codes: str
    names: str
    texts: str
    values: list[Value]


class _Filing(NamedTuple):
    """What a concept, an agent or a place gives to every item that names it."""

    label: str
    words: list[str]
    values: list[Value]


class _Statements:
    """The statements about some resources as plain text, by predicate. Concepts come as their ids."""

    def __init__(self, packed: str) -> None:
        self.packed = packed = "\n" + packed
        self.texts: defaultdict[str, list[str]] = defaultdict(list)
        self.links: defaultdict[str, list[str]] = defaultdict(list)
        for predicate, text in _TEXT.findall(packed):
            self.texts[predicate].append(_unescaped(text))
        for predicate, link in _LINK.findall(packed):
            self.links[predicate].append(link)


def _unescaped(text: str) -> str:
    return json.loads(f'"{text}"') if "\\" in text else text


def _first(values: list[str]) -> str:
    return values[0] if values else ""


def _joined(values: Iterable[str]) -> str:
    return BETWEEN.join(dict.fromkeys(values))


def _labels(label: str, **by_language: str) -> str:
    return json.dumps({tag: by_language.get(tag, label) for tag in LANGUAGES}, ensure_ascii=False)


class EntryReader:
    """Reads entries during one update. It remembers the resources that many records share, up to a bound."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._stone = functools.lru_cache(1000)(self._compose)
        self._named = functools.lru_cache(_REMEMBERED)(self._read_named)
        self._concept = functools.cache(_read_concept)

    def _compose(self, path: str) -> str:
        return compose(self._db, path) or ""

    def read(self, path: str) -> Entry:
        record = path.rpartition("/")[2]
        own = column(self._db, "SELECT path FROM fragment WHERE record = ? AND own = 1 ORDER BY path", record)
        said = _Statements("\n".join([self._compose(path), *[self._stone(at) for at in own if at.startswith(_STONE)]]))
        texts, links = said.texts, said.links
        nodes = {node: _unescaped(label) for node, label in _NODE_LABEL.findall(said.packed)}
        positions = {node: int(number) for node, number in _POSITION.findall(said.packed)}
        shares = sorted(links["tp:contribution"], key=lambda node: positions.get(node, 0))
        people = tuple(dict.fromkeys(nodes[node] for node in shares if node in nodes))

        names, values = list(people), []
        for named in dict.fromkeys(_NAMED.findall(said.packed)):
            filing = self._named(named)
            names += filing.words
            values += [value for value in filing.values if value.facet == READING]
            if named not in own:
                values += [Value(BORROWED, at) for at in self._chain(named)]
        places = [self._named(at) for stay in terms.STAYS.values() for at in links[stay] if at.startswith("/place/")]
        holders = [self._named(at) for at in links["tp:heldBy"]]
        concepts = [self._concept(facet, one) for predicate, facet in _CONCEPTS.items() for one in links[predicate]]
        for filing in (*places, *holders, *concepts):
            values += filing.values

        years = [int(year) for year in links["tp:startYear"] + links["tp:endYear"]]
        if years:
            values += [Value(CENTURY, str(one)) for one in range((min(years) - 1) // 100, (max(years) + 99) // 100)]
        dates = texts["tp:dateStatement"] or [nodes[node] for node in links["tp:date"] if node in nodes]
        hit = Hit(
            path,
            _first(texts["rdfs:label"]),
            _first(texts["tp:pinyin"]),
            "；".join(dates),
            min(years, default=None),
            max(years, default=None),
            _first(links["tp:dynasty"]),
            people,
            tuple(links["tp:script"]),
            tuple(links["tp:material"]),
            tuple(links["tp:artifactType"]),
            tuple(dict.fromkeys(place.label for place in places)),
            tuple(holder.label for holder in holders),
            "；".join(texts["tp:shelfmark"]),
            _first(links["tp:image"]),
        )
        titles = [text for predicate in (*_TITLES, "rdfs:label", "skos:altLabel") for text in texts.get(predicate, ())]
        codes = [text for predicate in _CODES for text in texts.get(predicate, ())]
        codes += _Statements(self._compose(f"/record/{record}")).texts["dcterms:identifier"]
        rest = [text for predicate, found in texts.items() if predicate not in _NOT_TEXT for text in found]
        rest += [label for node, label in nodes.items() if node.startswith(("#entry", "#seal", "#date"))]
        rest += [word for filing in concepts for word in filing.words]
        return Entry(hit, _joined(titles), _joined(codes), _joined(names), _joined(rest), values)

    def _chain(self, path: str) -> list[str]:
        """An agent; or a place and those that it lies within."""
        return [
            path,
            *[at for within in _Statements(self._stone(path)).links["tp:within"] for at in self._chain(within)],
        ]

    def _read_named(self, path: str) -> _Filing:
        said = _Statements(self._compose(path))
        label, readings = _first(said.texts["rdfs:label"]), said.texts["tp:pinyin"]
        names = [label, *said.texts["skos:altLabel"]]
        words = names + readings
        values = [Value(READING, f"{phrase(reading).replace(' ', '')} {phrase(label)}") for reading in readings]
        own_id = path.rpartition("/")[2]
        if path.startswith("/agent/"):
            return _Filing(label, words, [Value("holder", own_id, "", _labels(label)), *values])

        outer = _Filing("", [], [])
        if within := _first(said.links["tp:within"]):
            outer = self._named(within)
        elif province := _first(said.links["tp:province"]):
            outer = self._concept("place", province)
            if fold(label) in map(fold, concept(province).labels):
                return _Filing(label, words + outer.words, outer.values + values)
        value = Value("place", own_id, outer.values[0].value if outer.values else "", _labels(label))
        return _Filing(outer.label + label if within else label, words + outer.words, [value, *values, *outer.values])


def _read_concept(facet: str, concept_id: str) -> _Filing:
    words: dict[str, str] = {}
    values = []
    for member in map(concept, lineage(concept_id)):
        slug, parent = (one.partition("/")[2] for one in (member.id, _first(member.broader)))
        start = int(_first(member.values("tp:startYear")) or 0)
        values.append(Value(facet, slug, parent, _labels(member.labels[0], **member.preferred), start))
        words |= {fold(label): label for label in member.preferred.values()}
    return _Filing("", list(words.values()), values)
