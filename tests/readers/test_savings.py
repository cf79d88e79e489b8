"""The same records come out of every format and encoding."""

import csv
import gzip
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapian.describe import is_header
from tapian.model.findings import Severity
from tapian.model.source import Field
from tapian.readers import read
from tests.readers import formats
from tests.readers.samples import GRID, RECORDS, cells, codes, readings, records, rows_of, rubbing
from tests.sizes import spread

EXAMPLES = Path(__file__).parents[2] / "examples"


def as_held_by(form, originals):
    return [record._replace(leader=" " * 24) for record in originals] if form in formats.WITHOUT_LEADER else originals


def holdable(items, save):
    """Those that a format and an encoding can hold."""

    def fits(item):
        try:
            return bool(save([item]))
        except UnicodeEncodeError:
            return False

    return list(filter(fits, items))


MARC_SAVINGS = [s for s in formats.MARC_SAVINGS if holdable(RECORDS, lambda some, s=s: formats.save_marc(some, *s))]


@pytest.mark.parametrize(("form", "encoding"), MARC_SAVINGS)
def test_marc_is_equal_from_every_form_and_encoding(form, encoding):
    found = readings(formats.save_marc(RECORDS, form, encoding))
    assert records(found) == as_held_by(form, RECORDS)
    assert codes(found, Severity.WARNING) == []
    assert [reading.location.number for reading in found] == [1, 2, 3]


@pytest.mark.parametrize("form", ["iso2709", *formats.MARC_AS_TEXT])
@pytest.mark.slow
def test_marc_is_equal_across_many_chunks_of_a_gzip_file(form):
    many = [rubbing(f"T{n}", "碑" * (n % 70 + 1), Field("330", "  ", (("a", "銘文" * 200),))) for n in range(330)]
    assert records(readings(gzip.compress(formats.save_marc(many, form, "gb18030")))) == as_held_by(form, many)


@pytest.mark.parametrize(("form", "encoding"), formats.TABLE_SAVINGS)
def test_a_spreadsheet_is_equal_from_every_form_and_encoding(form, encoding):
    found = readings(formats.save_table(GRID, form, encoding))
    assert cells(found) == rows_of(GRID)
    assert codes(found) == []


@pytest.mark.parametrize("form", ["csv", "json-lines", "json-array", "html"])
def test_a_spreadsheet_is_equal_across_many_chunks(form):
    grid = [GRID[0], *([str(n), "碑" * (n % 50 + 1), "", "", '甲"乙"\n丙' * 30] for n in range(900))]
    assert cells(readings(formats.save_table(grid, form))) == rows_of(grid)


def example_marc():
    return records(read(next(EXAMPLES.glob("*.mrc")), is_header=is_header))


@pytest.mark.parametrize(("form", "encoding"), spread(MARC_SAVINGS, 25))
def test_the_example_catalogue_is_equal_in_every_marc_saving(form, encoding):
    held = holdable(example_marc(), lambda some: formats.save_marc(some, form, encoding))
    assert held
    assert records(readings(formats.save_marc(held, form, encoding), is_header=is_header)) == as_held_by(form, held)


@pytest.mark.parametrize(("form", "encoding"), spread(formats.TABLE_SAVINGS, 25))
def test_the_example_spreadsheet_is_equal_in_every_saving(form, encoding):
    with next(EXAMPLES.glob("*.csv")).open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    grid = [header, *holdable(rows, lambda some: formats.encode("".join(some[0]), encoding or "utf-8"))]
    assert len(grid) > 1
    assert cells(readings(formats.save_table(grid, form, encoding), is_header=is_header)) == rows_of(grid)


def texts(alphabet):
    return st.text(alphabet, min_size=1, max_size=20).map(str.strip).filter(bool)


@settings(max_examples=150)
@given(
    st.lists(texts("石碑金\uf90a𠀀é&<>\"'{}[],;:#^_\\-*= 019azAZ"), min_size=1, max_size=4),
    st.sampled_from(["iso2709", *formats.MARC_AS_TEXT]),
    st.sampled_from(["utf-8", "utf-16", "gb18030"]),
)
def test_any_note_survives_any_marc_form(notes, form, encoding):
    written = [
        rubbing(str(n), "石門頌", Field("300", "  ", (("a", note), ("b", note)))) for n, note in enumerate(notes)
    ]
    assert records(readings(formats.save_marc(written, form, encoding))) == as_held_by(form, written)


@settings(max_examples=200)
@given(
    # One text all across a row is a caption.
    st.lists(st.lists(texts("石碑𠀀\"',;|\t\n{<& 1a"), min_size=3, max_size=3, unique=True), min_size=1, max_size=5),
    st.sampled_from(["csv", "csv-all-quoted", "csv-semicolons", "tsv", "json-lines", "json-array", "excel-xml"]),
)
def test_any_cell_survives_or_its_row_is_held_back(rows, form):
    grid = [["id", "title", "note"], *rows]
    found = readings(formats.save_table(grid, form))
    for reading, row in zip(found, rows_of(grid), strict=True):
        assert reading.record.cells == row if reading.record else codes([reading]) == ["rows-in-quotes"]
