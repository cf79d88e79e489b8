"""A site: the folder that holds a catalogue, and everything that can be done to it."""

import functools
import os
import re
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from tapian import definitions
from tapian.describe import is_header, load_profile, with_title_advice
from tapian.errors import TapianError
from tapian.matching.problems import NEEDS_CONFIRMING
from tapian.model.report import Report
from tapian.model.source import Location, Reading
from tapian.pipeline.composing import documents
from tapian.pipeline.intake import ImportOptions, Intake, remove_records
from tapian.pipeline.update import Effort, Update
from tapian.readers import read
from tapian.release.reading import Release, current_folder
from tapian.site.files import CATALOGUE, RELEASES, SETTINGS, has_catalogue, open_catalogue, restore_site_files
from tapian.site.settings import Settings
from tapian.site.staleness import fingerprint
from tapian.site.updating import updating
from tapian.storage.decisions import Decision
from tapian.storage.history import History
from tapian.storage.schema import connect
from tapian.translation import Message

if TYPE_CHECKING:
    import rdflib

PathLike = str | os.PathLike[str]

_SOURCE_NAME = re.compile(r"[\w.-]{1,64}")
_ALONE = Effort()


class ReleaseEntry(NamedTuple):
    number: int
    time: str
    action: str
    records: int
    current: bool
    on_disk: bool


