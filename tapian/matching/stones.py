"""Whether two records are of one inscription, or of two faces of one stone."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from tapian.chinese.titles.identity import is_common, title_words
from tapian.chinese.vocabulary import lineage
from tapian.model.match_keys import Stone

_DAYS_IN_A_MONTH = 30
_MOST_ACCOUNTS = 100  # different ones in a block; each is compared with every other


def block(stone: Stone) -> str | None:
    """The key that stones must share to be merged without a curator. None for one that never is."""
    if stone.entry:
        return " ".join([stone.entry, *stone.faces])
    if stone.year is None or stone.is_piece or ((stone.recut or stone.hints_at_recut) and not stone.recut_dated):
        return None
    if is_common(stone.title):
        return f"{stone.title} {stone.days}" if stone.days and stone.days[0] == stone.days[1] else None
    return f"{stone.title} {stone.year}"


def stand_ins(stones: Mapping[str, Stone]) -> dict[str, Stone]:
    """One account for all the members of each block that has too many to compare.

    The register's stone is still one. Any other title and year with so many accounts names no one stone.
    """
    blocks: defaultdict[str | None, list[str]] = defaultdict(list)
    for member in sorted(stones):
        blocks[block(stones[member])].append(member)
    blocks.pop(None, None)
    found: dict[str, Stone] = {}
    for members in blocks.values():
        if len({stones[member] for member in members}) > _MOST_ACCOUNTS:
            first = stones[members[0]]
            found |= dict.fromkeys(members, first if first.entry else first._replace(is_piece=True))
    return found


def titles_resemble(title: str, others: Iterable[str]) -> bool:
    """Whether a title key could be a correction or a shortening of another: half of the shorter is in the longer."""
    return any(2 * len(set(title) & set(other)) >= min(len(set(title)), len(set(other))) for other in others)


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
        "register": one.entry == other.entry != "",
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
    """Both are the register's stone. Or title and year agree, nothing differs, and as much else as the title needs."""
    if block(one) is None or block(one) != block(other) or clash(one, other):
        return False
    if one.entry:
        return True
    further = set(agreements(one, other)) - {"title", "year"}
    one_days_work = "day" in further and not further.isdisjoint({"author", "calligrapher", "wording"})
    if is_common(one.title):
        return one_days_work
    if title_words("copied_texts", "{}$").search(one.title) and not one.recut_dated:
        return "place" in further
    if title_words("local_occasions").search(one.title):
        return one_days_work or "place" in further
    return True


def clash(one: Stone, other: Stone) -> bool:
    """Two records that each agree with an entry of the register are of that stone, though they differ in a day."""
    return (
        (one.entry, one.faces) != (other.entry, other.faces)
        if one.entry and other.entry
        else bool(differences(one, other))
    )


def share_monument(one: Stone, other: Stone, *, in_one_source: bool) -> bool:
    """For two records whose titles differ only by a face. The faces of one stone may differ in hand and in words."""
    if one.entry and other.entry:
        return True
    if one.recut or other.recut or not {"date", "dynasty", "place", "material"}.isdisjoint(differences(one, other)):
        return False
    is_often_met = title_words("local_occasions").search(one.monument)
    same_year = one.year is not None and one.year == other.year
    return in_one_source and same_year if is_often_met else in_one_source or same_year
