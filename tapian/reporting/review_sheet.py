"""The review sheet: pairs with their evidence go out as a spreadsheet, and a curator's decisions come back."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote

import xlsxwriter

from tapian import definitions
from tapian.chinese.folding import match_key
from tapian.errors import TapianError
from tapian.matching.suggestions import Pairing, objection, pairings
from tapian.model.findings import holds_back
from tapian.model.report import Report
from tapian.model.source import Location, Row
from tapian.model.spreadsheet_text import csv_cell
from tapian.rdf.statements import web_address
from tapian.readers import read
from tapian.reporting.files import replacing
from tapian.reporting.review_details import sketch
from tapian.reporting.review_values import value_rows
from tapian.reporting.workbooks import HEADING, TEXT, write_text
from tapian.site.site import Site
from tapian.storage.decisions import VALUE, Decision, Verdict
from tapian.storage.transaction import Transaction

_OWN_URI = re.compile(r"(.*?)(/(?:inscription|agent|place|record)/[a-z2-7]+|/value/.+)")
_STATES = ("suggested", "same", "different", "merged", "doubtful", "accepted", "rejected", "published")
_WIDTHS = {"a_details": 46, "b_details": 46, "agreeing": 30, "a": 24, "b": 24, "state": 20, "a_uri": 44, "b_uri": 44}


def _strings(table: str) -> dict[str, str]:
    return definitions.merged_table("service/report/review.toml", table)


def export_review(
    site: Site, file: Path, more: Callable[[Transaction], Iterable[Pairing]] = lambda _: (), *, values: bool = False
) -> int:
    """Write the sheet, as .xlsx or .csv, and return how many of its rows are open questions.

    It holds pairs of stones and people; or, with `values`, what was read from titles and notes.
    """
    write = {".xlsx": _write_workbook, ".csv": _write_csv}.get(file.suffix.lower())
    if write is None:
        raise TapianError(f"{file}: the review sheet must be named .xlsx or .csv")
    with site.updating() as update:
        update.link()
        transaction, base_uri = update.transaction, site.settings.base_uri
        if file.exists() and _holds_unsaved_work(transaction, file):
            raise TapianError(f"{file}: holds decisions that were not imported; import it, or name another file")
        found = (
            value_rows(update, base_uri)
            if values
            else _rows(transaction, [*pairings(transaction), *more(transaction)], base_uri)
        )
        rows = sorted(found, key=lambda row: _STATES.index(row["state"]))
        headers, words = _strings("headers"), _strings("words")
        lines = [
            [words.get(row[name], row[name]) if name in ("kind", "state") else row.get(name, "") for name in headers]
            for row in rows
        ]
        with replacing(file) as draft:
            write(draft, [list(headers.values()), *lines])
    return sum(row["state"] in ("suggested", "doubtful") for row in rows)


def _rows(transaction: Transaction, pairs: Iterable[Pairing], base_uri: str) -> Iterator[dict[str, str]]:
    words = _strings("words")

    def shown(points: Iterable[str]) -> str:
        return "; ".join(words.get(point, point) for point in points)

    for pair in pairs:
        own = pair.object.startswith("/")
        cells = dict(zip(("a", "a_details"), sketch(transaction, pair.subject), strict=True))
        cells["b"], cells["b_details"] = (
            sketch(transaction, pair.object) if own else (pair.object_label, pair.object_details)
        )
        cells |= {
            "kind": pair.subject.split("/")[1],
            "state": pair.state,
            "agreeing": shown(pair.agreeing),
            "against": shown(pair.against),
            "score": "" if pair.score is None else f"{pair.score:.0f}",
            "decided_by": pair.decided_by,
            "authority": pair.authority,
            "licence": pair.licence,
            "a_uri": base_uri + pair.subject[1:],
            "b_uri": base_uri + pair.object[1:] if own else pair.object,
        }
        yield cells


def _write_csv(file: Path, rows: list[list[str]]) -> None:
    with file.open("w", encoding="utf-8-sig", newline="") as output:
        csv.writer(output).writerows([map(csv_cell, row) for row in rows])


def _write_workbook(file: Path, rows: list[list[str]]) -> None:
    with xlsxwriter.Workbook(file) as workbook:
        sheet = workbook.add_worksheet("Review 审核")
        heading = workbook.add_format(HEADING)
        plain = workbook.add_format(TEXT | {"text_wrap": True})
        for number, name in enumerate(_strings("headers")):
            sheet.set_column(number, number, _WIDTHS.get(name, 15), plain)
        for number, row in enumerate(rows):
            for place, cell in enumerate(row):
                write_text(sheet, number, place, cell, plain if number else heading)
        sheet.data_validation(1, 0, len(rows), 0, {"validate": "list", "source": list(_strings("decisions").values())})
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
        sheet.freeze_panes(1, 1)


def import_review(site: Site, file: Path, decided_by: str = "curator") -> Report:
    """Take the sheet's decisions and publish what follows. One bad row refuses the whole sheet."""
    with site.updating() as update:
        decided: dict[frozenset[str], tuple[Location, Decision]] = {}
        for location, cells in _filled_rows(file):
            decision = _decision(location, cells, decided_by)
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


