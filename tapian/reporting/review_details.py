"""What the review sheet shows of each side of a pair, so that a curator can decide without leaving it."""

from itertools import islice

from tapian.chinese.dates import show_year
from tapian.chinese.vocabulary import concept
from tapian.model.match_keys import INSCRIPTION
from tapian.rdf.packed import PackedGraph, decompress
from tapian.rdf.resource import Resource
from tapian.storage.transaction import Transaction

_OF_A_STONE = (
    "tp:dateStatement",
    "tp:responsibilityStatement",
    "tp:carvingStatement",
    "tp:locationStatement",
    "tp:erectionStatement",
    "tp:excavationStatement",
    "tp:impression",
    "tp:holdingStatement",
    "tp:shelfmark",
)
_WORKS_SHOWN = 3


def sketch(transaction: Transaction, path: str) -> tuple[str, str]:
    """The label of a minted path, and a line of details, from the records that mint it."""
    if not transaction.is_minted(path):
        return "", ""
    if path.startswith(INSCRIPTION):
        record = path.removeprefix(INSCRIPTION)
        keys, copy = transaction.keys(record), _as_prepared(transaction, record, "/rubbing/@")
        parts = (copy, copy.inscription, copy.artifact)
        details = [text.value for name in _OF_A_STONE for part in parts for text in part.texts(name)]
        return keys.label, " · ".join([*details, f"[{keys.source}]"])
    mentions = list(islice(transaction.prepared.mentions(path), _WORKS_SHOWN))
    records = [record for _, record in mentions] or transaction.fragments.records(
        transaction.canonical(path), _WORKS_SHOWN
    )
    named = _as_prepared(transaction, records[0], path)
    dynasties = [concept(mention.dynasty).preferred["zh-hant"] for mention, _ in mentions[:1] if mention.dynasty]
    works = [
        keys.label + ("" if keys.stone.year is None else f" ({show_year(keys.stone.year)})")
        for keys in map(transaction.keys, dict.fromkeys(records))
    ]
    details = [*dynasties, *(text.value for text in named.texts("tp:lifeDates")), *works]
    return " / ".join(text.value for text in named.texts("rdfs:label")), " · ".join(details)


def _as_prepared(transaction: Transaction, record: str, path: str) -> Resource:
    """A resource as one record describes it."""
    prepared = transaction.prepared.get(record)
    return PackedGraph((decompress(prepared.fragments, {}) if prepared else {}).get).resource(path)
