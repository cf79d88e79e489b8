"""Decides under which path each inscription, artifact and person is published.

Each is minted by its own record, and published under the smallest path of those that are the same thing. A change
is followed only as far as the things that it could join or part.
"""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Mapping

from tapian.catalogue import stones
from tapian.catalogue.database import column
from tapian.catalogue.facts import Facts
from tapian.catalogue.ledger import Ledger
from tapian.catalogue.merging import Pair, merge
from tapian.catalogue.persons import Person, are_namesakes, are_one, persons_named
from tapian.model.description import Kind
from tapian.model.elements import Relation
from tapian.rdf.terms import RELATIONS

INSCRIPTION, ARTIFACT, AGENT = "/inscription/", "/artifact/", "/agent/"

_SAME_INSCRIPTION = f"('{Relation.FACSIMILE_OF}', '{Relation.HAS_FACSIMILE}')"
_SAME_ARTIFACT = f"('{Relation.CARVED_WITH}', '{Relation.APPENDED_TO}', '{Relation.HAS_APPENDIX}')"


def canonical(db: sqlite3.Connection, path: str) -> str:
    return next(iter(column(db, "SELECT canonical FROM identity WHERE path = ?", path)), path)


def merged_with(db: sqlite3.Connection, path: str) -> list[str]:
    """Every minted path that is published under the same path as this one, itself included."""
    leader = canonical(db, path)
    return [leader, *column(db, "SELECT path FROM identity WHERE canonical = ?", leader)]


def records_merged_with(db: sqlite3.Connection, kind: str, record: str) -> list[str]:
    return [path.removeprefix(kind) for path in merged_with(db, kind + record)]


def related(db: sqlite3.Connection, record: str, relation: Relation) -> list[str]:
    """The records at the other end of a relation, whichever end states it."""
    return column(
        db,
        """SELECT target FROM link WHERE record = ?1 AND relation = ?2 AND target IS NOT NULL
           UNION SELECT record FROM link WHERE target = ?1 AND relation = ?3""",
        record,
        relation,
        RELATIONS[relation].inverse,
    )


def _linked(db: sqlite3.Connection, record: str, relations: str) -> list[str]:
    return column(
        db,
        f"""SELECT target FROM link WHERE record = ?1 AND relation IN {relations} AND target IS NOT NULL
            UNION SELECT record FROM link WHERE target = ?1 AND relation IN {relations}""",
        record,
    )


def _decided(db: sqlite3.Connection, path: str) -> list[tuple[str, str, str]]:
    return db.execute(
        """SELECT subject, object, verdict FROM standing_decision WHERE subject = ?1 AND object LIKE '/%'
           UNION SELECT subject, object, verdict FROM standing_decision WHERE object = ?1""",
        (path,),
    ).fetchall()


def _verdicts(db: sqlite3.Connection, paths: Mapping[str, object], verdict: str) -> set[Pair]:
    found = (decision for path in paths for decision in _decided(db, path))
    return {(one, other) for one, other, said in found if said == verdict and one in paths and other in paths}


def _components(seeds: Iterable[str], neighbours: Callable[[str], Iterable[str]]) -> Iterator[list[str]]:
    reached: set[str] = set()
    for seed in seeds:
        if seed not in reached:
            reached.add(seed)
            component = [seed]
            for member in component:
                fresh = set(neighbours(member)) - reached
                reached |= fresh
                component += fresh
            yield component


def _once(expand: Callable[[str], list[str]]) -> Callable[[str], list[str]]:
    """For a walk over groups: the members of a group the first time that it is asked for, and none after."""
    asked: set[str] = set()

    def members(group: str) -> list[str]:
        if group in asked:
            return []
        asked.add(group)
        return expand(group)

    return members


def _store(db: sqlite3.Connection, paths: Iterable[str], leaders: Mapping[str, str]) -> list[str]:
    """Write down the leader of each path, and return the paths whose leader changed."""
    changed = [path for path in paths if canonical(db, path) != leaders.get(path, path)]
    old_and_new = [(leader,) for path in changed for leader in (canonical(db, path), leaders.get(path, path))]
    db.executemany("INSERT OR IGNORE INTO dirty_path (path) VALUES (?)", old_and_new)
    db.executemany("DELETE FROM identity WHERE path = ?", [(path,) for path in changed])
    merged = [(path, leaders[path]) for path in changed if leaders.get(path, path) != path]
    db.executemany("INSERT INTO identity VALUES (?, ?)", merged)
    return changed


