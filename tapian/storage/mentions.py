"""Each naming of a person by a record, and the people that these add up to."""

from collections.abc import Iterable
from typing import NamedTuple

from tapian.model.match_keys import Person, PersonMention
from tapian.storage.schema import Tables

_COLUMNS = ", ".join(PersonMention._fields)
_PERSON = "name_key, dynasty, max(stated), distinction, min(year), max(year), max(known), apart"


class Bearer(NamedTuple):
    """A mention, as far as it tells namesakes apart."""

    minted: str
    record: str
    year: int | None
    known: str
    path: str
    apart: str


class Mentions(Tables):
    def of(self, path: str) -> Iterable[tuple[PersonMention, str]]:
        """Each mention of a person, with its record."""
        rows = self._rows(f"SELECT {_COLUMNS}, record FROM mention WHERE path = ?", path)
        return ((PersonMention(*row[:-1]), row[-1]) for row in rows)

    def name_key(self, path: str) -> list[str]:
        """That of a person's path; empty for any other."""
        return self._column("SELECT name_key FROM mention WHERE path = ? LIMIT 1", path)

    def minted(self, path: str) -> str:
        """The path that a person has in the prepared records."""
        return self._value("SELECT minted FROM mention WHERE path = ? LIMIT 1", path) or path

    def known(self, path: str) -> str:
        return self._value("SELECT max(known) FROM mention WHERE path = ?", path) or ""

    def persons(self, name_key: str) -> dict[str, Person]:
        """Those who bear a name, by their paths."""
        query = f"SELECT path, {_PERSON} FROM mention WHERE name_key = ? GROUP BY path"
        return {path: Person._make(rest) for path, *rest in self._rows(query, name_key)}

    def person(self, path: str) -> Person | None:
        rows = self._rows(f"SELECT {_PERSON} FROM mention WHERE path = ? GROUP BY path", path)
        return next(map(Person._make, rows), None)

    def bearers(self, name_key: str) -> list[Bearer]:
        query = f"SELECT {', '.join(Bearer._fields)} FROM mention WHERE name_key = ? ORDER BY minted, record"
        return list(map(Bearer._make, self._rows(query, name_key)))

    def set_apart(self, name_key: str, mention: Bearer) -> None:
        query = "UPDATE mention SET path = ?, apart = ? WHERE name_key = ? AND record = ? AND minted = ?"
        self._rows(query, mention.path, mention.apart, name_key, mention.record, mention.minted)
        self.mark("record", [mention.record])

    def set_apart_in(self, record: str) -> dict[str, str]:
        """The paths of a record's people, where they are not the minted ones."""
        return dict(self._rows("SELECT minted, path FROM mention WHERE record = ? AND apart != ''", record))

    def names_of(self, known: str) -> list[str]:
        """All the names by which records call a person of the register."""
        return self._column("SELECT DISTINCT name_key FROM mention WHERE known = ? AND known != ''", known)

    def shared_names(self) -> list[str]:
        return self._column("SELECT name_key FROM mention GROUP BY name_key HAVING min(path) != max(path)")

    def dirty_names(self) -> list[str]:
        return self._column("SELECT name_key FROM dirty_person")
