"""What the review sheet shows of each side of a pair, so that a curator can decide without leaving it."""

from itertools import islice
from typing import NamedTuple

from tapian.chinese.dates import show_year
from tapian.chinese.vocabulary import concept
from tapian.model.match_keys import INSCRIPTION
from tapian.rdf.packed import PackedGraph, split_record
from tapian.rdf.resource import Resource
from tapian.register.stones import known_stones
from tapian.storage.decisions import PERSON_VALUE, RECORD, VALUE
from tapian.storage.transaction import Transaction

_OF_A_STONE = (
    "tp:dateStatement",
    "tp:responsibilityStatement",
    "tp:carvingStatement",
    "tp:locationStatement",
    "tp:erectionStatement",
    "tp:excavationStatement",
)
_WORKS_SHOWN = 3
_LONGEST_SUMMARY = 400


class Sketch(NamedTuple):
    """The fields after `details` are a record's own, and each has a column."""

    label: str = ""
    details: str = ""
    date: str = ""
    size: str = ""
    holder: str = ""
    summary: str = ""
    image: str = ""
    grounds: str = ""  # all its words that could tell it from another of its title


def sketch(transaction: Transaction, path: str) -> Sketch:
    """A minted path as the records that mint it describe it; or a value that stands for a stone or a person."""
    if path.startswith(PERSON_VALUE):
        name_key = path.removeprefix(PERSON_VALUE)
        paths = list(transaction.mentions.persons(name_key))
        return Sketch(sketch(transaction, paths[0]).label if paths else name_key)
    if path.startswith(VALUE):
        return _of_entry(path.removeprefix(VALUE))
    if not transaction.is_minted(path):
        return Sketch()
    if path.startswith((INSCRIPTION, RECORD)):
        return _of_record(transaction, path.rpartition("/")[2])
    return _of_name(transaction, path)


def _of_entry(entry: str) -> Sketch:
    if not (stone := known_stones().get(entry)):
        return Sketch(entry)
    written = stone.written
    facts = (written.date, written.script, written.makers, written.origin, written.keeper, written.note_zh)
    details = " · ".join(filter(None, facts))
    return Sketch(stone.title, details, grounds=details)


def _of_record(transaction: Transaction, record: str) -> Sketch:
    keys = transaction.keys(record)
    copy = _as_prepared(transaction, record, f"/{keys.kind}/@")
    parts = dict.fromkeys((copy, copy.inscription, copy.artifact))

    def said(*names: str) -> str:
        return " · ".join(text.value for name in names for part in parts for text in part.texts(name))

    date = said("tp:dateStatement") or "；".join(one.label for one in copy.inscription.resources("tp:date"))
    size = said("tp:size", "tp:extent") or said("tp:physicalDescription")
    summary = said("dcterms:abstract", "tp:openingTitle", "tp:artifactNote", "tp:note", "tp:transcription")
    holder = said("tp:holdingStatement") or " · ".join(one.label for one in copy.resources("tp:heldBy"))
    addresses = (one.uri for name in ("tp:image", "tp:iiifManifest") for one in copy.resources(name))
    details = " · ".join(filter(None, [said(*_OF_A_STONE, "tp:impression", "tp:shelfmark"), f"[{keys.source}]"]))
    grounds = " ".join(filter(None, (said(*_OF_A_STONE), size, summary)))
    return Sketch(keys.label, details, date, size, holder, summary[:_LONGEST_SUMMARY], next(addresses, ""), grounds)


def _of_name(transaction: Transaction, path: str) -> Sketch:
    mentions = list(islice(transaction.mentions.of(path), _WORKS_SHOWN))
    records = [record for _, record in mentions] or transaction.fragments.records(
        transaction.canonical(path), _WORKS_SHOWN
    )
    named = _as_prepared(transaction, records[0], transaction.mentions.minted(path))
    dynasties = [concept(mention.dynasty).preferred["zh-hant"] for mention, _ in mentions[:1] if mention.dynasty]
    works = [
        keys.label + ("" if keys.stone.year is None else f" ({show_year(keys.stone.year)})")
        for keys in map(transaction.keys, dict.fromkeys(records))
    ]
    details = " · ".join([*dynasties, *(text.value for text in named.texts("tp:lifeDates")), *works])
    return Sketch(" / ".join(text.value for text in named.texts("rdfs:label")), details, grounds=details)


def _as_prepared(transaction: Transaction, record: str, path: str) -> Resource:
    """A resource as one record describes it."""
    prepared = transaction.prepared.get(record)
    return PackedGraph((split_record(prepared.fragments, {}) if prepared else {}).get).resource(path)
