"""What the review sheet shows of each side of a pair, so that a curator can decide without leaving it."""

import pyoxigraph as ox

from tapian.catalogue.database import column
from tapian.catalogue.drafts import decompress
from tapian.catalogue.identities import INSCRIPTION, canonical
from tapian.catalogue.ledger import Ledger
from tapian.catalogue.suggestions import is_minted
from tapian.chinese.dates import show_year
from tapian.chinese.vocabulary import concept
from tapian.rdf.statements import Fragments, unpack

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


def sketch(ledger: Ledger, path: str) -> tuple[str, str]:
    """The label of a minted path, and a line of details, from the records that mint it."""
    if not is_minted(ledger, path):
        return "", ""
    db = ledger.db
    if path.startswith(INSCRIPTION):
        record = path.removeprefix(INSCRIPTION)
        facts, draft = ledger.facts(record), _draft(ledger, record)
        details = [text for predicate in _OF_A_STONE for text in _texts(draft, predicate)]
        return facts.label, " · ".join([*details, f"[{facts.source}]"])
    records = column(db, "SELECT DISTINCT record FROM mention WHERE path = ? LIMIT ?", path, _WORKS_SHOWN) or column(
        db, "SELECT record FROM fragment WHERE path = ? LIMIT ?", canonical(db, path), _WORKS_SHOWN
    )
    said = {path: _draft(ledger, records[0]).get(path, set())}
    dynasties = column(db, "SELECT dynasty FROM mention WHERE path = ? AND dynasty != '' LIMIT 1", path)
    works = [
        facts.label + ("" if facts.stone.year is None else f" ({show_year(facts.stone.year)})")
        for facts in map(ledger.facts, records)
    ]
    details = [*[concept(dynasty).preferred["zh-hant"] for dynasty in dynasties], *_texts(said, "tp:lifeDates"), *works]
    return " / ".join(_texts(said, "rdfs:label")), " · ".join(details)


def _draft(ledger: Ledger, record: str) -> Fragments:
    (draft,) = ledger.db.execute("SELECT fragments FROM draft WHERE record = ?", (record,)).fetchone()
    return {path: unpack("\n".join(lines)) for path, lines in decompress(draft, {})}


def _texts(fragments: Fragments, predicate: str) -> list[str]:
    literals = sorted(o for statements in fragments.values() for s, p, o in statements if p == predicate and not s)
    lines = "".join(f"<urn:s> <urn:p> {literal} .\n" for literal in literals)
    return [quad.object.value for quad in ox.parse(lines, ox.RdfFormat.N_TRIPLES)]
