"""Reads the clauses of a sentence in order."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tapian.chinese.notes.artifact import implied_material, read_commemorated, read_faces, read_material, read_type
from tapian.chinese.notes.carving import read_carving, read_survival, suspected_carving
from tapian.chinese.notes.clauses import NoteClause, clause_at
from tapian.chinese.notes.dates import read_bare_date, read_date, read_listed_place, whole_date
from tapian.chinese.notes.following import follow_topic, take_subject
from tapian.chinese.notes.impression import read_impression, read_mounting
from tapian.chinese.notes.makers import read_makers
from tapian.chinese.notes.places import read_places
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import OTHERS, NoteValue
from tapian.chinese.notes.words import has, pattern, words
from tapian.chinese.notes.writing import read_writing, writing_span
from tapian.chinese.term_lists import KANA_OR_HANGUL
from tapian.model.claims import Claim
from tapian.model.values import HistoricalDate

_LONGEST_CLAUSE = 60
_MOST_CUTS = 4
# The first reader that understands the whole of a clause has it.
_READERS = (
    *(read_carving, read_survival, read_faces, read_type, read_material, read_impression, read_mounting),
    *(read_commemorated, read_date, read_places, read_makers, read_listed_place),
)
# Where an unpunctuated note may start a new clause: 歐陽詢正書|碑在京兆府.
_CUT = "(?<=[书额盖立刻撰葬])|(?<=姓名)|(?<=出土)|、"


class NoteClaim(NamedTuple):
    claim: Claim
    of_original: bool  # said of 原石, which is another stone if this one is a recut
    has_subject: bool

    def doubted(self) -> "NoteClaim":
        return self._replace(claim=self.claim._replace(doubtful=True))


def read_sentence(note: str, clauses: list[NoteClause], state: NoteState) -> list[NoteClaim]:
    found: list[NoteClaim] = []
    is_reported = after_report = False
    for clause, values in _read_clauses(note, clauses, state):
        is_rival = bool(pattern("<rivals>").match(clause.whole_folded))
        if pattern("[此其]?说?[恐疑似实]?<refutations>[也矣]?").fullmatch(clause.whole_folded):
            found = found if after_report else _taken_back(found, clause)
        elif is_rival and found:
            found = [one.doubted() if one.claim.words == found[-1].claim.words else one for one in found]
        is_reported |= is_rival
        claims = list(_claims(clause, values, state, clause.hedged or is_reported))
        found += [NoteClaim(claim, state.of_original, clause.subject is not None) for claim in claims]
        hints = implied_material(clause, claims) if values else suspected_carving(clause, state)
        found += [NoteClaim(claim, state.of_original, has_subject=False) for claim in hints]
        follow_topic(clause, bool(values), claims, state)
        is_reported |= not values and bool(pattern("<reports>$").search(clause.folded))
        is_reported |= clause.hedged and not clause.folded
        after_report = not values and bool(pattern(".[云曰谓]..").search(clause.folded))  # 某人題云某某書，不足據
    return found


def _taken_back(found: list[NoteClaim], refutation: NoteClause) -> list[NoteClaim]:
    """或疑偽刻，非是 settles the suspicion. Anything else that is taken back goes to a curator."""
    is_denial = pattern("<flat_refutations>").fullmatch(refutation.whole_folded)
    if is_denial and found and found[-1].claim.doubtful and found[-1].claim.value == "carving/forged":
        return found[:-1]
    return [one.doubted() for one in found]


def _claims(clause: NoteClause, values: list[NoteValue], state: NoteState, hedged: bool) -> Iterator[Claim]:
    for value, sure_under, quoted in values:
        if state.topic in sure_under or state.topic not in OTHERS:
            yield Claim(value, quoted or clause.whole, hedged or state.topic not in sure_under)


def _read_clauses(
    note: str, clauses: list[NoteClause], state: NoteState
) -> Iterator[tuple[NoteClause, list[NoteValue]]]:
    """Each clause with what it says. The caller follows the topic between one and the next."""
    pending = clauses[::-1]
    while pending:
        clause = pending.pop()
        take_subject(clause, state, opens_sentence=clause is clauses[0])
        if len(clause.whole) > _LONGEST_CLAUSE or KANA_OR_HANGUL.search(clause.whole):
            yield clause, []
        elif span := writing_span(clause):
            yield clause, list(read_writing(note[span[0] : _end_of_writing(clause, span[1], pending)], state))
        elif values := _read(clause, state):
            yield clause, values
        elif clause.text and (date := whole_date(clause.text, state)):
            yield from _read_after_date(note, clause, date, pending, state)
        elif halves := _cut(note, clause, state):
            pending += halves[::-1]
        else:
            yield clause, []


def _end_of_writing(clause: NoteClause, end: int, pending: list[NoteClause]) -> int:
    """Takes the clauses that go on with the layout, since their counts belong to the part last named."""
    while end == clause.end and pending and not pending[-1].hedged and len(pending[-1].whole) <= _LONGEST_CLAUSE:
        span = writing_span(pending[-1])
        if not span or span[0] != pending[-1].start or span[1] != pending[-1].end:
            break
        clause, end = pending.pop(), span[1]
    return end


def _read(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    remark = pattern(r"(?<=..)\([^()0-9]*\)$").search(clause.folded)
    for part in (clause, clause.part(0, remark.start())) if remark else (clause,):
        for reader in _READERS if part.folded else ():
            if values := reader(part, state):
                return values
    return []


def _read_after_date(
    note: str, clause: NoteClause, date: HistoricalDate, pending: list[NoteClause], state: NoteState
) -> Iterator[tuple[NoteClause, list[NoteValue]]]:
    """A date alone belongs to the event after it (1952年，西安出土), and else to the stone."""
    following = pending[-1] if pending else None
    if following is None or writing_span(following) or has("sure_roles", following.folded[-2:]):
        yield clause, read_bare_date(date, state)
        return
    pending.pop()
    take_subject(following, state)
    joined = following._replace(
        start=clause.start,
        whole=note[clause.start : following.end],
        text=clause.text + following.text,
        folded=clause.folded + following.folded,
        hedged=clause.hedged or following.hedged,
    )
    is_readable = len(joined.text) <= _LONGEST_CLAUSE and not KANA_OR_HANGUL.search(joined.text)
    values = _read(joined, state) if is_readable else []
    yield (joined, values) if values else (following, [])


def _cut(note: str, clause: NoteClause, state: NoteState) -> list[NoteClause]:
    """The two values that a clause runs together, if each can be read."""
    cuts = [cut for cut in pattern(_CUT).finditer(clause.whole_folded) if 1 < cut.start() < len(clause.whole) - 1]
    for cut in reversed(cuts[:_MOST_CUTS]):
        spans = (clause.start, clause.start + cut.start()), (clause.start + cut.end(), clause.end)
        halves = [clause_at(note, *span, state.context.title) for span in spans]
        if all(_is_understood(half, state) for half in reversed(halves)):
            return [half._replace(hedged=clause.hedged) for half in halves]
    return []


def _is_understood(clause: NoteClause, state: NoteState) -> bool:
    return bool(writing_span(clause) or clause.folded in words("descriptions") or _read(clause, replace(state)))
