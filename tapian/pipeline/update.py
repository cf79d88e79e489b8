"""The steps of one update. It ends in a whole new release or changes nothing."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

from tapian.errors import TapianError
from tapian.matching.checks import check_records
from tapian.matching.identities import entries_parted_from, merge_artifacts, merge_inscriptions, merge_persons
from tapian.matching.links import resolve_links
from tapian.matching.namesakes import set_namesakes_apart
from tapian.model.elements import About
from tapian.model.report import location_from_text
from tapian.pipeline.batches import BatchRunner
from tapian.pipeline.composing import move_datestamps
from tapian.pipeline.following import follow_decisions, people_gone
from tapian.pipeline.guards import objections
from tapian.pipeline.moved_paths import follow_places
from tapian.pipeline.picturing import assign_pictures
from tapian.pipeline.placing import place_fragments
from tapian.pipeline.preparing import Submission
from tapian.pipeline.publishing import ReleaseWriter
from tapian.release.reading import Manifest
from tapian.storage.decisions import RECORD
from tapian.storage.records import Version
from tapian.storage.scans import Scan
from tapian.storage.transaction import Transaction
from tapian.translation import Message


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


class Publishing(NamedTuple):
    """What an update must know of its site."""

    base_uri: str
    fingerprint: str
    output_stamp: str
    site_files: Callable[[], dict[str, bytes]]
    scans: Callable[[], list[Scan]]


class Update:
    """Change the catalogue through `transaction`; then `link`, and `publish` to make it last."""

    def __init__(
        self, transaction: Transaction, runner: BatchRunner, releases: ReleaseWriter, site: Publishing, effort: Effort
    ) -> None:
        self.transaction, self.runner, self.releases, self.site = transaction, runner, releases, site
        self.effort, self.report = effort, transaction.report
        self._read_everything = False
        self._follows_decisions = True
        self._gone = people_gone(transaction)
        self.is_confirmed = False  # that it may withdraw or move much

    def prepare_everything(self) -> None:
        self.effort.progress("rebuilding", 0, None)
        self._prepare_again(self.transaction.records.changed_after(-1))
        self.transaction.resources.mark_everything()
        self._read_everything = True

    def go_back_to(self, release: int) -> None:
        """Put every record and decision back as it stood in an earlier release."""
        transaction, records = self.transaction, self.transaction.records
        changed = list(records.changed_after(release))
        self._follows_decisions = False  # they are put back with the records
        for record, _ in changed:
            then = records.versions(record, release)
            self.report.corrected += bool(then)
            self.report.deleted += not then and record in transaction.prepared
            # A record that had handed its URIs over takes them back.
            if then and (successor := transaction.resources.successor(RECORD + record)):
                transaction.hand_over(successor.removeprefix(RECORD), record)
            transaction.delete(record)
            for version in reversed(then):
                records.add_version(record, transaction.release, version)
        self._prepare_again(changed, with_keys=True)
        self.report.decided += sum(map(transaction.decide, transaction.decisions.as_of(release)))

    def submission(self, record: str, source: str, version: Version) -> Submission:
        accepted = (*entries_parted_from(self.transaction, record), *self.transaction.decisions.on_values(record))
        return Submission(version.content or "", source, version.profile or "", bool(version.strict), accepted)

    def _prepare_again(
        self, records: Iterable[tuple[str, str]], *, report: bool = True, with_keys: bool = False
    ) -> None:
        """Publish stored records, given as (id, source), each in its newest version that is valid."""
        transaction, age = self.transaction, 0
        while records:
            work = (
                ((record, version), self.submission(record, source, version))
                for record, source in records
                for version in transaction.records.versions(record, transaction.release)[age : age + 1]
            )
            invalid = []
            for (record, version), submission, outcome in self.runner.prepare(work):
                prepared = None if version.misread else outcome.prepared
                if report and age == 0 and version.location:
                    self.report.add(location_from_text(version.location), outcome.findings, outcome.name, outcome.title)
                    self.report.held_back += prepared is None
                if with_keys and age == 0:
                    transaction.records.set_key(record, outcome.key)
                transaction.prepared.put(record, prepared)
                if prepared is None:
                    invalid.append((record, submission.source))
            records, age = invalid, age + 1

    def link(self) -> None:
        """Follow the changes through to every resource and datestamp that they affect."""
        self.place()
        move_datestamps(self.transaction, self.site.output_stamp)

    def place(self) -> None:
        """The part of `link` that gives the statements and the report; enough for what will not be published."""
        transaction = self.transaction
        self.effort.progress("linking", 0, None)
        self._merge()
        if self._follows_decisions and follow_decisions(transaction, self._gone, keep_dates=self._read_everything):
            self._merge()
        transaction.prepared.forget_changed()
        assign_pictures(transaction, self.site.scans())
        place_fragments(transaction)
        if self._read_everything:
            follow_places(transaction, self.releases.folder)
        check_records(transaction)
        self.report.published = transaction.prepared.count()

    def _merge(self) -> None:
        transaction = self.transaction
        # An import prepares a record before it knows which record it is, and so without its curators' decisions.
        self._prepare_again(transaction.decisions.dirty_with_values(), report=False)
        # A facsimile's link to its rubbing says that they show one stone; links between stones need the stones.
        resolve_links(transaction, About.COPY)
        merge_inscriptions(transaction)
        resolve_links(transaction, About.INSCRIPTION)
        merge_artifacts(transaction)
        set_namesakes_apart(transaction)
        merge_persons(transaction)

    def objections(self) -> list[str]:
        """Why this update, once linked, must not be published unless it is confirmed."""
        if self.is_confirmed:
            return []
        found = objections(self.transaction, self.releases.current(), self.site.base_uri)
        return [
            Message("{objection} If this is meant, add --yes to `tapian import` or `tapian rebuild`.", objection=one)
            for one in found
        ]

    def publish(self, action: str, *, afresh: bool = False) -> None:
        if found := self.objections():
            raise TapianError(found[0])
        transaction, site, latest = self.transaction, self.site, self.releases.latest()
        afresh = afresh or latest is None or Manifest.read(latest).fingerprint != site.fingerprint
        if afresh or transaction.resources.have_changed() or transaction.pictures.have_changed:
            self.effort.progress("publishing", 0, None)
            self.runner.dismiss_workers()
            self.releases.add(transaction, action, site.base_uri, site.fingerprint, afresh=afresh)
            self.report.release = transaction.release
        transaction.history.put_site_files(site.site_files())
        transaction.commit(site.fingerprint)
