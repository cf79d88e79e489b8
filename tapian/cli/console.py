"""What a command shows on standard error: its progress, and its closing summary."""

import argparse
import re
from itertools import islice

from rich.console import Console

from tapian.catalogue.report import Remark, Report
from tapian.model.findings import Severity
from tapian.reporting import write_report

_STYLES = {Severity.VIOLATION: "bold red", Severity.WARNING: "yellow", Severity.INFO: "dim"}
_VIOLATIONS_SHOWN = 20
_VALUE_LENGTH = 60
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


def _show_findings(report: Report) -> None:
    for problem in reversed(report.problems()):
        count, grave = report.counts[problem], problem.severity is Severity.VIOLATION
        say(
            f"{count:>7,} {problem.severity.name.lower():<9} {problem.cause.en} {problem.cause.zh}",
            _STYLES[problem.severity],
        )
        for remark in islice(report.remarks(problem), _VIOLATIONS_SHOWN if grave else 1):
            say(f"{'':17} {'e.g. ' if count > 1 and not grave else ''}{_line(remark)}", None if grave else "dim")
        if grave:
            if count > _VIOLATIONS_SHOWN:
                say(f"{'':17} … and {count - _VIOLATIONS_SHOWN:,} more")
            say(f"{'':17} {problem.remedy.en} {problem.remedy.zh}")


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def conclude(report: Report, arguments: argparse.Namespace, *lines: str) -> int:
    """Show the findings, the gravest last, then the closing lines; write the report; return the exit status."""
    _show_findings(report)
    if getattr(arguments, "report", None):
        for file in write_report(report, arguments.report):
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
