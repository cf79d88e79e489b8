"""The authorities that a site has added: one SQLite file each, in its authorities/ folder."""

import json
import os
import re
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple, Self

from tapian import definitions
from tapian.authority import names, remote, transport
from tapian.authority.entities import Entity, EntityKind
from tapian.authority.index import IndexedName, NameIndex, number_key
from tapian.authority.matcher import Candidate, rank
from tapian.authority.points import points_file, points_text, surroundings
from tapian.authority.sources import read_source
from tapian.authority.stone_lists import list_file, read_stone_list
from tapian.chinese.characters import HAN
from tapian.chinese.dynasties import periods
from tapian.errors import TapianError
from tapian.rdf.statements import web_address
from tapian.site.site import Site
from tapian.translation import Message

FOLDER = "authorities"

_NAME = re.compile(r"\w[\w.-]{0,63}")
_DEEPEST_PLACE = 10
_MOST_REMARKS = 6
_SCHEMA = """
    CREATE TABLE about (facts TEXT NOT NULL);
    CREATE TABLE entity (uri TEXT PRIMARY KEY, name TEXT NOT NULL, facts TEXT NOT NULL);
    -- The word lists under which the names were filed, and whether by pinyin too, which few catalogues need.
    CREATE TABLE keyed (fingerprint TEXT NOT NULL, with_readings INTEGER NOT NULL);
    CREATE TABLE answer (question TEXT PRIMARY KEY, answer TEXT NOT NULL);  -- what a service has said
"""


class Authority(NamedTuple):
    name: str
    kind: EntityKind
    layout: str
    origin: str  # the name of the file, or the address of the service
    uri_template: str
    licence: str
    entities: int = 0
    service: remote.Service | None = None
    remarks: Sequence[str] = ()  # on what was read

    @classmethod
    def read(cls, db: sqlite3.Connection) -> Self:
        found = cls(*json.loads(db.execute("SELECT facts FROM about").fetchone()[0]))
        service = found.service and remote.Service(*found.service)
        return found._replace(kind=EntityKind(found.kind), service=service, remarks=tuple(found.remarks))


def _file(site: Site, name: str) -> Path:
    if not _NAME.fullmatch(name):
        raise TapianError("the authority's name {name!r} must be up to 64 letters, digits, dots and hyphens", name=name)
    return site.folder / FOLDER / f"{name}.sqlite"


def add_authority(
    site: Site,
    name: str,
    origin: str | os.PathLike[str],
    *,
    kind: EntityKind | None = None,
    uri_template: str = "",
    licence: str = "",
    service_type: str = "",
) -> Authority:
    """Copy an authority file into the site, or note a service's address. It replaces any of the same name."""
    file, origin, kind = _file(site, name), str(origin), kind and EntityKind(kind)
    if uri_template and ("{id}" not in uri_template or not web_address(uri_template.replace("{id}", "1"))):
        raise TapianError(
            "the URI template must be an http or https address with {{id}} in it, not {uri_template!r}",
            uri_template=uri_template,
        )
    stones = read_stone_list(Path(origin), name, uri_template) if kind is EntityKind.STONE else None
    file.parent.mkdir(exist_ok=True)
    draft = file.with_suffix(f".{os.getpid()}.part")
    try:
        with site.definitions(), closing(sqlite3.connect(draft)) as db:
            db.executescript(f"PRAGMA journal_mode = OFF; PRAGMA cache_size = -65536; {_SCHEMA}")
            if stones is not None:
                facts = "list", Path(origin).name, uri_template, licence
                authority = Authority(name, EntityKind.STONE, *facts, stones.rows, None, stones.remarks())
            elif origin.lower().startswith(("http://", "https://")):
                kind = kind or EntityKind.PERSON
                service = remote.discover(origin, kind, service_type, uri_template, transport.contact_of(site.settings))
                authority = Authority(name, kind, "service", origin, service.uri_template, licence, 0, service)
            else:
                source = read_source(Path(origin), kind, uri_template)
                NameIndex(db).add(_entries(_stored(db, iter(source.entities), origin)))
                (count,) = db.execute("SELECT count(*) FROM entity").fetchone()
                if not count:
                    raise TapianError(
                        "{origin}: holds no {kind} with a name; check --kind", origin=origin, kind=source.kind
                    )
                facts = source.layout, Path(origin).name, source.uri_template, licence or source.licence
                authority = Authority(name, source.kind, *facts, count, None, _first_and_last(source.remarks))
            db.execute("INSERT INTO about VALUES (?)", (json.dumps(authority),))
            db.execute("INSERT INTO keyed VALUES (?, 0)", (_fingerprint(),))
            db.commit()
            rows = db.execute("SELECT facts FROM entity") if authority.kind is EntityKind.PLACE else ()
            points = points_text(_entity(facts) for (facts,) in rows)
        if points:
            _write_list(points_file(site.folder, name), points)
        else:
            points_file(site.folder, name).unlink(missing_ok=True)
        if stones is not None:
            _write_list(list_file(site.folder, name), stones.to_toml(Path(origin).name))
        else:
            list_file(site.folder, name).unlink(missing_ok=True)
        draft.replace(file)
    except sqlite3.DatabaseError as error:
        raise TapianError("{file}: cannot store the authority: {error}", file=file, error=error) from None
    finally:
        draft.unlink(missing_ok=True)
    return authority


