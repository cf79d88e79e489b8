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
from tapian.reporting.overview import Overview
from tapian.reporting.report_json import write_json
from tapian.reporting.report_page import write_page
from tapian.reporting.report_sheets import write_csv, write_workbook

_WRITERS = {".html": write_page, ".xlsx": write_workbook, ".csv": write_csv, ".json": write_json}


def check_report_path(file: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse, before an import starts, a report that could not be written or that would replace one of its inputs."""
    if file.suffix.lower() not in _WRITERS:
        raise TapianError(f"{file}: the report's name must end in .html, .xlsx, .csv or .json")
    try:
        if not file.parent.is_dir():
            raise TapianError(f"{file}: cannot write the report, for there is no folder {file.parent}")
        if not os.access(file.parent, os.W_OK):
            raise TapianError(f"{file}: cannot write the report, for the folder {file.parent} is read-only")
        if file.exists():
            if any(source.exists() and source.samefile(file) for source in inputs):
                raise TapianError(f"{file}: the report would overwrite a file that is being read")
            if not file.is_file():
                raise TapianError(f"{file}: cannot write the report, for this is a folder or a device")
            file.open("ab").close()  # fails on Windows while Excel has the last report open
    except OSError as error:
        raise TapianError(f"{file}: cannot write the report: {error.strerror}") from None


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
    file = next(file for file in map(report_file.with_name, names) if not _holds_answers(file))
    text = code_table_text(
        (stray.field, stray.code, comment)
        for stray in overview.unknown_codes
        for comment in (f"×{stray.count:,}", stray.words_counted, "、".join(stray.samples))
    )
    with replacing(file) as draft:
        draft.write_text(text, encoding="utf-8")
    return file


def _holds_answers(file: Path) -> bool:
    """Whether somebody has begun to fill in this table, which must then not be replaced."""
    if not os.path.lexists(file):
        return False
    try:
        tables = tomllib.loads(file.read_text(encoding="utf-8-sig")).values()
    except (OSError, ValueError):
        return True
    return any(not isinstance(table, dict) or any(meaning != "" for meaning in table.values()) for table in tables)
