"""Writes the quality report in the form that its file's name asks for, and the code table to fill in."""

import os
import tomllib
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from tapian.describe import code_table_text
from tapian.errors import TapianError
from tapian.model.report import Report
from tapian.reporting.files import replacing
from tapian.reporting.output_kinds import REPORT
from tapian.reporting.overview import Overview
from tapian.reporting.report_json import write_json
from tapian.reporting.report_page import write_page
from tapian.reporting.report_sheets import write_csv, write_workbook
from tapian.reporting.targets import check_target

_WRITERS = {".html": write_page, ".xlsx": write_workbook, ".csv": write_csv, ".json": write_json}


def check_report_path(file: Path, inputs: Iterable[Path] = (), site: Path | None = None) -> None:
    """Refuse, before an import starts, a report that could not be written or that would replace another file."""
    if file.suffix.lower() not in _WRITERS:
        raise TapianError("{file}: the report's name must end in .html, .xlsx, .csv or .json", file=file)
    check_target(file, REPORT, inputs, site)


def write_report(report: Report, file: Path) -> list[Path]:
    """Write the report and, if any code is unknown, a code table beside it. Returns the files written."""
    check_report_path(file)
    overview, written = Overview(report), [file]
    if overview.unknown_codes:
        written.append(_write_code_table(overview, file))
        overview.code_table = written[-1].name
    with replacing(file) as draft:
        _WRITERS[file.suffix.lower()](overview, draft)
    return written


def _write_code_table(overview: Overview, report_file: Path) -> Path:
    names = (f"{report_file.stem}-codes{f'-{number}' if number > 1 else ''}.toml" for number in count(1))
    file = next(file for file in map(report_file.with_name, names) if not _is_taken(file))
    text = code_table_text(
        (stray.field, stray.code, comment)
        for stray in overview.unknown_codes
        for comment in (f"×{stray.count:,}", stray.words_counted, "、".join(stray.samples))
    )
    with replacing(file) as draft:
        draft.write_text(text, encoding="utf-8")
    return file


def _is_taken(file: Path) -> bool:
    """Whether this is anything but a code table of ours that nobody has begun to fill in."""
    if not os.path.lexists(file):
        return False
    if file.is_symlink() or not file.is_file():
        return True
    try:
        text = file.read_text(encoding="utf-8-sig")
        tables = tomllib.loads(text).values()
    except (OSError, ValueError):
        return True
    if text and not text.startswith(code_table_text([]).partition("\n")[0]):
        return True
    return any(not isinstance(table, dict) or any(meaning != "" for meaning in table.values()) for table in tables)
