"""Reads from an item's published statements what it is found by, filed under and shown with."""

import functools
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.pinyin import pinyin
from tapian.chinese.vocabulary import concept, lineage
from tapian.model.elements import facets, text_elements
from tapian.model.match_keys import ARTIFACT, INSCRIPTION
from tapian.model.values import Tie
from tapian.rdf import ontology, terms
from tapian.rdf.packed import PackedGraph, without_links
from tapian.rdf.resource import Resource, Text, Value
from tapian.register.people import known_people
from tapian.register.stones import known_stones
from tapian.search.points import MapPoint, Where, item_point, place_point
from tapian.search.results import Hit
from tapian.search.tokens import BETWEEN, phrase
from tapian.storage.transaction import Transaction

# Beside the facets: the centuries of the timeline; the names that a pinyin stands for; and the people and places
# that an item takes from another record of its stone, whose changes do not move the item's own datestamp.
CENTURY, READING, BORROWED = "century", "reading", "borrowed"
LANGUAGES = ("zh-hans", "zh-hant", "en")

_TITLES = {title for _, title in terms.TITLES.values()} | {"tp:pinyin", "tp:titlePinyin", "rdfs:label", "skos:altLabel"}
_UNSEARCHED = {"tp:rights", "tp:creditLine", "tp:address"}
_SEARCHED_NODES = (
    "tp:contribution",
    "tp:date",
    "tp:impressionDate",
    "tp:publicationDate",
    "dcterms:temporal",
    "tp:excavationDate",
    "tp:movementDate",
    "tp:entry",
    "tp:seal",
)
_CACHED = 20_000

Said = Mapping[str, list[Value]]


class FacetTerm(NamedTuple):
    """Something that items are filed under."""

    facet: str
    value: str
    parent: str = ""
    labels: str = ""  # JSON, by language
    position: int = 0  # where the values of a facet have an order of their own


class IndexedItem(NamedTuple):
    hit: Hit
    titles: str  # each of these four holds values joined by BETWEEN
    codes: str
    names: str
    texts: str
    values: list[FacetTerm]


class _Filing(NamedTuple):
    """What a concept, an agent or a place gives to every item that names it."""

    label: str
    words: list[str]
    values: list[FacetTerm]  # with no facet yet, since any facet may count them
    readings: tuple[FacetTerm, ...] = ()
    point: MapPoint | None = None


def _first(values: Sequence[str]) -> str:
    return values[0] if values else ""


def _joined(values: Iterable[str]) -> str:
    return BETWEEN.join(dict.fromkeys(values))


def _labels(label: str, **by_language: str) -> str:
    return json.dumps({tag: by_language.get(tag, label) for tag in LANGUAGES}, ensure_ascii=False)


