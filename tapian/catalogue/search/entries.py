"""Reads from an item's published statements what it is found by, filed under and shown with."""

import functools
import json
import sqlite3
from collections.abc import Iterable
from typing import NamedTuple

from tapian.catalogue.documents import compose
from tapian.catalogue.search.gist import Gist, contributors, identifiers
from tapian.catalogue.search.results import Hit
from tapian.catalogue.search.tokens import BETWEEN, phrase
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import concept, lineage
from tapian.rdf import terms

# Beside the facets: the centuries of the timeline; the names that a pinyin stands for; and the people and places
# that an item takes from another record of its stone, whose changes do not move the item's own datestamp.
CENTURY, READING, BORROWED = "century", "reading", "borrowed"
LANGUAGES = ("zh-hans", "zh-hant", "en")

_TITLES = {title for _, title in terms.TITLES.values()} | {"tp:pinyin", "tp:titlePinyin", "rdfs:label", "skos:altLabel"}
_CODES = {terms.TEXTS[element][1] for element in terms.CODES}
_UNSEARCHED = {"tp:rights", "tp:creditLine", "tp:address"}
_STAYS = tuple(terms.STAYS.values())
_CONCEPTS = {"tp:dynasty": "dynasty", "tp:script": "script", "tp:material": "material", "tp:artifactType": "type"}
_STONE = ("/inscription/", "/artifact/")
_REMEMBERED = 20_000

# Empty for agents and places, which are read apart; null where the fragment is not all that is said of the resource.
_FRAGMENTS = """
    SELECT path, CASE
        WHEN substr(path, 1, 7) IN ('/agent/', '/place/') THEN ''
        WHEN (SELECT 1 FROM fragment WHERE path = mine.path LIMIT 1 OFFSET 1) IS NULL THEN statements
    END FROM fragment AS mine WHERE record = ? AND own = 1 ORDER BY path
"""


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
    readings: tuple[Value, ...] = ()


def _first(values: list[str]) -> str:
    return values[0] if values else ""


def _joined(values: Iterable[str]) -> str:
    return BETWEEN.join(dict.fromkeys(values))


def _labels(label: str, **by_language: str) -> str:
    return json.dumps({tag: by_language.get(tag, label) for tag in LANGUAGES}, ensure_ascii=False)


