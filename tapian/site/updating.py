"""Opens a site for one update: the writer's lock, the overlay, the workers and the transaction."""

import gc
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import filelock

from tapian import definitions
from tapian.errors import TapianError
from tapian.pipeline.batches import BATCHES_BEFORE_WORKERS, BatchRunner, local_workers
from tapian.pipeline.preparing import Preparer
from tapian.pipeline.publishing import ReleaseWriter
from tapian.pipeline.update import Effort, Publishing, Update
from tapian.rdf.register_validation import check_local_entries
from tapian.site.files import RELEASES, open_catalogue, site_files
from tapian.site.settings import Settings
from tapian.site.staleness import fingerprint, output_stamp
from tapian.storage.history import History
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
            f"{folder}: another Tapian command is changing this site; try again when it is done"
        ) from None
    except (sqlite3.DatabaseError, OSError) as error:
        if isinstance(error, sqlite3.IntegrityError | sqlite3.ProgrammingError | BrokenPipeError):
            raise
        raise TapianError(f"{folder}: cannot update the site: {error}") from error


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """An update makes millions of short-lived objects and next to no cycles."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@contextmanager
def updating(folder: Path, settings: Settings, effort: Effort, *, rebuild: bool = False) -> Iterator[Update]:
    """An update of the site in a folder. What is not published by the end of the block is forgotten."""
    overlay, releases = definitions.overlay_in(folder), folder / RELEASES

    def settle_releases() -> None:
        with closing(open_catalogue(folder)) as db:
            ReleaseWriter(releases, History(db)).settle(settings.releases_kept)

    with _sole_writer(folder), definitions.using(overlay), _collecting_seldom(), local_workers(effort.jobs) as pool:
        settle_releases()
        check_local_entries(settings.shacl_engine)
        preparer = Preparer(overlay, frozenset(settings.publish), frozenset(settings.read_from), settings.shacl_engine)
        alone = 0 if effort.executor else BATCHES_BEFORE_WORKERS
        runner = BatchRunner(preparer, effort.executor or pool, 2 * effort.jobs, alone)
        site = Publishing(settings.base_uri, fingerprint(settings), output_stamp(settings), lambda: site_files(folder))
        db = open_catalogue(folder)
        try:
            with working_tables(db, releases, "" if rebuild else site.fingerprint) as empty:
                writer = ReleaseWriter(releases, History(db))
                update = Update(Transaction(db, writer.next_number()), runner, writer, site, effort)
                if empty:
                    update.prepare_everything()
                yield update
        finally:
            settle_releases()