def _first_and_last(remarks: Sequence[str]) -> tuple[str, ...]:
    if (skipped := len(remarks) - _MOST_REMARKS) < 2:
        return tuple(remarks)
    return *remarks[: _MOST_REMARKS - 1], Message("… and {skipped:,} more like these.", skipped=skipped), remarks[-1]


def _write_list(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.with_suffix(".part").write_text(text, encoding="utf-8")
    file.with_suffix(".part").replace(file)


def _stored(db: sqlite3.Connection, entities: Iterator[Entity], origin: str) -> Iterator[Entity]:
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    for entity in entities:
        if entity.name:
            try:
                db.execute("INSERT INTO entity VALUES (?, ?, ?)", (entity.uri, entity.name, encode(entity)))
            except sqlite3.IntegrityError:
                raise TapianError("{origin}: two records have the URI {uri}", origin=origin, uri=entity.uri) from None
            yield entity


def _entries(entities: Iterator[Entity]) -> Iterator[IndexedName]:
    for entity in entities:
        for key in (*names.forms(entity), *map(number_key, entity.numbers)):
            yield key, entity.uri, entity.start


def _entity(facts: str) -> Entity:
    kind, uri, name, aliases, dynasties, *rest = json.loads(facts)
    still_known = tuple(filter(periods().__contains__, dynasties))
    others: list[Any] = [tuple(value) if type(value) is list else value for value in rest]
    return Entity(EntityKind(kind), uri, name, tuple(aliases), still_known, *others)


def _fingerprint() -> str:
    return definitions.fingerprint("vocab/lexicon/*", "vocab/calendar/rulers.tsv")


@contextmanager
def _opened(site: Site, name: str) -> Iterator[sqlite3.Connection]:
    file = _file(site, name)
    if not file.is_file():
        raise TapianError(
            "{folder}: no authority named {name}; `tapian authority list` shows them", folder=site.folder, name=name
        )
    try:
        with closing(sqlite3.connect(file)) as db:
            yield db
    except sqlite3.DatabaseError as error:
        raise TapianError("{file}: {error}; add the authority again", file=file, error=error) from None


def authorities(site: Site) -> list[Authority]:
    found = []
    for file in sorted((site.folder / FOLDER).glob("*.sqlite")):
        with _opened(site, file.stem) as db:
            found.append(Authority.read(db))
    return found


def is_added(site: Site, name: str) -> bool:
    return bool(_NAME.fullmatch(name)) and (_file(site, name).is_file() or list_file(site.folder, name).is_file())


def forget_authority(site: Site, name: str) -> None:
    _file(site, name).unlink(missing_ok=True)
    list_file(site.folder, name).unlink(missing_ok=True)
    points_file(site.folder, name).unlink(missing_ok=True)


def consult(
    site: Site, authority: Authority, sought: Sequence[Entity], progress: Callable[[int], None] = lambda _: None
) -> list[list[Candidate]]:
    """The ranked candidates for each entity. `progress` is told how many are done."""
    with _opened(site, authority.name) as db:
        if authority.service:
            return remote.consult(authority.service, db, sought, transport.contact_of(site.settings), progress)
        index = NameIndex(db)
        _file_as_needed(db, index, authority.kind, sought)
        found = []
        db.execute("BEGIN")  # one lock for all the reads
        for entity in sought:
            keys = [*map(number_key, entity.numbers), *names.lookup_keys(entity)]
            found.append(rank(entity, [_located(db, uri) for uri in index.find(keys, min(entity.years, default=None))]))
            progress(len(found))
        return found


def _located(db: sqlite3.Connection, uri: str) -> Entity:
    """An entity with the names of the places that it lies in."""
    chain: list[Entity] = []
    while uri and len(chain) < _DEEPEST_PLACE:
        if not (row := db.execute("SELECT facts FROM entity WHERE uri = ?", (uri,)).fetchone()):
            break
        chain.append(_entity(row[0]))
        uri = chain[-1].parent
    entity, *outer = chain
    places = [next(filter(HAN.search, (each.name, *each.aliases)), each.name) for each in outer]
    return entity._replace(places=tuple(dict.fromkeys([*places, *entity.places])) or surroundings(entity))


def _file_as_needed(db: sqlite3.Connection, index: NameIndex, kind: EntityKind, sought: Sequence[Entity]) -> None:
    """Each change to `keyed` is committed with the entries that it speaks of."""
    if db.execute("SELECT fingerprint FROM keyed").fetchone() != (_fingerprint(),):
        db.execute("UPDATE keyed SET fingerprint = ?, with_readings = 0", (_fingerprint(),))
        index.clear()
        index.add(_entries(_entity(facts) for (facts,) in db.execute("SELECT facts FROM entity")))
    if db.execute("SELECT with_readings FROM keyed").fetchone() == (0,) and any(map(names.is_romanized, sought)):
        db.execute("UPDATE keyed SET with_readings = 1")
        rows = db.execute("SELECT uri, name FROM entity")
        index.add((key, uri, None) for uri, name in rows for key in names.reading_keys(Entity(kind, uri, name)))
