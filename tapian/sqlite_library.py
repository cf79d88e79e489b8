"""What Tapian needs of the SQLite that Python was built with, and how to name a file to it."""

import functools
import os
import sqlite3
from contextlib import closing
from pathlib import PurePath
from urllib.parse import quote

from tapian.errors import TapianError
from tapian.translation import Message, joined

LEAST_VERSION = (3, 31)

# A build may leave these out. Each has a statement that fails without it.
_EXTENSIONS = {"FTS5": "CREATE VIRTUAL TABLE probe USING fts5(text)", "JSON1": "SELECT json('1')"}


@functools.cache
def check_sqlite() -> None:
    """Refuse an SQLite that would fail halfway through an update."""
    if sqlite3.sqlite_version_info < LEAST_VERSION:
        raise _unfit("")
    with closing(sqlite3.connect(":memory:")) as db:
        for name, statement in _EXTENSIONS.items():
            try:
                db.execute(statement)
            except sqlite3.OperationalError:
                raise _unfit(Message(" without {name}", name=name)) from None


def _unfit(lack: str) -> TapianError:
    return TapianError(
        "this Python uses SQLite {sqlite_version}{lack}, and Tapian needs {least} or later with "
        "{extensions}; upgrade the system's SQLite, or use a Python that brings its own",
        sqlite_version=sqlite3.sqlite_version,
        lack=lack,
        least=".".join(map(str, LEAST_VERSION)),
        extensions=joined(_EXTENSIONS, Message(" and ")),
    )


def read_only_uri(absolute: PurePath) -> str:
    r"""SQLite refuses a URI with a host, so the server of \\server\share goes into the path: file:////server/share."""
    slashes = absolute.as_posix()
    return f"file://{'' if slashes.startswith('/') else '/'}{quote(os.fsencode(slashes), safe='/:')}?mode=ro"
