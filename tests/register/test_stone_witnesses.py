"""The register is model-labelled, so it is held against lists and catalogues that others made."""

from dataclasses import replace

import pytest

from tapian.register.stones import known_stones
from tests.register.witnesses import (
    NATIONAL_LIST,
    UNWITNESSED,
    agreeing_sources,
    catalogue_rows,
    listed_record,
    national_list,
    overlaps,
    records_by_stone,
    unexplained_years,
)


@pytest.fixture(scope="module")
def records(shared):
    return records_by_stone(shared)


def changed(stone, **keys):
    return replace(stone, written=replace(stone.written, **keys))


def test_every_year_that_a_witness_gives_is_the_entrys_or_is_named_in_its_notes(records):
    unexplained = {stone.id: years for stone, found in records.items() if (years := unexplained_years(stone, found))}
    assert unexplained == {}
    assert sum(len(one.years) for stone, found in records.items() if stone.spans for one in found) > 300


def test_a_wrong_year_is_caught_until_both_notes_name_the_witnesses_year(records):
    stone = next(one for one in records if one.title == "曹全碑")
    wrong = changed(stone, date="東漢中平三年（186）")
    assert unexplained_years(wrong, records[stone]) == [185]
    assert unexplained_years(changed(wrong, note_en="Not 185.", note_zh="非1185年。"), records[stone]) == [185]
    assert unexplained_years(changed(wrong, note_en="Not 185.", note_zh="非185年。"), records[stone]) == []


def test_an_entry_names_just_the_sources_that_agree_with_it(records, shared):
    """A contributor may name a source that we do not have. It cannot be compared, and still counts as a witness."""
    comparable = {NATIONAL_LIST, UNWITNESSED, *(source for source, *_ in catalogue_rows(shared))}
    named = {stone.id: set(stone.written.witnesses) for stone in records}
    assert named == {
        stone.id: {*agreeing_sources(stone, found), *(named[stone.id] - comparable)} or {UNWITNESSED}
        for stone, found in records.items()
    }


def test_a_record_that_shares_only_the_title_is_no_witness(records):
    stone = next(one for one in records if one.title == "曹全碑")
    assert NATIONAL_LIST in agreeing_sources(stone, records[stone])
    assert agreeing_sources(changed(stone, date="唐"), records[stone]) == []


def test_each_national_number_exists_and_its_period_fits_or_is_named_in_the_note(shared):
    listed = national_list(shared)
    numbered = [(stone, number) for stone in known_stones().values() for number in stone.written.national_list]
    assert len(numbered) > 300
    assert [number for _, number in numbered if number not in listed] == []
    misfits = [
        (stone.id, number)
        for stone, number in numbered
        if stone.spans
        and not overlaps(listed_record({**listed[number], "name": ""}).periods, stone)
        and not overlaps(listed_record(listed[number]).periods, stone)
        and listed[number]["period"] not in stone.written.note_zh
    ]
    assert misfits == []


def test_notes_come_in_both_languages_and_explain_the_other_years():
    entries = [stone.written for stone in known_stones().values()]
    noted = [one for one in entries if one.other_years or one.note_en or one.note_zh]
    assert [one.title for one in noted if not (one.note_en and one.note_zh)] == []
