"""Decisions that two things are the same, or different. They outlive any import, and can be taken back."""

import sqlite3
from typing import Literal, NamedTuple

from tapian.catalogue.database import column
from tapian.catalogue.identities import INSCRIPTION, canonical
from tapian.catalogue.ledger import Ledger

Verdict = Literal["same", "different"]


class Decision(NamedTuple):
    """About a minted path and either another of its kind or, for an agent or a place, an authority's URI."""

    subject: str
    object: str
    verdict: Verdict | None  # none takes an earlier decision back
    decided_by: str = ""
    score: float | None = None
    authority: str = ""
    licence: str = ""


_COLUMNS = ", ".join(Decision._fields)


def standing_decisions(db: sqlite3.Connection) -> list[Decision]:
    return [Decision._make(row) for row in db.execute(f"SELECT {_COLUMNS} FROM standing_decision ORDER BY number")]


def decide(ledger: Ledger, decision: Decision) -> bool:
    """Store a decision, unless its verdict stands already. Returns whether it was stored."""
    db, pair = ledger.db, decision[:2]
    standing = db.execute(
        """SELECT verdict, decided_by FROM standing_decision
           WHERE subject = ?1 AND object = ?2 OR subject = ?2 AND object = ?1""",
        pair,
    ).fetchone()
    if standing == (decision.verdict, decision.decided_by) or (standing is None and decision.verdict is None):
        return False
    db.execute(f"INSERT INTO decision (release, {_COLUMNS}) VALUES (?,?,?,?,?,?,?,?)", (ledger.release, *decision))
    for path in pair:
        if path.startswith(INSCRIPTION):
            ledger.mark("record", [path.removeprefix(INSCRIPTION)])
        elif path.startswith("/"):
            ledger.mark("person", column(db, "SELECT name_key FROM mention WHERE path = ? LIMIT 1", path))
            db.execute("INSERT OR IGNORE INTO dirty_path (path) VALUES (?)", (canonical(db, path),))
    return True


def restore_decisions(ledger: Ledger, release: int) -> None:
    """Put every decision that was made after a release back as it then stood."""
    db = ledger.db
    for pair in db.execute("SELECT DISTINCT subject, object FROM decision WHERE release > ?", (release,)).fetchall():
        then = db.execute(
            f"""SELECT {_COLUMNS} FROM decision WHERE release <= ?3
                AND (subject = ?1 AND object = ?2 OR subject = ?2 AND object = ?1) ORDER BY number DESC""",
            (*pair, release),
        ).fetchone()
        ledger.report.decided += decide(ledger, Decision._make(then) if then else Decision(pair[0], pair[1], None))
