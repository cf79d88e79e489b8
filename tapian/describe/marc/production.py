"""Decides whether 260 $c or 264 $c dates the rubbing, as MARC 21 has it, or the stone, as some libraries do."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property

from tapian.chinese.dates.filing import RECUT, STONE, event_of
from tapian.describe.cell_parsers import parse_cell_dates, parse_whereabouts
from tapian.describe.elements import read_entries
from tapian.describe.entries import IMPRESSION_DATE, PRODUCTION_DATE, STONE_PERIOD, Entry
from tapian.describe.profiles import Profile
from tapian.describe.signs import shows
from tapian.model.claims import ClaimPolicy
from tapian.model.description import Description, Kind
from tapian.model.elements import Element, TitleKind
from tapian.model.values import HistoricalDate, Origin, Stay

_OF_STONE, _OF_RUBBING, _UNDECIDED = Element.DATE, IMPRESSION_DATE, PRODUCTION_DATE
_BY_PROFILE = {"stone": _OF_STONE, "rubbing": _OF_RUBBING}
_OF_A_TEXT = ("date-basis/written", "date-basis/composed")  # it may have been cut much later

# Hardly a rubbing is older than the Song, and few are older than the Ming. None before the Qing is dated to a year.
_SONG, _MING, _QING, _REPUBLIC = 960, 1368, 1644, 1912
_MODERN = 1800  # a later stone nearly always bears its year, so an estimate is the rubbing's
_ESTIMATED_OR_MODERN = re.compile(r"^[\[［]|(?<!\d)(?:19|20)\d\d|民[国國]")
_BEFORE_PRODUCER = re.compile("[:：]")
_A_YEAR_OR_MONTH = re.compile(r"[年載载月]|\b(?:nian|nien|yue|yueh|year|yr)\b")


def _years(dates: Iterable[HistoricalDate]) -> list[tuple[int, int]]:
    return [(one.start_year, one.end_year) for one in dates if one.start_year is not None and one.end_year is not None]


class RecordEvidence:
    """What the rest of a record says. It is read only if the date itself does not tell."""

    def __init__(self, entries: list[Entry], profile: Profile) -> None:
        self._entries = entries
        self._profile = profile
        self.title = next((entry.text for entry in entries if entry.element == TitleKind.TITLE), "")

    @cached_property
    def rest(self) -> Description:
        # With every origin, so that neither a setting nor a curator's decision turns one date into the other.
        return read_entries(Description(), self._entries, self._profile, ClaimPolicy(), kind=Kind.RUBBING)

    def stone_years(self, *, with_title: bool) -> tuple[int, int] | None:
        """The years of the last cutting. A title's dynasty may be only that of the person or the text on the stone."""
        rest = self.rest
        event = RECUT if "carving/recut" in rest.concepts else STONE
        dates = [one for one in rest.dates if event_of(one) == event and one.basis not in _OF_A_TEXT]
        from_title = [value for value, evidence in rest.evidence.items() if evidence.origin is Origin.TITLE]
        return max(_years(one for one in dates if with_title or one not in from_title), default=None)

    def imprint_shows(self, sign: str) -> bool:
        return any(shows(sign, entry.text) for entry in self._entries if entry.element == Element.IMPRINT)


def _by_other_dates(start: int, end: int, record: RecordEvidence) -> str | None:
    if stone := record.stone_years(with_title=start != end):
        if (start, end) == stone:
            return _OF_STONE
        if start > stone[1] or (start >= stone[0] and end > stone[1]):
            return _OF_RUBBING
    if impression := min(_years(record.rest.impression_dates), default=None):
        if end < impression[0]:
            return _OF_STONE
        if start <= impression[0] and impression[1] <= end and start >= _MODERN:
            return _OF_RUBBING
    return None


def _by_form(date: HistoricalDate, start: int, end: int, record: RecordEvidence) -> str:
    is_one_year = start == end and not date.doubtful
    if is_one_year and end < _QING:
        return _OF_STONE
    if record.imprint_shows("rubbing_producer"):
        return _OF_RUBBING
    if record.imprint_shows("stone_producer"):
        return _OF_STONE
    is_reign_year = is_one_year and date.era is not None and end < _REPUBLIC
    if record.imprint_shows("unknown_producer"):
        is_estimate = not is_one_year and end > _QING
        return _OF_RUBBING if is_estimate or start >= _REPUBLIC else _UNDECIDED
    if is_reign_year or end <= _MING or "月" in date.text:
        return _OF_STONE
    return _OF_RUBBING if start >= _MODERN and not is_one_year and not date.dynasty else _UNDECIDED


