"""Finds the record that a link names. The answer depends on what the catalogue holds, never on the order it came in."""

from collections.abc import Callable

from tapian.chinese.titles.identity import is_nameless
from tapian.matching.stones import differences, spans_differ
from tapian.model.description import Hierarchy, Kind
from tapian.model.elements import About, Relation
from tapian.model.match_keys import INSCRIPTION, MatchKeys, StatedLink
from tapian.rdf.terms import RELATIONS
from tapian.storage.transaction import Transaction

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


def resolve_links(transaction: Transaction, between: About) -> None:
    """Resolve again the links of one level that a change may have affected, and mark their records dirty."""
    for record in transaction.links.unsettled():
        for number, link in enumerate(transaction.keys(record).links):
            if RELATIONS[link.relation].between is between:
                found = _targets(transaction, record, link)
                rivals = " ".join(found[:_RIVALS_SHOWN]) if len(found) > 1 else ""
                transaction.links.put(record, number, link.relation, found[0] if len(found) == 1 else None, rivals)


def _targets(transaction: Transaction, record: str, link: StatedLink) -> list[str]:
    """The records that answer best to a link; for a link between inscriptions, one for each inscription."""
    keys, of_stones = transaction.keys(record), RELATIONS[link.relation].between is About.INSCRIPTION

    def inscription(of: str) -> str:
        return transaction.canonical(INSCRIPTION + of) if of_stones else of

    def answering(key: str, fits: Callable[[MatchKeys, StatedLink, MatchKeys], bool]) -> dict[str, MatchKeys]:
        named = {one: transaction.keys(one) for one in transaction.prepared.named(key)}
        fitting = {one: other for one, other in named.items() if fits(keys, link, other)}
        return {one: other for one, other in fitting.items() if inscription(one) != inscription(record)}

    if not (found := answering(link.code, _fits_by_code)):
        found = answering(link.title, _fits_by_title)
        if link.relation == Relation.HAS_PART and _is_listed_elsewhere(transaction, record, link):
            found = {one: other for one, other in found.items() if _links_back(keys, link, other)}
    if len(found) > 1:
        merits = {
            one: _merits(keys, link, other, by_holding=bool(link.code) or not of_stones) for one, other in found.items()
        }
        best = max(merits.values())
        found = {one: other for one, other in found.items() if merits[one] == best}
    return sorted({inscription(one): one for one in sorted(found, reverse=True)}.values())


def _merits(keys: MatchKeys, link: StatedLink, other: MatchKeys, *, by_holding: bool) -> tuple[bool, ...]:
    """What speaks for one of several targets, the weightiest first.

    Rubbings of different stones that share a title stay rivals whoever holds them, so those are not `by_holding`.
    """
    return (
        by_holding and other.source == keys.source,
        by_holding and other.holder == keys.holder,
        other.titles[0] == link.title,
        bool(link.code) and other.identifier == link.code,
        _links_back(keys, link, other),
        link.relation == Relation.PART_OF and other.hierarchy == Hierarchy.TOP,
        link.relation in _WITHIN_ONE_COLLECTION and not set(other.codes).isdisjoint(keys.codes),
    )


def _links_back(keys: MatchKeys, link: StatedLink, other: MatchKeys) -> bool:
    return any(back.relation == RELATIONS[link.relation].inverse and keys.is_named_by(back) for back in other.links)


def _is_listed_elsewhere(transaction: Transaction, record: str, link: StatedLink) -> bool:
    """Whether another compilation of the source has a part of this title."""
    source = transaction.keys(record).source
    others = (transaction.keys(one) for one in transaction.prepared.wanting(link.title) if one != record)
    return any(other.source == source and link.title in other.listed_parts for other in others)


def _fits_by_code(keys: MatchKeys, link: StatedLink, other: MatchKeys) -> bool:
    """A number means something only in its own source, unless the title bears it out."""
    return other.source == keys.source or bool(link.uri) or link.title in other.titles


def _fits_by_title(keys: MatchKeys, link: StatedLink, other: MatchKeys) -> bool:
    """Whether nothing speaks against a record that has the title which a link gives."""
    # A recut without a date of its own bears that of its original, which cannot speak for or against it.
    dated = bool(link.years and other.stone.years) and other.stone.recut_dated == other.stone.recut
    if not _is_in_reach(keys, link, other) or (dated and spans_differ(link.years, other.stone.years)):
        return False
    is_told_apart = dated or not is_nameless(link.title) or _links_back(keys, link, other)
    return is_told_apart and _suits_relation(keys, link, other, dated)


def _is_in_reach(keys: MatchKeys, link: StatedLink, other: MatchKeys) -> bool:
    if link.uri or (link.identifier and other.codes):  # a link that gives a number waits for the record that has it
        return False
    elsewhere = other.source != keys.source or bool(keys.holder and other.holder and keys.holder != other.holder)
    if link.relation in _WITHIN_ONE_COLLECTION and elsewhere:
        return False
    return other.kind != Kind.PUBLICATION or keys.kind == Kind.PUBLICATION or link.relation == Relation.RELATED_DOCUMENT


def _suits_relation(keys: MatchKeys, link: StatedLink, other: MatchKeys, dated: bool) -> bool:
    match link.relation:
        case Relation.CARVED_WITH | Relation.APPENDED_TO | Relation.HAS_APPENDIX:
            return {"place", "material"}.isdisjoint(differences(keys.stone, other.stone))
        case Relation.PART_OF:
            # A part may bear the title of its whole.
            return not any(up.relation == Relation.PART_OF and up.title == link.title for up in other.links)
        case Relation.HAS_PART:
            # A 千字文 that stands alone, or in another compilation, is not the 千字文 of this one.
            wholes = [up for up in other.links if up.relation == Relation.PART_OF]
            return any(map(keys.is_named_by, wholes)) if wholes else other.hierarchy != Hierarchy.NONE
        case Relation.RECUT_FROM:
            # Recuts of one stone bear its title, and are not each other's models.
            return dated or not (other.stone.recut and link.title in keys.titles)
        case Relation.RECUT_AS:
            return other.stone.recut or link.title not in keys.titles
        case Relation.FACSIMILE_OF:
            return not other.facsimile and {"date", "dynasty"}.isdisjoint(differences(keys.stone, other.stone))
        case Relation.HAS_FACSIMILE:
            return other.facsimile
    return True
