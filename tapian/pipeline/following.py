"""Keeps a curator's decision with the records that it was about, when a correction or a deletion changes their paths.

It runs after the merges and before the records are placed, so the catalogue still has the paths of the last release.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

from tapian.matching.namesakes import own_path
from tapian.model.match_keys import AGENT, INSCRIPTION
from tapian.pipeline.bindings import AGENT_PART, minted_paths
from tapian.storage.decisions import OURSELVES, PERSON_VALUE, RECORD, Decision
from tapian.storage.transaction import Transaction


def _curators_decisions(transaction: Transaction) -> list[Decision]:
    return [one for one in transaction.decisions.standing() if one.decided_by not in OURSELVES]


def _paths_now(transaction: Transaction, record: str) -> dict[str, str]:
    """The path that a record mints for each of its parts; none if it is deleted."""
    minted = minted_paths(transaction, record) if record in transaction.prepared else ()
    return {part: path for part, _, path in minted}


def people_gone(transaction: Transaction) -> set[str]:
    """The decided paths that no record mints any more. Where such a path leads may be somebody else."""
    paths = {path for one in _curators_decisions(transaction) for path in one[:2] if path.startswith(AGENT)}
    return {path for path in paths if not transaction.mentions.name_key(path)}


def follow_decisions(transaction: Transaction, gone_before: set[str], *, keep_dates: bool) -> bool:
    """Repeats decisions under the new paths, and says whether it stored any.

    With `keep_dates` the records are as they were and only read differently, which no rollback undoes. So each decision
    is repeated under the release that it was made in.
    """
    decided = [one for one in _curators_decisions(transaction) if one.subject.startswith((AGENT, INSCRIPTION))]
    if keep_dates and decided and not _has_any_moved(transaction):
        return False
    paths = {path for one in decided for path in one[:2] if path.startswith("/")}
    moves = _Moves(transaction, paths, set() if keep_dates else gone_before)
    stored = False
    for decision in decided if moves.records else ():
        release = transaction.decisions.last_release(*decision[:2]) if keep_dates else None
        repeated = list(moves.repeated(decision))
        # A path that has moved may later be minted for someone else.
        if repeated and any(map(moves.has_moved_away, decision[:2])):
            transaction.decide(decision._replace(verdict=None), release)
        for one in repeated:
            if not transaction.decisions.stands(*one[:2]):
                stored |= transaction.decide(one, release)
    return stored


def _has_any_moved(transaction: Transaction) -> bool:
    """A rebuild that reads every record as before has nothing to follow."""
    for record, before in transaction.prepared.changed():
        now = {part: transaction.canonical(path) for part, path in _paths_now(transaction, record).items()}
        if any(now.get(part) != path for part, path in before.items() if path.startswith((AGENT, INSCRIPTION))):
            return True
    return False


class _Moves:
    def __init__(self, transaction: Transaction, paths: Iterable[str], gone: set[str]) -> None:
        self.transaction = transaction
        self.was = {path: path if path in gone else transaction.resources.published_as(path) for path in paths}
        # By a path of the last release: its changed records, each with the part and the path that it has for it now.
        self.records: dict[str, dict[str, tuple[str, str]]] = defaultdict(dict)
        wanted = set(self.was.values())
        for record, before in transaction.prepared.changed() if wanted else ():
            if not wanted.isdisjoint(before.values()):
                now = _paths_now(transaction, record)
                for part, path in before.items():
                    if path in wanted:
                        # A corrected name may be another person's, which is for a curator to say.
                        is_kept = now.get(part, "").startswith(path[: path.index("/", 1)])
                        self.records[path][record] = (part, now[part]) if is_kept else ("", "")

    def is_minted(self, path: str) -> bool:
        if path.startswith(INSCRIPTION):
            return self.transaction.has_stone(path.removeprefix(INSCRIPTION))
        moved = self.records.get(self.was[path], {}).values()
        return bool(self.transaction.mentions.name_key(path)) or any(minted == path for _, minted in moved)

    def has_moved_away(self, path: str) -> bool:
        moved = self.records.get(self.was.get(path, ""), {})
        return path.startswith(AGENT) and not self.is_minted(path) and any(part for part, _ in moved.values())

    def _members(self, path: str) -> dict[str, tuple[str, str]]:
        """All records of what a path was published as, that still have it."""
        was, transaction = self.was[path], self.transaction
        members = dict(self.records.get(was, {}))
        for record in set(transaction.fragments.owners(was)) - members.keys():
            before = transaction.fragments.bindings(record)
            for part, _, minted in minted_paths(transaction, record):
                if before.get(part) == was:
                    members[record] = part, minted
        return {record: member for record, member in members.items() if member[0]}

    def heirs(self, path: str) -> list[str]:
        """The paths that now stand for a decided one: itself if it lasts, and one for each group that has left it."""
        if self.was.get(path) not in self.records:
            return [path]
        canonical, lasts = self.transaction.canonical, self.is_minted(path)
        # A decision on a record that went in an earlier update was followed then.
        has_changed = path.removeprefix(INSCRIPTION) in self.records[self.was[path]]
        if path.startswith(INSCRIPTION) and (lasts or not has_changed):
            return [path]
        members = self._members(path)
        paths = sorted({minted for _, minted in members.values()})
        if path.startswith(INSCRIPTION):
            return paths[:1]
        changed = {minted for _, minted in self.records[self.was[path]].values() if minted}
        groups = {canonical(one): one for one in reversed(paths) if one in changed or not lasts}
        if path not in paths:
            return sorted(groups.values())
        return [path, *(one for leader, one in sorted(groups.items()) if leader != canonical(path))]

    def _has_strangers(self, heir: str, decision: Decision) -> bool:
        """Whether a person now has records, published before, that the decision was not about."""
        if not heir.startswith(AGENT):
            return False
        transaction, about = self.transaction, {self.was.get(path) for path in decision[:2]}
        return any(
            (bound := transaction.fragments.bindings(record).get(AGENT_PART + mention.name_key)) and bound not in about
            for path in transaction.identities.merged_with(heir)
            for mention, record in transaction.mentions.of(path)
        )

    def repeated(self, decision: Decision) -> Iterator[Decision]:
        subjects, others = map(self.heirs, decision[:2])
        if (subjects, others) == ([decision.subject], [decision.object]):
            return
        if decision.verdict == "different":
            for subject, other in product(subjects, others):
                if subject == other:
                    yield from self._set_apart(decision, subject)
                else:
                    yield decision._replace(subject=subject, object=other)
            return
        if decision.object.startswith("/"):
            # Both sides were published as one, so all that has come of that is kept together.
            kept = self._groups(decision)
            kept = [one for one in kept if one in decision[:2] or not self._has_strangers(one, decision)]
            yield from (decision._replace(subject=one, object=other) for one, other in pairwise(kept))
        elif len(subjects) == 1 and not self._has_strangers(subjects[0], decision):
            # Where its records have parted, or have joined another person's, the review sheet asks again.
            yield decision._replace(subject=subjects[0])

    def _groups(self, decision: Decision) -> list[str]:
        """One path for each group that the records of a merged thing now make. A decided path stands for its own."""
        paths = sorted({path for side in decision[:2] for _, path in self._members(side).values()})
        paths = [*(one for one in decision[:2] if one in paths), *paths]
        return list({self.transaction.canonical(path): path for path in reversed(paths)}.values())[::-1]

    def _set_apart(self, decision: Decision, shared: str) -> Iterator[Decision]:
        """Two people whom a curator parted now mint one path, so the records that came to it are set apart."""
        newcomer = decision.object if decision.subject == shared else decision.subject
        members = {record: part for record, (part, path) in self._members(newcomer).items() if path == shared}
        for record, part in sorted(members.items()):
            yield decision._replace(subject=RECORD + record, object=PERSON_VALUE + part.removeprefix(AGENT_PART))
        for one, other in pairwise(own_path(shared, record) for record in sorted(members)):
            yield decision._replace(subject=one, object=other, verdict="same")
