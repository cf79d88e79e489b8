"""A date that a clause gives, as a claim."""

from collections.abc import Iterator
from dataclasses import replace

from tapian.english.clauses import Clause
from tapian.english.dates.reading import RUBBED, FoundDate
from tapian.model.claims import Claim
from tapian.model.values import ConceptId

_FIRST_RUBBINGS = 581  # rubbings older than the Sui are not known, so an earlier date is the stone's


def date_claim(found: FoundDate, clause: Clause, words: str, basis: ConceptId | None = None) -> Iterator[Claim]:
    """A date that is only approximate is published as such. One that is questioned, or contradicts itself, is not."""
    if date := found.date:
        is_doubtful = found.parts.is_questioned or (date.doubtful and not found.parts.is_approximate)
        date = replace(date, basis=basis, of_rubbing=basis == RUBBED) if basis else date
        yield Claim(date, words, is_doubtful or clause.doubts(found.end))


def rubbing_claim(found: FoundDate, clause: Clause, words: str) -> Iterator[Claim]:
    if found.date and (found.date.end_year is None or found.date.end_year >= _FIRST_RUBBINGS):
        yield from date_claim(found, clause, words, RUBBED)
