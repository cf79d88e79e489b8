"""Links the catalogue's people and places to its authorities, and leaves what is doubtful to a curator."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from tapian.authority.added import Authority, authorities, consult, forget_authority, is_added
from tapian.authority.entities import Entity, EntityKind, summary
from tapian.authority.matcher import NUMBER, Candidate, doubts
from tapian.authority.open_questions import keep_suggestions
from tapian.authority.points import points_file
from tapian.authority.rulings import curators_rulings
from tapian.authority.sources.source import fill
from tapian.authority.stone_lists import list_file
from tapian.authority.subjects import subjects
from tapian.errors import TapianError
from tapian.matching.pairing import Pairing
from tapian.model.report import Report
from tapian.pipeline.update import Effort
from tapian.rdf.statements import web_address
from tapian.site.site import Site
from tapian.storage.decisions import BY_MATCHER, BY_NUMBER, OURSELVES, Decision
from tapian.storage.transaction import Transaction

_MOST_SUGGESTED = 5
_QUALIFIED_NUMBER = re.compile(r"\(([^()]+)\)\s*(\S+)")
_ALONE = Effort()


@dataclass
class MatchOutcome:
    report: Report
    counts: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))  # by authority
    added: int = 0
    withdrawn: int = 0


def match(site: Site, effort: Effort = _ALONE) -> MatchOutcome:
    """Bring the matcher's links up to date, and publish them. A curator's decision always stands."""
    added = [authority for authority in authorities(site) if authority.kind is not EntityKind.STONE]
    if services := [authority for authority in added if authority.service]:
        # A service may take hours, so its answers are fetched while the site is free for other commands.
        with site.updating(effort) as update:
            update.link()
            sought = subjects(update.transaction)
        with site.definitions():
            for service in services:
                list(_consult(site, service, sought, effort))

    with site.updating(effort) as update:
        update.link()
        transaction, outcome = update.transaction, MatchOutcome(update.report)
        sought, rulings = subjects(transaction), curators_rulings(transaction)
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
        _bring_up_to_date(transaction, links, {authority.name for authority in added}, outcome)
        update.link()
        update.publish("match")
        keep_suggestions(site, suggestions)
    return outcome


def remove_authority(site: Site, name: str, effort: Effort = _ALONE) -> MatchOutcome:
    """Forget an authority and withdraw the matcher's links to it. A curator's links stay."""
    if is_added(site, name) and list_file(site.folder, name).is_file():
        forget_authority(site, name)
        return MatchOutcome(site.rebuild(effort) if site.is_published() else Report())
    if is_added(site, name):
        points_file(site.folder, name).unlink(missing_ok=True)  # first, since they are among the site's definitions
    with site.updating(effort) as update:
        links = [link for link in _own_links(update.transaction) if link.authority == name]
        if not links and not is_added(site, name):
            raise TapianError(
                "{folder}: no authority named {name}; `tapian authority list` shows them", folder=site.folder, name=name
            )
        if links:
            for link in links:
                update.transaction.decide(link._replace(verdict=None))
            update.link()
            update.publish(f"remove authority {name}")
        forget_authority(site, name)
        return MatchOutcome(update.report, withdrawn=len(links))


def _consult(
    site: Site, authority: Authority, sought: Sequence[Entity], effort: Effort
) -> Iterator[tuple[Entity, list[Candidate]]]:
    own = [entity for entity in sought if entity.kind is authority.kind]
    found = consult(site, authority, own, lambda done: effort.progress(authority.name, done, len(own)))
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


def _is_settled(ruled: dict[str, Decision], authority: Authority, candidates: Sequence[Candidate]) -> bool:
    offered = {candidate.entity.uri for candidate in candidates}
    return any(
        ruling.verdict == "same" and (ruling.authority == authority.name or uri in offered)
        for uri, ruling in ruled.items()
    )


def _judge(
    entity: Entity, candidates: Sequence[Candidate], authority: Authority, ruled: dict[str, Decision]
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


def _own_links(transaction: Transaction) -> list[Decision]:
    return [one for one in transaction.decisions.standing() if one.decided_by in OURSELVES and one.verdict == "same"]


def _bring_up_to_date(
    transaction: Transaction, links: list[Decision], consulted: Collection[str], outcome: MatchOutcome
) -> None:
    wanted = {link[:2]: link for link in reversed(links)}
    for standing in _own_links(transaction):
        link = wanted.get((transaction.canonical(standing.subject), standing.object))
        # After a restore the authorities are missing, which is no reason to think their links wrong.
        unchecked = standing.authority not in (*consulted, urlsplit(standing.object).netloc)
        if unchecked or (link and link[1:] == standing[1:]):
            wanted.pop(link[:2] if link else ("", ""), None)
        else:
            transaction.decide(standing._replace(verdict=None))
            outcome.withdrawn += link is None
            outcome.added -= link is not None
    outcome.added += sum(transaction.decide(wanted[pair]) for pair in sorted(wanted))
