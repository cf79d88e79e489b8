"""Keeps a text from running as a formula when a spreadsheet program opens a CSV file."""

import re

# Programs skip leading white space, and East Asian editions of Excel take the full-width signs too.
_FORMULA = re.compile(r"[\t\r\n]|[\s\x00-\x1f\ufeff]*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?")


def csv_cell(text: str) -> str:
    """The text, after an apostrophe if it could be taken for a formula. A year such as -218 stays a number."""
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text
