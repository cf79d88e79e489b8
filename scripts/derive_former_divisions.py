"""Derives vocab/lexicon/former-divisions.txt from a table of China's divisions since 1981.

    python -m scripts.derive_former_divisions ../shared/data/authorities/divisions_1981_2024.csv \
        vocab/lexicon/former-divisions.txt
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from tapian.chinese.vocabulary import scheme

HEADER = """\
# The counties and cities that were renamed, merged or moved after 1981: province today, province then, names.
# Made by scripts/derive_former_divisions.py from the table in yescallop/areacodes (CC0).
"""
CODE, NAME, BEGAN, ENDED, SUCCESSORS = "代码", "名称", "启用时间", "变更/弃用时间", "新代码"
Row = dict[str, str]


def _province_code(row: Row, by_code: dict[str, list[Row]]) -> str:
    """Follow a division from successor to successor, and give the first two digits of the last one's code."""
    if not row[ENDED] or not row[SUCCESSORS]:
        return row[CODE][:2]
    code = row[SUCCESSORS].split(";")[-1][:6]
    later = [one for one in by_code[code] if not one[ENDED] or one[ENDED] > row[ENDED]]
    return _province_code(min(later, key=lambda one: one[BEGAN]), by_code) if later else code[:2]


def lines(table: Path) -> Iterator[str]:
    with table.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    by_code: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        by_code[row[CODE]].append(row)
    slugs = {one.values("skos:notation")[0][:2]: one.id.partition("/")[2] for one in scheme("province")}
    current = {(row[CODE][:2], row[NAME]) for row in rows if not row[ENDED]}
    traced = {(row[CODE][:2], row[NAME]) for row in rows if row[SUCCESSORS]}
    names: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for row in rows:
        then = row[CODE][:2]
        is_traced = row[SUCCESSORS] or (then, row[NAME]) not in traced
        if row[NAME].endswith(("县", "市")) and (then, row[NAME]) not in current and is_traced:
            names[slugs[_province_code(row, by_code)], slugs[then]][row[NAME]] = None
    for provinces, found in names.items():
        yield " ".join([*provinces, *found])


if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    target.write_text(HEADER + "".join(f"{line}\n" for line in lines(source)), encoding="utf-8", newline="\n")
