"""The entries of the register that a search text names."""

from typing import NamedTuple

from tapian.register.leads import Lead
from tapian.register.people import bearers
from tapian.register.titles import namings

_MOST_ENTRIES = 6


class EntryHit(NamedTuple):
    id: str
    label: str
    when: str


def entries_named(text: str) -> list[EntryHit]:
    stones = [one.stone for one in namings(text.strip()) if one.lead < Lead.UNKNOWN]
    found = [EntryHit(stone.id, stone.title, stone.written.date) for stone in stones]
    found += [EntryHit(person.id, person.name, person.written.dynasties[-1]) for person in bearers(text)]
    return found[:_MOST_ENTRIES]
