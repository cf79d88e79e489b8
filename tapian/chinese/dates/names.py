"""The names that date things: dynasties, eras and rulers, each with all that it may mean."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

from tapian import definitions
from tapian.chinese.dates.calendars import table_rows
from tapian.chinese.dynasties import DynastyName, dynasty_names, periods
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import Concept, scheme
from tapian.errors import TapianError
from tapian.model.values import ConceptId

LAST_YEAR = 2100  # a larger number is no year; an era that has not ended may count up to it


class Regime(NamedTuple):
    """A dynasty, and how its dates are reckoned."""

    id: ConceptId
    lineage: frozenset[ConceptId]
    calendar: str
    solar_from: int
    foreign: bool
    periods: tuple[tuple[int, int, ConceptId], ...]  # of Japan, whose eras run on through its periods


class Era(NamedTuple):
    id: ConceptId
    regime: Regime
    start: int
    end: int
    kept_until: int | None = None  # by regions that outlived its dynasty
    named_only: bool = False  # it is meant only where its regime is named


class Ruler(NamedTuple):
    regime: Regime
    start: int
    end: int


class DateName(NamedTuple):
    text: str
    dynasty: DynastyName | None
    eras: tuple[Era, ...]
    rulers: tuple[Ruler, ...]
    shared_title: bool = False  # 太宗, 文帝


@definitions.cached
def lexicon() -> dict[str, Any]:
    return definitions.read_toml(definitions.path("vocab/lexicon/dates.toml"))


@definitions.cached
def regimes() -> Mapping[ConceptId, Regime]:
    def inherited(table: str, lineage: tuple[ConceptId, ...], default: Any) -> Any:
        values = (lexicon()[table].get(each.removeprefix("dynasty/")) for each in lineage)
        return next((value for value in values if value is not None), default)

    foreign = {f"dynasty/{slug}" for slug in lexicon()["countries"]["foreign"]}
    return {
        key: Regime(
            key,
            frozenset(period.lineage),
            inherited("calendars", period.lineage, "china"),
            inherited("solar_from", period.lineage, LAST_YEAR + 1),
            not foreign.isdisjoint(period.lineage),
            _divisions(key) if period.start is None else (),
        )
        for key, period in periods().items()
    }


def _divisions(country: ConceptId) -> tuple[tuple[int, int, ConceptId], ...]:
    return tuple(
        (period.start, period.end or LAST_YEAR, key)
        for key, period in periods().items()
        if period.lineage[1:2] == (country,) and period.start is not None
    )


@definitions.cached
def names() -> Mapping[str, DateName]:
    """Every name, folded. An era also goes by the romanised name that its English label opens with."""
    known = regimes()
    all_eras = {each: _era(each, known) for each in scheme("era")}
    eras: dict[str, list[Era]] = defaultdict(list)
    for label, found in scheme("era").by_label.items():
        eras[label.partition(" (")[0]] += [all_eras[each] for each in found]
    rulers: dict[str, list[Ruler]] = defaultdict(list)
    for dynasty, start, end, labels in table_rows("rulers"):
        ruler = Ruler(known[f"dynasty/{dynasty}"], int(start), int(end))
        for label in fold(labels).split():
            rulers[label].append(ruler)
    dynasties = dynasty_names()
    taken = {*dynasties, *eras, *rulers}
    spellings = [(fold(usual), fold(other)) for usual, other in lexicon()["spellings"].items()]
    respelled = {text.replace(*pair): found for text, found in eras.items() for pair in spellings}
    eras |= {text: found for text, found in respelled.items() if text not in taken}
    rulers |= {text.replace("太", "大"): found for text, found in rulers.items() if text in ("太祖", "太宗")}
    titles = tuple(map(fold, lexicon()["words"]["ruler_titles"]))
    return {
        text: DateName(
            text, dynasties.get(text), tuple(eras.get(text, ())), tuple(rulers.get(text, ())), text.endswith(titles)
        )
        for text in (*dynasties, *eras, *rulers)
    }


def _era(concept: Concept, known: Mapping[ConceptId, Regime]) -> Era:
    try:
        end = concept.values("tp:endYear")
        regime = known[concept.values("tp:dynasty")[0]]
        years = int(concept.values("tp:startYear")[0]), int(end[0]) if end else LAST_YEAR
    except (LookupError, ValueError):
        raise TapianError(
            "vocab/{id}: an era needs a known tp:dynasty and a whole tp:startYear", id=concept.id
        ) from None
    slug = concept.id.removeprefix("era/")
    return Era(concept.id, regime, *years, lexicon()["kept_up"].get(slug), slug in lexicon()["named_only"]["eras"])
