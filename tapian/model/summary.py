"""A report's findings as people are shown them: the dangerous apart, and what a whole file lacks as one line."""

from collections.abc import Iterator
from typing import NamedTuple

from tapian import definitions
from tapian.model.findings import Bilingual, Problem
from tapian.model.report import Remark, Report
from tapian.model.source import Location

_ABSENCES = "service/report/absences.toml"
# Even without its column some records escape the finding: a title gives the value, or a book is not asked for it.
_NEARLY_ALL = 0.9
_MOST = 0.6  # enough where no record of the import states the element


class Lack(NamedTuple):
    """An element that a file, or a sheet, lacks as a whole."""

    file: Location
    problem: Problem
    element: Bilingual
    findings: int
    records: int  # all that the file has
    constant: str  # a line for a profile's [constants]; empty if each record needs its own value

    @property
    def remedy(self) -> Bilingual:
        words = lack_remedy("one_value" if self.constant else "own_value")
        return Bilingual.of(words.message.format(constant=self.constant))


def lack_remedy(name: str) -> Bilingual:
    return Bilingual.written(f"remedies.{name}", definitions.merged_table(_ABSENCES, "remedies")[name])


class Summary:
    """`kinds` counts the findings that no line of `lacking` stands for, the dangerous ones first."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.lacking = list(_lacking(report))
        counts = report.counts.copy()
        for lack in self.lacking:
            counts[lack.problem] -= lack.findings
        left = sorted(filter(counts.__getitem__, report.problems()), key=lambda problem: not problem.dangerous)
        self.kinds = {problem: counts[problem] for problem in left}
        self.dangerous = [problem for problem in left if problem.dangerous]
        self.ordinary = [problem for problem in left if not problem.dangerous]

    def remarks(self, problem: Problem) -> Iterator[Remark]:
        said = {(lack.file.file, lack.file.sheet) for lack in self.lacking if lack.problem == problem}
        return (one for one in self.report.remarks(problem) if (one.location.file, one.location.sheet) not in said)


def _lacking(report: Report) -> Iterator[Lack]:
    absences = definitions.merged_table(_ABSENCES, "absences")
    for file, tally in report.files.items():
        for problem in sorted(tally.counts, key=lambda problem: problem.code):
            if not (absence := absences.get(problem.code)) or (count := len(tally.found_in[problem])) < 2:
                continue
            element, records = absence["element"], len(tally.records | tally.found_in[problem])
            if count >= records * (_NEARLY_ALL if report.described[element] else _MOST):
                constant = f'{element} = "{absence["example"]}"' if "example" in absence else ""
                name = Bilingual(element, absence["zh"]) if "zh" in absence else Bilingual.written("element", element)
                yield Lack(file, problem, name, tally.counts[problem], records, constant)
