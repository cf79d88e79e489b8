"""How many of the values that carry evidence are right: python -m benchmarks.evidence [--show].

It draws up to 300 published values of each kind from the catalogues in ../shared, and looks each up in
benchmarks/labels/evidence.tsv. Those verdicts are model-labelled, by a model that saw only what --show prints. A value
that the rules have changed since has no verdict, and is counted apart.
"""

import argparse
import csv
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from benchmarks.reading import CATALOGUES, LABELS
from tapian.describe import describe, is_header, load_profile
from tapian.model.description import Description
from tapian.rdf.statements import short_id
from tapian.readers import read
from tapian.reporting.review_values import in_words

SAMPLE_SIZE = 300
SEED = "3"
PROFILES = {"colbase": "japanese", "japan": "japanese"}
_SHOWN = ("date", "responsibility", "location", "summary", "note", "artifact_note", "impression", "credit")


class ReadValue(NamedTuple):
    id: str  # a hash, which also gives the sample its random order
    kind: str
    record: str
    shown: str


def _record(described: Description) -> str:
    texts = [f"{name}: {text}" for name in _SHOWN for text in described.text(name)]
    return " ".join(" ‖ ".join([*(title.text for title in described.titles), *texts]).split())


def read_values() -> Iterator[tuple[int, ReadValue]]:
    for file in sorted(CATALOGUES.glob("*.csv")):
        profile = load_profile(PROFILES[file.stem]) if file.stem in PROFILES else None
        records = (reading.record for reading in read(file, is_header=is_header) if reading.record)
        for number, described in enumerate((describe(record, profile) for record in records), 1):
            for key, value, evidence, state in described.claims:
                if state == "published":
                    kind, words = key.partition("/")[0], in_words(value)
                    shown = f"{kind}: {words} ← {evidence.words}"
                    record = f"{file.stem} {number}: {_record(described)}"
                    yield (
                        number,
                        ReadValue(short_id(SEED, file.stem, str(number), key, words, length=8), kind, record, shown),
                    )


def sample(values: list[ReadValue]) -> list[ReadValue]:
    kinds = defaultdict(list)
    for value in sorted(values):
        kinds[value.kind].append(value)
    return [value for kind in sorted(kinds) for value in kinds[kind][:SAMPLE_SIZE]]


def show(values: list[ReadValue]) -> None:
    records = defaultdict(list)
    for value in values:
        records[value.record].append(f"    {value.id} {value.shown}")
    for record in sorted(records):
        print(record, *records[record], sep="\n")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--show", action="store_true", help="print the sample, to be judged")
    values = [value for _, value in read_values()]
    if arguments.parse_args().show:
        return show(sample(values))
    with (LABELS / "evidence.tsv").open(encoding="utf-8", newline="") as file:
        verdicts = {row["id"]: row["verdict"] for row in csv.DictReader(file, delimiter="\t")}
    counts = Counter((value.kind, verdicts.get(value.id)) for value in sample(values))
    print("| Kind | Published | Judged | Right | Not judged |\n|---|---|---|---|---|")
    for kind, published in sorted(Counter(value.kind for value in values).items()):
        right, judged = counts[kind, "right"], counts[kind, "right"] + counts[kind, "wrong"]
        print(f"| {kind} | {published:,} | {judged} | {right} ({right / max(judged, 1):.1%}) | {counts[kind, None]} |")
    return None


if __name__ == "__main__":
    main()