@definitions.cached
def _by_any_word(table: str) -> dict[str, str]:
    """A table's names, by the whole of each text and by its English or its Chinese half."""
    halves = {name: (text, *text.rsplit(" ", 1)) for name, text in _strings(table).items()}
    return {match_key(word): name for name, words in halves.items() for word in words}


def _holds_unsaved_work(transaction: Transaction, file: Path) -> bool:
    try:
        rows = list(_filled_rows(file))
    except TapianError:
        return False  # no review sheet
    standing = {frozenset(decision[:2]): decision.verdict for decision in transaction.decisions.standing()}
    try:
        written = [_decision(location, cells, "") for location, cells in rows]
    except TapianError:
        return True
    return any(standing.get(frozenset(decision[:2])) != decision.verdict for decision in written)


def _filled_rows(file: Path) -> Iterator[tuple[Location, dict[str, str]]]:
    """The cells, by the names of their columns, of each row that has a decision."""
    headers = _by_any_word("headers")
    for reading in read(file, is_header=lambda text: match_key(text) in headers):
        if holds_back(reading.findings):
            raise TapianError(f"{reading.location}: {reading.findings[0].problem.cause.en}")
        if reading.record is not None:
            row = reading.record.cells if isinstance(reading.record, Row) else ()
            cells = {headers.get(match_key(header), ""): value for header, value in row}
            if not {"decision", "a_uri", "b_uri"} <= cells.keys():
                raise TapianError(
                    f"{reading.location}: not the columns of the sheet that `tapian review export` writes"
                )
            if cells["decision"]:
                yield reading.location, cells


def _decision(location: Location, cells: dict[str, str], decided_by: str) -> Decision:
    verdicts: dict[str, Verdict | None] = {
        "same": "same",
        "different": "different",
        "undo": None,
        "accept": "same",
        "reject": "different",
    }
    word = _by_any_word("decisions").get(match_key(cells["decision"]))
    if word is None:
        raise TapianError(
            f"{location}: the decision must be same, different, accept, reject or undo (相同、不同、采用、剔除、撤销),"
            f" not {cells['decision']!r}"
        )
    subject, other = _OWN_URI.fullmatch(cells["a_uri"]), _OWN_URI.fullmatch(cells["b_uri"])
    if not subject or not web_address(cells["b_uri"]):
        raise TapianError(f"{location}: the URIs are not as `tapian review export` wrote them")
    # Another Tapian site may be the authority, so only the subject's own base marks a path as ours.
    target = unquote(other[2]) if other and other[1] == subject[1] else cells["b_uri"]
    score = float(cells["score"]) if cells.get("score", "").isdecimal() else None
    return Decision(
        subject[2], target, verdicts[word], decided_by, score, cells.get("authority", ""), cells.get("licence", "")
    )
