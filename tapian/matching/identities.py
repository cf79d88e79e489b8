"""Decides under which path each inscription, artifact and person is published.

Each is minted by its own record, and published under the smallest path of those that are the same thing. A change
is followed only as far as the things that it could join or part.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping

from tapian.matching import stones
from tapian.matching.merging import Pair, merge
from tapian.matching.monuments import faces_of_one_stone
from tapian.matching.persons import are_namesakes, are_one, known_as
from tapian.model.elements import Relation
from tapian.model.match_keys import ARTIFACT, INSCRIPTION, MatchKeys, Person, Stone
from tapian.model.values import Tie
from tapian.storage.transaction import Transaction

_SAME_INSCRIPTION = (Relation.FACSIMILE_OF, Relation.HAS_FACSIMILE)
_SAME_ARTIFACT = (Relation.CARVED_WITH, Relation.APPENDED_TO, Relation.HAS_APPENDIX)


def _verdicts(transaction: Transaction, paths: Mapping[str, object], verdict: str) -> set[Pair]:
    found = (decision for path in paths for decision in transaction.decisions.about(path))
    return {(one, other) for one, other, said, *_ in found if said == verdict and one in paths and other in paths}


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


def _republish(transaction: Transaction, records: list[str]) -> None:
    """Records whose stone has a new path: links that name them may now find one stone where they found two."""
    transaction.mark("record", records)
    for record in records:
        if record in transaction.prepared:
            transaction.mark("key", transaction.keys(record).names)
            transaction.mark("linker", [record] if transaction.keys(record).links else [])


def _facsimiles(transaction: Transaction, evidence: Mapping[str, Stone]) -> Iterator[Pair]:
    """Each facsimile of a single rubbing, with that rubbing, unless their records tell of different stones."""
    for copy, stone in evidence.items():
        models = [
            INSCRIPTION + one
            for one in transaction.links.related(copy.removeprefix(INSCRIPTION), Relation.FACSIMILE_OF)
        ]
        if len(models) == 1 and (model := evidence.get(models[0])):
            # A facsimile's record often leaves the carving to that of its model.
            said = stone if stone.original or stone.recut else stone._replace(recut=model.recut)
            if not stones.differences(said, model):
                yield copy, models[0]


def _named_recuts(keys: Mapping[str, MatchKeys]) -> Iterator[Pair]:
    """The pairs of which one names the other as its model or its recut, by number or by a title not its own."""
    answering: dict[str, list[str]] = {}
    for path, one in keys.items():
        for name in one.names:
            answering.setdefault(name, []).append(path)
    for path, one in keys.items():
        for link in one.links:
            if link.relation in (Relation.RECUT_FROM, Relation.RECUT_AS):
                names = {link.code, link.title} - one.names
                yield from ((other, path) for name in names for other in answering.get(name, ()))


def entries_parted_from(transaction: Transaction, record: str) -> list[tuple[str, bool]]:
    """A record that a curator has parted from another is not the register's stone that the other is."""
    own = INSCRIPTION + record
    decided = [one for one in transaction.decisions.about(own) if one.subject == own and one.verdict == "different"]
    if not decided or not transaction.has_stone(record):
        return []
    # Neither record's names depend on a decision, so the order in which they are prepared does not matter.
    ties = {named[:2] for named in transaction.keys(record).entries if named.tie in (Tie.SAME, Tie.FACE)}
    others = [one.object.removeprefix(INSCRIPTION) for one in decided]
    if not all(map(transaction.has_stone, others)):  # the other is deleted, which is no reason to go back
        return [(entry, False) for entry, _ in sorted(ties)]
    return [
        (named.entry, False)
        for other in others
        for named in transaction.keys(other).entries
        if named[:2] in ties and dict(transaction.decisions.on_values(other)).get(named.entry, not named.against)
    ]


