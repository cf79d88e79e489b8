"""How many real records get a point, and how right the points are: python -m benchmarks.places [--misses | --sample].

benchmarks/labels/places.tsv judges 100 records drawn at random. It is model-labelled, by a model that wrote down each
record's county before it saw the point. A verdict counts only while the record still gets the point that was judged.
"right prefecture" is a point that claims no more, of a record that tells no more; "county missed" if it does tell more.
"""

import argparse
import csv
import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from python_calamine import CalamineWorkbook

from tapian.chinese.folding import fold
from tapian.chinese.gazetteer import stem
from tapian.chinese.place_identities import identify
from tapian.chinese.place_points import COUNTY, Coordinates, PlacePoint, listings, point_of
from tapian.describe import describe, is_header, load_profile
from tapian.matching.stone_keys import place_keys
from tapian.readers import read

DATA = Path(__file__).resolve().parents[2] / "shared/data"
LABELS = Path(__file__).with_name("labels") / "places.tsv"
PROFILES = {"japan": "japanese"}
FARTHEST_KM, SAME_SEAT_KM, SAMPLE = 30, 10, 100
# The names under which CBDB has these seats.
EARLIER_NAMES = {"邹城": "邹县", "赤壁": "蒲圻", "宾阳": "宾州", "五常": "五常府", "陇南": "阶州", "山南": "乃东"}


class Located(NamedTuple):
    """A record that names a place below the province."""

    catalogue: str
    row: int
    title: str
    words: str
    place: str
    point: PlacePoint | None

    @property
    def answer(self) -> str:
        return f"{self.point.source} {self.point.precision.partition('/')[2]}" if self.point else ""


def _is_below_the_province(keys: tuple[str, ...]) -> bool:
    """Not a country, or a province of China or Japan. A lone name that is not known counts."""
    if len(keys) == 1:
        return not (identify(keys).area or keys[0].isascii() or keys[0].endswith("国"))
    return len(keys) > 2 or not keys[0].isascii()


def records() -> Iterator[Located]:
    for file in sorted((DATA / "catalogues").glob("*.csv")):
        profile = load_profile(PROFILES[file.stem]) if file.stem in PROFILES else None
        readings = (one for one in read(file, is_header=is_header) if one.record)
        for row, reading in enumerate(readings, start=1):
            described = describe(reading.record, profile)
            title, found = " ".join(list(dict(reading.record.cells).values())[:2]), []
            for stay in described.whereabouts:
                if stay.place and _is_below_the_province(keys := place_keys(stay.place)):
                    place = identify(keys)
                    found.append(Located(file.stem, row, title, stay.text, " ".join(place.keys), point_of(place)))
            if found:
                yield next((one for one in found if one.point), found[0])


def far_points() -> Iterator[tuple[str, float | None, float | None]]:
    """Each point that the witness lacks or puts far off, with its distance from there and from CBDB's seat."""
    with (DATA / "authorities/county_points.tsv").open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t")
        witness = {row["code"]: Coordinates(float(row["longitude"]), float(row["latitude"])) for row in rows}
    sheet = CalamineWorkbook.from_path(DATA / "authorities/cbdb_ADDR_CODES.xlsx").get_sheet_by_index(0).to_python()
    seats = [(stem(fold(row[2])), Coordinates(*row[6:8])) for row in sheet[1:] if row[6] and row[7]]
    for division, (code, seat) in listings().items():
        km = seat.km_from(witness[code]) if seat and code in witness else None
        if seat and (km is None or km > FARTHEST_KM):
            name = EARLIER_NAMES.get(division.key, division.key)
            yield division.name, km, min((seat.km_from(point) for one, point in seats if one == name), default=None)


def _verdicts(located: list[Located]) -> Counter[str]:
    answers = {(one.catalogue, str(one.row)): one.answer for one in located}
    with LABELS.open(encoding="utf-8", newline="") as file:
        return Counter(
            row["verdict"] if answers.get((row["catalogue"], row["row"])) == row["point"] else "changed since"
            for row in csv.DictReader(file, delimiter="\t")
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--misses", action="store_true", help="also list the places that get no point")
    parser.add_argument("--sample", action="store_true", help="only print the records to judge")
    arguments, named = parser.parse_args(), list(records())
    located = [one for one in named if one.point]
    if arguments.sample:
        for one in sorted(random.Random(1).sample(located, SAMPLE)):
            print(*one[:5], one.answer, sep="\t")
        return
    to_county = sum(one.point.precision == COUNTY for one in located)
    print(f"{len(located)} of {len(named)} records that name a place below the province get a point: ", end="")
    print(f"{len(located) / len(named):.1%} (target 90%). {to_county} are to the county.")
    if arguments.misses:
        print(*Counter(one.place for one in named if not one.point).most_common(), sep="\n")
    print(f"Of {SAMPLE} drawn at random: {dict(_verdicts(located))}")
    print(f"{sum(bool(one.seat) for one in listings().values())} of {len(listings())} divisions have a point.")
    for name, km, from_cbdb in far_points():
        verdict = f"{from_cbdb:.0f} km from CBDB's seat" if from_cbdb is not None else "not in CBDB"
        flag = "" if from_cbdb is not None and from_cbdb <= SAME_SEAT_KM else ": UNEXPLAINED"
        print(f"{name}: {'not in' if km is None else f'{km:.0f} km from'} the witness, {verdict}{flag}")


if __name__ == "__main__":
    main()
