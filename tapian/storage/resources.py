"""Every path that was ever published, and the items whose datestamps harvesters follow."""

from collections.abc import Callable, Iterable, Iterator

from tapian.model.match_keys import PLACE
from tapian.storage.schema import Tables


class Resources(Tables):
    def mark_everything(self) -> None:
        self._rows("INSERT OR IGNORE INTO dirty_record SELECT id FROM record")
        self._rows("INSERT OR IGNORE INTO dirty_path (path) SELECT path FROM resource WHERE digest IS NOT NULL")

    def redirect(self, path: str, successor: str, *, overrule: bool) -> None:
        """Say where a path leads if nothing keeps it live. Without `overrule`, the first answer of an update stands."""
        query = """INSERT INTO dirty_path VALUES (?1, ?2)
                   ON CONFLICT (path) DO UPDATE SET successor = ?2 WHERE ?3 OR successor IS NULL"""
        self._rows(query, path, successor, overrule)

    def live(self, kind: str) -> set[str]:
        """The paths of a kind that the last release holds."""
        return set(self._column("SELECT path FROM resource WHERE path GLOB ? AND digest IS NOT NULL", f"{kind}*"))

    def successor(self, path: str) -> str | None:
        return self._value("SELECT successor FROM resource WHERE path = ?", path) or None

    def next_successor(self, path: str) -> str | None:
        """Where a path that is not live will lead after this update."""
        return self._value("SELECT successor FROM dirty_path WHERE path = ?", path) or self.successor(path)

    def is_known(self, path: str) -> bool:
        """Whether it was ever published."""
        return bool(self._value("SELECT 1 FROM resource WHERE path = ?", path))

    def published_as(self, path: str) -> str:
        """Where a path led in the last release."""
        seen = {path}
        while (successor := self.successor(path)) and successor not in seen:
            seen.add(path := successor)
        return path

    def settle(self, digest_of: Callable[[str], str | None]) -> None:
        """Note each dirty resource as live, moved or gone, and list those that changed. A live one has a digest."""
        for path, successor, known, old_digest, old_successor in self._rows(
            """SELECT path, dirty.successor, resource.path IS NOT NULL, resource.digest, resource.successor
               FROM dirty_path AS dirty LEFT JOIN resource USING (path)"""
        ):
            digest = digest_of(path)
            state = (digest, None) if digest else (None, successor or old_successor)
            # A place's path comes from its name alone, so it answers even on a site that was built anew.
            is_promised = known or (successor and path.startswith(PLACE))
            if (digest or is_promised) and state != (old_digest, old_successor):
                self._rows("REPLACE INTO resource VALUES (?, ?, ?)", path, *state)
                self._rows("INSERT OR IGNORE INTO changed_path VALUES (?, ?)", path, old_digest is not None)

    def stamp_items(self, release: int, digest_of: Callable[[list[str]], str]) -> None:
        """Move the datestamp of each item whose digest has changed. It is made from those of the item's resources."""
        self._rows(
            """INSERT OR IGNORE INTO dirty_record
               SELECT record FROM changed_path CROSS JOIN fragment USING (path) WHERE own AND was_live"""
        )
        own = "SELECT digest FROM fragment CROSS JOIN resource USING (path) WHERE record = ? AND own"
        items = (
            "SELECT path, digest FROM item WHERE path IN ('/rubbing/' || ?1, '/colophon/' || ?1, '/publication/' || ?1)"
        )
        for record, source, copy in self._rows(
            "SELECT id, source, json_extract(bindings, '$.copy') FROM dirty_record CROSS JOIN record ON id = record"
        ):
            old, new = dict(self._rows(items, record)), {copy: digest_of(self._column(own, record))} if copy else {}
            for path in sorted(path for path in new.keys() | old.keys() if old.get(path) != new.get(path)):
                query = """INSERT INTO item VALUES (?1, ?2, ?3, ?4, ?4)
                           ON CONFLICT (path) DO UPDATE SET digest = ?3, modified = ?4"""
                self._rows(query, path, source, new.get(path), release)
                event = "Delete" if path not in new else "Update" if old.get(path) else "Create"
                self._rows("INSERT INTO activity (release, type, path) VALUES (?, ?, ?)", release, event, path)
                self._rows("REPLACE INTO changed_item VALUES (?, ?)", path, record if path in new else None)

    def count_withdrawn(self, *kinds: str) -> tuple[int, int]:
        """How many paths of these kinds this update would make answer 410, and how many were live before it."""
        of_kind = " OR ".join("path GLOB ?" for _ in kinds)
        globs = [f"{kind}*" for kind in kinds]
        gone, change = self._rows(
            f"""SELECT total(was_live AND digest IS NULL AND successor IS NULL), total(was_live - (digest IS NOT NULL))
                FROM changed_path CROSS JOIN resource USING (path) WHERE {of_kind}""",
            *globs,
        ).fetchone()
        query = f"SELECT count(*) FROM resource WHERE digest IS NOT NULL AND ({of_kind})"
        return int(gone), int(change + self._value(query, *globs)) if gone else 0

    def have_changed(self) -> bool:
        return bool(self._value("SELECT 1 FROM changed_path UNION ALL SELECT 1 FROM changed_item LIMIT 1"))

    def changed_items(self) -> int:
        return int(self._value("SELECT count(*) FROM changed_item"))

    def is_changed_item(self, path: str) -> bool:
        return bool(self._value("SELECT 1 FROM changed_item WHERE path = ?", path))

    def states(self, *, only_changed: bool) -> Iterator[tuple[str, bool, bool, str | None]]:
        """Each path, with whether it was live before this update, whether it is now, and its successor."""
        was_live, rows = (
            ("was_live", "changed_path CROSS JOIN resource USING (path)") if only_changed else (0, "resource")
        )
        return self._rows(f"SELECT path, {was_live}, digest IS NOT NULL, successor FROM {rows}")

    def items(self, *, only_changed: bool) -> Iterator[tuple[str, str, bool, int, int]]:
        """Each item's path and source, whether it is deleted, and the releases that made it and last changed it."""
        rows = "changed_item CROSS JOIN item USING (path)" if only_changed else "item"
        return self._rows(f"SELECT path, source, digest IS NULL, created, modified FROM {rows}")

    def activities(self, after: int) -> Iterable[tuple[int, int, str, str]]:
        return self._rows("SELECT * FROM activity WHERE number > ?", after)
