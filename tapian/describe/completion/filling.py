"""Where a claimed value goes in a Description, if its place there is empty."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from tapian.chinese.characters import HAN
from tapian.chinese.dates.filing import IMPRESSION, RECUT, STONE, event_of, filing_date, narrows
from tapian.chinese.dynasties import periods
from tapian.chinese.faces import faces_named, is_main_text
from tapian.chinese.folding import match_key
from tapian.chinese.responsibility import concerns_copy
from tapian.chinese.vocabulary import concept, lineage, scheme
from tapian.model.claims import ClaimedValue
from tapian.model.description import Description
from tapian.model.values import (
    Agent,
    ConceptId,
    Contribution,
    Evidence,
    HistoricalDate,
    Link,
    Loss,
    Origin,
    Recognition,
    Stay,
    Whereabouts,
    Writing,
    outside_in,
    province_of,
)

_ONE_OF = ("carving", "material")  # the schemes in which a second value contradicts the first
_ORIGINS = (Stay.ERECTED, Stay.UNEARTHED, Stay.UNSPECIFIED)


class Fit(NamedTuple):
    fill: Callable[[Evidence], None]
    only_from: Origin | None = None  # the origin that gave the other values of this kind


Verdict = Fit | str  # a text is what a field says against the value; an empty one, that the value adds nothing


def fit(made: Description, value: ClaimedValue) -> Verdict:
    match value:
        case HistoricalDate():
            return _date(made, value)
        case Contribution():
            return _contribution(made, value)
        case Writing():
            return _writing(made, value)
        case Whereabouts():
            return _whereabouts(made, value)
        case Agent():
            return _one_more(made, made.commemorated, value, made.commemorated, lambda one: match_key(one.name))
        case Loss():
            return "" if made.losses else _adding(made, made.losses, value)
        case Recognition():
            return _adding(made, made.recognitions, value)
        case Link():
            return _link(made, value)
    name = value.partition("/")[0]
    if value not in scheme(name).concepts:  # a site's own copy of the vocabulary may lack it
        return ""
    if name == "script":
        return _writing(made, Writing("", scripts=(value,)))
    return _dynasty(made, value) if name == "dynasty" else _concept(made, value)


def _adding(made: Description, values: list[Any], value: object) -> Fit:
    def fill(evidence: Evidence) -> None:
        values.append(value)
        made.evidence[value] = evidence

    return Fit(fill)


def _stated(made: Description, values: Iterable[Any]) -> list[Any]:
    return [value for value in values if value not in made.evidence]


def _one_more(
    made: Description, values: list[Any], value: Any, rivals: list[Any], key: Callable[[Any], str]
) -> Verdict:
    """For what a stone may have several of. One origin may give them all, but a later one adds to none."""
    if key(value) in map(key, rivals) or _stated(made, rivals):
        return ""
    return _adding(made, values, value)._replace(only_from=made.evidence[rivals[0]].origin if rivals else None)


def _named(concepts: Iterable[ConceptId]) -> str:
    return "、".join(concept(one).preferred.get("zh-hant", one) for one in concepts)


def _akin(one: ConceptId, other: ConceptId) -> bool:
    return one in lineage(other) or other in lineage(one)


def _concept(made: Description, value: ConceptId) -> Verdict:
    name = value.partition("/")[0]
    present = [one for one in made.concepts_of(name) if one != "carving/unknown"]
    if any(value in lineage(one) for one in present):
        return ""
    if name in _ONE_OF and present and not any(_akin(value, one) for one in present):
        return _named(_stated(made, present))
    if any(one in lineage(value) and one in made.evidence for one in present):  # a note's 墓碑 narrows the title's 碑
        return _adding(made, made.concepts, value)
    return _one_more(made, made.concepts, value, present, str)


def stone_years(value: ClaimedValue) -> tuple[int, int] | None:
    """The years of a claim about when the stone was first made."""
    if isinstance(value, HistoricalDate) and event_of(value) == STONE:
        start, end = value.start_year, value.end_year
    elif isinstance(value, str) and value in periods():
        start, end = periods()[value].start, periods()[value].end
    else:
        return None
    return None if start is None or end is None else (start, end)


def materials_clash(one: ClaimedValue, other: ClaimedValue) -> bool:
    if not (isinstance(one, str) and isinstance(other, str)):
        return False
    return {one, other} <= scheme("material").concepts.keys() and not _akin(one, other)


def periods_clash(one: ClaimedValue, other: ClaimedValue) -> bool:
    first, second = stone_years(one), stone_years(other)
    return bool(first and second and (first[1] < second[0] or second[1] < first[0]))


def _date(made: Description, date: HistoricalDate) -> Verdict:
    event = event_of(date)
    dates = made.impression_dates if event == IMPRESSION else made.dates
    known = [one for one in dates if one.start_year is not None or one.end_year is not None or one.dynasty]
    rivals = known if event == IMPRESSION else [one for one in known if event_of(one) == event]
    if made.dynasty and not rivals and periods_clash(date, made.dynasty):
        return _named(_stated(made, [made.dynasty]))
    if not all(narrows(date, one) for one in rivals):
        as_made = [replace(one, basis=None, of_rubbing=False) for one in (date, *rivals)]
        clashes = all(periods_clash(as_made[0], one) for one in as_made[1:])
        return "；".join(one.text for one in _stated(made, rivals)) if clashes else ""
    if event == RECUT and "carving/original" in made.concepts:
        return _named(_stated(made, ["carving/original"]))

    def fill(evidence: Evidence) -> None:
        # A field's wider date stays. One that was only read gives way, and leaves its dynasty.
        for rival in rivals:
            if rival in made.evidence:
                dates.remove(rival)
                if event == STONE and rival.dynasty and not made.dynasty:
                    made.dynasty, made.evidence[rival.dynasty] = rival.dynasty, made.evidence[rival]
        _adding(made, dates, date).fill(evidence)
        if event == RECUT and isinstance(recut := _concept(made, "carving/recut"), Fit):
            recut.fill(evidence)

    return Fit(fill)


def _dynasty(made: Description, dynasty: ConceptId) -> Verdict:
    filed = filing_date(made.dates)
    present = (filed and filed.dynasty) or made.dynasty
    if filed and event_of(filed) != STONE and periods_clash(dynasty, replace(filed, basis=None)):
        return ""  # a recut's title names the dynasty of its original
    if filed and periods_clash(dynasty, filed):
        return "；".join(one.text for one in _stated(made, [filed]))
    is_narrower = present != dynasty and _is_only_read(made)
    lacks_years = filed and filed.start_year is filed.end_year is None and not made.dynasty  # 上元二年: 675 or 761
    if present and not (present in lineage(dynasty) and (is_narrower or lacks_years)):
        return ""

    def fill(evidence: Evidence) -> None:
        made.dynasty, made.evidence[dynasty] = dynasty, evidence
        span = HistoricalDate(evidence.words, periods()[dynasty].start, periods()[dynasty].end, dynasty=dynasty)
        if (not filed or present) and span.start_year is not None and isinstance(dated := _date(made, span), Fit):
            dated.fill(evidence)

    return Fit(fill)


def _is_only_read(made: Description) -> bool:
    return not _stated(made, [*made.dates, *filter(None, [made.dynasty])])


def _contribution(made: Description, share: Contribution) -> Verdict:
    shares = made.copy_contributions if concerns_copy(share) else made.contributions

    def name(one: Contribution) -> str:
        return match_key(one.agent.name) if one.agent else ""

    def offices(one: Contribution) -> set[tuple[ConceptId, frozenset[ConceptId]]]:
        return {(role, faces_named(one.part) - {"face/front"}) for role in one.roles}

    rivals = [one for one in shares if offices(one) & offices(share)]
    stated = [one for one in _stated(made, rivals) if one.agent]
    names = [name(one) for one in stated]
    if stated and HAN.search(name(share)) and not any(one in name(share) or name(share) in one for one in names):
        return "、".join(one.agent.name + one.role_text for one in stated if one.agent)
    return _one_more(made, shares, share, rivals, name)


def _writing(made: Description, writing: Writing) -> Verdict:
    def is_same_part(part: str) -> bool:
        return faces_named(part) - {"face/front"} == faces_named(writing.part) - {"face/front"}

    rivals = [one for one in made.writings if is_same_part(one.part)]
    given: dict[ConceptId, object] = {script: one for one in rivals for script in one.scripts if writing.scripts}
    if writing.scripts and is_same_part(""):
        given |= {script: script for script in made.concepts_of("script")}
        given |= {one.script: one for one in made.contributions if one.script and is_main_text(one.part, (), one.roles)}
    if given and not any(_akin(script, other) for script in writing.scripts for other in given):
        return _named(script for script, value in given.items() if value not in made.evidence)
    counted = any(one.lines or one.characters_per_line or one.characters for one in rivals)
    left = replace(writing, scripts=()) if given else writing
    left = (
        replace(left, lines=None, characters_per_line=None, characters=None, ligatures=None, repetitions=None)
        if counted
        else left
    )
    if made.concepts_of("language") or any(one.languages for one in rivals):
        left = replace(left, languages=())
    if replace(left, approximate=False) == Writing(writing.text, writing.part) or left in made.writings:
        return ""
    return _adding(made, made.writings, left) if writing.text else _adding(made, made.concepts, writing.scripts[0])


def _whereabouts(made: Description, where: Whereabouts) -> Verdict:
    located = [one for one in made.whereabouts if one.place or one.keeper]
    rivals = [one for one in located if one.stay is where.stay]
    if where.stay in _ORIGINS:
        origins = [one for one in located if one.stay in _ORIGINS]
        provinces = {province_of(one.place) for one in origins} - {None}
        if provinces and province_of(where.place) not in (None, *provinces):
            return "；".join(one.text for one in _stated(made, origins))
        rivals = origins if where.stay is Stay.UNSPECIFIED else rivals
        # A note's 河南洛陽龍門 says more than a title's 河南.
        rivals = [
            one
            for one in rivals
            if one not in made.evidence or len(outside_in(one.place)) >= len(outside_in(where.place))
        ]
    if where.stay is Stay.FORMERLY_KEPT:
        return _one_more(made, made.whereabouts, where, rivals, lambda one: match_key(one.text))
    return "" if rivals else _adding(made, made.whereabouts, where)


def _link(made: Description, link: Link) -> Verdict:
    if any(
        one.relation is link.relation and (one.evidence is None or match_key(one.title) == match_key(link.title))
        for one in made.links
    ):
        return ""
    return Fit(lambda evidence: made.links.append(replace(link, evidence=evidence)))
