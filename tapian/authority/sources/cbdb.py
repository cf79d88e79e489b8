"""The China Biographical Database, from its SQLite file."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_year
from tapian.authority.sources.source import Source, fill, known
from tapian.errors import TapianError
from tapian.sqlite_library import read_only_uri

_PERSONS = """
    SELECT c_personid, c_name_chn, c_name, c_birthyear, c_deathyear, c_index_year, c_dynasty_chn
    FROM BIOG_MAIN LEFT JOIN DYNASTIES USING (c_dy) WHERE c_personid > 0
"""
_ALIASES = "SELECT c_personid, c_alt_name_chn FROM ALTNAME_DATA WHERE c_alt_name_chn != ''"


def read(file: Path, uri_template: str) -> Source:
    facts = known("files")["cbdb"]
    template = uri_template or facts["uri_template"]
    return Source("CBDB", EntityKind.PERSON, _persons(file, template), template, facts["licence"])


def _year(value: object) -> int | None:
    """CBDB writes 0 for an unknown year, and so has no year 0."""
    year = read_year(str(value))
    return None if not year or year <= -9999 else year + (year < 0)


def _persons(file: Path, uri_template: str) -> Iterator[Entity]:
    own_senses = known("files")["cbdb"].get("dynasties", {})
    try:
        with closing(sqlite3.connect(read_only_uri(file.resolve()), uri=True)) as db:
            aliases = defaultdict(list)
            for number, alias in db.execute(_ALIASES):
                aliases[number].append(str(alias))
            for number, name, romanized, born, died, index_year, dynasty in db.execute(_PERSONS):
                # An index year is often an estimate, so it is shown to the curator but is no evidence.
                yield Entity(
                    EntityKind.PERSON,
                    fill(uri_template, str(number)),
                    str(name or romanized or ""),
                    tuple(aliases.get(number, ())),
                    read_dynasties(own_senses.get(dynasty) or str(dynasty or "")),
                    _year(born),
                    _year(died),
                    numbers=(str(number),),
                    note=f"index year 指数年 {index_year}" if _year(index_year) else "",
                )
    except sqlite3.DatabaseError as error:
        raise TapianError("{file}: an SQLite file, but not readable as CBDB: {error}", file=file, error=error) from None
