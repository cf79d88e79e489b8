"""Brings a graph in another store up to a site's current release: by its differences where that is safe, else whole."""

import gzip
import sqlite3
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import pyoxigraph as ox

from tapian.errors import TapianError
from tapian.release.reading import ADDED, CHANGES, REMOVED, Manifest, Release
from tapian.remote.graph import RemoteGraph, Target
from tapian.remote.marker import Marker, Stage
from tapian.translation import Message

Progress = Callable[[str, int, int | None], None]

# Stores compile an update as they would a query, and Virtuoso gives up on a long one.
_STATEMENTS_PER_UPDATE = 500
_CHARS_PER_STATEMENT = 250  # a chunk of longer ones, such as transcriptions, holds fewer


@dataclass(slots=True)
class Pushed:
    release: int
    graph: str
    statements: int = 0  # in the graph now
    added: int = 0  # by this run
    removed: int = 0
    resumed: bool = False
    why_whole: str = ""  # empty if differences were enough


def push(release: Release, target: Target, *, full: bool = False, progress: Progress = lambda *_: None) -> Pushed:
    """Make the target hold the release and nothing else. After an error, the same call goes on where this one broke."""
    with closing(RemoteGraph(target)) as remote:
        run = _Run(remote, Pushed(release.manifest.number, str(remote)), progress)
        reason = Message("as asked") if full else run.catch_up(release)
        if reason:
            run.pushed.why_whole, run.pushed.resumed = reason, False
            run.replace(release)
        return run.pushed


class _Run:
    def __init__(self, remote: RemoteGraph, pushed: Pushed, progress: Progress) -> None:
        self.remote, self.pushed, self.progress = remote, pushed, progress
        self.marker = remote.marker()

    def catch_up(self, release: Release) -> str:
        """Go on from the marker. If that cannot give the release, say why."""
        marker = self.marker
        if marker is None:
            if not self.remote.is_empty():
                raise TapianError(
                    "{remote} holds statements that no push left there; name another --graph, or add --full to "
                    "replace them",
                    remote=self.remote,
                )
            return Message("the first push")
        if marker.stage is Stage.CLEARING:
            return Message("an earlier push broke off")
        with ExitStack() as leases:
            way = _way_from(marker, release, leases)
            if way is None:
                return Message("no differences lead from the release that it held")
            self.pushed.resumed = marker.stage is not Stage.DONE
            for step in way:
                if marker.token != step.manifest.token:
                    marker = Marker(step.manifest.token, Stage.REMOVING, 0, marker.statements)
                marker = self._finish(step, marker)
        return "" if self._confirm(marker) else Message("it was not as the last push left it")

    def replace(self, release: Release) -> None:
        token = release.manifest.token
        self._mark(Marker(token, Stage.CLEARING))
        self.progress("clearing", 0, None)
        self.remote.clear()
        marker = self._finish(release, Marker(token, Stage.LOADING))
        if not self._confirm(marker):
            self._mark(Marker(token, Stage.CLEARING))
            raise TapianError(
                "{remote} holds {statements:,} statements, though {sent:,} were sent; does the "
                "store infer statements, or join its graphs into the default one?",
                remote=self.remote,
                statements=self.pushed.statements,
                sent=marker.statements,
            )

    def _finish(self, release: Release, marker: Marker) -> Marker:
        """Send what is left of a release, or of its differences."""
        if marker.stage is Stage.LOADING:
            return self._send(marker, _statements(release.store))
        if marker.stage is Stage.REMOVING:
            marker = self._send(marker, _lines(release.folder / CHANGES / REMOVED))._replace(stage=Stage.ADDING, sent=0)
        if marker.stage is Stage.ADDING:
            marker = self._send(marker, _lines(release.folder / CHANGES / ADDED))
        return marker

    def _send(self, marker: Marker, lines: Iterable[str]) -> Marker:
        target, removing = self.remote.target, marker.stage is Stage.REMOVING
        size = target.chunk if target.graph_store and not removing else min(target.chunk, _STATEMENTS_PER_UPDATE)
        for chunk in _chunks(islice(lines, marker.sent, None), size):
            # The marker goes ahead of each chunk and counts only those before it, so a break repeats one at most.
            self._mark(marker)
            if removing:
                self.remote.remove(chunk)
                self.pushed.removed += len(chunk)
            else:
                self.remote.add(chunk)
                self.pushed.added += len(chunk)
            change = -len(chunk) if removing else len(chunk)
            marker = marker._replace(sent=marker.sent + len(chunk), statements=marker.statements + change)
            self.progress(marker.stage, marker.sent, None)
        return marker

    def _confirm(self, marker: Marker) -> bool:
        self.progress("counting", 0, None)
        self.pushed.statements = self.remote.count()
        if self.pushed.statements != marker.statements:
            return False
        self._mark(marker._replace(stage=Stage.DONE, sent=0))
        return True

    def _mark(self, marker: Marker) -> None:
        if marker == self.marker:
            return
        if self.remote.marker() != self.marker:
            raise TapianError(
                "{remote}: its marker is not the one that this push wrote; is another under way?", remote=self.remote
            )
        self.remote.mark(marker)
        self.marker = marker


def _way_from(marker: Marker, current: Release, leases: ExitStack) -> list[Release] | None:
    """The releases still to send, oldest first, held against pruning. None if one is gone or was built afresh."""
    folders = {}
    for folder in current.folder.parent.iterdir():
        with suppress(OSError, ValueError, TypeError):
            if folder.name.isdecimal():
                folders[Manifest.read(folder).token] = folder
    way: list[Release] = []
    token: str | None = current.manifest.token
    while token != marker.token or marker.stage is not Stage.DONE:
        try:
            way.insert(0, leases.enter_context(Release(folders.pop(token or ""))))
        except (KeyError, OSError, ValueError, sqlite3.Error):
            return None
        if token == marker.token:
            break
        token = way[0].manifest.previous
    return way


def _statements(store: ox.Store) -> Iterator[str]:
    """A release never changes, so it gives them in the same order each time."""
    for quad in store:
        line = f"{quad} .\n"
        if "_:" in line and ox.BlankNode in (type(quad.subject), type(quad.object)):
            raise TapianError(
                "a blank node cannot be sent in parts; give it an IRI in the site's overlay: {quad}", quad=quad
            )
        yield line


def _lines(file: Path) -> Iterator[str]:
    try:
        with gzip.open(file, "rt", encoding="utf-8") as lines:
            yield from lines
    except (OSError, EOFError, zlib.error) as error:
        raise TapianError(
            "{file}: cannot read the differences ({error}); push with --full", file=file, error=error
        ) from None


def _chunks(lines: Iterable[str], size: int) -> Iterator[list[str]]:
    chunk: list[str] = []
    length = 0
    for line in lines:
        chunk.append(line)
        length += len(line)
        if len(chunk) == size or length >= size * _CHARS_PER_STATEMENT:
            yield chunk
            chunk, length = [], 0
    if chunk:
        yield chunk
