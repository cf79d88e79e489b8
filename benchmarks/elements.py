"""Processor time of the parsers of terms, calligraphy, impressions, measures and places, on real catalogues.

python -m benchmarks.elements ../shared/data/catalogues
"""

import csv
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from tapian.chinese.calligraphy import parse_calligraphy
from tapian.chinese.impressions import parse_impression
from tapian.chinese.measures import parse_extent, parse_sizes
from tapian.chinese.places import parse_whereabouts
from tapian.chinese.terms import parse_terms
from tapian.model.findings import Parsed

ROUNDS = 50
PARSERS: dict[str, tuple[Callable[[str], Parsed[Any]], set[str]]] = {
    "terms": (partial(parse_terms, scheme_name="form"), {"類別"}),
    "calligraphy": (parse_calligraphy, {"书体", "铭文行款"}),
    "impressions": (parse_impression, {"版本"}),
    "extent": (parse_extent, {"数量", "數量"}),
    "sizes": (parse_sizes, {"尺寸"}),
    "whereabouts": (parse_whereabouts, {"刻立地点", "出土地点", "origin"}),
}
# An opening, and what is repeated after it.
REPEATED = [
    *(("", unit) for unit in "1三(《石篆碑縣"),
    *(("", unit) for unit in ["1×", "高1尺", "1張", "初拓", "宋、", "現藏"]),
    *((head, " ") for head in ["1", "行1", "高", "共", "1cm"]),
]


def seconds(parser: Callable[[str], Parsed[Any]], texts: list[str]) -> float:
    started = time.process_time()
    for text in texts:
        parser(text)
    return time.process_time() - started


def worst_growth(parser: Callable[[str], Parsed[Any]]) -> float:
    """How much longer a text 8 times as long takes: 8 is linear, 64 quadratic."""
    times = ([seconds(parser, [f"{head}{unit * count}!"]) for count in (500, 4000)] for head, unit in REPEATED)
    return max(long / max(short, 0.002) for short, long in times)


def distinct_cells(folder: Path, columns: set[str]) -> set[str]:
    found: set[str] = set()
    for catalogue in folder.glob("*.csv"):
        with catalogue.open(encoding="utf-8-sig", newline="") as file:
            found.update(cell for row in csv.DictReader(file) for name, cell in row.items() if name in columns and cell)
    return found


def main(folder: Path) -> None:
    print("parser       distinct cells  with a value  with a finding  microseconds a cell  growth for 8 times")
    for name, (parser, columns) in PARSERS.items():
        cells = distinct_cells(folder, columns)
        results = [parser(cell) for cell in cells]
        each = seconds(parser, [*cells] * ROUNDS) / ROUNDS / len(cells) * 1e6
        read, reported = sum(bool(r.values) for r in results), sum(bool(r.findings) for r in results)
        print(f"{name:12} {len(cells):14} {read:13} {reported:15} {each:20.0f} {worst_growth(parser):19.0f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
