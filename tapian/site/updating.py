"""Opens a site for one update: the writer's lock, the overlay, the workers and the transaction."""

import gc
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import filelock

from tapian import definitions
from tapian.errors import TapianError
from tapian.pipeline.batches import BATCHES_BEFORE_WORKERS, BatchRunner, local_workers
from tapian.pipeline.preparing import Preparer
from tapian.pipeline.publishing import ReleaseWriter
from tapian.pipeline.update import Effort, Publishing, Update
from tapian.rdf.register_validation import check_local_entries
from tapian.release.pictures import IMAGES
from tapian.site.files import CATALOGUE, RELEASES, open_catalogue, site_files
from tapian.site.settings import Settings
from tapian.site.staleness import fingerprint, output_stamp
from tapian.storage.history import History
from tapian.storage.scans import stored_scans
from tapian.storage.schema import working_tables
from tapian.storage.transaction import Transaction


@contextmanager
def _sole_writer(folder: Path) -> Iterator[None]:
    try:
        (folder / RELEASES).mkdir(exist_ok=True)
        with filelock.FileLock(folder / RELEASES / "writer.lock", timeout=0):
            yield
    except filelock.Timeout:
        raise TapianError(
            "{folder}: another Tapian command is changing this site; try again when it is done", folder=folder
        ) from None


@contextmanager
def _as_tapian_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.DatabaseError, OSError) as error:
        if isinstance(error, sqlite3.IntegrityError | sqlite3.ProgrammingError | BrokenPipeError):
            raise
        raise TapianError("{folder}: cannot update the site: {error}", folder=folder, error=error) from error


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """An update makes millions of short-lived objects and next to no cycles."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _settle_releases(folder: Path, kept: int) -> None:
    """Releases that the catalogue does not know are kept for as long as one of them is being served."""
    with closing(open_catalogue(folder)) as db:
        if not (writer := ReleaseWriter(folder / RELEASES, History(db))).is_ahead():
            writer.settle(kept)


def _refuse_older_catalogue(folder: Path, writer: ReleaseWriter) -> None:
    if (served := writer.current()) and writer.is_ahead():
        raise TapianError(
            "{file}: is older than release {number} of {time}, which has {records:,} records; or it is "
            "another site's. Restore a newer backup. To publish this catalogue all the same, and lose what "
            "came after it, run `tapian rebuild --yes`.",
            file=folder / CATALOGUE,
            number=served.number,
            time=served.time,
            records=served.records,
        )


@contextmanager
def updating(
    folder: Path, settings: Settings, effort: Effort, *, rebuild: bool = False, yes: bool = False, dry_run: bool = False
) -> Iterator[Update]:
    """An update of the site in a folder. What is not published by the end of the block is forgotten.

    A dry run must not publish, and leaves every file of the site as it is.
    """
    overlay, releases = definitions.overlay_in(folder), folder / RELEASES
    with ExitStack() as stack:
        stack.enter_context(_as_tapian_errors(folder))
        if releases.is_dir() or not dry_run:
            stack.enter_context(_sole_writer(folder))
        stack.enter_context(definitions.using(overlay))
        stack.enter_context(_collecting_seldom())
        pool = stack.enter_context(local_workers(effort.jobs))
        spare = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="tapian-"))) if dry_run else None
        if not dry_run:
            _settle_releases(folder, settings.releases_kept)
            stack.callback(_settle_releases, folder, settings.releases_kept)
        db = stack.enter_context(closing(open_catalogue(folder)))
        writer = ReleaseWriter(releases, History(db))
        if not (rebuild and yes):
            _refuse_older_catalogue(folder, writer)
        check_local_entries(settings.shacl_engine)
        preparer = Preparer(overlay, frozenset(settings.publish), frozenset(settings.read_from), settings.shacl_engine)
        alone = 0 if effort.executor else BATCHES_BEFORE_WORKERS
        runner = BatchRunner(preparer, effort.executor or pool, 2 * effort.jobs, alone, pool)
        stamps = fingerprint(settings), output_stamp(settings)
        site = Publishing(settings.base_uri, *stamps, lambda: site_files(folder), lambda: stored_scans(folder / IMAGES))
        is_empty = stack.enter_context(working_tables(db, releases, "" if rebuild else site.fingerprint, spare))
        update = Update(Transaction(db, writer.next_number()), runner, writer, site, effort)
        update.is_confirmed = yes
        if is_empty:
            update.prepare_everything()
        yield update
