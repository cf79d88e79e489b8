"""How much of what real catalogues state anywhere is published as data: python -m benchmarks.reading [--misses].

benchmarks/labels/ says, for each row of a catalogue in ../shared, which facts the record states. The labels are
model-labelled, by a model that saw neither the code nor its output. Years there are historical: -219 is 前219.
"""

import argparse
import csv
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from tapian.chinese.folding import match_key
from tapian.chinese.vocabulary import lineage
from tapian.describe import describe, is_header, load_profile
from tapian.rdf.emit import emit
from tapian.rdf.packed import PackedGraph, pack
from tapian.rdf.resource import Resource
from tapian.readers import read

CATALOGUES = Path(__file__).resolve().parents[2] / "shared/data/catalogues"
LABELS = Path(__file__).with_name("labels")
PROFILES = {"berkeley": None, "japan": "japanese", "taipei": None, "jinshilu": None}
TARGETS = {"type": 95, "years": 90, "calligrapher": 85, "province": 80, "carving": 90}


def _concepts(resource: Resource, path: str) -> list[str]:
    return [one.concept_id for one in resource.resources(path)]


def _type(copy: Resource, label: str) -> bool | None:
    found, stated = _concepts(copy.artifact, "tp:artifactType"), [f"artifact-type/{one}" for one in label.split("|")]
    return any(one in lineage(other) or other in lineage(one) for one in found for other in stated) if found else None


def _years(copy: Resource, label: str) -> bool | None:
    """A stated year must be that year. A span, on whose ends books differ, must overlap."""
    start, end = copy.inscription.number("tp:startYear"), copy.inscription.number("tp:endYear")
    if start is None or end is None:
        return None
    if label == "stated":
        return True
    years = [int(year) + (int(year) < 0) for year in label.split("..")]
    if len(years) == 1 and start < end and start <= years[0] <= end:
        return None  # only the dynasty was found, where the record has the year
    return start <= years[-1] and years[0] <= end


def _calligrapher(copy: Resource, label: str) -> bool | None:
    people = copy.inscription.resources("tp:calligrapher")
    found = [match_key(text.value) for one in people for text in one.texts("rdfs:label") + one.texts("skos:altLabel")]
    stated = list(map(match_key, label.split("|")))
    return any(one in other or other in one for one in found for other in stated) if found else None


def _province(copy: Resource, label: str) -> bool | None:
    found = _concepts(copy.artifact, "tp:province")
    return any(f"province/{one}" in found for one in label.split("|")) if found else None


def _carving(copy: Resource, label: str) -> bool | None:
    found = _concepts(copy.inscription, "tp:carving")
    return f"carving/{label}" in found if found else None


# Each says whether the published value agrees with the label; None if there is no value.
CHECKS: dict[str, Callable[[Resource, str], bool | None]] = {
    "type": _type,
    "years": _years,
    "calligrapher": _calligrapher,
    "province": _province,
    "carving": _carving,
}


def _copies(name: str) -> Iterator[Resource]:
    profile = load_profile(PROFILES[name]) if PROFILES[name] else None
    for reading in read(CATALOGUES / f"{name}.csv", is_header=is_header):
        if reading.record:
            described = describe(reading.record, profile)
            packed = {path: pack(statements) for path, statements in emit(described).fragments.items()}
            yield PackedGraph(packed.get).resource(f"/{described.kind}/@")


def outcomes() -> Iterator[tuple[str, dict[str, str], str, bool | None, Resource]]:
    """The catalogue, the labels, the fact and the verdict, for each fact that a record states."""
    for name in PROFILES:
        with (LABELS / f"{name}.tsv").open(encoding="utf-8", newline="") as file:
            for labels, copy in zip(csv.DictReader(file, delimiter="\t"), _copies(name), strict=True):
                for fact, check in CHECKS.items():
                    if labels[fact]:
                        yield name, labels, fact, check(copy, labels[fact]), copy


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--misses", action="store_true", help="also list each fact that was not found, or differs")
    misses = arguments.parse_args().misses
    stated, found, differing = Counter(), Counter(), Counter()
    for name, labels, fact, verdict, copy in outcomes():
        for key in ((fact, name), (fact, "all")):
            stated[key] += 1
            found[key] += verdict is True
            differing[key] += verdict is False
        if misses and not verdict:
            print(name, labels["row"], fact, "missed" if verdict is None else "differs", labels[fact], copy.label)
    print(f"| Fact | {' | '.join(PROFILES)} | All | Target | Differ from the label |\n{'|---' * (len(PROFILES) + 4)}|")
    for fact, target in TARGETS.items():
        cells = [f"{found[fact, name]}/{stated[fact, name]}" for name in PROFILES]
        share = found[fact, "all"] / stated[fact, "all"]
        print(f"| {fact} | {' | '.join(cells)} | {share:.1%} | {target}% | {differing[fact, 'all']} |")


if __name__ == "__main__":
    main()
