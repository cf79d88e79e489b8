"""The minted paths that are published under another."""

from collections.abc import Collection, Iterable, Mapping

from tapian.model.elements import Relation
from tapian.storage.links import listed
from tapian.storage.schema import Tables


class Identities(Tables):
    def canonical(self, path: str) -> str:
        return self._value("SELECT canonical FROM identity WHERE path = ?", path) or path

    def merged_with(self, path: str) -> list[str]:
        """Every minted path that is published under the same path as this one, itself included."""
        leader = "coalesce((SELECT canonical FROM identity WHERE path = ?1), ?1)"
        return self._column(f"SELECT {leader} UNION ALL SELECT path FROM identity WHERE canonical = {leader}", path)

    def records_merged_with(self, kind: str, record: str) -> list[str]:
        return [path.removeprefix(kind) for path in self.merged_with(kind + record)]

    def merges(self) -> Iterable[tuple[str, str]]:
        """Each merged inscription and person, with its leader."""
        return self._rows("SELECT path, canonical FROM identity WHERE path NOT LIKE '/artifact/%' ORDER BY 2, 1")

    def put(self, paths: Iterable[str], leaders: Mapping[str, str]) -> list[str]:
        """Store the leader of each path, and return the paths whose leader changed."""
        changed = [path for path in paths if self.canonical(path) != leaders.get(path, path)]
        self.mark("path", [leader for path in changed for leader in (self.canonical(path), leaders.get(path, path))])
        self._db.executemany("DELETE FROM identity WHERE path = ?", zip(changed))
        merged = [(path, leaders[path]) for path in changed if leaders.get(path, path) != path]
        self._db.executemany("INSERT INTO identity VALUES (?, ?)", merged)
        return changed

    def dirty_records(self, kinds: Collection[str], relations: Collection[Relation]) -> list[str]:
        """The dirty records that are merged with, linked to or decided against another."""
        paths = ", ".join(f"'{kind}' || dirty.record" for kind in kinds)
        return self._column(
            f"""SELECT record FROM dirty_record AS dirty
                WHERE EXISTS (SELECT 1 FROM identity WHERE path IN ({paths}))
                   OR EXISTS (SELECT 1 FROM identity WHERE canonical IN ({paths}))
                   OR EXISTS (SELECT 1 FROM link WHERE record = dirty.record AND relation IN {listed(relations)})
                   OR EXISTS (SELECT 1 FROM link WHERE target = dirty.record AND relation IN {listed(relations)})
                   OR EXISTS (SELECT 1 FROM decision WHERE subject IN ({paths}))
                   OR EXISTS (SELECT 1 FROM decision WHERE object IN ({paths}))"""
        )

    def merged_persons(self, name_key: str) -> list[str]:
        """The paths under a name that were merged when it was last looked at."""
        return self._column("SELECT path FROM merged_person WHERE name_key = ?", name_key)

    def put_merged_persons(self, name_keys: Iterable[str], merged: Iterable[tuple[str, str]]) -> None:
        self._db.executemany("DELETE FROM merged_person WHERE name_key = ?", zip(name_keys))
        self._db.executemany("INSERT INTO merged_person VALUES (?, ?)", merged)
