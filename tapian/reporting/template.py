"""The blank workbook in which to begin a catalogue."""

from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from tapian.chinese.vocabulary import scheme
from tapian.describe import TemplateColumn, template_columns
from tapian.describe.headers import column_of
from tapian.reporting.files import replacing
from tapian.reporting.words import both, mandatory_elements, word
from tapian.reporting.workbooks import HEADING, LAST_ROW, TEXT, write_text

_LISTS = "lists"
_LONGEST_PROMPT_TITLE, _LONGEST_PROMPT = 32, 255  # Excel's limits


def write_template(file: Path) -> None:
    """Write a workbook with a column for each element, formatted as text, and lists from the vocabularies."""
    with replacing(file) as draft, xlsxwriter.Workbook(draft) as workbook:
        sheet, lists = workbook.add_worksheet(both(word("catalogue"))), workbook.add_worksheet(_LISTS)
        lists.hide()  # or it would be read as records
        text = workbook.add_format(TEXT | {"text_wrap": True})
        optional = workbook.add_format(HEADING)
        mandatory = workbook.add_format(HEADING | {"bg_color": "#9C2F1F", "font_color": "#FFFFFF"})
        for place, column in enumerate(template_columns()):
            header = f"{column.chinese} / {column.english}"
            needed = (known := column_of(header)) is not None and known.element in mandatory_elements()
            sheet.set_column(place, place, min(max(22, 2 * len(column.example) + 2), 40), text)
            write_text(sheet, 0, place, header, mandatory if needed else optional)
            rule = _prompt(column, needed) | _choices(lists, place, column.scheme, text)
            sheet.data_validation(1, place, LAST_ROW, place, rule)
        sheet.set_row(0, 34)
        sheet.freeze_panes(1, 2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _prompt(column: TemplateColumn, needed: bool) -> dict[str, Any]:
    """What Excel shows beside the cell that is being filled in."""
    lines = [
        both(word("mandatory")) * needed,
        f"{both(word('example'))}: {column.example}" * bool(column.example),
        both(word("choose")) * bool(column.scheme),
    ]
    return {
        "validate": "any",
        "input_title": column.chinese[:_LONGEST_PROMPT_TITLE],
        "input_message": "\n".join(filter(None, lines))[:_LONGEST_PROMPT],
    }


def _choices(lists: Any, place: int, scheme_name: str | None, style: Any) -> dict[str, Any]:
    """A drop-down list that only suggests, since a cell may hold several terms or a synonym."""
    concepts = scheme(scheme_name) if scheme_name else ()
    labels = [concept.preferred.get("zh-hant") or concept.labels[0] for concept in concepts if concept.labels]
    if not labels:
        return {}
    for row, label in enumerate(labels):
        write_text(lists, row, place, label, style)
    source = f"={_LISTS}!{xl_range_abs(0, place, len(labels) - 1, place)}"
    return {"validate": "list", "source": source, "show_error": False}
