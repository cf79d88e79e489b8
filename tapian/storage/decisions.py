"""Decisions that two things are the same, or different. They outlive any import, and can be taken back."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from tapian.model.match_keys import INSCRIPTION
from tapian.storage.schema import Tables

RECORD, VALUE = "/record/", "/value/"  # before a record's id, and before the key of a claim
PERSON_VALUE = f"{VALUE}person/"  # before a name: `different` sets the record's person apart from all of that name

BY_MATCHER, BY_NUMBER = OURSELVES = ("tapian match", "authority number in the record")

Verdict = Literal["same", "different"]


class Decision(NamedTuple):
    """About a minted path and either another of its kind or, for an agent or a place, an authority's URI.

    A decision on a value that no field states is about a record's path and the value's: `same` accepts the value.
    """

    subject: str
    object: str
    verdict: Verdict | None  # none takes an earlier decision back
    decided_by: str = ""
    score: float | None = None
    authority: str = ""
    licence: str = ""


_COLUMNS = ", ".join(Decision._fields)


_PAIR = "(subject = ?1 AND object = ?2 OR subject = ?2 AND object = ?1)"


class Decisions(Tables):
    def _found(self, rest: str, *parameters: object) -> list[Decision]:
        return list(map(Decision._make, self._rows(f"SELECT {_COLUMNS} FROM {rest}", *parameters)))

    def on_values(self, record: str) -> tuple[tuple[str, bool], ...]:
        """Whether a curator has accepted each claim of a record, by the claim's key."""
        found = self._found("standing_decision WHERE subject = ?", RECORD + record)
        return tuple((one.object.removeprefix(VALUE), one.verdict == "same") for one in found)

    def dirty_with_values(self) -> list[tuple[str, str]]:
        """The id and source of each record whose values may have to change, for what a curator has ever decided."""
        dirty, start = "IN (SELECT record FROM dirty_record)", len(INSCRIPTION) + 1
        return self._rows(
            f"""SELECT id, source FROM decision CROSS JOIN record ON id = substr(subject, {len(RECORD) + 1})
                WHERE subject GLOB '{RECORD}*' AND id {dirty}
                UNION SELECT id, source FROM decision CROSS JOIN record ON id = substr(subject, {start})
                WHERE subject GLOB '{INSCRIPTION}*' AND (id {dirty} OR substr(object, {start}) {dirty})"""
        ).fetchall()

    def records_apart(self, name_key: str) -> set[str]:
        """The records whose person of this name a curator has set apart."""
        found = self._found("standing_decision WHERE object = ? AND verdict = 'different'", PERSON_VALUE + name_key)
        return {one.subject.removeprefix(RECORD) for one in found}

    def is_decided(self, path: str) -> bool:
        """Whether a decision stands on this path that a curator made."""
        either = f"subject = ?1 UNION ALL SELECT {_COLUMNS} FROM standing_decision WHERE object = ?1"
        return any(one.decided_by not in OURSELVES for one in self._found(f"standing_decision WHERE {either}", path))

    def standing(self) -> list[Decision]:
        return self._found("standing_decision ORDER BY number")

    def about(self, path: str) -> list[Decision]:
        """The standing decisions between this path and another of the site."""
        either = f"subject = ?1 AND object LIKE '/%' UNION SELECT {_COLUMNS} FROM standing_decision WHERE object = ?1"
        return self._found(f"standing_decision WHERE {either}", path)

    def authority_links(self, path: str) -> list[Decision]:
        return self._found("standing_decision WHERE subject = ? AND verdict = 'same' AND object NOT LIKE '/%'", path)

    def last_on_authorities(self) -> list[Decision]:
        """The last word on each link to an authority. A rollback that took one back in nobody's name is no word."""
        return self._found(
            """decision
               WHERE number IN (SELECT max(number) FROM decision WHERE object NOT LIKE '/%' GROUP BY subject, object)
               AND NOT (verdict IS NULL AND coalesce(decided_by, '') = ''
                        AND release IN (SELECT number FROM release WHERE action LIKE 'rollback%'))
               ORDER BY number"""
        )

    def stands(self, subject: str, other: str) -> bool:
        return bool(self._found(f"standing_decision WHERE {_PAIR}", subject, other))

    def last_number(self) -> int:
        return int(self._value("SELECT max(number) FROM decision") or 0)

    def last_by_a_curator(self, subject: str, other: str) -> tuple[int, Verdict | None]:
        """The number and the verdict of the last word on a pair; 0 if there is none."""
        rows = self._rows(
            f"SELECT number, verdict, decided_by FROM decision WHERE {_PAIR} ORDER BY 1 DESC", subject, other
        )
        return next(((number, verdict) for number, verdict, by in rows if by not in OURSELVES), (0, None))

    def last_release(self, subject: str, other: str) -> int | None:
        """The release in which a pair was last decided, if it ever was."""
        release: int | None = self._value(f"SELECT max(release) FROM decision WHERE {_PAIR}", subject, other)
        return release

    def as_of(self, release: int) -> Iterator[Decision]:
        """Each pair that was decided after a release, as it stood then."""
        for pair in self._rows("SELECT DISTINCT subject, object FROM decision WHERE release > ?", release).fetchall():
            then = self._found(f"decision WHERE release <= ?3 AND {_PAIR} ORDER BY number DESC LIMIT 1", *pair, release)
            yield then[0] if then else Decision(pair[0], pair[1], None)

    def add(self, decision: Decision, release: int) -> bool:
        """Store a decision, unless its verdict stands already. Returns whether it was stored."""
        standing = [one[2:4] for one in self._found(f"standing_decision WHERE {_PAIR}", *decision[:2])]
        if standing == [decision[2:4]] or (not standing and decision.verdict is None):
            return False
        self._rows(f"INSERT INTO decision (release, {_COLUMNS}) VALUES (?{', ?' * 7})", release, *decision)
        return True
