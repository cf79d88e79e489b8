"""The paths under which a record's copy, stone, people and places are published, by the part that each plays for it."""

from collections.abc import Iterable, Iterator, Mapping
from difflib import SequenceMatcher

from tapian.chinese.place_identities import Chain, identify, published_chains
from tapian.model.description import Kind
from tapian.model.match_keys import ARTIFACT, INSCRIPTION
from tapian.rdf.nodes import place_path
from tapian.storage.transaction import Transaction

AGENT_PART, PLACE_PART = "agent ", "place "
_LEAST_LIKENESS = 0.5


def minted_paths(transaction: Transaction, record: str) -> Iterator[tuple[str, str, str]]:
    """Each part, with its path in the prepared record and the path that the record mints for it."""
    keys = transaction.keys(record)
    copy = f"/{keys.kind}/{record}"
    yield "copy", f"/{keys.kind}/@", copy
    if keys.kind == Kind.RUBBING:
        # A compilation stands for the stone that it may have had.
        yield "inscription", INSCRIPTION + "@", INSCRIPTION + record if keys.has_stone else copy
        yield "artifact", ARTIFACT + "@", ARTIFACT + record if keys.has_stone else copy
    set_apart = transaction.mentions.set_apart_in(record) if keys.mentions else {}
    for mention in keys.mentions:
        yield AGENT_PART + mention.name_key, mention.path, set_apart.get(mention.path, mention.path)
    for name_key, path in keys.organizations:
        yield AGENT_PART + name_key, path, path
    for chain in {one for read in keys.places for one in published_chains(read)}:
        path = place_path(chain)
        yield PLACE_PART + "/".join(chain), path, path


def paths_as_read(chains: Iterable[Chain]) -> dict[str, str]:
    """The paths that names had before the gazetteer joined them, each with its path now: 孟縣 leads to 孟州."""
    levels = {chain[:length] for chain in chains for length in range(1, len(chain) + 1)}
    return {place_path(one): place_path(today) for one in levels if (today := identify(one).keys) != one}


def successors(before: Mapping[str, str], now: Mapping[str, str]) -> dict[str, str]:
    """For each part that a record had, the one that it has for it now: the same, or a name that was corrected."""
    found = {part: part for part in before if part in now}
    for kind in (AGENT_PART, PLACE_PART):
        gone, new = (
            [one for one in a if one.startswith(kind) and one not in b] for a, b in ((before, now), (now, before))
        )
        pairs = [(_likeness(old, part), old, part) for old in gone for part in new]
        for likeness, old, part in sorted(pairs, reverse=True):
            rivals = [one for one in pairs if one[0] == likeness and (one[1] == old) != (one[2] == part)]
            if likeness >= _LEAST_LIKENESS and not rivals and old not in found and part not in found.values():
                found[old] = part
    return found


def _likeness(one: str, other: str) -> float:
    """Of the names at the ends of two parts: 李邑 and 李邕 have half in common."""
    first, second = (part.partition(" ")[2].rpartition("/")[2] for part in (one, other))
    return SequenceMatcher(None, first, second).ratio()