class ItemReader:
    """Reads items during one update. It caches the resources that many records share, up to a bound."""

    def __init__(self, transaction: Transaction) -> None:
        self._transaction = transaction
        self._packed = functools.lru_cache(1000)(self._searched_part)
        self._named = functools.lru_cache(_CACHED)(self._read_named)
        self._concept = functools.cache(_read_concept)

    def _searched_part(self, path: str) -> str | None:
        """Each rubbing of a stone reads it again, so what search has no use for is dropped once."""
        packed = self._transaction.fragments.composed(path)
        return without_links(packed) if packed and path.startswith((INSCRIPTION, ARTIFACT)) else packed

    def read(self, path: str) -> IndexedItem:
        item = PackedGraph(self._packed).resource(path)
        said: defaultdict[str, list[Value]] = defaultdict(list)  # of the copy and its stone together
        for part in dict.fromkeys((item, item.artifact, item.inscription)):
            for name, value in part.graph.statements(part.uri):
                said[name].append(value)
        hit = self._hit(item, said)
        words = _words(item, said)
        filed = self._people_and_places(item, said, words["names"])
        for facet, filing in self._filings(said):
            filed += [FacetTerm(facet, *term[1:]) for term in filing.values]
            words["texts"] += [] if filing.label else filing.words
        for where in Where:
            if point := item_point(where, said, lambda place: self._named(place.uri).point):
                filed.append(FacetTerm(where.facet, point.packed()))
        if hit.start_year is not None and hit.end_year is not None:
            filed += [
                FacetTerm(CENTURY, str(one)) for one in range((hit.start_year - 1) // 100, (hit.end_year + 99) // 100)
            ]
        item.graph.forget()
        return IndexedItem(hit, values=filed, **{column: _joined(found) for column, found in words.items()})

    def _people_and_places(self, item: Resource, said: Said, names: list[str]) -> list[FacetTerm]:
        """Adds the names of all that an item names, also in its nodes, and returns their readings."""
        own, filed = self._transaction.fragments.own_paths(item.uri.rpartition("/")[2]), list[FacetTerm]()
        direct = _resources(said, *said)
        nodes = _resources(said, "tp:contribution", "tp:seal")
        nodes += [share for entry in _resources(said, "tp:entry") for share in entry.resources("tp:contribution")]
        for named in dict.fromkeys([*direct, *(agent for node in nodes for agent in node.resources("tp:agent"))]):
            if named.kind in ("agent", "place"):
                filing = self._named(named.uri)
                names += filing.words
                filed += filing.readings
                if named.uri not in own:
                    filed += [FacetTerm(BORROWED, one.uri) for one in named.resources("tp:within*")]
        return filed

    def _filings(self, said: Said) -> Iterator[tuple[str, _Filing]]:
        for name, facet in facets().items():
            for value in (value for term in facet.terms for value in said.get(term, ())):
                if isinstance(value, Text):
                    # A flag is called by its property's name.
                    names = (
                        ontology.terms()[value.found_under].by_language("rdfs:label")
                        if value.datatype == "xsd:boolean"
                        else {}
                    )
                    yield (
                        name,
                        _Filing(value.value, [], [FacetTerm("", value.value, "", _labels(value.value, **names))]),
                    )
                elif value.kind == "concept":
                    yield name, self._concept(value.concept_id)
                elif value.kind == facet.kind:
                    yield name, self._named(value.uri)

    def _hit(self, item: Resource, said: Said) -> Hit:
        def concepts(name: str) -> tuple[str, ...]:
            return tuple([one.concept_id for one in _resources(said, name)])

        def labels(kind: str, *names: str) -> tuple[str, ...]:
            named = [one for one in _resources(said, *names) if one.kind == kind]
            return tuple(dict.fromkeys([self._named(one.uri).label for one in named]))

        years = [int(year) for year in _texts(said, "tp:startYear") + _texts(said, "tp:endYear")]
        return Hit(
            item.uri,
            item.label,
            item.text("tp:pinyin"),
            "；".join(_texts(said, "tp:dateStatement") or [date.label for date in _resources(said, "tp:date")]),
            min(years, default=None),
            max(years, default=None),
            _first(concepts("tp:dynasty")),
            # The makers of the stone, and not the collectors of the copy.
            tuple(dict.fromkeys([share.label for share in item.inscription.resources("tp:contribution")])),
            concepts("tp:script"),
            concepts("tp:material"),
            concepts("tp:artifactType"),
            labels("place", *terms.STAYS.values()),
            labels("agent", "tp:heldBy"),
            "；".join(_texts(said, "tp:shelfmark")),
            _first([image.uri for image in _resources(said, "tp:image")]),
            impression="；".join(_texts(said, "tp:impression")),
            inscription=_first([one.uri for one in _resources(said, "tp:rubbingOf")]),
        )

    def _read_named(self, path: str) -> _Filing:
        named = PackedGraph(self._packed).resource(path)
        label, readings = named.label, [text.value for text in named.texts("tp:pinyin")]
        names = [label, *(text.value for text in named.texts("skos:altLabel"))]
        people = filter(None, (known_people().get(one.concept_id) for one in named.resources("skos:exactMatch")))
        also = [name for person in people for name in (*person.names, *person.written.romanised)]
        words, own_id = names + readings + also, path.rpartition("/")[2]
        read = tuple(FacetTerm(READING, f"{phrase(one).replace(' ', '')} {phrase(label)}") for one in readings)
        with_reading = f"{label} ({readings[0]})" if readings else label
        if named.kind == "agent":
            named.graph.forget()
            english = next((name for name in names if name.isascii()), with_reading)
            return _Filing(label, words, [FacetTerm("", own_id, "", _labels(label, en=english))], read)
        outer, point = _Filing("", [], []), place_point(named)
        if within := named.resources("tp:within"):
            outer = self._named(within[0].uri)
        elif province := named.resources("tp:province"):
            outer = self._concept(province[0].concept_id)
            if fold(label) in map(fold, concept(province[0].concept_id).labels):
                return _Filing(label, words + outer.words, outer.values, read, point)
        labels = _labels(label, en=with_reading)
        term = FacetTerm("", own_id, outer.values[0].value if outer.values else "", labels)
        # 九成宮碑亭 already says that it is within 九成宮.
        parent = within[0].label if within else ""
        before = outer.label.removesuffix(parent) if fold(label).startswith(fold(parent)) else outer.label
        return _Filing(before + label, words + outer.words, [term, *outer.values], read + outer.readings, point)


def _resources(said: Said, *names: str) -> list[Resource]:
    return [value for name in names for value in said.get(name, ()) if isinstance(value, Resource)]


def _texts(said: Said, name: str) -> list[str]:
    return [value.value for value in said.get(name, ()) if isinstance(value, Text)]


def _words(item: Resource, said: Said) -> dict[str, list[str]]:
    """An item's own words, by the column of the index that holds them."""
    codes = [record.text("dcterms:identifier") for record in item.resources("tp:record")]
    words: dict[str, list[str]] = {"titles": [], "codes": list(filter(None, codes)), "names": [], "texts": []}
    code_terms = _code_terms()
    for name, values in said.items():
        if isinstance(values[0], Text) and name not in _UNSEARCHED:
            column = "titles" if name in _TITLES else "codes" if name in code_terms else "texts"
            words[column] += [value.value for value in values if isinstance(value, Text) and not value.datatype]
    for tie, name in terms.TIES.items():
        for stone in filter(None, (known_stones().get(one.concept_id) for one in _resources(said, name))):
            # 定武蘭亭 is a name of the text, but not of each of its cuttings.
            words["names"] += [stone.title] if tie is Tie.PART else [*stone.names, pinyin(stone.title)]
    for node in _resources(said, *_SEARCHED_NODES):
        words["names" if "#contribution" in node.uri else "texts"].append(node.label)
    words["names"] += [
        share.label for entry in _resources(said, "tp:entry") for share in entry.resources("tp:contribution")
    ]
    return words


@definitions.cached
def _code_terms() -> set[str]:
    return {element.term for element in text_elements().values() if element.is_code}


def _read_concept(concept_id: str) -> _Filing:
    words: dict[str, str] = {}
    values = []
    for member in map(concept, lineage(concept_id)):
        slug, parent = (one.partition("/")[2] for one in (member.id, _first(member.broader)))
        start = int(_first(member.values("tp:startYear")) or 0)
        values.append(FacetTerm("", slug, parent, _labels(member.labels[0], **member.preferred), start))
        words |= {fold(label): label for label in member.preferred.values()}
    return _Filing("", list(words.values()), values)
