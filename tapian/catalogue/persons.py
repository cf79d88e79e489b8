"""Whether two mentions of one name are of one person."""

import sqlite3
from typing import NamedTuple

_WORKING_LIFE_YEARS = 40


class Person(NamedTuple):
    """What all the mentions under one minted path add up to."""

    name_key: str
    dynasty: str
    stated: bool
    distinction: str
    first_year: int | None
    last_year: int | None


def persons_named(db: sqlite3.Connection, name_key: str) -> dict[str, Person]:
    rows = db.execute(
        """SELECT path, name_key, dynasty, max(stated), distinction, min(year), max(year)
           FROM mention WHERE name_key = ? GROUP BY path""",
        (name_key,),
    )
    return {path: Person._make(rest) for path, *rest in rows}


def years_apart(one: Person, other: Person) -> int | None:
    if one.first_year is None or one.last_year is None or other.first_year is None or other.last_year is None:
        return None
    return max(one.first_year - other.last_year, other.first_year - one.last_year, 0)


def are_namesakes(one: Person, other: Person) -> bool:
    """Whether something speaks for two people. 歐陽詢 wrote stones under the Sui and the Tang, and is one."""
    if one.distinction and other.distinction:
        return one.distinction != other.distinction
    if one.dynasty == other.dynasty or not (one.dynasty and other.dynasty):
        return False
    gap = years_apart(one, other)
    return bool(one.stated and other.stated) or gap is None or gap > _WORKING_LIFE_YEARS


def are_one(one: Person, other: Person) -> bool:
    return one.name_key == other.name_key and not are_namesakes(one, other)
