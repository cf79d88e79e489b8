"""The pictures of a release. Tiles that it does not list are not served, whatever the site's folder holds."""

from pathlib import Path

from tapian.model.pictures import Picture
from tapian.release.cache import cached_by_release
from tapian.release.reading import Release

IMAGES = "images"

SCHEMA = """
    CREATE TABLE picture (
        record TEXT, position INTEGER, id TEXT NOT NULL, width INTEGER NOT NULL, height INTEGER NOT NULL,
        PRIMARY KEY (record, position)
    ) WITHOUT ROWID;
    CREATE INDEX picture_by_id ON picture (id);
"""


def tiles_folder(site: Path, picture_id: str) -> Path:
    return site / IMAGES / "tiles" / picture_id[:2] / picture_id


@cached_by_release
def _has_table(release: Release) -> bool:
    """A release of version 0.1 has none."""
    return bool(release.index.execute("SELECT 1 FROM sqlite_master WHERE name = 'picture'").fetchone())


def _select(release: Release, condition: str, value: str) -> list[Picture]:
    query = f"SELECT id, width, height FROM picture WHERE {condition}"
    return list(map(Picture._make, release.index.execute(query, (value,)))) if _has_table(release) else []


def record_of(item: str) -> str:
    """The id of the record behind the path or URI of an item."""
    return item.rpartition("/")[2]


def pictures_of(release: Release, item: str) -> list[Picture]:
    return _select(release, "record = ? ORDER BY position", record_of(item))


def first_picture(release: Release, item: str) -> Picture | None:
    return next(iter(_select(release, "record = ? AND position = 0", record_of(item))), None)


def published_picture(release: Release, picture_id: str) -> Picture | None:
    return next(iter(_select(release, "id = ? LIMIT 1", picture_id)), None)
