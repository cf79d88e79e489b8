"""The register as two SKOS schemes."""

from collections.abc import Iterable, Iterator

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.pinyin import pinyin
from tapian.errors import TapianError
from tapian.model.namespaces import VOCAB
from tapian.rdf.packed import ntriples
from tapian.rdf.statements import PINYIN, TRUE, concept, integer, literal, web_address
from tapian.register import PEOPLE, STONES
from tapian.register.people import KnownPerson, known_people, maker_of
from tapian.register.stones import KnownStone, known_stones

Pair = tuple[str, str | None]

_LABELS = {
    STONES: {"zh-hant": "名碑錄", "zh-hans": "名碑录", "en": "Famous stones"},
    PEOPLE: {"zh-hant": "名家錄", "zh-hans": "名家录", "en": "Famous people"},
}
_DEFINITION = {
    "zh-hans": "拓片目录中常见的名碑与名家。内容由模型标注，各条目注明其佐证；有争议的事项不予收录。",
    "en": "What catalogues of rubbings name most often. The entries are model-labelled, name their witnesses, and"
    " leave out what scholars dispute.",
}
_KINDS = {"text": "tp:KnownText", "group": "tp:KnownGroup"}


def _chinese(predicate: str, texts: Iterable[str]) -> list[Pair]:
    return [(predicate, literal(text, "zh-hant" if HAN.search(text) else "")) for text in texts if text]


def _of_any_entry(entry: KnownStone | KnownPerson, name: str) -> Iterator[Pair]:
    written = entry.written
    yield "rdf:type", "skos:Concept"
    yield "skos:inScheme", concept(entry.id.partition("/")[0])
    yield from _chinese("skos:prefLabel", [name])
    yield from _chinese("rdfs:label", [name])
    yield from _chinese("skos:altLabel", (alias for alias in written.aliases if alias != name))
    yield from (("tp:witness", literal(witness)) for witness in written.witnesses)
    yield "skos:scopeNote", literal(written.note_en, "en") if written.note_en else None
    yield "skos:scopeNote", literal(written.note_zh, "zh-hans") if written.note_zh else None
    for uri in written.matches:
        if not (address := web_address(uri)):
            raise TapianError(
                "{file}: [{slug}] matches must be web addresses, not {uri!r}",
                file=entry.file,
                slug=entry.id.partition("/")[2],
                uri=uri,
            )
        yield "skos:exactMatch", address


def _of_stone(stone: KnownStone) -> Iterator[Pair]:
    written = stone.written
    yield from _of_any_entry(stone, stone.title)
    yield from (("rdf:type", "tp:KnownStone"), ("rdf:type", _KINDS.get(written.kind)))
    yield "tp:pinyin", literal(reading, PINYIN) if (reading := pinyin(stone.title)) else None
    yield from _chinese("tp:sharedTitle", written.shared_titles)
    yield from _chinese("tp:knownDate", [written.date])
    yield "tp:knownYear", integer(stone.year)
    yield from (("tp:otherYear", integer(year + (year < 0))) for year in written.other_years)
    yield "tp:knownDynasty", concept(stone.date.dynasty) if stone.date else None
    yield from (("tp:knownType", concept(stone.type)), ("tp:knownScript", concept(stone.script)))
    yield from _chinese("tp:knownMakers", [written.makers.replace(" ", "")])
    for name in (share.agent.name for share in stone.makers if share.agent):
        yield "tp:knownMaker", concept(person.id) if (person := maker_of(name, stone.spans)) else None
    yield from _chinese("tp:knownOrigin", [written.origin] if stone.origin else [])
    yield from _chinese("tp:knownKeeper", [written.keeper])
    yield from (("tp:knownFace", concept(face)) for face in stone.faces)
    yield "tp:faceOf", concept(stone.monument) if written.carved_with else None
    yield "tp:knownLost", TRUE if written.lost else None
    yield from (("tp:nationalListNumber", integer(number)) for number in written.national_list)


def _of_person(person: KnownPerson) -> Iterator[Pair]:
    written = person.written
    yield from _of_any_entry(person, person.name)
    yield "rdf:type", "tp:KnownPerson"
    yield from (("skos:altLabel", literal(name, "zh-latn")) for name in written.romanised)
    yield from (("tp:knownDynasty", concept(dynasty)) for dynasty in person.dynasties)
    yield from (("tp:birthYear", integer(person.born)), ("tp:deathYear", integer(person.died)))
    yield from _chinese("tp:courtesyName", written.courtesy_names)
    yield from _chinese("tp:artName", written.art_names)
    yield from _chinese("tp:templeName", [written.temple_name])


def _lines(name: str, pairs: Iterable[Pair]) -> list[str]:
    return ntriples(f"/{name}", {("", predicate, value) for predicate, value in pairs if value}, VOCAB)


def entries() -> list[KnownStone | KnownPerson]:
    return [*known_stones().values(), *known_people().values()]


def entry_lines(entry: KnownStone | KnownPerson) -> list[str]:
    return _lines(entry.id, _of_stone(entry) if isinstance(entry, KnownStone) else _of_person(entry))


@definitions.cached
def register_lines() -> list[str]:
    """N-Triples of both schemes."""
    lines = [line for entry in entries() for line in entry_lines(entry)]
    for name, labels in _LABELS.items():
        named: list[Pair] = [("skos:prefLabel", literal(label, language)) for language, label in labels.items()]
        named += [("skos:definition", literal(text, language)) for language, text in _DEFINITION.items()]
        lines += _lines(
            name, [("rdf:type", "skos:ConceptScheme"), *named, *_chinese("rdfs:label", [labels["zh-hant"]])]
        )
    return lines
