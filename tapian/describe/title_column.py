"""Notices a table whose titles stand under an unknown header, and words the profile that would read it."""

import itertools
from collections.abc import Iterable, Iterator

from tapian.chinese.characters import HAN
from tapian.describe.entries import UNMAPPED
from tapian.describe.problems import TITLE_COLUMN_UNKNOWN
from tapian.describe.profiles import NO_PROFILE, Profile
from tapian.describe.rows import columns_of
from tapian.model.elements import TitleKind
from tapian.model.findings import Finding
from tapian.model.source import Reading, Row
from tapian.readers import column_guesses


def with_title_advice(readings: Iterable[Reading], profile: Profile | None) -> Iterator[Reading]:
    """The readings of a file, with a remark before each sheet that needs a profile."""
    for sheet, run in itertools.groupby(readings, lambda reading: reading.location._replace(unit="row", number=0)):
        head = list(itertools.islice(run, column_guesses.SAMPLE_ROWS))
        if advice := _advice([one.record for one in head if isinstance(one.record, Row)], profile or NO_PROFILE):
            yield Reading(sheet, None, (advice,))
        yield from itertools.chain(head, run)  # noqa: B031 - the rest of the same run


def _advice(rows: list[Row], profile: Profile) -> Finding | None:
    unknown = []
    given = set()
    for row in rows:
        columns = columns_of([header for header, _ in row.cells], profile)
        cells = [(cell, column.element) for cell, column in zip(row.cells, columns, strict=True) if cell[1]]
        if any(element == TitleKind.TITLE and HAN.search(text) for (_, text), element in cells):
            return None
        given |= {element for _, element in cells} - {TitleKind.TITLE}
        unknown.append([cell for cell, element in cells if element == UNMAPPED])
    guessed = {header: element for header, element in column_guesses.guess(unknown).items() if element not in given}
    title = next((header for header, element in guessed.items() if element == column_guesses.TITLE), None)
    return (
        TITLE_COLUMN_UNKNOWN.found(title, field=title, detail=column_guesses.profile_line(guessed)) if title else None
    )
