"""What the values of an unknown column look like, and the profile that would read it."""

import json
import re
from collections.abc import Callable, Mapping, Sequence

from tapian.chinese.characters import HAN
from tapian.chinese.dates import DateStatus, parse_dates
from tapian.chinese.dynasties import whole_dynasty_name
from tapian.chinese.measures import parse_extent, parse_sizes
from tapian.chinese.responsibility import is_responsibility
from tapian.readers.sheet_words import says
from tapian.translation import Message

SAMPLE_ROWS = 30
TITLE = "title"

_MOST_COLUMNS = 100
_LONGEST_VALUE = 80
_SHELFMARK = re.compile(r"(?:[A-Za-z]{1,6}|\w)[-:. ]?\d[\w:：./-]*(?<=[\dA-Za-z])")
_NAMING = re.compile("[名題题目]|title|name", re.I)


def _is_date(text: str) -> bool:
    return bool(HAN.search(text)) and parse_dates(text).status in (DateStatus.OK, DateStatus.AMBIGUOUS)


# By the element's name. A column is taken for the first that most of its values look like.
_LOOKS: dict[str, Callable[[str], object]] = {
    "page": lambda text: text.startswith(("http://", "https://")),
    "dynasty": whole_dynasty_name,
    TITLE: lambda text: says(text, "stone_title"),
    "size": lambda text: not text.isdigit() and any(sheet.width for sheet in parse_sizes(text).values),
    "extent": lambda text: says(text, "count") and parse_extent(text).values,
    "shelfmark": lambda text: not text[0].isdigit() and _SHELFMARK.fullmatch(text),
    "date": _is_date,
    "responsibility": is_responsibility,
}


def guess(rows: Sequence[Sequence[tuple[str, str]]]) -> dict[str, str]:
    """The element that each header seems to stand for. No element is given twice."""
    columns: dict[str, list[str]] = {}
    for row in rows[:SAMPLE_ROWS]:
        for header, text in row[:_MOST_COLUMNS]:
            if header and text and not says(text, "placeholder", "ditto"):
                columns.setdefault(header, []).append(text[:_LONGEST_VALUE])
    found: dict[str, str] = {}
    for header, texts in sorted(columns.items(), key=lambda column: not _NAMING.search(column[0])):
        element = next((name for name, looks in _LOOKS.items() if _most(looks, texts)), None)
        if element and element not in found.values():
            found[header] = element
    if TITLE not in found.values():  # titles need not end as stones' do
        free = (header for header, texts in columns.items() if header not in found and _most(HAN.search, texts))
        if title := next(filter(_NAMING.search, free), None):
            found[title] = TITLE
    return found


def _most(looks: Callable[[str], object], texts: list[str]) -> bool:
    return sum(1 for text in texts[:SAMPLE_ROWS] if looks(text)) * 2 > len(texts[:SAMPLE_ROWS])


def profile_line(guessed: Mapping[str, str]) -> str:
    """A whole profile in one line of TOML."""
    pairs = (f'{json.dumps(header, ensure_ascii=False)} = "{element}"' for header, element in guessed.items())
    return f"columns = {{ {', '.join(pairs)} }}"


def advice(rows: Sequence[Sequence[tuple[str, str]]]) -> str:
    """The end of a refusal: the profile for a file of which no header is known, if a column looks like titles."""
    guessed = guess(rows)
    if TITLE not in guessed.values() or not "".join(guessed).isprintable():
        return ""
    return Message(
        ". By the look of its columns, a profile of this one line would read it: {guessed}",
        guessed=profile_line(guessed),
    )