def merge_inscriptions(transaction: Transaction) -> None:
    identities, prepared = transaction.identities, transaction.prepared
    in_block = _once(prepared.in_block)
    in_group = _once(lambda leader: identities.records_merged_with(INSCRIPTION, leader.removeprefix(INSCRIPTION)))

    def neighbours(record: str) -> Iterator[str]:
        for block in prepared.block_of(record):
            yield from in_block(block)
        yield from in_group(identities.canonical(INSCRIPTION + record))
        yield from transaction.links.related(record, *_SAME_INSCRIPTION)
        for one, other, *_ in transaction.decisions.about(INSCRIPTION + record):
            yield from (one.removeprefix(INSCRIPTION), other.removeprefix(INSCRIPTION))

    seeds = identities.dirty_records([INSCRIPTION], _SAME_INSCRIPTION) + prepared.of_dirty_blocks()
    for records in _components(seeds, neighbours):
        keys = {INSCRIPTION + record: transaction.keys(record) for record in records if transaction.has_stone(record)}
        evidence = {path: one.stone for path, one in keys.items()}
        copies = dict(_facsimiles(transaction, evidence))
        evidence |= {copy: evidence[copy]._replace(recut=evidence[model].recut) for copy, model in copies.items()}
        # A recut is never merged with its original: not by a decision, nor where only the original says so.
        decided = {(a, b) for a, b in _verdicts(transaction, keys, "same") if evidence[a].recut == evidence[b].recut}
        same, different = (
            {*decided, *copies.items()},
            {*_verdicts(transaction, keys, "different"), *_named_recuts(keys)},
        )
        evidence |= stones.stand_ins({path: one.stone for path, one in keys.items()})
        leaders = merge(evidence, stones.conclusive, stones.clash, same, different)
        changed = identities.put([INSCRIPTION + record for record in records], leaders)
        _republish(transaction, [path.removeprefix(INSCRIPTION) for path in changed])


def merge_artifacts(transaction: Transaction) -> None:
    """One inscription has one artifact, and shares it with its other faces and with what is carved with it."""
    identities, prepared = transaction.identities, transaction.prepared
    of_monument = _once(prepared.named)
    in_group = _once(lambda leader: identities.records_merged_with(ARTIFACT, leader.removeprefix(ARTIFACT)))
    of_inscription = _once(lambda leader: identities.records_merged_with(INSCRIPTION, leader.removeprefix(INSCRIPTION)))

    def neighbours(record: str) -> list[str]:
        old, new = identities.canonical(ARTIFACT + record), identities.canonical(INSCRIPTION + record)
        faces = of_monument(transaction.keys(record).stone.monument) if record in prepared else []
        return [*in_group(old), *of_inscription(new), *faces, *transaction.links.related(record, *_SAME_ARTIFACT)]

    seeds = identities.dirty_records((INSCRIPTION, ARTIFACT), _SAME_ARTIFACT) + prepared.of_dirty_monuments()
    for records in _components(seeds, neighbours):
        rubbings = {record for record in records if transaction.has_stone(record)}
        same = [
            (ARTIFACT + record, ARTIFACT + other)
            for record in rubbings
            for other in [
                identities.canonical(INSCRIPTION + record).removeprefix(INSCRIPTION),
                *transaction.links.related(record, *_SAME_ARTIFACT),
            ]
            if other in rubbings
        ]
        same += [(ARTIFACT + one, ARTIFACT + other) for one, other in faces_of_one_stone(transaction, rubbings)]
        leaders = merge({ARTIFACT + record: None for record in rubbings}, _never, _never, same)
        changed = identities.put([ARTIFACT + record for record in records], leaders)
        transaction.mark("record", [path.removeprefix(ARTIFACT) for path in changed])


def _never(_: None, __: None) -> bool:
    return False


def merge_persons(transaction: Transaction) -> None:
    identities, mentions = transaction.identities, transaction.mentions
    names_of = _once(mentions.names_of)
    found: dict[str, dict[str, Person]] = {}

    def paths(name_key: str) -> list[str]:
        return [*found[name_key], *identities.merged_persons(name_key)]

    def neighbours(name_key: str) -> Iterator[str]:
        found[name_key] = mentions.persons(name_key)
        for person in found[name_key].values():
            yield from names_of(person.known) if person.known else ()
        for path in paths(name_key):
            for other in {
                *identities.merged_with(path),
                *[one for decision in transaction.decisions.about(path) for one in decision[:2]],
            }:
                yield from mentions.name_key(other)

    for names in _components(mentions.dirty_names(), neighbours):
        people = (pair for name in names for pair in found[name].items())
        evidence = {path: one._replace(known=known_as(transaction, path, one)) for path, one in people}
        # Whether the register knows a person is no part of what the records say of them.
        transaction.mark("path", map(identities.canonical, evidence))
        known = {path for name in names for path in paths(name)}
        found.clear()
        if len(known) == 1 and identities.merged_with(min(known)) == [min(known)]:
            continue
        same, different = _verdicts(transaction, evidence, "same"), _verdicts(transaction, evidence, "different")
        leaders = merge(evidence, are_one, are_namesakes, same, different)
        for path in identities.put(known, leaders):
            transaction.mark("record", [record for _, record in mentions.of(path)])
        merged = [(evidence[path].name_key, path) for path in evidence if len(identities.merged_with(path)) > 1]
        identities.put_merged_persons(names, merged)
