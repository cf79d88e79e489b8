"""An authority as a table, in any form that a catalogue may have: CSV, TSV or a workbook."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from tapian import readers
from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_year
from tapian.authority.points import through_time
from tapian.authority.sources.source import Source, fill, known
from tapian.chinese.folding import match_key
from tapian.chinese.place_points import read_coordinates
from tapian.errors import TapianError
from tapian.model.findings import holds_back
from tapian.model.source import Location, Row
from tapian.rdf.statements import web_address
from tapian.translation import Message

_BETWEEN_NAMES = re.compile(r"\s*[|;；、\n]\s*")
_REPEATABLE = ("name", "aliases", "dynasty", "within")
_LARGEST_PLAIN_FILE = 200_000_000

Line = tuple[Location, Sequence[str], Sequence[str]]  # with the column that each value is in


def read(file: Path, kind: EntityKind | None, uri_template: str) -> Source:
    first, lines = read_lines(file, "columns")
    kind = kind or (EntityKind.PLACE if {"parent", "within", "longitude"} & {*first[1]} else EntityKind.PERSON)
    remarks: list[str] = []
    entities = (_entity(line, kind, uri_template, remarks) for line in itertools.chain([first], lines))
    # Where rows name their parents by id, none can be spared.
    is_by_period = kind is EntityKind.PLACE and {"since", "longitude"} <= {*first[1]} and "parent" not in first[1]
    return Source(
        "table", kind, through_time(entities, remarks) if is_by_period else entities, uri_template, remarks=remarks
    )


def read_lines(file: Path, table: str) -> tuple[Line, Iterator[Line]]:
    """The first line and the rest. The columns are those of a table in vocab/lexicon/authorities.toml."""
    columns = {match_key(header): column for column, headers in known(table).items() for header in headers}
    lines = _plain_lines(file, columns) or _any_lines(file, columns)
    if (first := next(lines, None)) is None:
        raise TapianError("{file}: holds no records", file=file)
    if missing := [column for column in ("id", "name") if column not in first[1]]:
        headers = ", ".join(known(table)[missing[0]])
        raise TapianError(
            "{file}: no column for the {missing}; head one with any of {headers}",
            file=file,
            missing=missing[0],
            headers=headers,
        )
    return first, lines


def _plain_lines(file: Path, columns: Mapping[str, str]) -> Iterator[Line] | None:
    """A regular UTF-8 table with no quoted cell, as a big export mostly is, needs none of the readers' slow care."""
    try:
        text = file.read_text(encoding="utf-8-sig") if file.stat().st_size < _LARGEST_PLAIN_FILE else ""
    except UnicodeDecodeError:
        return None
    head, *rest = text.rstrip("\n").split("\n")
    mark = "\t" if "\t" in head else ","
    headers = [columns.get(match_key(header), "") for header in head.split(mark)]
    quoted = any(f'{before}"' in text for before in (mark, f"{mark} ", "\n"))
    if quoted or not {"id", "name"} <= {*headers} or any(line.count(mark) != len(headers) - 1 for line in rest):
        return None
    name = str(file)
    numbered = ((number, line.split(mark)) for number, line in enumerate(rest, 2))
    return ((Location(name, "row", number), headers, cells) for number, cells in numbered if any(cells))


def _any_lines(file: Path, columns: Mapping[str, str]) -> Iterator[Line]:
    try:
        for reading in readers.read(file, is_header=lambda text: match_key(text) in columns):
            if holds_back(reading.findings):
                raise TapianError(
                    "{location}: {cause}", location=reading.location, cause=reading.findings[0].problem.cause.en
                )
            if isinstance(reading.record, Row):
                headers, values = zip(*reading.record.cells, strict=True)
                yield reading.location, [columns.get(match_key(header), "") for header in headers], values
    except TapianError as error:
        if "no known column header" not in str(error):
            raise
        raise TapianError(
            "{file}: neither a table with the columns id and name, nor CBDB, DILA's TEI, GeoNames, VIAF or RDF",
            file=file,
        ) from None


def uri_of(number: str, uri_template: str, location: Location) -> str:
    if number.startswith(("http://", "https://")) and (address := web_address(number)):
        return address[1:-1]
    if not uri_template:
        raise TapianError(
            "{location}: {number!r} is no URI; give --uri-template 'https://…/{{id}}'", location=location, number=number
        )
    return fill(uri_template, number)


def listed(text: str) -> list[str]:
    return [text] if text.isalnum() else [each for each in _BETWEEN_NAMES.split(text) if each]


def cells_of(line: Line) -> dict[str, str]:
    location, headers, values = line
    cells: dict[str, str] = {}
    for column, cell in zip(headers, values, strict=True):
        if cell and (value := cell.strip()):
            if column not in cells:
                cells[column] = value
            elif column in _REPEATABLE:
                cells[column] += f"|{value}"
    if "id" not in cells:
        raise TapianError("{location}: the id is empty", location=location)
    return cells


def _entity(line: Line, kind: EntityKind, uri_template: str, remarks: list[str]) -> Entity:
    location, cells = line[0], cells_of(line)
    names = listed(cells.get("name", "")) + (listed(cells["aliases"]) if "aliases" in cells else [])
    return Entity(
        kind,
        uri_of(cells["id"], uri_template, location),
        names[0] if names else "",
        tuple(names[1:]),
        read_dynasties(cells.get("dynasty", "")),
        read_year(cells["born"]) if "born" in cells else None,
        read_year(cells["died"]) if "died" in cells else None,
        places=tuple(listed(cells["within"])) if "within" in cells else (),
        numbers=(cells["id"],),
        parent=uri_of(cells["parent"], uri_template, location) if "parent" in cells else "",
        note=cells.get("note", ""),
        point=_point(cells, location, remarks) if kind is EntityKind.PLACE else (),
    )


def _point(cells: Mapping[str, str], location: Location, remarks: list[str]) -> tuple[float, ...]:
    degrees = cells.get("longitude", ""), cells.get("latitude", "")
    if not any(degrees):
        return ()
    if (point := read_coordinates(*degrees)) is None:
        remarks.append(
            Message(
                "{location}: no point, since {degrees} is not a longitude and a latitude in decimal degrees.",
                location=location,
                degrees=degrees,
            )
        )
    return point if point and all(point) else ()  # databases write 0 for unknown
