"""Whether two records are of one stone: the evidence that a record gives, and what is conclusive."""

from collections.abc import Iterable

from tapian.chinese.dates.filing import filing_date
from tapian.chinese.folding import fold, match_key
from tapian.chinese.titles.identity import is_common, title_key, title_words
from tapian.chinese.vocabulary import lineage
from tapian.model.description import Description
from tapian.model.elements import Element, Relation, TitleKind
from tapian.model.match_keys import Stone
from tapian.model.values import ConceptId, HistoricalDate, Place, Stay, outside_in

_DAYS_IN_A_MONTH = 30
_TELLING_LENGTH = 10  # shorter openings and transcriptions are mostly set phrases
_TELLING_TITLES = (TitleKind.SUBTITLE, TitleKind.OPENING_TITLE)
_NOTES = (
    Element.EDITION,
    Element.CARVING_NOTE,
    Element.IMPRESSION,
    Element.IMPRESSION_NOTE,
    Element.NOTE,
    Element.ARTIFACT_NOTE,
    Element.RUBBING_NOTE,
)


def block(stone: Stone) -> str | None:
    """The key that stones must share to be merged without a curator. None for one that never is."""
    if stone.year is None or ((stone.recut or stone.hints_at_recut) and not stone.recut_dated):
        return None
    if is_common(stone.title):
        return f"{stone.title} {stone.days}" if stone.days and stone.days[0] == stone.days[1] else None
    return f"{stone.title} {stone.year}"


def titles_resemble(title: str, others: Iterable[str]) -> bool:
    """Whether a title key could be a correction or a shortening of another: half of the shorter is in the longer."""
    return any(2 * len(set(title) & set(other)) >= min(len(set(title)), len(set(other))) for other in others)


def _span(start: int | None, end: int | None) -> tuple[int, ...]:
    return () if start is None or end is None else (start, end)


def place_keys(place: Place | None) -> tuple[str, ...]:
    return tuple(one.key for one in outside_in(place))


def _beginning(texts: list[str]) -> str:
    words = match_key(texts[0][:100])[:40] if texts else ""
    return words if len(words) >= _TELLING_LENGTH else ""


def stone_of(description: Description) -> Stone:
    def makers(family: ConceptId) -> tuple[str, ...]:
        shares = [share for share in description.contributions if any(family in lineage(role) for role in share.roles)]
        return tuple(sorted({match_key(share.agent.name) for share in shares if share.agent}))

    date = filing_date(description.dates) or HistoricalDate("")
    recut_dated = bool(date.basis and "date-basis/recut" in lineage(date.basis))
    origins = (Stay.ERECTED, Stay.UNEARTHED, Stay.UNSPECIFIED)
    titles = {kind: [title.text for title in description.titles if title.kind is kind] for kind in _TELLING_TITLES}
    carvings = {kind for carving in description.concepts_of("carving") for kind in lineage(carving)}
    notes = [
        description.title,
        *titles[TitleKind.SUBTITLE],
        *[text for kind in _NOTES for text in description.text(kind)],
    ]
    return Stone(
        title=title_key("".join([description.title, *titles[TitleKind.SUBTITLE]])),
        original="carving/original" in carvings,
        recut=recut_dated
        or not carvings.isdisjoint({"carving/recut", "carving/forged"})
        or any(link.relation is Relation.RECUT_FROM for link in description.links),
        hints_at_recut="carving/original" not in carvings
        and bool(title_words("recut_hints").search(fold(" ".join(notes)))),
        recut_dated=recut_dated,
        years=_span(date.start_year, date.end_year),
        days=_span(date.start_day, date.end_day),
        dynasty=date.dynasty or description.dynasty,
        authors=makers("role/author"),
        calligraphers=makers("role/calligrapher"),
        places=tuple(sorted({place_keys(at.place) for at in description.whereabouts if at.stay in origins} - {()})),
        materials=tuple(sorted({lineage(material)[-1] for material in description.concepts_of("material")})),
        opening_title=_beginning(titles[TitleKind.OPENING_TITLE]),
        first_words=_beginning(description.text(Element.TRANSCRIPTION)),
    )


def spans_differ(one: tuple[int, ...], other: tuple[int, ...]) -> bool:
    return bool(one and other) and (one[1] < other[0] or other[1] < one[0])


def _differ(one: Iterable[str], other: Iterable[str]) -> bool:
    return bool(one and other) and set(one).isdisjoint(other)


def _texts_differ(one: str, other: str) -> bool:
    """Two readings of a worn stone differ in a few characters; two stones differ in many."""
    shorter, longer = sorted((set(one), set(other)), key=len)
    return len(shorter & longer) < 0.8 * len(shorter)


def _nested_places(one: Stone, other: Stone) -> list[tuple[str, ...]]:
    """The places of either that hold, or are, a place of the other."""
    return [min(a, b, key=len) for a in one.places for b in other.places if a[: len(b)] == b[: len(a)]]


def differences(one: Stone, other: Stone) -> list[str]:
    """The points on which two records cannot both be right about one stone."""
    points = {
        "carving": one.recut != other.recut,
        "date": spans_differ(one.years, other.years) or spans_differ(one.days, other.days),
        "dynasty": bool(one.dynasty and other.dynasty and lineage(one.dynasty)[-1] != lineage(other.dynasty)[-1]),
        "author": _differ(one.authors, other.authors),
        "calligrapher": _differ(one.calligraphers, other.calligraphers),
        "place": bool(one.places and other.places) and not _nested_places(one, other),
        "material": _differ(one.materials, other.materials),
        "wording": _texts_differ(one.opening_title, other.opening_title)
        or _texts_differ(one.first_words, other.first_words),
    }
    return [point for point, differs in points.items() if differs]


def agreements(one: Stone, other: Stone) -> list[str]:
    """The points on which two records say the same."""
    dated = bool(one.days and other.days) and not spans_differ(one.days, other.days)
    longest = max(one.days[1] - one.days[0], other.days[1] - other.days[0]) if dated else None
    points = {
        "title": one.title == other.title,
        "year": one.year is not None and one.year == other.year,
        "month": longest is not None and 0 < longest <= _DAYS_IN_A_MONTH,
        "day": longest == 0,
        "author": not set(one.authors).isdisjoint(other.authors),
        "calligrapher": not set(one.calligraphers).isdisjoint(other.calligraphers),
        # A whole province is too wide to tell.
        "place": any(len(place) > 1 for place in _nested_places(one, other)),
        "wording": one.opening_title == other.opening_title != "" or one.first_words == other.first_words != "",
    }
    return [point for point, agrees in points.items() if agrees]


def conclusive(one: Stone, other: Stone) -> bool:
    """Title and year agree, nothing differs, and as much else agrees as such a title needs."""
    if block(one) is None or block(one) != block(other) or differences(one, other):
        return False
    further = set(agreements(one, other)) - {"title", "year"}
    one_days_work = "day" in further and not further.isdisjoint({"author", "calligrapher", "wording"})
    if is_common(one.title):
        return one_days_work
    if title_words("copied_texts", "{}$").search(one.title) and not one.recut_dated:
        return "place" in further
    if title_words("local_occasions").search(one.title):
        return one_days_work or "place" in further
    return bool(further)
