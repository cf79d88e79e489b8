"""The rows of the review sheet for values that were read from titles and notes."""

from collections.abc import Iterator
from urllib.parse import quote

from tapian.chinese.dates import show_year
from tapian.chinese.vocabulary import scheme
from tapian.model.claims import ClaimedValue
from tapian.model.values import (
    Agent,
    Contribution,
    HistoricalDate,
    Link,
    Loss,
    Recognition,
    Whereabouts,
    Writing,
    outside_in,
)
from tapian.pipeline.update import Update
from tapian.register.stones import known_stones
from tapian.storage.decisions import RECORD, VALUE


def value_rows(update: Update, base_uri: str) -> Iterator[dict[str, str]]:
    """The cells of a row for each claim of each published record, by the names of their columns."""
    transaction = update.transaction
    for record in transaction.prepared.ids():
        source, preparer = transaction.keys(record).source, update.runner.preparer
        versions = [one for one in transaction.records.versions(record, transaction.release) if not one.misread]
        *newer, oldest = (update.submission(record, source, version) for version in versions)
        # The newest version may be held back.
        described = preparer.describe(next((one for one in newer if preparer([one])[0].prepared), oldest))
        for key, value, evidence, state in described.claims:
            yield {
                "kind": key.partition("/")[0],
                "state": state,
                "a": described.title,
                "a_details": " ".join(filter(None, (described.identifier, f"[{source}]"))),
                "b": in_words(value),
                "b_details": evidence.words,
                "agreeing": in_words(f"origin/{evidence.origin}"),
                "a_uri": base_uri + RECORD[1:] + record,
                "b_uri": base_uri + VALUE[1:] + quote(key),
            }


def in_words(value: ClaimedValue | None) -> str:
    match value:
        case HistoricalDate():
            years = dict.fromkeys(
                ".." if year is None else show_year(year) for year in (value.start_year, value.end_year)
            )
            parts = [
                "–".join(years),
                in_words(value.dynasty),
                in_words("date-basis/rubbed" if value.of_rubbing else value.basis),
            ]
        case Contribution():
            parts = [in_words(value.agent), value.part, *map(in_words, value.roles), in_words(value.script)]
        case Writing():
            counts = (
                f"{count}{unit}"
                for count, unit in ((value.lines, "行"), (value.characters_per_line, "字/行"), (value.characters, "字"))
                if count
            )
            parts = [value.part, *map(in_words, (*value.scripts, *value.features, *value.languages)), *counts]
        case Whereabouts():
            parts = [
                value.stay,
                " › ".join(one.name for one in outside_in(value.place)),
                in_words(value.keeper),
                in_words(value.date),
            ]
        case Agent():
            parts = [value.name]
        case Loss():
            parts = ["已佚 lost", in_words(value.date)]
        case Recognition():
            parts = [known_stones()[value.entry].title, known_stones()[value.entry].written.date]
        case Link():
            parts = [value.relation, value.title or value.identifier]
        case None:
            parts = []
        case _:
            names = found.preferred if (found := scheme(value.partition("/")[0]).concepts.get(value)) else {}
            parts = [" ".join(names[tag] for tag in ("zh-hant", "en") if tag in names) or value]
    return " · ".join(filter(None, parts))
