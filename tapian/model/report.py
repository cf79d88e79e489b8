"""What an update did and found. Findings wait on disk, since a large catalogue has millions."""

import json
import pickle
import sqlite3
import weakref
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pyroaring import BitMap

from tapian.model.findings import Finding, Problem
from tapian.model.source import Location
from tapian.translation import Message


class Remark(NamedTuple):
    """A finding, with the record that it is about."""

    location: Location
    key: str
    title: str
    finding: Finding


class FileTally:
    """The findings of one file or sheet. Records are known by their numbers there."""

    def __init__(self) -> None:
        self.records = BitMap()
        self.found_in: defaultdict[Problem, BitMap] = defaultdict(BitMap)
        self.counts: Counter[Problem] = Counter()


class Report:
    """What an update did, in records: `read`, `added`, `corrected`, `unchanged`, `deleted` and `held_back`.

    `published` is how many the site then holds, `release` the new release's number or None, and `counts` the number of
    findings of each problem. A problem has a `code`, a `severity`, and a `cause` and a `remedy` in `en` and `zh`.
    It is `dangerous` if something was lost, withdrawn, replaced, withheld or possibly misread.
    """

    def __init__(self) -> None:
        self.read = 0
        self.added = 0
        self.corrected = 0
        self.unchanged = 0
        self.deleted = 0
        self.held_back = 0
        self.decided = 0
        self.published = 0
        self.release: int | None = None
        self.counts: Counter[Problem] = Counter()
        self.described: Counter[str] = Counter()  # records, by each element or list of the Description that they fill
        self.files: defaultdict[Location, FileTally] = defaultdict(FileTally)
        self._numbers: dict[Problem, int] = {}
        self._spool = sqlite3.connect("", check_same_thread=False)
        self._spool.execute("CREATE TABLE remark (problem, location, key, title, value, field, detail)")
        weakref.finalize(self, self._spool.close)

    def add(self, location: Location, findings: Iterable[Finding], key: str = "", title: str = "") -> None:
        place, rows = location_to_text(location), []
        tally = self.files[Location(location.file, sheet=location.sheet)]
        if key or title:
            tally.records.add(location.number)
        for finding in findings:
            tally.counts[finding.problem] += 1
            tally.found_in[finding.problem].add(location.number)
            self.counts[finding.problem] += 1
            number = self._numbers.setdefault(finding.problem, len(self._numbers))
            # SQLite would keep only the English of a message.
            detail = pickle.dumps(finding.detail) if isinstance(finding.detail, Message) else finding.detail
            rows.append((number, place, key, title, finding.value, finding.field, detail))
        self._spool.executemany("INSERT INTO remark VALUES (?, ?, ?, ?, ?, ?, ?)", rows)

    def problems(self) -> list[Problem]:
        """The kinds of finding, the gravest and commonest first."""
        return sorted(self.counts, key=lambda problem: (-problem.severity, -self.counts[problem], problem.code))

    def remarks(self, problem: Problem | None = None) -> Iterator[Remark]:
        """The findings of one problem, or of all. Each has a `location`, a record's `key` and `title`, and a `finding`.

        A finding has its `problem`, the `field`, the `value` at fault and a `detail`.
        """
        for kind in [problem] if problem else self.problems():
            rows = self._spool.execute("SELECT * FROM remark WHERE problem = ?", (self._numbers[kind],))
            for _, place, key, title, value, field, kept in rows:
                detail = pickle.loads(kept) if isinstance(kept, bytes) else kept
                yield Remark(location_from_text(place), key, title, Finding(kind, value, field, detail))


def location_to_text(location: Location) -> str:
    return json.dumps(location)


def location_from_text(text: str) -> Location:
    return Location(*json.loads(text))
