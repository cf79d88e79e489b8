"""How well catalogues join: python -m benchmarks.joining [--show].

It imports the catalogues in ../shared into one site, and looks each automatic merge up in benchmarks/labels/merges.tsv.
Those verdicts are model-labelled, by a model that saw only what --show prints. It then imports the sheets of famous
stones in benchmarks/labels/famous-stones.tsv, which a model wrote without seeing the register.
"""

import argparse
import csv
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pyoxigraph as ox

from benchmarks.reading import CATALOGUES, LABELS
from tapian import Site
from tapian.model.match_keys import AGENT, ARTIFACT, INSCRIPTION
from tapian.model.namespaces import PREFIXES
from tapian.rdf.statements import short_id
from tapian.reporting.review_details import sketch
from tapian.reporting.review_groups import review_groups
from tapian.storage.transaction import Transaction

SAMPLE_SIZE = 200
PROFILES = {"japan": "japanese"}
SHARED = """SELECT ?stone { ?copy tp:rubbingOf ?stone ; tp:record/tp:source ?source }
            GROUP BY ?stone HAVING (COUNT(DISTINCT ?source) > 1)"""


class Merge(NamedTuple):
    id: str  # a hash, which also gives the sample its random order
    kind: str
    one: str
    other: str


def rows(site: Site, query: str) -> list[tuple[str, ...]]:
    with site.release() as release:
        solutions = release.store.query(query, prefixes=PREFIXES)
        assert isinstance(solutions, ox.QuerySolutions)
        return [tuple(term.value for term in row) for row in solutions]


def merges(transaction: Transaction) -> Iterator[Merge]:
    """Each member of a group with its leader. An artifact counts only where it joins two inscriptions."""
    pairs = [
        ("person" if path.startswith(AGENT) else "stone", path, to) for path, to in transaction.identities.merges()
    ]
    for record in filter(transaction.has_stone, transaction.prepared.ids()):
        own, main = INSCRIPTION + record, transaction.canonical(ARTIFACT + record).replace(ARTIFACT, INSCRIPTION)
        if transaction.canonical(own) == own != transaction.canonical(main):
            pairs.append(("faces", own, main))
    for kind, *paths in pairs:
        sides = (sketch(transaction, path) for path in paths)
        shown = [" ".join(" ‖ ".join(filter(None, (one.label, one.details, one.summary))).split()) for one in sides]
        yield Merge(short_id(kind, *sorted(paths)), kind, *shown)


def labels(name: str) -> list[dict[str, str]]:
    with (LABELS / name).open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def real_catalogues(*, show: bool) -> None:
    with Site.scratch() as site:
        for file in sorted(CATALOGUES.glob("*.csv")):
            records = site.import_files(file, source=file.stem, profile=PROFILES.get(file.stem)).published
        with site.updating() as update:
            update.link()
            found, groups = sorted(merges(update.transaction)), review_groups(update.transaction)
        if show:
            print(*("\t".join(merge) for merge in found), sep="\n")
            return
        asked = [group for group in groups if group[0].state == "suggested"]
        print(f"{records:,} records; {len(rows(site, SHARED))} stones are in two catalogues or more")
        print(f"{len(asked)} open suggestions in {sum(map(len, asked))} rows")
        names = '?x a tp:Person ; rdfs:label|skos:altLabel ?name FILTER REGEX(?name, "^[顏顔颜][真眞]卿$|Yan Zhenqing")'
        print(f"{len(rows(site, f'SELECT DISTINCT ?x {{ {names} }}'))} person called 顏真卿")
    verdicts = {one["id"]: one["verdict"] for one in labels("merges.tsv")}
    kinds = {kind: [one for one in found if one.kind == kind] for kind in ("stone", "faces", "person")}
    for name, sample in {"random sample": found[:SAMPLE_SIZE], **kinds}.items():
        print(f"merges, {name}: {dict(Counter(verdicts.get(one.id, 'no verdict') for one in sample))}")


def famous_stones(stones: list[dict[str, str]]) -> str:
    with Site.scratch() as site:
        for column in ("title", "dressed"):
            file = Path(site.folder, f"{column}.csv")
            with file.open("w", encoding="utf-8", newline="") as lines:
                csv.writer(lines).writerows([("标识符", "题名"), *enumerate(one[column] for one in stones)])
            site.import_files(file, source=column)
            if column == "title":
                years = rows(site, "SELECT ?a ?b { [ tp:record/dcterms:identifier ?a ; tp:rubbingOf/tp:year ?b ] }")
        joined = rows(
            site,
            "SELECT ?a { [ tp:record/dcterms:identifier ?a ; tp:rubbingOf ?b ] } GROUP BY ?a ?b HAVING (COUNT(*) > 1)",
        )
    # The sheet writes 前219 as -219.
    expected = [{int(year) + (int(year) < 0) for year in (one["year"], *one["also"].split())} for one in stones]
    right = sum(int(year) in expected[int(at)] for at, year in years)
    return f"{len(stones)} stones: {right} get their year, {len(years) - right} a wrong one; {len(joined)} join"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--show", action="store_true", help="print each merge for judging")
    show = parser.parse_args().show
    real_catalogues(show=show)
    famous = [] if show else labels("famous-stones.tsv")
    for name in sorted({one["set"] for one in famous}):
        print(f"famous, set {name}: {famous_stones([one for one in famous if one['set'] == name])}")
