"""Reads the decisions in a review sheet, whichever release wrote it."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from tapian import definitions
from tapian.chinese.folding import match_key
from tapian.errors import TapianError
from tapian.model.findings import holds_back
from tapian.model.source import Location, Row
from tapian.rdf.statements import web_address
from tapian.readers import read
from tapian.readers.sheet_words import says
from tapian.storage.decisions import VALUE, Decision, Verdict

_OWN_URI = re.compile(r"(.*?)(/(?:inscription|agent|place|record)/[a-z2-7]+|/value/.+)")
_VERDICTS: dict[str, Verdict | None] = {
    "same": "same",
    "different": "different",
    "undo": None,
    "accept": "same",
    "reject": "different",
}
_FOR_THE_GROUP = {"all_same": "same", "all_different": "different"}

_MOST_PARTED = 50  # each pair of them is a decision

Cells = dict[str, str]  # by the names of their columns


class Decided(NamedTuple):
    location: Location
    decision: Decision
    stamp: float  # the number of the catalogue's last decision when the row was written


class _Answer(NamedTuple):
    location: Location
    word: str
    pair: Decision  # as yet without a verdict
    stamp: float

    @property
    def is_of_a_value(self) -> bool:
        return self.pair.object.startswith(VALUE)

    def decided(self, partner: str = "") -> Decided:
        decision = self.pair._replace(object=partner or self.pair.object, verdict=_VERDICTS[self.word])
        return Decided(self.location, decision, self.stamp)


def sheet_words(table: str) -> dict[str, str]:
    return definitions.merged_table("service/report/review.toml", table)


@definitions.cached
def _by_any_word(table: str) -> dict[str, str]:
    """A table's names, by the whole of each text and by its English or its Chinese half."""
    halves = {name: (text, *text.rsplit(" ", 1)) for name, text in sheet_words(table).items()}
    return {match_key(word): name for name, words in halves.items() for word in words}


def read_rows(file: Path) -> Iterator[tuple[Location, Cells]]:
    headers = _by_any_word("headers")
    # A catalogue's headers are let through, so that it is refused as no review sheet and not as unreadable.
    for reading in read(file, is_header=lambda text: match_key(text) in headers or says(text, "name_header")):
        if holds_back(reading.findings):
            raise TapianError(
                "{location}: {cause}", location=reading.location, cause=reading.findings[0].problem.cause.en
            )
        if reading.record is not None:
            row = reading.record.cells if isinstance(reading.record, Row) else ()
            cells = {headers.get(match_key(header), ""): value for header, value in row}
            if not {"decision", "a_uri", "b_uri"} <= cells.keys():
                raise TapianError(
                    "{location}: not the columns of the sheet that `tapian review export` writes",
                    location=reading.location,
                )
            yield reading.location, cells


def decisions_in(rows: list[tuple[Location, Cells]], decided_by: str) -> Iterator[Decided]:
    groups = defaultdict(list)
    for number, (location, cells) in enumerate(rows):
        groups[cells.get("group") or number].append((location, cells))
    for name, group in groups.items():
        if any(cells["decision"] for _, cells in group):
            answers = [_answer(location, cells, decided_by) for location, cells in group]
            if isinstance(name, int) and answers[0].word in _FOR_THE_GROUP:
                raise TapianError(
                    "{location}: this row is in no group; write same or different", location=answers[0].location
                )
            yield from _of_group(answers)


def _answer(location: Location, cells: Cells, decided_by: str) -> _Answer:
    word = _by_any_word("decisions").get(match_key(cells["decision"])) if cells["decision"] else ""
    if word is None:
        raise TapianError(
            "{location}: the decision must be same, different, all same, all different, accept, reject or "
            "undo (相同、不同、整组相同、整组不同、采用、剔除、撤销), not {decision!r}",
            location=location,
            decision=cells["decision"],
        )
    subject, other = _OWN_URI.fullmatch(cells["a_uri"]), _OWN_URI.fullmatch(cells["b_uri"])
    if not subject or not web_address(cells["b_uri"]):
        raise TapianError("{location}: the URIs are not as `tapian review export` wrote them", location=location)
    # Another Tapian site may be the authority, so only the subject's own base marks a path as ours.
    target = unquote(other[2]) if other and other[1] == subject[1] else cells["b_uri"]
    score = float(cells["score"]) if cells.get("score", "").isdecimal() else None
    provenance = cells.get("authority", ""), cells.get("licence", "")
    return _Answer(location, word, Decision(subject[2], target, None, decided_by, score, *provenance), _stamp(cells))


def _stamp(cells: Cells) -> float:
    """A sheet of the first release has none. Its rows are older than any decision, unless they show one."""
    if cells.get("stamp", "").isdecimal():
        return int(cells["stamp"])
    return (
        math.inf
        if _by_any_word("words").get(match_key(cells.get("state", ""))) in ("same", "different", "accepted", "rejected")
        else 0
    )


def _of_group(answers: list[_Answer]) -> Iterator[Decided]:
    """A row's own word says whether it belongs to the group. A word for the whole group answers for the blank rows."""
    wholes = [one for one in answers if one.word in _FOR_THE_GROUP]
    if contrary := [one for one in wholes if one.word != wholes[0].word]:
        raise TapianError("{location}: an earlier row decides this group otherwise", location=contrary[0].location)
    default = _FOR_THE_GROUP[wholes[0].word] if wholes else ""
    answers = [one._replace(word=default) if one.word in ("", *_FOR_THE_GROUP) else one for one in answers]
    members = [one for one in answers if not one.is_of_a_value] if len(answers) > 1 else []
    yield from (one.decided() for one in answers if one.word and (not members or one.is_of_a_value))
    if default == "different" and len(members) > _MOST_PARTED:
        raise TapianError(
            "{location}: over {most_parted} rows cannot all be different; mark those that leave",
            location=wholes[0].location,
            most_parted=_MOST_PARTED,
        )
    yield from _of_members(members, each_apart=default == "different")


def _of_members(members: list[_Answer], *, each_apart: bool) -> Iterator[Decided]:
    """Each row names a partner. Where that one leaves the group, one that stays stands in for it."""
    leaving = {one.pair.subject: one for one in members if _VERDICTS.get(one.word) == "different"}
    staying = sorted((one for one in members if one.pair.subject not in leaving), key=lambda one: one.word != "same")
    for one in members:
        subject, partner = one.pair[:2]
        if partner in leaving and subject not in leaving:
            # The one that leaves is the subject of a decision.
            yield leaving[partner].decided(subject)
        if partner in leaving and one.word != "undo":
            others = [other for other in staying if other is not one and (other.word == "same" or subject in leaving)]
            partner = others[0].pair.subject if others else partner if len(members) == 2 else ""
        if one.word and partner:
            yield one.decided(partner)
    for one, other in combinations(leaving.values(), 2) if each_apart or not staying else ():
        yield one.decided(other.pair.subject)