def _dirty_records(db: sqlite3.Connection, kinds: tuple[str, ...], relations: str) -> list[str]:
    """The dirty records that are merged with, or linked to, another."""
    paths = ", ".join(f"'{kind}' || dirty.record" for kind in kinds)
    return column(
        db,
        f"""SELECT record FROM dirty_record AS dirty
            WHERE EXISTS (SELECT 1 FROM identity WHERE path IN ({paths}))
               OR EXISTS (SELECT 1 FROM identity WHERE canonical IN ({paths}))
               OR EXISTS (SELECT 1 FROM link WHERE record = dirty.record AND relation IN {relations})
               OR EXISTS (SELECT 1 FROM link WHERE target = dirty.record AND relation IN {relations})
               OR EXISTS (SELECT 1 FROM decision WHERE subject IN ({paths}))
               OR EXISTS (SELECT 1 FROM decision WHERE object IN ({paths}))""",
    )


def _is_rubbing(ledger: Ledger, record: str) -> bool:
    return ledger.is_published(record) and ledger.facts(record).kind == Kind.RUBBING


def _republish(ledger: Ledger, records: list[str]) -> None:
    """Records whose stone has a new path: links that name them may now find one stone where they found two."""
    ledger.mark("record", records)
    for facts in map(ledger.facts, filter(ledger.is_published, records)):
        ledger.mark("key", facts.names)
    ledger.mark("linker", [one for one in filter(ledger.is_published, records) if ledger.facts(one).links])


def _facsimiles(db: sqlite3.Connection, evidence: Mapping[str, stones.Stone]) -> Iterator[Pair]:
    """Each facsimile of a single rubbing, with that rubbing, unless their records tell of different stones."""
    for copy, stone in evidence.items():
        models = [INSCRIPTION + one for one in related(db, copy.removeprefix(INSCRIPTION), Relation.FACSIMILE_OF)]
        if len(models) == 1 and (model := evidence.get(models[0])):
            # A facsimile's record often leaves the carving to that of its model.
            said = stone if stone.original or stone.recut else stone._replace(recut=model.recut)
            if not stones.differences(said, model):
                yield copy, models[0]


def _named_recuts(facts: Mapping[str, Facts]) -> Iterator[Pair]:
    """The pairs of which one names the other as its model or its recut, by number or by a title not its own."""
    answering: dict[str, list[str]] = {}
    for path, one in facts.items():
        for name in one.names:
            answering.setdefault(name, []).append(path)
    for path, one in facts.items():
        for link in one.links:
            if link.relation in (Relation.RECUT_FROM, Relation.RECUT_AS):
                names = {link.code, link.title} - one.names
                yield from ((other, path) for name in names for other in answering.get(name, ()))


def merge_inscriptions(ledger: Ledger) -> None:
    db = ledger.db
    in_block = _once(lambda block: column(db, "SELECT record FROM draft WHERE block = ?", block))
    in_group = _once(lambda leader: records_merged_with(db, INSCRIPTION, leader.removeprefix(INSCRIPTION)))

    def neighbours(record: str) -> Iterator[str]:
        for block in column(db, "SELECT block FROM draft WHERE record = ? AND block IS NOT NULL", record):
            yield from in_block(block)
        yield from in_group(canonical(db, INSCRIPTION + record))
        yield from _linked(db, record, _SAME_INSCRIPTION)
        for one, other, _ in _decided(db, INSCRIPTION + record):
            yield from (one.removeprefix(INSCRIPTION), other.removeprefix(INSCRIPTION))

    seeds = _dirty_records(db, (INSCRIPTION,), _SAME_INSCRIPTION) + column(
        db, "SELECT min(record) FROM dirty_block CROSS JOIN draft USING (block) GROUP BY block HAVING count(*) > 1"
    )
    for records in _components(seeds, neighbours):
        facts = {INSCRIPTION + record: ledger.facts(record) for record in records if _is_rubbing(ledger, record)}
        evidence = {path: one.stone for path, one in facts.items()}
        copies = dict(_facsimiles(db, evidence))
        evidence |= {copy: evidence[copy]._replace(recut=evidence[model].recut) for copy, model in copies.items()}
        # A recut is never merged with its original: not by a decision, nor where only the original says so.
        decided = {(a, b) for a, b in _verdicts(db, facts, "same") if evidence[a].recut == evidence[b].recut}
        same, different = {*decided, *copies.items()}, {*_verdicts(db, facts, "different"), *_named_recuts(facts)}
        leaders = merge(evidence, stones.conclusive, lambda a, b: bool(stones.differences(a, b)), same, different)
        changed = _store(db, [INSCRIPTION + record for record in records], leaders)
        _republish(ledger, [path.removeprefix(INSCRIPTION) for path in changed])


