"""The review sheet: groups with their evidence go out as a spreadsheet, and a curator's decisions come back."""

import csv
import functools
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from pathlib import Path
from urllib.parse import quote

import xlsxwriter

from tapian.errors import TapianError
from tapian.matching.pairing import Pairing
from tapian.matching.suggestions import current_path, namings_of_person, objection
from tapian.model.findings import Problem
from tapian.model.report import Report
from tapian.model.source import Location
from tapian.model.spreadsheet_text import csv_cell
from tapian.reporting.files import replacing
from tapian.reporting.output_kinds import head, sheet_names, workbook_part
from tapian.reporting.review_decisions import Cells, Decided, decisions_in, read_rows, sheet_words
from tapian.reporting.review_details import Sketch, sketch
from tapian.reporting.review_groups import Group, review_groups
from tapian.reporting.review_values import value_rows
from tapian.reporting.targets import OutputKind, check_target
from tapian.reporting.workbooks import HEADING, TEXT, write_text
from tapian.site.site import Site
from tapian.storage.decisions import PERSON_VALUE, VALUE
from tapian.storage.transaction import Transaction
from tapian.translation import Message

DECIDED_SINCE, RECORDS_CHANGED = Problem.named("decided-since"), Problem.named("records-changed-since")

_SHEET = "Review 审核"
_STATES = ("conflict", "suggested", "same", "different", "merged", "doubtful", "accepted", "rejected", "published")
_OF_GROUPS = ("date", "size", "holder", "summary", "image", "group")
_LONGEST_LINK, _MOST_LINKS = 2000, 65_000  # what Excel allows
_WIDTHS = {"summary": 46, "image": 30, "group": 8} | {
    "a_details": 46,
    "b_details": 46,
    "agreeing": 30,
    "a": 24,
    "b": 24,
    "state": 20,
    "a_uri": 44,
    "b_uri": 44,
}


def export_review(
    site: Site,
    file: Path,
    more: Callable[[Transaction], Iterable[Pairing]] = lambda _: (),
    *,
    values: bool = False,
    person: str = "",
) -> int:
    """Write the sheet, as .xlsx or .csv, and return how many open questions it has. A group is one question.

    It holds groups of stones and people. With `values` it holds what was read from titles and notes instead, and with
    `person` each record that names that person.
    """
    write = {".xlsx": _write_workbook, ".csv": _write_csv}.get(file.suffix.lower())
    if write is None:
        raise TapianError("{file}: the review sheet must be named .xlsx or .csv", file=file)
    with site.definitions():
        check_target(file, OutputKind(Message("review sheet"), _is_review_sheet), site=site.folder)
    with site.updating(dry_run=True) as update:
        update.link()
        transaction, base_uri = update.transaction, site.settings.base_uri
        if file.is_file() and not _is_blank(file) and _holds_unsaved_work(transaction, list(read_rows(file))):
            raise TapianError(
                "{file}: holds decisions that were not imported; import it, or name another file", file=file
            )
        if values:
            found = value_rows(update, base_uri)
        elif not person:
            found = _rows(transaction, [*review_groups(transaction), *([one] for one in more(transaction))], base_uri)
        elif named := list(namings_of_person(transaction, person)):
            found = _rows(transaction, [named], base_uri)
        else:
            raise TapianError("{folder}: no record names a person called {person}", folder=site.folder, person=person)
        stamp = {"stamp": str(transaction.decisions.last_number())}
        rows = sorted((row | stamp for row in found), key=lambda row: _STATES.index(row["state"]))
        columns = [name for name in sheet_words("headers") if not (values and name in _OF_GROUPS)]
        with replacing(file) as draft:
            write(draft, columns, rows)
    questions = [row.get("group") for row in rows if row["state"] in ("conflict", "suggested", "doubtful")]
    return len(set(filter(None, questions))) + sum(not group for group in questions)


def _rows(transaction: Transaction, groups: Iterable[Group], base_uri: str) -> Iterator[Cells]:
    words, numbers = sheet_words("words"), count(1)
    sketched = functools.lru_cache(64)(functools.partial(sketch, transaction))

    def shown(points: Iterable[str]) -> str:
        return "; ".join(words.get(point, point) for point in points)

    for group in groups:
        is_grouped = len(group) > 1 or (group[0].state == "suggested" and group[0].object.startswith(VALUE))
        name = f"G{next(numbers)}" if is_grouped else ""
        for pair in group:
            own = pair.object.startswith("/")
            a, b = sketched(pair.subject), sketched(pair.object) if own else Sketch(*pair[-2:])
            yield a._asdict() | {
                "group": name,
                "a": a.label,
                "a_details": a.details,
                "b": b.label,
                "b_details": b.details,
                "kind": _kind(pair),
                "state": pair.state,
                "agreeing": shown(pair.agreeing),
                "against": shown(pair.against),
                "score": "" if pair.score is None else f"{pair.score:.0f}",
                "decided_by": pair.decided_by,
                "authority": pair.authority,
                "licence": pair.licence,
                "a_uri": base_uri + pair.subject[1:],
                "b_uri": base_uri + quote(pair.object[1:]) if own else pair.object,
            }


def _kind(pair: Pairing) -> str:
    if pair.object.startswith(VALUE):
        return "agent" if pair.object.startswith(PERSON_VALUE) else "stone"
    return pair.subject.split("/")[1]


