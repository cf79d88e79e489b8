"""What the quality report says before it lists the findings: totals, completeness, unmapped fields, unknown codes."""

import dataclasses
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from tapian import definitions
from tapian.describe.entries import IDENTIFIER
from tapian.describe.headers import column_rules
from tapian.describe.problems import UNKNOWN_CODE, UNMAPPED_FIELD
from tapian.model.elements import Element, TitleKind, text_elements
from tapian.model.findings import Bilingual, Problem
from tapian.model.report import Remark, Report
from tapian.model.summary import Summary
from tapian.model.values import Origin
from tapian.reporting.words import element_names, mandatory_elements

_TOTALS = ("read", "added", "corrected", "unchanged", "deleted", "held_back", "published")
_SAMPLES = 3
_WORDS_SHOWN = 5
_WORDS_COUNTED = 200

# The list of the Description that holds what was parsed from an element, or decoded in its stead.
_PARSED: dict[str, str] = {
    Element.RESPONSIBILITY: "contributions",
    Element.DATE: "dates",
    Element.LOCATION: "whereabouts",
    Element.IMPRESSION: "impression_dates",
    Element.CALLIGRAPHY: "writings",
    Element.EXTENT: "quantities",
    Element.SIZE: "sheets",
    Element.CITATIONS: "citations",
    Element.COVERED_PLACE: "covered_places",
    Element.COVERED_TIME: "covered_times",
    Element.RELATED_RESOURCE: "links",
    Element.HOLDER: "holders",
}


class Completeness(NamedTuple):
    element: str
    name: Bilingual
    mandatory: bool
    written: int  # records that have the element in words
    parsed: int | None  # records that have it as data; None for an element that is only ever text


@dataclasses.dataclass(slots=True)
class Stray:
    """An unmapped field, or an unknown code of a field, over all the records that have it."""

    field: str
    code: str = ""
    count: int = 0
    samples: list[str] = dataclasses.field(default_factory=list)  # the field's values; for a code, titles
    hints: Counter[str] = dataclasses.field(default_factory=Counter)  # the nearest header; for a code, words

    def note(self, sample: str, hint: str) -> None:
        self.count += 1
        if sample and sample not in self.samples and len(self.samples) < _SAMPLES:
            self.samples.append(sample)
        if hint and (hint in self.hints or len(self.hints) < _WORDS_COUNTED):
            self.hints[hint] += 1

    @property
    def nearest_header(self) -> str:
        return next(iter(self.hints), "")

    @property
    def words(self) -> dict[str, int]:
        return dict(self.hints.most_common(_WORDS_SHOWN))

    @property
    def words_counted(self) -> str:
        return "、".join(f"{words} ×{count:,}" for words, count in self.words.items())


class Overview(Summary):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.totals: dict[str, int] = {name: getattr(report, name) for name in _TOTALS}
        self.findings = sum(self.kinds.values())
        self.completeness = list(_completeness(report.described)) if report.described else []
        self.read_values = list(_read_values(report.described))
        self.code_table = ""  # the name of the file to fill in, once it is written

        fields: dict[str, Stray] = {}
        for remark in self._remarks_like(UNMAPPED_FIELD):
            found = remark.finding
            stray = fields.get(found.field) or fields.setdefault(found.field, Stray(found.field))
            stray.note(found.value, found.detail)
        self.unmapped = sorted(fields.values(), key=lambda stray: (-stray.count, stray.field))

        codes: dict[tuple[str, str], Stray] = {}
        for remark in self._remarks_like(UNKNOWN_CODE):
            key = remark.finding.field, remark.finding.value
            stray = codes.get(key) or codes.setdefault(key, Stray(*key))
            stray.note(remark.title, remark.finding.detail)
        self.unknown_codes = sorted(codes.values(), key=lambda stray: (stray.field, -stray.count, stray.code))

    def _remarks_like(self, problem: Problem) -> Iterator[Remark]:
        # By code, since a strict import raises a problem's severity.
        return (remark for kind in self.kinds if kind.code == problem.code for remark in self.report.remarks(kind))

    def shares(self, room: int) -> dict[Problem, int]:
        """How many findings of each kind to list in so many rows. The rare kinds are whole; the common share alike."""
        shares = dict.fromkeys(self.kinds, 0)
        for done, problem in enumerate(sorted(self.kinds, key=self.kinds.__getitem__)):
            shares[problem] = min(self.kinds[problem], room // (len(self.kinds) - done))
            room -= shares[problem]
        return shares


def _completeness(described: Counter[str]) -> Iterator[Completeness]:
    """The elements of the blank workbook, and any other that a record has."""
    lists = _PARSED | {name: f"{one.scheme}/" for name, one in text_elements().items() if one.scheme}
    usual = {rule.element for rule in column_rules() if rule.template} | lists.keys()
    names = element_names()
    for element in (IDENTIFIER, *TitleKind, *text_elements()):
        if element in names and (element in usual or described[element]):
            parsed = described[lists[element]] if element in lists else None
            yield Completeness(element, names[element], element in mandatory_elements(), described[element], parsed)


class ReadValues(NamedTuple):
    """How many records have a value of one kind from each origin."""

    kind: str
    name: Bilingual
    records: dict[str, int]


def _read_values(described: Counter[str]) -> Iterator[ReadValues]:
    names = definitions.merged_table("service/report/review.toml", "words")
    for kind in sorted({key.partition(":")[2] for key in described} - {""}):
        english, _, chinese = names.get(kind, f"{kind} {kind}").rpartition(" ")
        yield ReadValues(
            kind, Bilingual(english, chinese), {origin: described[f"{origin}:{kind}"] for origin in Origin}
        )
