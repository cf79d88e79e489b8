"""How well and how fast dates are read, on the real data in ../shared/data: python -m benchmarks.dates [--misses]."""

import csv
import re
import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from tapian.chinese.dates import DateStatus, parse_dates

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
BRACKET = re.compile(r"\s*[(（\[〔][^)）\]〕]*[)）\]〕]?")
NEIGHBOURS = 5  # on either side, in a catalogue that runs in order of time
FAR = 30  # years


class Tally(NamedTuple):
    counts: Counter[str]
    misses: list[str]

    def share(self, *outcomes: str) -> float:
        return sum(self.counts[outcome] for outcome in outcomes) / self.counts.total()


def rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8-sig", newline="") as lines:
        return list(csv.DictReader(lines, delimiter="\t" if file.suffix == ".tsv" else ","))


def tally(outcomes: Iterator[tuple[str, str]]) -> Tally:
    found = list(outcomes)
    return Tally(Counter(outcome for outcome, _ in found), [f"{outcome}: {case}" for outcome, case in found if case])


def days(data: Path, name: str, first: str, last: str) -> Tally:
    def outcomes() -> Iterator[tuple[str, str]]:
        for row in rows(data / "dates" / name):
            reading = parse_dates(row["text"])
            found = [(date.start_day, date.end_day) for date in reading.dates]
            exact = found == [(int(row[first]), int(row[last]))]
            yield ("exact", "") if exact else ("missed", f"{row['text']} {row[first]} {reading.status} {found}")

    return tally(outcomes())


def gold_dates(data: Path) -> Tally:
    return days(data, "gold_dates.tsv", "jdn", "jdn")


def gold_examples(data: Path) -> Tally:
    return days(data, "gold_examples.tsv", "first_jdn", "last_jdn")


def stated_years(data: Path) -> Tally:
    """Each string loses its bracket, and must give the year that stood in it."""

    def outcomes() -> Iterator[tuple[str, str]]:
        for row in rows(data / "dates" / "stated-years.tsv"):
            year, reading = int(row["stated_year"]), parse_dates(BRACKET.sub("", row["as_written"]))
            year += year < 0
            years = [(date.start_year, date.end_year) for date in reading.dates if date.start_year is not None]
            case = f"{row['as_written']} {reading.status} {years}"
            if years:
                yield ("right", "") if years == [(year, year)] else ("wrong", case)
            elif year in [date.start_year for date in reading.candidates]:
                yield "among the candidates", ""
            else:
                yield "no answer", case

    return tally(outcomes())


def jinshilu(data: Path) -> Tally:
    """A year far from the median of its neighbours' is out of order: a misread era, or the author's own placing."""
    dated = [row for row in rows(data / "catalogues" / "jinshilu.csv") if row["金石年代"]]
    readings = [parse_dates(row["金石年代"], title=row["題名"]) for row in dated]
    years = [
        next((date.start_year for date in each.dates if date.start_year == date.end_year), None) for each in readings
    ]

    def outcomes() -> Iterator[tuple[str, str]]:
        for at, (row, reading, year) in enumerate(zip(dated, readings, years, strict=True)):
            case = f"{row['題名']} {row['金石年代']}"
            around = [each for each in years[max(at - NEIGHBOURS, 0) : at + NEIGHBOURS + 1] if each is not None]
            if year is None:
                yield str(reading.status), case
            elif abs(year - statistics.median(around)) > FAR:
                yield "out of order", f"{case} {year}, among {statistics.median(around):.0f}"
            else:
                yield "in order", ""

    return tally(outcomes())


def colbase(data: Path) -> Tally:
    def outcomes() -> Iterator[tuple[str, str]]:
        for row in rows(data / "catalogues" / "colbase.csv"):
            if row["date"]:
                reading = parse_dates(row["date"], title=row["title"])
                remarks = " ".join(f"{each.problem.code} {each.detail}" for each in reading.findings)
                outcome = "ok, with a remark" if remarks and reading.status is DateStatus.OK else str(reading.status)
                yield outcome, remarks and f"{row['date']} {remarks}"

    return tally(outcomes())


def dates_a_second(texts: list[str]) -> float:
    """The best of five passes in CPU time. No statement's reading is remembered, so each is read afresh."""

    def one_pass() -> float:
        start = time.process_time()
        for text in texts:
            parse_dates(text)
        return time.process_time() - start

    return len(texts) / min(one_pass() for _ in range(5))


def main() -> None:
    start = time.process_time()
    parse_dates("唐開元二年")
    print(f"first date, with the loading of the tables: {time.process_time() - start:.2f} s")
    measures: list[Callable[[Path], Tally]] = [gold_dates, gold_examples, stated_years, jinshilu, colbase]
    for measure in measures:
        result = measure(DATA)
        shares = (f"{outcome} {count} ({result.share(outcome):.2%})" for outcome, count in result.counts.most_common())
        print(f"{measure.__name__}, {result.counts.total()}: {', '.join(shares)}")
        if "--misses" in sys.argv:
            print(*(f"    {miss}" for miss in result.misses), sep="\n")
    for name, column in (("gold_dates.tsv", "text"), ("stated-years.tsv", "as_written")):
        texts = sorted({row[column] for row in rows(DATA / "dates" / name)})
        print(f"{name}: {dates_a_second(texts):,.0f} a second, over {len(texts)} distinct strings")


if __name__ == "__main__":
    main()
