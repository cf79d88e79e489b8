"""Derives vocab/gazetteer/successors.txt from a table of China's divisions since 1981.

    python -m scripts.derive_successors ../shared/data/authorities/divisions_1981_2024.csv \
        vocab/gazetteer/successors.txt
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from scripts.division_changes import Changes, Period
from tapian.chinese.gazetteer import stem
from tapian.chinese.vocabulary import scheme

HEADER = """\
# What became of the counties and cities that have gone since 1981: province today, name, fate, division today.
# One that was `renamed` is that division. One that was `merged` lies in it. A hyphen stands for no prefecture.
# Made by scripts/derive_successors.py from the table in yescallop/areacodes (CC0).
"""
NO_PREFECTURE = "直辖"


def _address(period: Period) -> tuple[str, ...]:
    if not period.is_county:
        return period.code[:2], period.name
    return period.code[:2], "-" if period.prefecture == NO_PREFECTURE else period.prefecture, period.name


def _fate(changes: Changes, period: Period) -> tuple[str, tuple[str, ...]] | None:
    if same := changes.same_today(period):
        return "renamed", _address(same)
    heirs = set(map(_address, changes.heirs(period)))
    shared = heirs if len(heirs) == 1 else {address[:2] for address in heirs}
    return ("merged", min(shared)) if len(shared) == 1 and min(shared)[-1] != "-" else None


def lines(table: Path) -> Iterator[str]:
    changes = Changes(table)
    slugs = {one.values("skos:notation")[0][:2]: one.id.partition("/")[2] for one in scheme("province")}
    for period in changes.periods:
        # Districts elsewhere have names such as 郊區, which every city had.
        is_named = period.name.endswith(("县", "市")) or period.prefecture == NO_PREFECTURE
        if period.ended and is_named and (fate := _fate(changes, period)):
            kind, (province, *address) = fate
            if stem(period.name) not in map(stem, address):
                yield " ".join([slugs[province], period.name, kind, *address])


if __name__ == "__main__":
    source, target = map(Path, sys.argv[1:])
    text = "".join(f"{line}\n" for line in dict.fromkeys(lines(source)))
    target.write_text(HEADER + text, encoding="utf-8", newline="\n")
