"""The work on a record that needs no other record: describe, emit, validate."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import match_key
from tapian.describe import describe, parse_profile
from tapian.matching.keys import code_key, holder_key, match_keys
from tapian.matching.stones import block
from tapian.model.claims import ClaimPolicy
from tapian.model.description import Description, Privacy, Status
from tapian.model.elements import Element
from tapian.model.findings import Finding, as_strict, holds_back
from tapian.model.source import Field, MarcRecord, Row, SourceRecord
from tapian.model.values import Origin
from tapian.rdf.emit import emit
from tapian.rdf.packed import pack_record
from tapian.rdf.validation import Engine, validate
from tapian.storage.prepared import PreparedRecord

# How the kinds of key begin, the weakest first.
BY_CONTENT, BY_SHELFMARK, BY_IDENTIFIER = _KINDS_OF_KEY = ("content ", "shelfmark ", "identifier ")


class Submission(NamedTuple):
    """A source record with the options under which it was imported."""

    content: str
    source: str
    profile: str
    strict: bool
    accepted: tuple[tuple[str, bool], ...] = ()  # what curators have decided of its claims, by key


@dataclass(frozen=True, slots=True)
class Outcome:
    key: str
    name: str  # the key as written
    title: str
    status: Status
    revised: str
    prepared: PreparedRecord | None  # none for a deletion, or for a record that is held back
    findings: tuple[Finding, ...]
    elements: tuple[str, ...]  # those that the record fills


@dataclass(frozen=True, slots=True)
class Preparer:
    """What a worker needs to know of the site."""

    overlay: definitions.Overlay | None
    publish: frozenset[Privacy]
    origins: frozenset[Origin]
    engine: Engine

    def describe(self, submission: Submission) -> Description:
        profile = parse_profile(submission.profile, "profile") if submission.profile else None
        return describe(decode(submission.content), profile, ClaimPolicy(self.origins, dict(submission.accepted)))

    def __call__(self, batch: Sequence[Submission]) -> list[Outcome]:
        with definitions.using(self.overlay):
            described = list(map(self.describe, batch))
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
                prepared = None
                if number in emitted and not holds_back(findings):
                    keys = match_keys(
                        description, submission.source, emitted[number].mentions, emitted[number].organizations
                    )
                    prepared = PreparedRecord(
                        block(keys.stone) if keys.has_stone else None,
                        keys.to_json(),
                        pack_record(emitted[number].fragments),
                    )
                key, name = _key(description, submission.content)
                status, revised = description.status, description.revised
                outcomes.append(
                    Outcome(key, name, description.title, status, revised, prepared, findings, _filled(description))
                )
            return outcomes


@definitions.cached
def _placeholders() -> set[str]:
    return {"", *map(match_key, definitions.read_toml(definitions.path("mapping/keys.toml"))["placeholders"])}


def _key(description: Description, content: str) -> tuple[str, str]:
    """What tells a correction from a new record. Without an identifier or a shelfmark, only the content is left."""
    if match_key(description.identifier) not in _placeholders():
        return f"{BY_IDENTIFIER}{code_key(description.identifier)}", description.identifier
    public = description.text(Element.SHELFMARK)
    holders, shelfmarks = description.key_texts or ((), ())
    for shelfmark in shelfmarks or public:
        if match_key(shelfmark) not in _placeholders():
            holder = match_key(holders[0]) if holders else holder_key(description)
            name = shelfmark if shelfmark in public else next(iter(public), "")
            return f"{BY_SHELFMARK}{holder} {code_key(shelfmark)}", name
    record = decode(content)  # a row's key comes from its own cells, whatever stands around them
    return f"{BY_CONTENT}{digest(encode(Row(record.cells)) if isinstance(record, Row) else content)}", ""


def key_rank(key: str) -> int:
    return _KINDS_OF_KEY.index(key[: key.index(" ") + 1])


def _filled(description: Description) -> tuple[str, ...]:
    """The title kinds, elements, schemes (as `material/`) and lists of the description that are not empty.

    Each kind of value that was read from an origin counts too, as `title:date`.
    """
    lists = (name for name in Description.__slots__ if type(value := getattr(description, name)) is list and value)
    kinds = (title.kind for title in description.titles)
    schemes = (concept[: concept.index("/") + 1] for concept in description.concepts)
    read = (
        f"{claim.evidence.origin}:{claim.key.partition('/')[0]}"
        for claim in description.claims
        if claim.state in ("published", "accepted")
    )
    return tuple(
        {*lists, *kinds, *schemes, *read, *description.texts, *(["identifier"] if description.identifier else [])}
    )


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()


def encode(record: SourceRecord) -> str:
    """A source record as the catalogue stores it."""
    parts = {name: part for name, part in record._asdict().items() if part or name not in Row._field_defaults}
    return json.dumps(parts, ensure_ascii=False, separators=(",", ":"))


def decode(content: str) -> SourceRecord:
    stored = json.loads(content)
    if "cells" in stored:
        cells, dittos, links = (tuple(map(tuple, stored.get(part, ()))) for part in ("cells", "dittos", "links"))
        return Row(cells, dittos, links, stored.get("dynasty", ""))
    fields = (
        Field(tag, indicators, tuple(map(tuple, parts)), data) for tag, indicators, parts, data in stored["fields"]
    )
    return MarcRecord(stored["leader"], tuple(fields))
