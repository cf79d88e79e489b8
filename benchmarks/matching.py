"""Times the matcher against the cost of merely reading and folding both lists.

python -m benchmarks.matching ../shared/data/authorities/dila_persons.tsv
"""

import argparse
import csv
import random
import time
from collections.abc import Callable
from pathlib import Path

from tapian import Site
from tapian.authority.added import add_authority, authorities, consult
from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_year
from tapian.authority.matcher import doubts
from tapian.chinese.folding import match_key

RUNS = 5


def rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def write_names(persons: list[dict[str, str]], file: Path, count: int) -> None:
    """Half are persons of the authority; half are one's surname with another's given name, and mostly unknown to it."""
    chance = random.Random(0)
    lines = ["name\talt_names\tdynasty\tyear"]
    for number, person in enumerate(chance.choices(persons, k=count)):
        name = person["name"][0] + chance.choice(persons)["name"][1:] if number % 2 else person["name"]
        year = int(person["born"]) + 30 if person["born"] else ""
        lines.append(f"{name}\t\t{person['dynasty']}\t{year}")
    file.write_text("\n".join(lines), encoding="utf-8")


def read_and_fold(*files: Path) -> None:
    for file in files:
        for row in rows(file):
            for name in filter(None, (row["name"], *row["alt_names"].split("|"))):
                match_key(name)


def match_names(site: Site, file: Path) -> tuple[int, int]:
    """How many candidates were scored, and how many names would be linked."""
    sought = [
        Entity(
            EntityKind.PERSON,
            "",
            row["name"],
            dynasties=read_dynasties(row["dynasty"]),
            years=() if (year := read_year(row["year"])) is None else (year,),
        )
        for row in rows(file)
    ]
    found = consult(site, authorities(site)[0], sought)
    return sum(map(len, found)), sum(not doubts(candidates) for candidates in found if candidates)


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("authority", type=Path, help="a TSV file with id, name, alt_names, dynasty, born and died")
    parser.add_argument("--names", type=int, default=10_000)
    arguments = parser.parse_args()
    with Site.scratch() as site:
        persons, names = rows(arguments.authority), site.folder / "names.tsv"
        write_names(persons, names, arguments.names)
        steps: dict[str, Callable[[], object]] = {
            "read and fold both lists": lambda: read_and_fold(arguments.authority, names),
            "add the authority": lambda: add_authority(
                site, "persons", arguments.authority, uri_template="https://example.org/{id}"
            ),
            "match": lambda: match_names(site, names),
        }
        runs = [[seconds(step) for step in steps.values()] for _ in range(RUNS)]
        floor, adding, matching = map(min, zip(*runs, strict=True))
        scored, linked = match_names(site, names)
    print(f"{arguments.names:,} names against {len(persons):,} persons; CPU time, the best of {RUNS} runs")
    for label, spent in zip([*steps, "add and match"], (floor, adding, matching, adding + matching), strict=True):
        print(f"{label:<26}{spent:6.2f} s {spent / floor:5.1f} x")
    print(f"{scored:,} candidates scored; {linked:,} names linked")


if __name__ == "__main__":
    main()
