"""Dynasties, eras and rulers by their English and romanised names."""

from collections.abc import Iterable
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.dates.names import Era, Ruler, names, regimes
from tapian.chinese.dynasties import DynastyName, dynasty_names
from tapian.chinese.vocabulary import scheme
from tapian.english.romanisation import Romanised
from tapian.english.words import DATES


class PeriodName(NamedTuple):
    """All that one spelling may mean: Jin is 晉 and 金, and Minguo is a dynasty and an era."""

    dynasties: tuple[DynastyName, ...]
    eras: tuple[Era, ...]
    rulers: tuple[Ruler, ...]


_Table = Romanised[DynastyName | Era | Ruler]


def _add_dynasties(table: _Table) -> None:
    prefixes, known = DATES.meanings("prefixes"), dynasty_names()
    for chinese, name in known.items():
        if not all(regimes()[each].foreign for each in name.possible):
            table.add(chinese, name)
            for english in (english for english, first in prefixes.items() if first == chinese[0]):
                table.add(chinese[1:], name, english)
    for english, chinese in DATES.meanings("dynasties").items():
        if chinese in known:
            table.add_spelling(english, known[chinese])
    for dynasty in scheme("dynasty"):
        label = dynasty.preferred.get("en", "").lower().removesuffix(" period")
        if label and "(" not in label and label not in DATES.words("linking") and not table.find(label):
            table.add_spelling(label, DynastyName((dynasty.id,), (dynasty.id,), (dynasty.id,)))
    # English does not tell 三國 from the Three Kingdoms of Korea either.
    table.add_spelling("three kingdoms", known["三国"])


@definitions.cached
def _table() -> _Table:
    table: _Table = Romanised()
    _add_dynasties(table)
    for text, name in names().items():
        rulers = name.rulers if name.shared_title else ()
        meanings: list[Era | Ruler] = [*name.eras, *rulers]
        for meaning in meanings:
            if text < "\u2e80":
                table.add_spelling(text, meaning)
            elif not meaning.regime.foreign:
                table.add(text, meaning)
    return table


def _sorted_out(found: Iterable[DynastyName | Era | Ruler]) -> PeriodName | None:
    meanings = list(found)
    name = PeriodName(
        tuple(each for each in meanings if isinstance(each, DynastyName)),
        tuple(each for each in meanings if isinstance(each, Era)),
        tuple(each for each in meanings if isinstance(each, Ruler)),
    )
    return name if meanings else None


@definitions.cached
def period_name(lower: str) -> PeriodName | None:
    return _sorted_out(_table().find(lower))


def period_name_in_characters(folded: str) -> PeriodName | None:
    """The longest name that the characters open with: 戰國 of 戰國秦."""
    for length in range(len(folded), 0, -1):
        if name := names().get(folded[:length]):
            return PeriodName((name.dynasty,) if name.dynasty else (), name.eras, name.rulers)
    return None
