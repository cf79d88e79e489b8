"""Whether two versions of a record describe one item, whatever their keys say."""

from typing import NamedTuple

from tapian.chinese.dynasties import periods, split_dynasty
from tapian.chinese.titles.identity import title_words
from tapian.matching.stones import spans_differ, titles_resemble
from tapian.model.match_keys import MatchKeys
from tapian.pipeline.preparing import BY_SHELFMARK, digest
from tapian.rdf.emit import RECORD
from tapian.rdf.packed import split_record, unpack


class ItemFacts(NamedTuple):
    """What tells an item from its neighbours in a catalogue."""

    title: str
    years: tuple[int, ...]
    holder: str
    entry: str  # in the register
    shelfmarks: frozenset[str]

    @classmethod
    def of(cls, keys: MatchKeys) -> "ItemFacts":
        stone, period = keys.stone, periods().get(keys.stone.dynasty or "")
        reign = (period.start, period.end) if period and period.start is not None and period.end is not None else ()
        shelfmarks = frozenset(keys.codes) - {keys.identifier}
        return cls(keys.titles[0], stone.years or reign, keys.holder, stone.entry, shelfmarks)

    @property
    def outline(self) -> tuple[str, tuple[int, ...], str]:
        return self.title, self.years, self.holder


def body(fragments: str, key: str) -> set[str]:
    """What a record publishes, apart from its key."""
    said = {path: unpack(packed) for path, packed in split_record(fragments, {}).items() if path != RECORD}
    left_out = "tp:shelfmark" if key.startswith(BY_SHELFMARK) else ""
    return {repr((path, one)) for path in said for one in said[path] if one[1] != left_out}


def body_digest(fragments: str, key: str) -> str:
    return digest("".join(sorted(body(fragments, key))))


def sizes_differ(one: str, other: str) -> bool:
    first, second = (
        {said[2] for packed in split_record(fragments, {}).values() for said in unpack(packed) if said[1] == "tp:size"}
        for fragments in (one, other)
    )
    return bool(first and second) and first.isdisjoint(second)


def titles_are_unlike(one: str, other: str) -> bool:
    """張君墓誌 and 李君墓誌 have most characters in common, but none of those that name somebody."""
    names = [_own_part(title) for title in (one, other)]
    first, second = names if all(names) else (one, other)
    return bool(first and second) and not titles_resemble(first, [second])


def _own_part(title: str) -> str:
    rest = title_words("bare_words").sub("", title_words("common_kinds").sub("", title))
    return split_dynasty(rest)[1] or rest


def has_unlike_title(one: ItemFacts, other: ItemFacts) -> bool:
    return not (one.entry and one.entry == other.entry) and titles_are_unlike(one.title, other.title)


def is_another_item(one: ItemFacts, other: ItemFacts) -> bool:
    """A correction changes the title, the date or the holder. It seldom changes two of them at once."""
    differing = (spans_differ(one.years, other.years), bool(one.holder and other.holder and one.holder != other.holder))
    return has_unlike_title(one, other) + sum(differing) > 1
