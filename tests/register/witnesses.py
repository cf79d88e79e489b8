"""Reads what the lists and catalogues in ../shared say of the register's stones."""

import csv
import re
from collections import namedtuple

from tapian.chinese.dates import parse_dates
from tapian.chinese.dynasties import dynasty_names, periods
from tapian.chinese.folding import match_key
from tapian.chinese.pinyin import pinyin
from tapian.english import read_english
from tapian.model.claims import TextContext
from tapian.model.values import Contribution, HistoricalDate
from tapian.register.leads import Lead
from tapian.register.stones import known_stones
from tapian.register.titles import namings

NATIONAL_LIST = "第一批古代名碑名刻文物名录"
UNWITNESSED = "model-labelled only"

# Each catalogue's name as a witness, and its columns of title, date, makers and summary.
CATALOGUES = {
    "jinshilu": ("金石錄", "題名", "金石年代", "責任者", ""),
    "shanghai": ("上海图书馆", "title", "刻立年代", "责任者", ""),
    "taipei": ("國立故宮博物院", "品名", "", "", ""),
    "berkeley": ("UC Berkeley", "题名", "", "", "提要"),
    "colbase": ("ColBase", "title", "date", "", ""),
    "japan": ("Japan Search", "题名", "年代", "责任者", ""),
}
RECUT = re.compile(r"[翻重覆摹模][刻摹]|翻本|\b(?:re-?cut|re-?engrav|re-?carv|replica|forge)")
REIGN_YEAR = re.compile("[元一二三四五六七八九十廿]+[年載载]")
# The columns of an old note are often interleaved, so only a year that stands next to its reign is read.
NOTED_YEAR = re.compile(rf"\w{{2,4}}?{REIGN_YEAR.pattern}")

# `periods` are the spans of its dates, or else of its dynasty. `makers` is a match key in which their names stand.
Record = namedtuple("Record", "source title years periods makers")


def rows(file):
    with file.open(encoding="utf-8-sig", newline="") as lines:
        tabbed = {"delimiter": "\t", "quoting": csv.QUOTE_NONE} if file.suffix == ".tsv" else {}
        return list(csv.DictReader(lines, restval="", **tabbed))


def opening_periods(title):
    """The years of the dynasties that a title's first word may mean."""
    key = match_key(title)
    named = next(filter(None, (dynasty_names().get(key[:length]) for length in (3, 2, 1))), None)
    spans = [periods()[one][:2] for one in named.possible] if named else []
    return [span for span in spans if None not in span]


def opening_dates(title):
    """北魏正光四年高贞碑"""
    year = REIGN_YEAR.search(title, 2, 10)
    return parse_dates(title[: year.end()]).dates if year else ()


def record(source, title, dates, dynasties, makers):
    spans = [(one.start_year, one.end_year) for one in dates if one.start_year and one.end_year and not one.of_rubbing]
    years = {start for start, end in spans if start == end}
    return Record(source, title, years, spans or dynasties, match_key(makers))


def national_list(shared):
    return {int(row["number"]): row for row in rows(shared / "data/stones/national-list.tsv")}


def listed_record(row):
    """The name is more exact than the column: 北魏 against 南北朝."""
    dynasties = opening_periods(row["period"]) + opening_periods(row["name"])
    return record(NATIONAL_LIST, row["name"], opening_dates(row["name"]), dynasties, row["name"])


def catalogue_rows(shared):
    for name, (source, *columns) in CATALOGUES.items():
        for row in rows(shared / f"data/catalogues/{name}.csv"):
            yield source, *(row.get(column, "") for column in columns)
    for row in rows(shared / "data/stones/old-catalogues.tsv"):
        note = row["attribution"].replace("/", "")  # the stroke parts the two columns of a note
        dated = NOTED_YEAR.search(note)
        yield row["work"], row["title"], dated[0] if dated else "", note, ""


def catalogue_record(source, title, date, makers, summary, naming):
    claims = [claim.value for claim in read_english(summary, TextContext(title)) if not claim.doubtful]
    dates = [*parse_dates(date.partition(" | ")[0], title=title).dates, *opening_dates(title)]
    dates += [one for one in claims if isinstance(one, HistoricalDate)]
    names = [one.agent.name for one in claims if isinstance(one, Contribution) and one.agent]
    lead = match_key(title).partition(naming.name)[0]
    return record(source, title, dates, opening_periods(lead), " ".join([makers, lead, *names]))


def is_firm(naming):
    return naming.lead <= Lead.OFFICE and not (naming.is_shared or naming.faces or naming.is_part)


def records_by_stone(shared):
    """The national list's records go by number, and the others by a title that names the entry alone.

    A looser title, such as a shared one, counts only where the record gives the very year of one entry.
    """
    listed = national_list(shared)
    found = {one: [listed_record(listed[n]) for n in one.written.national_list] for one in known_stones().values()}
    for source, title, *cells in catalogue_rows(shared):
        named = [one for one in namings(title) if one.lead is not Lead.COPYIST]
        if not named or RECUT.search(" ".join([title, *cells])):
            continue
        read = {one: catalogue_record(source, title, *cells, one) for one in named}
        same_year = [one for one in named if one.stone.year in read[one].years]
        for one in [one for one in named if is_firm(one) or same_year == [one]]:
            found[one.stone].append(read[one])
    return found


def overlaps(spans, stone):
    return any(start <= last and first <= end for start, end in spans for first, last in stone.spans)


def agrees(record, stone):
    """On a maker, in characters or pinyin, or on the year, or on the period where the record gives no year."""
    written = [share.agent.name for share in stone.makers if share.agent]
    names = map(match_key, [*written, *map(pinyin, written)])
    return overlaps(record.periods, stone) or any(name in record.makers for name in names)


def agreeing_sources(stone, records):
    return list(dict.fromkeys(record.source for record in records if agrees(record, stone)))


def is_noted(year, stone):
    digits = re.compile(rf"(?<!\d){year if year > 0 else 1 - year}(?!\d)")
    return bool(digits.search(stone.written.note_en) and digits.search(stone.written.note_zh))


def unexplained_years(stone, records):
    years = {year for record in records for year in record.years} if stone.spans else ()
    return sorted(year for year in years if not overlaps([(year, year)], stone) and not is_noted(year, stone))
