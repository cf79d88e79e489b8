"""Processor time of awkward catalogues at two sizes. Ten times the size may cost twelve times as much, or be refused.

python -m benchmarks.growth [words of a case's name]

Each size runs in a process of its own, under caps on memory and time. What any import costs, such as loading the
vocabularies, is spent before the clock starts, or it would hide the growth.
"""

import csv
import gzip
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from pathlib import Path

from tapian import Site, TapianError
from tapian.release.reading import STORE

MEMORY_CAP_BYTES = 2 << 30
TIME_CAP_S = 120
MOST_GROWTH = 12
ROWS, COLUMNS, BLANK_LINES, RELEASES = 200, 160, 3_000_000, 5  # the smaller sizes

Figures = dict[str, float | None]  # by what was measured; None for a file that was refused
Case = Callable[[Site, int], Figures]


def write_sheet(site: Site, rows: Iterable[Sequence[str]]) -> Path:
    file = site.folder / "sheet.csv"
    with file.open("w", encoding="utf-8", newline="") as output:
        csv.writer(output).writerows(rows)
    return file


def seconds_to_import(site: Site, file: Path) -> float | None:
    start = time.process_time()
    try:
        site.import_files(file)
    except TapianError:
        return None
    return time.process_time() - start


def alike_rows(cells: dict[str, str], site: Site, scale: int) -> Figures:
    """A cell's text may use the row's number `n`, the `next` number, and a `year` of which there are 400."""
    cells = {"标识符": "R{n}", **cells}
    rows = [
        [text.format(n=n, next=n + 1, year=500 + n % 400) for text in cells.values()] for n in range(ROWS * scale + 1)
    ]
    return {
        "s": seconds_to_import(site, write_sheet(site, [list(cells), *rows[:-1]])),
        "s for one more row": seconds_to_import(site, write_sheet(site, [list(cells), rows[-1]])),
    }


def wide_row(cells: dict[str, str], site: Site, scale: int) -> Figures:
    repeated = [(name.format(n=n), text.format(n=n)) for n in range(COLUMNS * scale) for name, text in cells.items()]
    columns = [("题名", "某碑"), *repeated[: COLUMNS * scale]]
    return {"s": seconds_to_import(site, write_sheet(site, zip(*columns, strict=True)))}


def blank_lines(opening: str, line: str, site: Site, scale: int) -> Figures:
    file = site.folder / "blank.gz"
    file.write_bytes(gzip.compress((opening + line * (BLANK_LINES * scale // len(line))).encode()))
    return {"s": seconds_to_import(site, file)}


def releases(site: Site, scale: int) -> Figures:
    """The same record is corrected each time, so the store has no reason to grow."""
    for number in range(RELEASES * scale):
        site.import_files(write_sheet(site, [("标识符", "题名", "典藏号"), ("R", "某碑", str(number))]))
    with site.release() as release:
        copied = [file for file in (release.folder / STORE).iterdir() if file.suffix != ".sst"]
        return {"MB that the last release copies": sum(file.stat().st_size for file in copied) / 1e6}


CASES: dict[str, Case] = {
    "1,000 and 10,000 of 造像記": lambda site, scale: CASES["造像記, related to 造像記"](site, 5 * scale),
    "造像記, related to 造像記": partial(alike_rows, {"题名": "造像記", "相关拓片": "造像記"}),
    "造像記 of 400 years, facsimile of 造像記": partial(
        alike_rows, {"题名": "造像記", "年代": "{year}年", "影印底本": "造像記"}
    ),
    "張大年題記, carved with 張大年題記": partial(alike_rows, {"题名": "張大年題記", "合刻": "張大年題記"}),
    "千字文, which lists 千字文": partial(alike_rows, {"题名": "千字文", "子目": "千字文"}),
    "曹全碑, mounted with 曹全碑": partial(alike_rows, {"题名": "曹全碑", "合裱": "曹全碑"}),
    "曹全碑, recut as 曹全碑": partial(alike_rows, {"题名": "曹全碑", "翻刻为": "曹全碑", "传拓": "明拓本"}),
    "曹全碑, each with a 首題 of its own": partial(alike_rows, {"题名": "曹全碑", "首题": "君諱全第{n}"}),
    "one title and year, each with a 首題 of its own": partial(
        alike_rows, {"题名": "張大年墓誌", "年代": "唐貞觀二年", "首题": "大唐故張君墓誌第{n}", "合刻": "張大年墓誌"}
    ),
    "each a part of the next": partial(alike_rows, {"题名": "某帖{n}", "丛编": "R{next}"}),
    "one shelfmark, bound with it": partial(alike_rows, {"题名": "某碑{n}", "典藏号": "D1", "合订": "D1"}),
    "one identifier, many titles": partial(alike_rows, {"标识符": "R", "题名": "某碑{n}"}),
    "one identifier, one title": partial(alike_rows, {"标识符": "R", "题名": "造像記", "附注": "第{n}"}),
    "columns, unknown": partial(wide_row, {"欄{n}目": "值{n}"}),
    "columns of names and roles": partial(wide_row, {"责任者": "王{n}", "责任方式": "撰"}),
    "columns of notes and periods": partial(wide_row, {"附注": "第{n}", "时代": "唐"}),
    "1,600 and 16,000 columns": lambda site, scale: wide_row({"欄{n}目": "值{n}"}, site, 10 * scale),
    "blank lines alone": partial(blank_lines, "", "\n"),
    "blank lines in CSV": partial(blank_lines, "标识符,题名\nR,某碑\n", "\n"),
    "blank cells in CSV": partial(blank_lines, "标识符,题名\nR,某碑\n", ' ,""\r\n'),
    "blank lines in MARC text": partial(blank_lines, "001 R\n200 1#$a某碑$b拓片\n", "\n"),
    "blank lines in JSON": partial(blank_lines, '{"标识符": "R", "题名": "某碑"}\n', "\n"),
    "releases": releases,
}


def measure(name: str, scale: int) -> Figures:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP_BYTES, MEMORY_CAP_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (TIME_CAP_S, TIME_CAP_S))
    with Site.scratch() as site:
        site.import_files(write_sheet(site, [("标识符", "题名", "年代"), ("first", "甲碑", "唐貞觀二年")]))
        return CASES[name](site, scale)


def in_child(name: str, scale: int) -> Figures:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as child:
        return child.submit(measure, name, scale).result()


def verdict(small: float | None, large: float | None) -> str:
    if small is None or large is None:
        return " and ".join("refused" if figure is None else f"{figure:.2f}" for figure in (small, large))
    return f"{small:.2f} and {large:.2f}, {large / small:.1f} times" + " MISSED" * (large > MOST_GROWTH * small)


def main() -> None:
    for name in (name for name in CASES if any(word in name for word in sys.argv[1:] or [""])):
        try:
            small, large = in_child(name, 1), in_child(name, 10)
        except (BrokenProcessPool, MemoryError):
            print(f"{name}: MISSED, stopped by a cap", flush=True)
        else:
            print(f"{name}:", "; ".join(f"{verdict(small[one], large[one])} ({one})" for one in small), flush=True)


if __name__ == "__main__":
    main()
