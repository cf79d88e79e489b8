"""Pairs for a curator to look at: likely ones, those that were merged unasked, and those already decided."""

from collections.abc import Iterator
from itertools import groupby, product, starmap
from operator import itemgetter

from tapian.chinese.folding import match_key
from tapian.matching import stones
from tapian.matching.likely_persons import likely_persons
from tapian.matching.likely_stones import likely_stones
from tapian.matching.pairing import Pairing
from tapian.matching.persons import are_one
from tapian.model.match_keys import AGENT, INSCRIPTION
from tapian.register import STONES
from tapian.register.people import bearers
from tapian.storage.decisions import OURSELVES, PERSON_VALUE, RECORD, VALUE, Decision
from tapian.storage.transaction import Transaction
from tapian.translation import Message

STONE_VALUE = f"{VALUE}{STONES}/"


def open_pairs(transaction: Transaction) -> Iterator[Pairing]:
    """The likely pairs that nobody has decided. A record that may be a famous stone is asked about only as that."""
    standing = transaction.decisions.standing()
    decided = {frozenset(transaction.canonical(path) for path in decision[:2]) for decision in standing}
    for pair in (*likely_stones(transaction), *likely_persons(transaction)):
        if frozenset(transaction.canonical(path) for path in pair[:2]) not in decided:
            yield pair
    for record in transaction.prepared.ids():
        for named in transaction.keys(record).entries:
            if named.state == "doubtful":
                yield Pairing(RECORD + record, VALUE + named.entry, "suggested", ("title",), named.against)


def unsettled_decisions(transaction: Transaction) -> Iterator[Pairing]:
    """Decisions that no longer take effect: their records have changed hands, or something parts the two."""
    for decision in transaction.decisions.standing():
        if decision.decided_by in OURSELVES or decision.object.startswith(VALUE):
            continue
        subject, other = (current_path(transaction, path) for path in decision[:2])
        if not (subject and other) or subject == other:
            continue
        is_own = other.startswith("/")
        if (subject, other) == decision[:2]:
            is_unmet = is_own and decision.verdict == "same" and len({*map(transaction.canonical, decision[:2])}) > 1
        else:
            sides = (transaction.identities.merged_with(path) for path in (subject, other))
            is_unmet = not any(starmap(transaction.decisions.stands, product(*sides)))
            is_unmet &= not is_own or (transaction.canonical(subject) == transaction.canonical(other)) != (
                decision.verdict == "same"
            )
        if is_unmet:
            agreeing, against = _evidence(transaction, subject, other)
            earlier = (f"was {decision.verdict}", *agreeing)
            label = "" if is_own else decision.authority
            yield Pairing(subject, other, "conflict", earlier, against, None, "", *decision[5:], object_label=label)


def current_path(transaction: Transaction, path: str) -> str | None:
    """The path itself while a record mints it; else where it leads now, if anywhere."""
    if not path.startswith("/") or path.startswith(VALUE) or transaction.is_minted(path):
        return path
    successor = transaction.resources.published_as(path)
    return successor if transaction.is_minted(successor) and successor[:4] == path[:4] else None


def merged_groups(transaction: Transaction) -> Iterator[list[Pairing]]:
    """What was merged unasked: a row for each member, against the register's entry or another member."""
    by_hand = {path for one in transaction.decisions.standing() if one.object.startswith("/") for path in one[:2]}
    for leader, merges in groupby(transaction.identities.merges(), itemgetter(1)):
        first, *rest = [leader, *(path for path, _ in merges)]
        rows = [_merged(transaction, first, rest[0]), *(_merged(transaction, path, first) for path in rest)]
        if rows := [row for row in rows if not {*row[:2]} <= by_hand]:
            yield rows


def _merged(transaction: Transaction, path: str, other: str) -> Pairing:
    record = path.removeprefix(INSCRIPTION)
    if path.startswith(INSCRIPTION) and (entry := transaction.keys(record).stone.entry):
        return Pairing(RECORD + record, VALUE + entry, "merged", ("register",))
    return Pairing(path, other, "merged", *_evidence(transaction, path, other))


def decided_pairs(transaction: Transaction) -> Iterator[Pairing]:
    """Decisions on other values than a stone or a person are in the sheet of values."""
    for decision in transaction.decisions.standing():
        is_value = decision.object.startswith(VALUE) and not decision.object.startswith((STONE_VALUE, PERSON_VALUE))
        if decision.verdict and not is_value and transaction.is_minted(decision.subject):
            subject, other, _, decided_by, score, authority, licence = decision
            agreeing, against = _evidence(transaction, subject, other)
            yield Pairing(subject, other, decision.verdict, agreeing, against, score, decided_by, authority, licence)


def namings_of_person(transaction: Transaction, name: str) -> Iterator[Pairing]:
    """Each record that names a person, by any of the names that the register knows, for a curator to set apart."""
    mentions = transaction.mentions
    for key in sorted({match_key(name), *(key for person in bearers(name) for key in mentions.names_of(person.id))}):
        apart = transaction.decisions.records_apart(key)
        for record in dict.fromkeys(one.record for one in sorted(mentions.bearers(key), key=lambda one: one.year or 0)):
            yield Pairing(RECORD + record, PERSON_VALUE + key, "different" if record in apart else "merged", ("name",))


def objection(transaction: Transaction, decision: Decision) -> str | None:
    """Why a decision cannot be carried out, if it cannot."""
    subject, other = decision.subject, decision.object
    if decision.verdict is None:
        return None
    if other.startswith(VALUE):
        return None if transaction.is_minted(subject) else Message("{subject} is not in the catalogue", subject=subject)
    if missing := [path for path in (subject, other) if path.startswith("/") and not transaction.is_minted(path)]:
        return Message("{missing} is not in the catalogue", missing=missing[0])
    if not other.startswith("/"):
        return None if subject.startswith((AGENT, "/place/")) else Message("only agents and places link to authorities")
    if subject == other:
        return Message("both sides name the same thing")
    if subject.startswith(INSCRIPTION) and other.startswith(INSCRIPTION):
        recut = "carving" in _evidence(transaction, subject, other)[1]
        return Message("a recut is never merged with its original") if recut and decision.verdict == "same" else None
    persons = all(map(transaction.mentions.name_key, (subject, other)))
    return None if persons else Message("only two inscriptions, or two people, can be merged")


def _evidence(transaction: Transaction, one: str, other: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    if not (one.startswith(INSCRIPTION) and transaction.is_minted(one) and transaction.is_minted(other)):
        a, b = map(transaction.mentions.person, (one, other))
        return () if not (a and b) else ("name",) if a.name_key == b.name_key else ("register",) * are_one(a, b), ()
    first, second = (transaction.keys(path.removeprefix(INSCRIPTION)).stone for path in (one, other))
    return tuple(stones.agreements(first, second)), tuple(stones.differences(first, second))
