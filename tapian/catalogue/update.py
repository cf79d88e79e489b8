"""One update of a site, from the writer's lock to the switch. It ends in a whole new release or changes nothing."""

import functools
import gc
import hashlib
import sqlite3
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import filelock

from tapian import definitions
from tapian.catalogue import database
from tapian.catalogue.checks import check_records
from tapian.catalogue.documents import settle_resources, stamp_items
from tapian.catalogue.drafts import BATCHES_BEFORE_WORKERS, Drafter, Workshop, digest, local_workers
from tapian.catalogue.fragments import place_fragments
from tapian.catalogue.identities import merge_artifacts, merge_inscriptions, merge_persons
from tapian.catalogue.ledger import Ledger
from tapian.catalogue.links import resolve_links
from tapian.catalogue.release import Manifest
from tapian.catalogue.settings import Settings
from tapian.catalogue.shelf import Shelf
from tapian.catalogue.site_files import RELEASES, keep_site_files, open_catalogue
from tapian.errors import TapianError
from tapian.model.description import Privacy
from tapian.rdf.terms import About


def _quiet(step: str, done: int, total: int | None) -> None:
    pass


@dataclass(frozen=True, slots=True)
class Effort:
    """How an update does its work, which never changes what comes of it.

    More than one job starts processes, so a script needs Python's usual `if __name__ == "__main__":` guard.
    """

    jobs: int = 1
    executor: Executor | None = None  # instead of `jobs` local processes
    progress: Callable[[str, int, int | None], None] = _quiet  # told the step, how much of it is done, and of what


@functools.cache
def _code_digest(*packages: str) -> str:
    """An upgrade changes what is published as surely as a new mapping does."""
    files = sorted(file for name in packages for file in (Path(definitions.__file__).parent / name).rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def _outward(settings: Settings) -> str:
    """Stands for what shapes every record that harvesters get, beside its own statements."""
    named = (settings.base_uri, settings.institution, settings.aggregator, settings.licence, settings.image_rights)
    code = _code_digest("harvest/models")
    return digest(f"{named} {definitions.fingerprint('mapping/out/**/*')} {code}")


def fingerprint(settings: Settings) -> str:
    """Stands for all that turns stored records into a release. When it changes, the site is rebuilt."""
    files = definitions.fingerprint("ontology/**/*", "vocab/**/*", "shapes/**/*", "mapping/**/*")
    code = _code_digest("model", "chinese", "describe", "rdf", "catalogue")
    return digest(f"{files} {code} {sorted(settings.publish)} {_outward(settings)}")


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


class Update:
    """Change the catalogue through `ledger`; then `link`, and `publish` to make it last."""

    def __init__(self, folder: Path, settings: Settings, ledger: Ledger, effort: Effort) -> None:
        self.folder, self.settings, self.ledger, self.effort = folder, settings, ledger, effort
        self.db, self.report = ledger.db, ledger.report
        self.shelf = Shelf(folder / RELEASES, ledger.db)
        self._last_rows = {
            table: self.db.execute(f"SELECT coalesce(max(number), 0) FROM {table}").fetchone()
            for table in ("version", "decision")
        }

    def draft_everything(self) -> None:
        db = self.db
        self.effort.progress("rebuilding", 0, None)
        self.ledger.redraft(db.execute("SELECT id, source FROM record"))
        db.execute("INSERT OR IGNORE INTO dirty_record SELECT id FROM record")
        db.execute("INSERT OR IGNORE INTO dirty_path (path) SELECT path FROM resource WHERE digest IS NOT NULL")

    def link(self) -> None:
        """Follow the changes through to every resource and datestamp that they affect."""
        self.place()
        settle_resources(self.db)
        stamp_items(self.db, self.ledger.release, _outward(self.settings))

    def place(self) -> None:
        """The part of `link` that gives the statements and the report; enough for what will not be published."""
        ledger = self.ledger
        self.effort.progress("linking", 0, None)
        # A facsimile's link to its rubbing says that they show one stone; links between stones need the stones.
        resolve_links(ledger, About.COPY)
        merge_inscriptions(ledger)
        resolve_links(ledger, About.INSCRIPTION)
        merge_artifacts(ledger)
        merge_persons(ledger)
        place_fragments(ledger)
        check_records(ledger)
        self.report.published = self.shelf.records()

    def publish(self, action: str, *, afresh: bool = False) -> None:
        db, settings, current = self.db, self.settings, fingerprint(self.settings)
        latest = self.shelf.latest()
        afresh = afresh or latest is None or Manifest.read(latest).fingerprint != current
        if afresh or database.column(db, "SELECT 1 FROM changed_path UNION ALL SELECT 1 FROM changed_item LIMIT 1"):
            self.effort.progress("publishing", 0, None)
            self.shelf.add(self.ledger.release, action, settings.base_uri, current, afresh=afresh)
            self.report.release = self.ledger.release
        else:
            # What changed nothing belongs to the release that stands, and a rollback to that keeps it.
            for table, last_before in self._last_rows.items():
                db.execute(
                    f"UPDATE {table} SET release = (SELECT max(number) FROM release) WHERE number > ?", last_before
                )
        keep_site_files(db, self.folder)
        stamp = database.stamp(db, current)
        if database.column(db, "SELECT stamp FROM state") != [stamp]:
            db.execute("DELETE FROM state")
            db.execute("INSERT INTO state VALUES (?)", (stamp,))
        db.execute("COMMIT")


@contextmanager
def updating(folder: Path, settings: Settings, effort: Effort, *, rebuild: bool = False) -> Iterator[Update]:
    """An update of the site in a folder. What is not published by the end of the block is forgotten."""
    overlay, releases = definitions.overlay_in(folder), folder / RELEASES

    def settle_shelf() -> None:
        with closing(open_catalogue(folder)) as db:
            Shelf(releases, db).settle(settings.releases_kept)

    with _sole_writer(folder), definitions.using(overlay), _collecting_seldom(), local_workers(effort.jobs) as pool:
        settle_shelf()
        drafter = Drafter(overlay, frozenset(map(Privacy, settings.publish)), settings.shacl_engine)
        alone = 0 if effort.executor else BATCHES_BEFORE_WORKERS
        workshop = Workshop(drafter, effort.executor or pool, 2 * effort.jobs, alone)
        db = open_catalogue(folder)
        try:
            with database.working_tables(db, releases, "" if rebuild else fingerprint(settings)) as empty:
                db.execute("BEGIN")
                update = Update(folder, settings, Ledger(db, Shelf(releases, db).next_number(), workshop), effort)
                if empty:
                    update.draft_everything()
                yield update
        finally:
            settle_shelf()