def _element(entry: Entry, record: RecordEvidence, profile: Profile) -> str:
    dates = parse_cell_dates(entry.text, title=record.title).dates
    if dates and all(date.of_rubbing for date in dates):
        return _OF_RUBBING
    if any(date.basis or date.of_rubbing for date in dates):  # it says itself what it dates
        return _OF_STONE
    if profile.date_260:
        return _BY_PROFILE[profile.date_260]
    if len(dates) == 1 and dates[0].start_year is None and (end := dates[0].end_year or 0) >= _MODERN:
        stone = record.stone_years(with_title=False)  # "not after 1936" says nothing new of a dated stone
        return _OF_RUBBING if stone and stone[1] < min(end, _MODERN) else _UNDECIDED
    if not (years := _years(dates)):
        # An era that several dynasties share may yet be settled by the notes, and else is reported.
        return _OF_STONE if dates and _A_YEAR_OR_MONTH.search(entry.text) else _UNDECIDED
    start, end = min(years)[0], max(end for _, end in years)
    if start < _SONG and end < _MING:
        return _OF_STONE
    return _by_other_dates(start, end, record) or _by_form(dates[0], start, end, record)


def _addressed(entry: Entry, record: RecordEvidence, profile: Profile) -> Entry:
    if entry.element == Element.IMPRINT and shows("stone_history", entry.text):  # 原在…, …出土
        return entry._replace(element=Element.ERECTED_AT)
    return entry._replace(element=_element(entry, record, profile)) if entry.element == PRODUCTION_DATE else entry


def _place_of_stone(entries: list[Entry], record: RecordEvidence) -> list[Entry]:
    """Beside the date of an old stone, a county in $a is where it was made, unless the record has another place."""
    imprints = [entry for entry in entries if entry.element == Element.IMPRINT]
    dated = (entry.text for entry in entries if entry.element == _OF_STONE and entry.field[:3] in ("260", "264"))
    years = _years(date for text in dated for date in parse_cell_dates(text).dates if not date.of_rubbing)
    if len(imprints) != 1 or not years or max(years)[1] >= _QING:
        return []
    name, *producer = _BEFORE_PRODUCER.split(imprints[0].text, maxsplit=1)
    if name.startswith("[") or not all(shows("unknown_producer", one) for one in producer):
        return []
    parsed = parse_whereabouts(name, Stay.UNSPECIFIED)
    is_county = not parsed.findings and any(one.place and one.place.parent for one in parsed.values)
    if not is_county or record.rest.whereabouts or record.rest.concepts_of("carving"):
        return []
    return [imprints[0].part(Element.LOCATION, name.strip())]


def with_production_dates(entries: list[Entry], profile: Profile) -> list[Entry]:
    """The entries, with each date of production addressed to the stone or to the rubbing if the record tells which."""
    if not any(entry.element == PRODUCTION_DATE for entry in entries):
        return entries
    record = RecordEvidence([entry for entry in entries if entry.element != PRODUCTION_DATE], profile)
    entries = [_addressed(entry, record, profile) for entry in entries]
    # A library that dates the rubbing here has no field for the stone's period but 648.
    periods = [entry for entry in entries if entry.element == Element.COVERED_TIME]
    if len(periods) == 1 and any(entry.element == _OF_RUBBING for entry in entries) and not record.rest.dates:
        entries.append(periods[0].part(STONE_PERIOD, periods[0].text))
    return entries + _place_of_stone(entries, record)


def with_rubbing_imprint(entries: list[Entry], profile: Profile) -> list[Entry]:
    """CNMARC's 210 tells of the stone. It tells of the rubbing if it is modern or estimated, and the stone is older."""
    dated = next((entry for entry in entries if entry.field == "210 $d" and entry.element == Element.DATE), None)
    if not dated:
        return entries
    places = {"210 $a": Element.IMPRINT, "210 $b": Element.IMPRINT}
    said = parse_cell_dates(dated.text).dates if shows("taken_by_rubbing", dated.text) else ()
    if said and all(date.of_rubbing for date in said):  # then $a is where the rubbing was taken
        return _readdressed(entries, places)
    if not _ESTIMATED_OR_MODERN.search(dated.text):
        return entries
    record = RecordEvidence([entry for entry in entries if entry is not dated], profile)
    dates = parse_cell_dates(dated.text, title=record.title).dates
    if any(date.basis for date in dates) or not (years := _years(dates)):
        return entries
    start, stone = min(years)[0], record.stone_years(with_title=False)
    by_rubbing_maker = any(entry.field == "210 $c" and shows("rubbing_producer", entry.text) for entry in entries)
    if start < _SONG or not (by_rubbing_maker or (stone and start > stone[1])):
        return entries
    return _readdressed(entries, {"210 $d": _OF_RUBBING, **places})


def _readdressed(entries: list[Entry], elements: Mapping[str, str]) -> list[Entry]:
    return [entry._replace(element=elements.get(entry.field, entry.element)) for entry in entries]
