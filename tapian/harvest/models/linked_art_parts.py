"""The structures that every kind of Linked Art record shares: references, names, statements and spans of time."""

import datetime
from collections.abc import Iterable
from typing import Any

from tapian.chinese.dates.calendars import ORDINAL_ZERO
from tapian.harvest.models.crosswalks import AAT, caption, iso_year, table
from tapian.rdf.resource import Resource, Text

Json = dict[str, Any]

TYPES = {
    "rubbing": "HumanMadeObject",
    "colophon": "HumanMadeObject",
    "artifact": "HumanMadeObject",
    "inscription": "LinguisticObject",
    "publication": "LinguisticObject",
    "agent": "Person",
    "place": "Place",
}


def entity(kind: str, **properties: Any) -> Json:
    """A JSON object without the properties that are empty."""
    return {"type": kind, **{name: value for name, value in properties.items() if value or value == 0}}


def term(name: str, kind: str = "Type", **properties: Any) -> Json:
    return entity(kind, id=f"{AAT}{table('linked-art')['terms'][name]}", _label=name, **properties)


def type_of(thing: Resource) -> str:
    return "Group" if thing.is_a("tp:Organization") else TYPES[thing.kind]


def reference(thing: Resource) -> Json:
    return entity(type_of(thing), id=thing.uri, _label=thing.label)


def references(things: Iterable[Resource], *kinds: str) -> list[Json]:
    return [reference(thing) for thing in things if thing.kind in kinds]


def concepts(things: Iterable[Resource], kind: str = "Type") -> list[Json]:
    """Concepts under the Getty's identifiers where they have one, since those are what consumers know."""
    return [
        entity(
            kind,
            id=next((uri for uri in thing.matches if uri.startswith(AAT)), thing.uri),
            _label=" ".join(text.value for text in thing.labels),
        )
        for thing in things
    ]


def worded(kind: str, text: Text, *classes: Json) -> Json:
    """A name, an identifier or a statement."""
    language = table("linked-art")["languages"].get(text.language.partition("-")[0])
    return entity(
        kind,
        content=text.value,
        classified_as=list(classes),
        language=[term(language, "Language")] if language and kind != "Identifier" else [],
        identified_by=[entity("Name", content=caption(text))] if caption(text) else [],
    )


def statement(text: Text, name: str = "note") -> Json:
    return worded("LinguisticObject", text, term(name, classified_as=[term("brief text")]))


def _bound(date: Resource, side: str) -> tuple[int, int, int] | None:
    day, year = date.number(f"tp:{side}Day"), date.number(f"tp:{side}Year")
    if day and day > ORDINAL_ZERO:
        return datetime.date.fromordinal(day - ORDINAL_ZERO).timetuple()[:3]
    if year is None:
        return None
    return (year, 1, 1) if side == "start" else (year, 12, 31)


def timespan(dates: list[Resource]) -> Json | None:
    """The span that holds all the dates, named as they are written. It is open at an end where one of them is."""
    if not dates:
        return None
    span = entity("TimeSpan", identified_by=[worded("Name", text) for date in dates for text in date.labels])
    for name, side, outermost, time in (
        ("begin_of_the_begin", "start", min, "00:00:00"),
        ("end_of_the_end", "end", max, "23:59:59"),
    ):
        bounds = [bound for date in dates if (bound := _bound(date, side))]
        if len(bounds) == len(dates):
            year, month, day = outermost(bounds)
            span[name] = f"{iso_year(year)}-{month:02}-{day:02}T{time}Z"
    return span
