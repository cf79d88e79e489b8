"""What curators have said about links to authorities. The matcher never goes against it."""

import sqlite3
from collections import defaultdict

from tapian.catalogue.database import column
from tapian.catalogue.decisions import Decision, decide
from tapian.catalogue.identities import canonical
from tapian.catalogue.ledger import Ledger
from tapian.catalogue.suggestions import is_minted

BY_MATCHER, BY_NUMBER = OURSELVES = ("tapian match", "authority number in the record")

Rulings = dict[str, dict[str, Decision]]  # by the path that the subject has now, and by the authority's URI


def curators_rulings(db: sqlite3.Connection) -> Rulings:
    """The last word on each pair, where it is a curator's. One without a verdict undid a link."""
    found: Rulings = defaultdict(dict)
    rollbacks = set(column(db, "SELECT number FROM release WHERE action LIKE 'rollback%'"))
    for release, *fields in db.execute(
        f"""SELECT release, {", ".join(Decision._fields)} FROM decision
            WHERE number IN (SELECT max(number) FROM decision WHERE object NOT LIKE '/%' GROUP BY subject, object)
            ORDER BY number"""
    ):
        ruling = Decision._make(fields)
        # A rollback takes decisions back in nobody's name, and rules on nothing.
        if ruling.decided_by not in OURSELVES and (ruling.verdict or ruling.decided_by or release not in rollbacks):
            found[_published(db, ruling.subject)][ruling.object] = ruling
    return found


def _published(db: sqlite3.Connection, path: str) -> str:
    seen = set()
    while path not in seen:
        seen.add(path)
        path = canonical(db, path)
        path = next(iter(column(db, "SELECT successor FROM resource WHERE path = ?", path)), None) or path
    return path


def carry_over(ledger: Ledger, rulings: Rulings) -> int:
    """Repeat each link whose person a correction has moved to another path. Returns how many there were."""
    return sum(
        decide(ledger, ruling._replace(subject=path))
        for path, ruled in rulings.items()
        for ruling in ruled.values()
        if ruling.verdict == "same" and canonical(ledger.db, ruling.subject) != path and is_minted(ledger, path)
    )
