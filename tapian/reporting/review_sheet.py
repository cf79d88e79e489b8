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
from tapian.matching.suggestions import namings_of_person, objection
from tapian.model.report import Report
from tapian.model.source import Location
from tapian.model.spreadsheet_text import csv_cell
from tapian.reporting.files import replacing
from tapian.reporting.review_decisions import Cells, decisions_in, read_rows, sheet_words
from tapian.reporting.review_details import Sketch, sketch
from tapian.reporting.review_groups import Group, review_groups
from tapian.reporting.review_values import value_rows
from tapian.reporting.workbooks import HEADING, TEXT, write_text
from tapian.site.site import Site
from tapian.storage.decisions import PERSON_VALUE, VALUE, Decision
from tapian.storage.transaction import Transaction

_STATES = ("suggested", "same", "different", "merged", "doubtful", "accepted", "rejected", "published")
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
        raise TapianError(f"{file}: the review sheet must be named .xlsx or .csv")
    with site.updating() as update:
        update.link()
        transaction, base_uri = update.transaction, site.settings.base_uri
        if file.exists() and _holds_unsaved_work(transaction, file):
            raise TapianError(f"{file}: holds decisions that were not imported; import it, or name another file")
        if values:
            found = value_rows(update, base_uri)
        elif not person:
            found = _rows(transaction, [*review_groups(transaction), *([one] for one in more(transaction))], base_uri)
        elif named := list(namings_of_person(transaction, person)):
            found = _rows(transaction, [named], base_uri)
        else:
            raise TapianError(f"{site.folder}: no record names a person called {person}")
        rows = sorted(found, key=lambda row: _STATES.index(row["state"]))
        columns = [name for name in sheet_words("headers") if not (values and name in _OF_GROUPS)]
        with replacing(file) as draft:
            write(draft, columns, rows)
    questions = [row.get("group") for row in rows if row["state"] in ("suggested", "doubtful")]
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
        sheet = workbook.add_worksheet("Review 审核")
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
    """Take the sheet's decisions and publish what follows. One bad row refuses the whole sheet."""
    with site.updating() as update:
        decided: dict[frozenset[str], tuple[Location, Decision]] = {}
        for location, decision in decisions_in(list(read_rows(file)), decided_by):
            _, earlier = decided.setdefault(frozenset(decision[:2]), (location, decision))
            contradiction = (
                "an earlier row decides this pair otherwise" if earlier.verdict != decision.verdict else None
            )
            if cause := contradiction or objection(update.transaction, decision):
                raise TapianError(f"{location}: {cause}")
        update.report.decided = sum(update.transaction.decide(decision) for _, decision in decided.values())
        update.link()
        for location, (subject, other, verdict, *_) in decided.values():
            if (
                verdict == "same"
                and other.startswith("/")
                and not other.startswith(VALUE)
                and update.transaction.canonical(subject) != update.transaction.canonical(other)
            ):
                raise TapianError(
                    f"{location}: these cannot be merged: one is a recut of the other, or a decision parts them"
                )
        update.publish("review")
        return update.report


def _holds_unsaved_work(transaction: Transaction, file: Path) -> bool:
    try:
        rows = list(read_rows(file))
    except TapianError:
        return False  # no review sheet
    standing = {frozenset(decision[:2]): decision.verdict for decision in transaction.decisions.standing()}
    try:
        return any(standing.get(frozenset(one[:2])) != one.verdict for _, one in decisions_in(rows, ""))
    except TapianError:
        return True
