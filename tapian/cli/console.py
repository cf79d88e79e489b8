"""What a command shows on standard error: its progress, and its closing summary."""

import argparse
import re
import shlex
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from rich.console import Console

from tapian.cli.language import shown
from tapian.cli.widths import padding
from tapian.model.findings import Problem, Severity
from tapian.model.report import Remark, Report
from tapian.model.summary import Lack, Summary, lack_remedy
from tapian.translation import Message

_STYLES = {Severity.VIOLATION: "bold red", Severity.WARNING: "yellow", Severity.INFO: "dim"}
_SEVERITIES = {
    Severity.VIOLATION: Message("violation"),
    Severity.WARNING: Message("warning"),
    Severity.INFO: Message("info"),
}
_VIOLATIONS_SHOWN = 20
_DANGERS_SHOWN = 3
_FEW = 10
_FINDINGS_READ = 10_000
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
    standard_error().print(printable(shown(text)), style=style)


def _line(remark: Remark) -> str:
    finding = remark.finding
    record = " ".join(filter(None, (remark.key, remark.title)))
    value = finding.value if len(finding.value) <= _VALUE_LENGTH else finding.value[:_VALUE_LENGTH] + "…"
    place = Message("{place} ({record})", place=remark.location, record=record) if record else remark.location
    parts = (shown(place), finding.field, value, shown(finding.detail)[: 3 * _VALUE_LENGTH])
    return shown(Message(": ")).join(filter(None, parts))


def _show_count(count: int, problem: Problem, words: str = "") -> None:
    severity = shown(_SEVERITIES[problem.severity])
    style = _STYLES[max(problem.severity, Severity.WARNING) if problem.dangerous else problem.severity]
    say(f"{count:>7,} {severity}{padding(severity, 9)} {shown(words or problem.cause.message)}", style)


def _show_with_remedy(summary: Summary, problem: Problem) -> None:
    most = _VIOLATIONS_SHOWN if problem.severity is Severity.VIOLATION else _DANGERS_SHOWN
    for remark in islice(summary.remarks(problem), most):
        say(_INDENT + _line(remark))
    if (more := summary.kinds[problem] - most) > 0:
        say(_INDENT + Message("… and {count:,} more", count=more))
    say(_INDENT + problem.remedy.message)


def _show_example(summary: Summary, problem: Problem) -> None:
    remark, count = next(summary.remarks(problem)), summary.kinds[problem]
    # Where many records merely lack something, one of them shows nothing.
    if remark.finding.value or remark.finding.detail or count <= _FEW:
        say(_INDENT + (Message("e.g. {finding}", finding=_line(remark)) if count > 1 else _line(remark)), "dim")


def _show_fields(summary: Summary, problem: Problem) -> None:
    """One unknown column gives a finding in every row, so its name says more than a row does."""
    fields = list(dict.fromkeys(remark.finding.field for remark in islice(summary.remarks(problem), _FINDINGS_READ)))
    say(_INDENT + " | ".join([*fields[:_FEW], "…"] if fields[_FEW:] else fields), "dim")


def _show_lacking(lacking: list[Lack]) -> None:
    for file, problem, element, count, records, _ in lacking:
        lack = Message(
            "{file} ({records:,} records) lacks: {element}.", file=file, records=records, element=element.message
        )
        _show_count(count, problem, lack)
    constants = list(dict.fromkeys(lack.constant for lack in lacking if lack.constant))
    say(_INDENT + lack_remedy("several" if constants else "own_value").message)
    for line in ["[constants]", *constants] if constants else ():
        say(f"{_INDENT}  {line}")


def _show_findings(summary: Summary, *, examples: bool) -> None:
    if summary.dangerous:
        say(Message("Check these first: lost, replaced, withheld or possibly misread."), "bold red")
        for problem in summary.dangerous:
            _show_count(summary.kinds[problem], problem)
            _show_with_remedy(summary, problem)
        if summary.ordinary or summary.lacking:
            say("")
            say(Message("Other findings."), "bold")
    if summary.lacking:
        _show_lacking(summary.lacking)
    for problem in reversed(summary.ordinary):
        _show_count(summary.kinds[problem], problem)
        if problem.severity is Severity.VIOLATION:
            _show_with_remedy(summary, problem)
        elif problem.code == "unmapped-field":
            _show_fields(summary, problem)
        elif examples:
            _show_example(summary, problem)


def suggest(words: Iterable[str | Path], site: Path) -> None:
    """Name the command to run next, ready to be pasted."""
    line = ["tapian", *words, *(["--site", site] if site != Path() else [])]
    command = " ".join(text if _PLAIN.fullmatch(text) else shlex.quote(text) for text in map(str, line))
    say(Message("Next: {command}", command=command))


def conclude(report: Report, arguments: argparse.Namespace, *lines: str) -> int:
    """Show the findings, the dangerous first, then the closing lines; write the report; return the exit status."""
    report_file = getattr(arguments, "report", None)
    summary = Summary(report)
    _show_findings(summary, examples=not report_file)
    if report_file:
        from tapian.reporting import write_report  # slow to import

        for file in write_report(report, report_file):
            say(Message("Wrote {file}", file=file))
    elif report.counts and hasattr(arguments, "report"):
        say(Message("For every finding with its remedy, add --report report.html (or .xlsx, .csv, .json)."), "dim")
    if summary.dangerous and (summary.ordinary or summary.lacking):  # they may have scrolled out of sight
        count = sum(summary.kinds[problem] for problem in summary.dangerous)
        say(Message('See "Check these first" above: {count:,} finding(s).', count=count), "bold red")
    for line in lines:
        say(line, "bold")
    return 1 if report.held_back else 0


def published(report: Report) -> str:
    if report.release:
        return Message(
            "Release {release} publishes {count:,} record(s).", release=report.release, count=report.published
        )
    return Message("No change to the {count:,} record(s) published.", count=report.published)
