"""Keeps the work for one link small, however many records bear the title or the number that it gives."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping

from tapian.model.match_keys import MatchKeys

FEW = 8  # so many records are simply compared one by one
MOST_KINDS = 50
_SPEAKERS = 3  # one may be the linking record's own stone, and two more show that the link is ambiguous

Mask = Callable[[str], str]


class Crowd:
    """The records that bear one key, sorted into kinds that a link cannot tell apart.

    A name (a title or a number) that few of them bear or link to is left out of their `likeness`, and finds those few
    instead. It can only speak for a record, so the speakers and the records so found give the same answer as all would.
    """

    def __init__(
        self,
        bearers: Mapping[str, MatchKeys],
        likeness: Callable[[MatchKeys, Mask], Hashable],
        target: Callable[[str], str],
    ) -> None:
        by_name = defaultdict(list)
        for record, keys in bearers.items():
            for name in keys.names | keys.wanted:
                by_name[name].append(record)
        self._by_rare_name = {name: records for name, records in by_name.items() if len(records) <= FEW}

        kinds: dict[Hashable, dict[str, str]] = defaultdict(dict)
        for record in sorted(bearers):
            speakers = kinds[likeness(bearers[record], lambda name: "?" if name in self._by_rare_name else name)]
            if len(speakers) < _SPEAKERS:
                speakers.setdefault(target(record), record)
        self.is_too_varied = len(kinds) > MOST_KINDS
        self.speakers = [record for speakers in list(kinds.values())[:MOST_KINDS] for record in speakers.values()]

    def singled_out_by(self, names: Iterable[str]) -> list[str]:
        return [record for name in names for record in self._by_rare_name.get(name, ())]
