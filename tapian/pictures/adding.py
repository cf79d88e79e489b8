"""Adds a folder of scans to a site, or takes a record's scans away, and publishes the result."""

import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import filelock

from tapian.errors import TapianError, system_cause
from tapian.model.findings import Finding
from tapian.model.pictures import Picture
from tapian.model.report import Report
from tapian.model.source import Location
from tapian.pictures import problems
from tapian.pictures.folders import scans_in
from tapian.pictures.items import PublishedItems
from tapian.pictures.naming import sort_key
from tapian.pictures.problems import RefusedScanError
from tapian.pipeline.update import Effort
from tapian.release.pictures import IMAGES, tiles_folder
from tapian.site.files import open_catalogue
from tapian.site.site import Site
from tapian.storage.scans import Scan, Scans, open_scans
from tapian.translation import Message

_ALONE = Effort()


@dataclass
class ScanOutcome:
    """Counts of scans. Those that were refused are the report's `held_back`."""

    report: Report = field(default_factory=Report)
    added: int = 0
    unchanged: int = 0
    removed: int = 0


class _ScanChange:
    def __init__(self, site: Site, scans: Scans, items: PublishedItems) -> None:
        self._site, self.scans, self.items = site, scans, items
        self.outcome = ScanOutcome()
        self.dropped: set[str] = set()  # pictures that may now be nobody's
        self._taken: dict[tuple[str, str], Path] = {}  # by record and name

    def refuse(self, file: Path, finding: Finding) -> None:
        self.outcome.report.add(Location(_printable(file)), [finding])
        self.outcome.report.held_back += 1

    def drop(self, scan: Scan) -> None:
        self.scans.remove(scan)
        self.dropped.add(scan.picture)

    def add(self, file: Path, path: PurePosixPath) -> None:
        records, name = self.items.codes.match(path)
        if not records:
            raise RefusedScanError(problems.WITHOUT_RECORD.found())
        if len(records) > 1:
            raise RefusedScanError(problems.SEVERAL_RECORDS.found(detail=self.items.named(records)))
        (record,) = records
        if (first := self._taken.setdefault((record, name), file)) != file:
            raise RefusedScanError(problems.SAME_NAME.found(detail=_printable(first)))
        status, namesakes = file.stat(), self.scans.named(name)
        own = [one for one in namesakes if self.items.heir(one.record) == record]
        stamp = (status.st_size, status.st_mtime_ns)
        picture_id = next((one.picture for one in own if (one.bytes, one.modified_ns) == stamp), "") or _digest(file)
        holders = {heir for one in namesakes if one.picture == picture_id and (heir := self.items.heir(one.record))}
        if holders and record not in holders:
            raise RefusedScanError(problems.HELD_BY_ANOTHER.found(detail=self.items.named(holders)))

        folder = tiles_folder(self._site.folder, picture_id)
        known = self.scans.of_picture(picture_id) if folder.is_dir() else []
        picture = Picture(picture_id, known[0].width, known[0].height) if known else _cut(file, picture_id, folder)
        scan = Scan(record, name, sort_key(name), *stamp, picture.id, picture.width, picture.height)
        if own != [scan]:
            for earlier in own:
                self.drop(earlier)
            self.scans.put(scan)
        if any(one.picture != picture_id for one in own):
            self.outcome.report.add(Location(_printable(file)), [problems.REPLACED.found()])
        is_unchanged = bool(known and holders)
        self.outcome.unchanged += is_unchanged
        self.outcome.added += not is_unchanged

    def note_records_without_scans(self) -> None:
        scanned = {self.items.heir(scan.record) for scan in self.scans.in_order()}
        for record, item in sorted(self.items.by_record.items(), key=lambda pair: pair[1]):
            if record not in scanned:
                self.outcome.report.add(Location(str(self._site.folder)), [problems.WITHOUT_SCAN.found()], *item)


