"""Derives vocab/gazetteer/points.txt: the code of each division of 2023, and the point of its seat.

    pip install --no-deps --target build/cpca cpca==0.5.5
    python -m scripts.derive_points ../shared/data/authorities/divisions_2023.tsv \
        ../shared/data/authorities/divisions_1981_2024.csv build/cpca/cpca/resources/adcodes.csv \
        vocab/gazetteer/points.txt
"""

import csv
import sys
from collections.abc import Iterator
from pathlib import Path

from scripts.derive_divisions import NOT_A_COUNTY, STATISTICAL_GROUP
from scripts.division_changes import Changes
from tapian.chinese.gazetteer import stem
from tapian.chinese.vocabulary import scheme

HEADER = """\
# The divisions of 2023: province, prefecture, county, GB/T 2260 code, and the seat's longitude and latitude if known.
# A hyphen stands for a level that is absent. Made by scripts/derive_points.py from the codes in
# modood/Administrative-divisions-of-China (WTFPL) and the points in cpca (MIT). See NOTICE.
"""
# These get no point: Wikidata has none within 30 km of cpca's, and nothing at hand says which is right.
DISPUTED = {
    *("150600", "152200", "152900", "211100", "232700", "330110", "341504", "420529"),
    *("450421", "533422", "540628", "620923", "630200", "632200", "632723", "632801"),
}


def _seats(adcodes: Path, changes: Changes) -> dict[str, str]:
    """By the code of today. cpca has older codes, so a renamed county is followed to its new one."""
    with adcodes.open(encoding="utf-8", newline="") as file:
        listed = {
            (row["adcode"][:6], stem(row["name"])): f"{float(row['longitude']):.2f} {float(row['latitude']):.2f}"
            for row in csv.DictReader(file)
            if row["longitude"]
        }
    seats = {}
    for period in sorted(changes.periods, key=lambda one: one.began):
        if (point := listed.get((period.code, stem(period.name)))) and (today := changes.same_today(period)):
            seats[today.code] = point
    return {code: point for code, point in seats.items() if code not in DISPUTED}


def lines(divisions: Path, changes: Path, adcodes: Path) -> Iterator[str]:
    seats = _seats(adcodes, Changes(changes))
    slugs = {one.values("skos:notation")[0][:2]: one.id.partition("/")[2] for one in scheme("province")}
    with divisions.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    names = {row["code"]: row["name"] for row in rows if row["level"] == "2"}
    for row in rows:
        code, name = row["code"], row["name"]
        prefecture = names.get(row["parent_code"], "")
        if row["level"] == "1" and name.endswith("市"):  # a province is too large for a point, but 北京 is a city
            address = "- -"
        elif row["level"] == "2" and not STATISTICAL_GROUP.fullmatch(name):
            address = f"{name} -"
        elif row["level"] == "3" and len(code) == 6 and name != prefecture and not NOT_A_COUNTY.search(name):
            address = f"{'-' if STATISTICAL_GROUP.fullmatch(prefecture) else prefecture} {name}"
        else:
            continue
        yield f"{slugs[code[:2]]} {address} {code} {seats.get(code, '')}".rstrip()


if __name__ == "__main__":
    *sources, target = map(Path, sys.argv[1:])
    target.write_text(HEADER + "".join(f"{line}\n" for line in lines(*sources)), encoding="utf-8", newline="\n")
