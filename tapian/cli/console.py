"""What a command shows on standard error: its progress, and its closing summary."""

import argparse
import re
import shlex
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from rich.console import Console

from tapian.model.findings import Problem, Severity
from tapian.model.report import Remark, Report

_STYLES = {Severity.VIOLATION: "bold red", Severity.WARNING: "yellow", Severity.INFO: "dim"}
_VIOLATIONS_SHOWN = 20
_FEW = 10
_VALUE_LENGTH = 60
_INDENT = " " * 18
_PLAIN = re.compile(r"[\w./:-]+")  # shlex would quote every Chinese name
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]")


def standard_error() -> Console:
    return Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)


def printable(text: str) -> str:
    """A record's text on one line, with nothing that a terminal would obey."""
    return _CONTROLS.sub(" ", text)


def say(text: str, style: str | None = None) -> None:
    standard_error().print(printable(text), style=style)


def _line(remark: Remark) -> str:
    finding = remark.finding
    record = " ".join(filter(None, (remark.key, remark.title)))
    value = finding.value if len(finding.value) <= _VALUE_LENGTH else finding.value[:_VALUE_LENGTH] + "…"
    place = f"{remark.location} ({record})" if record else str(remark.location)
    return ": ".join(filter(None, (place, finding.field, value, finding.detail[: 3 * _VALUE_LENGTH])))


def _show_violations(report: Report, problem: Problem) -> None:
    for remark in islice(report.remarks(problem), _VIOLATIONS_SHOWN):
        say(_INDENT + _line(remark))
    if (more := report.counts[problem] - _VIOLATIONS_SHOWN) > 0:
        say(f"{_INDENT}… and {more:,} more")
    say(f"{_INDENT}{problem.remedy.en} {problem.remedy.zh}")


def _show_example(report: Report, problem: Problem) -> None:
    remark, count = next(report.remarks(problem)), report.counts[problem]
    # Where many records merely lack something, one of them shows nothing.
    if remark.finding.value or remark.finding.detail or count <= _FEW:
        say(f"{_INDENT}{'e.g. ' if count > 1 else ''}{_line(remark)}", "dim")


def _show_findings(report: Report, *, examples: bool) -> None:
    for problem in reversed(report.problems()):
        cause, severity = problem.cause, problem.severity
        say(f"{report.counts[problem]:>7,} {severity.name.lower():<9} {cause.en} {cause.zh}", _STYLES[severity])
        if severity is Severity.VIOLATION:
            _show_violations(report, problem)
        elif examples:
            _show_example(report, problem)


def suggest(words: Iterable[str | Path], site: Path) -> None:
    """Name the command to run next, ready to be pasted."""
    line = ["tapian", *words, *(["--site", site] if site != Path() else [])]
    say("Next: " + " ".join(text if _PLAIN.fullmatch(text) else shlex.quote(text) for text in map(str, line)))


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def conclude(report: Report, arguments: argparse.Namespace, *lines: str) -> int:
    """Show the findings, the gravest last, then the closing lines; write the report; return the exit status."""
    report_file = getattr(arguments, "report", None)
    _show_findings(report, examples=not report_file)
    if report_file:
        from tapian.reporting import write_report  # slow to import

        for file in write_report(report, report_file):
            say(f"Wrote {file}")
    elif report.counts and hasattr(arguments, "report"):
        say("For every finding with its remedy, add --report report.html (or .xlsx, .csv, .json).", "dim")
    for line in lines:
        say(line, "bold")
    return 1 if report.held_back else 0


def published(report: Report) -> str:
    records = plural(report.published, "record")
    return (
        f"Release {report.release} publishes {records}." if report.release else f"No change to the {records} published."
    )
