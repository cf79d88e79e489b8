"""Finds the record that a link names. The answer depends on what the catalogue holds, never on the order it came in."""

import functools
from collections import Counter
from collections.abc import Callable, Hashable, Iterable

from tapian.chinese.titles.identity import is_nameless
from tapian.matching import crowds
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
_ON_ONE_STONE = {Relation.CARVED_WITH, Relation.APPENDED_TO, Relation.HAS_APPENDIX}
_RIVALS_SHOWN = 5


def resolve_links(transaction: Transaction, between: About) -> None:
    """Resolve again the links of one level that a change may have affected, and mark their records dirty."""
    resolver = _Resolver(transaction, of_stones=between is About.INSCRIPTION)
    for record in transaction.links.unsettled():
        for number, link in enumerate(transaction.keys(record).links):
            if RELATIONS[link.relation].between is between:
                found = resolver.targets(record, link)
                rivals = " ".join(found[:_RIVALS_SHOWN]) if len(found) > 1 else ""
                transaction.links.put(record, number, link.relation, found[0] if len(found) == 1 else None, rivals)


class _Resolver:
    """Remembers what many links ask alike, so it serves only while no record or merge changes."""

    def __init__(self, transaction: Transaction, *, of_stones: bool) -> None:
        self.transaction, self.keys, self.of_stones = transaction, transaction.keys, of_stones
        self.named = functools.cache(transaction.prepared.named)
        self.target = functools.cache(self._target)
        self.crowd = functools.cache(self._crowd)
        self.listings = functools.cache(self._listings)

    def targets(self, record: str, link: StatedLink) -> list[str]:
        """The records that answer best to a link; for a link between inscriptions, one for each inscription."""
        keys, by_holding = self.keys(record), bool(link.code) or not self.of_stones
        found, undecided = self._answering(record, link, link.code, _fits_by_code)
        if not (found or undecided):
            found, undecided = self._answering(record, link, link.title, _fits_by_title)
            # Where another compilation of the source lists this title too, a part must say whose it is.
            if link.relation == Relation.HAS_PART and self.listings(link.title)[keys.source] > 1:
                found = {one: other for one, other in found.items() if _links_back(keys, link, other)}
        if len(found) > 1:
            merits = {one: _merits(keys, link, other, by_holding=by_holding) for one, other in found.items()}
            best = max(merits.values())
            found = {one: other for one, other in found.items() if merits[one] == best}
        return sorted({self.target(one): one for one in sorted(found, reverse=True)}.values()) or undecided

    def _answering(
        self, record: str, link: StatedLink, key: str, fits: Callable[[MatchKeys, StatedLink, MatchKeys], bool]
    ) -> tuple[dict[str, MatchKeys], list[str]]:
        """The bearers of a key that fit a link; and, if they are too varied to compare, some to show as its rivals."""
        keys = self.keys(record)

        def fitting(records: Iterable[str]) -> dict[str, MatchKeys]:
            others = {one: self.keys(one) for one in records if self.target(one) != self.target(record)}
            return {one: other for one, other in others.items() if fits(keys, link, other)}

        if len(self.named(key)) <= crowds.FEW:
            return fitting(self.named(key)), []
        crowd = self.crowd(key, link.relation, bool(link.years), bool(link.code) or not self.of_stones)
        singled_out = fitting(crowd.singled_out_by({*keys.names, link.title}))
        if not crowd.is_too_varied:
            return singled_out | fitting(crowd.speakers), []
        mutual = {one: other for one, other in singled_out.items() if _links_back(keys, link, other)}
        return mutual, [one for one in crowd.speakers[: _RIVALS_SHOWN + 1] if one != record]

    def _target(self, record: str) -> str:
        return self.transaction.canonical(INSCRIPTION + record) if self.of_stones else record

    def _crowd(self, key: str, relation: Relation, dated: bool, by_holding: bool) -> crowds.Crowd:
        likeness = functools.partial(_likeness, relation=relation, dated=dated, by_holding=by_holding)
        return crowds.Crowd({one: self.keys(one) for one in self.named(key)}, likeness, self.target)

    def _listings(self, title: str) -> Counter[str]:
        """How many compilations of each source list a part of this title."""
        wanting = map(self.keys, self.transaction.prepared.wanting(title))
        return Counter(other.source for other in wanting if title in other.listed_parts)


def _likeness(other: MatchKeys, mask: crowds.Mask, *, relation: Relation, dated: bool, by_holding: bool) -> Hashable:
    """All that the rules below can learn of a target, for such a link. A new rule adds here what it reads."""
    stone = other.stone
    links = (one for one in other.links if one.relation in (RELATIONS[relation].inverse, Relation.PART_OF))
    return (
        (other.kind, other.hierarchy, other.facsimile, stone.recut, stone.recut_dated),
        (mask(other.identifier), frozenset(map(mask, other.codes))),
        (tuple(map(mask, other.titles[:1])), frozenset(map(mask, other.titles))),
        frozenset((one.relation, mask(one.code), mask(one.title), bool(one.identifier)) for one in links),
        by_holding and (other.source, other.holder),
        dated and stone.years,
        relation in _ON_ONE_STONE and (stone.places, stone.materials),
        relation == Relation.FACSIMILE_OF and (stone.years, stone.days, stone.dynasty),
    )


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
        case relation if relation in _ON_ONE_STONE:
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
