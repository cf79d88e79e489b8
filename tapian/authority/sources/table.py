"""An authority as a table, in any form that a catalogue may have: CSV, TSV or a workbook."""

import functools
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from tapian import readers
from tapian.authority.entities import Entity, Kind, read_dynasties, read_year
from tapian.authority.sources.source import Source, fill, known
from tapian.catalogue.drafts import holds_back
from tapian.chinese.folding import match_key
from tapian.errors import TapianError
from tapian.model.source import Location, Row
from tapian.rdf.statements import web_address

_BETWEEN_NAMES = re.compile(r"\s*[|;；、\n]\s*")


def read(file: Path, kind: Kind | None, uri_template: str) -> Source:
    rows = _rows(file)
    first = next(rows)
    if missing := [column for column in ("id", "name") if column not in first[1]]:
        headers = ", ".join(known("columns")[missing[0]])
        raise TapianError(f"{file}: no column for the {missing[0]}; head one with any of {headers}")
    kind = kind or (Kind.PLACE if first[1].keys() & {"parent", "within"} else Kind.PERSON)
    entities = (_entity(*row, kind, uri_template) for row in itertools.chain([first], rows))
    return Source("table", kind, entities, uri_template)


def _rows(file: Path) -> Iterator[tuple[Location, dict[str, str]]]:
    columns = {match_key(header): column for column, headers in known("columns").items() for header in headers}
    column_of = functools.cache(lambda header: columns.get(match_key(header), ""))
    try:
        for reading in readers.read(file, is_header=lambda text: match_key(text) in columns):
            if reading.findings and holds_back(reading.findings):
                raise TapianError(f"{reading.location}: {reading.findings[0].problem.cause.en}")
            if reading.record is not None:
                cells: dict[str, str] = {}
                for header, value in reading.record.cells if isinstance(reading.record, Row) else ():
                    column = column_of(header)
                    earlier = cells.get(column)
                    repeatable = earlier and value and column in ("name", "aliases", "dynasty", "within")
                    cells[column] = f"{earlier}|{value}" if repeatable else earlier or value
                yield reading.location, cells
    except TapianError as error:
        if "no known column header" not in str(error):
            raise
        raise TapianError(
            f"{file}: neither a table with the columns id and name, nor CBDB, DILA's TEI, GeoNames or RDF"
        ) from None


def _entity(location: Location, cells: dict[str, str], kind: Kind, uri_template: str) -> Entity:
    def uri(number: str) -> str:
        if number.startswith(("http://", "https://")) and (address := web_address(number)):
            return address[1:-1]
        if not uri_template:
            raise TapianError(f"{location}: {number!r} is no URI; give --uri-template 'https://…/{{id}}'")
        return fill(uri_template, number)

    def listed(column: str) -> list[str]:
        return [each for each in _BETWEEN_NAMES.split(cells[column]) if each] if cells.get(column) else []

    if not (number := cells.get("id")):
        raise TapianError(f"{location}: the id is empty")
    name, *aliases = listed("name") + listed("aliases") or [""]
    return Entity(
        kind,
        uri(number),
        name,
        tuple(aliases),
        read_dynasties(cells.get("dynasty", "")),
        read_year(cells["born"]) if cells.get("born") else None,
        read_year(cells["died"]) if cells.get("died") else None,
        places=tuple(listed("within")),
        numbers=(number,),
        parent=uri(cells["parent"]) if cells.get("parent") else "",
        note=cells.get("note", ""),
    )
