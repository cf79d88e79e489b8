"""Finds the record that a link names. The answer depends on what the catalogue holds, never on the order it came in."""

from collections.abc import Callable

from tapian.catalogue.database import column
from tapian.catalogue.facts import Facts, StatedLink
from tapian.catalogue.identities import canonical
from tapian.catalogue.ledger import Ledger
from tapian.catalogue.stones import differences, is_nameless, spans_differ
from tapian.model.description import Hierarchy, Kind
from tapian.model.elements import Relation
from tapian.rdf.terms import RELATIONS, About

# Things that are pasted, bound or rubbed together lie in one library.
_WITHIN_ONE_COLLECTION = {
    Relation.RUBBED_WITH,
    Relation.MOUNTED_WITH,
    Relation.BOUND_WITH,
    Relation.PART_OF,
    Relation.HAS_PART,
    Relation.FACSIMILE_OF,
    Relation.HAS_FACSIMILE,
}
_RIVALS_SHOWN = 5


def resolve_links(ledger: Ledger, between: About) -> None:
    """Resolve again the links of one level that a change may have affected, and mark their records dirty."""
    db = ledger.db
    records = db.execute(
        "SELECT record FROM dirty_key CROSS JOIN wanted USING (key) UNION SELECT record FROM dirty_linker"
    ).fetchall()
    for (record,) in records:
        facts = ledger.facts(record)
        for number, link in enumerate(facts.links):
            if RELATIONS[link.relation].between is not between:
                continue
            found = _targets(ledger, record, link)
            target = found[0] if len(found) == 1 else None
            rivals = " ".join(found[:_RIVALS_SHOWN]) if len(found) > 1 else ""
            old = db.execute(
                "SELECT target, rivals FROM link WHERE record = ? AND number = ?", (record, number)
            ).fetchone()
            if old != (target, rivals):
                db.execute("REPLACE INTO link VALUES (?, ?, ?, ?, ?)", (record, number, link.relation, target, rivals))
                ledger.mark("record", [record])


def _targets(ledger: Ledger, record: str, link: StatedLink) -> list[str]:
    """The records that answer best to a link; for a link between inscriptions, one for each inscription."""
    facts = ledger.facts(record)
    term = RELATIONS[link.relation]

    def inscription(of: str) -> str:
        return canonical(ledger.db, f"/inscription/{of}") if term.between is About.INSCRIPTION else of

    def answering(key: str, fits: Callable[[Facts], bool]) -> dict[str, Facts]:
        ids = column(ledger.db, "SELECT record FROM name WHERE key = ?", key) if key else []
        fitting = {one: other for one in ids if fits(other := ledger.facts(one))}
        return {one: other for one, other in fitting.items() if inscription(one) != inscription(record)}

    # A number means something only in its own source, unless the title bears it out.
    found = answering(
        link.code, lambda other: other.source == facts.source or bool(link.uri) or link.title in other.titles
    )
    if not found:
        found = answering(link.title, lambda other: _fits_by_title(facts, link, other))

        if link.relation == Relation.HAS_PART and _is_listed_elsewhere(ledger, record, link):
            found = {one: other for one, other in found.items() if _links_back(facts, link, other)}

    preferences: list[Callable[[Facts], bool]] = [
        lambda other: other.source == facts.source,
        lambda other: other.holder == facts.holder,
        lambda other: other.titles[0] == link.title,
        lambda other: bool(link.code) and other.identifier == link.code,
        lambda other: _links_back(facts, link, other),
        lambda other: link.relation == Relation.PART_OF and other.hierarchy == Hierarchy.TOP,
        lambda other: link.relation in _WITHIN_ONE_COLLECTION and not set(other.codes).isdisjoint(facts.codes),
    ]
    # Rubbings of different stones that share a title stay rivals, whoever holds them.
    for prefers in preferences if link.code or term.between is About.COPY else preferences[2:]:
        if len(found) > 1:
            found = {one: other for one, other in found.items() if prefers(other)} or found
    return sorted({inscription(one): one for one in sorted(found, reverse=True)}.values())


def _links_back(facts: Facts, link: StatedLink, other: Facts) -> bool:
    return any(back.relation == RELATIONS[link.relation].inverse and facts.is_named_by(back) for back in other.links)


def _is_listed_elsewhere(ledger: Ledger, record: str, link: StatedLink) -> bool:
    """Whether another compilation of the source has a part of this title."""
    seekers = ledger.db.execute("SELECT record FROM wanted WHERE key = ? AND record != ?", (link.title, record))
    source = ledger.facts(record).source
    return any(link.title in other.listed_parts for (one,) in seekers if (other := ledger.facts(one)).source == source)


def _fits_by_title(facts: Facts, link: StatedLink, other: Facts) -> bool:
    """Whether nothing speaks against a record that has the title which a link gives."""
    relation = link.relation
    # A link that gives a number waits for the record with that number.
    if link.uri or (link.identifier and other.codes):
        return False
    if relation in _WITHIN_ONE_COLLECTION and (
        other.source != facts.source or (facts.holder and other.holder and facts.holder != other.holder)
    ):
        return False
    if other.kind == Kind.PUBLICATION and facts.kind != Kind.PUBLICATION and relation != Relation.RELATED_DOCUMENT:
        return False
    # A recut without a date of its own bears that of its original, which cannot speak for or against it.
    dated = bool(link.years and other.stone.years) and other.stone.recut_dated == other.stone.recut
    if dated and spans_differ(link.years, other.stone.years):
        return False
    if is_nameless(link.title) and not (dated or _links_back(facts, link, other)):
        return False
    match relation:
        case Relation.CARVED_WITH | Relation.APPENDED_TO | Relation.HAS_APPENDIX:
            return {"place", "material"}.isdisjoint(differences(facts.stone, other.stone))
        case Relation.PART_OF:
            # A part may bear the title of its whole.
            return not any(up.relation == Relation.PART_OF and up.title == link.title for up in other.links)
        case Relation.HAS_PART:
            # A 千字文 that stands alone, or in another compilation, is not the 千字文 of this one.
            wholes = [up for up in other.links if up.relation == Relation.PART_OF]
            return any(map(facts.is_named_by, wholes)) if wholes else other.hierarchy != Hierarchy.NONE
        case Relation.RECUT_FROM:
            # Recuts of one stone bear its title, and are not each other's models.
            return dated or not (other.stone.recut and link.title in facts.titles)
        case Relation.RECUT_AS:
            return other.stone.recut or link.title not in facts.titles
        case Relation.FACSIMILE_OF:
            return not other.facsimile and {"date", "dynasty"}.isdisjoint(differences(facts.stone, other.stone))
        case Relation.HAS_FACSIMILE:
            return other.facsimile
    return True
