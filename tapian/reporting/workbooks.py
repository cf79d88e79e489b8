"""What Tapian's workbooks share: their cell formats, and text that stays text."""

from typing import Any

HEADING = {"bold": True, "bg_color": "#EFE9DD", "text_wrap": True, "valign": "vcenter", "num_format": "@"}
TEXT: dict[str, object] = {"num_format": "@", "valign": "top"}
LAST_ROW = 1_048_575
LONGEST_CELL = 32_767


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Write a text to an XlsxWriter sheet, never as a formula, a link or markup."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for XML of its own, but escapes the pieces of a rich string.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    elif text:
        sheet.write_string(row, column, text, style)
