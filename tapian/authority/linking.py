"""Links the catalogue's people and places to its authorities, and leaves what is doubtful to a curator."""

import json
import re
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import urlsplit

from tapian import definitions
from tapian.authority import register
from tapian.authority.entities import Entity, summary
from tapian.authority.matcher import NUMBER, Candidate, doubts
from tapian.authority.register import Authority
from tapian.authority.sources.source import fill
from tapian.authority.subjects import subjects
from tapian.catalogue.database import column
from tapian.catalogue.decisions import Decision, decide, standing_decisions
from tapian.catalogue.identities import canonical
from tapian.catalogue.ledger import Ledger
from tapian.catalogue.report import Report
from tapian.catalogue.site import Site
from tapian.catalogue.suggestions import Pairing, is_minted
from tapian.catalogue.update import Effort
from tapian.errors import TapianError
from tapian.rdf.statements import web_address

BY_MATCHER, BY_NUMBER = _OURSELVES = ("tapian match", "authority number in the record")

_SUGGESTIONS = "suggestions.json"
_MOST_SUGGESTED = 5
_QUALIFIED_NUMBER = re.compile(r"\(([^()]+)\)\s*(\S+)")
_ALONE = Effort()


@dataclass
class Outcome:
    report: Report
    counts: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))  # by authority
    added: int = 0
    withdrawn: int = 0


class _Ruling(NamedTuple):
    verdict: str | None  # none for a link that was undone
    authority: str


def match(site: Site, effort: Effort = _ALONE) -> Outcome:
    """Bring the matcher's links up to date, and publish them. A curator's decision always stands."""
    added = register.authorities(site)
    if services := [authority for authority in added if authority.service]:
        # A service may take hours, so its answers are fetched while the site is free for other commands.
        with site.updating(effort) as update:
            update.link()
            sought = subjects(update.ledger)
        with site.definitions():
            for service in services:
                list(_consult(site, service, sought, effort))

    with site.updating(effort) as update:
        update.link()
        ledger, outcome = update.ledger, Outcome(update.report)
        sought, rulings = subjects(ledger), _rulings(ledger.db)
        links = [link for one in sought for link in _by_number(one, added) if link.object not in rulings[one.uri]]
        numbered = {(link.subject, link.authority) for link in links}
        suggestions: list[Pairing] = []
        for authority in added:
            for entity, candidates in _consult(site, authority, sought, effort):
                ruled = rulings[entity.uri]
                if (entity.uri, authority.name) in numbered or _is_settled(ruled, authority, candidates):
                    outcome.counts[authority.name]["linked"] += 1
                    continue
                link, open_pairs = _judge(entity, candidates, authority, ruled)
                state = "linked" if link else "for review" if open_pairs else "without a candidate"
                links += link
                suggestions += open_pairs
                outcome.counts[authority.name][state] += 1
        _bring_up_to_date(ledger, links, {authority.name for authority in added}, outcome)
        update.link()
        update.publish("match")
        _keep_suggestions(site, suggestions)
    return outcome


def remove_authority(site: Site, name: str, effort: Effort = _ALONE) -> Outcome:
    """Forget an authority and withdraw the matcher's links to it. A curator's links stay."""
    with site.updating(effort) as update:
        links = [link for link in _own_links(update.db) if link.authority == name]
        if not links and not register.is_added(site, name):
            raise TapianError(f"{site.folder}: no authority named {name}; `tapian authority list` shows them")
        if links:
            for link in links:
                decide(update.ledger, link._replace(verdict=None))
            update.link()
            update.publish(f"remove authority {name}")
        register.forget_authority(site, name)
        return Outcome(update.report, withdrawn=len(links))


def _consult(
    site: Site, authority: Authority, sought: Sequence[Entity], effort: Effort
) -> Iterator[tuple[Entity, list[Candidate]]]:
    own = [entity for entity in sought if entity.kind is authority.kind]
    found = register.consult(site, authority, own, lambda done: effort.progress(authority.name, done, len(own)))
    return zip(own, found, strict=True)


def _by_number(agent: Entity, added: Sequence[Authority]) -> Iterator[Decision]:
    """Links for numbers that say whose they are: a URI, or `(name)123` with the name of an added authority."""
    for number in agent.numbers:
        qualified = _QUALIFIED_NUMBER.fullmatch(number)
        source, number = (qualified[1].casefold(), qualified[2]) if qualified else ("", number)
        templated = [each for each in added if each.uri_template]
        if address := web_address(number):
            uri = address[1:-1]
            owner = next((each for each in templated if uri.startswith(each.uri_template.partition("{id}")[0])), None)
        elif owner := next((each for each in templated if each.name.casefold() == source), None):
            uri = fill(owner.uri_template, number)
        else:
            continue
        name, licence = (owner.name, owner.licence) if owner else (urlsplit(uri).netloc, "")
        yield Decision(agent.uri, uri, "same", BY_NUMBER, 100, name, licence)


