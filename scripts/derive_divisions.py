"""Derives vocab/lexicon/divisions.txt from a table of China's administrative divisions.

    python -m scripts.derive_divisions ../shared/data/authorities/divisions_2023.tsv vocab/lexicon/divisions.txt

The table has the columns code, name, level and parent_code.
"""

import csv
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from tapian.chinese.vocabulary import scheme

HEADER = """\
# The prefectures and counties of 2023, a line for each prefecture: province, prefecture, counties.
# A hyphen stands for the prefecture of counties that are directly under their province.
# Made by scripts/derive_divisions.py from the names in modood/Administrative-divisions-of-China (WTFPL).
"""
STATISTICAL_GROUP = re.compile(r"市辖区|县|.*直辖县级行政区划")
NOT_A_COUNTY = re.compile(r"开发|园区|管理|示范|产业|实验|试验|高新|保税|名胜|聚集|集中|委员会|海域|市辖区")


def lines(table: Path) -> Iterator[str]:
    children: dict[str, list[dict[str, str]]] = defaultdict(list)
    with table.open(encoding="utf-8", newline="") as rows:
        for row in csv.DictReader(rows, delimiter="\t"):
            children[row["parent_code"]].append(row)
    for province in scheme("province"):
        for prefecture in children[province.values("skos:notation")[0]]:
            name = "-" if STATISTICAL_GROUP.fullmatch(prefecture["name"]) else prefecture["name"]
            counties = [row["name"] for row in children[prefecture["code"]] if not NOT_A_COUNTY.search(row["name"])]
            yield " ".join([province.id.partition("/")[2], name, *(county for county in counties if county != name)])


if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    target.write_text(HEADER + "".join(f"{line}\n" for line in lines(source)), encoding="utf-8", newline="\n")
