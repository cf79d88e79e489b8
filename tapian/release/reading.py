"""A release, for reading: an Oxigraph store and an index that never change once they are published."""

import io
import json
import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import pyoxigraph as ox

from tapian.errors import TapianError
from tapian.memory import give_back_memory
from tapian.model.namespaces import PREFIXES, expand
from tapian.rdf.terms import RELATIONS
from tapian.release.sharing import once_free
from tapian.sqlite_library import check_sqlite, read_only_uri

if TYPE_CHECKING:
    import rdflib

CURRENT, MANIFEST, STORE, INDEX, LEASE = "CURRENT", "release.json", "store", "index.sqlite", "lease.sqlite"
CHANGES, REMOVED, ADDED = "changes", "removed.nt.gz", "added.nt.gz"

_LINKS = {expand(name) for name in ("tp:part", "tp:value", *[term.predicate for term in RELATIONS.values()])}


class Manifest(NamedTuple):
    number: int
    time: str  # UTC, such as 2026-01-31T12:00:00Z
    base_uri: str
    records: int
    token: str  # tells this release from any other of its number, as after a restore
    fingerprint: str
    previous: str | None = None  # the token of the release that its changes/ folder starts from, if it has one

    @classmethod
    def read(cls, folder: Path) -> Self:
        return cls(**json.loads((folder / MANIFEST).read_bytes()))


class Tombstone(NamedTuple):
    """What is left of a path that is no longer live."""

    successor: str | None  # where it moved; none if it is gone


def current_folder(releases: Path) -> Path | None:
    try:
        return releases / once_free((releases / CURRENT).read_text).strip()
    except FileNotFoundError:
        return None


def describe(store: ox.Store, uri: str) -> list[ox.Quad]:
    """The statements about a resource and about its own nodes (those at `uri#...`), the resource first."""
    subjects, inside = [ox.NamedNode(uri)], uri + "#"
    reached, quads = set(subjects), []
    for subject in subjects:
        for quad in store.quads_for_pattern(subject, None, None):
            quads.append(quad)
            value = quad.object
            if type(value) is ox.NamedNode and value not in reached and value.value.startswith(inside):
                reached.add(value)
                subjects.append(value)
    return quads


class Release:
    """An open release. It is safe to share between threads, and is not pruned until it is closed.

    A path is a URI without the base: ``/rubbing/abc``.
    """

    def __init__(self, folder: Path) -> None:
        self.folder, self.store_folder = folder, folder / STORE
        self._local = threading.local()
        self.cache: dict[object, Any] = {}  # for `cached_by_release`
        # An open SQLite read is a shared lock that every platform has, and that ends with its process.
        self._lease = _read_only(folder / LEASE)
        self._lease.execute("BEGIN")
        self._lease.execute("SELECT * FROM lease").fetchall()
        self.manifest = Manifest.read(folder)
        self.base_uri = self.manifest.base_uri

    @classmethod
    def current(cls, releases: Path) -> Self:
        while folder := current_folder(releases):
            try:
                return cls(folder)
            except (OSError, ValueError, TypeError, sqlite3.Error) as error:
                if current_folder(releases) == folder:  # else it was pruned just now
                    raise TapianError(
                        "{folder}: cannot open the release ({error}); run `tapian rebuild`", folder=folder, error=error
                    ) from None
        raise TapianError(
            "{folder}: nothing is published yet; run `tapian import` or `tapian rebuild`", folder=releases.parent
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let the release be pruned."""
        self.__dict__.pop("store", None)
        self._local = threading.local()
        self.cache.clear()
        self._lease.close()

    @cached_property
    def store(self) -> ox.Store:
        """The read-only pyoxigraph store, which is several times quicker than the rdflib graph."""
        return ox.Store.read_only(str(self.store_folder))

    @property
    def index(self) -> sqlite3.Connection:
        """This thread's connection to the index: items, activities, tombstones and the search tables."""
        if not hasattr(self._local, "index"):
            self._local.index = _read_only(self.folder / INDEX, "&immutable=1")
        connection: sqlite3.Connection = self._local.index
        return connection

    def graph(self) -> "rdflib.Graph":
        """The release as a read-only rdflib graph, with our prefixes bound."""
        import rdflib
        from oxrdflib import OxigraphStore

        graph = rdflib.Graph(OxigraphStore(store=self.store), rdflib.graph.DATASET_DEFAULT_GRAPH_ID)
        for prefix, namespace in PREFIXES.items():
            graph.bind(prefix, namespace, replace=True)
        graph.release = self  # type: ignore[attr-defined]  # the lease lasts as long as the graph
        return graph

    def uri(self, path: str) -> str:
        """The URI of a path."""
        return self.base_uri + path[1:]

    def path(self, uri: str) -> str | None:
        """The path of a URI that this site minted."""
        return uri[len(self.base_uri) - 1 :] if uri.startswith(self.base_uri) else None

    def describe(self, uri: str) -> list[ox.Quad]:
        """The statements about a resource and its own nodes, as pyoxigraph quads."""
        return describe(self.store, uri)

    def describe_item(self, uri: str) -> list[ox.Quad]:
        """A rubbing, colophon or publication with its record, stone, people and places, but not what it is related to.

        An item's datestamp moves exactly when these statements, or the concepts that they name, change.
        """
        resources, quads = [uri], []
        for resource in resources:
            for quad in self.describe(resource):
                quads.append(quad)
                value = quad.object
                if type(value) is ox.NamedNode and quad.predicate.value not in _LINKS:
                    target = value.value.partition("#")[0]
                    if target.startswith(self.base_uri) and target not in resources:
                        resources.append(target)
        return quads

    def tombstone(self, path: str) -> Tombstone | None:
        """For a path that was once published and is no longer: its `successor` is where it leads now, if anywhere."""
        found = None
        while row := self.index.execute("SELECT successor FROM tombstone WHERE path = ?", (path,)).fetchone():
            found = Tombstone(path := row[0])
        return found


def _read_only(file: Path, options: str = "") -> sqlite3.Connection:
    check_sqlite()
    address = read_only_uri(file.resolve()) + options
    return sqlite3.connect(address, uri=True, isolation_level=None, check_same_thread=False)


class ReleaseFollower:
    """Hands out the current release of a site, and lets go of an earlier one when its last reader is done."""

    def __init__(self, releases: Path) -> None:
        self._releases = releases
        self._pointer = os.fspath(releases / CURRENT)
        self._lock = threading.Lock()
        self._current = Release.current(releases)
        self._readers: dict[Release, int] = {self._current: 1}  # being current counts as one

    @contextmanager
    def hold(self) -> Iterator[Release]:
        with self._lock:
            if self._has_moved():
                # A release that is still being copied here cannot be opened; the one in hand serves until it can.
                with suppress(TapianError):
                    earlier, self._current = self._current, Release.current(self._releases)
                    self._readers[self._current] = 1
                    self._let_go(earlier)
            release = self._current
            self._readers[release] += 1
        try:
            yield release
        finally:
            with self._lock:
                self._let_go(release)

    def _has_moved(self) -> bool:
        """Every request asks, so this goes round pathlib and the text layer."""
        try:
            with io.FileIO(self._pointer) as pointer:
                return pointer.read(64).strip() != self._current.folder.name.encode()
        except (FileNotFoundError, PermissionError):  # Windows refuses it while it is being replaced
            return False

    def _let_go(self, release: Release) -> None:
        self._readers[release] -= 1
        if not self._readers[release]:
            del self._readers[release]
            release.close()
            give_back_memory()

    def close(self) -> None:
        with self._lock:
            self._let_go(self._current)
