"""The dumps of a release, as streams. The same release always gives the same bytes."""

import sqlite3
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing
from itertools import groupby, islice
from typing import NamedTuple, TypeVar

import pyoxigraph as ox

from tapian.model.namespaces import PREFIXES
from tapian.release.reading import Release
from tapian.search import Query, csv_chunks

T = TypeVar("T")

_RESOURCES_A_BATCH = 200
_GZIP = 31  # zlib's code for a gzip wrapper, which it writes without a name or a time

Batch = list[list[ox.Quad]]  # the sorted statements of some resources, each with its own nodes


class DumpFormat(NamedTuple):
    title: str
    media_type: str


FORMATS = {
    "nt": DumpFormat("N-Triples", "application/n-triples"),
    "ttl": DumpFormat("Turtle", "text/turtle"),
    "jsonl": DumpFormat("JSON-LD lines", "application/jsonl"),
    "csv": DumpFormat("CSV", "text/csv"),
}


def file_name(form: str) -> str:
    return f"catalogue.{form}.gz"


def batches(members: Iterable[T], size: int) -> Iterator[list[T]]:
    rest = iter(members)
    while batch := list(islice(rest, size)):
        yield batch


def subjects(store: ox.Store) -> Iterator[str]:
    """Every subject as N-Triples writes it, in order. SQLite sorts them, in a temporary file if they are many."""
    with closing(sqlite3.connect("", check_same_thread=False)) as db:
        db.execute("CREATE TABLE subject (name TEXT)")
        db.executemany("INSERT INTO subject VALUES (?)", _unsorted_subjects(store))
        for name, _ in groupby(db.execute("SELECT name FROM subject ORDER BY name")):
            yield name[0]


def _unsorted_subjects(store: ox.Store) -> Iterator[tuple[str]]:
    # DISTINCT would hold them all in memory.
    rows = store.query("SELECT REDUCED ?s { ?s ?p ?o }")
    assert isinstance(rows, ox.QuerySolutions)
    return ((str(row[0]),) for row in rows)


def _resources(store: ox.Store) -> Iterator[list[ox.Quad]]:
    for _, names in groupby(subjects(store), lambda name: name.removesuffix(">").partition("#")[0]):
        nodes = [ox.NamedNode(name[1:-1]) if name[0] == "<" else ox.BlankNode(name[2:]) for name in names]
        yield sorted([quad for node in nodes for quad in store.quads_for_pattern(node, None, None)], key=str)


def _serialized(quads: Iterable[ox.Quad], syntax: ox.RdfFormat, prefixes: dict[str, str] | None = None) -> bytes:
    return ox.serialize(quads, format=syntax, prefixes=prefixes) or b""


def _turtle(batch: Batch) -> bytes:
    text = _serialized((quad for quads in batch for quad in quads), ox.RdfFormat.TURTLE, PREFIXES)
    while text.startswith(b"@prefix "):
        text = text.partition(b"\n")[2]
    return text


_TURTLE_HEAD = "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in PREFIXES.items()).encode()
_WRITERS: dict[str, Callable[[Batch], bytes]] = {
    "nt": lambda batch: _serialized((quad for quads in batch for quad in quads), ox.RdfFormat.N_TRIPLES),
    "ttl": _turtle,
    "jsonl": lambda batch: b"".join(_serialized(quads, ox.RdfFormat.JSON_LD) + b"\n" for quads in batch),
}


def pieces(release: Release, forms: Collection[str]) -> Iterator[tuple[str, bytes]]:
    """The content of some formats, interleaved, from one reading of the store. Any thread may ask for the next."""
    if "ttl" in forms:
        yield "ttl", _TURTLE_HEAD
    if graphs := [form for form in forms if form in _WRITERS]:
        for batch in batches(_resources(release.store), _RESOURCES_A_BATCH):
            for form in graphs:
                yield form, _WRITERS[form](batch)
    if "csv" in forms:
        for chunk in csv_chunks(release, Query()):
            yield "csv", chunk


def compressed(content: Iterable[tuple[str, bytes]]) -> Iterator[tuple[str, bytes]]:
    """Interleaved streams, each in gzip."""
    packers = {}
    for form, piece in content:
        if form not in packers:
            packers[form] = zlib.compressobj(wbits=_GZIP)
        if packed := packers[form].compress(piece):
            yield form, packed
    for form, packer in packers.items():
        yield form, packer.flush()
