"""Measures pinyin against hard cases and real cataloguers' pinyin, and times pinyin and folding.

``python -m benchmarks.pinyin`` prints the figures and every miss; ``--sample SEED`` prints titles to be read by eye.
"""

import argparse
import csv
import random
import re
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import pymarc
from lxml import etree

from tapian.chinese.folding import fold
from tapian.chinese.pinyin import normalize_pinyin, pinyin, pinyin_key, syllables

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
TITLE_COLUMNS = {"jinshilu": "題名", "colbase": "title", "shanghai": "title", "taipei": "品名"}
SAMPLE_SIZE = 300
AWKWARD_PIECES = ("長樂", "唐故曾，", "[木+", "&KR1", "⿰", "1.", "a-", "nan", "lu:", "一○")
HAN = re.compile("[\u3400-\u9fff]")

Case = tuple[str, str, bool]
"""A text, its pinyin, and whether it is a name."""


def hard_cases() -> Iterator[Case]:
    with (DATA / "text/polyphones.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            yield row["text"], row["pinyin"], False


def cnmarc_cases() -> Iterator[Case]:
    """$a beside $9 or $A."""
    for file in sorted((DATA / "marc/cnmarc").glob("*.xml")):
        for field in etree.parse(file).iter("{*}datafield", "{*}varfield"):
            values = {part.get("code") or part.get("label"): part.text or "" for part in reversed(field)}
            tag = field.get("tag") or field.get("id") or ""
            yield values.get("a", ""), values.get("9") or values.get("A", ""), tag[:2] in ("60", "70")


def linked_cases() -> Iterator[Case]:
    """A field beside its twin in another script: MARC 21's 880, or UNIMARC's repeated field with the same $6."""
    for record in marc_records():
        twins: dict[str, list[pymarc.Field]] = {}
        for field in record.get_fields():
            if not field.is_control_field() and (link := re.search(r"[-a-z](\d\d)", field.get("6") or "")):
                twins.setdefault(link[1], []).append(field)
        for first, second in (pair for pair in twins.values() if len(pair) == 2):
            for code in "abcef":
                for one, other in zip(first.get_subfields(code), second.get_subfields(code), strict=False):
                    latin, han = (other, one) if HAN.search(one) else (one, other)
                    yield han, latin, code == "a" and first.tag in ("100", "600", "700", "701", "702")


def marc_records() -> Iterator[pymarc.Record]:
    for file in sorted((DATA / "marc/marc21").glob("*.mrx")):
        yield from pymarc.parse_xml_to_array(str(file))  # type: ignore[no-untyped-call]
    for file in (*sorted((DATA / "marc/marc21").glob("*.mrc")), DATA / "marc/unimarc/bnf-utf8.not"):
        yield from filter(None, pymarc.MARCReader(file.read_bytes(), force_utf8=True, utf8_handling="replace"))


def catalogued_cases() -> list[Case]:
    """Distinct pairs with a syllable for each character, which leaves out Japanese, Wade-Giles and translations."""
    return [
        (text, given, name)
        for text, given, name in dict.fromkeys((*cnmarc_cases(), *linked_cases()))
        if len(syllables(given) or ()) == len(HAN.findall(text)) > 0
    ]


def titles() -> list[str]:
    found: set[str] = set()
    for catalogue, column in TITLE_COLUMNS.items():
        with (DATA / f"catalogues/{catalogue}.csv").open(encoding="utf-8-sig", newline="") as file:
            found.update(row[column] for row in csv.DictReader(file))
    return sorted(filter(HAN.search, found))


def report_agreement(label: str, cases: Sequence[Case]) -> None:
    read = [(text, given, pinyin(text, name=name)) for text, given, name in cases]
    misses = [(text, given, ours) for text, given, ours in read if pinyin_key(given) != pinyin_key(ours)]
    print(f"{label}: {len(cases) - len(misses)} of {len(cases)} ({1 - len(misses) / len(cases):.1%})")
    for text, given, ours in misses:
        print(f"  {text}\tgiven: {given}\tours: {ours}")


def report_speed(function: Callable[[str], str], texts: Sequence[str], rounds: int = 20) -> None:
    start = time.process_time()
    function("長安")
    loaded = time.process_time()
    for text in list(texts) * rounds:
        function(text)
    each_s = (time.process_time() - loaded) / rounds / len(texts)
    print(f"{function.__name__}: loads in {(loaded - start) * 1e3:.0f} ms, then {each_s * 1e6:.1f} µs a title")


def report_growth() -> None:
    """Ten times the text should take about ten times as long, whatever is repeated."""

    def seconds(function: Callable[[str], object], text: str) -> float:
        start = time.process_time()
        function(text)
        return time.process_time() - start

    for function in (pinyin, normalize_pinyin, pinyin_key, syllables):
        worst = max(seconds(function, piece * 20_000) / seconds(function, piece * 2_000) for piece in AWKWARD_PIECES)
        print(f"{function.__name__}: ten times the text takes at most {worst:.0f} times as long")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, metavar="SEED")
    seed = parser.parse_args().sample
    if not DATA.is_dir():
        parser.error("needs the real data in ../shared")
    if seed is not None:
        for title in random.Random(seed).sample(titles(), SAMPLE_SIZE):
            print(f"{title}\t{pinyin(title)}")
        return
    report_speed(fold, titles())
    report_speed(pinyin, titles())
    report_growth()
    report_agreement("hard cases", list(hard_cases()))
    report_agreement("cataloguers' pinyin", catalogued_cases())


if __name__ == "__main__":
    main()