def merge_artifacts(ledger: Ledger) -> None:
    """One inscription has one artifact, and shares it with those that are carved with it or appended to it."""
    db = ledger.db
    in_group = _once(lambda leader: records_merged_with(db, ARTIFACT, leader.removeprefix(ARTIFACT)))
    of_inscription = _once(lambda leader: records_merged_with(db, INSCRIPTION, leader.removeprefix(INSCRIPTION)))

    def neighbours(record: str) -> list[str]:
        old, new = canonical(db, ARTIFACT + record), canonical(db, INSCRIPTION + record)
        return [*in_group(old), *of_inscription(new), *_linked(db, record, _SAME_ARTIFACT)]

    for records in _components(_dirty_records(db, (INSCRIPTION, ARTIFACT), _SAME_ARTIFACT), neighbours):
        rubbings = {record for record in records if _is_rubbing(ledger, record)}
        same = [
            (ARTIFACT + record, ARTIFACT + other)
            for record in rubbings
            for other in [
                canonical(db, INSCRIPTION + record).removeprefix(INSCRIPTION),
                *_linked(db, record, _SAME_ARTIFACT),
            ]
            if other in rubbings
        ]
        leaders = merge({ARTIFACT + record: None for record in rubbings}, _never, _never, same)
        changed = _store(db, [ARTIFACT + record for record in records], leaders)
        ledger.mark("record", [path.removeprefix(ARTIFACT) for path in changed])


def _never(_: None, __: None) -> bool:
    return False


def merge_persons(ledger: Ledger) -> None:
    db = ledger.db
    found: dict[str, dict[str, Person]] = {}

    def paths(name_key: str) -> list[str]:
        """Those minted under a name now, and those that were merged when it was last looked at."""
        return [*found[name_key], *column(db, "SELECT path FROM merged_person WHERE name_key = ?", name_key)]

    def neighbours(name_key: str) -> Iterator[str]:
        found[name_key] = persons_named(db, name_key)
        for path in paths(name_key):
            for other in {*merged_with(db, path), *[one for decision in _decided(db, path) for one in decision[:2]]}:
                yield from column(db, "SELECT name_key FROM mention WHERE path = ? LIMIT 1", other)

    for names in _components(column(db, "SELECT name_key FROM dirty_person"), neighbours):
        evidence = {path: person for name in names for path, person in found[name].items()}
        known = {path for name in names for path in paths(name)}
        found.clear()
        if len(known) == 1 and merged_with(db, min(known)) == [min(known)]:
            continue
        same, different = _verdicts(db, evidence, "same"), _verdicts(db, evidence, "different")
        leaders = merge(evidence, are_one, are_namesakes, same, different)
        for path in _store(db, known, leaders):
            ledger.mark("record", column(db, "SELECT record FROM mention WHERE path = ?", path))
        db.executemany("DELETE FROM merged_person WHERE name_key = ?", [(name,) for name in names])
        merged = [(evidence[path].name_key, path) for path in evidence if len(merged_with(db, path)) > 1]
        db.executemany("INSERT INTO merged_person VALUES (?, ?)", merged)