def _printable(path: Path | str) -> str:
    """A name that is not in the system's encoding cannot be stored as it is."""
    return str(path).encode(errors="backslashreplace").decode()


def _digest(file: Path) -> str:
    if not file.is_file():
        raise RefusedScanError(problems.OTHER_FORMAT.found())
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()[:24]


def _cut(file: Path, picture_id: str, folder: Path) -> Picture:
    from tapian.pictures.tiling import cut  # needs the extra, which removing does not

    return cut(file, picture_id, folder)


@contextmanager
def _changing(site: Site, source: str | None, action: str, effort: Effort) -> Iterator[_ScanChange]:
    """Tiling may take days, so it has a lock of its own, and imports can go on meanwhile."""
    images = site.folder / IMAGES
    open_catalogue(site.folder).close()  # refuses a replica
    with site.definitions(), site.release() as release:
        images.mkdir(exist_ok=True)
        try:
            lock = filelock.FileLock(images / "writer.lock").acquire(timeout=0)
        except filelock.Timeout:
            raise TapianError(
                "{images}: another Tapian command is changing the pictures; try again later", images=images
            ) from None
        with lock, open_scans(images) as scans:
            change = _ScanChange(site, scans, PublishedItems(release, source))
            yield change
            published, report = site.decide([], action, effort), change.outcome.report
            report.release, report.published = published.release, published.published
            for picture_id in change.dropped:
                if not scans.of_picture(picture_id):
                    shutil.rmtree(tiles_folder(site.folder, picture_id), ignore_errors=True)


def add_scans(site: Site, folder: Path, *, source: str | None = None, effort: Effort = _ALONE) -> ScanOutcome:
    """The files are only read. A second run passes over what the first has done."""
    if not folder.is_dir():
        raise TapianError("{folder}: not a folder", folder=folder)
    if folder.resolve().is_relative_to((site.folder / IMAGES / "tiles").resolve()):
        raise TapianError("{folder}: holds the site's own tiles; give the folder of the original scans", folder=folder)
    with _changing(site, source, "images add", effort) as change:

        def unreadable(error: OSError) -> None:
            change.refuse(Path(error.filename or folder), problems.UNREADABLE.found(detail=system_cause(error)))

        files = list(scans_in(folder, site.folder / IMAGES / "tiles", unreadable))
        if not files:
            raise TapianError("{folder}: holds no TIFF, JPEG, PNG or WebP file that can be read", folder=folder)
        own_name = Path(os.path.abspath(folder)).name  # noqa: PTH100  (a link's name counts, not its target's)
        above = own_name if change.items.codes.records(own_name) else ""
        for done, file in enumerate(files):
            effort.progress("tiling", done, len(files))
            try:
                if _printable(file) != str(file):
                    raise RefusedScanError(problems.UNREADABLE.found(detail=Message("the name is not UTF-8")))
                change.add(file, PurePosixPath(above, *file.relative_to(folder).parts))
            except RefusedScanError as refusal:
                change.refuse(file, refusal.finding)
            except OSError as error:
                change.refuse(file, problems.UNREADABLE.found(detail=system_cause(error)))
        change.outcome.report.read = len(files)
        change.note_records_without_scans()
    return change.outcome


def remove_scans(
    site: Site, codes: Iterable[str], *, source: str | None = None, effort: Effort = _ALONE
) -> ScanOutcome:
    """Take away all scans of the records that have these shelfmarks or identifiers."""
    with _changing(site, source, "images remove", effort) as change:
        records: set[str] = set()
        for code in codes:
            if len(found := change.items.codes.records(code)) != 1:
                fault = (
                    Message("several records have it: {found}", found=change.items.named(found))
                    if found
                    else Message("no record has it")
                )
                raise TapianError(
                    "{code}: must be the shelfmark or identifier of one record, but {fault}", code=code, fault=fault
                )
            records |= found
        for scan in change.scans.in_order():
            if change.items.heir(scan.record) in records:
                change.drop(scan)
                change.outcome.removed += 1
    return change.outcome