def _rulings(db: sqlite3.Connection) -> dict[str, dict[str, _Ruling]]:
    """The curators' last word on each pair, by the path under which its subject is published now."""
    found: dict[str, dict[str, _Ruling]] = defaultdict(dict)
    rollbacks = set(column(db, "SELECT number FROM release WHERE action LIKE 'rollback%'"))
    for release, subject, uri, verdict, decided_by, authority in db.execute(
        """SELECT release, subject, object, verdict, decided_by, authority FROM decision
           WHERE number IN (SELECT max(number) FROM decision WHERE object NOT LIKE '/%' GROUP BY subject, object)
           ORDER BY number"""
    ):
        # A rollback takes decisions back in nobody's name, and rules on nothing.
        if decided_by not in _OURSELVES and (verdict or decided_by or release not in rollbacks):
            found[_published(db, subject)][uri] = _Ruling(verdict, authority)
    return found


def _published(db: sqlite3.Connection, path: str) -> str:
    """Where a path leads, though a correction may have given its person another."""
    seen = set()
    while path not in seen:
        seen.add(path)
        path = canonical(db, path)
        path = next(iter(column(db, "SELECT successor FROM resource WHERE path = ?", path)), None) or path
    return path


def _is_settled(ruled: dict[str, _Ruling], authority: Authority, candidates: Sequence[Candidate]) -> bool:
    offered = {candidate.entity.uri for candidate in candidates}
    return any(
        ruling.verdict == "same" and (ruling.authority == authority.name or uri in offered)
        for uri, ruling in ruled.items()
    )


def _judge(
    entity: Entity, candidates: Sequence[Candidate], authority: Authority, ruled: dict[str, _Ruling]
) -> tuple[list[Decision], list[Pairing]]:
    """A link, or else the pairs that a curator should see."""
    rejected = {uri for uri, ruling in ruled.items() if ruling.verdict == "different"}
    if not (candidates := [each for each in candidates if each.entity.uri not in rejected]):
        return [], []
    best, provenance = candidates[0], (authority.name, authority.licence)
    held_by = ("undone",) if best.entity.uri in ruled else doubts(candidates)
    if not held_by:
        decided_by = BY_NUMBER if NUMBER in best.agreeing else BY_MATCHER
        return [Decision(entity.uri, best.entity.uri, "same", decided_by, best.score, *provenance)], []
    # A namesake of another age wastes a curator's time; one who is near in some way may only be wrongly dated.
    likely = [each for each in candidates if each.is_possible or len(each.agreeing) > 1 or NUMBER in each.agreeing]
    return [], [
        Pairing(
            entity.uri,
            each.entity.uri,
            "suggested",
            each.agreeing,
            held_by if each is best else each.against or ("rival",),
            each.score,
            "",
            *provenance,
            object_label=each.entity.name,
            object_details=" · ".join(filter(None, [summary(each.entity), "、".join(each.entity.aliases[:6])])),
        )
        for each in likely[:_MOST_SUGGESTED]
    ]


def _own_links(db: sqlite3.Connection) -> list[Decision]:
    return [one for one in standing_decisions(db) if one.decided_by in _OURSELVES and one.verdict == "same"]


def _bring_up_to_date(ledger: Ledger, links: list[Decision], consulted: Collection[str], outcome: Outcome) -> None:
    wanted = {link[:2]: link for link in reversed(links)}
    for standing in _own_links(ledger.db):
        link = wanted.get((canonical(ledger.db, standing.subject), standing.object))
        # After a restore the authorities are missing, which is no reason to think their links wrong.
        unchecked = standing.authority not in (*consulted, urlsplit(standing.object).netloc)
        if unchecked or (link and link[1:] == standing[1:]):
            wanted.pop(link[:2] if link else ("", ""), None)
        else:
            decide(ledger, standing._replace(verdict=None))
            outcome.withdrawn += link is None
            outcome.added -= link is not None
    outcome.added += sum(decide(ledger, wanted[pair]) for pair in sorted(wanted))


def _keep_suggestions(site: Site, suggestions: list[Pairing]) -> None:
    file, content = site.folder / register.FOLDER / _SUGGESTIONS, json.dumps(suggestions, ensure_ascii=False).encode()
    if file.parent.is_dir() and not (file.is_file() and file.read_bytes() == content):
        file.with_suffix(".part").write_bytes(content)
        file.with_suffix(".part").replace(file)


def open_suggestions(site: Site, ledger: Ledger) -> Iterator[Pairing]:
    """What the last match left for review and nobody has decided since, with its reasons in words."""
    file = site.folder / register.FOLDER / _SUGGESTIONS
    try:
        pairs = [Pairing(*row) for row in json.loads(file.read_bytes())] if file.is_file() else []
    except (ValueError, TypeError):
        raise TapianError(f"{file}: damaged; `tapian match` writes it again") from None
    words = definitions.read_toml(definitions.path("service/report/matching.toml"))
    rulings, added = _rulings(ledger.db), {pair.authority for pair in pairs}
    added = {name for name in added if register.is_added(site, name)}
    for pair in pairs:
        ruled = rulings[canonical(ledger.db, pair.subject)]
        decided = _Ruling("same", pair.authority) in ruled.values() or ruled.get(pair.object, (None,))[0]
        if pair.authority in added and not decided and is_minted(ledger, pair.subject):
            yield pair._replace(
                agreeing=tuple(words["for"][point] for point in pair.agreeing),
                against=tuple(words["against"][point] for point in pair.against),
            )
