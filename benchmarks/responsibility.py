"""How well and how fast statements of responsibility are read. Needs ../shared/data/catalogues/jinshilu.csv.

`--show` prints the sample beside its readings, to be read again after a change.
"""

import argparse
import csv
import hashlib
import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tapian.chinese.citations import parse_citations
from tapian.chinese.contents import parse_contents
from tapian.chinese.provenance import parse_acquisition, parse_collectors
from tapian.chinese.relations import find_relations, parse_targets, split_joint_title
from tapian.chinese.responsibility import contribution_from_parts, parse_responsibility
from tapian.model.elements import Relation
from tapian.model.values import Contribution

CATALOGUE = Path(__file__).resolve().parents[2] / "shared/data/catalogues/jinshilu.csv"
SEED, SAMPLE_SIZE = 1117, 200

# Model-labelled verdicts, by row of the file (the header is row 1). Every other row of the sample was read as right.
WRONG = {1064, 1151, 1215, 1292}  # a wrong person, role or note
WITHHELD = {586, 894, 1195}  # someone is missing, and a finding says so
# Three hexadecimal digits for each reading that was judged, so that one that changes loses its verdict.
JUDGED = (
    "34e3a2e89b2dc7ff4f11b7a256b5affef10893599a1e156b7a7af056b87a56b56b56b56b72156b96956b78b1630bf56b5ee585"
    "06e56b71756bd8c2a471956b56b2c84a156b79999a56b193538b280a7a01d8d99aac5bc7d97e3960a4150d1e271d1bc749256b"
    "ecf60434f0a5088a28e4256b721fed56bdcc8997eed4ea3b20095d5e0e28b4472174a78ef7c343a3bcdec34f73d3115ca3b91f"
    "92e5b05036fcec548d8753740b799acd135a890a93ee699a17da16f613433a3879d0a722a79b4599ac0bb3f09081db8b2ad05d"
    "a9ba9b75fa5086420716a750723f8b1163f3b48af97d100599abe86b4b47cb899a51663eb0399af3e1216e4ada22922288799a"
    "6a4fc81bdb0444fc1a4897f3695501b5891687299a3135f32330256f16cc93350b4c2bf2c353200ae7158fe85a"
)

PARSERS: dict[str, Callable[[str], object]] = {
    "responsibility": parse_responsibility,
    "name in parts": lambda text: contribution_from_parts(text, text, text),
    "collectors": parse_collectors,
    "acquisition": parse_acquisition,
    "citations": parse_citations,
    "contents": parse_contents,
    "notes": find_relations,
    "relation column": partial(parse_targets, relation=Relation.PART_OF),
    "joint title": split_joint_title,
}
REPEATED = [
    "書",
    "王明撰",
    "王明、",
    "王明 ",
    "書 ",
    "（",
    "（唐）",
    "（據）",
    "《",
    "[",
    " ",
    "1",
    "1，",
    "a ",
    "與曹全碑",
    "鈐“印”",
    "甲·",
]


def describe(found: Contribution) -> str:
    name = f"{found.agent.name}{f'({found.agent.note})' if found.agent.note else ''}" if found.agent else "-"
    qualifiers = [word for word in ("and_others", "attributed", "supplied") if getattr(found, word)]
    concepts = [concept.partition("/")[2] for concept in (*found.roles, found.script) if concept]
    return f"{name}:{','.join(filter(None, [*concepts, found.part, *qualifiers]))}"


def reading(text: str) -> str:
    parsed = parse_responsibility(text)
    return " ".join([*map(describe, parsed.values), *(f"!{finding.value}" for finding in parsed.findings)])


def digest(text: str) -> str:
    return hashlib.sha256(reading(text).encode()).hexdigest()[:3]


def seconds(work: Callable[[str], object], texts: list[str]) -> float:
    start = time.process_time()
    for text in texts:
        work(text)
    return time.process_time() - start


def report_accuracy(sample: dict[int, str]) -> None:
    judged = {row: JUDGED[3 * index : 3 * index + 3] for index, row in enumerate(sample)}
    changed = {row for row, text in sample.items() if digest(text) != judged[row]}
    right = len(sample.keys() - WRONG - WITHHELD - changed)
    print(f"right (model-labelled): {right} of {len(sample)}, {right / len(sample):.1%}")
    print(f"wrong: rows {sorted(WRONG - changed)}; withheld with a finding: rows {sorted(WITHHELD - changed)}")
    print(f"changed since they were judged, and not counted as right: rows {sorted(changed)}")


def report_growth() -> None:
    print("worst growth in time for a text 8 times as long (linear is 8, quadratic 64):")
    for name, parser in PARSERS.items():
        parser("王明撰")
        times = {unit: [seconds(parser, [unit * count]) for count in (400, 3200)] for unit in REPEATED}
        ratio, unit = max((long / max(short, 0.002), unit) for unit, (short, long) in times.items())
        print(f"  {name}: {ratio:.0f}, for {unit!r} repeated")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--show", action="store_true")
    show = arguments.parse_args().show
    if not CATALOGUE.is_file():
        raise SystemExit(f"{CATALOGUE}: not found")
    with CATALOGUE.open(encoding="utf-8-sig", newline="") as file:
        cells = {number: row["責任者"] for number, row in enumerate(csv.DictReader(file), start=2) if row["責任者"]}
    sample = {row: cells[row] for row in sorted(random.Random(SEED).sample(list(cells), SAMPLE_SIZE))}
    if show:
        print(*(f"{row} {text} → {reading(text)}" for row, text in sample.items()), sep="\n")
        print("JUDGED:", "".join(map(digest, sample.values())))
        return
    parse_responsibility("（唐）王明撰並正書；書者不詳")  # loads the vocabularies
    distinct = list(dict.fromkeys(cells.values()))
    print(f"{seconds(parse_responsibility, distinct) / len(distinct) * 1e6:.0f} µs of CPU for each distinct statement")
    report_accuracy(sample)
    report_growth()


if __name__ == "__main__":
    main()
