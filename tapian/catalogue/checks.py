"""What to tell a cataloguer about a record, given the others. These findings never hold a record back."""

from collections.abc import Callable, Iterable, Iterator

from tapian.catalogue import problems
from tapian.catalogue.facts import Facts
from tapian.catalogue.identities import INSCRIPTION, records_merged_with, related
from tapian.catalogue.ledger import Ledger
from tapian.catalogue.report import location_from_text
from tapian.catalogue.stones import titles_resemble
from tapian.chinese.dates import show_year
from tapian.model.description import Hierarchy, Kind, Level
from tapian.model.elements import Relation
from tapian.model.findings import Finding
from tapian.rdf.terms import RELATIONS


def check_records(ledger: Ledger) -> None:
    """Check the records that were imported, and those that the update touched."""
    for record, location in ledger.db.execute(
        """SELECT record, coalesce(
               (SELECT location FROM seen WHERE record = checked.record),
               (SELECT location FROM version WHERE record = checked.record ORDER BY number DESC LIMIT 1))
           FROM (SELECT record FROM seen UNION SELECT record FROM dirty_record) AS checked
           WHERE EXISTS (SELECT 1 FROM draft WHERE record = checked.record)"""
    ):
        facts = ledger.facts(record)
        checks = (_links, _cycles, _order_in_time, _leader)
        if findings := [finding for check in checks for finding in check(ledger, record, facts)]:
            ledger.report.add(location_from_text(location), findings, _key(facts), facts.label)


def _key(facts: Facts) -> str:
    return facts.codes[0].removeprefix("#") if facts.codes else ""


def _named(ledger: Ledger, records: Iterable[str], separator: str = "; ") -> str:
    return separator.join(f"{facts.label} ({_key(facts)})" for facts in map(ledger.facts, records))


def _links(ledger: Ledger, record: str, facts: Facts) -> Iterator[Finding]:
    if not facts.links:
        return
    for number, target, rivals in ledger.db.execute(
        "SELECT number, target, rivals FROM link WHERE record = ?", (record,)
    ):
        link = facts.links[number]
        value = f"{link.label} ({link.identifier})" if link.identifier not in ("", link.label) else link.label
        field = RELATIONS[link.relation].predicate
        if rivals:
            yield problems.TARGET_AMBIGUOUS.found(value, field=field, detail=_named(ledger, rivals.split()))
        elif not target and not link.uri:
            yield problems.TARGET_MISSING.found(value, field=field)
        elif target and link.identifier and link.title and not titles_resemble(link.title, ledger.facts(target).titles):
            yield problems.TARGET_TITLE_DIFFERS.found(value, field=field, detail=_named(ledger, [target]))


def _way_back(start: str, step: Callable[[str], Iterable[str]], home: set[str]) -> list[str]:
    """The records on a path from the start that comes home, if there is one."""
    ways: dict[str, list[str]] = {start: []}
    queue = [start]
    for record in queue:
        for following in step(record):
            if following in home:
                return [*ways[record], following]
            if following not in ways:
                ways[following] = [*ways[record], following]
                queue.append(following)
    return []


def _cycles(ledger: Ledger, record: str, facts: Facts) -> Iterator[Finding]:
    db = ledger.db

    def models(recut: str) -> list[str]:
        return [
            model
            for one in records_merged_with(db, INSCRIPTION, recut)
            for model in related(db, one, Relation.RECUT_FROM)
        ]

    stated = {link.relation for link in facts.links}
    if stated & {Relation.PART_OF, Relation.HAS_PART} and (
        way := _way_back(record, lambda part: related(db, part, Relation.PART_OF), {record})
    ):
        yield problems.PART_CYCLE.found(facts.label, field="tp:partOf", detail=_named(ledger, way, " → "))
    if stated & {Relation.RECUT_FROM, Relation.RECUT_AS} and (
        way := _way_back(record, models, set(records_merged_with(db, INSCRIPTION, record)))
    ):
        yield problems.RECUT_CYCLE.found(facts.label, field="tp:recutFrom", detail=_named(ledger, way, " → "))


def _order_in_time(ledger: Ledger, record: str, facts: Facts) -> Iterator[Finding]:
    if facts.kind != Kind.RUBBING:
        return
    years = facts.stone.years
    # The shapes compare a record's own two dates; here the stone is dated by its other rubbings.
    if facts.impression_years and not years:
        stones = [ledger.facts(one).stone for one in records_merged_with(ledger.db, INSCRIPTION, record)]
        cut = min((stone.years[0] for stone in stones if stone.years), default=None)
        if cut is not None and (taken := min(facts.impression_years)) < cut:
            yield problems.RUBBING_TOO_EARLY.found(facts.label, detail=f"{show_year(taken)} < {show_year(cut)}")
    # A recut without a date of its own is catalogued under that of the first cutting, which proves nothing.
    for model in related(ledger.db, record, Relation.RECUT_FROM) if years else ():
        stone = ledger.facts(model).stone
        if stone.years and years[1] < stone.years[0] and (facts.stone.recut_dated or not stone.recut):
            detail = f"{show_year(years[1])} < {show_year(stone.years[0])}: {_named(ledger, [model])}"
            yield problems.RECUT_TOO_EARLY.found(facts.label, field="tp:recutFrom", detail=detail)


def _leader(ledger: Ledger, record: str, facts: Facts) -> Iterator[Finding]:
    if facts.kind == Kind.PUBLICATION or not (facts.hierarchy or facts.level == Level.ANALYTIC):
        return
    wholes = related(ledger.db, record, Relation.PART_OF)
    parts = related(ledger.db, record, Relation.HAS_PART)
    if facts.hierarchy == Hierarchy.LOWER or facts.level == Level.ANALYTIC:
        # The manual asks for 2 wherever a record has a 4-- field, so any link will do.
        at_odds = not (wholes or facts.links) or facts.hierarchy in (Hierarchy.NONE, Hierarchy.TOP)
    else:
        at_odds = bool(wholes) or (facts.hierarchy == Hierarchy.NONE and bool(parts))
    if at_odds:
        value = f"{facts.level or '#'}, {facts.hierarchy or '#'}"
        yield problems.LEADER_AT_ODDS.found(value, field="leader/07-08", detail=_named(ledger, [*wholes, *parts][:5]))
