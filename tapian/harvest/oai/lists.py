"""Lists of items in order of datestamp, a page at a time, and the tokens that resume them.

A token holds the question and the last item sent, so the service keeps nothing. In a later release the list goes on
from the same place, and an item that has changed since comes at its end.
"""

import base64
import json
import zlib
from datetime import UTC, datetime, timedelta
from typing import NamedTuple, Self, get_type_hints
from urllib.parse import quote

from tapian.harvest.oai.requests import ProtocolError
from tapian.release.cache import cached_by_release
from tapian.release.reading import Release
from tapian.site.files import CATALOGUE

_HEADERS = "SELECT path, source, deleted, time, modified FROM item CROSS JOIN release ON number = modified"
_REST = """WHERE (modified, path) > (:modified, :path) AND modified <= :last AND :source IN ('', source)
           AND path GLOB :paths"""
_LARGEST = 2**53


class Header(NamedTuple):
    path: str
    source: str
    deleted: bool
    datestamp: str
    modified: int


class Position(NamedTuple):
    """How far a harvester has come in a list."""

    prefix: str
    source: str  # empty for all
    until: str
    modified: int  # with `path`, the last item sent
    path: str = ""
    cursor: int = 0
    size: int = 0
    release: int = 0  # with `time`, the release in which the list had that size
    time: str = ""

    def token(self) -> str:
        content = json.dumps(self, separators=(",", ":")).encode()
        return base64.urlsafe_b64encode(zlib.crc32(content).to_bytes(4) + content).decode().rstrip("=")

    @classmethod
    def read(cls, token: str, release: Release) -> Self:
        try:
            position = cls(*json.loads(base64.urlsafe_b64decode(token + "==")[4:]))
            sound = [type(value) for value in position] == list(get_type_hints(cls).values()) and all(
                0 <= value < _LARGEST if isinstance(value, int) else str(value).isprintable() for value in position
            )
        except (ValueError, TypeError, RecursionError):
            sound = False
        if not sound or position.token() != token:
            raise ProtocolError("badResumptionToken", "This is not a token that the repository gave out.")
        known = "SELECT 1 FROM release WHERE number = ? AND time = ?"
        if not release.index.execute(known, (position.release, position.time)).fetchone():
            raise ProtocolError("badResumptionToken", "The token is of a release that is not known here; begin again.")
        return position


def set_spec(source: str) -> str:
    """A source's name in the ASCII that a setSpec allows."""
    return quote(source).replace("%", "~")


@cached_by_release
def sources(release: Release) -> dict[str, str]:
    """The name of each source, by its setSpec."""
    return {set_spec(name): name for (name,) in release.index.execute("SELECT DISTINCT source FROM item ORDER BY 1")}


def header(release: Release, identifier: str) -> Header:
    row = release.index.execute(f"{_HEADERS} WHERE path = ?", (release.path(identifier),)).fetchone()
    if not row:
        raise ProtocolError("idDoesNotExist", "No item has this identifier, which should be the item's URI.")
    return Header(*row)


def beginning(release: Release, prefix: str, source: str, start: str, until: str) -> Position:
    (before,) = release.index.execute(
        "SELECT coalesce(max(number), 0) FROM release WHERE time < ?", (start,)
    ).fetchone()
    return Position(prefix, source, until, before + 1)


def next_page(release: Release, position: Position, size: int, within: str) -> tuple[list[Header], Position]:
    """Some headers of the items whose paths begin with `within`, and the position after them."""
    index, manifest = release.index, release.manifest
    (last,) = index.execute("SELECT max(number) FROM release WHERE time <= ?", (position.until,)).fetchone()
    values = {**position._asdict(), "last": last, "limit": size, "paths": f"{within}*"}
    if position.release != manifest.number:
        (rest,) = index.execute(f"SELECT count(*) FROM item {_REST}", values).fetchone()
        position = position._replace(size=position.cursor + rest, release=manifest.number, time=manifest.time)
    headers = [
        Header(*row) for row in index.execute(f"{_HEADERS} {_REST} ORDER BY modified, path LIMIT :limit", values)
    ]
    if headers:
        position = position._replace(
            modified=headers[-1].modified, path=headers[-1].path, cursor=position.cursor + len(headers)
        )
    return headers, position


def response_date(release: Release) -> str:
    """Now; but no later than the datestamp of any change that this release lacks, since harvesters ask on from it.

    A release gets its time before it is served. So while one is on its way, and always on a replica, to which one
    may be on its way unseen, this is the earliest time that the next can have.
    """
    releases, now = release.folder.parent, datetime.now(UTC)
    # Listed twice, since one listing may miss a folder that is renamed meanwhile.
    folders = {one.name for _ in range(2) for one in releases.iterdir() if not one.is_file()}
    settled = (releases.parent / CATALOGUE).exists() and all(
        name.isdecimal() and int(name) <= release.manifest.number for name in folders
    )
    earliest = datetime.fromisoformat(release.manifest.time) + timedelta(seconds=1)
    return (now if settled else min(now, earliest)).strftime("%Y-%m-%dT%H:%M:%SZ")
