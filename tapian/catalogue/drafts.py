"""The work on a record that needs no other record: describe, emit, validate. It runs in batches, on any executor."""

import gc
import hashlib
import json
import multiprocessing
import os
import threading
import zlib
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from tapian import definitions
from tapian.catalogue.facts import Facts, code_key, holder_key
from tapian.chinese.folding import match_key
from tapian.describe import describe, parse_profile
from tapian.model.description import Description, Privacy, Status
from tapian.model.elements import Element
from tapian.model.findings import Finding, Severity
from tapian.model.source import Field, MarcRecord, Row, SourceRecord
from tapian.rdf.emit import emit
from tapian.rdf.statements import Fragments, pack
from tapian.rdf.validation import Engine, validate

T = TypeVar("T")

BATCH_SIZE = 250
BATCHES_BEFORE_WORKERS = 8  # a small import is done before local workers could start


class Submission(NamedTuple):
    """A source record with the options under which it was imported."""

    content: str
    source: str
    profile: str
    strict: bool


class Draft(NamedTuple):
    """A valid record's statements, ready for the catalogue to give them ids and links."""

    block: str | None
    facts: str
    fragments: bytes


@dataclass(frozen=True, slots=True)
class Outcome:
    key: str
    name: str  # the key as written
    title: str
    status: Status
    revised: str
    draft: Draft | None  # none for a deletion, or for a record that is held back
    findings: tuple[Finding, ...]
    elements: tuple[str, ...]  # those that the record fills


@dataclass(frozen=True, slots=True)
class Drafter:
    """What a worker needs to know of the site."""

    overlay: definitions.Overlay | None
    publish: frozenset[Privacy]
    engine: Engine

    def __call__(self, batch: Sequence[Submission]) -> list[Outcome]:
        with definitions.using(self.overlay):
            described = [
                describe(decode(one.content), parse_profile(one.profile, "profile") if one.profile else None)
                for one in batch
            ]
            emitted = {
                number: emit(description, batch[number].source, self.publish)
                for number, description in enumerate(described)
                if description.status is not Status.DELETED
            }
            checked = dict(
                zip(emitted, validate([one.fragments for one in emitted.values()], self.engine), strict=True)
            )
            outcomes = []
            for number, (submission, description) in enumerate(zip(batch, described, strict=True)):
                findings = (*description.findings, *checked.get(number, ()))
                if submission.strict and number in emitted:
                    findings = tuple(map(as_strict, findings))
                draft = None
                if number in emitted and not holds_back(findings):
                    facts = Facts.of(description, submission.source, emitted[number].mentions)
                    draft = Draft(facts.stone.block, facts.to_json(), _compress(emitted[number].fragments))
                key, name = _key(description, submission.content)
                status, revised = description.status, description.revised
                outcomes.append(
                    Outcome(key, name, description.title, status, revised, draft, findings, _filled(description))
                )
            return outcomes


def as_strict(finding: Finding) -> Finding:
    if finding.problem.severity is not Severity.WARNING:
        return finding
    return replace(finding, problem=replace(finding.problem, severity=Severity.VIOLATION))


def holds_back(findings: Iterable[Finding]) -> bool:
    return any(finding.problem.severity is Severity.VIOLATION for finding in findings)


@definitions.cached
def _placeholders() -> set[str]:
    return {"", *map(match_key, definitions.read_toml(definitions.path("mapping/keys.toml"))["placeholders"])}


def _key(description: Description, content: str) -> tuple[str, str]:
    """What tells a correction from a new record. Without an identifier or a shelfmark, only the content is left."""
    if match_key(description.identifier) not in _placeholders():
        return f"identifier {code_key(description.identifier)}", description.identifier
    for shelfmark in description.text(Element.SHELFMARK):
        if match_key(shelfmark) not in _placeholders():
            return f"shelfmark {holder_key(description)} {code_key(shelfmark)}", shelfmark
    return f"content {digest(content)}", ""


def _filled(description: Description) -> tuple[str, ...]:
    """The names of the title kinds, elements, relations and lists of the description that are not empty."""
    lists = (name for name in Description.__slots__ if type(value := getattr(description, name)) is list and value)
    kinds = (title.kind for title in description.titles)
    return tuple({*lists, *kinds, *description.texts, *(["identifier"] if description.identifier else [])})


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()


def encode(record: SourceRecord) -> str:
    """A source record as the catalogue stores it."""
    return json.dumps(record._asdict(), ensure_ascii=False, separators=(",", ":"))


def decode(content: str) -> SourceRecord:
    stored = json.loads(content)
    if "cells" in stored:
        return Row(tuple(map(tuple, stored["cells"])))
    fields = (
        Field(tag, indicators, tuple(map(tuple, parts)), data) for tag, indicators, parts, data in stored["fields"]
    )
    return MarcRecord(stored["leader"], tuple(fields))


def _compress(fragments: Fragments) -> bytes:
    return zlib.compress("\n\n".join(f"{path}\n{pack(fragments[path])}" for path in sorted(fragments)).encode(), 1)


def decompress(fragments: bytes, names: Mapping[str, str]) -> Iterator[tuple[str, list[str]]]:
    """Each resource's path and packed lines, with paths and nodes under new names."""
    text = "\n" + zlib.decompress(fragments).decode()
    for old, new in names.items():
        # A literal holds no tab and no line break, so what follows one is a term.
        if old != new:
            text = text.replace("\t" + old, "\t" + new).replace("\n" + old, "\n" + new)
    for part in text[1:].split("\n\n"):
        path, *lines = part.split("\n")
        yield path, lines


def _start_worker(collection_threshold: tuple[int, int, int]) -> None:
    gc.set_threshold(*collection_threshold)
    # A worker whose parent was killed would otherwise wait for work for ever.
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local_workers(jobs: int) -> Iterator[Executor | None]:
    """A pool that starts its processes when it is first given work; none for one job."""
    if jobs == 1:
        yield None
        return
    # Forking is unsafe beside the threads of the store and the progress bar.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker, (gc.get_threshold(),))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


@dataclass(frozen=True, slots=True)
class Workshop:
    """Drafts a stream of submissions, in order, with a bounded number of batches under way."""

    drafter: Drafter
    executor: Executor | None = None
    batches_ahead: int = 4
    batches_alone: int = 0

    def draft(self, work: Iterable[tuple[T, Submission]]) -> Iterator[tuple[T, Submission, Outcome]]:
        stream = iter(work)
        waiting: deque[tuple[list[tuple[T, Submission]], Future[list[Outcome]]]] = deque()
        batches = iter(lambda: list(islice(stream, BATCH_SIZE)), [])
        first = list(islice(batches, self.batches_alone + 1))
        for batch in chain(first, batches):
            submissions = [submission for _, submission in batch]
            if self.executor is None or len(first) <= self.batches_alone:
                yield from _paired(batch, self.drafter(submissions))
                continue
            waiting.append((batch, self.executor.submit(self.drafter, submissions)))
            if len(waiting) > self.batches_ahead:
                done, future = waiting.popleft()
                yield from _paired(done, future.result())
        for done, future in waiting:
            yield from _paired(done, future.result())


def _paired(batch: list[tuple[T, Submission]], outcomes: list[Outcome]) -> Iterator[tuple[T, Submission, Outcome]]:
    return ((tag, submission, outcome) for (tag, submission), outcome in zip(batch, outcomes, strict=True))