class EntryReader:
    """Reads entries during one update. It remembers the resources that many records share, up to a bound."""

    def __init__(self, db: sqlite3.Connection, index: sqlite3.Connection) -> None:
        self._db, self._index = db, index
        self._shared = functools.lru_cache(1000)(self._compose)
        self._named = functools.lru_cache(_REMEMBERED)(self._read_named)
        self._concept = functools.cache(_read_concept)

    def _compose(self, path: str) -> str:
        return compose(self._db, path) or ""

    def _gist_of_named(self, path: str) -> Gist:
        if kept := self._index.execute("SELECT statements FROM search_named WHERE path = ?", (path,)).fetchone():
            return Gist(kept[0])
        packed = self._compose(path)
        self._index.execute("INSERT INTO search_named VALUES (?, ?)", (path, packed))
        return Gist(packed)

    def read(self, path: str) -> Entry:
        record = path.rpartition("/")[2]
        own = {
            at: self._shared(at) if packed is None else packed for at, packed in self._db.execute(_FRAGMENTS, (record,))
        }
        stone = [packed for at, packed in own.items() if at.startswith(_STONE)]
        said = Gist(own[path], *stone)
        texts, links, nodes = said.texts, said.links, said.labels

        names = [label for node, label in nodes.items() if node.startswith("#contribution")]
        values: list[Value] = []
        for named in said.named:
            filing = self._named(named)
            names += filing.words
            values += filing.readings
            if named not in own:
                values += [Value(BORROWED, at) for at in self._chain(named)]
        places = [self._named(at) for stay in _STAYS for at in links.get(stay, ()) if at.startswith("/place/")]
        holders = [self._named(at) for at in links["tp:heldBy"]]
        concepts = [self._concept(facet, one) for predicate, facet in _CONCEPTS.items() for one in links[predicate]]
        for filing in (*places, *holders, *concepts):
            values += filing.values

        years = [int(year) for year in links["tp:startYear"] + links["tp:endYear"]]
        start, end = (min(years), max(years)) if years else (None, None)
        # The makers of the stone, and not the collectors of the copy.
        makers = contributors(stone[-1] if stone else own[path])
        hit = Hit(
            path,
            _first(texts["rdfs:label"]),
            _first(texts["tp:pinyin"]),
            "；".join(texts["tp:dateStatement"] or [nodes[node] for node in links["tp:date"] if node in nodes]),
            start,
            end,
            _first(links["tp:dynasty"]),
            tuple(dict.fromkeys([nodes[node] for node in makers if node in links["tp:contribution"]])),
            tuple(links["tp:script"]),
            tuple(links["tp:material"]),
            tuple(links["tp:artifactType"]),
            tuple(dict.fromkeys([place.label for place in places])),
            tuple([holder.label for holder in holders]),
            "；".join(texts["tp:shelfmark"]),
            _first(links["tp:image"]),
        )
        if start is not None and end is not None:
            values += [Value(CENTURY, str(one)) for one in range((start - 1) // 100, (end + 99) // 100)]

        titles: list[str] = []
        codes = identifiers(own[f"/record/{record}"])
        rest: list[str] = []
        for predicate, found in texts.items():
            if predicate not in _UNSEARCHED:
                (titles if predicate in _TITLES else codes if predicate in _CODES else rest).extend(found)
        rest += [label for node, label in nodes.items() if not node.startswith("#contribution")]
        for filing in concepts:
            rest += filing.words
        return Entry(hit, _joined(titles), _joined(codes), _joined(names), _joined(rest), values)

    def _chain(self, path: str) -> list[str]:
        """An agent; or a place and those that it lies within."""
        return [
            path,
            *[at for within in self._gist_of_named(path).links["tp:within"] for at in self._chain(within)],
        ]

    def _read_named(self, path: str) -> _Filing:
        said = self._gist_of_named(path)
        label, readings = _first(said.texts["rdfs:label"]), said.texts["tp:pinyin"]
        names = [label, *said.texts["skos:altLabel"]]
        words = names + readings
        read = tuple(Value(READING, f"{phrase(one).replace(' ', '')} {phrase(label)}") for one in readings)
        own_id = path.rpartition("/")[2]
        if path.startswith("/agent/"):
            english = next((name for name in names if name.isascii()), label)
            return _Filing(label, words, [Value("holder", own_id, "", _labels(label, en=english))], read)

        outer = _Filing("", [], [])
        if within := _first(said.links["tp:within"]):
            outer = self._named(within)
        elif province := _first(said.links["tp:province"]):
            outer = self._concept("place", province)
            if fold(label) in map(fold, concept(province).labels):
                return _Filing(label, words + outer.words, outer.values, read)
        labels = _labels(label, en=f"{label} ({readings[0]})" if readings else label)
        value = Value("place", own_id, outer.values[0].value if outer.values else "", labels)
        shown = outer.label + label if within else label
        return _Filing(shown, words + outer.words, [value, *outer.values], read + outer.readings)


def _read_concept(facet: str, concept_id: str) -> _Filing:
    words: dict[str, str] = {}
    values = []
    for member in map(concept, lineage(concept_id)):
        slug, parent = (one.partition("/")[2] for one in (member.id, _first(member.broader)))
        start = int(_first(member.values("tp:startYear")) or 0)
        values.append(Value(facet, slug, parent, _labels(member.labels[0], **member.preferred), start))
        words |= {fold(label): label for label in member.preferred.values()}
    return _Filing("", list(words.values()), values)