def _lines(names: list[str], rows: list[Cells]) -> Iterator[list[str]]:
    headers, words = sheet_words("headers"), sheet_words("words")
    yield [headers[name] for name in names]
    for row in rows:
        yield [words.get(row[name], row[name]) if name in ("kind", "state") else row.get(name, "") for name in names]


def _write_csv(file: Path, names: list[str], rows: list[Cells]) -> None:
    with file.open("w", encoding="utf-8-sig", newline="") as output:
        csv.writer(output).writerows(map(csv_cell, line) for line in _lines(names, rows))


def _write_workbook(file: Path, names: list[str], rows: list[Cells]) -> None:
    with xlsxwriter.Workbook(file) as workbook:
        sheet = workbook.add_worksheet(_SHEET)
        heading, plain = workbook.add_format(HEADING), workbook.add_format(TEXT | {"text_wrap": True})
        opening = workbook.add_format(TEXT | {"text_wrap": True, "top": 1})  # a line over the first row of a group
        for number, name in enumerate(names):
            sheet.set_column(number, number, _WIDTHS.get(name, 15), plain)
        groups = ["", *(row.get("group", "") for row in rows)]
        for number, line in enumerate(_lines(names, rows)):
            style = heading if not number else opening if groups[number] != groups[number - 1] else plain
            for place, cell in enumerate(line):
                write_text(sheet, number, place, cell, style)
            image = rows[number - 1].get("image", "") if number else ""
            if 0 < len(image) <= _LONGEST_LINK and number < _MOST_LINKS:
                sheet.write_url(number, names.index("image"), image, style, image)
        choices = list(sheet_words("decisions").values())
        sheet.data_validation(1, 0, len(rows) + 1, 0, {"validate": "list", "source": choices})
        sheet.autofilter(0, 0, len(rows), len(names) - 1)
        sheet.freeze_panes(1, 1)


def import_review(site: Site, file: Path, decided_by: str = "curator") -> Report:
    """Take the sheet's decisions and publish what follows.

    One bad row refuses the whole sheet. A row that events have overtaken is held back, and the rest are taken.
    """
    with site.updating() as update:
        update.link()
        transaction, decided = update.transaction, dict[frozenset[str], Decided]()
        for row in decisions_in(list(read_rows(file)), decided_by):
            earlier = decided.setdefault(frozenset(row.decision[:2]), row)
            if earlier.decision.verdict != row.decision.verdict:
                raise TapianError("{location}: an earlier row decides this pair otherwise", location=row.location)
        current = [one for row in decided.values() if (one := _brought_up_to_date(transaction, row))]
        for location, decision, _ in current:
            if cause := objection(transaction, decision):
                raise TapianError("{location}: {cause}", location=location, cause=cause)
        update.report.decided = sum(transaction.decide(row.decision) for row in current)
        update.link()
        for location, (subject, other, verdict, *_), _ in current:
            is_merge = verdict == "same" and other.startswith("/") and not other.startswith(VALUE)
            if is_merge and transaction.canonical(subject) != transaction.canonical(other):
                raise TapianError(
                    "{location}: these cannot be merged: one is a recut of the other, or a decision parts them",
                    location=location,
                )
        update.publish("review")
        return update.report


def _brought_up_to_date(transaction: Transaction, row: Decided) -> Decided | None:
    """The row under today's paths; or nothing, if it says what stands already or has been overtaken."""
    written = row.decision
    subject, other = (current_path(transaction, path) for path in written[:2])
    if not (subject or other or any(map(transaction.resources.is_known, written[:2]))):
        return row  # never ours, which is a fault of the sheet
    if not (subject and other) or (subject == other and written.subject != written.object):
        problem = None if written.verdict is None or (subject and written.verdict == "same") else RECORDS_CHANGED
    else:
        number, last = transaction.decisions.last_by_a_curator(subject, other)
        if number <= row.stamp:
            return row._replace(decision=written._replace(subject=subject, object=other))
        problem = None if last == written.verdict else DECIDED_SINCE
    if problem:
        transaction.report.add(row.location, [problem.found(written.verdict or "undo")])
        transaction.report.held_back += 1
    return None


def _holds_unsaved_work(transaction: Transaction, rows: list[tuple[Location, Cells]]) -> bool:
    try:
        written = list(decisions_in(rows, ""))
    except TapianError:
        return True
    last = ((row, *transaction.decisions.last_by_a_curator(*row.decision[:2])) for row in written)
    return any(verdict != row.decision.verdict and number <= row.stamp for row, number, verdict in last)


def _is_review_sheet(file: Path) -> bool:
    if len(sheet_names(file)) > 1:
        return False  # the others are somebody's own
    try:
        return _is_blank(file) or bool(list(read_rows(file)))
    except TapianError:
        return False


def _is_blank(file: Path) -> bool:
    """Whether a file is empty, or the header of a review sheet alone, which the readers refuse."""
    if sheets := sheet_names(file):
        return sheets == [_SHEET] and workbook_part(file, "xl/worksheets/sheet1.xml").count("<row ") == 1
    lines = head(file).rstrip(",;\r\n").splitlines()
    english = (sheet_words("headers")[name].rsplit(" ", 1)[0] for name in ("decision", "a_uri", "b_uri"))
    return not lines or (len(lines) == 1 and all(header in lines[0] for header in english))
