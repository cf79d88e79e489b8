"""The releases that a catalogue has made, and its copies of the site's files."""

from collections.abc import Mapping

from tapian.storage.schema import Tables


class History(Tables):
    def releases(self) -> list[tuple[int, str, str, int]]:
        """The number, time, action and count of records of each, oldest first."""
        return self._rows("SELECT number, time, action, records FROM release ORDER BY number").fetchall()

    def token(self, number: int) -> str | None:
        return self._value("SELECT token FROM release WHERE number = ?", number) or None

    def add_release(self, **columns: object) -> None:
        self._db.execute(
            "INSERT INTO release VALUES (:number, :time, :action, :records, :token, :fingerprint)", columns
        )

    def site_files(self) -> dict[str, bytes]:
        return dict(self._rows("SELECT name, content FROM site_file"))

    def put_site_files(self, files: Mapping[str, bytes]) -> None:
        if files != self.site_files():
            self._rows("DELETE FROM site_file")
            self._db.executemany("INSERT INTO site_file VALUES (?, ?)", files.items())
