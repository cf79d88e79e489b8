"""The register's life years are model-labelled, so they are held against two files that others compiled."""

import csv
import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import pytest

from tapian.chinese.folding import match_key
from tapian.register.people import known_people

WIKIPEDIA, DILA, NO_WITNESS = "中文维基百科", "DILA", "model-labelled only"
FILES = {WIKIPEDIA: "life_dates.tsv", DILA: "dila_persons.tsv"}
DILA_URI = "https://authority.dila.edu.tw/person/?fromInner={}"
NAMESAKE_GAP = 15  # a row with a year further than this from ours is about someone else


class Row(NamedTuple):
    witness: str
    id: str
    born: int | None
    died: int | None


def year(text):
    """A year that the witness itself doubts (1644?) counts neither for ours nor against it."""
    return int(text) if re.fullmatch(r"-?\d+", text) else None


def read_rows(folder):
    found = defaultdict(set)
    for witness, name in FILES.items():
        with (folder / name).open(encoding="utf-8", newline="") as file:
            for line in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
                row = Row(witness, line.get("id", ""), year(line["born"]), year(line["died"]))
                for one in (line["name"], *line.get("alt_names", "").split("|")):
                    found[match_key(one)].add(row)
    return dict(found)


@pytest.fixture(scope="module")
def rows(shared):
    return read_rows(shared / "data/authorities")


@pytest.fixture(scope="module")
def people():
    return {person.id.partition("/")[2]: person.written for person in known_people().values()}


def year_pairs(person, row):
    pairs = ((person.born, row.born), (person.died, row.died))
    return [(ours, theirs) for ours, theirs in pairs if ours is not None and theirs is not None]


def rows_about(person, rows):
    named = {row for name in (person.name, *person.aliases) for row in rows.get(match_key(name), ())}
    gaps = {row: [abs(ours - theirs) for ours, theirs in year_pairs(person, row)] for row in named}
    return [row for row in named if gaps[row] and max(gaps[row]) <= NAMESAKE_GAP]


def unexplained_years(person, rows):
    """The witnesses' years that differ from ours and are missing from either note."""
    noted = set(re.findall(r"\d+", person.note_en)) & set(re.findall(r"\d+", person.note_zh))
    pairs = (pair for row in rows_about(person, rows) for pair in year_pairs(person, row))
    return {theirs for ours, theirs in pairs if ours != theirs and str(abs(theirs)) not in noted}


def agreeing_witnesses(person, rows):
    return {
        row.witness for row in rows_about(person, rows) for ours, theirs in year_pairs(person, row) if ours == theirs
    }


def confirmed_identifiers(person, rows):
    agreeing = [
        DILA_URI.format(row.id)
        for row in rows_about(person, rows)
        if row.witness == DILA and all(ours == theirs for ours, theirs in year_pairs(person, row))
    ]
    return agreeing if len(agreeing) == 1 else []


def test_every_life_year_agrees_with_its_witnesses_or_both_notes_name_theirs(people, rows):
    assert {slug: years for slug, one in people.items() if (years := unexplained_years(one, rows))} == {}


def test_hundreds_of_years_are_compared(people, rows):
    compared = {
        (slug, ours)
        for slug, one in people.items()
        for row in rows_about(one, rows)
        for ours, _ in year_pairs(one, row)
    }
    assert len(compared) > 300


def test_an_entry_names_the_witnesses_that_agree_or_says_that_it_has_none(people, rows):
    """A contributor may name a source that we do not have. It cannot be compared, and still counts as a witness."""
    named = {slug: set(one.witnesses) for slug, one in people.items()}
    assert named == {
        slug: agreeing_witnesses(one, rows) | (named[slug] - {*FILES, NO_WITNESS}) or {NO_WITNESS}
        for slug, one in people.items()
    }


def test_every_identifier_is_that_of_the_one_dila_row_that_agrees(people, rows):
    given = {slug: list(one.matches) for slug, one in people.items() if one.matches}
    assert len(given) > 100
    assert given == {slug: confirmed_identifiers(people[slug], rows) for slug in given}


def test_a_wrong_year_is_caught_and_loses_its_identifier(people, rows):
    right = people["ouyang-xun"]
    wrong = replace(right, died=643)
    assert unexplained_years(wrong, rows) == {641}
    assert confirmed_identifiers(right, rows)
    assert not confirmed_identifiers(wrong, rows)


def test_a_differing_year_must_be_named_in_both_languages(people, rows):
    half_noted = replace(people["ouyang-xun"], died=643, note_en="DILA gives 641.")
    assert unexplained_years(half_noted, rows) == {641}
    assert not unexplained_years(replace(half_noted, note_zh="DILA作641年。"), rows)


def test_a_namesake_of_another_century_is_no_witness(people, rows):
    assert not agreeing_witnesses(replace(people["ouyang-xun"], born=1557, died=1641), rows)
