"""Gives each scan to the published record that it belongs to now, and says so in that record's statements."""

from collections import defaultdict
from collections.abc import Iterable

from tapian.model.pictures import Picture, manifest_path, stated_size
from tapian.rdf.packed import pack, unpack
from tapian.storage.decisions import RECORD
from tapian.storage.scans import Scan
from tapian.storage.transaction import Transaction


def assign_pictures(transaction: Transaction, scans: Iterable[Scan]) -> None:
    shown: defaultdict[str, dict[Picture, None]] = defaultdict(dict)
    for scan in scans:
        if record := _heir(transaction, scan.record):
            shown[record][Picture(scan.picture, scan.width, scan.height)] = None
    transaction.pictures.put({record: list(pictures) for record, pictures in shown.items()})


def _heir(transaction: Transaction, record: str) -> str | None:
    """The record itself, or the one that has taken over its URIs. None if it is withdrawn."""
    seen = set()
    while record not in transaction.prepared:
        seen.add(record)
        record = (transaction.resources.next_successor(RECORD + record) or "").removeprefix(RECORD)
        if not record or record in seen:
            return None
    return record


def with_pictures(transaction: Transaction, record: str, packed: str) -> str:
    """A packed item with its manifest, if there is something to put in one, and with its first scan as its image."""
    manifest = ("", "tp:iiifManifest", manifest_path(record))
    if pictures := transaction.pictures.of(record):
        return pack(unpack(packed) | {manifest, ("", "tp:image", pictures[0].image_path)})
    if "tp:image" not in packed:
        return packed
    statements = unpack(packed)
    sizes = [stated_size(value[1:-1]) for _, predicate, value in statements if predicate == "tp:image"]
    has_its_own = any(predicate == "tp:iiifManifest" for _, predicate, _ in statements)
    return pack(statements | {manifest}) if sizes and all(sizes) and not has_its_own else packed
