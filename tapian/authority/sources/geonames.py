"""A GeoNames dump, such as CN.txt or the CN.zip that holds it."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from tapian.authority.entities import Entity, EntityKind
from tapian.authority.sources.source import Source, fill, known
from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.place_points import read_coordinates
from tapian.errors import TapianError

_ROW = re.compile(rb"(?:\xef\xbb\xbf)?\d+(?:\t[^\t\n]*){3}(?:\t-?[\d.]+){2}\t[A-Z]?\t")
_ALL_HAN = re.compile(f"[{HAN_RANGES}]+")
_DIVISIONS = ("ADM1", "ADM2", "ADM3", "ADM4")
_CODE, _COUNTRY, _ADMIN, _COLUMNS = 7, 8, 10, 14


def recognizes(head: bytes) -> bool:
    return bool(_ROW.match(head))


def member(file: Path) -> str | None:
    """The dump in an archive."""
    try:
        with zipfile.ZipFile(file) as archive:
            texts = (name for name in archive.namelist() if name.endswith(".txt"))
            return next((name for name in texts if recognizes(archive.open(name).readline(65536))), None)
    except (zipfile.BadZipFile, zlib.error, RuntimeError) as error:
        raise TapianError("{file}: not a readable archive: {error}", file=file, error=error) from None


def read(file: Path, uri_template: str) -> Source:
    facts = known("files")["geonames"]
    template = uri_template or facts["uri_template"]
    return Source("GeoNames", EntityKind.PLACE, _places(file, template), template, facts["licence"])


def _rows(file: Path) -> Iterator[list[str]]:
    with ExitStack() as stack:
        name = member(file) if zipfile.is_zipfile(file) else None
        lines = stack.enter_context(stack.enter_context(zipfile.ZipFile(file)).open(name) if name else file.open("rb"))
        try:
            for number, line in enumerate(lines, 1):
                if _ROW.match(line):
                    yield [*line.decode("utf-8-sig").rstrip("\r\n").split("\t"), *[""] * _COLUMNS]
                elif line.strip():
                    raise TapianError("{file}, line {number}: not a row of a GeoNames dump", file=file, number=number)
        except (UnicodeDecodeError, zipfile.BadZipFile, zlib.error) as error:
            raise TapianError("{file}: damaged: {error}", file=file, error=error) from None


def _codes(row: list[str], depth: int) -> tuple[str, ...]:
    return row[_COUNTRY], *row[_ADMIN : _ADMIN + depth]


def _depth(row: list[str]) -> int:
    return _DIVISIONS.index(row[_CODE]) + 1 if row[_CODE] in _DIVISIONS else len(_DIVISIONS) + 1


def _places(file: Path, uri_template: str) -> Iterator[Entity]:
    divisions = {_codes(row, _depth(row)): row[0] for row in _rows(file) if row[_CODE] in _DIVISIONS}
    for row in _rows(file):
        names = [name for name in dict.fromkeys([row[1], row[2], *row[3].split(",")]) if name]
        # The longest Chinese name is the one that says its level: 西安市 rather than 西安.
        name = max(filter(_ALL_HAN.fullmatch, names), key=len, default=row[1])
        outer = (divisions.get(_codes(row, depth)) for depth in range(_depth(row) - 1, 0, -1))
        parent = next(filter(None, outer), None)
        yield Entity(
            EntityKind.PLACE,
            fill(uri_template, row[0]),
            name,
            tuple(other for other in names if other != name),
            numbers=(row[0],),
            parent=fill(uri_template, parent) if parent else "",
            note=f"{row[_CODE]} {row[_COUNTRY]} {row[4]}, {row[5]}",
            point=read_coordinates(row[5], row[4]) or (),
        )
