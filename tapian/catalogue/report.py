"""What an update did and found. Findings wait on disk, since a large catalogue has millions."""

import json
import sqlite3
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tapian.model.findings import Finding, Problem
from tapian.model.source import Location


class Remark(NamedTuple):
    """A finding, with the record that it is about."""

    location: Location
    key: str
    title: str
    finding: Finding


class Report:
    def __init__(self) -> None:
        self.read = 0
        self.added = 0
        self.corrected = 0
        self.unchanged = 0
        self.deleted = 0
        self.held_back = 0
        self.decided = 0
        self.published = 0  # by the whole site, afterwards
        self.release: int | None = None  # the new one, if anything that is published changed
        self.counts: Counter[Problem] = Counter()
        self.described: Counter[str] = Counter()  # records, by each element or list of the Description that they fill
        self._numbers: dict[Problem, int] = {}
        self._spool = sqlite3.connect("", check_same_thread=False)
        self._spool.execute("CREATE TABLE remark (problem, location, key, title, value, field, detail)")
        weakref.finalize(self, self._spool.close)

    def add(self, location: Location, findings: Iterable[Finding], key: str = "", title: str = "") -> None:
        place, rows = location_to_text(location), []
        for finding in findings:
            self.counts[finding.problem] += 1
            number = self._numbers.setdefault(finding.problem, len(self._numbers))
            rows.append((number, place, key, title, finding.value, finding.field, finding.detail))
        self._spool.executemany("INSERT INTO remark VALUES (?, ?, ?, ?, ?, ?, ?)", rows)

    def problems(self) -> list[Problem]:
        """The kinds of finding, the gravest and commonest first."""
        return sorted(self.counts, key=lambda problem: (-problem.severity, -self.counts[problem], problem.code))

    def remarks(self, problem: Problem | None = None) -> Iterator[Remark]:
        """The findings of one kind, or of all in the order of `problems`."""
        for kind in [problem] if problem else self.problems():
            rows = self._spool.execute("SELECT * FROM remark WHERE problem = ?", (self._numbers[kind],))
            for _, place, key, title, value, field, detail in rows:
                yield Remark(location_from_text(place), key, title, Finding(kind, value, field, detail))


def location_to_text(location: Location) -> str:
    return json.dumps(location)


def location_from_text(text: str) -> Location:
    return Location(*json.loads(text))
