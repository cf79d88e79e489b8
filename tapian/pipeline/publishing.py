"""The releases/ folder, for its one writer: adding a release, switching to it in one step, and pruning old ones.

A release is written whole and synced before the catalogue commits, and becomes current after. So a crash leaves either
a folder that the catalogue does not know, which is removed, or a committed release, to which the next update switches.
"""

import functools
import json
import os
import secrets
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

from tapian.pipeline.index_building import add_release_times, build_index
from tapian.pipeline.store_building import build_store, update_store
from tapian.release.reading import CHANGES, CURRENT, INDEX, LEASE, MANIFEST, STORE, Manifest, current_folder
from tapian.release.sharing import once_free
from tapian.storage.history import History
from tapian.storage.transaction import Transaction

_NEXT, _UNFINISHED = "CURRENT.next", "unfinished"
_TIME = "%Y-%m-%dT%H:%M:%SZ"
_SHARE_WORTH_UPDATING = 0.2  # with more of the resources changed, loading afresh is quicker than removing


class ReleaseWriter:
    def __init__(self, folder: Path, history: History) -> None:
        self.folder, self.history = folder, history

    def _on_disk(self) -> list[Path]:
        return sorted((one for one in self.folder.glob("*") if one.name.isdecimal()), key=lambda one: int(one.name))

    def _is_committed(self, folder: Path) -> bool:
        try:
            manifest = Manifest.read(folder)
        except (OSError, ValueError, TypeError):
            return False
        whole = all((folder / name).exists() for name in (STORE, INDEX, LEASE))
        return whole and self.history.token(manifest.number) == manifest.token

    def _last_number(self) -> int:
        return max((number for number, *_ in self.history.releases()), default=0)

    def latest(self) -> Path | None:
        """The folder of the catalogue's last release, if it is there."""
        folder = self.folder / str(self._last_number())
        return folder if self._is_committed(folder) else None

    def current(self) -> Manifest | None:
        """That of the release which is being served, whether or not the catalogue knows it."""
        try:
            return Manifest.read(folder) if (folder := current_folder(self.folder)) else None
        except (OSError, ValueError, TypeError):
            return None

    def is_ahead(self) -> bool:
        """Whether the catalogue is older than the current release, or is another site's."""
        served = self.current()
        return (
            served is not None
            and served.number >= self._last_number()
            and self.history.token(served.number) != served.token
        )

    def next_number(self) -> int:
        # After a restore, folders may be ahead of the catalogue, and one may be in use.
        return max([self._last_number(), *[int(one.name) for one in self._on_disk()]]) + 1

    def add(self, transaction: Transaction, action: str, base_uri: str, fingerprint: str, *, afresh: bool) -> None:
        """Write a release from the open transaction. It becomes current when that is committed and `settle` runs."""
        number, folder = transaction.release, self.folder / _UNFINISHED
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        previous = None if afresh else self.latest()
        write_index = functools.partial(build_index, transaction, folder / INDEX, previous and previous / INDEX)
        starts_from = None
        earlier, changed = previous and Manifest.read(previous), transaction.resources.changed_items()
        if previous and earlier and changed <= max(100, earlier.records * _SHARE_WORTH_UPDATING):
            update_store(transaction, folder / STORE, base_uri, previous / STORE, folder / CHANGES)
            write_index()
            starts_from = earlier.token
        else:
            build_store(transaction, folder / STORE, base_uri, meanwhile=write_index)
        with closing(sqlite3.connect(folder / LEASE)) as lease:
            lease.execute("CREATE TABLE lease (unused)")
        for file in folder.rglob("*"):
            _sync(file)

        token = secrets.token_hex(8)
        manifest = Manifest(
            number, self._time(), base_uri, transaction.prepared.count(), token, fingerprint, starts_from
        )
        self.history.add_release(**manifest._asdict(), action=action)
        add_release_times(self.history, folder / INDEX)
        (folder / MANIFEST).write_text(json.dumps(manifest._asdict(), indent=1) + "\n")
        for file in (folder / INDEX, folder / MANIFEST, folder):
            _sync(file)
        folder.rename(self.folder / str(number))
        self._prepare_switch(number)

    def _time(self) -> str:
        """Now, but always after the last release, so that every change moves a datestamp."""
        now = datetime.now(UTC)
        last = max((time for _, time, *_ in self.history.releases()), default=None)
        return max(now, datetime.fromisoformat(last) + timedelta(seconds=1) if last else now).strftime(_TIME)

    def _prepare_switch(self, number: int) -> None:
        """Write the pointer ahead, so that the switch itself needs no room on the disk."""
        (self.folder / _NEXT).write_text(f"{number}\n")
        _sync(self.folder / _NEXT)
        _sync(self.folder)

    def settle(self, kept: int) -> None:
        """Make the catalogue's last release the current one, and remove what is unfinished or old."""
        latest, pointer = self.latest(), self.folder / _NEXT
        if latest and latest != current_folder(self.folder):
            if not (pointer.exists() and pointer.read_text().strip() == latest.name):
                self._prepare_switch(int(latest.name))
            once_free(lambda: pointer.replace(self.folder / CURRENT))
            _sync(self.folder)
        pointer.unlink(missing_ok=True)
        shutil.rmtree(self.folder / _UNFINISHED, ignore_errors=True)
        wanted = {current_folder(self.folder), *list(filter(self._is_committed, self._on_disk()))[-kept:]}
        for folder in self._on_disk():
            if folder not in wanted and _claim(folder):
                shutil.rmtree(folder, ignore_errors=True)


def _claim(folder: Path) -> bool:
    """Make sure that nobody reads a release, and that nobody will."""
    try:
        with closing(sqlite3.connect(folder / LEASE, timeout=0)) as lease:
            lease.execute("BEGIN EXCLUSIVE")
            (folder / MANIFEST).unlink(missing_ok=True)
    except sqlite3.OperationalError:
        return False
    return True


def _sync(path: Path) -> None:
    if os.name == "nt" and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