class Site:
    """The site in a folder, with its `folder` and its `settings`.

    A folder that holds only catalogue.sqlite gets its settings and its overlay back from it.
    """

    def __init__(self, folder: PathLike = ".") -> None:
        self.folder = Path(folder)
        try:
            if has_catalogue(self.folder) and not (self.folder / SETTINGS).exists():
                restore_site_files(self.folder)
            if not (self.folder / SETTINGS).is_file():
                raise TapianError(
                    "{folder}: not a site, for it has no {settings}; make one with `tapian init`",
                    folder=self.folder,
                    settings=SETTINGS,
                )
            self.settings = Settings.read(self.folder / SETTINGS)
        except (OSError, sqlite3.DatabaseError) as error:
            raise TapianError("{folder}: cannot open the site: {error}", folder=self.folder, error=error) from error

    @classmethod
    def create(cls, folder: PathLike, **settings: Any) -> Self:
        """Make an empty site. The keywords are settings of tapian.toml."""
        place, text = Path(folder), Settings.of(settings).to_toml()
        if (place / SETTINGS).exists() or (place / CATALOGUE).exists():
            raise TapianError(
                "{place}: already a site; change its settings in {settings}", place=place, settings=SETTINGS
            )
        try:
            place.mkdir(parents=True, exist_ok=True)
            (place / SETTINGS).write_text(text, encoding="utf-8")
            connect(place / CATALOGUE).close()
        except (OSError, sqlite3.DatabaseError) as error:
            raise TapianError("{place}: cannot make a site: {error}", place=place, error=error) from error
        return cls(place)

    @classmethod
    @contextmanager
    def scratch(cls, **settings: Any) -> Iterator[Self]:
        """An empty site that is removed when the block ends."""
        with tempfile.TemporaryDirectory(prefix="tapian-", ignore_cleanup_errors=True) as folder:
            yield cls.create(folder, **settings)

    def definitions(self) -> AbstractContextManager[None]:
        """Within the block, definitions are read through this site's overlay."""
        return definitions.using(definitions.overlay_in(self.folder))

    def updating(
        self, effort: Effort = _ALONE, *, rebuild: bool = False, yes: bool = False, dry_run: bool = False
    ) -> AbstractContextManager[Update]:
        return updating(self.folder, self.settings, effort, rebuild=rebuild, yes=yes, dry_run=dry_run)

    def import_files(
        self,
        *files: PathLike,
        source: str = "default",
        replace: bool = False,
        yes: bool = False,
        strict: bool = False,
        dry_run: bool = False,
        encoding: str | None = None,
        profile: str | None = None,
        effort: Effort = _ALONE,
    ) -> Report:
        """Import catalogue files and publish the result. The arguments are the flags of `tapian import`."""
        with self.updating(effort, yes=yes, dry_run=dry_run) as update:
            objections = _take_in(update, files, ImportOptions(source, "", strict, replace, yes), encoding, profile)
            return self._conclude(update, f"import {source}", objections, dry_run=dry_run)

    def remove(self, source: str, *, yes: bool = False, dry_run: bool = False, effort: Effort = _ALONE) -> Report:
        """Delete all records of a source, and publish the rest. It needs `yes`, unless it is a dry run."""
        with self.updating(effort, yes=yes, dry_run=dry_run) as update:
            if not (records := update.transaction.records.unseen(source, only_keyed=False)):
                known = ", ".join(update.transaction.records.live_sources()) or Message("none")
                raise TapianError(
                    "{folder}: no record has the source {source!r}; the sources are: {known}",
                    folder=self.folder,
                    source=source,
                    known=known,
                )
            remove_records(update.transaction, records)
            asked = Message(
                "This would remove the {count:,} records of source {source!r}. To go on, add --yes.",
                count=len(records),
                source=source,
            )
            return self._conclude(update, f"remove {source}", [] if yes else [asked], dry_run=dry_run)

    def _conclude(self, update: Update, action: str, objections: list[str], *, dry_run: bool) -> Report:
        """Publishes an update. A dry run reports what would stop that instead."""
        if objections and not dry_run:
            raise TapianError(objections[0])
        if dry_run and not self.is_published():
            update.place()
        else:
            update.link()
        if dry_run:
            found = (NEEDS_CONFIRMING.found(detail=one) for one in (*objections, *update.objections()))
            update.report.add(Location(str(self.folder)), found)
        else:
            update.publish(action)
        return update.report

    @contextmanager
    def converting(
        self,
        *files: PathLike,
        source: str = "default",
        strict: bool = False,
        encoding: str | None = None,
        profile: str | None = None,
        effort: Effort = _ALONE,
    ) -> Iterator[tuple[Report, Iterator[str]]]:
        """The report of an import that is then forgotten, and the sorted N-Triples that the site would hold."""
        with self.updating(effort) as update:
            _take_in(update, files, ImportOptions(source, "", strict), encoding, profile)
            update.place()
            yield (
                update.report,
                ("".join(sorted(lines)) for lines in documents(update.transaction, self.settings.base_uri)),
            )

    def decide(self, decisions: Iterable[Decision], action: str = "review", effort: Effort = _ALONE) -> Report:
        """Store decisions and publish what follows from them."""
        with self.updating(effort) as update:
            update.report.decided = sum(update.transaction.decide(decision) for decision in decisions)
            update.link()
            update.publish(action)
            return update.report

    def rebuild(self, effort: Effort = _ALONE, *, yes: bool = False) -> Report:
        """Publish a release made afresh from the stored records. Only what comes out differently is restamped.

        It needs `yes` to withdraw many records, to change the base URI, or to go back to an older catalogue.
        """
        with self.updating(effort, rebuild=True, yes=yes) as update:
            update.link()
            update.publish("rebuild", afresh=True)
            return update.report

    def rollback(self, release: int | None = None, effort: Effort = _ALONE) -> Report:
        """Publish the records and decisions of an earlier release, by default the last but one, as a new release.

        Going forward to the old state keeps the promises made since: URIs still answer, and harvesters see a change.
        """
        with self.updating(effort) as update:
            earlier = [number for number, *_ in update.transaction.history.releases()][:-1]
            if not earlier or release not in (None, *earlier):
                raise TapianError("{folder}: no such earlier release; `tapian releases` lists them", folder=self.folder)
            release = release or earlier[-1]
            update.go_back_to(release)
            update.link()
            update.publish(f"rollback to {release}")
            return update.report

    def releases(self) -> list[ReleaseEntry]:
        """Every release, oldest first, with its `number`, `time`, `action`, `records`, `current` and `on_disk`."""
        releases = self.folder / RELEASES
        try:
            with closing(open_catalogue(self.folder)) as db:
                rows = History(db).releases()
        except sqlite3.DatabaseError as error:
            raise TapianError("{file}: {error}", file=self.folder / CATALOGUE, error=error) from error
        current = current_folder(releases)
        folders = [releases / str(row[0]) for row in rows]
        return [ReleaseEntry._make([*row, at == current, at.is_dir()]) for row, at in zip(rows, folders, strict=True)]

    def is_published(self) -> bool:
        return current_folder(self.folder / RELEASES) is not None

    def is_stale(self) -> bool:
        """Whether the settings, the definitions or Tapian itself have changed since the current release was made."""
        with self.definitions(), self.release() as release:
            return release.manifest.fingerprint != fingerprint(self.settings)

    def release(self) -> Release:
        """The current release, open for reading. Close it, or use it in a `with` block."""
        return Release.current(self.folder / RELEASES)

    def graph(self) -> "rdflib.Graph":
        """The current release as a read-only rdflib graph."""
        return self.release().graph()


def _take_in(
    update: Update, files: Iterable[PathLike], options: ImportOptions, encoding: str | None, profile_name: str | None
) -> list[str]:
    """Returns why the import must not be published unless it is confirmed."""
    if not _SOURCE_NAME.fullmatch(options.source):
        raise TapianError(
            "the source name {source!r} must be up to 64 letters, digits, dots and hyphens", source=options.source
        )
    profile = load_profile(profile_name) if profile_name else None
    paths = [Path(file) for file in files]
    total = sum(path.stat().st_size for path in paths) if all(path.is_file() for path in paths) else None
    done = 0

    def advance(size: int) -> None:
        nonlocal done
        done += size
        update.effort.progress("reading", done, total)

    def readings() -> Iterator[Reading]:
        for path in paths:
            known = functools.partial(is_header, profile=profile)
            yield from with_title_advice(read(path, is_header=known, encoding=encoding, on_progress=advance), profile)

    intake = Intake(update.transaction, update.runner, options._replace(profile=profile.text if profile else ""))
    intake.stage(readings())
    intake.settle()
    return intake.objections
