"""Which of a stone's dates it is filed under."""

from collections.abc import Iterable

from tapian.chinese.vocabulary import lineage
from tapian.model.values import HistoricalDate

STONE, RECUT, DEATH, IMPRESSION = "stone", "date-basis/recut", "date-basis/died", "impression"
_LATER_EVENTS = ("date-basis/unearthed", "date-basis/collected", "date-basis/re-erected", "date-basis/added")
_NEVER_FILED = _LATER_EVENTS[:2]


def event_of(date: HistoricalDate) -> str:
    """What a date is the date of: the first making of the stone, its rubbing, or the basis of another event."""
    family = lineage(date.basis)[-1] if date.basis else ""
    return IMPRESSION if date.of_rubbing else family if family in (RECUT, DEATH, *_LATER_EVENTS) else STONE


def narrows(inner: HistoricalDate, outer: HistoricalDate) -> bool:
    """Whether one date says the same as another, more exactly: 貞觀二年 and 唐."""
    if inner.start_year is None or inner.end_year is None:
        return False
    if outer.start_year is None or outer.end_year is None:
        only_a_dynasty = outer.start_year is outer.end_year is None
        return only_a_dynasty and bool(inner.dynasty and outer.dynasty in lineage(inner.dynasty))
    within = outer.start_year <= inner.start_year and inner.end_year <= outer.end_year
    return within and inner.end_year - inner.start_year < outer.end_year - outer.start_year


def filing_date(dates: Iterable[HistoricalDate]) -> HistoricalDate | None:
    """That of the last recutting, else of the making, else of the last burial, else the first. A death comes last."""

    def rank(date: HistoricalDate) -> tuple[bool, bool, bool, int, bool]:
        families, event = lineage(date.basis) if date.basis else (), event_of(date)
        buried = "date-basis/buried" in families
        return (
            event != RECUT,
            "date-basis/made" not in families,
            not buried,
            -(date.start_year or 0) * (buried or event == RECUT),
            event == DEATH,
        )

    known = [one for one in dates if (one.start_year is not None or one.dynasty) and event_of(one) not in _NEVER_FILED]
    filed = min(known, key=rank, default=None)
    for date in known:
        if filed and narrows(date, filed) and _is_same_event(date, filed):
            filed = date
    return filed


def _is_same_event(exact: HistoricalDate, wide: HistoricalDate) -> bool:
    """A date that names no event may be of any: 993 is that of 宋重刻, and 貞觀二年卒 narrows 唐."""
    if event_of(exact) == DEATH:
        return not wide.basis
    return event_of(exact) == event_of(wide) or (event_of(wide) == RECUT and not exact.basis)
