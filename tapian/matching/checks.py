"""What to tell a cataloguer about a record, given the others. These findings never hold a record back."""

import functools
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from tapian.chinese.dates import show_year
from tapian.matching import problems
from tapian.matching.stones import titles_resemble
from tapian.model.description import Hierarchy, Kind, Level
from tapian.model.elements import Relation
from tapian.model.findings import Finding
from tapian.model.match_keys import INSCRIPTION, MatchKeys
from tapian.model.report import location_from_text
from tapian.rdf.terms import RELATIONS
from tapian.storage.transaction import Transaction

_LONGEST_WALK = 100  # links followed from one record in search of a cycle; real hierarchies are a few deep


def check_records(transaction: Transaction) -> None:
    """Check the records that were imported, and those that the update touched."""
    shared = _SharedAnswers(transaction)
    for record, location in transaction.records.touched():
        keys = transaction.keys(record)
        findings = [
            *_links(transaction, record, keys),
            *_cycles(transaction, record, keys, shared),
            *_order_in_time(transaction, record, keys, shared),
            *_leader(transaction, record, keys),
        ]
        if findings:
            transaction.report.add(location_from_text(location), findings, _key(keys), keys.label)


class _SharedAnswers:
    """What many records ask alike, such as all the rubbings of one stone, is looked up once."""

    def __init__(self, transaction: Transaction) -> None:
        self.transaction = transaction
        self.stone = functools.cache(self._stone)
        self.wholes = functools.cache(self._wholes)
        self.models = functools.cache(self._models)
        self.year_cut = functools.cache(self._year_cut)

    def _stone(self, record: str) -> str:
        return self.transaction.canonical(INSCRIPTION + record).removeprefix(INSCRIPTION)

    def _wholes(self, part: str) -> list[str]:
        return self.transaction.links.related(part, Relation.PART_OF)

    def _rubbings(self, stone: str) -> list[str]:
        return self.transaction.identities.records_merged_with(INSCRIPTION, stone)

    def _models(self, stone: str) -> list[str]:
        related = self.transaction.links.related
        return sorted({model for one in self._rubbings(stone) for model in related(one, Relation.RECUT_FROM)})

    def _year_cut(self, stone: str) -> int | None:
        spans = (self.transaction.keys(one).stone.years for one in self._rubbings(stone))
        return min((years[0] for years in spans if years), default=None)


def _key(keys: MatchKeys) -> str:
    return keys.codes[0].removeprefix("#") if keys.codes else ""


def _named(transaction: Transaction, records: Iterable[str], separator: str = "; ") -> str:
    return separator.join(f"{keys.label} ({_key(keys)})" for keys in map(transaction.keys, records))


def _links(transaction: Transaction, record: str, keys: MatchKeys) -> Iterator[Finding]:
    if not keys.links:
        return
    for link, (target, rivals) in zip(keys.links, transaction.links.of(record), strict=True):
        value = f"{link.label} ({link.identifier})" if link.identifier not in ("", link.label) else link.label
        field = RELATIONS[link.relation].predicate
        if rivals:
            yield problems.TARGET_AMBIGUOUS.found(value, field=field, detail=_named(transaction, rivals.split()))
        elif not target and not link.uri:
            yield problems.TARGET_MISSING.found(value, field=field)
        elif (
            target
            and link.identifier
            and link.title
            and not titles_resemble(link.title, transaction.keys(target).titles)
        ):
            yield problems.TARGET_TITLE_DIFFERS.found(value, field=field, detail=_named(transaction, [target]))


def _way_back(start: str, step: Callable[[str], Iterable[str]], is_home: Callable[[str], bool]) -> list[str]:
    """The records on a path from the start that comes home, if there is one."""
    ways: dict[str, list[str]] = {start: []}
    queue = [start]
    links = ((record, following) for record in queue for following in step(record))
    for record, following in islice(links, _LONGEST_WALK):
        if is_home(following):
            return [*ways[record], following]
        if following not in ways:
            ways[following] = [*ways[record], following]
            queue.append(following)
    return []


def _cycles(transaction: Transaction, record: str, keys: MatchKeys, shared: _SharedAnswers) -> Iterator[Finding]:
    stone = shared.stone
    stated = {link.relation for link in keys.links}
    if stated & {Relation.PART_OF, Relation.HAS_PART} and (
        way := _way_back(record, shared.wholes, lambda whole: whole == record)
    ):
        yield problems.PART_CYCLE.found(keys.label, field="tp:partOf", detail=_named(transaction, way, " → "))
    if stated & {Relation.RECUT_FROM, Relation.RECUT_AS} and (
        way := _way_back(record, lambda recut: shared.models(stone(recut)), lambda model: stone(model) == stone(record))
    ):
        yield problems.RECUT_CYCLE.found(keys.label, field="tp:recutFrom", detail=_named(transaction, way, " → "))


def _order_in_time(transaction: Transaction, record: str, keys: MatchKeys, shared: _SharedAnswers) -> Iterator[Finding]:
    if not keys.has_stone:
        return
    years = keys.stone.years
    # The shapes compare a record's own two dates; here the stone is dated by its other rubbings.
    if keys.impression_years and not years:
        cut = shared.year_cut(shared.stone(record))
        if cut is not None and (taken := min(keys.impression_years)) < cut:
            yield problems.RUBBING_TOO_EARLY.found(keys.label, detail=f"{show_year(taken)} < {show_year(cut)}")
    # A recut without a date of its own is catalogued under that of the first cutting, which proves nothing.
    for model in transaction.links.related(record, Relation.RECUT_FROM) if years else ():
        stone = transaction.keys(model).stone
        if stone.years and years[1] < stone.years[0] and (keys.stone.recut_dated or not stone.recut):
            detail = f"{show_year(years[1])} < {show_year(stone.years[0])}: {_named(transaction, [model])}"
            yield problems.RECUT_TOO_EARLY.found(keys.label, field="tp:recutFrom", detail=detail)


def _leader(transaction: Transaction, record: str, keys: MatchKeys) -> Iterator[Finding]:
    if keys.kind == Kind.PUBLICATION or not (keys.hierarchy or keys.level == Level.ANALYTIC):
        return
    wholes = transaction.links.related(record, Relation.PART_OF)
    parts = transaction.links.related(record, Relation.HAS_PART)
    if keys.hierarchy == Hierarchy.LOWER or keys.level == Level.ANALYTIC:
        # The manual asks for 2 wherever a record has a 4-- field, so any link will do.
        at_odds = not (wholes or keys.links) or keys.hierarchy in (Hierarchy.NONE, Hierarchy.TOP)
    else:
        at_odds = bool(wholes) or (keys.hierarchy == Hierarchy.NONE and bool(parts))
    if at_odds:
        value = f"{keys.level or '#'}, {keys.hierarchy or '#'}"
        yield problems.LEADER_AT_ODDS.found(
            value, field="leader/07-08", detail=_named(transaction, [*wholes, *parts][:5])
        )
